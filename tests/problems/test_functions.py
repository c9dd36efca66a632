"""What every built-in function promises, and values worked out from the definitions."""

import re
from math import pi, sin

import numpy as np
import pytest

import hsgui
from hsgui.gui.widgets.typeset import typeset
from hsgui.problems.builtin.catalogue import FAMILIES, FUNCTIONS
from hsgui.support.rng import stream


def some_dims(function):
    wanted = {function.min_dim, function.default_dim, 5, 12, 31, function.max_dim}
    return [
        dim for dim in sorted(wanted) if function.min_dim <= dim <= function.max_dim and not dim % function.dim_step
    ]


def scattered(problem, count):
    return np.random.default_rng(1).uniform(*problem.bounds.T, (count, problem.dim))


def test_no_name_hides_another():
    assert len(FUNCTIONS) == sum(map(len, FAMILIES.values()))


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in FUNCTIONS if name != "cec2008-f7"])
def test_the_optimum_is_reached_at_the_optimisers_and_beaten_nowhere(name):
    function, random = FUNCTIONS[name], np.random.default_rng(2)
    for dim in some_dims(function):
        problem = hsgui.problem(name, dim)
        slack, (low, high) = 1e-11 * max(dim, abs(problem.optimum)), problem.bounds.T
        if problem.spec.is_design:  # their best points are published to about nine digits
            slack = 1e-7 * abs(problem.optimum)
        assert len(problem.optimizers) == len(problem.instance.optimizers)
        assert problem.values(problem.optimizers) == pytest.approx(
            problem.optimum, abs=1 if "noisy" in function.traits else slack
        )
        count = 2000 if dim < 100 else 20
        steps = random.normal(size=(count, dim)) * 10 ** random.uniform(-8, -1, (count, 1)) * (high - low)
        near = np.clip(problem.optimizers[random.integers(len(problem.optimizers), size=count)] + steps, low, high)
        points = problem.snapped(np.vstack([near, scattered(problem, count)]))
        if function.constraints and function.constraints.names:  # ranked feasible first, so no penalty need be enough
            points = points[problem.violations(points) == 0]
            assert len(points) > 20
        gains = problem.optimum - problem.values(points)
        assert ((-gains if problem.maximize else gains) <= slack).all()


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
def test_there_is_a_value_everywhere_in_range(name):
    assert hsgui.problem(name).dim == FUNCTIONS[name].default_dim
    for dim in some_dims(FUNCTIONS[name]):
        problem = hsgui.problem(name, dim)
        values = problem.values(np.vstack([*problem.bounds.T, problem.bounds.mean(axis=1), scattered(problem, 20)]))
        # The product of several hundred variables is truly beyond the largest float.
        overflows = name in ("schwefel-2.22", "soco-f15") and dim > 300
        assert (values > 0).any() and (values >= 0).all() if overflows else np.isfinite(values).all()


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_formula_is_legible_in_its_box(name):
    svg = typeset("f=" + FUNCTIONS[name].latex, "#000000")
    width, height = map(float, re.search(rb'viewBox="([^"]*)"', svg)[1].split()[2:])
    assert min(270 / width, 44 / height) > 0.7


@pytest.mark.parametrize(
    ("name", "x", "expected"),
    [
        ("step", [0.49, -0.5, 0.5, -2.6], 1 + 9),
        ("step-floor", [-5.01, -5, 2.9], 18 - 6 - 5 + 2),
        ("schwefel-1.2", [1, 2, -5], 1 + 9 + 4),
        ("schwefel-2.21", [1, -7, 3], 7),
        ("schwefel-2.22", [1, -2, 4], 7 + 8),
        ("schwefel-2.22", [10] * 999 + [0], 9990),
        ("schwefel-2.22", [10] * 500 + [0.1] * 500, 5050 + 1),
        ("schwefel-2.22", [0.1] * 500 + [10] * 500, 5050 + 1),
        ("dixon-price", [3, 1, 2], 4 + 2 * 1 + 3 * 49),
        ("powell", [3, -1, 0, 1, 0, 0, 1, 0], (49 + 5 + 1 + 160) + (5 + 16)),
        ("trid", [2, 3, -1], (1 + 4 + 4) - (6 - 3)),
        ("zakharov", [2, 1], 5 + 4 + 16),
        ("weierstrass", [0.5, 0.25], (2 + 1) * (2 - 2**-20)),
        ("levy", [3, 2], 1 + (1 + 10 * sin(1.5 * pi + 1) ** 2) / 4 + 11 / 16),
        ("levy-montalvo", [0.5, 2, 1.5], 1 + 0.25 + 2 + 0.5),
        ("penalized-1", [1, -13], pi / 2 * (10 + 0.25 + 9) + 100 * 3**4),
        ("penalized-1", [3, 1], pi / 2 * (11 + 0.25)),
        ("penalized-2", [7, 1.5], 0.1 * (36 * 2 + 0.25) + 100 * 2**4),
        ("michalewicz", [pi / 2, pi / 2], -(2**-10) - 1),
        ("perm", [2, -2], (1.5 - 2 * 2.5) ** 2 + (3 * 1.5) ** 2),
    ],
)
def test_values_worked_out_from_the_definition(name, x, expected):
    assert hsgui.problem(name, len(x))(x) == pytest.approx(expected, rel=1e-12)


def test_weierstrass_equals_its_sum_of_cosines():
    # Multiples of 2⁻²⁴ let whole turns be taken off each angle exactly.
    problem, k = hsgui.problem("weierstrass", 19), np.arange(21)
    ticks = np.random.default_rng(3).integers(-(2**26), 2**26, (2000, 19))
    turns = (ticks[..., None] + 2**23) * 3**k % 2**24 / 2**24
    expected = (0.5**k * (np.cos(2 * pi * turns) + 1)).sum(axis=(1, 2))
    assert problem.values(ticks / 2**24) == pytest.approx(expected, abs=1e-10, rel=0)


def test_perm_equals_its_double_sum():
    problem, i = hsgui.problem("perm", 50), np.arange(1.0, 51)
    x, k = scattered(problem, 1)[0], i[:, None]
    assert problem(x) == pytest.approx((((i**k + 0.5) * ((x / i) ** k - 1)).sum(axis=1) ** 2).sum(), rel=1e-11)


def test_fletcher_powell_equals_its_matrix_form():
    problem = hsgui.problem("fletcher-powell", 7)
    a, b = np.hsplit(problem.instance.data[14:].reshape(7, 14), 2)
    x, alpha = scattered(problem, 1)[0], problem.optimizers[0]
    gaps = a @ np.sin(alpha) + b @ np.cos(alpha) - a @ np.sin(x) - b @ np.cos(x)
    assert problem(x) == pytest.approx(gaps @ gaps, rel=1e-12)


@pytest.mark.parametrize(
    ("name", "dim", "published"),
    [("michalewicz", 2, -1.801303), ("michalewicz", 5, -4.687658), ("michalewicz", 10, -9.660152), ("trid", 10, -210)],
)
def test_computed_optima_equal_the_published_ones(name, dim, published):
    assert hsgui.problem(name, dim).optimum == pytest.approx(published, abs=1e-6)


def test_no_other_valley_of_michalewicz_is_deeper():
    x = np.linspace(0, pi, 50_001)
    for i, best in enumerate(hsgui.problem("michalewicz", 60).optimizers[0], 1):
        assert sin(best) * sin(i * best**2 / pi) ** 20 >= (np.sin(x) * np.sin(i * x**2 / pi) ** 20).max() - 1e-14


@pytest.mark.parametrize(
    ("name", "outside"), [("step-floor", [-7, -7]), ("michalewicz", [8.00922, pi / 2]), ("g01", [1] * 9 + [3, 3, 3, 2])]
)
def test_no_optimum_is_claimed_in_a_wider_range_that_holds_better(name, outside):
    wide = hsgui.problem(name, len(outside), bounds=(-10, 10))
    assert wide(outside) < hsgui.problem(name, len(outside)).optimum
    assert wide.optimum is None


def test_noise_is_one_uniform_draw():
    noise = hsgui.problem("quartic-noise", 3).values(np.tile([1, -1, 0.5], (4000, 1)), stream(5)) - (1 + 2 + 3 / 16)
    assert np.quantile(noise, [0, 0.25, 0.5, 1]) == pytest.approx([0, 0.25, 0.5, 1], abs=0.03)


def test_noise_replays_with_the_seed():
    problem = hsgui.problem("quartic-noise", bounds=(0, 1e-9))  # so narrow that only the noise is left
    first, again, other = (hsgui.optimize(problem, method="hs", max_evals=200, seed=seed).fun for seed in (1, 1, 2))
    assert first == again != pytest.approx(other)


@pytest.mark.parametrize("dim", [1, 3, 30])
def test_rastrigin_keeps_its_digits_near_the_optimum_and_passes_nan_on(dim):
    rastrigin = hsgui.problem("rastrigin", dim)
    assert rastrigin(np.full(dim, 1e-10)) == pytest.approx(dim * (1 + 20 * np.pi**2) * 1e-20, rel=1e-12, abs=0)
    assert np.isnan(rastrigin(np.full(dim, np.nan)))

"""The seven designs against their published best points, and the search that is meant to solve them."""

import numpy as np
import pytest

import hsgui
from hsgui.problems.builtin import truss

BEST = {  # the point, its value, and the constraints that are active there
    "pressure-vessel": ((0.8125, 0.4375, 42.0984455958549, 176.6365958424394), 6059.714335, {0, 2}),
    "welded-beam": ((0.20572964, 3.47048867, 9.03662391, 0.20572964), 1.7248523, {0, 1, 2, 6}),
    "spring": ((0.051689061, 0.356717740, 11.28896578), 0.012665233, {0, 1}),
    "gear-train": ((16, 19, 43, 49), 2.700857e-12, set()),
    "speed-reducer": ((3.5, 0.7, 17, 7.3, 7.715319911, 3.350214666, 5.286654465), 2994.471066, {4, 5, 7, 10}),
    "truss-10": ((33.5, 1.62, 22.9, 14.2, 1.62, 1.62, 7.97, 22.9, 22.0, 1.62), 5490.738, set()),
    "water-network": ((18, 10, 16, 4, 16, 10, 10, 1), 419_000, set()),
}


@pytest.mark.parametrize("name", BEST)
def test_the_published_design_has_its_value_and_its_active_constraints(name):
    (point, value, active), problem = BEST[name], hsgui.problem(name)
    g = problem.constraints(point)[0]
    assert (problem.objective(point), problem.optimum) == pytest.approx((value, value), rel=1e-6, abs=0)
    assert (g < 1e-7).all()
    assert set(np.flatnonzero(g > -1e-6)) == active


def test_the_best_truss_sags_and_is_stressed_as_published():
    g = hsgui.problem("truss-10").constraints(BEST["truss-10"][0])[0]
    assert (2 * (1 + g[13]), 25 * (1 + g[4])) == pytest.approx((1.9989, 14.197), abs=1e-3)
    assert len(truss.AREAS) == 42


def test_the_best_network_has_the_published_pressures():
    g = hsgui.problem("water-network").constraints(BEST["water-network"][0])[0]
    assert 30 * (1 - g) == pytest.approx([53.25, 30.46, 43.45, 33.80, 30.44, 30.55], abs=0.01)


def test_no_point_of_the_flower_beats_its_optimum():
    problem, points = hsgui.problem("simionescu"), np.random.default_rng(1).uniform(-1.25, 1.25, (200_000, 2))
    assert -0.072 <= problem.values(points)[problem.feasible(points)].min() < -0.071


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in BEST if name != "gear-train"])
def test_differential_comes_within_one_per_cent(name):
    problem = hsgui.problem(name)
    results = [hsgui.optimize(problem, method="differential", max_evals=20_000, seed=seed) for seed in range(30)]
    assert sum(each.feasible and each.fun <= 1.01 * BEST[name][1] for each in results) >= 27


@pytest.mark.parametrize(("method", "boundary"), [("differential", "clamp"), ("de", "reflect"), ("de", "redraw")])
def test_the_lopsided_sphere_is_solved(method, boundary):
    problem = hsgui.problem("sphere", bounds=(-1000, 1e9))
    assert max(hsgui.optimize(problem, method=method, seed=seed, boundary=boundary).fun for seed in range(10)) < 1e-6


def test_differential_reaches_most_of_the_bbob_targets():
    pytest.importorskip("ioh")
    problems = [hsgui.problem(f"bbob-f{number}-i{11 + number}", 5) for number in range(1, 25)]
    gaps = [hsgui.optimize(each, method="differential", seed=1).fun - each.optimum for each in problems]
    assert (np.array(gaps)[:, None] <= np.logspace(2, -8, 51)).mean() > 0.62

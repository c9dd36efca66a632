import doctest

import numpy as np
import pytest

import hsgui
from hsgui.problems import problem as problem_module


def test_ackley_at_2_2():
    assert hsgui.problem("ackley")([2, 2]) == pytest.approx(6.5936, abs=5e-5)


def test_a_shift_moves_the_optimum_and_leaves_the_bounds():
    problem = hsgui.problem("rosenbrock", dim=3, shift=[0.5, -1, 0])
    assert problem([1.5, 0, 1]) == problem.optimum == 0
    assert problem.bounds.tolist() == [[-2.048, 2.048]] * 3
    assert hsgui.problem("sphere", dim=2, shift=50)([0, 0]) == 5000


@pytest.mark.parametrize(
    "settings",
    [
        {"name": "sphere", "bounds": (1, 2)},
        {"name": "sphere", "shift": 200},
        {"name": "schwefel-2.26", "bounds": (-1000, 1000)},
        {"name": "schwefel-2.26", "shift": -300},
    ],
)
def test_no_optimum_is_claimed_once_it_may_not_be_the_best_in_range(settings):
    assert hsgui.problem(**settings).optimum is None


def test_bounds_for_each_variable_settle_the_dimension():
    assert hsgui.problem("sphere", bounds=[(0, 1), (2, 3), (4, 5)]).bounds.shape == (3, 2)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"name": "rastrign"}, "did you mean 'rastrigin'"),
        ({"name": "himmelblau", "dim": 3}, "exactly 2"),
        ({"name": "rosenbrock", "dim": 1}, "between 2"),
        ({"name": "sphere", "dim": 1001}, "1,000"),
        ({"name": "sphere", "bounds": (1, -1)}, "bounds are reversed"),
        ({"name": "sphere", "bounds": (0, np.inf)}, "bounds must be a finite"),
        ({"name": "sphere", "bounds": [(0, 1), (np.nan, 1)]}, "bounds of x2"),
        ({"name": "sphere", "dim": 3, "bounds": [(0, 1), (0, 1)]}, "dim is 3"),
        ({"name": "sphere", "dim": 3, "shift": [1, 2]}, "dim is 3"),
    ],
)
def test_bad_settings_are_refused_by_name(settings, cause):
    with pytest.raises(ValueError, match=cause):
        hsgui.problem(**settings)


def test_a_point_of_the_wrong_length_is_refused():
    with pytest.raises(ValueError, match="2 variables"):
        hsgui.problem("sphere")([1, 2, 3])


def test_the_examples_in_the_docstrings_are_right():
    outcome = doctest.testmod(problem_module, verbose=False)
    assert outcome.attempted
    assert not outcome.failed

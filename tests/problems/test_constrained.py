import numpy as np
import pytest

import hsgui


@pytest.mark.parametrize(("name", "penalty"), [("g01", 0.5), ("g10", 1e4), ("g07", 1000), ("g09", 500), ("g13", 10)])
def test_the_value_is_the_objective_plus_das_s_penalty(name, penalty):
    problem = hsgui.problem(name)
    points = np.random.default_rng(1).uniform(*problem.bounds.T, (20, problem.dim))
    assert not problem.feasible(points).all()
    for x in points:
        g, h = problem.constraints(x)
        broken = np.maximum(np.append(g, np.abs(h) - 1e-4), 0).sum()
        assert problem(x) == pytest.approx(problem.objective(x) + penalty * broken, rel=1e-12)


@pytest.mark.parametrize(
    ("name", "published"),
    [("g01", -15), ("g07", 24.3062090682), ("g09", 680.6300573744), ("g10", 7049.2480205287), ("g13", 0.053941514)],
)
def test_the_optimisers_are_feasible_and_as_good_as_the_best_known(name, published):
    problem = hsgui.problem(name)
    assert problem.feasible(problem.optimizers).all()
    assert problem.values(problem.optimizers) == pytest.approx(published, abs=1e-10, rel=0)


def test_g01_at_the_origin_but_for_x10():
    problem, x = hsgui.problem("g01"), [0] * 9 + [12, 0, 0, 0]
    assert problem.constraints(x)[0].tolist() == [2, 2, -10, 12, 0, 0, 12, 0, 0]
    assert (problem.objective(x), problem(x)) == (-12, -12 + 0.5 * 28)


def test_equalities_are_returned_without_their_tolerance():
    g, h = hsgui.problem("g13").constraints([1, 2, 1, 1, 0])
    assert (g.tolist(), h.tolist()) == ([], [-3, 2, 10])

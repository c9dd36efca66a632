"""`optimize` with scipy's keywords."""

import math

import numpy as np
import pytest
from scipy import optimize as scipy_optimize
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import hsgui
from hsgui.engine.caption import caption
from hsgui.problems.spec import ProblemSpec
from tests.helpers import Recorder, generations, watched

BOX = [(-5, 5), (-5, 5)]


def run(fun=lambda x: float(x @ x), bounds=BOX, **given):
    return hsgui.optimize(fun, bounds, **{"method": "differential", "seed": 1, "max_evals": 4000} | given)


@pytest.mark.parametrize("bounds", [Bounds([-5, -5], [5, 5]), zip([-5, -5], [5, 5], strict=True), np.array(BOX)])
def test_bounds_in_any_of_scipys_forms(bounds):
    assert np.array_equal(run(bounds=bounds).x, run().x)


@pytest.mark.parametrize("bounds", [([0, 0, 0], [1, 2, 3]), ([-5, -5], [5, 5])])
def test_lows_and_highs_get_a_hint(bounds):
    with pytest.raises(ValueError, match="zip"):
        run(bounds=bounds)


def test_args_and_starting_points():
    objective = Recorder(lambda x: 0.0)
    run(objective, x0=[[1, 2], [3, 4]], max_evals=40)
    assert np.array(objective.points[:2]).tolist() == [[1, 2], [3, 4]]
    assert run(lambda x, a, b: (x[0] - a) ** 2 + (x[1] - b) ** 2, args=(1, -2)).x == pytest.approx([1, -2], abs=1e-5)
    assert run(x0=[0, 0], max_evals=30).fun == 0


@pytest.mark.parametrize(
    "constraints",
    [
        lambda x: 2 - x[0] - x[1],
        [lambda x: [2 - x[0] - x[1], x[0] - 4]],
        LinearConstraint([[1, 1]], 2, np.inf),
        [NonlinearConstraint(lambda x: x[0] + x[1], 2, 9), lambda x: -1.0],
    ],
)
def test_the_nearest_point_of_a_half_plane(constraints):
    result = run(constraints=constraints)
    assert (result.feasible, result.fun) == (True, result.x @ result.x)
    assert result.x == pytest.approx([1, 1], abs=1e-3)


@pytest.mark.slow
def test_with_an_equality_stochastic_ranking_agrees_with_scipy():
    circle, slope = NonlinearConstraint(lambda x: x @ x, 4, 4), lambda x: x[0] + 2 * x[1]
    theirs = scipy_optimize.minimize(slope, [1, -1], method="SLSQP", constraints=circle)
    assert run(slope, constraints=circle, method="sres", max_evals=40_000).fun == pytest.approx(theirs.fun, abs=0.01)


def test_with_nothing_feasible_the_nearest_miss_is_reported():
    result = run(constraints=lambda x: 7 - x[0])
    assert (result.feasible, result.fun) == (False, result.x @ result.x)
    assert result.violation == pytest.approx(2, abs=1e-6)
    assert "no feasible" in result.message


def test_history_is_the_best_so_far():
    result = run(objective := Recorder())
    bests = np.minimum.accumulate([x @ x for x in objective.points])
    assert result.history[-1].tolist() == [4000, result.fun]
    assert np.array_equal(result.history[:, 1], bests[result.history[:, 0].astype(int) - 1])


def stop_iteration(result):
    if result.nfev == 100:
        raise StopIteration


@pytest.mark.parametrize("callback", [lambda result: result.nfev == 100, stop_iteration])
def test_a_callback_stops_the_run(callback):
    result = run(callback=callback)
    assert (result.nfev, result.fun, result.message) == (100, run(max_evals=100).fun, "stopped by the callback")


def test_ctrl_c_carries_the_best_so_far():
    def interrupted(x):
        if len(objective.points) > 200:
            raise KeyboardInterrupt
        return float(x @ x)

    with pytest.raises(KeyboardInterrupt) as caught:
        run(objective := Recorder(interrupted))
    assert (caught.value.result.nfev, caught.value.result.fun) == (200, min(x @ x for x in objective.points[:200]))


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"x0": [9, 0]}, "within the bounds"),
        ({"x0": [1, 2, 3]}, "2 numbers"),
        ({"x0": np.zeros((31, 2))}, "room for 30"),
        ({"integrality": [True] * 3}, "each of the 2"),
        ({"choices": {2: [1]}}, "counted from 0"),
        ({"choices": {0: [7, 8]}}, "no allowed value"),
        ({"bounds": [(0.2, 0.8), (0, 1)], "integrality": True}, "no allowed value"),
        ({"constraints": {"type": "ineq", "fun": sum}}, "dictionary"),
        ({"constraints": LinearConstraint([[1, 1, 1]], 0, 1)}, "3 columns"),
        ({"callback": 3}, "callback"),
        ({"boundary": "wrap"}, "boundary"),
    ],
)
def test_mistakes_are_named(given, cause):
    with pytest.raises(ValueError, match=cause):
        run(**given)


def test_a_constraint_that_says_true_or_false_is_refused():
    with pytest.raises(TypeError, match="g <= 0"):
        run(constraints=lambda x: x[0] > 0)


def test_a_built_in_problem_takes_the_same_keywords():
    result = run(hsgui.problem("sphere", shift=0.4), None, integrality=[True, False], constraints=lambda x: 1 - x[1])
    assert result.x == pytest.approx([0, 1], abs=1e-4)


def test_pitch_goes_to_either_neighbour_equally_and_stays_put_at_an_end():
    values = [1, 2, 5, 20]
    problem = ProblemSpec.read(formula="0 x", choices={"x1": values}).build()
    moves = [
        (trial.origins[0]["base"], trial.x[0], str(caption(after, (0,))))
        for _, after in generations(watched("hs", problem, evaluations=3000, hms=40, hmcr=1, par=1))
        for trial in after.featured
    ]
    for index, value in enumerate(values):
        ends = [end for start, end, _ in moves if start == value]
        assert set(ends) == {values[max(index - 1, 0)], values[min(index + 1, 3)]}
        assert ends.count(min(ends)) / len(ends) == pytest.approx(0.5, abs=3 / math.sqrt(4 * len(ends)))
    assert all(("one step up" in words) == (end > start) for start, end, words in moves)


def test_reflection_mirrors_a_step_in_the_bound():
    problem = ProblemSpec.read("sphere", bounds=(1, 2), boundary="reflect").build()
    origins = np.concatenate(
        [after.featured[0].origins for _, after in generations(watched("hs", problem, par=1, bw=0.5))]
    )
    wanted = origins["base"] + origins["step"]
    assert (wanted < 1).sum() > 100
    assert origins["value"] == pytest.approx(np.where(wanted < 1, 2 - wanted, np.where(wanted > 2, 4 - wanted, wanted)))

import numpy as np
import pytest

import hsgui
from hsgui.engine.optimize import result_of
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.snapshot import snapshot
from hsgui.engine.timeline import Timeline
from tests.helpers import Recorder


@pytest.mark.parametrize("failing_call", [1, 20, 700])
@pytest.mark.parametrize("error", [ZeroDivisionError("mine"), KeyboardInterrupt(), StopIteration(), GeneratorExit()])
def test_the_objectives_own_exception_reaches_the_caller_at_once(error, failing_call):
    def fail_once(x):
        if len(objective.points) == failing_call:
            raise error
        return 1.0

    objective = Recorder(fail_once)
    with pytest.raises(type(error)) as caught:
        hsgui.optimize(objective, [(0, 1)], max_evals=10**9)
    assert caught.value is error
    assert len(objective.points) == failing_call


@pytest.mark.parametrize("value", [None, "1", [1, 2], np.ones(2), 1j])
def test_an_objective_must_return_a_number(value):
    with pytest.raises(TypeError, match="one real number"):
        hsgui.optimize(lambda x: value, [(0, 1)])


@pytest.mark.parametrize("value", [3, np.float32(3), np.array([3.0]), np.int64(3)])
def test_any_kind_of_number_will_do(value):
    assert hsgui.optimize(lambda x: value, [(0, 1)], max_evals=60).fun == 3


def test_an_objective_may_scribble_on_its_argument_or_optimise_in_turn():
    def outer(x):
        inner = hsgui.optimize(lambda y: (y[0] - x[0]) ** 2, [(0, 1)], "hs", max_evals=6, seed=1)
        value, x[:] = x[0] + inner.nfev, 99
        return value

    result = hsgui.optimize(outer, [(0, 1)], "hs", max_evals=50, seed=1)
    assert result.fun == result.x[0] + 6


def test_a_compiled_problem_and_the_same_in_python_give_one_run():
    problem = hsgui.problem("himmelblau")
    compiled = hsgui.optimize(problem, max_evals=3000, seed=4)
    wrapped = hsgui.optimize(lambda x: problem(x), problem.bounds, max_evals=3000, seed=4, maximize=True)
    assert np.array_equal(compiled.memory, wrapped.memory)
    assert 199.9 < compiled.fun <= 200


def test_the_memory_can_start_in_a_corner():
    result = hsgui.optimize(hsgui.problem("sphere"), max_evals=50, start=(50, 100), seed=1)
    assert result.memory.min() >= 50


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"method": "ihss"}, "did you mean 'ihs'"),
        ({"options": {"hmrc": 0.9}}, "did you mean 'hmcr'"),
        ({"options": {"hmcr": 1.5}}, "hmcr must be between 0 and 1"),
        ({"options": {"hms": 2.5}}, "whole number"),
        ({"options": {"hms": 10_001}}, "10,000"),
        ({"method": "hs", "options": {"bw": "-5%"}}, "bw must be"),
        ({"method": "ihs", "options": {"par_min": 0.9, "par_max": 0.1}}, "par_min"),
        ({"max_evals": 10}, "cannot fill a memory"),
        ({"max_evals": 2e9}, "max_evals"),
        ({"seed": -1}, "seed"),
        ({"bounds": None}, "bounds are needed"),
        ({"bounds": []}, "pair"),
        ({"start": (0, 2)}, "within the bounds"),
    ],
)
def test_bad_settings_are_refused_by_name(settings, cause):
    with pytest.raises(ValueError, match=cause):
        hsgui.optimize(Recorder(), **{"bounds": [(0, 1)], **settings})


@pytest.mark.parametrize("method", ["ehs", "archive"])
@pytest.mark.parametrize("name", ["sphere", "g09"])
def test_a_snapshot_of_a_run_gives_the_result_that_optimize_gives(method, name):
    """A snapshot is what the callback of `show` gets its result from."""
    problem = hsgui.problem(name)
    timeline = Timeline(problem, Plan(AlgorithmConfig.read(method, {"hms": 10}), seed=1, evaluations=90))
    timeline.run.finish()
    seen = result_of(snapshot(timeline.run))
    expected = hsgui.optimize(problem, method=method, options={"hms": 10}, max_evals=90, seed=1)
    np.testing.assert_equal(vars(seen), vars(expected) | {"message": "under way"})
    assert (np.diff(seen.history[:, 0]) > 0).all()

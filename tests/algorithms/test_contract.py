"""What every algorithm promises."""

import math

import numpy as np
import pytest

import hsgui
from hsgui.algorithms.core.parameters import Kind
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.engine.caption import caption
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.run import Run
from hsgui.problems.spec import ProblemSpec
from tests.helpers import Recorder, generations, watched

pytestmark = pytest.mark.parametrize("method", ALGORITHMS)
BOX = [(-5, 5), (2, 3), (-1e-3, 0)]


@pytest.mark.slow
@pytest.mark.parametrize("budget", [30, 31, 1001])
def test_the_budget_is_exact_and_every_point_is_in_bounds(method, budget):
    objective = Recorder()
    result = hsgui.optimize(objective, BOX, method, max_evals=budget, seed=1, options={"hms": 30})
    points, (low, high) = np.array(objective.points), np.transpose(BOX)
    assert len(points) == result.nfev == budget
    assert ((low <= points) & (points <= high)).all()
    assert result.fun == min(x @ x for x in points) == result.x @ result.x
    assert result.values.tolist() == [x @ x for x in result.memory]


def test_a_seed_decides_the_run_and_the_start_is_shared(method):
    def points(name, seed):
        objective = Recorder()
        hsgui.optimize(objective, BOX, name, max_evals=400, seed=seed, options={"hms": 20})
        return np.array(objective.points)

    assert np.array_equal(points(method, 3), points(method, 3))
    assert not np.array_equal(points(method, 3), points(method, 4))
    assert np.array_equal(points(method, 3)[:20], points("hs", 3)[:20])


def test_maximising_is_minimising_the_negative(method):
    down = hsgui.optimize(lambda x: float(x @ x), BOX, method, max_evals=600, seed=2)
    up = hsgui.optimize(lambda x: -float(x @ x), BOX, method, max_evals=600, seed=2, maximize=True)
    assert (up.fun, up.memory.tolist()) == (-down.fun, down.memory.tolist())


@pytest.mark.parametrize("maximize", [False, True])
def test_nan_never_wins(method, maximize):
    objective = Recorder(lambda x: math.nan if x[0] < 2 else x[0] + x[1])
    result = hsgui.optimize(objective, BOX, method, max_evals=1500, seed=1, maximize=maximize)
    assert result.fun == (max if maximize else min)(x[0] + x[1] for x in objective.points if x[0] >= 2)
    assert np.isfinite(objective.points).all()


@pytest.mark.parametrize("value", [math.nan, math.inf, 0.0])
def test_an_objective_without_any_slope_is_survived(method, value):
    objective = Recorder(lambda x: value)
    result = hsgui.optimize(objective, BOX, method, max_evals=500, seed=1)
    assert result.nfev == 500
    assert np.array_equal(result.fun, value, equal_nan=True)
    assert np.isfinite(objective.points).all()


def test_one_variable_works(method):
    result = hsgui.optimize(lambda x: (x[0] - 1) ** 2, [(-5, 5)], method, max_evals=3000, seed=1)
    assert abs(result.x[0] - 1) < 0.3


def test_the_smallest_memory_works_and_a_smaller_is_refused(method):
    least = int(ALGORITHMS[method].parameter("hms").low)
    assert hsgui.optimize(Recorder(), BOX, method, max_evals=200, seed=1, options={"hms": least}).nfev == 200
    with pytest.raises(ValueError, match=f"hms must be between {least}"):
        hsgui.optimize(Recorder(), BOX, method, options={"hms": least - 1})


@pytest.mark.parametrize("end", ["low", "high"])
def test_every_parameter_works_at_the_ends_of_its_range(method, end):
    for parameter in ALGORITHMS[method].parameters[1:]:
        options = {"hms": 8, parameter.name: getattr(parameter, end)}
        if parameter.name.endswith(("_min", "_max")):
            options |= {parameter.name[:-4] + ending: options[parameter.name] for ending in ("_min", "_max")}
        objective = Recorder()
        hsgui.optimize(objective, BOX, method, max_evals=200, seed=1, options=options)
        assert len(objective.points) == 200
        assert np.isfinite(objective.points).all(), parameter.name


def test_each_preset_reaches_the_kernel_by_name_with_defaults_for_the_rest(method):
    algorithm = ALGORITHMS[method]
    for preset in (algorithm.watch, *algorithm.presets.values()):
        p = algorithm.packed(algorithm.options(preset))
        for each in algorithm.parameters:
            wanted, got = preset.get(each.name, each.default), getattr(p, each.name)
            if each.kind is Kind.WIDTH:
                got = f"{100 * got.share:g}%" if got.share else got.absolute
            assert got == wanted, each.name


@pytest.mark.slow
def test_watching_changes_nothing_and_the_record_rebuilds_each_candidate(method):
    options = ALGORITHMS[method].watch
    run = watched(method, "rastrigin", evaluations=500, seed=5, **options)
    problem = run.problem
    for before, after in generations(run):
        assert np.array_equal(after.previous, before.memory)
        assert str(caption(after, (0, 1))).count("x₂ = ") == len(after.featured) > 0
        for trial in after.featured:
            assert np.array_equal(np.clip(trial.origins["base"] + trial.origins["step"], *problem.bounds.T), trial.x)
            assert problem(trial.x) == trial.value
    unwatched = hsgui.optimize(problem, method=method, max_evals=500, seed=5, options=options)
    assert np.array_equal(unwatched.memory, run.search.memory)


@pytest.mark.parametrize("boundary", ["clamp", "reflect", "redraw"])
def test_the_objective_sees_only_allowed_values(method, boundary):
    objective, sizes = Recorder(), [0.5, 1.25, 7]
    rules = {"integrality": [True, False, False, False], "choices": {1: sizes}, "boundary": boundary}
    hsgui.optimize(objective, [(-3.5, 4.2), (0, 9), (2, 2), (0, 1)], method, max_evals=600, seed=1, **rules)
    whole, chosen, fixed, free = np.transpose(objective.points)
    assert (set(whole), set(chosen), set(fixed)) == (set(range(-3, 5)), set(sizes), {2})
    assert 0 <= free.min() < free.max() <= 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "watching"),
    [
        ({"name": "rastrigin", "dim": 9}, False),
        ({"name": "pressure-vessel", "boundary": "reflect"}, True),
        ({"formula": "log(x) + 1 / floor(y)", "maximize": True}, False),
    ],
)
def test_uncompiled_it_makes_the_same_run(method, problem, watching):
    plan = Plan(AlgorithmConfig.read(method, {"hms": 12}), 3, 500)
    runs = [Run(ProblemSpec.read(**problem).build(), plan, watched=watching, compiled=each) for each in (True, False)]
    for run in runs:
        run.begin()
        run.finish()
    assert [run.is_fast for run in runs] == [True, False]
    for name in ("memory", "costs", "champion", "rng"):
        np.testing.assert_array_equal(*(getattr(run.search, name) for run in runs))
    assert runs[0].search.trace.origins.tobytes() == runs[1].search.trace.origins.tobytes()

"""Calls written for scipy's `differential_evolution`, each checked against scipy itself."""

import functools
import inspect

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, differential_evolution

import hsgui
from hsgui.api.scipy_habits import EQUIVALENTS
from tests.helpers import Recorder

BOX = [(-5, 5), (-5, 5)]


def bowl(x, a=1.3, b=-2.2):
    return (x[0] - a) ** 2 + (x[1] - b) ** 2


def ours(fun=bowl, bounds=BOX, **given):
    return hsgui.optimize(fun, bounds, **{"method": "differential", "rng": 1, "max_evals": 2000} | given)


def scipys(fun=bowl, bounds=BOX, **given):
    return differential_evolution(fun, bounds, **{"rng": 1, "polish": False, "maxiter": 60, "tol": 1e-9} | given)


def passing_on(function):
    return functools.wraps(function)(lambda *args, **keywords: function(*args, **keywords))


@pytest.mark.parametrize(
    ("fun", "given"),
    [
        (lambda x, a, b: bowl(x, a, b), {"args": [2, 3]}),
        (lambda x, a, b: bowl(x, a, b), {"args": np.array([2, 3])}),
        (passing_on(lambda x, a, b: bowl(x, a, b)), {"args": [2, 3]}),
        (lambda x: bowl(x), {"args": None}),
        (lambda x: bowl(x), {"args": []}),
        (lambda x, a=None: bowl(x), {"args": None}),
        (bowl, {"integrality": np.ones(2)}),
        (bowl, {"integrality": np.array([0.0, 1.0])}),
        (bowl, {"integrality": 1.0}),
        (bowl, {"rng": np.random.default_rng(3)}),
        (bowl, {"rng": np.random.SeedSequence(3)}),
        (bowl, {"rng": 2**100}),
    ],
)
def test_the_answer_is_scipys(fun, given):
    assert ours(fun, **given).x == pytest.approx(scipys(fun, **given).x, abs=1e-3)


@pytest.mark.parametrize("args", [[2, 3], np.array([2, 3]), {0: 2, 1: 3}])
def test_a_function_that_takes_the_list_as_one_argument_still_gets_it(args):
    assert ours(lambda x, centre: bowl(x, centre[0], centre[1]), args=args).x == pytest.approx([2, 3], abs=1e-3)


def test_none_is_still_passed_to_a_function_that_needs_an_argument():
    assert ours(lambda x, data: float(data is None), args=None, max_evals=50).fun == 1


@pytest.mark.parametrize(
    ("fun", "args", "best"),
    [
        (lambda x, centre: bowl(x, centre[0]), [2], [2, -2.2]),
        (lambda x, a: bowl(x, a + 1), [2], [3, -2.2]),
        (bowl, [2, 3], [2, 3]),
        (bowl, None, [1.3, -2.2]),
    ],
)
def test_args_with_two_readings_get_a_warning_and_the_one_that_works(fun, args, best):
    with pytest.warns(UserWarning, match="two ways") as caught:
        assert ours(fun, args=args).x == pytest.approx(best, abs=1e-3)
    assert [each.filename for each in caught] == [__file__]


def test_integrality_that_lists_indices_is_refused():
    with pytest.raises(ValueError, match="integrality"):
        ours(integrality=[0, 2])


def test_rng_and_seed_are_one_setting():
    def history(**given):
        return ours(max_evals=100, **{"rng": None} | given).history.tolist()

    assert history(rng=7) == history(seed=7) != history(rng=8)
    assert history(seed=np.random.RandomState(7)) == history(seed=np.random.RandomState(7))
    generator = np.random.default_rng(7)
    assert history(seed=np.random.default_rng(7)) == history(rng=generator) != history(rng=generator)
    for optimiser in (ours, scipys):
        with pytest.raises(TypeError):
            optimiser(seed=1, rng=1)


@pytest.mark.parametrize("optimiser", [ours, scipys])
@pytest.mark.parametrize("form", ["two", "renamed", "default", "result", "keyword"])
def test_each_form_of_callback_gets_the_best_point_and_can_stop_the_run(optimiser, form):
    seen = []

    def note(x, convergence):
        seen.append((x.tolist(), float(convergence)))
        return len(seen) == 3

    callbacks = {
        "two": lambda xk, convergence: note(xk, convergence),
        "renamed": lambda point, share: note(point, share),
        "default": lambda xk, convergence=None: note(xk, convergence),
        "result": lambda intermediate_result: note(intermediate_result.x, intermediate_result.convergence),
        "keyword": lambda *, intermediate_result: note(intermediate_result.x, intermediate_result.convergence),
    }
    result = optimiser(callback=callbacks[form], **{"tol": 0.01} if optimiser is scipys else {})
    values = result.values if optimiser is ours else result.population_energies
    assert (result.nit, result.success) == (3, False)
    assert seen[-1] == (result.x.tolist(), pytest.approx(0.01 * values.mean() / values.std()))


def test_a_callback_with_a_default_of_its_own_still_gets_the_result():
    assert ours(callback=lambda result, limit=100: result.nfev == limit).nfev == 100


def test_success_and_nit():
    result = ours(max_evals=100, options={"hms": 30})
    assert (result.success, result.nit) == (True, 70)
    assert not ours(lambda x: np.nan, max_evals=100).success
    impossible = LinearConstraint([[1, 1]], 20, np.inf)
    assert not ours(constraints=impossible, max_evals=100).success
    assert not scipys(constraints=impossible, maxiter=2).success


KEPT = [
    LinearConstraint([[1, 1]], 0, np.inf, keep_feasible=True),
    NonlinearConstraint(lambda x: [x[0] + x[1], x[0]], [0, -np.inf], [np.inf, 4], keep_feasible=[True, False]),
    [NonlinearConstraint(lambda x: np.nan if x[0] + x[1] < 0 else 1, 0, 2, keep_feasible=True), Bounds(-5, 5)],
]


@pytest.mark.parametrize("constraints", KEPT)
def test_keep_feasible_keeps_the_objective_from_points_that_break_the_constraint(constraints):
    result = ours(objective := Recorder(bowl), constraints=constraints, max_evals=3000)
    assert min(x.sum() for x in objective.points) >= 0
    assert result.x == pytest.approx(scipys(constraints=KEPT[0]).x, abs=0.01)


@pytest.mark.parametrize("method", ["ehs", "sres"])
@pytest.mark.parametrize("maximize", [False, True])
def test_keep_feasible_holds_for_other_methods_and_goals(method, maximize):
    objective = Recorder(lambda x: (1 - 2 * maximize) * bowl(x))
    result = ours(objective, constraints=KEPT[0], method=method, maximize=maximize, feasibility_tolerance=1e-3)
    assert min(x.sum() for x in objective.points) >= 0
    assert (result.feasible, result.fun) == (True, objective.function(result.x))


def test_a_constraint_without_keep_feasible_is_called_after_the_objective_at_every_point():
    calls = []
    ours(lambda x: calls.append("f") or 0.0, constraints=lambda x: calls.append("g") or 1.0, max_evals=50)
    assert calls == ["f", "g"] * 50


def test_with_no_feasible_point_the_objective_is_never_called():
    impossible = LinearConstraint([[1, 1]], 20, np.inf, keep_feasible=True)
    result = ours(objective := Recorder(), constraints=impossible)
    assert objective.points == []
    assert result.fun == scipys(constraints=impossible, maxiter=2).fun == np.inf
    assert result.violation == pytest.approx(10, abs=1e-3)


def test_every_keyword_of_scipys_works_or_names_our_equivalent():
    theirs = set(inspect.signature(differential_evolution).parameters)
    assert theirs - set(inspect.signature(hsgui.optimize).parameters) == set(EQUIVALENTS)


@pytest.mark.parametrize(
    "call",
    [
        lambda **given: hsgui.optimize(bowl, BOX, **given),
        lambda **given: hsgui.show(bowl, BOX, **given),
        lambda **given: hsgui.compare("sphere", "hs", **given),
        lambda **given: hsgui.compare({"fun": bowl, "bounds": BOX, **given}, "hs"),
    ],
)
@pytest.mark.parametrize(("keyword", "advice"), [("maxiter", "max_evals"), ("popsize", "hms"), ("func", "called fun")])
def test_a_keyword_that_we_lack_gets_advice(call, keyword, advice):
    with pytest.raises(ValueError, match=advice):
        call(**{keyword: 10})


def test_args_in_scipys_position_get_advice():
    with pytest.raises(ValueError, match="args="):
        hsgui.optimize(bowl, BOX, (2, 3))


@pytest.mark.slow
def test_compare_takes_the_same_habits(tmp_path):
    path = tmp_path / "centred.py"
    path.write_text(
        "import numpy as np\nbounds = [(-5, 5)] * 2\nargs = [2.4, 3]\nintegrality = np.ones(2)\n"
        "def fun(x, a, b):\n    return (x[0] - a) ** 2 + (x[1] - b) ** 2\n"
    )
    as_dict = {"fun": lambda x, a, b: bowl(x, a, b), "bounds": BOX, "args": [2.4, 3], "integrality": np.ones(2)}
    study = hsgui.compare([as_dict, path], "differential", runs=2, max_evals=600, rng=np.random.default_rng(1))
    assert study.values == pytest.approx(np.full((2, 1, 2), 0.4**2))

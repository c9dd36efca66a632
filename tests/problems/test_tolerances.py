"""Tolerances on constraints and on ties: setting them, and being told when one decides a result."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, NonlinearConstraint

import hsgui
from hsgui.cli import main
from hsgui.problems.builtin.catalogue import FUNCTIONS
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.tolerance_check import loose_tolerances
from hsgui.scene.as_python import as_python
from hsgui.scene.reading import load_scene
from hsgui.scene.writing import save_scene
from tests.helpers import Recorder, scene

NANO = {"fun": np.sum, "bounds": [(1e-12, 5e-9)] * 2, "constraints": LinearConstraint([[1, 1]], 4e-9, np.inf)}
NANO_FILE = "bounds = [(1e-12, 5e-9)] * 2\nfun = sum\ndef constraints(x): return 4e-9 - x[0] - x[1]\n"
NANO_SCENE = """
evaluations = 3000
algorithm = "differential"
[problem]
formula = "x + y"
bounds = [1e-12, 5e-9]
constraints = ["x + y >= 4e-9"]
"""


def compare(*arguments, **given):
    """Make a study in a thread, which starts far sooner than processes do."""
    with ThreadPoolExecutor(1) as pool:
        return hsgui.compare(*arguments, executor=pool, **given)


def run(**given):
    return hsgui.optimize(**{"method": "differential", "seed": 1, "max_evals": 3000} | given)


@pytest.mark.parametrize(
    ("changes", "tolerance"),
    [
        ({}, "feasibility_tolerance"),
        ({"bounds": [(0, 1e-3)] * 2}, "feasibility_tolerance"),
        ({"constraints": lambda x: 2 * x[1] - x[0], "fun": lambda x: x[0] - x[1]}, "feasibility_tolerance"),
        ({"bounds": [(0, 5e-7)] * 2, "constraints": lambda x: 4e-7 - x.sum()}, "feasibility_tolerance"),
        ({"bounds": [(0, 1)] * 2, "constraints": LinearConstraint([[1, 1]], 2e-4, 2e-4)}, "equality_tolerance"),
    ],
)
def test_a_tolerance_that_decides_the_result_is_named(changes, tolerance):
    with pytest.warns(UserWarning, match=f"counts as feasible because of the {tolerance}"):
        run(**NANO | changes)


@pytest.mark.parametrize("tolerance", [0, 1e-15])
def test_nanofarads_with_a_tolerance_to_suit(tolerance):
    result = run(**NANO, feasibility_tolerance=tolerance)
    assert 4e-9 - result.x.sum() <= tolerance
    assert (result.feasible, result.fun) == (True, pytest.approx(4e-9, rel=1e-4, abs=0))


@pytest.mark.parametrize("tolerance", [0, 1e-15, 1e-9])
def test_violations_are_reported_in_the_constraints_units(tolerance):
    result = run(**NANO | {"constraints": lambda x: 3e-9, "max_evals": 50}, feasibility_tolerance=tolerance)
    assert (result.feasible, result.violation) == (False, pytest.approx(3e-9, rel=1e-12, abs=0))
    assert np.isinf(result.values).all()


def test_looser_tolerances_allow_just_that_much():
    line = {"fun": np.sum, "bounds": [(0, 2000)]}
    at_least, exactly = LinearConstraint([[1]], 1000, np.inf), LinearConstraint([[1]], 1000, 1000)
    assert run(**line, constraints=at_least, feasibility_tolerance=1, integrality=True).fun == 999
    assert run(**line, constraints=exactly, equality_tolerance=0.5).fun == pytest.approx(999.5)


@pytest.mark.parametrize("value", [-1, np.nan, "tight"])
def test_a_bad_tolerance_is_named(value):
    with pytest.raises(ValueError, match="equality_tolerance"):
        run(**NANO, equality_tolerance=value)


@pytest.mark.parametrize(
    ("fun", "constraint"),
    [
        (lambda x: x[0], lambda x: -x[0]),
        (lambda x: x.sum(), lambda x: -x),
        (lambda x: x[1], lambda x: x[0] ** 2 - x[1]),
        (lambda x: x.sum(), lambda x: [x @ x - 1, 0.0, -1e-12]),
        (lambda x: x @ x, LinearConstraint([[1, 1]], 1, 1)),
        (lambda x: x[0] + x @ x, LinearConstraint([[1, -1]], 0, 0)),
        (lambda x: (x - 1) @ (x - 1), NonlinearConstraint(np.prod, 0, 0)),
    ],
)
def test_ordinary_constraints_get_no_warning_and_the_objective_no_more_calls(fun, constraint):
    given = {"bounds": [(-2, 2)] * 2, "constraints": constraint}
    assert run(fun=(objective := Recorder(fun)), **given).feasible
    assert len(objective.points) == 3000
    compare({"fun": fun, **given}, "differential", runs=1, max_evals=40)


def test_a_constraint_that_reads_what_the_objective_left_gets_no_warning():
    objective = Recorder(lambda x: x[0])
    result = run(fun=objective, bounds=[(0, 2)], constraints=lambda x: 1 - objective.points[-1][0], max_evals=1200)
    assert 0 < result.violation <= 1e-8


@pytest.mark.parametrize("name", [name for name, function in FUNCTIONS.items() if function.constraints])
def test_built_in_problems_get_no_warning(name):
    assert loose_tolerances(hsgui.problem(name)) == []
    run(fun=hsgui.problem(name), max_evals=30_000)


@pytest.mark.parametrize("handling", ["penalty", "feasible-first"])
def test_a_typed_formula(handling):
    text = f'{NANO_SCENE}handling = "{handling}"\n' + "penalty = 0.5\n" * (handling == "penalty")
    with pytest.warns(UserWarning, match="feasibility_tolerance"):
        hsgui.run_scene(text)
    (result,) = hsgui.run_scene(text + "feasibility_tolerance = 1e-16")["results"]
    assert result["feasible"]
    assert sum(result["x"]) >= 4e-9 - 1e-16


@pytest.mark.parametrize("constraint", ["x1 = 1", "x_i = 1"])
@pytest.mark.parametrize(("tolerance", "feasible"), [(None, [True, False]), (1e-6, [False] * 2), (0.01, [True] * 2)])
def test_typed_equalities_follow_their_tolerance(constraint, tolerance, feasible):
    problem = ProblemSpec.read(formula="x1 + x2", constraints=constraint, equality_tolerance=tolerance).build()
    assert problem.feasible(np.array([[1.00005, 1], [1.005, 1]])).tolist() == feasible


def test_tolerances_survive_saving_and_export(tmp_path):
    original = scene('evaluations = 9000\nalgorithm = "differential"\n[problem]\nname = "spring"')
    original = replace(original, problem=original.problem.edited(feasibility_tolerance=1e-4, equality_tolerance=0))
    save_scene(tmp_path / "spring.toml", original)
    assert load_scene(tmp_path / "spring.toml") == original
    exec(as_python(original), names := {})
    assert 1e-8 < names["outcome"]["results"][0]["violation"] <= 1e-4


@pytest.mark.slow
def test_tolerances_reach_other_processes_from_a_dict_a_file_and_compare_itself(tmp_path):
    (plain := tmp_path / "plain.py").write_text(NANO_FILE)
    (tight := tmp_path / "tight.py").write_text(NANO_FILE + "feasibility_tolerance = 1e-16")
    settings = {"algorithms": "differential", "runs": 1, "max_evals": 1500, "seed": 1}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        own = hsgui.compare([NANO | {"feasibility_tolerance": 1e-16}, tight], executor=pool, **settings)
        shared = hsgui.compare([NANO, plain], executor=pool, feasibility_tolerance=1e-16, **settings)
    assert np.append(own.values, shared.values) == pytest.approx([4e-9] * 4, rel=1e-3, abs=0)


@pytest.mark.parametrize("bounds", [(1e-12, 5e-9), (1e-12, 1.0), (0, 1.0)])
def test_compare_warns_of_a_constraint_that_is_swallowed(bounds):
    with pytest.warns(UserWarning, match="feasibility_tolerance of 1e-08"):
        compare(NANO | {"bounds": [bounds] * 2}, "differential", runs=1, max_evals=40)


TINY = {"fun": lambda x: 1e-12 * float(x @ x), "bounds": [(-5, 5)] * 2}


def tiny_study(problem=TINY, **given):
    return compare(problem, ["random", "differential"], runs=6, max_evals=900, seed=1, **given)


def test_the_conclusion_says_when_the_floor_made_ties():
    study = tiny_study()
    assert study.summary[1]["against_first"] == "unclear"
    assert "The floor decided ties: 12 runs within 1e−8 of the best result" in " ".join(str(study).split())


@pytest.mark.parametrize("given", [{"floor": 0}, {"floor": 1e-40, "optimum": 0}, {"problem": TINY | {"floor": 0}}])
def test_a_lower_floor_shows_the_difference(given):
    study = tiny_study(**given)
    assert study.summary[1]["against_first"] == "better"
    assert "floor" not in str(study)


@pytest.mark.parametrize("given", [{"optimum": 0}, {"optimum": [0]}, {"problem": TINY | {"optimum": 0}}])
def test_an_optimum_gives_a_success_rate(given):
    study = tiny_study(threshold=1e-15, **given)
    assert [row["success_rate"] for row in study.summary] == (study.values[0] <= 1e-15).mean(axis=1).tolist()
    assert study.summary[0]["success_rate"] < study.summary[1]["success_rate"]


def test_an_optimum_that_is_beaten_is_named():
    assert "beat the optimum" in str(tiny_study(optimum=1))


def test_a_stated_optimum_goes_when_the_problem_is_edited():
    spec = ProblemSpec.read(formula="x^2 + 1", optimum=1)
    assert spec.edited(boundary="reflect").build().optimum == 1
    assert spec.edited(formula="x^2 + 2").build().optimum is None


def test_hsgui_compare_names_the_floor_and_the_tolerance(tmp_path, capsys):
    text = NANO_SCENE.replace('"differential"', '["random", "differential"]').replace("3000", "100")
    (path := tmp_path / "nano.toml").write_text(f"runs = 3\n{text}optimum = 4e-9")
    assert main(["compare", str(path), "--workers", "1"]) == 0
    printed = capsys.readouterr()
    assert "6 runs within 1e−8 of the optimum count as equal" in printed.out
    assert "hsgui: warning: the inequality constraint has values of only about 4e-09" in printed.err

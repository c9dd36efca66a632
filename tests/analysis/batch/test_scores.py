"""What counts as solved, as tied and as shown."""

from itertools import combinations, permutations, product

import numpy as np
import pytest
from scipy import stats

import hsgui
from hsgui.analysis.batch import significance, statistics
from hsgui.analysis.batch.runs import RECORD, Setting
from hsgui.cli import main
from tests.helpers import scene


def summary(values, problem='"sphere"', feasible=True):
    shown, records = scene(f"problem = {problem}"), np.zeros(len(values), RECORD)
    records["value"], records["feasible"] = values, feasible
    return statistics.Summary(Setting(shown.problem, shown.focused_config, 100, 1), np.arange(len(values)), records)


def run(tmp_path, capsys, text, *flags):
    (tmp_path / "a.toml").write_text(text)
    return main(["run", str(tmp_path / "a.toml"), *flags]), *capsys.readouterr()


def test_g01_solved_to_rounding_counts_as_solved():
    (row,) = hsgui.run_scene('runs = 5\nevaluations = 100000\nthreshold = 1e-3\nproblem = "g01"')["summary"]
    assert (row["worst"], row["success_rate"], row["feasible"]) == (pytest.approx(-15), 1, 1)


def test_a_run_reports_its_best_feasible_point_though_a_weak_penalty_lures_it_away():
    text = 'algorithm = "random"\nproblem = {formula = "x", constraints = "x >= 1", penalty = 0.5, bounds = [-5, 5]}'
    (result,) = hsgui.run_scene(text)["results"]
    assert result["feasible"] and 1 <= result["x"][0] == result["fun"] < 1.05


def test_an_infeasible_result_gives_its_objective_and_its_violation(tmp_path, capsys):
    text = 'problem = {formula = "x + 10", constraints = "x >= 7", bounds = [-5, 5]}\nalgorithm = {hms = 10, k = 3}'
    assert "not feasible: the objective is 15, and the violation 2" in run(tmp_path, capsys, text)[1]


def test_a_function_that_is_undefined_everywhere_says_so(tmp_path, capsys):
    status, out, err = run(tmp_path, capsys, 'problem.formula = "sqrt(-1 - x^2)"')
    assert (status, "undefined everywhere" in out, "undefined everywhere" in err) == (1, True, True)
    assert (
        "In 2 runs the function was undefined"
        in run(tmp_path, capsys, 'runs = 2\nproblem.formula = "sqrt(-1 - x^2)"')[1]
    )


@pytest.mark.parametrize("problem", ['"sphere"', '{formula = "x"}'], ids=["known optimum", "unknown"])
def test_errors_under_the_floor_tie(problem):
    exact, nearly, off = (summary(np.full(30, error) * np.linspace(1, 2, 30), problem) for error in (0, 1e-11, 1e-7))
    assert [duel.verdict for duel in significance.rank_sum_tests([exact, nearly, off])[1:]] == ["unclear", "worse"]
    assert significance.rank_sum_tests([exact, nearly], floor=1e-13)[1].verdict == "worse"
    assert significance.friedman([[exact, nearly, off]] * 2).ranks == (1.5, 1.5, 3)


@pytest.mark.parametrize(
    ("floors", "verdict"), [("", "unclear"), ("floor = 0", "worse"), ("floor = 0\nproblem.floor = 1e-8", "unclear")]
)
def test_a_scene_or_its_problem_can_set_the_floor(floors, verdict):
    racers = 'algorithm = [{name = "de", hms = 20}, {name = "de", hms = 40}]'
    text = f'runs = 8\nevaluations = 3000\n{floors}\nproblem.name = "sphere"\n{racers}'
    assert hsgui.run_scene(text)["summary"][1]["against_first"] == verdict


def test_the_infeasible_lose_whatever_their_value():
    assert (
        significance.rank_sum_tests([summary(np.arange(1, 7) + 10.0), summary(np.arange(1, 7.0), feasible=False)])[
            1
        ].verdict
        == "worse"
    )


def test_a_small_tied_sample_gets_its_exact_p_value():
    first, other = [0, 0, 0, 1, 2], [0, 2, 3, 3, 5]
    ranks = stats.rankdata(first + other)
    sums = np.array([sum(chosen) for chosen in combinations(ranks, 5)])
    assert significance.rank_sum_tests([summary(first), summary(other)])[1].p == pytest.approx(
        2 * (sums <= ranks[:5].sum()).mean()
    )


@pytest.mark.parametrize(
    ("runs", "rivals", "verdict"), [(3, 1, "too few runs"), (4, 1, "worse"), (4, 2, "too few runs"), (5, 2, "worse")]
)
def test_too_few_runs_are_said_to_be_too_few(runs, rivals, verdict):
    samples = [summary(10.0 * index + np.arange(1, runs + 1)) for index in range(1 + rivals)]
    assert significance.rank_sum_tests(samples)[1].verdict == verdict


def test_friedmans_test_is_exact_for_few_problems():
    assert significance.friedman([[summary([rank]) for rank in range(1, 7)]] * 2).p == pytest.approx(1 / 720)
    blocks = [(1, 2, 3), (1, 3, 2), (2, 1, 3), (1, 2, 3)]
    spreads = np.array([np.square(np.sum(each, axis=0)).sum() for each in product(permutations((1, 2, 3)), repeat=4)])
    expected = (spreads >= np.square(np.sum(blocks, axis=0)).sum()).mean()
    assert significance.friedman([[summary([rank]) for rank in block] for block in blocks]).p == pytest.approx(expected)

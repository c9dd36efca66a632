"""Tuning without a window: the search, its report, and `hsgui tune`."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import hsgui
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.cli import main
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.reading import load_scene, scene_from
from hsgui.scene.writing import save_scene
from hsgui.tuning import search
from hsgui.tuning.moving import with_optimum_moved
from hsgui.tuning.report import Comparison, Measure, Report
from hsgui.tuning.space import Space
from hsgui.tuning.tuning import Tuning, usual_runs

PAPERS_EHS = {"algorithm": "ehs", "problem": "rastrigin", "evaluations": 600, "threshold": 0.01}
FRAGILE_VARIANT = """
from hsgui.variant import *

class Parameters:
    hms = 10
    hmcr = 0.5

def generation(s, p):
    if p.hmcr > 0.6:
        raise ValueError("too greedy")
    for j in range(s.dim):
        draw_at_random(s, j)
    challenge(s, worst(s))
"""


def tuned(table, locked=(), runs=1500, folder=None):
    tuning = Tuning(scene_from(table, folder, allow_code=True), locked, runs)
    tuning.work(math.inf)
    return tuning


def results(problem, method, options, evaluations):
    """Seeds 1 to 200, through the public function."""
    runs = (
        hsgui.optimize(problem, method=method, options=options, max_evals=evaluations, seed=seed)
        for seed in range(1, 201)
    )
    return np.array([each.fun for each in runs])


@pytest.fixture(scope="module")
def ehs():
    return tuned(PAPERS_EHS)


def test_the_report_agrees_with_separate_runs_and_with_scipy(ehs):
    problem = hsgui.problem("rastrigin")
    before, after = (results(problem, "ehs", options, 600) <= 0.01 for options in ({}, dict(ehs.best.settings)))
    assert ehs.report.headline == f"Successes: from {before.sum()} to {after.sum()} of 200"
    assert after.sum() > 2 * before.sum()
    mcnemar = stats.binomtest(int((after & ~before).sum()), int((after ^ before).sum()))
    assert ehs.report.deciding.p == pytest.approx(mcnemar.pvalue, rel=1e-6, abs=0)

    moved = hsgui.problem("rastrigin", shift=with_optimum_moved(ProblemSpec.read("rastrigin")).shift)
    assert ehs.report.moved.after == (results(moved, "ehs", dict(ehs.best.settings), 600) <= 0.01).sum()


def test_the_result_does_not_depend_on_the_slices(ehs, monkeypatch):
    monkeypatch.setattr(search, "SLICE_SECONDS", 1e-4)
    again = Tuning(ehs.scene, runs=1500)
    while again.report is None:
        again.work(0)
    assert (again.best, again.report) == (ehs.best, ehs.report)


def test_the_search_keeps_to_its_runs_and_never_starts_as_a_reported_run_does(tmp_path):
    (tmp_path / "noted.py").write_text(
        "bounds = [(0, 1)]\nseen = []\ndef fun(x):\n    seen.append(x[0])\n    return x[0]"
    )
    table = {"problem": {"file": "noted.py"}, "algorithm": {"name": "hs", "hms": 2}, "evaluations": 8}
    tuning = Tuning(scene_from(table, tmp_path, allow_code=True), ["hms"], runs=400)
    seen = tuning.scene.problem.function.python.objective.__globals__["seen"]
    seen.clear()
    tuning.work(math.inf)
    searched = 8 * tuning.report.search_runs
    assert 300 < tuning.report.search_runs <= 400
    assert len(seen) == searched + 8 * 400
    assert set(seen[:searched]) & set(seen[searched:]) <= {0.0, 1.0}


def test_locked_parameters_stay_and_schedules_keep_their_order():
    options = {"name": "ihs", "hms": 7, "bw_min": 0.5}
    best = dict(tuned(PAPERS_EHS | {"algorithm": options}, locked=["hms", "BW_MIN"]).best.settings)
    assert (best["hms"], best["bw_min"]) == (7, 0.5)
    assert float(best["bw_max"].rstrip("%")) / 100 * 10.24 >= 0.5


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_algorithm_has_a_space_of_short_values_that_fit_the_budget(name):
    algorithm = ALGORITHMS[name]
    space = Space(algorithm, algorithm.options(algorithm.watch), (), hsgui.problem("sphere"), 100)
    points = np.random.default_rng(1).uniform(-0.1, 1.1, (300, space.dim))
    configs = list(filter(None, map(space.config_at, points)))
    assert len(configs) > 5
    for config in configs:
        assert config.hms <= 50
        assert max(len(str(value)) for _, value in config.settings) <= 8
        assert space.config_at(space.place_of(config)) == config


def test_without_a_known_optimum_it_raises_the_median_of_a_maximised_formula():
    problem = {"formula": "5 - (x1 - 1)^2 - (x2 - 2)^2", "maximize": True, "bounds": [-10, 10]}
    report = tuned({"algorithm": "hs", "problem": problem, "evaluations": 200}).report
    assert [each.measure for each in report.comparisons] == [Measure.MEDIAN]
    assert report.deciding.before < 4.9 < report.deciding.after <= 5
    assert report.moved is None


def test_in_niching_it_tunes_for_peaks_and_leaves_the_other_racer_alone():
    racers = [{"name": "niching", "hms": 20, "vicinity": "0.01%"}, {"name": "hs", "hms": 20}]
    tuning = tuned({"view": "niching", "algorithm": racers, "evaluations": 1500}, runs=400)
    held = tuning.report.deciding
    assert (held.measure, held.out_of) == (Measure.PEAKS_HELD, 4)
    assert held.after > held.before + 0.5
    scene = tuning.applied_to(tuning.scene, tuning.best)
    assert [each.hms for each in scene.configs] == [20, 20]
    assert scene.labels() == ["Niching (tuned)", "HS"]


def test_settings_that_change_nothing_are_not_called_better():
    tuning = tuned({"algorithm": "random", "problem": "sphere", "evaluations": 100}, runs=200)
    assert tuning.best is None
    assert tuning.report.headline == "No better settings were found"


@pytest.mark.parametrize(
    ("successes", "median", "headline"),
    [
        ((30, 5), (120, 80), "Successes: from 100 to 125 of 200"),
        ((12, 9), (150, 50), "Successes: from 100 to 103 of 200, which is within chance"),
        ((0, 0), (150, 50), "Median result: from 2 to 1"),
        ((0, 0), (90, 110), "No better settings were found"),
        ((5, 8), (150, 50), "No better settings were found"),
    ],
)
def test_the_headline_claims_no_more_than_the_pairs_show(successes, median, headline):
    after = 100 + successes[0] - successes[1]
    comparisons = (
        Comparison(Measure.SUCCESSES, 100, after, 200, *successes),
        Comparison(Measure.MEDIAN, 2.0, 1.0, 200, *median),
    )
    assert Report(200, 1000, comparisons).headline == headline


def test_a_gain_that_needs_the_optimum_on_the_diagonal_does_not_survive():
    table = {"algorithm": {"name": "ghs", "hmcr": 0.2}, "problem": {"name": "rastrigin", "dim": 8}, "evaluations": 1000}
    report = tuned(table | {"threshold": 1.0}, runs=400).report
    assert report.deciding.after > 100
    assert (report.moved.before, report.moved.after) == (0, 0)
    assert "The gain is lost when the optimum is moved: from 0 to 0 of 200." in report.sentences


@pytest.mark.parametrize("given", [{"name": "rosenbrock", "dim": 5}, {"name": "sphere", "shift": [95, -95]}])
def test_a_moved_optimum_is_within_bounds_and_as_good(given):
    original, moved = ProblemSpec.read(**given).build(), with_optimum_moved(ProblemSpec.read(**given)).build()
    distances = np.abs(moved.optimizers[0] - original.optimizers[0]) / np.ptp(original.bounds, axis=1)
    assert ((distances >= 0.1) & (distances <= 0.3)).all()
    assert (np.abs(moved.optimizers[0]) < original.bounds[:, 1]).all()
    assert moved(moved.optimizers[0]) == pytest.approx(0, abs=1e-20)


@pytest.mark.parametrize("name", ["spring", "schwefel-2.26", "gear-train"])
def test_an_optimum_is_not_moved_where_that_would_change_the_problem(name):
    assert with_optimum_moved(ProblemSpec.read(name)) is None


def test_a_setting_that_breaks_a_variant_is_left_out_and_named(tmp_path):
    (tmp_path / "fragile.py").write_text(FRAGILE_VARIANT)
    tuning = tuned({"algorithm": {"file": "fragile.py"}, "evaluations": 30}, runs=100, folder=tmp_path)
    assert tuning.best is None or dict(tuning.best.settings)["hmcr"] <= 0.6
    assert "fragile.py, line 10" in tuning.report.sentences[-1]


def test_longer_runs_and_python_get_fewer_runs(tmp_path):
    (tmp_path / "own.py").write_text("bounds = [(0, 1)] * 2\ndef fun(x):\n    return x[0]")
    scene = scene_from(PAPERS_EHS)
    assert usual_runs(replace(scene, evaluations=60_000)) == usual_runs(scene) / 10
    assert usual_runs(scene_from(PAPERS_EHS | {"problem": {"file": "own.py"}}, tmp_path, True)) < 1000


def test_the_command_writes_the_same_tuned_scene(ehs, tmp_path, capsys):
    save_scene(tmp_path / "scene.toml", ehs.scene)
    assert main(["tune", str(tmp_path / "scene.toml"), "-o", str(tmp_path / "tuned.toml"), "--runs", "1500"]) == 0
    printed = capsys.readouterr().out
    assert ehs.report.headline in printed
    assert re.search(rf"hms +50 +{ehs.best.hms}\n", printed)
    scene = load_scene(tmp_path / "tuned.toml")
    assert scene == replace(ehs.scene, configs=(ehs.best,))
    assert scene.labels() == ["EHS (tuned)"]


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("format = 1", ["--lock", "hmrc"], "hmcr"),
        ("format = 1", ["--racer", "2"], "racer"),
        ("format = 1", ["--runs", "3"], "runs"),
        ("format = 1", ["-o", "tuned.png"], ".toml"),
        ("format = 1", ["-o", "nowhere/tuned.toml"], "nowhere"),
        ('algorithm = "random"', ["--lock", "hms"], "nothing to tune"),
        ('view = "variance"', [], "no algorithm"),
        ('problem = ["sphere", "ackley"]', [], "one problem"),
    ],
)
def test_the_command_refuses_before_it_works(text, flags, cause, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "scene.toml").write_text(text)
    assert main(["tune", "scene.toml", *flags]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err
    assert printed.out == ""

import csv
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import hsgui
from hsgui.analysis.batch import significance, statistics
from hsgui.analysis.batch.queue import RunQueue
from hsgui.analysis.batch.runs import Results, Setting
from hsgui.analysis.batch.sweep import sweep_configs
from hsgui.cli import main
from hsgui.commands.outcome import outcome_of
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.presets import presets
from hsgui.scene.reading import load_scene
from hsgui.scene.writing import save_scene
from hsgui.studies.study import Study, scene_of_run
from hsgui.tables.latex_text import latex_text
from hsgui.tables.sheet import Sheet, write_csv
from tests.helpers import Recorder, scene

STUDY = 'runs = 6\nevaluations = 900\nalgorithm = ["ehs", "de", "random"]\nproblem = ["sphere", "himmelblau", "g09"]'


def finished(text, **how):
    work = Study(scene(text))
    RunQueue(work.results, **how).finish()
    return work


def everything(work):
    return [(each.records.tobytes(), each.curves.tobytes()) for each in work.results]


@pytest.mark.slow
def test_results_depend_on_neither_the_workers_nor_the_executor():
    alone = everything(finished(STUDY, workers=1))
    assert everything(finished(STUDY, workers=5)) == alone
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as processes:
        assert everything(finished(STUDY, executor=processes)) == alone


@pytest.mark.slow
def test_a_cancelled_study_keeps_what_finished_and_goes_on_to_the_same_end():
    text = 'runs = 24\nevaluations = 300000\nalgorithm = ["hs", "ehs"]'
    work = Study(scene(text))
    batch = RunQueue(work.results, workers=2)
    while batch.done < 3:
        batch.work(0.01)
    batch.pause()
    assert 3 <= batch.done == sum(len(each.finished) for each in work.results) < 48
    batch.finish()
    assert everything(work) == everything(finished(text))


def test_adding_an_algorithm_or_more_runs_repeats_nothing():
    work = finished("runs = 4\nevaluations = 200")
    more = RunQueue(Study(scene('runs = 6\nevaluations = 200\nalgorithm = ["hs", "ehs"]'), work.results).results)
    assert (more.done, more.total) == (4, 12)


def test_each_run_can_be_watched_alone_and_its_first_hit_is_exact():
    (results,) = finished('runs = 3\nthreshold = 0.5\nproblem = "himmelblau"').results
    for number, record in enumerate(results.records):
        assert outcome_of(scene_of_run(results.setting, number)).data["results"][0]["fun"] == record["value"]
        problem = hsgui.problem("himmelblau")
        objective, seed = Recorder(problem), results.setting.plan(number).seed
        hsgui.optimize(objective, problem.bounds, max_evals=2000, seed=seed, maximize=True)
        assert record["hit"] == 1 + np.argmax(problem.values(np.array(objective.points)) >= 199.5)


def summary(values, problem="sphere", hits=0):
    results = Results(Setting(ProblemSpec.read(problem), AlgorithmConfig.read("hs"), 100, 1, threshold=1), len(values))
    for name, column in {"done": True, "feasible": True, "value": values, "hit": hits}.items():
        results.records[name] = column
    return statistics.summarise(results)


def test_a_summary_by_hand():
    found = summary([4, 1, 2, 9], hits=[0, 30, 50, 0])
    assert (found.best, found.median, found.mean, found.worst) == (1, 3, 4, 9)
    assert (found.deviation, found.success_rate, found.evaluations_to_hit) == pytest.approx(((38 / 3) ** 0.5, 0.5, 40))
    assert summary([4, 1, 2, 9], "himmelblau").best == 9


def test_rank_sum_tests_with_holms_correction_by_hand():
    # Five wholly below five: 2 of the 252 arrangements are as extreme.
    first, lower, mixed = summary([6, 7, 8, 9, 10]), summary([1, 2, 3, 4, 5]), summary([5.5, 7.5, 8.5, 8.7, 11])
    none, better, unclear = significance.rank_sum_tests([first, lower, mixed])
    assert (none, better.verdict, unclear.verdict) == (None, "better", "unclear")
    assert better.p == pytest.approx(2 * 2 / 252)
    assert significance.holm([0.01, 0.04, 0.03, 0.5]) == pytest.approx([0.04, 0.09, 0.09, 0.5])
    upward = [summary(values, "himmelblau") for values in ([6, 7, 8, 9, 10], [1, 2, 3, 4, 5])]
    assert significance.rank_sum_tests(upward)[1].verdict == "worse"


def test_friedman_by_hand():
    # Four problems that all rank alike: χ² = 8 on 2 degrees of freedom.
    found = significance.friedman(
        [[summary([scale]), summary([3 * scale]), summary([2 * scale])] for scale in (1, 2, 5, 9)]
    )
    assert (found.ranks, found.p) == ((1, 3, 2), pytest.approx(1 / 6**3))
    tied = [summary([0, 0, 0])] * 3
    assert (significance.friedman([tied]).p, significance.rank_sum_tests(tied)[1].p) == (1, 1)


def test_a_sweep_covers_its_grid_from_coarse_to_fine():
    swept_scene = scene(
        'algorithm = "hs"\nsweep = [{parameter = "par", steps = 5},'
        '{parameter = "bw", from = "0.1%", to = "10%", steps = 3}]'
    )
    assert [sweep.values for sweep in swept_scene.sweeps] == [(0, 0.25, 0.5, 0.75, 1), ("0.1%", "1%", "10%")]
    cells = sweep_configs(swept_scene.configs[0], swept_scene.sweeps)
    assert list(cells)[:2] == [(0, 0), (4, 0)]
    assert len(cells) == 15
    assert cells[1, 2] == AlgorithmConfig.read("hs", {"par": 0.25, "bw": "10%"})


def test_compare_scenes_save(tmp_path):
    for preset in (*presets("compare").values(), scene('table = "wang-3"\nequal_evaluations = true')):
        save_scene(tmp_path / "scene.toml", preset)
        assert load_scene(tmp_path / "scene.toml") == preset


def test_the_command_writes_every_kind_of_table(tmp_path, capsys):
    (tmp_path / "scene.toml").write_text(STUDY)
    flags = [
        word for flag in ("csv", "runs-csv", "curves-csv", "latex") for word in (f"--{flag}", str(tmp_path / flag))
    ]
    assert main(["compare", str(tmp_path / "scene.toml"), *flags]) == 0
    assert "Friedman mean ranks over 3 problems" in capsys.readouterr().out
    totals, runs, curves = (
        list(csv.DictReader((tmp_path / name).read_text().splitlines())) for name in ("csv", "runs-csv", "curves-csv")
    )
    assert (len(totals), len(runs)) == (9, 54)
    assert float(totals[0]["mean"]) == pytest.approx(np.mean([float(row["best"]) for row in runs[:6]]))
    assert float(curves[-1]["best_median"]) == pytest.approx(float(totals[-1]["median"]))
    assert (totals[0]["feasible"], 0 <= float(totals[-1]["feasible"]) <= 1) == ("", True)
    assert (tmp_path / "latex").read_text().count(r"\\") == 1 + 3 + 9


def test_users_text_stays_text(tmp_path):
    sheet = Sheet(["name", "value"], [["=1+1", -2.5e-7], ["<b>50%_\\x</b>", float("nan")]])
    write_csv(tmp_path / "out.csv", sheet)
    assert (tmp_path / "out.csv").read_text().splitlines()[1:] == ["'=1+1,-2.5e-07", "<b>50%_\\x</b>,"]
    assert latex_text("<b>50%_\\x") == r"$<$b$>$50\%\_$\backslash$x"

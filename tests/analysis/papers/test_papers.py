"""The papers' figures and settings, the verdict rule, and runs that resume."""

import math
import shutil
import subprocess
import sys

import numpy as np
import pytest

from hsgui.analysis.batch import queue
from hsgui.analysis.batch.queue import RunQueue
from hsgui.analysis.batch.runs import RECORD, perform
from hsgui.analysis.papers import saved
from hsgui.analysis.papers.estimates import Estimate, measure, normalised
from hsgui.analysis.papers.published import Printed
from hsgui.analysis.papers.reproduction import Reproduction
from hsgui.analysis.papers.tables import TABLES
from hsgui.analysis.papers.verdict import judge, judge_rate
from hsgui.engine.run import start_box
from hsgui.problems import spec
from hsgui.support.checks import SettingError
from hsgui.support.compiling import fingerprints


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """Saved runs go to a folder of the test's own. Compiled kernels stay in the usual one, to keep the tests quick."""

    class Files:
        locked = staticmethod(saved.files.locked)
        replacing = staticmethod(saved.files.replacing)
        cache_folder = staticmethod(lambda: tmp_path / "cache")

    monkeypatch.setattr(saved, "files", Files)
    return tmp_path / "cache"


def cell(reproduction, row, column):
    (found,) = (each for each in reproduction.report().cells if (each.row, each.column) == (row, column))
    return found


def results_of(reproduction, row, column):
    setting = cell(reproduction, row, column).setting
    return next(each for each in reproduction.results if each.setting == setting)


def pretend(reproduction, row, column, **fields):
    records = results_of(reproduction, row, column).records
    records["done"] = True
    for name, values in fields.items():
        records[name] = values


def finished(reproduction):
    return sum(len(each.finished) for each in reproduction.results)


@pytest.mark.parametrize(
    ("table", "row", "column", "printed"),
    [
        ("das-2", "f1 sphere", "EHS", 3.0610e-12),
        ("das-2", "f8 schwefel-2.26", "LEA", 4.8865e-04),
        ("das-2", "f14 cec2005-f16", "MHS", 409.323),
        ("das-3", "f2 rosenbrock, success %", "EHS", 100 * 29 / 50),
        ("das-3", "f12 cec2005-f3, evaluations to succeed", "DE", 342495),
        ("das-3", "f1 sphere, evaluations to succeed", "IHS", math.nan),
        ("das-4", "f17 g10, worst", "IHS", 11726.576),
        ("das-4", "f19 g09, feasible %", "GHS", 60),
        ("das-4", "f20 g13, best", "GA-MGA", 0.053951),
        ("lin-3", "f3 rosenbrock", "IGHS1", 36.509484),
        ("lin-4", "f1 sphere", "GHS", 16361),
        ("lin-4", "f6 ackley", "IGHS2", 6.803974),
        ("tuo-5", "F7 rastrigin", "NGHS", 8.088647),
        ("tuo-6", "F16 cec2008-f4", "SGHS", -165.7988),
        ("tuo-7", "F20 schwefel-2.22", "HS", 5.077136e27),
        ("tuo-7", "F31 soco-f19", "HSTL", 7.020892),
        ("tuo-8", "F15 cec2008-f3, success %", "SGHS", 65),
        ("tuo-8", "F21 soco-f9, evaluations", "HSTL", 445225),
        ("tuo-8", "F28 soco-f16, evaluations", "NGHS", 14644),
        ("wang-3", "F07 rastrigin", "HS", 10.22),
        ("wang-3", "F04 penalized-1", "Stud GA", 9.6e31),
        ("wang-4", "F01 ackley", "HS/BA", 1.05),
        ("gao-1", "eq. 9 michalewicz", "HS", -29.5973),
        ("gao-1", "eq. 11 powell", "HS-DE", 6.5404e-8),
    ],
)
def test_published_figures_are_the_papers(table, row, column, printed):
    np.testing.assert_equal(cell(Reproduction(table), row, column).published, printed)


@pytest.mark.parametrize(
    ("printed", "measured", "error", "optimum", "verdict"),
    [
        ("10.00", 14.9, 0, 0, "agrees"),
        ("10.00", 15.1, 0, 0, "worse"),
        ("10.00", 6.7, 0, 0, "agrees"),
        ("10.00", 6.6, 0, 0, "better"),
        ("10.00", 20, 4, 0, "agrees"),  # the factor is 1.5 × 1.4
        ("10.00", 20, 3, 0, "worse"),  # and here 1.5 × 1.3
        ("1e-3", 50, 500, 0, "worse"),  # one stray run cannot excuse anything
        ("3.0610e-12", 1e-100, 0, 0, "agrees"),
        ("3.0610e-12", 2e-8, 0, 0, "worse"),
        ("0.000000", 7e-7, 0, 0, "agrees"),  # rounding hides up to 5e-7
        ("0.000000", 8e-7, 0, 0, "worse"),
        ("-449.9000", -449.0, 0, -450, "worse"),  # gaps of 0.1 and 1
        ("-449.9000", -449.99, 0, -450, "better"),
        ("-4.500000E+02", -449.99994, 0, -450, "agrees"),
        ("-757.4", -760, 1.5, None, "agrees"),
        ("-757.4", -761, 1.5, None, "better"),
        ("-757.4", -750, 1.5, None, "worse"),
        ("10.00", 12, 8, 0, "cannot tell"),  # the factor is 1.5 × 2.3
        ("26.9", -7000, 0, -22050, "cannot tell"),  # Trid
        ("26.9", 11000, 0, -22050, "cannot tell"),
        ("26.9", 27.5, 0, -22050, "agrees"),
        ("1.00", math.inf, 0, 0, "worse"),
        ("1.00", math.nan, 0, 0, ""),
        ("", 1, 0, 0, ""),
    ],
)
def test_the_rule(printed, measured, error, optimum, verdict):
    assert judge(Printed.read(printed), measured, error, optimum) == verdict


@pytest.mark.parametrize(
    ("printed", "measured", "runs", "verdict"),
    [
        ("100", 100, 50, "agrees"),
        ("0", 6, 50, "agrees"),  # two standard errors are 6.8 points
        ("0", 10, 50, "better"),  # and here 8.7
        ("58", 30, 50, "worse"),
        ("58", 0, 2, "cannot tell"),
        ("0", 0, 50, "cannot tell"),  # both only ever fail
        ("100", 0, 1, "worse"),
    ],
)
def test_the_rule_for_rates(printed, measured, runs, verdict):
    assert judge_rate(Printed.read(printed), 50, measured, runs) == verdict


def test_statistics_of_three_runs():
    records = np.array([(True, 1, True, 10, 10), (True, 7, False, 100, 0), (True, 4, True, 40, 40)], RECORD)
    assert measure("mean", records, 6) == pytest.approx((4, 3 * math.sqrt(1 / 3 + 1 / 6)))
    assert (measure("best", records, 6), measure("worst", records, 6)) == ((1, 3), (7, 3))
    assert measure("success", records, 6).value == measure("feasible", records, 6).value == pytest.approx(200 / 3)
    assert (measure("evaluations", records, 6).value, measure("evaluations to succeed", records, 6).value) == (50, 25)
    records["value"] *= 1e200
    assert measure("mean", records, 6).error == pytest.approx(3e200 * math.sqrt(0.5))


def test_a_row_is_normalised_by_its_least_entry_once_it_is_whole():
    assert normalised([Estimate(8, 0.6), Estimate(2, 0.2)])[0] == pytest.approx((4, 0.5))
    assert [figure.value for figure in normalised([Estimate(0), Estimate(3)])] == [1, math.inf]
    assert all(math.isnan(figure.value) for figure in normalised([Estimate(8), Estimate()]))


@pytest.mark.parametrize(
    ("name", "settings", "cells", "not_run", "evaluations", "dims"),
    [
        ("das-2", 120, 135, 15, 400_000, {50}),
        ("das-3", 120, 270, 30, 400_000, {50}),
        ("das-4", 20, 100, 20, 350_000, {13, 8, 10, 7, 5}),
        ("lin-3", 30, 30, 0, 50_000, {30}),
        ("lin-4", 30, 30, 0, 50_000, {100}),
        ("tuo-5", 124, 124, 0, 25_000, {50, 48}),
        ("tuo-6", 124, 124, 0, 50_000, {100}),
        ("tuo-7", 124, 124, 0, 100_000, {200}),
        ("tuo-8", 116, 240, 8, 500_000, {100}),
        ("wang-3", 140, 140, 0, 2_550, {20}),
        ("wang-4", 140, 140, 0, 2_550, {20}),
        ("wang-5", 154, 154, 0, 2_550, {20}),
        ("wang-12", 154, 154, 0, 2_550, {20}),
        ("tuo-10", 240, 240, 0, 25_000, {50, 48}),
        ("gao-1", 22, 22, 0, 10_000, {50, 52}),
    ],
)
def test_every_table_has_valid_settings(name, settings, cells, not_run, evaluations, dims):
    reproduction = Reproduction(name, equal_evaluations=TABLES[name].by_generations)
    found, report = {each.setting for each in reproduction.results}, reproduction.report()
    assert len(found) == len(reproduction.results) == settings
    assert len({(each.row, each.column) for each in report.cells}) == len(report.cells) == cells
    assert sorted(each.verdict for each in report.cells) == [""] * (cells - not_run) + ["not run"] * not_run
    assert {each.plan(0).budget for each in found} == {evaluations}
    assert {each.problem.dim for each in found} == dims
    for setting in found:
        problem = setting.problem.build()
        start_box(problem, setting.start)
        assert setting.threshold is None or problem.optimum is not None


def test_each_paper_keeps_its_own_constants():
    das, tuo = Reproduction("das-3"), Reproduction("tuo-8")
    ihs = cell(das, "f2 rosenbrock, success %", "IHS").setting
    assert (ihs.problem.bounds, ihs.start, ihs.threshold, ihs.config.hms) == (((-30, 30),), ((15, 30),), 1e-5, 50)
    assert cell(das, "f10 cec2005-f6, success %", "EHS").setting.threshold == 1e-2
    hs = cell(tuo, "F8 rosenbrock, success %", "HS").setting
    assert (hs.problem.bounds, hs.start, hs.threshold, hs.config.hms) == (((-10, 10),), None, 200, 35)
    assert hs.stop_at_threshold
    assert cell(tuo, "F21 soco-f9, success %", "HS").setting.threshold == 10


def test_values_are_put_on_the_papers_scale():
    das, tuo = Reproduction("das-2", 2), Reproduction("tuo-5", 2)
    pretend(das, "f11 cec2005-f9", "IHS", value=(-300, -290))
    pretend(tuo, "F24 soco-f12", "HS", value=(1, 3))
    error, biased = cell(das, "f11 cec2005-f9", "IHS"), cell(tuo, "F24 soco-f12", "HS")
    assert (error.measured, error.runs, error.verdict) == (35, 2, "agrees")
    assert (biased.measured, biased.verdict) == (-448, "better")


def test_an_infinite_ratio_is_explained():
    wang = Reproduction("wang-3", 1)
    for each in wang.results:
        each.records["done"], each.records["value"] = True, each.setting.config.name != "aco"
    hs = cell(wang, "F14 step-floor", "HS")
    assert (hs.measured, hs.verdict) == (math.inf, "cannot tell")
    assert "exactly 0" in hs.remark


def test_own_instances_and_quick_mode_are_marked():
    quick = Reproduction("tuo-5", 3)
    marked = {each.row.split()[0] for each in quick.report().cells if each.own_instance}
    assert marked == {f"F{number}" for number in (*range(13, 19), *range(21, 32))}
    assert "Quick mode: 3 runs" in quick.report().notes[0]
    assert not any("Quick" in note for note in Reproduction("tuo-5").report().notes)


def test_official_data_is_used_and_a_change_in_it_discards_only_its_own_runs(official_data, tmp_path):
    folder = shutil.copytree(official_data, tmp_path / "data", copy_function=shutil.copyfile)
    first = Reproduction("tuo-5", 1, data_dir=str(folder))
    assert not any(each.own_instance for each in first.report().cells)
    for row in ("F10 sphere", "F18 cec2008-f6"):
        pretend(first, row, "HS", value=1)
    first.save()
    assert finished(Reproduction("tuo-5", 1, data_dir=str(folder))) == 2
    (folder / "cec2008" / "ackley_shift.txt").write_text("1 " * 50)
    spec._shared.cache_clear()  # as a new process would start
    spec._instance.cache_clear()
    assert finished(Reproduction("tuo-5", 1, data_dir=str(folder))) == finished(Reproduction("tuo-5", 1)) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"name": "das-5"}, "unknown table"),
        ({"name": "lin-3", "runs": 0}, "runs must be"),
        ({"name": "lin-3", "seed": -1}, "seed must be"),
        ({"name": "lin-3", "equal_evaluations": True}, "already"),
        ({"name": "das-2", "data_dir": "nowhere"}, "lacks the file"),
    ],
)
def test_bad_requests_are_refused(arguments, message):
    with pytest.raises(SettingError, match=message):
        Reproduction(**arguments)


def test_the_list_of_tables_does_not_load_numpy():
    code = "import sys, hsgui.analysis.papers.tables; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.slow
def test_a_small_real_run():
    gao = Reproduction("gao-1", 4)
    assert math.isnan(cell(gao, "eq. 6 ackley", "HS").measured)
    RunQueue(gao.results).finish()
    assert all(each.runs == 4 and each.verdict for each in gao.report().cells)
    ackley = cell(gao, "eq. 6 ackley", "HS")
    assert (ackley.measured, ackley.verdict) == (pytest.approx(16.2, rel=0.05), "agrees")
    assert cell(gao, "eq. 14 sphere", "HS-DE").verdict == "better"


def test_a_resumed_job_repeats_nothing_and_ends_the_same(monkeypatch):
    whole, stopped = Reproduction("gao-1", 3), Reproduction("gao-1", 2)
    RunQueue(whole.results).finish()
    job = RunQueue(stopped.results, workers=1)
    while not job.done:
        job.work(0.2)
    job.pause()
    stopped.save()
    assert 0 < finished(stopped) < job.total

    made = []
    monkeypatch.setattr(queue, "perform", lambda *task: made.extend(task[1]) or perform(*task))
    resumed = Reproduction("gao-1", 3)
    RunQueue(resumed.results).finish()
    assert len(made) == finished(whole) - finished(stopped)
    assert [each.records.tolist() for each in resumed.results] == [each.records.tolist() for each in whole.results]


@pytest.fixture
def saved_wang():
    reproduction = Reproduction("wang-3", 3)
    pretend(reproduction, "F07 rastrigin", "HS", value=(5, 6, 7))
    reproduction.save()


def test_saved_runs_serve_only_the_same_settings_and_code(saved_wang, monkeypatch):
    assert results_of(Reproduction("wang-4"), "F07 rastrigin", "HS").finished["value"].tolist() == [5, 6, 7]
    assert finished(Reproduction("wang-3", seed=2)) == finished(Reproduction("wang-3", equal_evaluations=True)) == 0
    source = fingerprints._source
    for module in ("hsgui.algorithms.harmony.hs", "hsgui.problems.builtin.rugged", "hsgui.engine.kernels"):
        monkeypatch.setattr(fingerprints, "_source", lambda name, edited=module: source(name) + "#" * (name == edited))
        assert finished(Reproduction("wang-3")) == 0


def test_a_shorter_job_keeps_a_longer_ones_runs(saved_wang):
    shorter = Reproduction("wang-4", 1)
    pretend(shorter, "F01 ackley", "DE", value=1)
    shorter.save()
    assert finished(Reproduction("wang-3")) == 4


@pytest.mark.parametrize("damage", [lambda old: b"", lambda old: old[:-5], lambda old: old[:-1] + b"\x07"])
def test_a_damaged_file_is_ignored(saved_wang, cache, damage):
    (file,) = (cache / "papers").iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert finished(Reproduction("wang-3")) == 0


def test_saving_waits_for_a_folder_that_can_be_written(cache):
    cache.write_text("a file in the folder's way")
    reproduction = Reproduction("lin-3", 1)
    pretend(reproduction, "f1 sphere", "HS", value=1)
    reproduction.save()
    cache.unlink()
    reproduction.save()
    assert finished(Reproduction("lin-3", 1)) == 1


def test_wangs_two_budgets():
    def spent(equal):
        wang = Reproduction("wang-3", 1, equal_evaluations=equal)
        settings = [cell(wang, "F07 rastrigin", column).setting for column in ("HS", "ES", "DE", "HS/BA")]
        return [int(perform(setting, [0]).records["nfev"][0]) for setting in settings]

    # A bat makes two trials, and a third with chance 0.4.
    assert spent(False) == [50 + 50, 50 + 50 * 10, 50 + 50 * 50, pytest.approx(50 + 50 * 50 * 2.4, abs=100)]
    assert spent(True) == [2550] * 4

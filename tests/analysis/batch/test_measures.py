"""The field's measures, and the files that carry a study."""

import json
import math
import zipfile

import numpy as np
import pytest

import hsgui
from hsgui.analysis.batch.measures import cliques, critical_difference, ecdf, expected_running_time
from hsgui.analysis.batch.runs import RECORD, TARGETS
from hsgui.cli import main
from hsgui.commands.compare import findings_of, write
from hsgui.studies import study_file
from hsgui.support.rng import run_seed
from tests.helpers import Recorder, scene

STUDY = """runs = 4
evaluations = 600
algorithm = ["ehs", "de"]
problem = ["sphere", {name = "sphere", dim = 3}, "himmelblau"]
"""


def test_expected_running_time_by_hand():
    records = np.array([(True, 0, True, 100, 20), (True, 1, True, 100, 0), (True, 0, True, 100, 60)], RECORD)
    assert expected_running_time(records) == (20 + 100 + 60) / 2
    assert expected_running_time(records[1:2]) == math.inf


def test_the_critical_difference_is_demsars():
    assert critical_difference(4, 14) == pytest.approx(1.25, abs=0.005)  # his worked example
    assert critical_difference(10, 1) == pytest.approx(3.164 * math.sqrt(110 / 6), rel=1e-3)
    assert cliques([3.1, 2.0, 2.9, 1.0], 1.05) == [(1.0, 2.0), (2.0, 2.9), (2.9, 3.1)]


def test_the_ecdf_counts_what_the_same_runs_do_one_by_one():
    results, budgets = findings_of(scene(STUDY)).entries[0][1].results, np.array([1, 10, 100, 300])
    bests = []
    for number in range(4):
        hsgui.optimize(
            seen := Recorder(), hsgui.problem("sphere").bounds, "de", max_evals=600, seed=run_seed(7, number)
        )
        bests.append(np.minimum.accumulate([x @ x for x in seen.points])[2 * budgets - 1])
    assert ecdf([results], budgets).tolist() == (np.array(bests)[..., None] <= TARGETS).mean(axis=(0, 2)).tolist()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
def test_iohinspector_reads_the_export(tmp_path):
    iohinspector = pytest.importorskip("iohinspector")
    findings = findings_of(study := scene(STUDY))
    write("ioh", tmp_path / "study.zip", study, findings)
    with zipfile.ZipFile(tmp_path / "study.zip") as archive:
        archive.extractall(tmp_path / "data")
    manager = iohinspector.DataManager()
    manager.add_folder(str(tmp_path / "data"))
    assert len(manager.overview) == 3 * 2 * 4
    for row, (function, dim) in enumerate([(1, 2), (1, 3), (2, 2)]):
        for entry in findings.entries[row]:
            chosen = manager.select(function_ids=[function], dimensions=[dim], algorithms=[entry.label])
            runs = [
                run
                for _, run in chosen.load(False, True)
                .sort("run_id", "evaluations")
                .group_by("run_id", maintain_order=True)
            ]
            gaps = np.abs(entry.summary.records["value"] - study.problems[row].build().optimum)
            assert [run["raw_y"][-1] for run in runs] == pytest.approx(gaps, rel=1e-12)
            assert {(run["evaluations"][0], run["evaluations"][-1]) for run in runs} == {(1, 600)}
            hits = [
                next((n for n, y in zip(run["evaluations"], run["raw_y"], strict=True) if y <= 1e-4), 0) for run in runs
            ]
            assert hits == entry.summary.records["hit"].tolist()


@pytest.fixture
def saved(tmp_path, capsys):
    (tmp_path / "scene.toml").write_text(STUDY)
    path = tmp_path / "a.study"
    assert main(["compare", str(tmp_path / "scene.toml"), "--results", str(path)]) == 0
    return path, capsys.readouterr().out


def test_a_saved_study_reopens_without_running_anything(saved, capsys, monkeypatch):
    monkeypatch.setattr("hsgui.analysis.batch.queue.perform", None)
    assert main(["compare", str(saved[0])]) == 0
    assert capsys.readouterr().out == saved[1]


def test_a_studys_runs_are_added_to_but_never_lost(saved, capsys):
    assert main(["compare", str(saved[0]), "--runs", "6"]) == 0
    content = saved[0].read_bytes()
    assert study_file.load_study(saved[0]).runs == 6
    assert main(["compare", str(saved[0]), "--runs", "2"]) == 2
    assert "would be lost" in capsys.readouterr().err
    assert saved[0].read_bytes() == content


def test_a_newer_or_damaged_file_is_refused(saved):
    saved[0].write_bytes(saved[0].read_bytes()[:500])
    with pytest.raises(ValueError, match="damaged"):
        study_file.load_study(saved[0])
    with zipfile.ZipFile(saved[0], "w") as archive:
        archive.writestr("study.json", '{"format": 2}')
    with pytest.raises(ValueError, match="format 2 is newer"):
        study_file.load_study(saved[0])


def test_bbob_is_iohs_and_cma_es_solves_its_rotated_ellipsoid():
    ioh, _ = pytest.importorskip("ioh"), pytest.importorskip("cmaes")
    problem = hsgui.problem("bbob-f10-i3", 5)
    assert problem([1, 2, 3, 4, 0]) == ioh.get_problem(10, 3, 5)([1, 2, 3, 4, 0])
    first, again = (hsgui.optimize(problem, method="cma-es", max_evals=2500, seed=1) for _ in range(2))
    assert again.fun == first.fun < problem.optimum + 1e-6


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setattr("hsgui.support.extras.is_installed", lambda package: False)
    with pytest.raises(ValueError, match=r"hsgui\[yardsticks\]"):
        hsgui.problem("bbob-f1-i999")


@pytest.mark.slow
def test_bbob_keeps_its_numbers_in_the_export_and_infeasible_points_are_left_out(tmp_path):
    pytest.importorskip("ioh")
    study = scene('runs = 2\nevaluations = 900\nalgorithm = "de"\nproblem = ["spring", "bbob-f3", "bbob-f3-i4"]')
    write("ioh", tmp_path / "study.zip", study, findings_of(study))
    with zipfile.ZipFile(tmp_path / "study.zip") as archive:
        (scenario,) = json.loads(archive.read("1-DE/IOHprofiler_f3_bbob-f3.json"))["scenarios"]
        rows = archive.read("1-DE/data_f101_spring/IOHprofiler_f101_DIM3.dat").decode().splitlines()
    assert [run["instance"] for run in scenario["runs"]] == [1, 1, 4, 4]
    assert max(float(row.split()[1]) for row in rows if row[0].isdigit()) < 89  # the heaviest spring in range

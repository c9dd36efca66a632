"""Runs that have been stored are found again, are never lost, and are not passed off as new."""

import os
import shutil
import time
import tracemalloc
import zipfile
from datetime import date

import numpy as np
import pytest

import hsgui
from hsgui.analysis.batch.queue import RunQueue
from hsgui.cli import main
from hsgui.commands.opening import open_scene
from hsgui.studies import keeper, run_store, study_file
from hsgui.studies.keeper import Storage
from hsgui.studies.reuse import NOTHING_REUSED
from hsgui.studies.run_store import RunStore
from hsgui.studies.study import Study
from tests.helpers import scene
from tests.release import stored
from tests.release.test_studies import mark_runs, members_of, values_from_compare

RELEASED = stored.HERE / "1.1.0" / "studies"


def study(text="", runs=4, seed=1, **storage):
    text = f'view = "compare"\nevaluations = 100\nruns = {runs}\nseed = {seed}\n{text}'
    return Study(scene(text), storage=Storage(**storage))


def finish(work):
    RunQueue(work.results, 1).finish()
    work.keeper.save()
    return work


def finished_in(path):
    return [len(each.finished) for each in Study(open_scene(path, True)).results]


@pytest.mark.parametrize("slower", [0, 1])
def test_a_smaller_and_a_larger_study_share_a_file_in_either_order(tmp_path, slower):
    path = tmp_path / "a.study"
    both = [study('algorithm = "hs"', 3, file=path), study('algorithm = ["hs", "ehs"]', 5, file=path)]
    finish(both[1 - slower])
    finish(both[slower])
    assert finished_in(path) == [5, 5]


def test_two_halves_of_one_study_are_merged(tmp_path):
    path = tmp_path / "a.study"
    halves = [study(file=path), study(file=path)]
    for first, half in enumerate(halves):
        RunQueue(half.results, 1).finish()
        half.results[0].records["done"][first::2] = False
        half.keeper.save()
    assert finished_in(path) == [4]


def test_another_study_that_arrives_meanwhile_is_left_alone(tmp_path):
    path = tmp_path / "a.study"
    slower, faster = study(seed=1, file=path), study(seed=2, file=path)
    finish(faster)
    assert "these runs are in a-2.study" in finish(slower).keeper.trouble
    assert [study_file.seed_in(each) for each in (path, tmp_path / "a-2.study")] == [2, 1]
    assert finished_in(path) == finished_in(tmp_path / "a-2.study") == [4]


def test_exporting_over_another_study_sets_it_aside(tmp_path):
    path = tmp_path / "a.study"
    first, second = finish(study(seed=1)), finish(study(seed=2))
    assert study_file.export(path, first.scene, first.results, NOTHING_REUSED) is None
    assert study_file.export(path, first.scene, first.results, NOTHING_REUSED) is None
    earlier = study_file.export(path, second.scene, second.results, NOTHING_REUSED)
    assert (study_file.seed_in(earlier), study_file.seed_in(path), finished_in(earlier)) == (1, 2, [4])


def test_reading_a_finished_study_says_so_and_leaves_the_file_alone(tmp_path, capsys):
    before = date.today()
    finish(study(file=(path := tmp_path / "a.study")))
    os.utime(path, (0, 0))
    assert main(["compare", str(path)]) == 0
    said = capsys.readouterr().err
    assert any(f"Reused 4 runs from a.study, made on {day}" in said for day in (before, date.today()))
    assert path.stat().st_mtime == 0


@pytest.mark.parametrize("name", ["problem-file", "variant-file"])
def test_a_released_study_keeps_its_runs_when_line_ends_change(tmp_path, name):
    folder = shutil.copytree(RELEASED, tmp_path / "studies")
    for file in folder.glob("*.py"):
        file.write_bytes(file.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    marks = mark_runs(path := folder / f"{name}.study")
    for _ in range(2):  # the second time under its new keys
        assert set(values_from_compare(tmp_path, path)) == marks


def test_a_released_study_whose_code_has_changed_says_so_and_keeps_its_runs(tmp_path):
    folder = shutil.copytree(RELEASED, tmp_path / "studies")
    path, prices = folder / "problem-file.study", folder / "pump_prices.py"
    counts, text = finished_in(path), prices.read_bytes()
    prices.write_bytes(text + b"PIPE += 1\n")
    opened = Study(open_scene(path, True))
    assert f"Could not use {sum(counts)} runs in problem-file.study" in opened.keeper.reuse.sentences()[0]
    study_file.export(path, opened.scene, opened.results, opened.keeper.reuse)
    prices.write_bytes(text)
    assert finished_in(path) == counts


def write_shift(folder, value):
    (folder / "cec2008").mkdir(parents=True, exist_ok=True)
    np.savetxt(folder / "cec2008" / "sphere_shift.txt", np.full((1, 1000), value))


@pytest.mark.parametrize("place", ["a.study", "results/a.study"])
def test_a_study_moves_with_its_data_and_notices_when_that_changes(tmp_path, capsys, place):
    write_shift(tmp_path / "old" / "data", 3.0)
    (tmp_path / "old" / "results").mkdir()

    def compare(folder):
        problem = hsgui.problem("cec2008-f1", 2, data_dir=folder / "data")
        return hsgui.compare(problem, "hs", 2, 50, 1, results=folder / place).values.tolist()

    values = compare(tmp_path / "old")
    moved = (tmp_path / "old").rename(tmp_path / "new")
    assert finished_in(moved / place) == [2]
    assert compare(moved) == values
    assert "Reused 2 runs" in capsys.readouterr().err
    changed = moved.rename(tmp_path / "changed")
    write_shift(changed / "data", 40.0)
    assert compare(changed) != values
    assert "Could not use 2 runs" in capsys.readouterr().err


def test_a_released_study_moves_with_its_data(tmp_path):
    moved = shutil.copytree(stored.HERE / "1.1.0" / "moved-study", tmp_path / "moved")
    write_shift(moved / "data", 3.0)
    assert finished_in(moved / "shifted.study") == [2]


@pytest.mark.slow
@pytest.mark.parametrize("member", ["study.json", "scene.toml", "records.npy", "curves.npy", "about.json"])
def test_a_member_that_unpacks_to_a_great_size_is_refused_unread(tmp_path, member):
    finish(study(file=(path := tmp_path / "a.study")))
    members = members_of(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content + b" " * 50_000_000 * name.endswith(member))
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=f"{member} is larger than the limit"):
            finished_in(path)
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


def test_the_windows_store_serves_any_study_with_the_same_setting():
    store = RunStore.for_window()
    first = finish(study('algorithm = "hs"', store=store))
    second = study('algorithm = ["ehs", "hs"]', 6, store=store)
    assert [len(each.finished) for each in second.results] == [0, 4]
    np.testing.assert_array_equal(second.results[1].curves[:4], first.results[0].curves)
    assert not len(study('algorithm = "hs"', seed=2, store=store).results[0].finished)


def test_a_damaged_store_costs_only_its_runs():
    store = RunStore.for_window()
    finish(study(store=store))
    (path,) = store.folder.iterdir()
    path.write_bytes(path.read_bytes()[:200])
    assert not len(study(store=store).results[0].finished)
    finish(study(store=store))
    assert len(study(store=store).results[0].finished) == 4


def test_the_store_is_pruned_by_age_and_size(monkeypatch):
    store = RunStore.for_window()

    def kept():
        return [seed for seed in range(5) if store._path(study(seed=seed).results[0].setting).exists()]

    for seed, days in enumerate([100, 3, 2]):
        setting = finish(study(seed=seed, store=RunStore(store.folder, True))).results[0].setting
        os.utime(store._path(setting), (0, time.time() - days * 24 * 3600))
    assert kept() == [1, 2]
    monkeypatch.setattr(run_store, "MOST_BYTES", 2.5 * store._path(setting).stat().st_size)
    finish(study(seed=3, store=store))
    assert kept() == [2, 3]
    monkeypatch.setattr(run_store, "MOST_BYTES", 0)
    finish(study(seed=4, store=store))
    assert kept() == [4]


def test_a_command_resumes_an_interrupted_study_but_never_a_finished_one(tmp_path, monkeypatch):
    monkeypatch.setattr(keeper, "_WORTH_RESUMING_SECONDS", 0)
    store = RunStore(tmp_path / "store", keeps_finished=False)
    interrupted = study(store=store)
    RunQueue(interrupted.results, 1).finish()
    interrupted.results[0].records["done"][3] = False
    interrupted.keeper.save()
    resumed = study(store=store)
    assert resumed.keeper.reuse.sentences()[0].startswith("Reused 3 runs, made on")
    finish(resumed)
    assert list(store.folder.iterdir()) == []

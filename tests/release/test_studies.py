"""A .study file that a release saved opens with all its runs, and they are not made again."""

import csv
import io
import shutil
import tomllib
import zipfile
from itertools import count

import numpy as np
import pytest

from hsgui.cli import main
from hsgui.commands.opening import open_scene
from hsgui.studies.study import Study
from tests.release import calls, stored

STUDIES = stored.files("studies/*.study")
FIRST_MARK = 123_001  # marks are whole numbers from here on, which no real run ends on


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HSGUI_CACHE", stored.cache_without_runs(tmp_path / "cache"))


def moved(path, tmp_path):
    """Copy a study with the files beside it, and return the copy, which `hsgui compare` may rewrite."""
    return shutil.copytree(path.parent, tmp_path / "studies") / path.name


def members_of(path):
    """Return the contents of each member of a study's archive, by name."""
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def scene_table_of(path):
    """Return the table of the scene in a study, without the number of its format."""
    table = tomllib.loads(members_of(path)["scene.toml"].decode())
    del table["format"]
    return table


def saved_arrays(path, kind):
    """Return each setting's "records", "curves" or "arrivals", by the name of its member in the archive."""
    members = members_of(path)
    return {name: np.load(io.BytesIO(members[name])) for name in members if name.endswith(f"/{kind}.npy")}


def mark_runs(path):
    """Replace each saved run's value with a mark, and return the marks. A run that is made again loses its mark."""
    members = members_of(path)
    unused = count(FIRST_MARK)
    marks = set()
    for name, records in saved_arrays(path, "records").items():
        records["value"] = [next(unused) for _ in records]
        records["feasible"] = True  # so that the value is reported as it is
        marks.update(records["value"].tolist())
        content = io.BytesIO()
        np.save(content, records)
        members[name] = content.getvalue()
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return marks


def values_from_compare(tmp_path, *words):
    """Run `hsgui compare`, and return the value of every run that it reports."""
    output = tmp_path / "runs.csv"
    calls.printed("compare", *map(str, words), "--allow-code", "--workers", "1", "--runs-csv", str(output))
    with output.open(encoding="utf-8-sig", newline="") as file:
        return [float(row["best"]) for row in csv.DictReader(file)]


@pytest.mark.parametrize("path", STUDIES)
def test_a_study_keeps_its_scene(path, tmp_path):
    copy = moved(path, tmp_path)
    scene = open_scene(copy, allow_code=True)
    assert stored.differences(scene_table_of(path), calls.saved_again(scene, copy.parent)) == []


@pytest.mark.parametrize("path", STUDIES)
def test_a_study_opens_with_all_its_runs(path, tmp_path):
    opened = Study(open_scene(moved(path, tmp_path), allow_code=True)).results  # this runs nothing
    assert all(results.records["done"].all() for results in opened)
    for kind in ("records", "curves", "arrivals"):
        # The archive lists the settings in the study's order.
        for saved, results in zip(saved_arrays(path, kind).values(), opened, strict=True):
            now = getattr(results, kind)
            if kind == "records":
                now = now[list(saved.dtype.names)]  # a later release may add fields
            np.testing.assert_array_equal(now, saved)


@pytest.mark.parametrize("path", STUDIES)
def test_the_runs_of_a_study_are_not_made_again(path, tmp_path):
    copy = moved(path, tmp_path)
    marks = mark_runs(copy)
    assert sorted(values_from_compare(tmp_path, copy)) == sorted(marks)


@pytest.mark.parametrize("path", stored.files("studies/*.toml"))
def test_a_typed_study_resumes_from_its_results(path, tmp_path):
    scene = moved(path, tmp_path)
    results = scene.with_suffix(".study")
    marks = mark_runs(results)
    more_runs = stored.table_of(path)["runs"] + 1
    values = values_from_compare(tmp_path, scene, "--results", results, "--runs", more_runs)
    assert marks < set(values)


@pytest.mark.parametrize(("call", "arguments", "then"), stored.records("comparisons"))
@pytest.mark.parametrize("path", stored.files("studies/from-python.study"))
def test_python_resumes_from_its_results(path, call, arguments, then, tmp_path):
    copy = moved(path, tmp_path)
    marks = mark_runs(copy)
    without_seed = arguments | {"seed": None}  # the file gives it
    values = calls.compare(**without_seed, results=copy)["values"]
    assert set(np.ravel(values)) == marks


@pytest.mark.parametrize("path", stored.files("studies/*-file.study"))
def test_a_study_that_names_a_python_file_needs_consent(path, tmp_path, capsys):
    assert main(["compare", str(moved(path, tmp_path))]) == 2
    assert "--allow-code" in capsys.readouterr().err

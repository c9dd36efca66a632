"""Reading what releases left here, and comparing it with what the code gives now."""

import json
import os
import tomllib
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import platformdirs
import pytest

HERE = Path(__file__).resolve().parent
PLACEHOLDER = "{here}"  # stands for this folder wherever the app wrote an absolute path
RELEASES = sorted(path.parent for path in HERE.glob("*/records"))
OPTIONAL_PACKAGES = {"bbob-": "ioh", "cma-es": "cmaes", ".mp4": "av"}  # a text in a record, and the package it needs


def text_of(path):
    return path.read_text(encoding="utf-8").replace(PLACEHOLDER, HERE.as_posix())


def table_of(path):
    return {key: value for key, value in tomllib.loads(text_of(path)).items() if key != "format"}


def copied(path, folder):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / path.name).write_text(text_of(path), encoding="utf-8")
    return folder / path.name


def files(*patterns):
    found = [path for release in RELEASES for pattern in patterns for path in sorted(release.glob(pattern))]
    assert found, f"no release has {patterns}"
    return [pytest.param(path, id=path.relative_to(HERE).as_posix()) for path in found]


def lines_of(release, topic):
    """Return a release's records on a topic, each as [label, name in calls.py, arguments, what the release gave]."""
    path = release / "records" / f"{topic}.jsonl"
    if not path.exists():
        return []
    return [json.loads(line) for line in text_of(path).splitlines()]


def _skip_marks(record):
    """Return a mark that skips the record for each optional package that it needs and that is not installed."""
    text = json.dumps(record)
    missing = [package for sign, package in OPTIONAL_PACKAGES.items() if sign in text and find_spec(package) is None]
    return [pytest.mark.skip(reason=f"it needs the optional package {package}") for package in missing]


def records(*topics):
    """Return every release's records on these topics, as test parameters: (name in calls.py, arguments, result)."""
    found = []
    for topic in topics:
        assert any(lines_of(release, topic) for release in RELEASES), f"no release has records of {topic}"
        for release in RELEASES:
            for label, *record in lines_of(release, topic):
                found.append(pytest.param(*record, id=f"{release.name}/{topic}/{label}", marks=_skip_marks(record)))
    return found


def differences(then, now, tolerance=0.0, place=""):
    """Where `now` has lost or changed something in `then`. It may have more keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        lost = [f"{place}/{key} is missing" for key in then if key not in now]
        pairs = [(key, then[key], now[key]) for key in then if key in now]
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        lost, pairs = [], [(index, item, now[index]) for index, item in enumerate(then)]
    else:
        if isinstance(then, float):
            same = now == pytest.approx(then, rel=tolerance, abs=tolerance / 1000, nan_ok=True)
        elif place.endswith(("/data_dir", "/file")):
            same = Path(then) == Path(now)
        else:
            same = then == now
        return [] if same else [f"{place} was {then!r} and is {now!r}"]
    return lost + [each for key, old, new in pairs for each in differences(old, new, tolerance, f"{place}/{key}")]


def cache_without_runs(folder):
    """A cache with the usual compiled code, but no saved runs: a table must be run, and not read back."""
    kernels = Path(os.environ.get("HSGUI_CACHE") or platformdirs.user_cache_dir("hsgui", appauthor=False), "kernels")
    kernels.mkdir(parents=True, exist_ok=True)
    folder.mkdir()
    with suppress(OSError):  # where links are not allowed, it costs only compiling
        (folder / "kernels").symlink_to(kernels.resolve(), target_is_directory=True)
    return str(folder)

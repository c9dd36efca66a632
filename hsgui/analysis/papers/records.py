"""The runs that come with the app, so that a table opens at once. packaging/record.py makes them."""

import hashlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hsgui import __version__
from hsgui.analysis.batch.runs import Results, Setting
from hsgui.support import files

FOLDER = files.RESOURCES / "records"
SEED = 1


class _Records(NamedTuple):
    """The contents of one paper's file."""

    version: str  # of the hsgui that made the runs
    runs_by_key: dict[str, np.ndarray]


def _key(setting: Setting) -> str:
    """Return a hash of all that decides a setting's runs, so that another setting's records are never taken for its.

    The files store these keys. If what is hashed changes, or its order, every run must be recorded again.
    """
    spec = setting.problem
    problem: tuple[object, ...] = (spec.name or spec.formula, spec.dim, spec.bounds, spec.data_dir)
    if spec.boundary is not None:
        problem = (*problem, spec.boundary)
    conditions = (
        setting.evaluations,
        setting.seed,
        setting.start,
        setting.threshold,
        setting.stop_at_threshold,
        setting.generations,
    )
    identity = repr((problem, setting.config.name, setting.config.settings, conditions))
    return hashlib.sha256(identity.encode()).hexdigest()[:16]


def write_records(paper: str, results: Sequence[Results], folder: Path = FOLDER) -> None:
    """Write the finished runs of a paper's tables to its file. Where tables share a setting, keep the most runs."""
    fewest_first = sorted(results, key=lambda each: len(each.finished))
    runs_by_key = {_key(each.setting): each.finished for each in fewest_first}
    with files.replacing(folder / f"{paper}.npz") as draft, draft.open("wb") as file:
        np.savez_compressed(
            file,
            version=__version__,
            keys=list(runs_by_key),
            counts=[len(runs) for runs in runs_by_key.values()],
            runs=np.concatenate(list(runs_by_key.values())),
        )


@cache
def _read(paper: str) -> _Records:
    path = FOLDER / f"{paper}.npz"
    if not path.is_file():
        return _Records("", {})
    with np.load(path) as stored:
        runs = np.split(stored["runs"], np.cumsum(stored["counts"])[:-1])
        return _Records(str(stored["version"]), dict(zip(stored["keys"].tolist(), runs, strict=True)))


def fill_from_records(paper: str, results: Sequence[Results]) -> str:
    """Copy the recorded runs into `results`, and return a sentence that says how they were made."""
    records = _read(paper)
    for each in results:
        recorded = records.runs_by_key.get(_key(each.setting))
        if recorded is not None:
            each.records[: len(recorded)] = recorded[: len(each.records)]
    fewest_runs = min(len(each.finished) for each in results)
    return f"Recorded by hsgui {records.version}: seed {SEED}, {fewest_runs} runs a cell"

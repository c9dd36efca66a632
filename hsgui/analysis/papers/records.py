"""The runs that come with the app, so that a table opens at once. packaging/record.py makes them."""

import hashlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from hsgui import __version__
from hsgui.analysis.batch.runs import Results, Setting
from hsgui.support import files

FOLDER = files.RESOURCES / "records"
SEED = 1


def _key(setting: Setting) -> str:
    """From what decides a run, so that records of other settings are never taken for these."""
    spec, config = setting.problem, setting.config
    problem: tuple[object, ...] = spec.name or spec.formula, spec.dim, spec.bounds, spec.data_dir
    if spec.boundary is not None:
        problem = (*problem, spec.boundary)
    rest = (
        setting.evaluations,
        setting.seed,
        setting.start,
        setting.threshold,
        setting.stop_at_threshold,
        setting.generations,
    )
    return hashlib.sha256(repr((problem, config.name, config.settings, rest)).encode()).hexdigest()[:16]


def write_records(paper: str, results: Sequence[Results], folder: Path = FOLDER) -> None:
    longest = {_key(each.setting): each.finished for each in sorted(results, key=lambda each: len(each.finished))}
    with files.replacing(folder / f"{paper}.npz") as draft, draft.open("wb") as file:
        counts, runs = [len(each) for each in longest.values()], np.concatenate(list(longest.values()))
        np.savez_compressed(file, version=__version__, keys=list(longest), counts=counts, runs=runs)


@cache
def _read(paper: str) -> tuple[str, dict[str, np.ndarray]]:
    if not (path := FOLDER / f"{paper}.npz").is_file():
        return "", {}
    with np.load(path) as stored:
        runs = np.split(stored["runs"], np.cumsum(stored["counts"])[:-1])
        return str(stored["version"]), dict(zip(stored["keys"].tolist(), runs, strict=True))


def fill_from_records(paper: str, results: Sequence[Results]) -> str:
    """Says how they were made."""
    version, runs = _read(paper)
    for each in results:
        if (found := runs.get(_key(each.setting))) is not None:
            each.records[: len(found)] = found[: len(each.records)]
    return f"Recorded by hsgui {version}: seed {SEED}, {min(len(each.finished) for each in results)} runs a cell"

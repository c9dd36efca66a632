"""`hsgui.compare`: a study, from Python."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from hsgui import checks
from hsgui.checks import SettingError
from hsgui.engine.optimize import as_spec
from hsgui.engine.plan import Entrant
from hsgui.problems.native import Floats
from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.rng import fresh_seed
from hsgui.scene.compare.command import described, findings_of
from hsgui.scene.compare.sheets import runs_sheet, summary_sheet
from hsgui.scene.compare.study import StudyFindings
from hsgui.scene.compare.study_file import is_study, seed_in
from hsgui.scene.model import MOST_PROBLEMS
from hsgui.scene.sheet import Sheet
from hsgui.scene.views import CompareScene

_USUAL: dict[str, Any] = {"bounds": None, "maximize": None, "boundary": "clamp", "args": (), "constraints": ()}
_USUAL |= dict.fromkeys(("integrality", "choices", "x0"))


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Print it for a table."""

    values: Floats  # the best of each run, as [problem, algorithm, run]
    summary: list[dict[str, Any]]  # a row for each problem and algorithm, as `hsgui compare --csv` writes
    runs: list[dict[str, Any]]  # a row for each run, with its seed
    _text: str

    def __repr__(self) -> str:
        return self._text


def _spec(given: Any) -> ProblemSpec:
    if isinstance(given, os.PathLike) or (isinstance(given, str) and given.lower().endswith(".py")):
        return ProblemSpec.read(file=str(Path(given).resolve()))
    if isinstance(given, str):
        return ProblemSpec.read(given)
    if isinstance(given, Problem):
        return given.spec
    if isinstance(given, Mapping) and "fun" in given:
        return as_spec(**_USUAL | checks.keyed("problem key", given, ("fun", *_USUAL)))
    if _is_pair(given, callable, lambda bounds: True):
        return as_spec(given[0], **_USUAL | {"bounds": given[1]})
    kinds = "a name, an hsgui.problem(...), a (function, bounds), a dict of optimize’s arguments or a .py file"
    raise SettingError(f"a problem must be {kinds}, not {checks.quoted(given)}")


def _is_pair(given: Any, first: Any, second: Any) -> bool:
    return isinstance(given, tuple | list) and len(given) == 2 and first(given[0]) and second(given[1])


def _has_options(given: Any) -> bool:
    return _is_pair(given, lambda method: True, lambda options: isinstance(options, Mapping))


def _records(sheet: Sheet) -> list[dict[str, Any]]:
    return [dict(zip(sheet.header, row, strict=True)) for row in sheet.rows]


def compare(
    problems: Any,
    algorithms: Any,
    runs: int = 30,
    max_evals: int = 10_000,
    seed: int | None = None,
    executor: Any = None,
    *,
    threshold: float = 1e-4,
    results: str | os.PathLike[str] | None = None,
) -> Comparison:
    """Run each algorithm many times on each problem.

    An algorithm is a `method` of `optimize`, or a (method, options). `executor` is any from concurrent.futures, or
    a Dask client; it changes no result. Runs are kept in the file `results`, and those there are not made again.

    >>> compare(["sphere", "ackley"], ["hs", ("ehs", {"hms": 20})], runs=3, max_evals=500, seed=1).values.shape
    (2, 2, 3)
    """
    if executor is not None and not hasattr(executor, "submit"):
        raise SettingError(f"executor must be an Executor or a Dask client, not {checks.quoted(executor)}")
    alone = not isinstance(problems, list | tuple) or _is_pair(
        problems, callable, lambda bounds: checks.is_list(bounds) and not any(map(callable, bounds))
    )
    specs = list(map(_spec, [problems] if alone else problems))
    checks.count("the number of problems", len(specs), 1, MOST_PROBLEMS)
    methods = algorithms if isinstance(algorithms, list | tuple) and not _has_options(algorithms) else [algorithms]
    file = None if results is None else Path(results)
    if file is not None:
        if not is_study(file):
            raise SettingError(f"results names a .study file, not {file.name}")
        if any(spec.loaded and not spec.file for spec in specs):
            raise SettingError("results cannot hold a function: put it in a problem file, and give that file’s name")
        seed = seed_in(file) if seed is None and file.exists() else seed
    scene = CompareScene(
        seed=fresh_seed() if seed is None else checks.count("seed", seed, 0, checks.MAX_SEED),
        evaluations=checks.count("max_evals", max_evals, 1, checks.MAX_EVALUATIONS),
        problem=specs[0],
        more_problems=tuple(specs[1:]),
        entrants=tuple(Entrant.read(*each) if _has_options(each) else Entrant.read(each) for each in methods),
        runs=checks.count("runs", runs, 1, checks.MAX_RUNS),
        threshold=checks.real("threshold", threshold, 0),
    )
    findings = findings_of(scene, executor=executor, file=file)
    assert isinstance(findings, StudyFindings)
    values = np.array([[each.summary.records["value"] for each in row] for row in findings.entries])
    return Comparison(
        values,
        _records(summary_sheet(scene, findings)),
        _records(runs_sheet(scene, findings)),
        described(scene, findings),
    )

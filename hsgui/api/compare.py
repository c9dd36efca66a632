"""`hsgui.compare`: a study, from Python."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from hsgui.api.arguments import as_spec
from hsgui.api.scipy_habits import explaining_scipy_keywords, read_seed, refuse_scipy_keyword
from hsgui.commands.compare import described, findings_of
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.tolerances import read_tolerance
from hsgui.scene.model import MOST_PROBLEMS
from hsgui.scene.problem_cautions import reading_cautions, threshold_cautions, tolerance_cautions
from hsgui.scene.views import CompareScene
from hsgui.studies.sheets import runs_sheet, summary_sheet
from hsgui.studies.study import StudyFindings
from hsgui.studies.study_file import is_study, seed_in
from hsgui.support import checks
from hsgui.support.arrays import Floats
from hsgui.support.cautions import warn
from hsgui.support.checks import SettingError
from hsgui.support.rng import fresh_seed
from hsgui.tables.sheet import Sheet

_PROBLEM_KEYS = (
    "fun",
    "bounds",
    "maximize",
    "boundary",
    "args",
    "constraints",
    "integrality",
    "choices",
    "x0",
    "feasibility_tolerance",
    "equality_tolerance",
    "optimum",
    "floor",
    "threshold",
)
# optimize's other arguments, which describe a run and not a problem, each with what to do instead.
_RUN_KEYS = {
    "seed": "give it to compare",
    "rng": "give it to compare",
    "max_evals": "give it to compare",
    "method": "list it in algorithms",
    "options": "list a (method, options) in algorithms",
    "callback": "a study’s runs take none",
}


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
    if isinstance(given, Mapping) and given.keys() & {"fun", "func"}:
        return _spec_of_dict(given)
    if _is_pair(given, callable, lambda bounds: True):
        return as_spec(*given)
    kinds = "a name, an hsgui.problem(...), a (function, bounds), a dict of optimize’s arguments or a .py file"
    raise SettingError(f"a problem must be {kinds}, not {checks.quoted(given)}")


def _spec_of_dict(given: Mapping[Any, Any]) -> ProblemSpec:
    for key in given:
        refuse_scipy_keyword(key)
        if key in _RUN_KEYS:
            raise SettingError(f"{key} is no part of a problem: {_RUN_KEYS[key]}")
    arguments = checks.keyed("problem key", given, _PROBLEM_KEYS)
    optimum = _read_optimum(arguments.pop("optimum", None))
    floor = _read_floor(arguments.pop("floor", None))
    threshold = _read_threshold(arguments.pop("threshold", None))
    return replace(as_spec(**arguments), optimum=optimum, floor=floor, threshold=threshold)


def _read_optimum(optimum: Any) -> float | None:
    return None if optimum is None else checks.real("optimum", optimum)


def _read_floor(floor: Any) -> float | None:
    return None if floor is None else checks.real("floor", floor, 0)


def _read_threshold(threshold: Any) -> float | None:
    return None if threshold is None else checks.real("threshold", threshold, 0)


def _with_shared_settings(specs: list[ProblemSpec], optimum: Any, **tolerances: Any) -> list[ProblemSpec]:
    """Give each problem the optimum and the tolerances that `compare` was given, unless it has its own."""
    optima = list(optimum) if checks.is_list(optimum) else [optimum] * len(specs)
    if len(optima) != len(specs):
        raise SettingError(f"optimum needs one value, or one for each of the {len(specs)} problems, not {len(optima)}")
    shared = {name: read_tolerance(name, value) for name, value in tolerances.items()}
    settled = []
    for spec, its_optimum in zip(specs, optima, strict=True):
        settings: dict[str, Any] = shared | {"optimum": _read_optimum(its_optimum)}
        unset = {name: value for name, value in settings.items() if getattr(spec, name) is None}
        settled.append(replace(spec, **unset))
    return settled


def _is_pair(given: Any, first: Any, second: Any) -> bool:
    return isinstance(given, tuple | list) and len(given) == 2 and first(given[0]) and second(given[1])


def _has_options(given: Any) -> bool:
    return _is_pair(given, lambda method: True, lambda options: isinstance(options, Mapping))


def _records(sheet: Sheet) -> list[dict[str, Any]]:
    return [dict(zip(sheet.header, row, strict=True)) for row in sheet.rows]


@explaining_scipy_keywords
def compare(
    problems: Any,
    algorithms: Any,
    runs: int = 30,
    max_evals: int = 10_000,
    seed: Any = None,
    executor: Any = None,
    *,
    threshold: float | None = 1e-4,
    results: str | os.PathLike[str] | None = None,
    floor: float | None = None,
    optimum: Any = None,
    rng: Any = None,
    feasibility_tolerance: float | None = None,
    equality_tolerance: float | None = None,
) -> Comparison:
    """Run each algorithm many times on each problem, and test their differences.

    Parameters
    ----------
    problems : problem or list of problems
        Each is a built-in problem's name, an ``hsgui.problem(...)``, a ``(function, bounds)``, the path of a problem
        file, or a dict. A dict has `fun`, and any other arguments of `optimize` that describe a problem: `bounds`,
        `args`, `constraints`, `integrality`, `choices`, `x0`, `maximize`, `boundary` and the two tolerances. It may
        also have an `optimum`, a `floor` and a `threshold`.
        What a dict gives comes before the arguments below.
    algorithms : algorithm or list of algorithms
        Each is a `method` of `optimize`, or a ``(method, options)``. The others are tested against the first.
    runs : int, default 30
        The number of runs of each algorithm on each problem.
    max_evals : int, default 10000
        The number of evaluations in each run.
    seed : int or numpy.random.Generator, optional
        It decides the seed of every run. By default it is new, or that of the `results` file.
    executor : concurrent.futures.Executor or Dask client, optional
        Where the runs are made. It changes no result. By default all of this computer's cores are used.
    threshold : float or None, default 1e-4
        A run is a success if it comes this near to the optimum. With None each problem has the one that suits it:
        1e-4 for a test function, and 1% of the optimum for a design, a constrained problem or your own function.
    results : path, optional
        A ``.study`` file in which the runs are kept. Runs that are already there are not made again.
    floor : float, default 1e-8
        In tests and ranks, errors under it tie. An error is the gap to the optimum, or to the best result if the
        optimum is unknown. Lower it if the function's values are tiny; with 0, only equal results tie.
    optimum : float, or a list with a float or None for each problem, optional
        The best possible value. Without one there is no success rate. Most built-in problems know their own.
    rng : int or numpy.random.Generator, optional
        scipy's name for `seed`. Give only one of the two.
    feasibility_tolerance, equality_tolerance : float, optional
        As in `optimize`, for all the problems.

    Returns
    -------
    Comparison
        Print it for a table and a conclusion, which says if the floor decided any ties. Its attributes are:

        - ``values``: the best value of each run, as [problem, algorithm, run].
        - ``summary``: a dict of statistics for each problem and algorithm.
        - ``runs``: a dict for each run, with the seed that repeats it.

    Raises
    ------
    ValueError
        If a setting is bad. Exceptions from your own functions also reach you.

    Warns
    -----
    UserWarning
        If a tolerance swallows a constraint, part of a problem's description would be ignored, or the default
        threshold is more than 1% of an optimum.

    Examples
    --------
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
    specs = _with_shared_settings(
        specs, optimum, feasibility_tolerance=feasibility_tolerance, equality_tolerance=equality_tolerance
    )
    seed = read_seed(seed, rng)
    methods = algorithms if isinstance(algorithms, list | tuple) and not _has_options(algorithms) else [algorithms]
    file = None if results is None else Path(results)
    if file is not None:
        if not is_study(file):
            raise SettingError(f"results names a .study file, not {file.name}")
        if any(spec.loaded and not spec.file for spec in specs):
            raise SettingError("results cannot hold a function: put it in a problem file, and give that file’s name")
        seed = seed_in(file) if seed is None and file.exists() else seed
    scene = CompareScene(
        seed=fresh_seed() if seed is None else seed,
        evaluations=checks.count("max_evals", max_evals, 1, checks.MAX_EVALUATIONS),
        problem=specs[0],
        more_problems=tuple(specs[1:]),
        configs=tuple(
            AlgorithmConfig.read(*each) if _has_options(each) else AlgorithmConfig.read(each) for each in methods
        ),
        runs=checks.count("runs", runs, 1, checks.MAX_RUNS),
        threshold=_read_threshold(threshold),
        floor=_read_floor(floor),
    )
    warn([*reading_cautions(scene), *tolerance_cautions(scene), *threshold_cautions(scene)])
    findings = findings_of(scene, executor=executor, file=file)
    assert isinstance(findings, StudyFindings)
    values = np.array([[each.summary.records["value"] for each in row] for row in findings.entries])
    return Comparison(
        values,
        _records(summary_sheet(scene, findings)),
        _records(runs_sheet(scene, findings)),
        described(scene, findings),
    )

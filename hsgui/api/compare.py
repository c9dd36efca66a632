"""`hsgui.compare`: many runs of several algorithms on several problems, with tests of their differences."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hsgui.api.argument_types import Algorithms, Executor, FilePath, Number, Problems, Rng, Seed, WholeNumber
from hsgui.api.arguments import PROBLEM_ARGUMENTS, as_spec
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

_PROBLEM_KEYS = (*PROBLEM_ARGUMENTS, "optimum", "floor", "threshold")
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
    """The results of a study, as `hsgui.compare` returns them. Print it for a table and a conclusion.

    Attributes
    ----------
    values : ndarray
        The best value of each run, indexed as [problem, algorithm, run].
    summary : list of dict
        The statistics of each algorithm on each problem, as ``hsgui compare --csv`` writes them.
    runs : list of dict
        A row for each run, with the seed that repeats it.

    Examples
    --------
    >>> import hsgui
    >>> study = hsgui.compare("sphere", ["hs", "ehs"], runs=3, max_evals=500, seed=1)
    >>> study.values.shape, len(study.summary), len(study.runs)
    ((1, 2, 3), 2, 6)
    """

    values: Floats
    summary: list[dict[str, Any]]
    runs: list[dict[str, Any]]
    _text: str

    def __repr__(self) -> str:
        return self._text


def _is_pair(given: object) -> bool:
    return isinstance(given, tuple | list) and len(given) == 2


def _read_problems(given: Any) -> list[ProblemSpec]:
    """Read `compare`'s first argument, which is one problem or a list of them."""
    is_several = isinstance(given, list | tuple) and not _is_function_and_bounds(given)
    specs = [_read_problem(each) for each in (given if is_several else [given])]
    checks.count("the number of problems", len(specs), 1, MOST_PROBLEMS)
    return specs


def _is_function_and_bounds(given: Any) -> bool:
    """Tell a (function, bounds) from a list of two problems, the first of which may be callable too."""
    if not _is_pair(given):
        return False
    function, bounds = given
    return callable(function) and checks.is_list(bounds) and not any(map(callable, bounds))


def _read_problem(given: Any) -> ProblemSpec:
    """Read one problem, in any of the forms that `compare` takes."""
    if isinstance(given, os.PathLike) or (isinstance(given, str) and given.lower().endswith(".py")):
        return ProblemSpec.read(file=str(Path(given).resolve()))
    if isinstance(given, str):
        return ProblemSpec.read(given)
    if isinstance(given, Problem):
        return given.spec
    if isinstance(given, Mapping) and given.keys() & {"fun", "func"}:
        return _read_problem_dict(given)
    if _is_pair(given) and callable(given[0]):
        return as_spec(*given)
    kinds = "a name, an hsgui.problem(...), a (function, bounds), a dict of optimize’s arguments or a .py file"
    raise SettingError(f"a problem must be {kinds}, not {checks.quoted(given)}")


def _read_problem_dict(given: Mapping[Any, Any]) -> ProblemSpec:
    for key in given:
        refuse_scipy_keyword(key)
        if key in _RUN_KEYS:
            raise SettingError(f"{key} is no part of a problem: {_RUN_KEYS[key]}")
    arguments = checks.keyed("problem key", given, _PROBLEM_KEYS)
    optimum = _read_optimum(arguments.pop("optimum", None))
    floor = _read_floor(arguments.pop("floor", None))
    threshold = _read_threshold(arguments.pop("threshold", None))
    return replace(as_spec(**arguments), optimum=optimum, floor=floor, threshold=threshold)


def _read_optimum(optimum: object) -> float | None:
    return None if optimum is None else checks.real("optimum", optimum)


def _read_floor(floor: object) -> float | None:
    return None if floor is None else checks.real("floor", floor, 0)


def _read_threshold(threshold: object) -> float | None:
    return None if threshold is None else checks.real("threshold", threshold, 0)


def _with_shared_settings(specs: list[ProblemSpec], optimum: Any, **tolerances: object) -> list[ProblemSpec]:
    """Give each problem the optimum and the tolerances that `compare` was given, unless it has its own."""
    optima = list(optimum) if checks.is_list(optimum) else [optimum] * len(specs)
    if len(optima) != len(specs):
        raise SettingError(f"optimum needs one value, or one for each of the {len(specs)} problems, not {len(optima)}")
    shared = {name: read_tolerance(name, value) for name, value in tolerances.items()}
    completed = []
    for spec, its_optimum in zip(specs, optima, strict=True):
        settings: dict[str, Any] = shared | {"optimum": _read_optimum(its_optimum)}
        unset = {name: value for name, value in settings.items() if getattr(spec, name) is None}
        completed.append(replace(spec, **unset))
    return completed


def _read_algorithms(given: Any) -> tuple[AlgorithmConfig, ...]:
    """Read `compare`'s second argument, which is one algorithm or a list of them."""
    is_several = isinstance(given, list | tuple) and not _is_method_and_options(given)
    return tuple(_read_algorithm(each) for each in (given if is_several else [given]))


def _is_method_and_options(given: Any) -> bool:
    return _is_pair(given) and isinstance(given[1], Mapping)


def _read_algorithm(given: Any) -> AlgorithmConfig:
    if _is_method_and_options(given):
        method, options = given
        return AlgorithmConfig.read(method, options)
    return AlgorithmConfig.read(given)


def _check_results_file(file: Path, specs: list[ProblemSpec]) -> None:
    """Raise SettingError unless the runs of these problems can be kept in the file."""
    if not is_study(file):
        raise SettingError(f"results names a .study file, not {file.name}")
    if any(spec.loaded and not spec.file for spec in specs):
        raise SettingError("results cannot hold a function: put it in a problem file, and give that file’s name")


def _comparison_of(scene: CompareScene, findings: StudyFindings) -> Comparison:
    values = [[entry.summary.records["value"] for entry in row] for row in findings.entries]
    return Comparison(
        values=np.array(values),
        summary=_rows_as_dicts(summary_sheet(scene, findings)),
        runs=_rows_as_dicts(runs_sheet(scene, findings)),
        _text=described(scene, findings),
    )


def _rows_as_dicts(sheet: Sheet) -> list[dict[str, Any]]:
    return [dict(zip(sheet.header, row, strict=True)) for row in sheet.rows]


@explaining_scipy_keywords
def compare(
    problems: Problems,
    algorithms: Algorithms,
    runs: WholeNumber = 30,
    max_evals: WholeNumber = 10_000,
    seed: Seed | None = None,
    executor: Executor | None = None,
    *,
    threshold: Number | None = 1e-4,
    results: FilePath | None = None,
    floor: Number | None = None,
    optimum: Number | Sequence[Number | None] | NDArray[Any] | None = None,
    rng: Rng | None = None,
    feasibility_tolerance: Number | None = None,
    equality_tolerance: Number | None = None,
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
        Print it for a table and a conclusion, which says if the floor decided any ties. Its attributes ``values``,
        ``summary`` and ``runs`` hold the numbers.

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
    >>> import hsgui
    >>> study = hsgui.compare(["sphere", "ackley"], ["hs", ("ehs", {"hms": 20})], runs=3, max_evals=500, seed=1)
    >>> study.values.shape
    (2, 2, 3)
    """
    if executor is not None and not hasattr(executor, "submit"):
        raise SettingError(f"executor must be an Executor or a Dask client, not {checks.quoted(executor)}")
    specs = _with_shared_settings(
        _read_problems(problems),
        optimum,
        feasibility_tolerance=feasibility_tolerance,
        equality_tolerance=equality_tolerance,
    )
    seed = read_seed(seed, rng)
    file = None if results is None else Path(results)
    if file is not None:
        _check_results_file(file, specs)
        if seed is None and file.exists():
            seed = seed_in(file)
    scene = CompareScene(
        seed=fresh_seed() if seed is None else seed,
        evaluations=checks.count("max_evals", max_evals, 1, checks.MAX_EVALUATIONS),
        problem=specs[0],
        more_problems=tuple(specs[1:]),
        configs=_read_algorithms(algorithms),
        runs=checks.count("runs", runs, 1, checks.MAX_RUNS),
        threshold=_read_threshold(threshold),
        floor=_read_floor(floor),
    )
    warn([*reading_cautions(scene), *tolerance_cautions(scene), *threshold_cautions(scene)])
    findings = findings_of(scene, executor=executor, file=file)
    assert isinstance(findings, StudyFindings)
    return _comparison_of(scene, findings)

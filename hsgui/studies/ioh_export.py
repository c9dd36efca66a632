"""A study in the JSON and dat files that IOHanalyzer and iohinspector read, zipped."""

import json
import re
import zipfile
from collections import defaultdict
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hsgui.analysis.batch.runs import Results
from hsgui.problems.builtin.bbob import bbob_name, function_and_instance_numbers
from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.views import CompareScene
from hsgui.studies.study import Findings, StudyFindings
from hsgui.support import files
from hsgui.support.checks import SettingError

_FORMAT_VERSION = "0.3.5"  # of IOHexperimenter, whose layout the files follow
_FIRST_NUMBER_AFTER_BBOB = 101
_LONGEST_SLUG = 40
_WORST_VALUE = 1e300  # stands in for the value of a run that found no feasible point


class _Row(NamedTuple):
    """One line of a dat file: a run's best value after so many evaluations."""

    evaluations: int
    value: float


class _Run(NamedTuple):
    """One run's block of a dat file."""

    instance: int
    rows: list[_Row]


class _BbobNumbers(NamedTuple):
    """A problem's place in the BBOB suite."""

    function: int
    instance: int


def write_ioh(path: Path, scene: CompareScene, findings: Findings) -> None:
    """Write a zip file with a folder for each algorithm, which has a JSON file and dat files for each function."""
    if not isinstance(findings, StudyFindings):
        raise SettingError("only a study can go to IOHanalyzer; a sweep or a paper’s table keeps no curves")
    with files.replacing(path, rescue=True) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
        for function_id, indices in _problems_by_function_id(scene).items():
            for column, label in enumerate(scene.labels()):
                group = [findings.entries[index][column].results for index in indices]
                _write_function(archive, f"{column + 1}-{_slug(label)}", label, function_id, group)


def _problems_by_function_id(scene: CompareScene) -> dict[int, list[int]]:
    """Number the scene's functions, and return the indices of the problems that belong to each.

    A function has one file for each algorithm, with a scenario for each dimension. BBOB's functions keep their own
    numbers. Any other that comes again in the same dimension, as when it is shifted, counts as a new function.
    """
    groups: dict[object, list[int]] = defaultdict(list)
    for index, spec in enumerate(scene.problems):
        if bbob := _bbob_numbers(spec):
            groups[bbob.function].append(index)
        else:
            repeats = sum((each.function, each.dim) == (spec.function, spec.dim) for each in scene.problems[:index])
            groups[spec.function, repeats].append(index)
    has_bbob = any(isinstance(key, int) for key in groups)
    free_numbers = count(_FIRST_NUMBER_AFTER_BBOB if has_bbob else 1)
    return {key if isinstance(key, int) else next(free_numbers): indices for key, indices in groups.items()}


def _bbob_numbers(spec: ProblemSpec) -> _BbobNumbers | None:
    """Return the BBOB function number and instance number, or None unless the problem is BBOB's and unaltered."""
    if bbob_name(spec.name) and spec == ProblemSpec(spec.name, spec.dim):
        return _BbobNumbers(*function_and_instance_numbers(spec.name))
    return None


def _slug(text: str) -> str:
    """Return a form of the text that is safe in a file's name."""
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")[:_LONGEST_SLUG]


def _write_function(archive: zipfile.ZipFile, folder: str, label: str, function_id: int, group: list[Results]) -> None:
    """Write one algorithm's runs on one function: a dat file for each dimension, and the JSON file that lists them."""
    problem = group[0].setting.problem.build()
    name = f"bbob-f{function_id}" if _bbob_numbers(problem.spec) else problem.function.name
    stem = f"f{function_id}_{_slug(name)}"
    scenarios = []
    for dim, runs in _runs_by_dimension(group).items():
        dat_path = f"data_{stem}/IOHprofiler_f{function_id}_DIM{dim}.dat"
        archive.writestr(f"{folder}/{dat_path}", "".join(map(_dat_block, runs)))
        scenarios.append({"dimension": dim, "path": dat_path, "runs": [_json_entry(run) for run in runs]})
    if not scenarios:
        return
    description = {
        "version": _FORMAT_VERSION,
        "suite": "hsgui",
        "function_id": function_id,
        "function_name": name,
        "maximization": problem.maximize and problem.optimum is None,  # errors are always minimised
        "algorithm": {"name": label, "info": ""},
        "attributes": ["evaluations", "raw_y"],
        "scenarios": scenarios,
    }
    archive.writestr(f"{folder}/IOHprofiler_{stem}.json", json.dumps(description))


def _runs_by_dimension(group: list[Results]) -> dict[int, list[_Run]]:
    """Return the finished runs. A dimension that has none is left out."""
    by_dimension = defaultdict(list)
    for results in group:
        spec = results.setting.problem
        bbob = _bbob_numbers(spec)
        instance = bbob.instance if bbob else 1
        problem = spec.build()
        for number in np.flatnonzero(results.records["done"]).tolist():
            by_dimension[spec.dim].append(_Run(instance, _rows(problem, _best_so_far(results, number))))
    return by_dimension


def _best_so_far(results: Results, number: int) -> dict[float, float]:
    """Return a run's best value at each count of evaluations where it is known exactly.

    Those are the first evaluation, each one that reached a target, the marks of its curve, and the last.
    """
    setting = results.setting
    config = setting.config
    values: dict[float, float] = {}
    # With several trials in a generation, or a variant's, a sample may be from a little after its mark.
    one_at_a_time = config.algorithm.trials(dict(config.settings)) == 1 and not config.variant
    if setting.generations is None and one_at_a_time:
        values.update(zip(setting.marks.tolist(), results.curves[number, 0].tolist(), strict=True))
    for evaluations, value in results.arrivals[number].tolist():
        if evaluations > 0:  # otherwise that target was not reached
            values[evaluations] = value
    record = results.records[number]
    values[record["nfev"]] = record["value"]
    return values


def _rows(problem: Problem, best_so_far: dict[float, float]) -> list[_Row]:
    """Return a run's rows, from its first feasible point on. Values become errors where the optimum is known."""
    counts = np.array(sorted(best_so_far))
    values = problem.readable(np.array([best_so_far[each] for each in counts]), blank=True)
    is_defined = ~np.isnan(values)
    if is_defined.any():
        counts = counts[is_defined]
        values = values[is_defined]
    sign = -1 if problem.maximize else 1
    if problem.optimum is None:
        worst = sign * _WORST_VALUE
    else:
        values = np.maximum(sign * (values - problem.optimum), 0)
        worst = _WORST_VALUE
    values = np.nan_to_num(values, nan=worst)
    return list(map(_Row, counts.astype(int).tolist(), values.tolist()))


def _dat_block(run: _Run) -> str:
    return "evaluations raw_y\n" + "".join(f"{row.evaluations} {row.value:.16e}\n" for row in run.rows)


def _json_entry(run: _Run) -> dict[str, Any]:
    """Describe a run for the JSON file: its length, its best value, and the first row that has that value."""
    last = run.rows[-1]
    best = next(row for row in run.rows if row.value == last.value)
    return {
        "instance": run.instance,
        "evals": last.evaluations,
        "best": {"evals": best.evaluations, "y": best.value, "x": []},
    }

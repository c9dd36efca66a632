"""A study in the JSON and dat files that IOHanalyzer and iohinspector read, zipped."""

import json
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from hsgui.analysis.batch.runs import Results
from hsgui.problems.builtin.bbob import bbob_name, numbers_of
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.views import CompareScene
from hsgui.studies.study import Findings, StudyFindings
from hsgui.support import files
from hsgui.support.checks import SettingError


def _runs(results: Results) -> Iterator[list[tuple[int, float]]]:
    """Each run's rows: the first evaluation, each target reached, its curve, and the last evaluation.

    Values are errors where the optimum is known.
    """
    setting, problem = results.setting, results.setting.problem.build()
    sign = -1 if problem.maximize else 1
    for number in np.flatnonzero(results.records["done"]).tolist():
        record, arrivals = results.records[number], results.arrivals[number]
        rows = dict(arrivals[arrivals[:, 0] > 0].tolist()) | {record["nfev"]: record["value"]}
        single = setting.generations is None and setting.config.algorithm.trials(dict(setting.config.settings)) == 1
        if single and not setting.config.variant:  # otherwise a sample may be from a little after its mark
            rows = dict(zip(setting.marks.tolist(), results.curves[number, 0].tolist(), strict=True)) | rows
        counts, values = (np.array(part) for part in zip(*sorted(rows.items()), strict=True))
        values = problem.readable(values, blank=True)
        if (defined := ~np.isnan(values)).any():  # the rows begin with the first feasible point
            counts, values = counts[defined], values[defined]
        values = values if problem.optimum is None else np.maximum(sign * (values - problem.optimum), 0)
        worst = 1e300 * (sign if problem.optimum is None else 1)
        yield list(zip(counts.astype(int).tolist(), np.nan_to_num(values, nan=worst).tolist(), strict=True))


def _slug(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")[:40]


def write_ioh(path: Path, scene: CompareScene, findings: Findings) -> None:
    if not isinstance(findings, StudyFindings):
        raise SettingError("only a study can go to IOHanalyzer; a sweep or a paper’s table keeps no curves")
    groups = defaultdict(list)  # a function has one file for each algorithm, with a scenario for each dimension
    for index, spec in enumerate(scene.problems):
        repeats = sum((each.function, each.dim) == (spec.function, spec.dim) for each in scene.problems[:index])
        groups[_bbob(spec)[0] or (spec.function, repeats)].append(index)
    others = count(101 if any(isinstance(key, int) for key in groups) else 1)  # BBOB keeps its own numbers
    with files.replacing(path, rescue=True) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
        for key, indices in groups.items():
            number = key if isinstance(key, int) else next(others)
            for column, label in enumerate(scene.labels()):
                group = [findings.entries[index][column].results for index in indices]
                _write_function(archive, f"{column + 1}-{_slug(label)}", label, number, group)


def _bbob(spec: ProblemSpec) -> tuple[int, int]:
    """Its function and instance. The function is 0 unless it is one of the suite's, unaltered."""
    return numbers_of(spec.name) if bbob_name(spec.name) and spec == ProblemSpec(spec.name, spec.dim) else (0, 1)


def _write_function(archive: zipfile.ZipFile, folder: str, label: str, number: int, group: list[Results]) -> None:
    problem = group[0].setting.problem.build()
    name = f"bbob-f{number}" if _bbob(problem.spec)[0] else problem.function.name
    stem, scenarios = f"f{number}_{_slug(name)}", []
    by_dim: dict[int, list[tuple[int, list[tuple[int, float]]]]] = defaultdict(list)
    for results in (each for each in group if len(each.finished)):
        spec = results.setting.problem
        by_dim[spec.dim] += [(_bbob(spec)[1], rows) for rows in _runs(results)]
    for dim, runs in by_dim.items():
        data = f"data_{stem}/IOHprofiler_f{number}_DIM{dim}.dat"
        blocks = ("evaluations raw_y\n" + "".join(f"{n} {value:.16e}\n" for n, value in rows) for _, rows in runs)
        archive.writestr(f"{folder}/{data}", "".join(blocks))
        bests = [next(row for row in rows if row[1] == rows[-1][1]) for _, rows in runs]
        described = [
            {"instance": instance, "evals": rows[-1][0], "best": {"evals": best[0], "y": best[1], "x": []}}
            for (instance, rows), best in zip(runs, bests, strict=True)
        ]
        scenarios.append({"dimension": dim, "path": data, "runs": described})
    info: dict[str, Any] = {
        "version": "0.3.5",
        "suite": "hsgui",
        "function_id": number,
        "function_name": name,
    }
    info |= {"maximization": problem.maximize and problem.optimum is None, "algorithm": {"name": label, "info": ""}}
    if scenarios:
        archive.writestr(
            f"{folder}/IOHprofiler_{stem}.json",
            json.dumps(info | {"attributes": ["evaluations", "raw_y"], "scenarios": scenarios}),
        )

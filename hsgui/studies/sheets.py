"""A compare scene's findings as sheets of unformatted values, for CSV files, JSON and Python."""

from collections.abc import Iterator, Sequence
from math import nan
from typing import NamedTuple

from hsgui.analysis.batch.statistics import Summary
from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.rows import Cell
from hsgui.scene.views import CompareScene
from hsgui.studies.study import Findings, StudyFindings, SweepFindings
from hsgui.support.checks import SettingError
from hsgui.tables.sheet import Datum, Sheet

_STATISTICS = {  # each column's heading, and the attribute of a Summary that fills it
    "runs": "runs",
    "best": "best",
    "median": "median",
    "mean": "mean",
    "worst": "worst",
    "std": "deviation",
    "success_rate": "success_rate",
    "evaluations_to_threshold": "evaluations_to_hit",
    "feasible": "feasible_share",
}


class _KeyedSummary(NamedTuple):
    """One setting's statistics, with the values that say which setting it is."""

    keys: list[Datum]  # the problem, and then the algorithm or the value of each swept parameter
    summary: Summary


def _key_header(scene: CompareScene, findings: StudyFindings | SweepFindings) -> list[str]:
    """Return the headings of the columns that say which setting a row is about."""
    if isinstance(findings, StudyFindings):
        return ["problem", "algorithm"]
    return ["problem", *(sweep.parameter for sweep in scene.sweeps)]


def _keyed_summaries(scene: CompareScene, findings: StudyFindings | SweepFindings) -> list[_KeyedSummary]:
    """Return the summary of every setting, problem by problem."""
    keyed = []
    if isinstance(findings, StudyFindings):
        for problem, entries in zip(scene.problems, findings.entries, strict=True):
            keyed += [_KeyedSummary([problem.label, entry.label], entry.summary) for entry in entries]
    else:
        for problem, cells in zip(scene.problems, findings.cells, strict=True):
            for cell in sorted(cells):
                values = [sweep.values[index] for sweep, index in zip(scene.sweeps, cell, strict=True)]
                keyed.append(_KeyedSummary([problem.label, *values], cells[cell]))
    return keyed


def _statistics(summary: Summary) -> list[Datum]:
    return [getattr(summary, attribute) for attribute in _STATISTICS.values()]


def summary_sheet(scene: CompareScene, findings: Findings) -> Sheet:
    """Return a row of statistics for each setting, or for each cell of a paper's table."""
    if isinstance(findings, Report):
        return _report_sheet(findings)
    header = (*_key_header(scene, findings), *_STATISTICS)
    keyed = _keyed_summaries(scene, findings)
    if isinstance(findings, SweepFindings):
        return Sheet((*header, "ert"), [[*keys, *_statistics(summary), summary.ert] for keys, summary in keyed])
    rows = [
        [*keys, *_statistics(summary), *tests, summary.ert]
        for (keys, summary), tests in zip(keyed, _test_results(scene, findings), strict=True)
    ]
    return Sheet((*header, "against_first", "p_holm", "friedman_rank", "ert"), rows)


def _test_results(scene: CompareScene, findings: StudyFindings) -> Iterator[list[Datum]]:
    """Yield each setting's verdict against the first algorithm, its p-value, and its algorithm's Friedman rank."""
    ranks = findings.friedman.ranks if findings.friedman else [nan] * len(scene.configs)
    for entries in findings.entries:
        for entry, rank in zip(entries, ranks, strict=True):
            test = entry.against_first
            yield [test.verdict, test.p, rank] if test else ["", nan, rank]


def _report_sheet(report: Report) -> Sheet:
    """Return a row for each cell of a paper's table. Each extra figure, such as a deviation, has two columns."""
    extra_names = list(dict.fromkeys(extra.name for cell in report.cells for extra in cell.extras))
    header = ["row", "algorithm", "published", "measured", "runs", "verdict", "instance", "remark"]
    for name in (*extra_names, "mark"):
        header += [f"{side}_{name.replace(' ', '_')}" for side in ("published", "measured")]
    return Sheet((*header, "fitted"), [_report_row(cell, extra_names) for cell in report.cells])


def _report_row(cell: Cell, extra_names: Sequence[str]) -> list[Datum]:
    """Return a cell's values, in the order of the header of `_report_sheet`."""
    extras = {extra.name: (extra.published, extra.measured) for extra in cell.extras}
    return [
        cell.row,
        cell.column,
        cell.published,
        cell.measured,
        cell.runs,
        cell.verdict_by_rule,
        "our own" if cell.own_instance else "",
        cell.remark,
        *(value for name in extra_names for value in extras.get(name, (nan, nan))),
        *cell.marks,
        "; ".join(reading.text for reading in cell.readings),
    ]


def runs_sheet(scene: CompareScene, findings: Findings) -> Sheet:
    """Return a row for each finished run. The rows are made as they are read."""
    if isinstance(findings, Report):
        raise SettingError("a paper’s table has only its summary to export")
    header = *_key_header(scene, findings), "run", "seed", "best", "evaluations", "evaluations_to_threshold", "feasible"
    return Sheet(header, _run_rows(_keyed_summaries(scene, findings)))


def _run_rows(keyed: Sequence[_KeyedSummary]) -> Iterator[list[Datum]]:
    for keys, summary in keyed:
        for number, record in zip(summary.numbers.tolist(), summary.records.tolist(), strict=True):
            _done, value, feasible, nfev, hit = record
            seed = summary.setting.plan(number).seed
            evaluations_to_threshold = hit or nan  # a hit of 0 means that the run never came that near
            yield [*keys, number + 1, seed, value, nfev, evaluations_to_threshold, int(feasible)]


def curves_sheet(scene: CompareScene, findings: Findings) -> Sheet:
    """Return the quartiles of the best value and of the variance, at each point where the runs were sampled."""
    if not isinstance(findings, StudyFindings):
        raise SettingError("only a study keeps curves; a sweep or a paper’s table does not")
    time_unit = "generation" if scene.generations else "evaluations"
    curve_names = [f"{curve}_{quartile}" for curve in ("best", "variance") for quartile in ("q1", "median", "q3")]
    return Sheet(("problem", "algorithm", time_unit, *curve_names), _curve_rows(scene, findings))


def _curve_rows(scene: CompareScene, findings: StudyFindings) -> Iterator[list[Datum]]:
    for problem, entries in zip(scene.problems, findings.entries, strict=True):
        for entry in entries:
            for index, mark in enumerate(entry.summary.setting.marks):
                best, variance = entry.quartiles[:, :, index].T.tolist()  # three quartiles of each
                yield [problem.label, entry.label, int(mark), *best, *variance]

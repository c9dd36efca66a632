"""A study's or a sweep's results as a table for people. Its caption is in results_caption.py."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hsgui.analysis.batch.significance import RankSumResult, p_as_text
from hsgui.analysis.batch.statistics import Summary, is_feasible, leaders
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.views import CompareScene
from hsgui.studies.study import StudyFindings, SweepFindings
from hsgui.tables.table import BLANK, Column, Entry, Group, NumberFormat, Table

INFEASIBLE = "infeasible"
_RANKED = ("best", "median", "mean", "worst")  # the statistics whose best value is marked
_LONGEST_NAME_IN_HEADER = 10
_SMALLEST_PLAIN_P = 0.001
_MEASURES = (
    Column("Best", drop_order=3),
    Column("Median"),
    Column("Mean", drop_order=1),
    Column("Worst", drop_order=5),
    Column("Std", drop_order=2),
    Column("Success"),
    Column("Feasible"),
    Column("Reached at", drop_order=7),
    Column("ERT", drop_order=6),
)


class _Row(NamedTuple):
    """What one row of the table is made from."""

    keys: list[str]  # the algorithm, or the value of each swept parameter
    summary: Summary
    test: RankSumResult | None = None  # against the first algorithm


class _Formats(NamedTuple):
    """How the table's values are written."""

    results: NumberFormat
    deviations: NumberFormat


def _rows_by_problem(scene: CompareScene, findings: StudyFindings | SweepFindings) -> list[list[_Row]]:
    if isinstance(findings, StudyFindings):
        return [
            [
                _Row([label], entry.summary, entry.against_first)
                for label, entry in zip(scene.labels(), row, strict=True)
            ]
            for row in findings.entries
        ]

    def swept_values(cell: tuple[int, ...]) -> list[str]:
        return [str(sweep.values[index]) for sweep, index in zip(scene.sweeps, cell, strict=True)]

    return [[_Row(swept_values(cell), cells[cell]) for cell in sorted(cells)] for cells in findings.cells]


def _offset(problem: ProblemSpec) -> float:
    """Return what is subtracted from a problem's values: a BBOB function's arbitrary optimum, and otherwise 0."""
    if "bbob" not in problem.function.traits:
        return 0.0
    return problem.build().optimum or 0.0


def _value(summary: Summary, statistic: str) -> float | None:
    """Return a statistic as it is shown, or None if infeasible runs that have no value went into it."""
    spec = summary.setting.problem
    value = float(getattr(summary, statistic))
    if spec.build().ranked and summary.runs and not is_feasible(summary, statistic):
        return None
    return value if statistic == "deviation" else value - _offset(spec)


def _percentage(share: float) -> str:
    """Write a share as a whole percentage. It reads 0% or 100% only if it is exactly that."""
    if math.isnan(share):
        return BLANK
    if 0 < share < 0.01:
        return "<1%"
    if 0.99 < share < 1:
        return ">99%"
    return f"{share:.0%}"


def _shares(values: Sequence[float]) -> list[Entry]:
    """Return percentages, with the highest marked unless it is 0."""
    highest = max((value for value in values if value > 0), default=math.nan)
    return [Entry(_percentage(value), is_best=value == highest) for value in values]


def _counts(values: Sequence[float]) -> list[Entry]:
    """Return numbers of evaluations, with the lowest marked."""
    lowest = min(filter(math.isfinite, values), default=math.nan)
    return [Entry(f"{value:,.0f}" if math.isfinite(value) else BLANK, is_best=value == lowest) for value in values]


def _formats(scene: CompareScene, rows_by_problem: Sequence[Sequence[_Row]]) -> _Formats:
    """Choose the formats. Deviations share that of the results, unless it would round one of them to 0."""
    results = _results_format(scene, rows_by_problem)
    deviations = [_value(row.summary, "deviation") for rows in rows_by_problem for row in rows]
    rounds_one_to_zero = any(results(deviation) == results(0.0) for deviation in deviations if deviation)
    if results.has_exponent or rounds_one_to_zero:
        return _Formats(results, deviations=NumberFormat(2, has_exponent=True))
    return _Formats(results, deviations=results)


def _results_format(scene: CompareScene, rows_by_problem: Sequence[Sequence[_Row]]) -> NumberFormat:
    """Choose a format with enough digits to tell the best median and the best mean from the others."""
    values = []
    close_pairs = []
    for problem, rows in zip(scene.problems, rows_by_problem, strict=True):
        summaries = [row.summary for row in rows]
        for statistic in _RANKED:
            leading = []
            trailing = []
            for summary, leads in zip(summaries, leaders(summaries, statistic, scene.floor_of(problem)), strict=True):
                value = _value(summary, statistic)
                if value is None:
                    continue
                values.append(value)
                if leads:
                    leading.append(value)
                else:
                    trailing.append(value)
            if leading and statistic in ("median", "mean"):
                close_pairs += [(leading[0], value) for value in trailing]
    return NumberFormat.for_values(values, close_pairs)


def _measure_columns(summaries: Sequence[Summary], floor: float, formats: _Formats) -> list[list[Entry]]:
    """Return one problem's entries under each of `_MEASURES`."""

    def text(summary: Summary, statistic: str, number_format: NumberFormat) -> str:
        value = _value(summary, statistic)
        if value is None:
            return BLANK if statistic == "deviation" else INFEASIBLE
        return number_format(value)

    columns = []
    for statistic in _RANKED:
        marked = zip(summaries, leaders(summaries, statistic, floor), strict=True)
        columns.append([Entry(text(each, statistic, formats.results), is_best=leads) for each, leads in marked])
    return [
        *columns,
        [Entry(text(each, "deviation", formats.deviations)) for each in summaries],
        _shares([each.success_rate for each in summaries]),
        _shares([each.feasible_share for each in summaries]),
        _counts([each.evaluations_to_hit for each in summaries]),
        _counts([each.ert for each in summaries]),
    ]


def _p_entry(test: RankSumResult | None) -> Entry:
    """Return the entry for a test's p-value."""
    if test is None:
        return Entry("")
    if test.bound is not None:
        return Entry(p_as_text(test).replace(" ", ""))
    return Entry(f"{test.p:.3f}" if test.p >= _SMALLEST_PLAIN_P else NumberFormat(1, has_exponent=True)(test.p))


def _group_title(problem: ProblemSpec) -> str:
    """Name a problem, and say if its figures are errors or if higher ones are better."""
    parts = [problem.label]
    if _offset(problem):
        parts.append("errors")
    if problem.build().maximize:
        parts.append("maximised")
    return ", ".join(parts)


def results_table(scene: CompareScene, findings: StudyFindings | SweepFindings) -> Table:
    """Return a row for each algorithm or swept setting, grouped by problem, with the best of each column marked."""
    rows_by_problem = _rows_by_problem(scene, findings)
    formats = _formats(scene, rows_by_problem)
    is_unfinished = any(row.summary.runs != scene.runs for rows in rows_by_problem for row in rows)
    groups = []
    for problem, rows in zip(scene.problems, rows_by_problem, strict=True):
        measure_columns = _measure_columns([row.summary for row in rows], scene.floor_of(problem), formats)
        entries = [
            [
                *map(Entry, row.keys),
                Entry(f"{row.summary.runs:,}" if is_unfinished else ""),
                *(column[index] for column in measure_columns),
                Entry(row.test.verdict if row.test else ""),
                _p_entry(row.test),
            ]
            for index, row in enumerate(rows)
        ]
        groups.append(Group(_group_title(problem), entries))
    swept_labels = [scene.configs[0].algorithm.parameter(sweep.parameter).label for sweep in scene.sweeps]
    key_columns = [Column(name, is_text=True) for name in swept_labels or ["Algorithm"]]
    first = scene.labels()[0]
    against_first = Column(f"vs {first if len(first) <= _LONGEST_NAME_IN_HEADER else 'first'}", is_text=True)
    columns = [*key_columns, Column("Runs"), *_MEASURES, against_first, Column("p")]
    return Table(columns, groups, keys=len(key_columns)).without_blank_columns()

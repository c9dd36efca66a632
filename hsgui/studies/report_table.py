"""A paper's table, with our measurements beside it, as a table for people."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.rows import Cell
from hsgui.analysis.papers.tables import PROPOSED
from hsgui.analysis.papers.tallies import verdicts_in_words
from hsgui.analysis.papers.verdict import AGREES, BETTER, CANNOT_TELL, WORSE
from hsgui.problems.function import FLOOR
from hsgui.scene.views import CompareScene
from hsgui.studies import findings_text
from hsgui.studies.results_caption import settings_in_words
from hsgui.support.numerals import counted, shown
from hsgui.tables.table import BLANK, Column, Entry, Group, NumberFormat, Table

_VERDICT_SIGNS = {AGREES: "=", BETTER: "+", WORSE: "−", CANNOT_TELL: "?"}
_SIGNS_IN_WORDS = (
    "Ours agrees with the paper (=), is better (+), is worse (−), or we cannot tell (?). To agree, gaps to the "
    "optimum must be within a factor of 1.5, after allowing for rounding and two standard errors; rates get only "
    "that allowance."
)
_EXTRA_HEADINGS = {"deviation": "std"}
_EXTRA_FORMAT = NumberFormat(2, has_exponent=True)


class _Formats(NamedTuple):
    """How the table's figures are written."""

    rates: NumberFormat
    values: NumberFormat

    def of(self, cell: Cell) -> NumberFormat:
        return self.rates if cell.is_rate else self.values


def _formats(report: Report) -> _Formats:
    """Choose the formats. Values get enough digits to show any difference that a verdict reports."""
    cells = [cell for cell in report.cells if not cell.is_rate]
    values = [value for cell in cells for value in (cell.published, cell.measured)]
    # Only where an optimum is far from 0 do the figures of a row begin with the same digits.
    close_pairs = [(cell.published, cell.measured) for cell in cells if cell.verdict in (BETTER, WORSE)]
    return _Formats(rates=NumberFormat(1, has_exponent=False), values=NumberFormat.for_values(values, close_pairs))


def _rows(report: Report) -> list[list[Cell]]:
    """Return the cells of each row of the paper's table."""
    return [list(cells) for _, cells in groupby(report.cells, key=lambda cell: cell.row)]


def _row_name(cells: Sequence[Cell]) -> str:
    return cells[0].row + ("°" if any(cell.own_instance for cell in cells) else "")


def _leaders(figures: Sequence[float], are_rates: bool) -> list[bool]:
    """Return which of a row's figures are best: the highest rate, or else the lowest value, where those near 0 tie.

    None is best if there are fewer than two to compare, or if every rate is 0.
    """
    if are_rates:
        costs = [-figure for figure in figures]
    else:
        costs = [0.0 if abs(figure) < FLOOR else figure for figure in figures]
    known = list(filter(math.isfinite, costs))
    if len(known) < 2 or (are_rates and not any(known)):
        return [False] * len(figures)
    return [cost == min(known) for cost in costs]


def report_list(report: Report) -> Table:
    """Return a row for each cell, with its verdict in words and whatever the paper prints beside it."""
    formats = _formats(report)
    extra_names = list(dict.fromkeys(extra.name for cell in report.cells for extra in cell.extras))
    columns = [
        Column("Algorithm", is_text=True),
        Column("Paper"),
        Column("Ours"),
        Column("Ours vs paper", is_text=True),
    ]
    for order, name in enumerate(extra_names, start=1):  # where room is short, the last extras go first
        heading = _EXTRA_HEADINGS.get(name, name)
        columns += [Column(f"{side} {heading}", drop_order=order) for side in ("Paper", "Our")]
    groups = [
        Group(_row_name(cells), [_list_row(cell, formats.of(cell), extra_names) for cell in cells])
        for cells in _rows(report)
    ]
    return Table(columns, groups).without_blank_columns()


def _list_row(cell: Cell, number_format: NumberFormat, extra_names: Sequence[str]) -> list[Entry]:
    """Return one cell's row of `report_list`."""
    published_mark, measured_mark = cell.marks
    texts = [
        cell.column,
        number_format(cell.published) + published_mark,
        number_format(cell.measured) + measured_mark,
        cell.verdict + ("*" if cell.remark else ""),
    ]
    extras = {extra.name: (extra.published, extra.measured) for extra in cell.extras}
    for name in extra_names:
        texts += [_EXTRA_FORMAT(value) for value in extras.get(name, (math.nan, math.nan))]
    return [Entry(text) for text in texts]


def report_grid(report: Report) -> Table:
    """Return a column for each algorithm, the paper's own first, and our figures under each line of the paper's."""
    formats = _formats(report)
    algorithms = sorted(dict.fromkeys(cell.column for cell in report.cells), key=lambda name: name not in PROPOSED)
    groups = [Group(_row_name(cells), _grid_lines(cells, formats.of(cells[0]), algorithms)) for cells in _rows(report)]
    return Table([Column("", is_text=True), *map(Column, algorithms)], groups)


def _grid_lines(cells: Sequence[Cell], number_format: NumberFormat, algorithms: Sequence[str]) -> list[list[Entry]]:
    """Return the two lines of `report_grid` for one row of the paper's table: the paper's, and ours."""
    paper_leaders = _leaders([cell.published for cell in cells], cells[0].is_rate)
    our_leaders = _leaders([cell.measured for cell in cells], cells[0].is_rate)
    paper = dict.fromkeys(algorithms, Entry(BLANK))
    ours = dict.fromkeys(algorithms, Entry(BLANK))
    for cell, leads_in_paper, leads_in_ours in zip(cells, paper_leaders, our_leaders, strict=True):
        published_mark, measured_mark = cell.marks
        measured_mark += _VERDICT_SIGNS.get(cell.verdict, "")
        paper[cell.column] = Entry(number_format(cell.published), is_best=leads_in_paper, mark=published_mark)
        ours[cell.column] = Entry(number_format(cell.measured), is_best=leads_in_ours, mark=measured_mark)
    return [[Entry("paper"), *paper.values()], [Entry("ours"), *ours.values()]]


def marks_remark(report: Report) -> str:
    """Explain the marks that the table has, other than its verdicts."""
    marks = {mark for cell in report.cells for mark in cell.marks}
    sentences = []
    if any(cell.own_instance for cell in report.cells):
        sentences.append("° marks our own shift or rotation.")
    if marks - {""}:
        if report.table.paper == "lin":
            meaning = "† marks a best that is significantly better than the second best"
        else:
            meaning = "† marks a result that is significantly worse than EHS, and ‡ one that is better"
        sentences.append(f"{meaning}; our marks are by the two-sided Wilcoxon rank-sum test at the 5% level.")
    return " ".join(sentences)


def remarks_on_cells(report: Report) -> list[str]:
    """Return each remark once, after the rows that it is about."""
    rows_by_remark: dict[str, list[str]] = {}
    for cell in report.cells:
        if cell.remark:
            rows_by_remark.setdefault(cell.remark, []).append(cell.row)
    return [f"* {'; '.join(dict.fromkeys(rows))}: {remark}" for remark, rows in rows_by_remark.items()]


def _settings(report: Report) -> list[str]:
    """Return a sentence for each column that was run, with the settings that all its cells share."""
    sentences = []
    for column in dict.fromkeys(cell.column for cell in report.cells):
        configs = [each.config for cell in report.cells if cell.column == column for each in cell.settings]
        if not configs:
            continue
        first = configs[0]
        varied = [
            name for name, value in first.settings if any(dict(each.settings).get(name) != value for each in configs)
        ]
        labels = ", ".join(first.algorithm.parameter(name).label for name in varied)
        by_function = f"; {labels} by function" if varied else ""
        sentences.append(f"Settings of {column}: {settings_in_words(first, varied)}{by_function}.")
    return sentences


def _experiment(report: Report) -> list[str]:
    """Return sentences on the runs, their budget, and any threshold for success."""
    settings = [each for cell in report.cells for each in cell.settings]
    budgets = dict.fromkeys(
        counted(each.generations, "generation") if each.generations else counted(each.evaluations, "evaluation")
        for each in settings
    )
    done = {cell.runs for cell in report.cells if cell.settings}
    runs = counted(max(done), "run") if len(done) == 1 else f"up to {counted(max(done), 'run')}"
    sentences = [
        f"Ours are from {runs} (the paper’s from {report.table.runs:,}), with a budget of {' or '.join(budgets)}."
    ]
    settings_of_rates = [each for cell in report.cells if cell.is_rate for each in cell.settings]
    thresholds = sorted({each.threshold for each in settings_of_rates if each.threshold is not None})
    if thresholds:
        ends = shown(thresholds[0])
        if len(thresholds) > 1:
            ends += f" to {shown(thresholds[-1])}"
        by_function = ", as the paper sets for each function" if len(thresholds) > 1 else ""
        sentences.append(f"A success comes within {ends} of the optimum{by_function}.")
    return sentences


def report_caption(scene: CompareScene, report: Report) -> list[str]:
    """Return sentences that name the runs, the budget, the rule of the verdicts and the settings."""
    sentences = [
        f"{findings_text.heading(scene, report)}.",
        *_experiment(report),
        f"The best of each line is in bold, and figures within {shown(FLOOR)} of 0 tie.",
        "" if scene.equal_evaluations else _SIGNS_IN_WORDS,
        marks_remark(report),
        verdicts_in_words(report, scene.equal_evaluations),
        *_settings(report),
    ]
    return list(filter(None, sentences))

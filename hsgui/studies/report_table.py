"""A paper's table, with our measurements beside it, as a table for people."""

import math
from collections.abc import Sequence
from itertools import groupby

from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.rows import Cell
from hsgui.analysis.papers.tables import PROPOSED
from hsgui.analysis.papers.tallies import summing_up
from hsgui.analysis.papers.verdict import AGREES, BETTER, CANNOT_TELL, WORSE
from hsgui.problems.function import FLOOR
from hsgui.scene.views import CompareScene
from hsgui.studies import sheets
from hsgui.studies.results_table import settings_in_words
from hsgui.support.numerals import counted, shown
from hsgui.tables.table import BLANK, Column, Entry, Group, NumberFormat, Table

_VERDICT_SIGNS = {AGREES: "=", BETTER: "+", WORSE: "−", CANNOT_TELL: "?"}
_SIGNS_IN_WORDS = (
    "Ours agrees with the paper (=), is better (+), is worse (−), or we cannot tell (?). To agree, gaps to the "
    "optimum must be within a factor of 1.5, after allowing for rounding and two standard errors; rates get only "
    "that allowance."
)
_SIDES = ("published", "measured")
_EXTRA_NAMES = {"deviation": "std"}


def _rows(report: Report) -> list[list[Cell]]:
    return [list(cells) for _, cells in groupby(report.cells, key=lambda cell: cell.row)]


def _leaders(cells: Sequence[Cell], side: str) -> list[bool]:
    """Return which of a row's figures are best: the highest rate, or else the lowest, where those near 0 tie."""
    values = [getattr(cell, side) for cell in cells]
    costs = [-value if cells[0].is_rate else 0.0 if abs(value) < FLOOR else value for value in values]
    known = list(filter(math.isfinite, costs))
    if len(known) < 2 or (cells[0].is_rate and not any(known)):
        return [False] * len(cells)
    return [cost == min(known) for cost in costs]


def _formats(report: Report) -> dict[bool, NumberFormat]:
    """Return the format of the table's figures, by whether they are rates."""
    cells = [cell for cell in report.cells if not cell.is_rate]
    values = [getattr(cell, side) for cell in cells for side in _SIDES]
    # Only where an optimum is far from 0 do the figures of a row begin with the same digits.
    rivals = [(cell.published, cell.measured) for cell in cells if cell.verdict in (BETTER, WORSE)]
    return {True: NumberFormat(1, has_exponent=False), False: NumberFormat.suiting(values, rivals)}


def _row_name(cells: Sequence[Cell]) -> str:
    return cells[0].row + ("°" if any(cell.own_instance for cell in cells) else "")


def report_list(report: Report) -> Table:
    """Return a row for each cell, with its verdict in words and whatever the paper prints beside it."""
    formats = _formats(report)
    extras = list(dict.fromkeys(extra.name for cell in report.cells for extra in cell.extras))
    columns = [
        Column("Algorithm", is_text=True),
        Column("Paper"),
        Column("Ours"),
        Column("Ours vs paper", is_text=True),
    ]
    for need, name in enumerate(extras, start=1):
        columns += [Column(f"{side} {_EXTRA_NAMES.get(name, name)}", need) for side in ("Paper", "Our")]
    beside_format = NumberFormat(2, has_exponent=True)

    def row(cell: Cell) -> list[Entry]:
        beside = {extra.name: (extra.published, extra.measured) for extra in cell.extras}
        figures = [
            formats[cell.is_rate](getattr(cell, side)) + mark for side, mark in zip(_SIDES, cell.marks, strict=True)
        ]
        others = [beside_format(value) for name in extras for value in beside.get(name, (math.nan, math.nan))]
        return list(map(Entry, [cell.column, *figures, cell.verdict + ("*" if cell.remark else ""), *others]))

    groups = [Group(_row_name(cells), list(map(row, cells))) for cells in _rows(report)]
    return Table(columns, groups).without_blank_columns()


def report_grid(report: Report) -> Table:
    """Return a column for each algorithm, the paper's own first, and our figures under each line of the paper's."""
    formats = _formats(report)
    names = sorted(dict.fromkeys(cell.column for cell in report.cells), key=lambda name: name not in PROPOSED)
    groups = []
    for cells in _rows(report):
        written = formats[cells[0].is_rate]
        paper, ours = {}, {}
        for cell, *leads in zip(cells, *(_leaders(cells, side) for side in _SIDES), strict=True):
            paper[cell.column] = Entry(written(cell.published), leads[0], cell.marks[0])
            ours[cell.column] = Entry(
                written(cell.measured), leads[1], cell.marks[1] + _VERDICT_SIGNS.get(cell.verdict, "")
            )
        lines = [
            [Entry(source), *(figures.get(name, Entry(BLANK)) for name in names)]
            for source, figures in (("paper", paper), ("ours", ours))
        ]
        groups.append(Group(_row_name(cells), lines))
    return Table([Column("", is_text=True), *map(Column, names)], groups)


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
    rows: dict[str, dict[str, None]] = {}
    for cell in report.cells:
        if cell.remark:
            rows.setdefault(cell.remark, {})[cell.row] = None
    return [f"* {'; '.join(names)}: {remark}" for remark, names in rows.items()]


def _settings(report: Report) -> list[str]:
    """Return a sentence for each column that was run, with the settings that all its cells share."""
    sentences = []
    for column in dict.fromkeys(cell.column for cell in report.cells):
        configs = [each.config for cell in report.cells if cell.column == column for each in cell.settings]
        if configs:
            varied = [
                name
                for name, value in configs[0].settings
                if any(dict(each.settings).get(name) != value for each in configs)
            ]
            labels = ", ".join(configs[0].algorithm.parameter(name).label for name in varied)
            by_function = f"; {labels} by function" if varied else ""
            sentences.append(f"Settings of {column}: {settings_in_words(configs[0], varied)}{by_function}.")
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
    rated = [each for cell in report.cells if cell.is_rate for each in cell.settings]
    if thresholds := sorted({each.threshold for each in rated if each.threshold is not None}):
        ends = " to ".join(map(shown, dict.fromkeys((thresholds[0], thresholds[-1]))))
        by_function = ", as the paper sets for each function" if len(thresholds) > 1 else ""
        sentences.append(f"A success comes within {ends} of the optimum{by_function}.")
    return sentences


def report_caption(scene: CompareScene, report: Report) -> list[str]:
    """Return sentences that name the runs, the budget, the rule of the verdicts and the settings."""
    sentences = [
        f"{sheets.heading(scene, report)}.",
        *_experiment(report),
        f"The best of each line is in bold, and figures within {shown(FLOOR)} of 0 tie.",
        "" if scene.equal_evaluations else _SIGNS_IN_WORDS,
        marks_remark(report),
        summing_up(report, scene.equal_evaluations),
        *_settings(report),
    ]
    return list(filter(None, sentences))

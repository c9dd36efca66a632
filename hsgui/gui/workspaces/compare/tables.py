"""A study's two tables: the statistics of each algorithm on each problem, and every single run."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QModelIndex, Slot

from hsgui.analysis.batch.significance import p_in_words
from hsgui.analysis.batch.statistics import Summary, leaders
from hsgui.gui.appearance.look import GREEN, VERMILLION
from hsgui.gui.panels.panel import Mode, StageContext
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.plots.tables.selectable_table import SelectableTable, TableItem
from hsgui.gui.workspaces.compare.findings import (
    FindingsPanel,
    FinishedRun,
    chosen_entries,
    hides_winner,
    number_or_dash,
)
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.views import CompareScene
from hsgui.studies import findings_text
from hsgui.studies.results_table import results_table
from hsgui.studies.study import AlgorithmResults, StudyFindings
from hsgui.support.numerals import counted, shown
from hsgui.tables.table import Table

_VERDICT_TINTS = {"better": GREEN, "worse": VERMILLION}
_NAME_COLUMNS = ("Problem", "Algorithm")
_FIGURE_COLUMNS = ("Runs", "Best", "Median", "Mean", "Worst", "Std", "Success", "Reached at", "ERT")
_PRINTED_CELL_PADDING = 11  # pixels
_PRINTED_TABLE_MARGIN = 6


class StatisticsPanel(FindingsPanel):
    """A row for each algorithm on each problem. A click on a row makes the plots show its problem."""

    def __init__(self, context: StageContext) -> None:
        self.table = SelectableTable(context.look, "Statistics")
        self._rows_per_problem = 1
        super().__init__(context, self.table)
        self.table.clicked.connect(self._choose_problem)
        self.table.activated.connect(self._choose_problem)

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        if self.look.printed:
            self._show_for_print(scene, findings)
        else:
            self._show_for_screen(scene, findings)

    def _show_for_screen(self, scene: CompareScene, findings: StudyFindings) -> None:
        """Show every problem and every column."""
        has_constraints = any(problem.function.constraints for problem in scene.problems)
        header = [*_NAME_COLUMNS, *_FIGURE_COLUMNS]
        if has_constraints:
            header.append("Feasible")
        header.append(f"Against {scene.label_parts()[0].name} (Holm)")
        rows = []
        for problem, entries in zip(scene.problems, findings.entries, strict=True):
            rows += _rows_of_problem(scene, problem, entries, has_constraints)
        self._rows_per_problem = len(scene.configs)
        order = _column_order(header, has_test=len(scene.configs) > 1)
        self.table.show_items(
            header=[header[column] for column in order],
            count=len(rows),
            item=lambda row, column: rows[row][order[column]],
            text_columns=len(_NAME_COLUMNS),
        )

    def _show_for_print(self, scene: CompareScene, findings: StudyFindings) -> None:
        """Show the plotted problem's part of the printed table, with as many columns as there is room for."""
        table = results_table(scene, findings)
        table = self._narrowed(replace(table, groups=[table.groups[scene.display.problem - 1]]))
        (group,) = table.groups
        rows = [[TableItem(cell.text, strong=cell.is_best) for cell in row] for row in group.rows]
        self.table.show_items(table.header, len(rows), lambda row, column: rows[row][column], text_columns=table.keys)
        notes = [Key("bold: the best")]
        if "Success" in table.header:
            notes.append(Key(f"success: {findings_text.success_rule(scene, [scene.chosen_problem])}"))
        if "p" in table.header:
            notes.append(Key("p: rank-sum test, with Holm’s correction"))
        self.legend.show_keys(notes, f"{group.title}: {counted(scene.runs, 'run')}")

    def _narrowed(self, table: Table) -> Table:
        """Drop columns until the table fits the panel."""

        def width_of(column: int) -> float:
            widest = max(self.look.width_of(text, 12, bold=True) for text in table.texts(column))
            return widest + _PRINTED_CELL_PADDING

        return table.narrowed(width_of, self.width() - _PRINTED_TABLE_MARGIN)

    @Slot(QModelIndex)
    def _choose_problem(self, index: QModelIndex) -> None:
        chosen = 1 + index.row() // self._rows_per_problem
        self.ask_edit(lambda scene: scene.with_display(problem=chosen), "problem")


def _column_order(header: list[str], has_test: bool) -> list[int]:
    """Put the median, the test (the last column) and the successes first, where a small screen still shows them."""
    test = len(header) - 1
    names = range(len(_NAME_COLUMNS))
    leading = [*names, header.index("Median"), test, header.index("Success")]
    order = leading + [column for column in range(len(header)) if column not in leading]
    if not has_test:
        order.remove(test)
    return order


def _rows_of_problem(
    scene: CompareScene, problem: ProblemSpec, entries: Sequence[AlgorithmResults], has_constraints: bool
) -> list[list[TableItem]]:
    """Return a row for each algorithm. The first names the problem, and those with the best median are bold."""
    have_best_median = leaders([entry.summary for entry in entries], "median", scene.floor_of(problem))
    offset = _offset_of(problem)
    problem_name = f"{problem.label}, errors" if offset else problem.label
    first = entries[0]
    rows = []
    for entry, is_best, label in zip(entries, have_best_median, scene.labels(), strict=True):
        texts = [label, *_figures(entry.summary, offset, has_constraints)]
        row = [TableItem(problem_name if entry is first else "")]
        row += [TableItem(text, strong=is_best) for text in texts]
        row.append(_against_first(scene, problem, first, entry))
        rows.append(row)
    return rows


def _offset_of(problem: ProblemSpec) -> float:
    """Return what to subtract from the values: a BBOB function's optimum, whose size would hide their differences."""
    if "bbob" in problem.function.traits:
        return problem.build().optimum or 0.0
    return 0.0


def _figures(summary: Summary, offset: float, has_constraints: bool) -> list[str]:
    """Return the texts under `_FIGURE_COLUMNS`, and then the share of feasible runs if the table has that column."""
    values = np.subtract((summary.best, summary.median, summary.mean, summary.worst), offset)
    texts = [
        f"{summary.runs:,}",
        *map(number_or_dash, values),
        number_or_dash(summary.deviation),
        number_or_dash(summary.success_rate, ".0%"),
        number_or_dash(summary.evaluations_to_hit, ",.0f"),
        "∞" if summary.ert == math.inf else number_or_dash(summary.ert, ",.0f"),
    ]
    if has_constraints:
        texts.append(number_or_dash(summary.feasible_share, ".0%"))
    return texts


def _against_first(
    scene: CompareScene, problem: ProblemSpec, first: AlgorithmResults, entry: AlgorithmResults
) -> TableItem:
    """Return the verdict of the rank-sum test. It names the floor where that made ties, as the medians may disagree."""
    if entry.against_first is None or hides_winner(scene):
        return TableItem("")
    text = f"{entry.against_first.verdict}, {p_in_words(entry.against_first)}"
    if findings_text.tied_by_floor(scene, problem, [first, entry]):
        text += f"; under {shown(scene.floor_of(problem))} all tie"
    return TableItem(text, _VERDICT_TINTS.get(entry.against_first.verdict))


class RunsPanel(FindingsPanel):
    """A row for each finished run on the chosen problem. A double click opens the run."""

    def __init__(self, context: StageContext) -> None:
        self.table = SelectableTable(context.look, "Every run")
        self._runs: list[FinishedRun] = []
        super().__init__(context, self.table)
        self.table.activated.connect(self._watch)

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        entries = chosen_entries(scene, findings)
        self._runs = [FinishedRun(entry, place) for entry in entries for place in range(entry.summary.runs)]
        can_be_clicked = self.context.mode in (Mode.WINDOW, Mode.FOLDED)
        run_heading = "Run (double-click to watch)" if can_be_clicked else "Run"
        header = ("Algorithm", run_heading, "Seed", "Best", "Reached at")
        self.table.show_items(header, len(self._runs), self._run_item, text_columns=1)

    def _run_item(self, row: int, column: int) -> TableItem:
        """Return the text of one cell. Runs are numbered from 1 here."""
        if row >= len(self._runs):
            return TableItem("")
        run = self._runs[row]
        digits = 5 if self.look.printed else 10
        reached_at = run.record["hit"]
        texts = (
            run.entry.label,
            str(run.number + 1),
            str(run.setting.plan(run.number).seed),
            shown(run.record["value"], digits),
            f"{reached_at:,}" if reached_at else "–",
        )
        return TableItem(texts[column])

    @Slot(QModelIndex)
    def _watch(self, index: QModelIndex) -> None:
        run = self._runs[index.row()]
        self.watch(run.setting, run.number)

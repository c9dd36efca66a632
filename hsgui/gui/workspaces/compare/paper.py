"""A paper's table, with what we measure beside what it prints."""

import math
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, Slot
from PySide6.QtWidgets import QPlainTextEdit

from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.rows import UNMARKED, Cell
from hsgui.analysis.papers.tables import PROPOSED
from hsgui.analysis.papers.tallies import readings_in_words
from hsgui.analysis.papers.verdict import AGREES, BETTER, CANNOT_TELL, NOT_RUN, RULE, WORSE
from hsgui.engine.caption import Phrase
from hsgui.gui.appearance.look import GREEN, VERMILLION
from hsgui.gui.panels.layout import RememberingSplitter
from hsgui.gui.panels.panel import Mode, StageContext
from hsgui.gui.plots.base.markers import Marker
from hsgui.gui.plots.captions.caption import CaptionBox
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.plots.tables.selectable_table import SelectableTable, TableItem
from hsgui.gui.widgets.layouts import column
from hsgui.gui.workspaces.compare.findings import FindingsPanel, number_or_dash
from hsgui.gui.workspaces.compare.paper_cells import cell_text, lines_in_a_cell
from hsgui.scene.views import CompareScene
from hsgui.studies import findings_text
from hsgui.studies.study import scene_of_row
from hsgui.support.numerals import counted

_VERDICT_TEXTS = {
    AGREES: "ours agrees with the printed figure",
    BETTER: "ours is better",
    WORSE: "ours is worse",
    CANNOT_TELL: "cannot tell",
}
# A click on a row's name opens a study of that row, with a number of runs between these.
_FEWEST_ROW_RUNS = 3
_MOST_ROW_RUNS = 30


class _Place(NamedTuple):
    """Where a cell is in the table on screen. Column 0 holds the rows' names."""

    row: int
    column: int


def _without_our_results(report: Report) -> Report:
    cells = (replace(cell, measured=math.nan, verdict="", marks=UNMARKED) for cell in report.cells)
    return replace(report, cells=tuple(cells))


def _column_names(report: Report) -> list[str]:
    """List the columns. A wide table scrolls, so the paper's own algorithm comes first, and those not run come last."""
    ordered = sorted(report.cells, key=lambda cell: (cell.verdict == NOT_RUN, cell.column not in PROPOSED))
    return list(dict.fromkeys(cell.column for cell in ordered))


class PaperPanel(FindingsPanel):
    """The `table` panel. In the window it has notes beneath it, and on a slide or in a picture it has footnotes."""

    kind = Report

    def __init__(self, context: StageContext) -> None:
        look = context.look
        self.table = SelectableTable(look, "The paper’s table", lines=2)
        self.notes = QPlainTextEdit(readOnly=True)
        self.footnotes = CaptionBox(replace(look, scale=0.95 * look.scale), lines=2.4)
        table_and_notes = RememberingSplitter("paper", vertical=True, widgets=[self.table, self.notes], shares=[80, 20])
        super().__init__(context, column(table_and_notes, self.footnotes))
        self.footnotes.hide()
        self._tints = {AGREES: GREEN, BETTER: look.theme.accent, WORSE: VERMILLION, CANNOT_TELL: look.theme.muted}
        self._general_notes = ""  # about the whole table
        self._cells: dict[_Place, Cell] = {}
        self.notes.setAccessibleName("Notes on the table")
        self.notes.setTabChangesFocus(True)
        self.notes.setVisible(context.mode is Mode.WINDOW)
        self.table.activated.connect(self._watch)
        self.table.clicked.connect(self._show_details)

    def show_findings(self, scene: CompareScene, report: Report) -> None:
        if report.recorded and scene.display.hidden:  # a lesson has yet to ask its question
            report = _without_our_results(report)
        self._show_table(report)
        self.legend.show_keys(self._keys(scene, report), findings_text.heading(scene, report))
        if self.context.mode is not Mode.WINDOW and not self.look.printed:
            self._show_footnotes(report)
        self._show_notes(report)

    def _show_table(self, report: Report) -> None:
        """Give each of the report's cells its place, after a column of the rows' names."""
        row_names = list(dict.fromkeys(cell.row for cell in report.cells))
        column_names = _column_names(report)
        self._cells = {
            _Place(row_names.index(cell.row), 1 + column_names.index(cell.column)): cell for cell in report.cells
        }
        self.table.set_lines(lines_in_a_cell(len(column_names), self.look.slide))
        items = {place: self._item(cell) for place, cell in self._cells.items()}
        link_sign = " ›" if self.context.mode is Mode.WINDOW else ""
        for row, name in enumerate(row_names):
            items[_Place(row, 0)] = TableItem(name + link_sign, strong=True)
        self.table.show_items(
            header=["", *column_names],
            count=len(row_names),
            item=lambda row, column: items.get(_Place(row, column), TableItem("")),
            text_columns=1,
        )

    def _show_footnotes(self, report: Report) -> None:
        remarks = dict.fromkeys(cell.remark for cell in report.cells if cell.remark)
        self.footnotes.show_caption([[Phrase(f"* {remark}") for remark in remarks]])
        self.footnotes.setVisible(bool(remarks))

    def _show_notes(self, report: Report) -> None:
        """Show the notes on the whole table. If they are unchanged, any details of a clicked cell stay on show."""
        remarks = dict.fromkeys(f"* {cell.row}, {cell.column}: {cell.remark}" for cell in report.cells if cell.remark)
        text = "\n".join([*report.notes, *readings_in_words(report), f"The rule: {RULE}", *remarks])
        if text != self._general_notes:
            self._general_notes = text
            self.notes.setPlainText(text)

    def _keys(self, scene: CompareScene, report: Report) -> list[Key]:
        """Return the key to the table's colours and marks."""
        keys = []
        # In print each cell has its verdict in words, and in grey the tints are alike.
        if not self.look.printed and not scene.equal_evaluations:
            for verdict, colour in self._tints.items():
                keys.append(Key(_VERDICT_TEXTS[verdict], Marker("square", 5, fill=colour, edge=colour)))
            keys.append(Key("a difference may be our misreading"))
        if any(cell.own_instance for cell in report.cells):
            keys.append(Key("° our own shift or rotation"))
        if self.context.mode is not Mode.WINDOW and any(any(cell.marks) for cell in report.cells):
            keys.append(Key("† significantly best" if report.table.paper == "lin" else "† loses to EHS, ‡ beats it"))
        if any(cell.remark for cell in report.cells):
            keys.append(Key(f"* see hsgui reproduce {report.table.name}" if self.look.printed else "* see the notes"))
        if self.context.mode is Mode.WINDOW:
            keys.append(Key("click a row’s name for its curves"))
        return keys

    def _item(self, cell: Cell) -> TableItem:
        # A slide leaves out the deviations, to keep its type large.
        text = cell_text(cell, self.table.lines, with_deviation=not self.look.slide)
        return TableItem(text, self._tints.get(cell.verdict))

    @Slot(QModelIndex)
    def _show_details(self, index: QModelIndex) -> None:
        """Describe a clicked cell in the notes. A click outside the cells, as on a row's name, opens that row."""
        cell = self._cells.get(_Place(index.row(), index.column()))
        if cell is None:
            self._open_row(index.row())
            return
        parts = [f"{cell.row}, {cell.column}: {counted(cell.runs, 'run')}"]
        for extra in cell.extras:
            parts.append(f"{extra.name} {number_or_dash(extra.measured)} (paper {number_or_dash(extra.published)})")
        details = "; ".join(parts)
        self.notes.setPlainText(f"{details}. Double-click to watch the first run. {cell.remark}\n{self._general_notes}")

    def _open_row(self, row: int) -> None:
        """Open and start a study of a row's algorithms, which shows their curves."""
        cells = [cell for place, cell in self._cells.items() if place.row == row]
        self.ask_edit(lambda scene: scene_of_row(cells, min(max(scene.runs, _FEWEST_ROW_RUNS), _MOST_ROW_RUNS)))
        self.context.start()

    @Slot(QModelIndex)
    def _watch(self, index: QModelIndex) -> None:
        """Open the first run of a cell."""
        cell = self._cells.get(_Place(index.row(), index.column()))
        if cell is not None and cell.setting is not None:
            self.watch(cell.setting, 0)

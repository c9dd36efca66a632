"""A paper's table, with what we measure beside what it prints."""

import math
from dataclasses import replace

from PySide6.QtCore import QModelIndex, Slot
from PySide6.QtWidgets import QPlainTextEdit

from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.rows import Cell
from hsgui.analysis.papers.tables import PROPOSED
from hsgui.analysis.papers.tallies import trials_of
from hsgui.analysis.papers.verdict import AGREES, BETTER, CANNOT_TELL, NOT_RUN, RULE, WORSE
from hsgui.engine.caption import Phrase
from hsgui.gui.appearance.look import GREEN, VERMILLION
from hsgui.gui.panels.layout import Divided
from hsgui.gui.panels.panel import Mode, StageContext
from hsgui.gui.plots.base.markers import Marker
from hsgui.gui.plots.captions.caption import CaptionBox
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.plots.tables.selectable_table import SelectableTable, TableItem
from hsgui.gui.widgets.basic import column
from hsgui.gui.workspaces.compare.findings import FindingsPanel, number
from hsgui.gui.workspaces.compare.paper_cells import cell_text, lines_in_a_cell
from hsgui.scene.views import CompareScene
from hsgui.studies import sheets
from hsgui.studies.study import scene_of_row
from hsgui.support.numerals import counted

_KEYS = {
    AGREES: "ours agrees with the printed figure",
    BETTER: "ours is better",
    WORSE: "ours is worse",
    CANNOT_TELL: "cannot tell",
}


class PaperPanel(FindingsPanel):
    kind = Report

    def __init__(self, context: StageContext) -> None:
        look = context.look
        self.table, self.notes = SelectableTable(look, "The paper’s table", lines=2), QPlainTextEdit(readOnly=True)
        self.footnotes = CaptionBox(replace(look, scale=0.95 * look.scale), lines=2.4)
        super().__init__(context, column(Divided("paper", True, [self.table, self.notes], [80, 20]), self.footnotes))
        self.footnotes.hide()
        self._tints = {AGREES: GREEN, BETTER: look.theme.accent, WORSE: VERMILLION, CANNOT_TELL: look.theme.muted}
        self._general = ""
        self._cells: dict[tuple[int, int], Cell] = {}
        self.notes.setAccessibleName("Notes on the table")
        self.notes.setTabChangesFocus(True)
        self.notes.setVisible(context.mode is Mode.WINDOW)
        self.table.activated.connect(self._watch)
        self.table.clicked.connect(self._look_closer)

    def show_findings(self, scene: CompareScene, report: Report) -> None:
        if report.recorded and scene.display.hidden:  # a lesson has yet to ask its question
            report = replace(
                report,
                cells=tuple(replace(cell, measured=math.nan, verdict="", marks=("", "")) for cell in report.cells),
            )
        rows = {name: place for place, name in enumerate(dict.fromkeys(cell.row for cell in report.cells))}
        # A wide table scrolls, so the paper's own algorithm comes first, and those that were not run last.
        ordered = sorted(report.cells, key=lambda cell: (cell.verdict == NOT_RUN, cell.column not in PROPOSED))
        names = dict.fromkeys(cell.column for cell in ordered)
        columns = {name: place + 1 for place, name in enumerate(names)}
        self._cells = {(rows[cell.row], columns[cell.column]): cell for cell in report.cells}
        self.table.set_lines(lines_in_a_cell(len(columns), self.look.slide))
        items = {place: self._item(cell) for place, cell in self._cells.items()}
        items |= {
            (place, 0): TableItem(name + " ›" * (self.context.mode is Mode.WINDOW), strong=True)
            for name, place in rows.items()
        }
        self.table.show_items(["", *columns], len(rows), lambda *place: items.get(place, TableItem("")), 1)
        self.legend.show_keys(self._keys(scene, report), sheets.heading(scene, report))
        if self.context.mode is not Mode.WINDOW and not self.look.printed:
            said = list(dict.fromkeys(cell.remark for cell in report.cells if cell.remark))
            self.footnotes.show_caption([[Phrase(f"* {each}") for each in said]])
            self.footnotes.setVisible(bool(said))
        remarks = dict.fromkeys(f"* {cell.row}, {cell.column}: {cell.remark}" for cell in report.cells if cell.remark)
        if (text := "\n".join([*report.notes, *trials_of(report), f"The rule: {RULE}", *remarks])) != self._general:
            self._general = text
            self.notes.setPlainText(text)

    def _keys(self, scene: CompareScene, report: Report) -> list[Key]:
        """Return the key to the table's colours and marks."""
        keys = []
        # In print each cell has its verdict in words, and in grey the tints are alike.
        if not self.look.printed and not scene.equal_evaluations:
            keys += [
                Key(_KEYS[verdict], Marker("square", 5, colour, colour)) for verdict, colour in self._tints.items()
            ]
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
    def _look_closer(self, index: QModelIndex) -> None:
        row = [cell for (place, _), cell in self._cells.items() if place == index.row()]
        if (cell := self._cells.get((index.row(), index.column()))) is None:
            self.ask_edit(lambda scene: scene_of_row(row, min(max(scene.runs, 3), 30)), "")
            self.context.start()
            return
        beside = (f"{name} {number(ours)} (paper {number(theirs)})" for name, theirs, ours in cell.extras)
        about = "; ".join([f"{cell.row}, {cell.column}: {counted(cell.runs, 'run')}", *beside])
        self.notes.setPlainText(f"{about}. Double-click to watch the first run. {cell.remark}\n{self._general}")

    @Slot(QModelIndex)
    def _watch(self, index: QModelIndex) -> None:
        cell = self._cells.get((index.row(), index.column()))
        if cell is not None and cell.setting is not None:
            self.watch(cell.setting, 0)

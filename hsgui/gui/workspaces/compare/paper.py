"""A paper's table, with what we measure beside what it prints."""

import math
from dataclasses import replace

from PySide6.QtCore import QModelIndex, Slot
from PySide6.QtWidgets import QPlainTextEdit

from hsgui.analysis.papers.reproduction import Report
from hsgui.analysis.papers.rows import Cell
from hsgui.analysis.papers.tables import PROPOSED
from hsgui.analysis.papers.tallies import trials_of
from hsgui.analysis.papers.verdict import RULE
from hsgui.engine.caption import Phrase
from hsgui.gui.appearance.look import GREEN, VERMILLION
from hsgui.gui.panels.layout import Divided
from hsgui.gui.panels.panel import Mode, StageContext
from hsgui.gui.plots.caption import CaptionBox
from hsgui.gui.plots.grid import Grid, Item
from hsgui.gui.plots.legend import Key
from hsgui.gui.plots.markers import Marker
from hsgui.gui.widgets.basic import column
from hsgui.gui.workspaces.compare.findings import FindingsPanel, number
from hsgui.numerals import counted, shown
from hsgui.scene.compare import sheets
from hsgui.scene.compare.study import scene_of_row
from hsgui.scene.model import Scene

_FEW_COLUMNS = 3  # so few leave room for a cell to be one line, and the type larger


def _spread(cell: Cell, side: int) -> str:
    deviations = [extra[side] for extra in cell.extras if extra.name == "deviation"]
    return "".join(f" ± {shown(each, 2)}" for each in deviations if isinstance(each, float) and not math.isnan(each))


class PaperPanel(FindingsPanel):
    kind = Report

    def __init__(self, context: StageContext) -> None:
        look = context.look
        self.table, self.notes = Grid(look, "The paper’s table", lines=2), QPlainTextEdit(readOnly=True)
        self.footnotes = CaptionBox(replace(look, scale=0.95 * look.scale), lines=2.4)
        super().__init__(context, column(Divided("paper", True, [self.table, self.notes], [80, 20]), self.footnotes))
        self.footnotes.hide()
        self._tints = {
            "agrees": GREEN,
            "better": look.theme.accent,
            "worse": VERMILLION,
            "cannot tell": look.theme.muted,
        }
        self._general = ""
        self._cells: dict[tuple[int, int], Cell] = {}
        self.notes.setAccessibleName("Notes on the table")
        self.notes.setTabChangesFocus(True)
        self.notes.setVisible(context.mode is Mode.WINDOW)
        self.table.activated.connect(self._watch)
        self.table.clicked.connect(self._look_closer)

    def show_findings(self, scene: Scene, report: Report) -> None:
        if report.recorded and scene.display.hidden:  # a lesson has yet to ask its question
            report = replace(
                report,
                cells=tuple(replace(cell, measured=math.nan, verdict="", marks=("", "")) for cell in report.cells),
            )
        rows = {name: place for place, name in enumerate(dict.fromkeys(cell.row for cell in report.cells))}
        # A wide table scrolls, so the paper's own algorithm comes first, and those that were not run last.
        ordered = sorted(report.cells, key=lambda cell: (cell.verdict == "not run", cell.column not in PROPOSED))
        names = dict.fromkeys(cell.column for cell in ordered)
        columns = {name: place + 1 for place, name in enumerate(names)}
        self._cells = {(rows[cell.row], columns[cell.column]): cell for cell in report.cells}
        self.table.lines = 1 if self.look.slide and len(columns) <= _FEW_COLUMNS else 2
        items = {place: self._item(cell) for place, cell in self._cells.items()}
        items |= {
            (place, 0): Item(name + " ›" * (self.context.mode is Mode.WINDOW), strong=True)
            for name, place in rows.items()
        }
        self.table.show_items(["", *columns], len(rows), lambda *place: items.get(place, Item("")), 1)
        keys = [Key(verdict, Marker("square", 5, colour, colour)) for verdict, colour in self._tints.items()]
        if self.look.printed:  # each cell has its verdict in words, and in grey the tints are alike
            keys = []
        own = [Key("° our own shift or rotation")] * any(cell.own_instance for cell in report.cells)
        notes = f"* see hsgui reproduce {report.table.name}" if self.look.printed else "* see the notes"
        own += [Key(notes)] * any(cell.remark for cell in report.cells)
        hint = [Key("click a row’s name for its curves")] * (self.context.mode is Mode.WINDOW)
        self.legend.show_keys([*keys, *own, *hint], sheets.heading(scene, report))
        if self.context.mode is not Mode.WINDOW and not self.look.printed:
            said = list(dict.fromkeys(cell.remark for cell in report.cells if cell.remark))
            self.footnotes.show_caption([[Phrase(f"* {each}") for each in said]])
            self.footnotes.setVisible(bool(said))
        remarks = dict.fromkeys(f"* {cell.row}, {cell.column}: {cell.remark}" for cell in report.cells if cell.remark)
        if (text := "\n".join([*report.notes, *trials_of(report), f"The rule: {RULE}", *remarks])) != self._general:
            self._general = text
            self.notes.setPlainText(text)

    def _item(self, cell: Cell) -> Item:
        measured = (
            ""
            if math.isnan(cell.measured)
            else number(cell.measured) + "°" * cell.own_instance + _spread(cell, 2) + cell.marks[1]
        )
        ours = "  ".join(filter(None, [cell.verdict, measured])) or ("–" if cell.runs else "…")
        between = "\n" if self.table.lines > 1 else "   ·   "
        return Item(
            f"{ours}{between}paper  {number(cell.published)}{_spread(cell, 1)}{cell.marks[0]}{'*' * bool(cell.remark)}",
            self._tints.get(cell.verdict),
        )

    @Slot(QModelIndex)
    def _look_closer(self, index: QModelIndex) -> None:
        row = [cell for (place, _), cell in self._cells.items() if place == index.row()]
        if (cell := self._cells.get((index.row(), index.column()))) is None:
            self.context.ask_edit(lambda scene: scene_of_row(row, min(max(scene.runs, 3), 30)), "")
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

"""The list of all the claims, paper by paper."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QModelIndex, Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView

from hsgui.analysis.papers.claims.findings import NOT_REPRODUCED, PARTLY_REPRODUCED, REPRODUCED, Finding
from hsgui.gui.appearance.look import GREEN, ORANGE, Look
from hsgui.gui.plots.tables.selectable_table import SelectableTable, TableItem

_COLUMN_SHARES = {
    "Section": 0.07,
    "Claim": 0.28,
    "Verdict": 0.13,
    "We find it on": 0.2,
    "This rests on": 0.32,
}
_ROW_PADDING = 8


def verdict_tint(verdict: str, look: Look) -> str | None:
    """Return a verdict's colour. Failing to reproduce is grey and not red, as the fault may be ours."""
    return {REPRODUCED: GREEN, PARTLY_REPRODUCED: ORANGE, NOT_REPRODUCED: look.theme.muted}.get(verdict)


class ClaimList(SelectableTable):
    """A table whose text wraps, with a heading row for each paper."""

    chosen = Signal(Finding)

    def __init__(self, look: Look, findings: Sequence[Finding]) -> None:
        super().__init__(look, "Claims")
        self.setWordWrap(True)
        self.setShowGrid(True)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)

        self._entries: list[Finding | str] = []  # a finding, or the heading of those that follow
        for heading, group in groupby(findings, key=lambda finding: finding.claim.heading):
            self._entries += [heading, *group]
        self.show_items(list(_COLUMN_SHARES), len(self._entries), self._item, text_columns=len(_COLUMN_SHARES))
        for row, entry in enumerate(self._entries):
            if isinstance(entry, str):
                self.setSpan(row, 0, 1, len(_COLUMN_SHARES))
        self.clicked.connect(self._choose)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter chooses the claim, and goes no further: the dialog would take it as a press on the new page."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self._choose(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _item(self, row: int, column: int) -> TableItem:
        entry = self._entries[row]
        if isinstance(entry, str):
            return TableItem(entry if column == 0 else "", self.look.theme.accent, strong=True)
        items = (
            TableItem(entry.claim.section),
            TableItem(entry.claim.text),
            TableItem(entry.verdict, verdict_tint(entry.verdict, self.look), strong=True),
            TableItem(entry.counts_in_words),
            TableItem(entry.rests_on),
        )
        return items[column]

    def _fit_columns(self) -> None:
        for column, share in enumerate(_COLUMN_SHARES.values()):
            self.setColumnWidth(column, int(share * self.viewport().width()))
        for row, entry in enumerate(self._entries):
            if isinstance(entry, Finding):
                self.setRowHeight(row, self.sizeHintForRow(row) + self.look.px(_ROW_PADDING))

    @Slot(QModelIndex)
    def _choose(self, index: QModelIndex) -> None:
        entry = self._entries[index.row()]
        if isinstance(entry, Finding):
            self.chosen.emit(entry)

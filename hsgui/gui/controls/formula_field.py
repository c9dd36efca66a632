"""A field that reads a formula as it is typed, and points at a mistake where it stands."""

from PySide6.QtCore import QPoint, QRect, QTimer, Slot
from PySide6.QtGui import QPainter, QPaintEvent

from hsgui.formula import FormulaError
from hsgui.gui.appearance.look import VERMILLION, tint
from hsgui.gui.controls.fields import Commit, Field, TextBox
from hsgui.support.checks import SettingError

_TYPING_PAUSE_MS = 300


class MarkedTextBox(TextBox):
    fault: tuple[int, int] | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.fault is None:
            return
        start, end = min(self.fault[0], len(self.text())), max(self.fault[1], self.fault[0] + 1)
        middle, half_letter = self.height() // 2, self.fontMetrics().averageCharWidth() // 2
        columns = [
            x for x in range(2, self.width()) if start <= self.cursorPositionAt(QPoint(x - half_letter, middle)) < end
        ]
        if columns:
            width = min(len(columns), self.fontMetrics().horizontalAdvance(self.text()[start:end] or "n") + 3)
            with QPainter(self) as painter:
                painter.fillRect(QRect(columns[0], 3, width, self.height() - 6), tint(VERMILLION, 0.25))
                painter.fillRect(QRect(columns[0], self.height() - 5, width, 2), tint(VERMILLION, 1))


class FormulaField(Field):
    keeps_refused_text = True
    entry: MarkedTextBox

    def __init__(self, name: str, commit: Commit, placeholder: str) -> None:
        super().__init__(name, commit, width=None, entry=MarkedTextBox())
        self.entry.setPlaceholderText(placeholder)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._read_so_far)
        self.entry.textEdited.connect(self._edited)

    def complain(self, error: SettingError | None) -> None:
        super().complain(error)
        self.entry.fault = None
        if isinstance(error, FormulaError) and (offset := self.entry.text().find(error.source)) >= 0:
            self.entry.fault = offset + error.start, offset + error.end
        self.entry.update()

    @Slot()
    def _edited(self) -> None:
        self._pause.start()

    @Slot()
    def _read_so_far(self) -> None:
        """Unlike Enter, this leaves the text and the cursor as they are."""
        if self.entry.isModified():
            self.offer(self.entry.text())

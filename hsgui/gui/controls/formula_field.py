"""A field that reads a formula as it is typed, and highlights any mistake in it."""

from PySide6.QtCore import QPoint, QRect, QTimer, Slot
from PySide6.QtGui import QPainter, QPaintEvent

from hsgui.formula import FormulaError
from hsgui.gui.appearance.look import VERMILLION, tint
from hsgui.gui.controls.fields import Commit, Field, TextBox
from hsgui.support.checks import SettingError

_TYPING_PAUSE_MS = 300


class MarkedTextBox(TextBox):
    """A text box that can highlight a part of its text."""

    fault: tuple[int, int] | None = None  # where the faulty characters start and end, as in a slice

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.fault is None:
            return
        fault_start, fault_end = self.fault
        start = min(fault_start, len(self.text()))
        end = max(fault_end, fault_start + 1)
        columns = self._pixel_columns_of(start, end)
        if not columns:
            return
        marked_text = self.text()[start:end] or "n"  # something missing at the end gets the width of one letter
        left = columns[0]
        width = min(len(columns), self.fontMetrics().horizontalAdvance(marked_text) + 3)
        highlight = QRect(left, 3, width, self.height() - 6)
        underline = QRect(left, self.height() - 5, width, 2)
        with QPainter(self) as painter:
            painter.fillRect(highlight, tint(VERMILLION, 0.25))
            painter.fillRect(underline, tint(VERMILLION, 1))

    def _pixel_columns_of(self, start: int, end: int) -> list[int]:
        """List the x of each column of pixels that shows those characters, however the text has scrolled."""
        middle = self.height() // 2
        half_letter = self.fontMetrics().averageCharWidth() // 2  # Qt gives the nearest gap between two letters
        return [
            x for x in range(2, self.width()) if start <= self.cursorPositionAt(QPoint(x - half_letter, middle)) < end
        ]


class FormulaField(Field):
    """A field whose text is tried at each pause in the typing, as well as at Enter."""

    keeps_refused_text = True
    entry: MarkedTextBox

    def __init__(self, name: str, commit: Commit, placeholder: str) -> None:
        super().__init__(name, commit, width=None, entry=MarkedTextBox())
        self.entry.setPlaceholderText(placeholder)
        self._pause_timer = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause_timer.timeout.connect(self._read_so_far)
        self.entry.textEdited.connect(self._wait_for_pause)

    def show_error(self, error: SettingError | None) -> None:
        super().show_error(error)
        self.entry.fault = None
        if isinstance(error, FormulaError):
            offset = self.entry.text().find(error.source)  # the box may hold several constraints
            if offset >= 0:
                self.entry.fault = (offset + error.start, offset + error.end)
        self.entry.update()

    @Slot()
    def _wait_for_pause(self) -> None:
        self._pause_timer.start()

    @Slot()
    def _read_so_far(self) -> None:
        """Try what has been typed so far. Unlike Enter, this leaves the text and the cursor as they are."""
        if self.entry.isModified():
            self.try_value(self.entry.text())

"""A line of text that changes at every frame."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look

# The width changes in steps of several letters, so that it seldom does.
_LETTERS_IN_A_STEP = 8
_STEP_WIDTH = 4.15  # times the size of the type


class Readout(QWidget):
    """Shows the position in a run. It paints its own text, since a label would lay the window out at each change."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.text = ""
        self.setAccessibleName("Position")
        self.setFixedWidth(0)

    def show_text(self, text: str) -> None:
        if text == self.text:
            return
        self.text = text
        step = math.ceil(_STEP_WIDTH * self.look.font().pixelSize())
        needed = math.ceil(len(text) / _LETTERS_IN_A_STEP) * step
        if not needed <= self.width() <= needed + step:
            self.setFixedWidth(needed)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self.look.font())
            painter.drawText(
                QRectF(self.rect()), Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, self.text
            )

"""A line of text that changes at every frame."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look

# The width changes in notches, so that it seldom does.
_LETTERS_IN_A_NOTCH = 8
_NOTCH = 4.15  # times the size of the type


class Readout(QWidget):
    """A label would lay the whole window out again each time."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look, self.text = look, ""
        self.setAccessibleName("Position")
        self.setFixedWidth(0)

    def show_text(self, text: str) -> None:
        if text == self.text:
            return
        self.text = text
        notch = math.ceil(_NOTCH * self.look.font().pixelSize())
        needed = math.ceil(len(text) / _LETTERS_IN_A_NOTCH) * notch
        if not needed <= self.width() <= needed + notch:
            self.setFixedWidth(needed)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self.look.font())
            painter.drawText(
                QRectF(self.rect()), Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, self.text
            )

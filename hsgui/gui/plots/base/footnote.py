"""A sentence beneath a table or a plot that comes and goes."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base.strokes import wrapped_height

_TEXT_SIZE = 12
_MARGIN = 12


class Footnote(QWidget):
    """A wrapped sentence that takes no room until it is needed.

    It then keeps that room, so that what is above it does not jump.
    """

    def __init__(self, look: Look, name: str) -> None:
        super().__init__()
        self.look = look
        self.text = ""
        self.setAccessibleName(name)
        self.setFixedHeight(0)

    def show_text(self, text: str) -> None:
        if text != self.text:
            self.text = text
            self.setAccessibleDescription(text)
            self.setFixedHeight(max(self.height(), self._needed_height()))
            self.update()

    def give_back_room(self) -> None:
        """Shrink to the height that the present text needs."""
        self.setFixedHeight(self._needed_height())

    def _text_box(self) -> QRectF:
        margin = self.look.px(_MARGIN)
        return QRectF(self.rect()).adjusted(margin, 0, -margin, 0)

    def _needed_height(self) -> int:
        if not self.text:
            return 0
        height = wrapped_height(self.look.font(_TEXT_SIZE), self.text, round(self._text_box().width()))
        return round(height) + self.look.px(6)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().width() != self.width():
            self.give_back_room()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self.look.font(_TEXT_SIZE))
            painter.setPen(self.look.pen(self.look.theme.ink))
            painter.drawText(self._text_box(), Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignVCenter, self.text)

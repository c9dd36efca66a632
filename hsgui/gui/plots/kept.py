"""Keeping the picture of something that seldom changes but is repainted with its busy neighbour."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap

from hsgui.gui.appearance.look import Look


class KeptPicture:
    """Qt's own item cache misses updates to an item that is larger than its view, as a small chart's axis is."""

    def __init__(self, look: Look) -> None:
        self._vector = look.vector
        self._key: object = None
        self._pixmap = QPixmap()

    def paint(self, painter: QPainter, rect: QRectF, content: object, draw: Callable[[QPainter], None]) -> None:
        """`content` must differ whenever `draw` would draw something else."""
        box, ratio = rect.toAlignedRect(), painter.device().devicePixelRatioF()
        if self._vector or box.isEmpty():
            draw(painter)
            return
        if self._key != (content, box, ratio):
            self._key, self._pixmap = (content, box, ratio), QPixmap(box.size() * ratio)
            self._pixmap.setDevicePixelRatio(ratio)
            self._pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(self._pixmap) as own:
                own.translate(-box.left(), -box.top())
                draw(own)
        painter.drawPixmap(box.topLeft(), self._pixmap)

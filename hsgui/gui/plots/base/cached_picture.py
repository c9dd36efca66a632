"""A cache for the picture of something that seldom changes, such as an axis beside a moving plot."""

from collections import deque
from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap

from hsgui.gui.appearance.look import Look

_MOST_KEPT = 12  # in a drag, an axis goes to and fro between a few round ranges


class CachedPicture:
    """Keeps the last few pictures of an item as bitmaps.

    Qt's own item cache will not do. It misses updates to an item that is larger than its view, as a small
    chart's axis is.
    """

    def __init__(self, look: Look) -> None:
        self._vector = look.vector
        self._pictures: deque[tuple[object, QPixmap]] = deque(maxlen=_MOST_KEPT)

    def paint(self, painter: QPainter, rect: QRectF, content: object, draw: Callable[[QPainter], None]) -> None:
        """Paint the cached picture of `content`, and call `draw` to make it if there is none.

        `content` must differ whenever `draw` would draw something else.
        """
        box = rect.toAlignedRect()
        ratio = painter.device().devicePixelRatioF()
        if self._vector or box.isEmpty():
            draw(painter)
            return
        key = content, box, ratio
        pixmap = next((picture for other, picture in self._pictures if other == key), None)
        if pixmap is None:
            pixmap = QPixmap(box.size() * ratio)
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as pixmap_painter:
                pixmap_painter.translate(-box.left(), -box.top())
                draw(pixmap_painter)
            self._pictures.appendleft((key, pixmap))
        painter.drawPixmap(box.topLeft(), pixmap)

"""The key to a map's colours."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QPainter

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base.backdrop import image_of
from hsgui.gui.plots.base.cached_picture import KeptPicture
from hsgui.support.arrays import Floats
from hsgui.support.numerals import digits_to_tell_apart, shown

WIDTH = 84


class ColourBar(pg.GraphicsWidget):
    """Colours go by rank, so its labels are the values at evenly spaced colours, rising upward."""

    changed = Signal()

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look, self.title = look, "f"
        self.scale_values: Floats = np.zeros(0)
        self._colours = np.zeros((0, 4), np.uint8)
        self._kept = KeptPicture(look)
        self.setFixedWidth(look.px(WIDTH))

    def show_scale(self, values: Floats, colours: np.ndarray) -> None:
        rising = len(values) and values[0] <= values[-1]
        self.scale_values, self._colours = (values[::-1], colours[::-1]) if rising else (values, colours)
        self.changed.emit()

    def paint(self, painter: QPainter, *_: Any) -> None:
        self._kept.paint(painter, self.rect(), (self.title, self.scale_values.tobytes()), self._draw)

    def _draw(self, painter: QPainter) -> None:
        look, values = self.look, self.scale_values
        bar = QRectF(look.px(10), look.px(26), look.px(11), self.height() - look.px(34))
        if not len(values) or bar.height() < look.px(20):
            return
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        painter.drawImage(bar, image_of(self._colours[:, None]))
        painter.setPen(look.pen(look.theme.line))
        painter.drawRect(bar)
        painter.setPen(look.pen(look.theme.muted))
        painter.setFont(look.font(13))
        painter.drawText(QRectF(bar.left() + look.px(2), 0, look.px(WIDTH), look.px(18)), self.title)
        shares = np.linspace(0, 1, int(np.clip(bar.height() // look.px(32 if look.printed else 55), 2, 7)))
        ticks = values[(shares * (len(values) - 1)).round().astype(int)]
        digits = max(3, digits_to_tell_apart(ticks[0], ticks[1]) if shown(ticks[0], 3) == shown(ticks[1], 3) else 3)
        painter.setFont(look.font(12 if digits < 7 else 9))
        for share, value in zip(shares, ticks, strict=True):
            box = QRectF(bar.right() + look.px(5), bar.top() + share * bar.height() - 20, 2 * look.px(WIDTH), 40)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, shown(value, min(digits, 9)))

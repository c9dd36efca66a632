"""The key to a map's colours."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QPainter

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base.cached_picture import CachedPicture
from hsgui.gui.plots.base.rank_colours import image_of
from hsgui.support.arrays import Floats
from hsgui.support.numerals import digits_to_tell_apart, shown

WIDTH = 84
_MOST_LABELS = 7
_LABEL_BOX_HEIGHT = 40  # ample; a label is centred in it


class ColourBar(pg.GraphicsWidget):
    """A strip of the map's colours, labelled with values that rise upward.

    Colours go by rank, so the labels are evenly spaced in colour and not in value.
    """

    changed = Signal()

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.title = "f"
        self.scale_values: Floats = np.zeros(0)
        self._colours = np.zeros((0, 4), np.uint8)
        self._cached = CachedPicture(look)
        self.setFixedWidth(look.px(WIDTH))

    def show_scale(self, values: Floats, colours: np.ndarray) -> None:
        """Show the colours, each with the value that it stands for."""
        if len(values) and values[0] <= values[-1]:  # the bar is drawn from the top down
            values = values[::-1]
            colours = colours[::-1]
        self.scale_values = values
        self._colours = colours
        self.changed.emit()

    def paint(self, painter: QPainter, *_: Any) -> None:
        self._cached.paint(painter, self.rect(), (self.title, self.scale_values.tobytes()), self._draw)

    def _draw(self, painter: QPainter) -> None:
        look = self.look
        bar = QRectF(look.px(10), look.px(26), look.px(11), self.height() - look.px(34))
        if not len(self.scale_values) or bar.height() < look.px(20):
            return
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        painter.drawImage(bar, image_of(self._colours[:, None]))
        painter.setPen(look.pen(look.theme.line))
        painter.drawRect(bar)
        painter.setPen(look.pen(look.theme.muted))
        painter.setFont(look.font(13))
        painter.drawText(QRectF(bar.left() + look.px(2), 0, look.px(WIDTH), look.px(18)), self.title)
        self._draw_labels(painter, bar)

    def _draw_labels(self, painter: QPainter, bar: QRectF) -> None:
        """Write evenly spaced values beside the bar, with enough digits to tell the first two apart."""
        look = self.look
        values = self.scale_values
        spacing = look.px(32 if look.printed else 55)
        shares = np.linspace(0, 1, int(np.clip(bar.height() // spacing, 2, _MOST_LABELS)))
        ticks = values[(shares * (len(values) - 1)).round().astype(int)]
        digits = 3
        if shown(ticks[0], digits) == shown(ticks[1], digits):
            digits = max(digits, digits_to_tell_apart(ticks[0], ticks[1]))
        painter.setFont(look.font(12 if digits < 7 else 9))
        for share, value in zip(shares, ticks, strict=True):
            top = bar.top() + share * bar.height() - _LABEL_BOX_HEIGHT / 2
            box = QRectF(bar.right() + look.px(5), top, 2 * look.px(WIDTH), _LABEL_BOX_HEIGHT)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, shown(value, min(digits, 9)))

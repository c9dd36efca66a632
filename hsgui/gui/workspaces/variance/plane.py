"""The empty plane that a cloud spreads in, with the range that it started in."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import GREEN, Look, tint
from hsgui.gui.plots import strokes
from hsgui.gui.plots.canvas import round_steps
from hsgui.gui.workspaces.variance.cloud import CloudPicture
from hsgui.numerals import shown
from hsgui.problems.native import Floats

_SPECK = 3  # pixels; the starting range is never drawn smaller


class Plane(QWidget):
    """It draws its own grid and numbers. The camera moves at every frame, which a plot's axes are too slow for."""

    def __init__(self, look: Look, picture: CloudPicture) -> None:
        super().__init__()
        self.look = look
        self.variables: tuple[int, ...] = (0, 1)
        self.picture = picture
        self.settings: VarianceSettings | None = None  # None leaves the ranges out
        self.centre: Floats = np.zeros(2)
        self.reach: Floats = np.ones(2)  # from the centre, the least that must be in view across and up
        self.setAccessibleName("Cloud")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(look.px(100), look.px(100))

    @property
    def area(self) -> QRectF:
        return QRectF(0, 0, self.width() - 2 * self._margin, self.height() - self._margin)

    @property
    def _margin(self) -> int:
        return self.look.px(8)

    @property
    def _scale(self) -> float:
        """Pixels to a unit of length."""
        return float((np.maximum((self.area.width(), self.area.height()), 1) / (2 * self.reach)).min())

    def locate(self, points: Floats) -> Floats:
        middle = self.area.center()
        return (np.atleast_2d(points) - self.centre) * (self._scale, -self._scale) + (middle.x(), middle.y())

    def redraw(self) -> None:
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.theme.paper))
            painter.translate(self._margin, 0)
            painter.setPen(look.pen(look.theme.line))
            painter.drawRect(self.area)
            painter.setClipRect(self.area)
            self._draw_grid(painter)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.settings is not None:
                self._draw_ranges(painter, self.settings)
            self.picture.draw(painter, self)
            if self.settings is not None:
                self._name_speck(painter, self.settings)
            if self.picture.cloud is not None and np.isnan(self.picture.cloud.deviation).any():
                painter.setFont(look.font())
                painter.setPen(look.pen(look.theme.muted))
                painter.drawText(self.area, Qt.AlignmentFlag.AlignCenter, "The numbers are too large to go on.")

    def _draw_grid(self, painter: QPainter) -> None:
        look, area = self.look, self.area
        painter.setFont(look.font(11))
        step, _ = round_steps(0, 4 * look.px(50) / self._scale, 4)
        digits = 3 + int(np.log10(max(1.0, np.abs(self.centre).max() / step)))
        for axis, length in enumerate((area.width(), area.height())):
            half = length / 2 / self._scale
            low, high = self.centre[axis] - half, self.centre[axis] + half
            for tick in step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)[:60]:
                at = round(self.locate(np.full(2, tick))[0, axis]) + 0.5
                text = shown(float(tick), digits)
                painter.setPen(look.pen(look.theme.line, 1 / look.scale, alpha=0.6))
                painter.drawLine(QLineF(at, 0, at, area.height()) if axis == 0 else QLineF(0, at, area.width(), at))
                painter.setPen(look.pen(look.theme.muted))
                if axis == 0 and look.px(40) < at < length - look.px(50):
                    painter.drawText(QPointF(at + look.px(3), look.px(14)), text)
                elif axis == 1 and look.px(30) < at < length - look.px(24):
                    painter.drawText(QPointF(look.px(4), at - look.px(3)), text)
        painter.setFont(look.font(13))
        painter.drawText(QPointF(area.width() - look.px(20), look.px(14)), "x₁")
        painter.drawText(QPointF(look.px(4), area.height() - look.px(7)), "x₂")

    def _square(self, settings: VarianceSettings, half_side: float) -> QRectF:
        x, y = self.locate(np.full(2, sum(settings.bounds) / 2))[0]
        half = min(max(half_side * self._scale, _SPECK), 1e4)
        return QRectF(x - half, y - half, 2 * half, 2 * half)

    def _draw_ranges(self, painter: QPainter, settings: VarianceSettings) -> None:
        look = self.look
        start = self._square(settings, settings.spread * settings.half_range)
        painter.setPen(look.pen(GREEN, 1.5))
        painter.setBrush(tint(GREEN, 0.08))
        painter.drawRect(start)
        if settings.clamp:
            painter.setPen(look.pen(look.theme.ink, 3))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(self._square(settings, settings.half_range))

    def _name_speck(self, painter: QPainter, settings: VarianceSettings) -> None:
        """Once the starting range has shrunk to a speck, draw it over the members, and point to it from the edge."""
        look = self.look
        start = self._square(settings, settings.spread * settings.half_range)
        if start.width() < look.px(20):
            width, height = strokes.tag_size(look, "starting range", GREEN)
            box = QRectF(
                self.area.width() - width - look.px(8), self.area.height() - height - look.px(8), width, height
            )
            strokes.line(painter, look.pen(GREEN, 1), (start.right(), start.bottom()), (box.left(), box.top()))
            painter.fillRect(start, QColor(GREEN))
            strokes.draw_tag(painter, look, "starting range", box, GREEN)

"""The empty plane that a cloud spreads in, with the range that it started in."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.gui.appearance.look import GREEN, Look, tint
from hsgui.gui.plots.base import magnification, strokes
from hsgui.gui.plots.base.axis import round_steps
from hsgui.gui.workspaces.variance.cloud import CloudPicture
from hsgui.gui.workspaces.variance.cloud_camera import view_around
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_SPECK = 3  # pixels; the starting range is never drawn smaller
_FARTHEST = 1e4  # pixels


class Plane(QWidget):
    """It draws its own grid and numbers. The camera moves at every frame, which a plot's axes are too slow for."""

    def __init__(self, look: Look, picture: CloudPicture) -> None:
        super().__init__()
        self.look = look
        self.variables: tuple[int, ...] = (0, 1)
        self.picture = picture
        self.settings: VarianceSettings | None = None  # None leaves the ranges out
        self.ranges = view_around(np.zeros(2), np.ones(2))  # the least that must be in view
        self.home = self.ranges  # the view that counts as not magnified
        self.is_close_up = False
        self.setAccessibleName("Cloud")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(look.px(100), look.px(100))

    @property
    def area(self) -> QRectF:
        return QRectF(0, 0, self.width() - 2 * self._margin, self.height() - self._margin)

    @property
    def _margin(self) -> int:
        return self.look.px(8)

    def _scale_of(self, ranges: Floats) -> float:
        """Return the pixels to a unit of length at which those ranges just fit."""
        (left, right), (bottom, top) = ranges.tolist()
        area = self.area
        return float(min(max(area.width(), 1) / (right - left), max(area.height(), 1) / (top - bottom)))

    @property
    def magnification(self) -> float:
        return self._scale_of(self.ranges) / self._scale_of(self.home)

    def set_home(self, home: Floats) -> None:
        self.home = home

    def show_ranges(self, ranges: Floats) -> None:
        self.ranges = ranges
        self.update()

    def locate(self, points: Floats) -> Floats:
        middle = self.area.center()
        scale = self._scale_of(self.ranges)
        return (np.atleast_2d(points) - self.ranges.sum(axis=1) / 2) * (scale, -scale) + (middle.x(), middle.y())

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
            if self.is_close_up and self.magnification >= magnification.LEAST_STATED:
                magnification.state_magnification(painter, look, self.area, self.magnification)
            if self.picture.cloud is not None and np.isnan(self.picture.cloud.deviation).any():
                painter.setFont(look.font())
                painter.setPen(look.pen(look.theme.muted))
                painter.drawText(self.area, Qt.AlignmentFlag.AlignCenter, "The numbers are too large to go on.")

    def _draw_grid(self, painter: QPainter) -> None:
        """Draw the grid, with numbers along the bottom and the left, and each variable's name at the far end."""
        look = self.look
        width = self.area.width()
        height = self.area.height()
        scale = self._scale_of(self.ranges)
        centre = self.ranges.mean(axis=1)
        step, _ = round_steps(0, 4 * look.px(40) / scale, 4)
        digits = 3 + int(np.log10(max(1.0, np.abs(centre).max() / step)))
        grid_pen = look.pen(look.theme.line, 1 / look.scale, alpha=0.6)
        number_pen = look.pen(look.theme.muted)
        base = height - look.px(5)
        free_from = float(look.px(8))
        painter.setFont(look.font(11))
        for axis, length in enumerate((width, height)):
            low, high = centre[axis] + np.array([-length, length]) / 2 / scale
            ticks = step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)[:60]
            places = self.locate(np.column_stack([ticks, ticks]))[:, axis].round() + 0.5
            for tick, at in zip(ticks.tolist(), places.tolist(), strict=True):
                text = shown(tick, digits)
                painter.setPen(grid_pen)
                painter.drawLine(QLineF(at, 0, at, height) if axis == 0 else QLineF(0, at, width, at))
                painter.setPen(number_pen)
                half = look.width_of(text, 11) / 2
                if axis == 0 and free_from < at - half and at + half < width - look.px(26):
                    painter.drawText(QPointF(at - half, base), text)
                    free_from = at + half + look.px(8)
                elif axis == 1 and look.px(26) < at < height - look.px(20):
                    painter.drawText(QPointF(look.px(4), at + look.px(4)), text)
        painter.setFont(look.font(15, bold=True))
        painter.setPen(look.pen(look.theme.ink))
        painter.drawText(QPointF(width - look.px(20), base), "x₁")
        painter.drawText(QPointF(look.px(4), look.px(15)), "x₂")

    def _square(self, settings: VarianceSettings, half_side: float) -> QRectF:
        middle = self.locate(np.full(2, sum(settings.bounds) / 2))[0]
        half = max(half_side * self._scale_of(self.ranges), _SPECK)
        first, second = np.clip([middle - half, middle + half], -_FARTHEST, _FARTHEST)
        return QRectF(QPointF(*first), QPointF(*second))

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
        if start.width() < look.px(20) and self.area.contains(start.center()):
            width, height = strokes.tag_size(look, "starting range", GREEN)
            box = QRectF(
                self.area.width() - width - look.px(8), self.area.height() - height - look.px(24), width, height
            )
            strokes.line(painter, look.pen(GREEN, 1), (start.right(), start.bottom()), (box.left(), box.top()))
            painter.fillRect(start, QColor(GREEN))
            strokes.draw_tag(painter, look, "starting range", box, GREEN)

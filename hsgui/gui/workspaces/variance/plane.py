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

# Sizes in pixels.
_LEAST_HALF_SIDE = 3  # of the starting range, so that it never vanishes
_TINY_SIDE = 20  # a smaller starting range gets a label
_FARTHEST = 1e4  # a square's corners are drawn no further out
_GRID_SPACING = 40  # roughly

_MOST_GRID_LINES = 60  # along each axis


class Plane(QWidget):
    """Shows a cloud on a grid, with one scale for both axes.

    It draws its own grid and numbers, because the camera moves at every frame and a plot's axes are too slow for that.
    """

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
        """Return the pixel position of each point."""
        middle = self.area.center()
        scale = self._scale_of(self.ranges)
        view_centre = self.ranges.sum(axis=1) / 2
        return (np.atleast_2d(points) - view_centre) * (scale, -scale) + (middle.x(), middle.y())

    def redraw(self) -> None:
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Draw the grid, the ranges and the cloud, and then any notes over them."""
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
                self._label_tiny_range(painter, self.settings)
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
        step, _ = round_steps(0, 4 * look.px(_GRID_SPACING) / scale, 4)
        digits = 3 + int(np.log10(max(1.0, np.abs(centre).max() / step)))  # more when the view is far from 0
        grid_pen = look.pen(look.theme.line, 1 / look.scale, alpha=0.6)
        number_pen = look.pen(look.theme.muted)
        baseline = height - look.px(5)
        painter.setFont(look.font(11))

        free_from = float(look.px(8))  # the numbers along the bottom must not overlap
        for value, x in self._grid_lines(axis=0, length=width, step=step):
            painter.setPen(grid_pen)
            painter.drawLine(QLineF(x, 0, x, height))
            text = shown(value, digits)
            half_width = look.width_of(text, 11) / 2
            if free_from < x - half_width and x + half_width < width - look.px(26):
                painter.setPen(number_pen)
                painter.drawText(QPointF(x - half_width, baseline), text)
                free_from = x + half_width + look.px(8)

        for value, y in self._grid_lines(axis=1, length=height, step=step):
            painter.setPen(grid_pen)
            painter.drawLine(QLineF(0, y, width, y))
            if look.px(26) < y < height - look.px(20):
                painter.setPen(number_pen)
                painter.drawText(QPointF(look.px(4), y + look.px(4)), shown(value, digits))

        painter.setFont(look.font(15, bold=True))
        painter.setPen(look.pen(look.theme.ink))
        painter.drawText(QPointF(width - look.px(20), baseline), "x₁")
        painter.drawText(QPointF(look.px(4), look.px(15)), "x₂")

    def _grid_lines(self, axis: int, length: float, step: float) -> list[tuple[float, float]]:
        """Return the value and the pixel position of each multiple of `step`, along an axis of `length` pixels."""
        centre = self.ranges[axis].mean()
        reach = length / 2 / self._scale_of(self.ranges)
        multiples = np.arange(np.ceil((centre - reach) / step), np.floor((centre + reach) / step) + 1)
        values = step * multiples[:_MOST_GRID_LINES]
        positions = self.locate(np.column_stack([values, values]))[:, axis]
        pixel_centres = positions.round() + 0.5  # where a thin line is sharp
        return list(zip(values.tolist(), pixel_centres.tolist(), strict=True))

    def _square(self, settings: VarianceSettings, half_side: float) -> QRectF:
        """Return, in pixels, a square around the middle of the range. `half_side` is in the problem's units."""
        middle = self.locate(np.full(2, sum(settings.bounds) / 2))[0]
        half = max(half_side * self._scale_of(self.ranges), _LEAST_HALF_SIDE)
        top_left, bottom_right = np.clip([middle - half, middle + half], -_FARTHEST, _FARTHEST)
        return QRectF(QPointF(*top_left), QPointF(*bottom_right))

    def _draw_ranges(self, painter: QPainter, settings: VarianceSettings) -> None:
        """Draw the starting range, and the bounds if values are clamped to them."""
        look = self.look
        start = self._square(settings, settings.spread * settings.half_range)
        painter.setPen(look.pen(GREEN, 1.5))
        painter.setBrush(tint(GREEN, 0.08))
        painter.drawRect(start)
        if settings.clamp:
            painter.setPen(look.pen(look.theme.ink, 3))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(self._square(settings, settings.half_range))

    def _label_tiny_range(self, painter: QPainter, settings: VarianceSettings) -> None:
        """Once the starting range looks tiny, draw it over the members, and point to it from the edge."""
        look = self.look
        start = self._square(settings, settings.spread * settings.half_range)
        if start.width() < look.px(_TINY_SIDE) and self.area.contains(start.center()):
            width, height = strokes.tag_size(look, "starting range", GREEN)
            left = self.area.width() - width - look.px(8)
            top = self.area.height() - height - look.px(24)
            box = QRectF(left, top, width, height)
            strokes.line(painter, look.pen(GREEN, 1), (start.right(), start.bottom()), (box.left(), box.top()))
            painter.fillRect(start, QColor(GREEN))
            strokes.draw_tag(painter, look, "starting range", box, GREEN)

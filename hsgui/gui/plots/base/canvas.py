"""A pyqtgraph plot whose content is painted in pixels, which stays exact at any zoom and is quick to redraw."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
import PySide6  # noqa: F401  (pyqtgraph binds to whichever Qt is imported first)
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base.cached_picture import KeptPicture
from hsgui.gui.plots.base.colour_bar import ColourBar
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_FEW_DECADES = 2.9  # a logarithmic axis this short marks 2 and 5 too,
_DECADE_ROOM = 60  # if each decade has this much room


def round_steps(low: float, high: float, most: float, whole: bool = False) -> tuple[float, list[float]]:
    """A step of 1, 2 or 5 times a power of ten that gives at most `most` ticks, and those ticks."""
    rough = max((high - low) / max(most, 2), 1.0 if whole else 1e-300)
    if not math.isfinite(rough):
        return 1.0, []
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return step, [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _ticks_within_decades(low: float, high: float) -> list[float]:
    """Return the exponents of 1, 2 and 5 times each power of ten, between two exponents."""
    powers = range(math.floor(low), math.ceil(high) + 1)
    exponents = [power + math.log10(factor) for power in powers for factor in (1, 2, 5)]
    return [exponent for exponent in exponents if low <= exponent <= high]


def _power_of_ten(exponent: float) -> str:
    """Write ten to that exponent, which has only one digit that is not 0."""
    if -3.5 < exponent < 3.9:
        return shown(10.0**exponent)
    power = math.floor(exponent + 1e-9)
    return f"{10 ** (exponent - power):.0f}e{power}".replace("-", "−")


class Axis(pg.AxisItem):
    changed = Signal()

    def __init__(self, side: str, look: Look) -> None:
        self._scale = look.scale
        super().__init__(side, maxTickLength=look.px(4))
        self.look, self.decades, self.whole, self._label = look, False, False, ""
        self.names: dict[float, str] | None = None  # ticks given outright
        self._kept = KeptPicture(look)
        self.setPen(look.pen(look.theme.muted if look.printed else look.theme.line))
        self.setTickPen(look.pen(look.theme.muted))
        self.setTextPen(look.pen(look.theme.ink if look.printed else look.theme.muted))
        self.setStyle(tickFont=look.font(12), tickTextOffset=look.px(4), tickAlpha=255)
        self.enableAutoSIPrefix(False)
        self.label.setFont(look.font(12))
        self.label.document().setDocumentMargin(look.px(2))

    def name(self, text: str) -> None:
        if text != self._label:
            self._label = text
            self.setLabel(text.replace("&", "&amp;").replace("<", "&lt;"))
            self.resizeEvent()  # centres the new name
            self.changed.emit()

    def resizeEvent(self, event: Any = None) -> None:
        super().resizeEvent(event)
        if self.orientation == "left" and self.label is not None:  # a name longer than its axis runs on downward
            self.label.setY(max(self.label.y(), self.label.boundingRect().width()))

    def configure(self, decades: bool = False, whole: bool = False, names: dict[float, str] | None = None) -> None:
        if (decades, whole, names) != (self.decades, self.whole, self.names):
            self.decades, self.whole, self.names, self.picture = decades, whole, names, None
            self.changed.emit()

    def boundingRect(self) -> QRectF:
        """With room for the labels at its ends. Qt asks at every frame, and pyqtgraph's answer is slow."""
        size, beyond = self.size(), 40 * self._scale
        across, up = (beyond, 0) if self.orientation == "bottom" else (0, beyond / 3)
        return QRectF(-across, -up, size.width() + 2 * across, size.height() + 2 * up)

    def paint(self, painter: QPainter, option: Any, widget: Any) -> None:
        def draw(onto: QPainter) -> None:
            onto.setFont(self.look.font(12))
            if specs := self.generateDrawSpecs(onto):
                line, ticks, texts = specs
                self.drawPicture(onto, line, ticks, [text for text in texts if not self._under_name(text[0])])

        self._kept.paint(
            painter, self.boundingRect(), (tuple(self.range), self.decades, self.whole, self.names, self._label), draw
        )

    def _under_name(self, box: QRectF) -> bool:
        """A long number gives way to a short name such as x₂, which it would run into."""
        name, inset = self.label.mapRectToParent(self.label.boundingRect()), self.look.px(4)
        return (
            self.orientation == "left" and 0 < len(self._label) < 6 and name.adjusted(0, 0, -inset, 0).intersects(box)
        )

    def ticks(self, low: float, high: float, pixels: float) -> tuple[float, list[float]]:
        if self.names is not None:
            return 1.0, self._named_ticks(self.names, low, high, pixels)
        most_decades = min(_FEW_DECADES, pixels / self.look.px(_DECADE_ROOM))
        if self.decades and self.orientation == "left" and high - low <= most_decades:
            return 1.0, _ticks_within_decades(low, high)
        room = 22.0 if self.look.printed else 34.0
        if self.orientation == "bottom":
            step = round_steps(low, high, 5)[0]
            letters = max(map(len, self.tickStrings([low - low % step, high - high % step], 1, step)))
            room = max(room, (12.0 if self.look.printed else 22.0) + 7.5 * letters)
        most, whole = pixels / self.look.px(room), self.whole or self.decades
        found = round_steps(low, high, most, whole)
        if len(found[1]) < 2 and self.orientation == "left":  # one tick is no scale, so close up as far as is legible
            closer = round_steps(0, found[0], 2.5, whole)[0]
            if closer / (high - low or 1) * pixels >= self.look.px(14):
                return round_steps(low, high, 1.001 * (high - low) / closer, whole)
        return found

    def _named_ticks(self, names: dict[float, str], low: float, high: float, pixels: float) -> list[float]:
        """Return the places of the names in view. In print, as many are left out as would run together."""
        places = [value for value in names if low <= value <= high]
        if not self.look.printed or len(places) < 2:
            return places
        need = max(self.look.width_of(names[value], 12) for value in places) if self.orientation == "bottom" else 10
        spacing = pixels * (places[1] - places[0]) / (high - low)
        return places[:: math.ceil((need + 4) / max(spacing, 0.01))]

    def width_for_print(self) -> int:
        """Return the width in which the numbers of a left axis stand clear of its name."""
        low, high = sorted(self.range)
        step, ticks = self.ticks(low, high, max(self.size().height(), 1))
        widest = max((self.look.width_of(text, 12) for text in self.tickStrings(ticks, 1, step)), default=0)
        return math.ceil(widest) + (26 if self._label else 12)

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        return [self.ticks(min(low, high), max(low, high), pixels)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.names is not None:
            return [self.names.get(value, "") for value in values]
        if self.decades:
            return [_power_of_ten(value) for value in values]
        if self.whole:
            return [f"{value / 1e6:g}M" if spacing >= 1e5 and value else f"{value:,.0f}" for value in values]
        largest = max([spacing, *map(abs, values)])
        return [shown(value, 1 + max(2, int(math.log10(largest / spacing)) + 1)) for value in values]


class _Layer(pg.GraphicsObject):
    def __init__(self, canvas: "Canvas") -> None:
        super().__init__()
        self._canvas, self.rect = canvas, QRectF()
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def boundingRect(self) -> QRectF:
        return self.rect

    def paint(self, painter: QPainter, *_: Any) -> None:
        if min(self.rect.width(), self.rect.height()) > 8:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)  # a PDF would hold JPEGs
            painter.setClipRect(self.rect, Qt.ClipOperation.IntersectClip)
            self._canvas.draw(painter)


class Canvas(pg.GraphicsView):
    """Subclasses paint in `draw`, in pixels from the corner of `area`."""

    def __init__(self, look: Look, name: str, movable: bool = False) -> None:
        super().__init__(background=look.theme.paper)
        self.look = look
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # or the plain background would be a bitmap, even in a PDF
        self.pointer: Floats | None = None  # where the mouse hovers, in pixels
        self.box = pg.ViewBox(enableMenu=False, enableMouse=movable, defaultPadding=0)
        self.box.disableAutoRange()
        self.across, self.up = Axis("bottom", look), Axis("left", look)
        self.grid = pg.GraphicsLayout()
        self.grid.setSpacing(0)
        self.grid.setContentsMargins(*map(look.px, (6, 7, 20, 5) if look.printed else (8, 8, 22, 8)))
        self.grid.addItem(self.up, 0, 0)
        self.grid.addItem(self.box, 0, 1)
        self.grid.addItem(self.across, 1, 1)
        for axis in (self.across, self.up):
            axis.linkToView(self.box)
            axis.setEnabled(False)  # dragging an axis would stretch it alone
        self.across.setHeight(look.px(34 if look.printed else 38))
        self.up.setWidth(look.px(60))
        self.setCentralItem(self.grid)
        self._layer = _Layer(self)
        self._layer.setParentItem(self.box)
        self.box.sigResized.connect(self._fit_layer)
        for changed in (self.box.sigRangeChanged, self.box.geometryChanged, self.across.changed, self.up.changed):
            changed.connect(self.redraw_with_axes)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # nothing behind it need be painted
        # The scene would have the window painted and sent to the screen once for each plot. `redraw` asks instead.
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(look.px(120), look.px(90))

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        """Most frames change nothing outside the plotting area, and are spared the walk through the scene."""
        if not (box := self.box.geometry()).contains(QRectF(event.rect())):
            super().paintEvent(event)
            return
        with QPainter(self.viewport()) as painter:
            painter.fillRect(box, self.backgroundBrush())
            painter.translate(box.topLeft())
            self._layer.paint(painter)

    def redraw(self) -> None:
        self.viewport().update(self.box.geometry().toAlignedRect())

    def redraw_with_axes(self, *_: Any) -> None:
        self.viewport().update()

    def fit_for_print(self) -> None:
        """Give the left axis just the room that its numbers need. On screen it is fixed, to hold the plot still."""
        if self.up.isVisible():
            self.up.setWidth(self.up.width_for_print())

    def add_beside(self, bar: ColourBar) -> None:
        self.grid.addItem(bar, 0, 2)
        for changed in (bar.changed, bar.visibleChanged):
            changed.connect(self.redraw_with_axes)

    @property
    def area(self) -> QRectF:
        return self._layer.rect

    @property
    def ranges(self) -> Floats:
        """[[left, right], [bottom, top]]."""
        return np.array(self.box.state["viewRange"], dtype=float)

    def show_ranges(self, ranges: Any) -> None:
        if not np.array_equal(ranges, self.box.state["targetRange"]):
            self.box.setRange(xRange=tuple(map(float, ranges[0])), yRange=tuple(map(float, ranges[1])), padding=0)

    def to_pixels(self, points: Any) -> Floats:
        (left, right), (bottom, top) = self.box.state["viewRange"]
        scale = (self.area.width() / (right - left), self.area.height() / (bottom - top))
        with np.errstate(over="ignore", invalid="ignore"):
            return np.subtract(points, (left, top)) * scale

    def to_data(self, pixel: Floats) -> Floats:
        (left, right), (bottom, top) = self.box.state["viewRange"]
        return (left, top) + pixel * ((right - left) / self.area.width(), (bottom - top) / self.area.height())

    def pixel_under(self, event: QMouseEvent) -> Floats:
        point = event.position() - self.box.scenePos()
        return np.array([point.x(), point.y()])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = self.pixel_under(event)
        self.pointer = pixel if self.area.contains(QPointF(*pixel)) else None
        self.redraw()
        super().mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = None
        self.redraw()
        super().leaveEvent(event)

    def _fit_layer(self, *_: Any) -> None:
        self._layer.prepareGeometryChange()
        self._layer.rect = QRectF(self.box.rect())

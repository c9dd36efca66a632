"""A pyqtgraph plot whose content is painted in pixels, which stays exact at any zoom and is quick to redraw."""

from typing import Any

import numpy as np
import pyqtgraph as pg
import PySide6  # noqa: F401  (pyqtgraph binds to whichever Qt is imported first)
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base.axis import Axis
from hsgui.gui.plots.base.colour_bar import ColourBar
from hsgui.support.arrays import Floats

LEFT_AXIS_WIDTH = 60
SMALLEST_AREA = 8  # pixels; nothing is drawn in a plotting area that is narrower


class _DrawingLayer(pg.GraphicsObject):
    """The item that covers the plotting area, and has the canvas draw on it."""

    def __init__(self, canvas: "Canvas") -> None:
        super().__init__()
        self._canvas = canvas
        self.rect = QRectF()
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def boundingRect(self) -> QRectF:
        return self.rect

    def paint(self, painter: QPainter, *_: Any) -> None:
        if min(self.rect.width(), self.rect.height()) > SMALLEST_AREA:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)  # a PDF would hold JPEGs
            painter.setClipRect(self.rect, Qt.ClipOperation.IntersectClip)
            self._canvas.draw(painter)


class Canvas(pg.GraphicsView):
    """A plotting area with two axes. Subclasses paint in `draw`, in pixels from the top left corner of `area`."""

    def __init__(self, look: Look, name: str, movable: bool = False) -> None:
        super().__init__(background=look.theme.paper)
        self.look = look
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # or the plain background would be a bitmap, even in a PDF
        self.pointer: Floats | None = None  # where the mouse hovers, in pixels
        self.box = pg.ViewBox(enableMenu=False, enableMouse=movable, defaultPadding=0)
        self.box.disableAutoRange()
        self.across = Axis("bottom", look)
        self.up = Axis("left", look)
        self.grid = pg.GraphicsLayout()
        self.grid.setSpacing(0)
        margins = (6, 7, 20, 5) if look.printed else (8, 8, 22, 8)  # left, top, right, bottom
        self.grid.setContentsMargins(*map(look.px, margins))
        self.grid.addItem(self.up, 0, 0)
        self.grid.addItem(self.box, 0, 1)
        self.grid.addItem(self.across, 1, 1)
        for axis in (self.across, self.up):
            axis.linkToView(self.box)
            axis.setEnabled(False)  # dragging an axis would stretch it alone
        self.across.setHeight(look.px(34 if look.printed else 38))
        self.up.setWidth(look.px(LEFT_AXIS_WIDTH))
        self.setCentralItem(self.grid)
        self._layer = _DrawingLayer(self)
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
        """Draw the content of the plotting area."""
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paint the widget. If only the plotting area has changed, as in most frames, skip Qt's graphics scene."""
        box = self.box.geometry()
        if not box.contains(QRectF(event.rect())):
            super().paintEvent(event)
            return
        with QPainter(self.viewport()) as painter:
            painter.fillRect(box, self.backgroundBrush())
            painter.translate(box.topLeft())
            self._layer.paint(painter)

    def redraw(self) -> None:
        """Ask for the plotting area alone to be painted again."""
        self.viewport().update(self.box.geometry().toAlignedRect())

    def redraw_with_axes(self, *_: Any) -> None:
        self.viewport().update()

    def fit_for_print(self) -> None:
        """Give the left axis just the room that its numbers need. On screen it is fixed, to hold the plot still."""
        if self.up.isVisible():
            self.up.setWidth(self.up.width_for_print())

    def add_beside(self, bar: ColourBar) -> None:
        """Put a colour bar to the right of the plotting area."""
        self.grid.addItem(bar, 0, 2)
        for changed in (bar.changed, bar.visibleChanged):
            changed.connect(self.redraw_with_axes)

    @property
    def area(self) -> QRectF:
        """The plotting area in pixels, with its top left corner at the origin."""
        return self._layer.rect

    @property
    def ranges(self) -> Floats:
        """The values in view, as [[left, right], [bottom, top]]."""
        return np.array(self.box.state["viewRange"], dtype=float)

    def show_ranges(self, ranges: Any) -> None:
        """Bring [[left, right], [bottom, top]] into view."""
        if not np.array_equal(ranges, self.box.state["targetRange"]):
            self.box.setRange(xRange=tuple(map(float, ranges[0])), yRange=tuple(map(float, ranges[1])), padding=0)

    def to_pixels(self, points: Any) -> Floats:
        """Convert (x, y) in the axes' units to pixels. It takes one point, or a row for each."""
        (left, right), (bottom, top) = self.box.state["viewRange"]
        scale = (self.area.width() / (right - left), self.area.height() / (bottom - top))
        with np.errstate(over="ignore", invalid="ignore"):
            return np.subtract(points, (left, top)) * scale

    def to_data(self, pixel: Floats) -> Floats:
        """Convert pixels to the axes' units."""
        (left, right), (bottom, top) = self.box.state["viewRange"]
        return (left, top) + pixel * ((right - left) / self.area.width(), (bottom - top) / self.area.height())

    def pixel_under(self, event: QMouseEvent) -> Floats:
        """Return the mouse's position within the plotting area."""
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

"""A landscape seen from above, on which others draw."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Protocol

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal, Slot
from PySide6.QtGui import QMouseEvent, QPainter, QResizeEvent, QShowEvent

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import colour_bar, magnification, strokes
from hsgui.gui.plots.base.backdrop import Backdrop, Request, draw_contours, paint_backdrop, points_in, quick_backdrop
from hsgui.gui.plots.base.canvas import LEFT_AXIS_WIDTH, SMALLEST_AREA, Canvas
from hsgui.gui.plots.base.labels import Labels
from hsgui.gui.plots.base.lens import Lens
from hsgui.gui.plots.base.rank_colours import colours
from hsgui.gui.plots.map.inner_axes import InnerAxes
from hsgui.gui.plots.map.lattice import draw_lattice
from hsgui.gui.runtime.job import Job
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_MOST_UNEQUAL = 2.0  # ranges further apart than this cannot usefully share a scale
_MARGIN = 0.02  # around the bounds, so that a marker on the boundary is seen whole
_TIGHT_MARGIN = 0.008  # where several maps share little room
_WITHOUT_BAR = 10  # room for the last tick label
_BARE_BORDER = 2  # around a map that has no outer axes
_BOTTOM_AXIS_HEIGHT = 40
_DEEPEST_ZOOM = 1e-11  # the narrowest view, as a share of the whole
_PRINTED_RATIO = 4.0  # pixels of a figure's backdrop to each of its layout, which comes to 424 dpi
_MOST_PRINTED_PIXELS = 4000  # along a side
_LONGEST_TAP = 3  # pixels between a press and its release


class MapDrag(Protocol):
    """A drag that does something other than pan the map."""

    travelled: bool  # the mouse has gone too far for this to be a click

    def move(self, pixel: Floats) -> None: ...

    def release(self) -> None: ...

    def draw(self, painter: QPainter) -> None: ...


class MapPlot(Canvas):
    """A map of two variables. Dragging pans it and scrolling zooms it, and the backdrop is then sampled again.

    Its owner adds content by setting `paint_content`, `describe` and `begin_drag`.
    """

    moved_by_hand = Signal()
    clicked = Signal()
    tapped = Signal(object)  # pressed and let go at this pixel
    reset_asked = Signal()

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Landscape", movable=True)
        self.problem: Problem | None = None
        self.variables: tuple[int, ...] = (0, 1)
        self.through: tuple[float, ...] = ()  # the point that the slice passes through; empty in two dimensions
        self.backdrop: Backdrop | None = None
        self.paint_content: Callable[[QPainter], None] = lambda painter: None
        self.describe: Callable[[Floats], str] = lambda pixel: ""  # whatever is under the mouse
        # Where this returns None, a drag pans the map.
        self.begin_drag: Callable[[Floats, Qt.KeyboardModifier], MapDrag | None] = lambda pixel, modifiers: None
        self.drag: MapDrag | None = None
        self.labels = Labels(look)
        self._pressed_at = np.full(2, np.inf)  # infinite while no button is down
        self.bare = False  # it has no outer axes
        self.tight = False  # it has a narrower margin around the bounds
        self.painted = True  # it shows the landscape
        self._inner_axes = InnerAxes(self)
        self._overview: Backdrop | None = None  # of the whole range, to fill in while panning
        self._requested: Request | None = None
        self.across.setHeight(look.px(_BOTTOM_AXIS_HEIGHT))
        for axis in (self.across, self.up):
            axis.label.setFont(look.font(16))
        self.bar = colour_bar.ColourBar(look)
        self.beside = look.px(colour_bar.WIDTH)  # the room kept on the right
        self.add_beside(self.bar)
        self.job = Job(self, "backdrop", rest_seconds=0.15)
        self._python_job = Job(self, "python", rest_seconds=0.05)  # apart, as the user's function may never return
        for job in (self.job, self._python_job):
            job.done.connect(self._receive_backdrop)
        self.box.sigRangeChanged.connect(self._request_backdrop)
        self.box.sigResized.connect(self._request_backdrop)
        self.box.sigRangeChangedManually.connect(self.moved_by_hand)

    @property
    def domain(self) -> Floats:
        """The ranges of the map's two variables, as [[left, right], [bottom, top]]."""
        assert self.problem is not None
        return self.problem.extent[list(self.variables)]

    @property
    def _margin(self) -> float:
        return _TIGHT_MARGIN if self.tight else _MARGIN

    @property
    def home(self) -> Floats:
        """The view of the whole map: the domain with a margin around it."""
        return self.domain + np.diff(self.domain) * (-1, 1) * self._margin

    @property
    def magnification(self) -> float:
        """Return how many times narrower the view is than the problem's range."""
        low, high = self.domain[0]
        left, right = self.ranges[0]
        return float((high - low) / (right - left))

    def show_problem(
        self, problem: Problem, variables: tuple[int, ...], champion: Floats, painted: bool = True
    ) -> None:
        """Show two of the problem's variables. If it has more, the map is the slice through `champion`."""
        through: tuple[float, ...] = ()
        if problem.dim > 2:  # the map's own variables are zeroed, so that a move within the slice changes nothing
            through = tuple(0.0 if j in variables else x for j, x in enumerate(champion.tolist()))
        if (problem, variables, through, painted) == (self.problem, self.variables, self.through, self.painted):
            return
        self.through = through
        self.painted = painted
        if not painted:
            self.backdrop = self._overview = self._requested = None
            self.bar.show_scale(np.zeros(0), colours(self.look.theme))
        if problem is not self.problem or variables != self.variables:
            before = None if self.problem is None else (self.variables, self.domain.tolist())
            self.problem = problem
            self.variables = variables
            if before != (variables, self.domain.tolist()):
                self._frame_domain()
            self.across.name(problem.name_of(variables[0]))
            self.up.name(problem.name_of(variables[1]))
        self._request_backdrop()

    def _frame_domain(self) -> None:
        """Start again with a new domain: drop the old pictures, limit the view to it, and show it whole."""
        self.backdrop = self._overview = self.drag = None
        self.bar.show_scale(np.zeros(0), colours(self.look.theme))
        home = self.home
        (left, right), (bottom, top) = home
        finest = np.maximum(np.diff(home)[:, 0], np.abs(home).max(axis=1)) * _DEEPEST_ZOOM
        self.box.setLimits(xMin=left, xMax=right, yMin=bottom, yMax=top, minXRange=finest[0], minYRange=finest[1])
        self.show_ranges(home)
        self._fit_shape()

    def show_surround(self, bar: bool, bare: bool) -> None:
        """Set whether the map has a colour bar, and whether it is bare.

        A bare map has no axes around it: their names and a few numbers are written within.
        """
        self.bare = bare
        self.bar.setVisible(bar)
        if bar:
            self.beside = self.look.px(colour_bar.WIDTH)
        else:
            self.beside = self.look.px(_BARE_BORDER if bare else _WITHOUT_BAR)
        for axis in (self.across, self.up):
            axis.setVisible(not bare)
        self.across.setHeight(0 if bare else self.look.px(_BOTTOM_AXIS_HEIGHT))
        self.up.setWidth(0 if bare else self.look.px(LEFT_AXIS_WIDTH))
        if self.problem is not None:
            self._fit_shape()

    def fit_for_print(self) -> None:
        super().fit_for_print()
        if self.problem is not None:
            self._fit_shape()

    def locate(self, points: Floats) -> Floats:
        """Return the pixel positions of points, which have a row each and a column for every variable."""
        return self.to_pixels(np.atleast_2d(points).take(self.variables, axis=1))

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if getattr(self, "problem", None) is not None:  # pyqtgraph's constructor calls this before ours has run
            self._fit_shape()

    def _fit_shape(self) -> None:
        """Shape the plotting area like the domain, which gives both axes one scale."""
        look = self.look
        edge = _BARE_BORDER if self.bare else look.px(8)
        axes = (0, 0) if self.bare else (self.up.maximumWidth(), look.px(_BOTTOM_AXIS_HEIGHT))
        room = np.array([self.width() - edge // 2 - self.beside, self.height() - 2 * edge], dtype=float) - axes
        spans = np.diff(self.domain)[:, 0]
        shape = spans / spans.max() if spans.max() <= _MOST_UNEQUAL * spans.min() else np.ones(2)
        size = np.floor(shape * (room / shape).min())
        spare_width, spare_height = np.maximum(room - size, 0)
        left = spare_width // 2
        top = spare_height // 8  # nearly at the top, to stay with its title
        right = spare_width - left + (0 if self.bar.isVisible() else self.beside)
        bottom = spare_height - top
        self.grid.setContentsMargins(left + edge // 2, top + edge, right, bottom + edge)
        self.grid.setGeometry(QRectF(self.rect()))  # the old margins may have kept it from shrinking with the widget

    def _visible_ranges(self) -> Floats:
        """Return the part of the domain that is in view."""
        return np.clip(self.ranges, self.domain[:, :1], self.domain[:, 1:])

    def _pixel_box(self, ranges: Any) -> QRectF:
        """Return the box, in whole pixels, that a range of each variable covers."""
        (low_x, high_x), (low_y, high_y) = ranges
        (left, top), (right, bottom) = self.to_pixels([(low_x, high_y), (high_x, low_y)])
        return QRectF(round(left), round(top), round(right) - round(left), round(bottom) - round(top))

    def _request_backdrop(self, *_: Any) -> None:
        """Have the landscape in view painted in the background, unless that has been requested already."""
        if self.problem is None or not self.painted or self.area.width() < SMALLEST_AREA:
            return
        visible = self._visible_ranges()
        if not (np.diff(visible) > 0).all():
            return
        size = self._pixel_box(visible).size().toSize()
        ranges = tuple((float(low), float(high)) for low, high in visible)
        pixels = size.width(), size.height()
        ratio = self.devicePixelRatioF()
        look = self.look
        if look.printed:  # as vectors, the contours of a rugged landscape would take megabytes
            ratio = min(_PRINTED_RATIO, _MOST_PRINTED_PIXELS / max(*pixels, 1))
            look = replace(look, scale=0.75 * ratio, vector=False)
        request = Request(
            problem=self.problem,
            variables=self.variables,
            through=self.through,
            ranges=ranges,
            pixels=pixels,
            ratio=ratio,
            look=look,
        )
        if request != self._requested:
            self._requested = request
            job = self._python_job if self.problem.function.python else self.job
            job.ask(partial(paint_backdrop, request))

    @Slot(object)
    def _receive_backdrop(self, backdrop: Backdrop | None) -> None:
        """Show a backdrop that has been painted. For a Python function, go on asking until it is finished."""
        requested = self._requested
        problem = self.problem
        if requested is not None and requested.problem.function.python:
            is_final = backdrop is not None and backdrop.finished and backdrop.request == requested
            if not is_final:
                self._requested = None
                if self.isVisible():
                    self._request_backdrop()
        if backdrop is None or not self.painted:
            return
        request = backdrop.request
        # While the landscape is being dragged, the picture of a moment ago is better than none.
        if problem is None or request.variables != self.variables or request.problem.function is not problem.function:
            return
        self.backdrop = backdrop
        if np.array_equal(request.ranges, self.domain):
            self._overview = backdrop
        self.bar.show_scale(backdrop.scale, colours(self.look.theme))
        self.redraw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._request_backdrop()

    def draw(self, painter: QPainter) -> None:
        """Draw the landscape, then the owner's content, and last the labels and the read-out."""
        if self.problem is None:
            return
        is_current = self.backdrop is not None and self.backdrop.request == self._requested
        backdrops = [self.backdrop] if is_current else [self._overview, self.backdrop]
        for backdrop in backdrops:
            if backdrop is not None and backdrop.request.problem.function is self.problem.function:
                self._draw_backdrop(painter, backdrop)
        draw_lattice(painter, self, self.problem, self.variables)
        self.labels = Labels(self.look)
        if self.bare:
            self._inner_axes.draw(painter, [self.problem.name_of(j) for j in self.variables], self._margin)
        self.paint_content(painter)
        if self.bare and self.magnification >= magnification.LEAST_STATED:
            self._state_magnification(painter)
        if self.drag is not None:
            self.drag.draw(painter)
        self.labels.draw(painter, self.area)
        if self.backdrop is not None and self.backdrop.remark:
            strokes.tag(painter, self.look, self.backdrop.remark, (0, self.area.height()), self.area)
        if self.pointer is not None:
            strokes.tag(painter, self.look, self.read_out(), self.pointer, self.area)

    def _state_magnification(self, painter: QPainter) -> None:
        """Write how much the map is magnified, and keep labels off that note."""
        box = magnification.state_magnification(painter, self.look, self.area, self.magnification)
        along = np.linspace(box.left(), box.right(), 8)
        self.labels.avoid(np.column_stack([along, np.full(8, box.center().y())]), large=True)

    def _draw_backdrop(self, painter: QPainter, backdrop: Backdrop) -> None:
        """Draw the part of a backdrop that is in view, stretched if the view has changed since it was painted."""
        target = self._pixel_box(backdrop.request.ranges)
        image = backdrop.image
        seen = target.intersected(self.area)
        if seen.isEmpty():
            return
        across = image.width() / target.width()
        down = image.height() / target.height()
        corner = seen.topLeft() - target.topLeft()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, self.look.vector)
        part_of_image = QRectF(corner.x() * across, corner.y() * down, seen.width() * across, seen.height() * down)
        painter.drawImage(seen, image, part_of_image)
        if backdrop.request.look.vector:
            draw_contours(painter, backdrop.contours, target, self.look.theme, self.look.scale)

    def draw_close_up(self, painter: QPainter, lens: Lens) -> None:
        """Draw the landscape within a lens. It is left blank where sampling it here might keep the window waiting."""
        problem = self.problem
        backdrop = self.backdrop
        if problem is None or backdrop is None or backdrop.request.problem is not problem:
            return
        if problem.function.python or problem.dim > 2:
            return
        source = lens.source
        corners = self.to_data(np.array([(source.left(), source.bottom()), (source.right(), source.top())]))
        ranges = np.clip(corners.T, self.domain[:, :1], self.domain[:, 1:])
        if not (np.diff(ranges) > 0).all():
            return
        side = round(lens.full_side)
        wanted = tuple((low, high) for low, high in ranges.tolist())
        close_up = quick_backdrop(replace(backdrop.request, ranges=wanted, pixels=(side, side)))
        (left, bottom), (right, top) = lens.enlarged(self.to_pixels(ranges.T))
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, self.look.vector)
        painter.drawImage(QRectF(left, top, right - left, bottom - top), close_up.image)

    def read_out(self) -> str:
        """Return the text beside the mouse: whatever `describe` finds there, or else the point and its value."""
        if self.pointer is None or self.problem is None:
            return ""
        if described := self.describe(self.pointer):
            return described
        spot = np.clip(self.to_data(self.pointer), self.domain[:, 0], self.domain[:, 1])
        digits = 4 + int(np.log10(max(1.0, np.abs(spot).max() / np.diff(self.ranges).min())))
        # The value is that of the rounded point, so that a calculator gives the same.
        spot = np.array([float(f"{coordinate:.{digits}g}") for coordinate in spot])
        problem = self.problem
        point = points_in(problem, self.variables, self.through, spot[None])
        lines = [f"{problem.name_of(j)} = {shown(point[0, j], digits)}" for j in self.variables]
        # With a backdrop it is known to be compiled. The user's function is never called on this thread.
        if self.backdrop is not None and self.backdrop.request.problem is problem and not problem.function.python:
            is_feasible = problem.feasible(point)[0]
            value = f"f = {shown(problem.objectives(point)[0], digits + 2)}"
            lines.append(value if is_feasible else f"{value}, infeasible")
            if problem.is_penalised and not is_feasible:
                lines.append(f"{shown(problem.values(point)[0], digits + 2)} with its penalty")
        return "\n".join(lines)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return  # pyqtgraph's right-button drag would stretch one axis alone
        self.clicked.emit()
        pixel = self.pixel_under(event)
        self._pressed_at = pixel
        self.drag = self.begin_drag(pixel, event.modifiers()) if self.area.contains(QPointF(*pixel)) else None
        if self.drag is None:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.drag is None:
            super().mouseMoveEvent(event)
            if self.pointer is not None and self.begin_drag(self.pointer, event.modifiers()) is not None:
                self.viewport().setCursor(Qt.CursorShape.OpenHandCursor)
            else:
                self.viewport().unsetCursor()
        else:
            self.pointer = None
            self.drag.move(self.pixel_under(event))
            self.redraw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag = self.drag
        self.drag = None
        if drag is None:
            super().mouseReleaseEvent(event)
        else:
            drag.release()
            self.redraw()
        if np.abs(self.pixel_under(event) - self._pressed_at).max() <= _LONGEST_TAP and not (drag and drag.travelled):
            self.tapped.emit(self._pressed_at)
        self._pressed_at = np.full(2, np.inf)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.reset_asked.emit()

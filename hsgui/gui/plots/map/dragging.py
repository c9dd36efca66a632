"""What dragging on a map does: move a member, move the landscape, or draw the box that the memory starts in."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.charts.chart import DASHED
from hsgui.gui.plots.map.landscape_map import MapPlot
from hsgui.scene.model import Scene, SceneT
from hsgui.scene.views import RaceScene
from hsgui.support.arrays import Floats

# Asks for an edit of the scene. The string names a gesture, whose quick edits are undone as one; "" names none.
Ask = Callable[[Callable[[SceneT], Scene], str], None]
_LEAST_TRAVEL = 4  # pixels; a press that moves no further is a click


def draw_box(painter: QPainter, plot: MapPlot, corners: Floats) -> None:
    """Draw the box that the memory starts in, given two opposite corners in the problem's units."""
    first, second = np.clip(plot.to_pixels(corners), -100, 1e4)
    box = QRectF(QPointF(*first), QPointF(*second)).normalized()
    painter.setPen(plot.look.pen(plot.look.theme.ink, 1.5, DASHED))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)
    plot.labels.add("start", np.array([box.left(), box.top()]).clip(1))


class Drag:
    """A drag in progress. Each subclass says what it draws, and how it edits the scene.

    `start` and `now` are positions on the map, in the problem's units.
    """

    def __init__(self, plot: MapPlot, pixel: Floats, ask: Ask[RaceScene]) -> None:
        self.plot = plot
        self.ask = ask
        self.variables = list(plot.variables)
        self.start = self.now = self._spot(pixel)
        self._start_pixel = pixel
        self.travelled = False

    def _spot(self, pixel: Floats) -> Floats:
        """Return the position under a pixel, within the bounds and rounded to about a pixel's precision."""
        digits = 3 - int(np.floor(np.log10(np.diff(self.plot.ranges).min())))
        return np.clip(self.plot.to_data(pixel).round(digits), self.plot.domain[:, 0], self.plot.domain[:, 1])

    def move(self, pixel: Floats) -> None:
        self.now = self._spot(pixel)
        self.travelled |= bool(np.abs(pixel - self._start_pixel).max() > _LEAST_TRAVEL)

    def release(self) -> None:
        """Finish the drag, when the mouse button is let go."""

    def draw(self, painter: QPainter) -> None:
        """Draw what letting go would do."""


class MemberDrag(Drag):
    """Moves one member of the memory, when it is let go."""

    def __init__(
        self, plot: MapPlot, pixel: Floats, ask: Ask[RaceScene], config_index: int, member: int, point: Floats
    ) -> None:
        super().__init__(plot, pixel, ask)
        self._config_index = config_index
        self._member = member
        self._point = point.copy()

    def release(self) -> None:
        if self.travelled:
            self._point[self.variables] = self.now
            assert self.plot.problem is not None
            self._point = self.plot.problem.snapped_point(self._point)
            self.ask(lambda scene: scene.with_member_at(self._config_index, self._member, self._point.tolist()), "")

    def draw(self, painter: QPainter) -> None:
        look = self.plot.look
        tail, head = self.plot.to_pixels([self.start, self.now])
        strokes.line(painter, look.pen(look.theme.ink, 1.5, DASHED), tail, head)
        markers.stamp(painter, look, markers.member(look, look.theme.accent), head)


class LandscapeDrag(Drag):
    """Shifts the whole landscape as the mouse moves."""

    def __init__(self, plot: MapPlot, pixel: Floats, ask: Ask[RaceScene]) -> None:
        super().__init__(plot, pixel, ask)
        assert plot.problem is not None
        self._shift = plot.problem.placement.shift

    def move(self, pixel: Floats) -> None:
        super().move(pixel)
        if self.travelled:
            shift = self._shift.copy()
            shift[self.variables] += self.now - self.start
            rounded = [float(f"{value:.12g}") for value in shift]
            self.ask(lambda scene: scene.with_problem(scene.problem.edited(shift=rounded)), "shift")


class BoxDrag(Drag):
    """Sets the box that the memory starts in, and restarts the run."""

    def release(self) -> None:
        if self.travelled and (self.start != self.now).all():
            self.ask(self._with_box, "")

    def _with_box(self, scene: RaceScene) -> RaceScene:
        box = np.array(scene.problem.build().bounds)
        box[self.variables] = np.sort([self.start, self.now], axis=0).T
        return replace(scene.restarted(), start=tuple((float(low), float(high)) for low, high in box))

    def draw(self, painter: QPainter) -> None:
        draw_box(painter, self.plot, np.array([self.start, self.now]))

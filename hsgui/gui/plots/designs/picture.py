"""The widget that shows one design: its drawing or its variables, and how near it is to each of its limits."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import strokes
from hsgui.gui.plots.designs.gauges import GaugeGrid, limit_gauges, variable_gauges
from hsgui.gui.plots.designs.registry import DesignDrawing, can_be_drawn, drawing_for
from hsgui.gui.plots.designs.sheet import Sheet
from hsgui.gui.plots.designs.sketch import Design, Sketch
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats

_LEAST_FOR_DRAWING = 190  # if gauges would leave less height, one line names the broken limits instead
_MOST_FOR_GAUGES = 0.33  # of the height, unless the drawing still has a square
_FOOTER_TYPE = 12
_WRAPPED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap


def design_at(problem: Problem, point: Floats) -> Design:
    """Describe a point. A user's Python constraints are not called for a picture, so it has no limits."""
    constraints = problem.function.constraints
    limits = constraints.names if constraints and not problem.function.python else ()
    g = problem.constraints(point)[0][: len(limits)].tolist() if limits else []
    x = problem.placement.unplaced(point).tolist()
    return Design(
        x=tuple(x), names=problem.instance.names, g=tuple(g), limits=limits, tolerance=problem.tolerances.feasibility
    )


@lru_cache(maxsize=16)  # in a race, each picture needs every sketch
def _sketch_of(drawing: DesignDrawing, design: Design, aspect: float) -> Sketch:
    return drawing.sketch(replace(design, aspect=aspect))


def broken_limits_line(look: Look, names: Sequence[str], width: float) -> str:
    """Name as many of the broken limits as fit the width, and count the rest."""
    for count in range(len(names), 0, -1):
        rest = f" and {len(names) - count} more" if count < len(names) else ""
        line = f"Not met: {', '.join(names[:count])}{rest}"
        if look.width_of(line, _FOOTER_TYPE, bold=True) <= width:
            return line
    return f"{len(names)} not met"


class DesignPicture(QWidget):
    """Draws a design, or a gauge for each variable if it has no drawing, over the state of its limits."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.design: Design | None = None
        self._problem: Problem | None = None
        self._point: Floats = np.zeros(0)
        self._rivals: Sequence[Design] = ()
        self.setAccessibleName("Design")
        self.setMinimumSize(look.px(120), look.px(120))

    def show_point(self, problem: Problem, point: Floats) -> None:
        if problem is self._problem and np.array_equal(point, self._point):
            return
        self._problem = problem
        self._point = point
        self.design = design_at(problem, point)
        self.setAccessibleDescription("; ".join(f"{name} is broken" for name in self.design.broken))
        self.update()

    def share_scale_with(self, designs: Sequence[Design]) -> None:
        """Draw at a scale that suits all the designs of a race."""
        if designs != self._rivals:
            self._rivals = designs
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._problem is None or self.design is None:
            return
        look = self.look
        room = QRectF(self.rect()).adjusted(look.px(8), look.px(3), -look.px(8), -look.px(2))
        drawing = drawing_for(self._problem.function)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if drawing is None or not can_be_drawn(self.design):
                room = self._paint_limits(painter, self._problem, self.design, room, as_gauges=True)
                gauges = variable_gauges(self._problem, self._point)
                GaugeGrid(look, gauges, room.width(), most_columns=1 + len(gauges) // 12).paint(painter, room)
                return
            aspect = round(room.width() / room.height(), 1)
            sketches: dict[Design, Sketch] = {
                design: _sketch_of(drawing, design, aspect)
                for design in {self.design, *self._rivals}
                if can_be_drawn(design)
            }
            sketch = sketches[self.design]
            if sketch.remark:
                room = self._paint_footer(painter, sketch.remark, room)
            room = self._paint_limits(painter, self._problem, self.design, room, not drawing.shows_limits)
            Sheet(look, sketch, room, list(sketches.values())).paint(painter)

    def _paint_limits(
        self, painter: QPainter, problem: Problem, design: Design, room: QRectF, as_gauges: bool
    ) -> QRectF:
        """Paint the state of the limits at the foot of the room, and return the room that is left."""
        constraints = problem.function.constraints
        if constraints is None or not design.limits:
            return room
        if as_gauges:
            grid = GaugeGrid(self.look, limit_gauges(design, constraints.inverted), room.width())
            left = room.height() - grid.height - grid.row_height
            needed = min((1 - _MOST_FOR_GAUGES) * room.height(), room.width())
            if left >= max(needed, self.look.px(_LEAST_FOR_DRAWING)):
                grid.paint(painter, room.adjusted(0, room.height() - grid.height, 0, 0))
                return self._paint_footer(painter, "Share of each limit used", room.adjusted(0, 0, 0, -grid.height))
        if not design.broken:
            return self._paint_footer(painter, "Every limit is met.", room)
        return self._paint_footer(painter, broken_limits_line(self.look, design.broken, room.width()), room, alarm=True)

    def _paint_footer(self, painter: QPainter, text: str, room: QRectF, alarm: bool = False) -> QRectF:
        """Write at the foot of the room, and return the room that is left."""
        look = self.look
        font = look.font(_FOOTER_TYPE, bold=True)
        height = strokes.wrapped_height(font, text, room.width()) + look.px(2)
        painter.setFont(font)
        painter.setPen(look.pen(look.theme.error if alarm else look.theme.ink))
        painter.drawText(room.adjusted(0, room.height() - height, 0, 0), _WRAPPED, text)
        return room.adjusted(0, 0, 0, -height - look.px(3))

"""The values that variables may take, drawn on a map."""

import numpy as np
from PySide6.QtGui import QPainter

from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.backdrop import MOST_LATTICE_LINES
from hsgui.gui.plots.base.canvas import Canvas
from hsgui.problems.problem import Problem


def draw_lattice(painter: QPainter, plot: Canvas, problem: Problem, variables: tuple[int, ...]) -> None:
    """Draw dots where both variables have a few allowed values in view, and lines where only one has."""
    if not problem.lattice.counts.any():
        return
    look = plot.look
    ranges = plot.ranges
    across, up = (
        problem.lattice.within(j, low, high, MOST_LATTICE_LINES)
        for j, (low, high) in zip(variables, ranges, strict=True)
    )
    if len(across) and len(up):
        dot = markers.Marker("circle", radius=1.6, fill=look.theme.muted, edge=look.theme.muted, width=0.5)
        points = np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 2)
        markers.stamp(painter, look, dot, plot.to_pixels(points))
        return
    pen = look.pen(look.theme.ink, 1, alpha=0.35)
    (left, right), (bottom, top) = ranges
    for x in across:
        strokes.line(painter, pen, *plot.to_pixels([(x, bottom), (x, top)]))
    for y in up:
        strokes.line(painter, pen, *plot.to_pixels([(left, y), (right, y)]))

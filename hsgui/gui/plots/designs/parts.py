"""Painting a sketch's parts, in one set of colours for every design."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from hsgui.gui.appearance.look import SKY, VERMILLION, Look, Theme, tint
from hsgui.gui.plots.base import strokes
from hsgui.gui.plots.designs.sketch import Box, Part, Point, Sketch, Style
from hsgui.support.arrays import Floats

_STRENGTHS = {Style.SOLID: 0.3, Style.SHADED: 0.6, Style.DARK: 1.0, Style.FIXED: 0.25, Style.CONTENTS: 0.14}
_BROKEN_STRENGTHS = {Style.SHADED: 0.5, Style.DARK: 1.0, Style.CONTENTS: 0.22}
_HATCH_SPACING = 7


class Projection(NamedTuple):
    """From a design's units to pixels, at one scale in both directions."""

    scale: float
    origin: Point

    @classmethod
    def fitting(cls, frame: Box, room: QRectF) -> "Projection":
        left, bottom, right, top = frame
        scale = max(min(room.width() / (right - left), room.height() / (top - bottom)), 1e-9)
        centre = room.center()
        return cls(scale, (centre.x() - scale * (left + right) / 2, centre.y() + scale * (bottom + top) / 2))

    def pixel(self, point: Point) -> QPointF:
        return QPointF(self.origin[0] + self.scale * point[0], self.origin[1] - self.scale * point[1])

    def pixels(self, points: Floats) -> Floats:
        return np.multiply(points, (self.scale, -self.scale)) + self.origin


def _mixed(paper: str, colour: str, strength: float) -> QColor:
    """Return an opaque tint, which hides what lies behind it."""
    back = QColor(paper)
    front = QColor(colour)
    pairs = ((back.red(), front.red()), (back.green(), front.green()), (back.blue(), front.blue()))
    red, green, blue = (round(low + strength * (high - low)) for low, high in pairs)
    return QColor(red, green, blue)


@cache
def _colours(theme: Theme, style: Style, broken: bool) -> tuple[str, QColor]:
    """Return the colours of a part's edge and of its inside."""
    if broken:
        return theme.error, _mixed(theme.paper, VERMILLION, _BROKEN_STRENGTHS.get(style, 0.35))
    if style is Style.HOLE:
        return theme.muted, QColor(theme.paper)
    if style is Style.GROUND:
        return theme.muted, QColor(theme.panel)
    if style is Style.CLEAR:
        fill = _mixed(theme.paper, SKY, 0.25)
        fill.setAlphaF(0.72)
        return theme.accent, fill
    if style is Style.DARK:
        return theme.ink, QColor(theme.ink)
    if style is Style.FIXED:
        return theme.muted, _mixed(theme.paper, theme.muted, _STRENGTHS[style])
    return theme.accent, _mixed(theme.paper, SKY, _STRENGTHS[style])


def _hatching(outline: Floats, spacing: float) -> list[QLineF]:
    """Return lines at 45° across a convex outline. They are cut here, since an SVG would ignore a clip."""
    starts = outline
    ends = np.roll(outline, -1, axis=0)
    start_levels = starts.sum(axis=1)
    end_levels = ends.sum(axis=1)  # x + y is constant along a line
    levels = spacing * np.arange(math.ceil(start_levels.min() / spacing), start_levels.max() / spacing)[:, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = (levels - start_levels) / (end_levels - start_levels)
        crossings = starts[:, 0] + shares * (ends[:, 0] - starts[:, 0])
    crosses = (shares >= 0) & (shares <= 1)
    lefts = np.where(crosses, crossings, np.inf).min(axis=1).tolist()
    rights = np.where(crosses, crossings, -np.inf).max(axis=1).tolist()
    rows = zip(levels.ravel().tolist(), lefts, rights, strict=True)
    return [QLineF(left, level - left, right, level - right) for level, left, right in rows if left < right]


def _centre_line_pen(look: Look) -> QPen:
    pen = QPen(tint(look.theme.muted, 0.8), max(1.0, 0.7 * look.scale))
    pen.setDashPattern([9, 3, 1, 3])
    return pen


def _paint_part(painter: QPainter, look: Look, part: Part, points: Floats) -> None:
    """Paint a part in its style, given its points in pixels."""
    if part.style is Style.FORCE:
        strokes.arrow(painter, look, look.theme.ink, points[0], points[1], width=2)
        return
    if part.style in (Style.CENTRE_LINE, Style.THIN_LINE):
        painter.setPen(_centre_line_pen(look) if part.style is Style.CENTRE_LINE else look.pen(look.theme.muted))
        painter.drawPolyline(strokes.polygon(points))
        return
    edge, fill = _colours(look.theme, part.style, part.broken)
    painter.setPen(Qt.PenStyle.NoPen if part.style is Style.CONTENTS else look.pen(edge, 1.2))
    painter.setBrush(fill)
    painter.drawPolygon(strokes.polygon(points))
    if part.style is Style.GROUND:
        painter.setPen(look.pen(edge, alpha=0.45))
        painter.drawLines(_hatching(points, look.px(_HATCH_SPACING)))


def paint_parts(painter: QPainter, look: Look, sketch: Sketch, projection: Projection) -> None:
    for part in sketch.parts:
        _paint_part(painter, look, part, projection.pixels(part.points))

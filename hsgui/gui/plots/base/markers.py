"""The shapes that stand for things, and drawing many of them quickly."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

from hsgui.algorithms.core.narration import Role
from hsgui.gui.appearance.look import VERMILLION, YELLOW, Look, translucent
from hsgui.support.arrays import Floats

ROLE_SHAPES = {
    Role.MEMORY: "square",
    Role.PITCH: "diamond",
    Role.RANDOM: "up",
    Role.BEST: "down",
    Role.OTHER: "hexagon",
}
_FARTHEST = 1e4  # pixels; markers beyond it are not drawn
_MANY_MARKERS = 300
_SAME_SPOT = 3  # pixels; among many markers, one is drawn in each square of this size
_DARK_EDGE = "#17202C"  # around yellow, in both themes
_RACE_SHAPES = ("circle", "square", "up", "diamond")
_PRINTED_SHARE = 0.7  # of their size on screen, for markers that would crowd a small figure
_SMALL_RADIUS = 3.5


class _Polygon(NamedTuple):
    """A regular polygon or a star, in units of the marker's radius."""

    corners: int
    first_angle: float  # degrees clockwise from the right
    radius: float
    notch: float = 1.0  # every second corner is at this share of the radius


_POLYGONS = {
    "square": _Polygon(corners=4, first_angle=45, radius=1.2),
    "diamond": _Polygon(corners=4, first_angle=0, radius=1.25),
    "up": _Polygon(corners=3, first_angle=-90, radius=1.3),
    "down": _Polygon(corners=3, first_angle=90, radius=1.3),
    "hexagon": _Polygon(corners=6, first_angle=0, radius=1.1),
    "star": _Polygon(corners=10, first_angle=-90, radius=1.0, notch=0.45),
}
# Every other shape is a circle, some straight lines, or both. Sizes are in units of the marker's radius.
_CIRCLE_RADII = {"circle": 1, "ring": 1, "barred": 1, "target": 0.62}
_LINES: dict[str, list[tuple[float, float, float, float]]] = {  # x1, y1, x2, y2
    "cross": [(-0.75, -0.75, 0.75, 0.75), (-0.75, 0.75, 0.75, -0.75)],
    "arrow": [(-1, 0, 1, 0), (0.4, -0.5, 1, 0), (0.4, 0.5, 1, 0)],
    "bar": [(0, -1, 0, 1)],
    "plus": [(-1, 0, 1, 0), (0, -1, 0, 1)],
    "tick": [(-0.8, 0.1, -0.25, 0.7), (-0.25, 0.7, 0.85, -0.7)],
    "barred": [(-0.7, 0.7, 0.7, -0.7)],
    "target": [(0.62, 0, 1, 0), (-0.62, 0, -1, 0), (0, 0.62, 0, 1), (0, -0.62, 0, -1)],
}


class Marker(NamedTuple):
    """A small symbol. Its sizes are in pixels, before scaling."""

    shape: str
    radius: float
    fill: str | None
    edge: str
    width: float = 1.2  # of the edge
    halo: str | None = None  # a rim of this colour sets it off from any backdrop


def member(look: Look, colour: str | None = None) -> Marker:
    """Return the marker of a member. In print, each colour of a race has a shape too."""
    shape = "circle"
    if look.printed and colour:
        shapes = {look.series(index): each for index, each in enumerate(_RACE_SHAPES)}
        shape = shapes.get(colour, shape)
    return Marker(shape, radius=5.5, fill=colour or look.theme.ink, edge=look.theme.paper)


def archived(look: Look) -> Marker:
    return Marker("square", radius=5, fill=YELLOW, edge=_DARK_EDGE, width=1)


def best(look: Look) -> Marker:
    return Marker("star", radius=12, fill=YELLOW, edge=_DARK_EDGE, width=1.3)


def past_best(look: Look) -> Marker:
    return best(look)._replace(shape="circle", radius=2.6, width=0.9)


def worst(look: Look) -> Marker:
    return Marker("cross", radius=8, fill=None, edge=VERMILLION, width=3, halo=look.theme.paper)


def optimum(look: Look) -> Marker:
    return Marker(
        "target", radius=14, fill=None, edge=look.theme.ink, width=2 if look.theme.dark else 1.5, halo=look.theme.paper
    )


def rejected(look: Look) -> Marker:
    return Marker("circle", radius=3.5, fill=None, edge=look.theme.ink, width=1.3)


def newcomer(look: Look, kept: bool = True) -> Marker:
    """Return the ring around the latest candidate, which is struck through if it was rejected."""
    return Marker(
        "ring" if kept else "barred", radius=11, fill=None, edge=look.theme.ink, width=2.2, halo=look.theme.paper
    )


def replaced(look: Look) -> Marker:
    return Marker("circle", radius=6.5, fill=None, edge=look.theme.muted, width=2, halo=look.theme.paper)


def neighbour(look: Look) -> Marker:
    return Marker("ring", radius=7, fill=None, edge=look.theme.accent, width=2, halo=look.theme.paper)


def next_value(colour: str) -> Marker:
    """Return the marker of an allowed value next to the one that is being adjusted."""
    return Marker("ring", radius=6, fill=None, edge=colour, width=2)


@cache
def window(look: Look) -> Marker:
    """Return what stands in a key for the range of a pitch adjustment."""
    colour = look.role(Role.PITCH)
    return Marker("square", radius=7, fill=translucent(colour, 0.28), edge=colour)


def arrow(colour: str) -> Marker:
    """Return what stands in a key for an arrow."""
    return Marker("arrow", radius=9, fill=None, edge=colour, width=2)


def for_role(look: Look, role: Role, radius: float = 6) -> Marker:
    """Return the marker of one way of setting a value, such as pitch adjustment."""
    return Marker(ROLE_SHAPES[role], radius=radius, fill=look.role(role), edge=look.theme.paper)


@cache
def _outline(shape: str, radius: float) -> QPainterPath:
    """Return the path of a shape, centred on the origin."""
    path = QPainterPath()
    if shape in _POLYGONS:
        path.addPolygon(_corners(_POLYGONS[shape], radius))
        path.closeSubpath()
    if shape in _CIRCLE_RADII:
        circle_radius = radius * _CIRCLE_RADII[shape]
        path.addEllipse(QPointF(), circle_radius, circle_radius)
    for x1, y1, x2, y2 in _LINES.get(shape, []):
        path.moveTo(x1 * radius, y1 * radius)
        path.lineTo(x2 * radius, y2 * radius)
    return path


def _corners(polygon: _Polygon, radius: float) -> QPolygonF:
    corners = []
    for k in range(polygon.corners):
        angle = math.radians(polygon.first_angle + 360 * k / polygon.corners)
        distance = radius * polygon.radius * (polygon.notch if k % 2 else 1)
        corners.append(QPointF(distance * math.cos(angle), distance * math.sin(angle)))
    return QPolygonF(corners)


def _draw_as_vectors(painter: QPainter, marker: Marker, scale: float, at: QPointF) -> None:
    path = _outline(marker.shape, marker.radius * scale).translated(at)
    for colour, width in ((marker.halo, marker.width + 2), (marker.edge, marker.width)):
        if colour is not None:
            painter.setPen(QPen(QColor(colour), width * scale, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush if marker.fill is None else QColor(marker.fill))
            painter.drawPath(path)


@lru_cache(maxsize=512)
def _sprite(marker: Marker, scale: float, ratio: float) -> tuple[QPixmap, float]:
    """Return a bitmap of the marker, and the distance from its edge to its centre."""
    side = math.ceil((2.6 * marker.radius + marker.width + 4) * scale * ratio)
    pixmap = QPixmap(side, side)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    half = side / ratio / 2
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _draw_as_vectors(painter, marker, scale, QPointF(half, half))
    return pixmap, half


def stamp(painter: QPainter, look: Look, marker: Marker, points: Floats | tuple[float, float]) -> None:
    """Draw `marker` at each of the pixel positions."""
    spots: Floats = np.asarray(points, dtype=float).reshape(-1, 2)
    if len(spots) > _MANY_MARKERS:  # those that would hide each other are drawn once
        spots = spots[(np.abs(spots) < _FARTHEST).all(axis=1)]
        square_numbers = (spots // _SAME_SPOT) @ (1, 1e5)
        _, first_in_square = np.unique(square_numbers, return_index=True)
        spots = spots[first_in_square]
    listed: list[list[float]] = spots.tolist()
    seen = [(x, y) for x, y in listed if -_FARTHEST < x < _FARTHEST and -_FARTHEST < y < _FARTHEST]
    if look.vector:
        # A ring may stand for a distance on the map, and so keeps its size.
        shrinks = look.printed and marker.radius > _SMALL_RADIUS and marker.shape != "ring"
        for x, y in seen:
            _draw_as_vectors(painter, marker, look.scale * (_PRINTED_SHARE if shrinks else 1), QPointF(x, y))
    elif seen:
        pixmap, half = _sprite(marker, look.scale, painter.device().devicePixelRatioF())
        draw = painter.drawPixmap
        for x, y in {(round(x - half), round(y - half)) for x, y in seen}:
            draw(x, y, pixmap)

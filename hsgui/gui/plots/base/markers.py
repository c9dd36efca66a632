"""The shapes that stand for things, and drawing many of them quickly."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

from hsgui.algorithms.core.narration import Role
from hsgui.gui.appearance.look import VERMILLION, YELLOW, Look, tint
from hsgui.support.arrays import Floats

ROLE_SHAPES = {
    Role.MEMORY: "square",
    Role.PITCH: "diamond",
    Role.RANDOM: "up",
    Role.BEST: "down",
    Role.OTHER: "hexagon",
}
_REACH = 1e4
_RACER_SHAPES = ("circle", "square", "up", "diamond")
_PRINTED_SHARE = 0.7  # of their size on screen, for markers that would crowd a small figure
_SMALL_RADIUS = 3.5
_POLYGONS = {  # corners, first corner's angle, radius
    "square": (4, 45, 1.2),
    "diamond": (4, 0, 1.25),
    "up": (3, -90, 1.3),
    "down": (3, 90, 1.3),
    "hexagon": (6, 0, 1.1),
    "star": (10, -90, 1.0),
}


class Marker(NamedTuple):
    shape: str
    radius: float
    fill: str | None
    edge: str
    width: float = 1.2
    halo: str | None = None  # a rim of this colour sets it off from any backdrop


def member(look: Look, colour: str | None = None) -> Marker:
    """Return the marker of a member. In print, each racer's colour has a shape too."""
    shapes = {look.series(racer): shape for racer, shape in enumerate(_RACER_SHAPES)} if look.printed else {}
    return Marker(shapes.get(colour or "", "circle"), 5.5, colour or look.theme.ink, look.theme.paper)


def archived(look: Look) -> Marker:
    return Marker("square", 5, YELLOW, "#17202C", 1)


def best(look: Look) -> Marker:
    return Marker("star", 12, YELLOW, "#17202C", 1.3)


def past_best(look: Look) -> Marker:
    return best(look)._replace(shape="circle", radius=2.6, width=0.9)


def worst(look: Look) -> Marker:
    return Marker("cross", 8, None, VERMILLION, 3, look.theme.paper)


def optimum(look: Look) -> Marker:
    return Marker("target", 14, None, look.theme.ink, 2 if look.theme.dark else 1.5, look.theme.paper)


def rejected(look: Look) -> Marker:
    return Marker("circle", 3.5, None, look.theme.ink, 1.3)


def newcomer(look: Look, kept: bool = True) -> Marker:
    return Marker("ring" if kept else "barred", 11, None, look.theme.ink, 2.2, look.theme.paper)


def replaced(look: Look) -> Marker:
    return Marker("circle", 6.5, None, look.theme.muted, 2, look.theme.paper)


def neighbour(look: Look) -> Marker:
    return Marker("ring", 7, None, look.theme.accent, 2, look.theme.paper)


def next_value(colour: str) -> Marker:
    return Marker("ring", 6, None, colour, 2)


@cache
def window(look: Look) -> Marker:
    """Return what stands in a key for the range of a pitch adjustment."""
    colour = look.role(Role.PITCH)
    return Marker("square", 7, tint(colour, 0.28).name(QColor.NameFormat.HexArgb), colour)


def arrow(colour: str) -> Marker:
    """Return what stands in a key for an arrow."""
    return Marker("arrow", 9, None, colour, 2)


def for_role(look: Look, role: Role, radius: float = 6) -> Marker:
    return Marker(ROLE_SHAPES[role], radius, look.role(role), look.theme.paper)


@cache
def _outline(shape: str, radius: float) -> QPainterPath:
    path = QPainterPath()
    if shape in _POLYGONS:
        corners, start, reach = _POLYGONS[shape]
        turns = [math.radians(start + 360 * k / corners) for k in range(corners)]
        radii = [radius * reach * (0.45 if shape == "star" and k % 2 else 1) for k in range(corners)]
        path.addPolygon(
            QPolygonF([QPointF(r * math.cos(a), r * math.sin(a)) for r, a in zip(radii, turns, strict=True)])
        )
        path.closeSubpath()
        return path
    if shape not in ("cross", "plus", "tick", "bar", "arrow"):
        path.addEllipse(QPointF(), *[radius * (0.62 if shape == "target" else 1)] * 2)
    strokes: dict[str, list[tuple[float, ...]]] = {
        "cross": [(-0.75, -0.75, 0.75, 0.75), (-0.75, 0.75, 0.75, -0.75)],
        "arrow": [(-1, 0, 1, 0), (0.4, -0.5, 1, 0), (0.4, 0.5, 1, 0)],
        "bar": [(0, -1, 0, 1)],
        "plus": [(-1, 0, 1, 0), (0, -1, 0, 1)],
        "tick": [(-0.8, 0.1, -0.25, 0.7), (-0.25, 0.7, 0.85, -0.7)],
        "barred": [(-0.7, 0.7, 0.7, -0.7)],
        "target": [(0.62, 0, 1, 0), (-0.62, 0, -1, 0), (0, 0.62, 0, 1), (0, -0.62, 0, -1)],
    }
    for x1, y1, x2, y2 in strokes.get(shape, []):
        path.moveTo(x1 * radius, y1 * radius)
        path.lineTo(x2 * radius, y2 * radius)
    return path


def _trace(painter: QPainter, marker: Marker, scale: float, at: QPointF) -> None:
    path = _outline(marker.shape, marker.radius * scale).translated(at)
    for colour, width in ((marker.halo, marker.width + 2), (marker.edge, marker.width)):
        if colour is not None:
            painter.setPen(QPen(QColor(colour), width * scale, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush if marker.fill is None else QColor(marker.fill))
            painter.drawPath(path)


@lru_cache(maxsize=512)
def _sprite(marker: Marker, scale: float, ratio: float) -> tuple[QPixmap, float]:
    side = math.ceil((2.6 * marker.radius + marker.width + 4) * scale * ratio)
    pixmap = QPixmap(side, side)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    half = side / ratio / 2
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _trace(painter, marker, scale, QPointF(half, half))
    return pixmap, half


def stamp(painter: QPainter, look: Look, marker: Marker, points: Floats | tuple[float, float]) -> None:
    """Draw `marker` at each of the pixel positions."""
    spots: Floats = np.asarray(points, dtype=float).reshape(-1, 2)
    if len(spots) > 300:  # those that would hide each other are drawn once
        spots = spots[(np.abs(spots) < _REACH).all(axis=1)]
        spots = spots[np.unique((spots // 3) @ (1, 1e5), return_index=True)[1]]
    listed: list[list[float]] = spots.tolist()
    seen = [(x, y) for x, y in listed if -_REACH < x < _REACH and -_REACH < y < _REACH]
    if look.vector:
        # A ring may stand for a distance on the map, and so keeps its size.
        shrinks = look.printed and marker.radius > _SMALL_RADIUS and marker.shape != "ring"
        for x, y in seen:
            _trace(painter, marker, look.scale * (_PRINTED_SHARE if shrinks else 1), QPointF(x, y))
    elif seen:
        pixmap, half = _sprite(marker, look.scale, painter.device().devicePixelRatioF())
        draw = painter.drawPixmap
        for x, y in {(round(x - half), round(y - half)) for x, y in seen}:
            draw(x, y, pixmap)

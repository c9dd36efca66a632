"""Labels on a map, each placed where it covers least."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import strokes
from hsgui.support.arrays import Floats

_DIRECTIONS = np.array([(1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1)])
_GAPS = np.array([9, 24, 44, 70])  # pixels from its point, at which a label is tried in each direction
_CLOSE_GAPS = np.array([7, 14, 24, 36, 50])  # for a count, which belongs right beside its bubble
_MARKER_RADIUS = 7
_LARGE_MARKER_RADIUS = 13
_MOST_AVOIDED = 400
# The penalties of a place for a label, where covering one marker costs 1.
_CLASH_PENALTY = 100  # for touching another label
_OUTSIDE_PENALTY = 1000  # for leaving the map


class _Label(NamedTuple):
    """A label that is waiting to be placed near the pixel `at`."""

    text: str
    at: Floats
    edge: str | None
    radius: float | None = None  # of the disc that it counts; None for a label that must be shown
    is_minor: bool = False


def _count_covered(centres: Floats, half: Floats, discs: Floats) -> Floats:
    """Count the discs that a box touches, for each of its centres. A disc is a row of x, y and radius."""
    across, up = (np.maximum(np.abs(centres[:, axis, None] - discs[:, axis]) - half[axis], 0) for axis in (0, 1))
    return (across**2 + up**2 < discs[:, 2] ** 2).sum(axis=1)


def _count_clashes(centres: Floats, half: Floats, boxes: Floats) -> Floats:
    """Count the boxes that a box touches, for each of its centres. A box is a row of its centre and half its size."""
    return (np.abs(centres[:, None] - boxes[:, :2]) < half + boxes[:, 2:] + 2).all(axis=2).sum(axis=1)


def _count_crossed(start: Floats, centres: Floats, half: Floats, discs: Floats) -> Floats:
    """Count the discs that the line from `start` to a box crosses, for each of the box's centres."""
    lines = np.clip(start, centres - half, centres + half) - start
    offsets = discs[:, :2] - start
    shares = np.clip(lines @ offsets.T / np.maximum((lines**2).sum(axis=1, keepdims=True), 1), 0, 1)
    distances = np.linalg.norm(offsets - shares[..., None] * lines[:, None], axis=2)
    return (distances < discs[:, 2]).sum(axis=1)


class Labels:
    """Collects labels and the marks to avoid while a picture is drawn, and then places and draws the labels.

    Positions are in pixels.
    """

    def __init__(self, look: Look) -> None:
        self._look = look
        self._wanted: list[_Label] = []
        self._discs: list[tuple[Floats, Floats | float]] = []
        self.boxes: dict[str, QRectF] = {}  # where each went

    def avoid(self, points: Floats, large: bool = False) -> None:
        """Keep labels off the markers at those points."""
        radius = self._look.px(_LARGE_MARKER_RADIUS if large else _MARKER_RADIUS)
        self.avoid_discs(np.reshape(points, (-1, 2))[:_MOST_AVOIDED], radius)

    def avoid_discs(self, centres: Floats, radii: Floats | float) -> None:
        self._discs.append((centres, radii))

    def add(self, text: str, at: Floats, edge: str | None = None) -> None:
        """Ask for a label near a point, unless the same one is there already."""
        if not any(text == other.text and np.allclose(at, other.at) for other in self._wanted):
            self._wanted.append(_Label(text, at, edge))

    def add_count(self, text: str, centre: Floats, radius: float, edge: str, is_minor: bool = False) -> None:
        """Put a count beside a disc. It is left out if there is no place where it would cover nothing.

        A minor count is also left out if it cannot be right beside its disc, since it might be taken for another's.
        """
        self._wanted.append(_Label(text, at=centre, edge=edge, radius=radius, is_minor=is_minor))

    def drop_within(self, box: QRectF) -> None:
        """Leave out the labels of whatever lies in the box."""
        self._wanted = [label for label in self._wanted if not box.contains(QPointF(*label.at))]

    def draw(self, painter: QPainter, area: QRectF) -> None:
        """Place and draw the labels, in the order in which they were added."""
        if not self._wanted:
            return
        rows = [np.column_stack([centres, np.broadcast_to(radii, len(centres))]) for centres, radii in self._discs]
        discs = np.concatenate([np.zeros((0, 3)), *rows]).clip(-1e6, 1e6)
        taken = np.zeros((0, 4))  # the boxes of the labels so far
        for label in self._wanted:
            if not area.contains(QPointF(*label.at)):
                continue
            half = np.array(strokes.tag_size(self._look, label.text, label.edge)) / 2
            centres = self._places(label, half)
            outside = ((centres < half) | (centres + half > (area.width(), area.height()))).any(axis=1)
            penalties = (
                _count_covered(centres, half, discs)
                + _CLASH_PENALTY * _count_clashes(centres, half, taken)
                + _OUTSIDE_PENALTY * outside
            )
            if label.radius is not None:  # a count needs a free place, and prefers one whose line crosses no other mark
                if penalties.min() > 0:
                    continue
                penalties = 1000 * penalties + _count_crossed(label.at, centres, half, discs)
            centre = centres[np.argmin(penalties)]
            taken = np.vstack([taken, [*centre, *half]])
            self._draw_label(painter, label, centre, half)

    def _places(self, label: _Label, half: Floats) -> Floats:
        """Return the centres that the label's box may have, the nearest first."""
        scale = self._look.scale
        if label.radius is None:
            gaps = scale * _GAPS[:, None, None]
        else:
            close_gaps = _CLOSE_GAPS[:2] if label.is_minor else _CLOSE_GAPS
            gaps = (label.radius + scale * close_gaps[:, None, None]) / np.hypot(*_DIRECTIONS.T)[:, None]
        return np.reshape(label.at + _DIRECTIONS * (half + gaps), (-1, 2))

    def _draw_label(self, painter: QPainter, label: _Label, centre: Floats, half: Floats) -> None:
        look = self._look
        start = label.at
        end = np.clip(label.at, centre - half, centre + half)
        if label.radius is None:
            strokes.line(painter, look.pen(look.theme.ink, 1, alpha=0.7), start, end)
        else:  # an arrow to the disc's rim, since it may have to pass other discs
            rim = start + (end - start) * label.radius / np.hypot(*(end - start))
            strokes.arrow(painter, look, look.theme.ink, end, rim, width=1.2)
        self.boxes[label.text] = QRectF(*(centre - half), *(2 * half))
        strokes.draw_tag(painter, look, label.text, self.boxes[label.text], label.edge)

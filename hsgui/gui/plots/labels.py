"""Labels on a map, each placed where it covers least."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots import strokes
from hsgui.problems.native import Floats

_DIRECTIONS = np.array([(1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1)])
_GAPS = np.array([9, 24, 44, 70])
_MARKER_REACH = 7
_MOST_AVOIDED = 400


def _count_near(centres: Floats, others: Floats, reach: Floats) -> Floats:
    across, up = (np.abs(centres[:, axis, None] - others[:, axis]) < reach[..., axis] for axis in (0, 1))
    return (across & up).sum(axis=1)


class Labels:
    """Gathered while a picture is drawn, and drawn last. Positions are in pixels."""

    def __init__(self, look: Look) -> None:
        self._look = look
        self._wanted: list[tuple[str, Floats, str | None]] = []
        self._markers: list[Floats] = [np.zeros((0, 2))]
        self.boxes: dict[str, QRectF] = {}  # where each went

    def avoid(self, points: Floats, large: bool = False) -> None:
        points = np.reshape(points, (-1, 2))[:_MOST_AVOIDED]
        corners = _DIRECTIONS[:4] * self._look.px(6) if large else np.zeros((1, 2))
        self._markers.append((points[:, None] + corners).reshape(-1, 2))

    def add(self, text: str, at: Floats, edge: str | None = None) -> None:
        if not any(text == other and np.allclose(at, place) for other, place, _ in self._wanted):
            self._wanted.append((text, at, edge))

    def drop_within(self, box: QRectF) -> None:
        """Leave out the labels of whatever lies in the box."""
        self._wanted = [wanted for wanted in self._wanted if not box.contains(QPointF(*wanted[1]))]

    def draw(self, painter: QPainter, area: QRectF) -> None:
        look, markers = self._look, np.concatenate(self._markers)
        taken = np.zeros((0, 4))
        for text, at, edge in self._wanted:
            if not area.contains(QPointF(*at)):
                continue
            half = np.array(strokes.tag_size(look, text, edge)) / 2
            centres = (at + _DIRECTIONS * (half + look.scale * _GAPS[:, None, None])).reshape(-1, 2)
            covered = _count_near(centres, markers, half + look.px(_MARKER_REACH))
            clashes = _count_near(centres, taken[:, :2], half + taken[:, 2:] + 2)
            outside = ((centres < half) | (centres + half > (area.width(), area.height()))).any(axis=1)
            centre = centres[np.argmin(covered + 100 * clashes + 1000 * outside)]
            taken = np.vstack([taken, [*centre, *half]])
            strokes.line(painter, look.pen(look.theme.ink, 1, alpha=0.7), at, np.clip(at, centre - half, centre + half))
            self.boxes[text] = QRectF(*(centre - half), *(2 * half))
            strokes.draw_tag(painter, look, text, self.boxes[text], edge)

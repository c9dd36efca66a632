"""A magnified inset on a plot."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from hsgui.gui.plots.base.story_view import View
from hsgui.support.arrays import Floats

_LEAST_SHARE = 0.42  # of the map's side, for the inset's side
_MOST_SHARE = 0.54  # the same, if the inset then leaves its focus in sight
_FILLED = 0.72  # the share of that side which the action takes up
_LEAST_ZOOM = 1.3


class Focus(NamedTuple):
    """The square of a view that is to be magnified: its centre and half its side, in pixels."""

    x: float
    y: float
    half: float


class Lens:
    """A view that shows a small square of another one enlarged. As it opens, it grows out of that square."""

    def __init__(self, view: View, focus: Focus, openness: float, keep_clear: Floats) -> None:
        """`openness` runs from 0 to 1. `keep_clear` holds points that the inset should try not to hide."""
        self.look = view.look
        self.variables = view.variables
        self._view = view
        self._centre = np.array([focus.x, focus.y])
        half = focus.half / _FILLED
        self.source = QRectF(focus.x - half, focus.y - half, 2 * half, 2 * half)
        width = view.area.width()
        height = view.area.height()
        room = max(focus.x, width - focus.x, focus.y, height - focus.y) - half - self.look.px(24)
        map_side = min(width, height)
        self.full_side = min(max(room, _LEAST_SHARE * map_side), _MOST_SHARE * map_side)  # when it is fully open
        self.full_zoom = self.full_side / (2 * half)
        side = 2 * half + openness * (self.full_side - 2 * half)
        x, y = self._centre + openness * (self._resting_place(view.locate(keep_clear)) - self._centre)
        self.box = QRectF(x - side / 2, y - side / 2, side, side)
        self._zoom = side / (2 * half)

    @property
    def is_worth_showing(self) -> bool:
        """Whether it enlarges enough, and what it enlarges is in view."""
        return self.full_zoom >= _LEAST_ZOOM and self._view.area.contains(*self._centre.tolist())

    @property
    def area(self) -> QRectF:
        return QRectF(0, 0, self.box.width(), self.box.height())

    def locate(self, points: Floats) -> Floats:
        return self.enlarged(self._view.locate(points))

    def enlarged(self, pixels: Floats) -> Floats:
        """Turn pixel positions on the other view into positions within the lens."""
        return (pixels - self._centre) * self._zoom + self.box.width() / 2

    def _resting_place(self, spots: Floats) -> Floats:
        """Return the centre of the corner that hides least: not the focus, and if possible none of the spots."""
        area = self._view.area
        inset = self.full_side / 2 + self.look.px(6)
        corners = np.array([(x, y) for x in (inset, area.width() - inset) for y in (inset, area.height() - inset)])
        hidden = (np.abs(corners[:, None] - spots).max(axis=2) < inset).sum(axis=1)
        distances = np.abs(corners - self._centre)
        hides_focus = distances.max(axis=1) < inset
        best_first = np.lexsort((-distances.sum(axis=1), hidden, hides_focus))  # the last key matters most
        return corners[best_first[0]]

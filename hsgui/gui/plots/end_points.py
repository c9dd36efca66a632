"""Where other seeds ended. Those that would hide each other share one bubble, whose area counts them."""

from itertools import groupby

import numpy as np
from PySide6.QtGui import QColor, QPainter

from hsgui.gui.appearance.look import GREEN, Look, tint
from hsgui.gui.plots import markers
from hsgui.gui.plots.map import MapPlot
from hsgui.gui.plots.strokes import faded
from hsgui.problems.native import Floats
from hsgui.scene.other_seeds import Spread

_SAME_PLACE = 11
_LABELLED = 4  # of the largest bubbles


def marker(look: Look, count: int = 1) -> markers.Marker:
    fill = tint(GREEN, 0.3).name(QColor.NameFormat.HexArgb)
    return markers.Marker("circle", round(2.5 + 1.5 * count**0.5), fill, GREEN, 1.2)


class EndPoints:
    def __init__(self, plot: MapPlot) -> None:
        self._plot = plot
        self.spread: Spread | None = None
        self.current = True
        self._key: object = None
        self._bubbles: list[tuple[Floats, np.ndarray]] = []

    @property
    def bubbles(self) -> list[tuple[Floats, np.ndarray]]:
        """Each one's centre and seeds, the largest first."""
        plot = self._plot
        if self.spread is None or self.spread.ends.shape[1] <= max(plot.variables):
            return []
        if self._key != (key := (self.spread, plot.variables, plot.ranges.tobytes(), plot.area)):
            spots, self._key, self._bubbles = plot.locate(self.spread.ends), key, []
            left = np.flatnonzero(((spots >= 0) & (spots <= (plot.area.width(), plot.area.height()))).all(axis=1))
            left = left[np.argsort(self.spread.values[left] * (-1 if plot.problem and plot.problem.maximize else 1))]
            places = spots[:, 0] + 1j * spots[:, 1]
            while len(left):
                near = np.abs(places[left] - places[left[0]]) < plot.look.px(_SAME_PLACE)
                self._bubbles.append((spots[left[0]], np.sort(left[near]) + 1))
                left = left[~near]
            self._bubbles.sort(key=lambda bubble: -len(bubble[1]))
        return self._bubbles

    def draw(self, painter: QPainter, labelled: bool) -> None:
        look = self._plot.look
        with faded(painter, (1 if labelled else 0.6) * (1 if self.current else 0.5)):
            for kind, bubbles in groupby(self.bubbles, key=lambda bubble: marker(look, len(bubble[1]))):
                markers.stamp(painter, look, kind, np.array([centre for centre, _ in bubbles]))
        for centre, seeds in self.bubbles[: _LABELLED * (labelled and self.current)]:
            if len(seeds) >= 5:
                rim = centre + np.array([0.7, -0.7]) * marker(look, len(seeds)).radius * look.scale
                self._plot.labels.add(f"{len(seeds)} ended near here", rim, GREEN)

    def seeds_at(self, pixel: Floats) -> list[int]:
        look = self._plot.look
        for centre, seeds in reversed(self.bubbles if self.current else []):
            if np.hypot(*(centre - pixel)) <= look.px(2 + marker(look, len(seeds)).radius):
                return seeds.tolist()
        return []

"""One run's members, generation by generation."""

import numpy as np
from PySide6.QtGui import QPainter, QPen

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.charts.chart import DASHED, Chart, Series
from hsgui.gui.plots.charts.legend import Key
from hsgui.support.arrays import Floats

_MOST_COLUMNS = 120


class PopulationPlot(Chart):
    def __init__(self, look: Look) -> None:
        super().__init__(look, "The members of run 1", "generation", "x", log=False)
        self.members: Floats = np.zeros((0, 1))
        self._bounds = (-1.0, 1.0)

    def show_members(self, members: Floats, bounds: tuple[float, float], generations: int) -> None:
        self.members, self._bounds = members, bounds
        x = np.arange(len(members), dtype=float)
        lowest, highest = members.min(axis=1), members.max(axis=1)
        colour = self.look.theme.accent
        series = [
            Series("highest", x, highest, colour, 1, alpha=0.4, band=(lowest, highest)),
            Series("lowest", x, lowest, colour, 1, alpha=0.4),
            Series("", np.full(2, np.nan), np.array(bounds), colour),  # keeps the range in view
        ]
        self.plot(series, (0, generations))

    def keys(self, range_name: str) -> list[Key]:
        """List the marks. The dashed lines get `range_name`, since they hold members in only if values are clamped."""
        look = self.look
        return [
            Key("now", markers.member(look)._replace(radius=3.5)),
            Key("earlier", markers.Marker("square", 1.8, look.theme.accent, look.theme.accent, 0.5)),
            Key(range_name, None, look.theme.muted, DASHED, 1),
        ]

    def draw(self, painter: QPainter) -> None:
        look = self.look
        every = 1 + len(self.members) // _MOST_COLUMNS
        shown = self.members[::every]
        generations = np.repeat(np.arange(len(shown)) * every, shown.shape[1])
        spots = self.to_pixels(np.column_stack([generations, shown.ravel()]))
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(QPen(tint(look.theme.accent, 0.6), look.px(2)))
        painter.drawPoints(strokes.polygon(spots[np.isfinite(spots).all(axis=1)]))
        painter.restore()
        for bound in self._bounds:
            y = self.to_pixels((0, bound))[1]
            strokes.line(painter, look.pen(look.theme.muted, 1, DASHED), (0, y), (self.area.width(), y))
        if len(self.members):
            now = np.column_stack([np.full(self.members.shape[1], len(self.members) - 1), self.members[-1]])
            markers.stamp(painter, look, markers.member(look)._replace(radius=3.5), self.to_pixels(now))
        super().draw(painter)

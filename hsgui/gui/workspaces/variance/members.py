"""The `members` panel: the first variable of every member of one run, generation by generation."""

import numpy as np
from PySide6.QtGui import QPainter, QPen

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.charts.chart import DASHED, Chart, Series
from hsgui.gui.plots.charts.legend import Key
from hsgui.playback.frame import Frame
from hsgui.scene.views import VarianceScene
from hsgui.support.arrays import Floats

_MOST_MEMBERS = 60
_MOST_GENERATIONS = 120  # of a longer run, only evenly spaced generations get dots


def _present_member(look: Look) -> markers.Marker:
    return markers.member(look)._replace(radius=3.5)


class MembersPlot(Chart):
    """A column of dots for each generation, within a band from the lowest member to the highest."""

    def __init__(self, look: Look) -> None:
        super().__init__(look, "The members of run 1", "generation", "x", log=False)
        self.members: Floats = np.zeros((0, 1))  # [generation, member]
        self._bounds = (-1.0, 1.0)

    def show_members(self, members: Floats, bounds: tuple[float, float], generations: int) -> None:
        self.members = members
        self._bounds = bounds
        x = np.arange(len(members), dtype=float)
        lowest = members.min(axis=1)
        highest = members.max(axis=1)
        colour = self.look.theme.accent
        series = [
            Series("highest", x, highest, colour, width=1, alpha=0.4, band=(lowest, highest)),
            Series("lowest", x, lowest, colour, width=1, alpha=0.4),
            Series("", np.full(2, np.nan), np.array(bounds), colour),  # keeps the range in view
        ]
        self.plot(series, (0, generations))

    def keys(self, range_name: str) -> list[Key]:
        """List the marks. The dashed lines get `range_name`, since they hold members in only if values are clamped."""
        look = self.look
        return [
            Key("now", _present_member(look)),
            Key("earlier", markers.Marker("square", 1.8, fill=look.theme.accent, edge=look.theme.accent, width=0.5)),
            Key(range_name, colour=look.theme.muted, style=DASHED, width=1),
        ]

    def draw(self, painter: QPainter) -> None:
        self._draw_history(painter)
        self._draw_bounds(painter)
        if len(self.members):
            present = self.members[-1]
            points = np.column_stack([np.full(len(present), len(self.members) - 1), present])
            markers.stamp(painter, self.look, _present_member(self.look), self.to_pixels(points))
        super().draw(painter)

    def _draw_history(self, painter: QPainter) -> None:
        look = self.look
        step = 1 + len(self.members) // _MOST_GENERATIONS
        shown = self.members[::step]
        generations = np.repeat(np.arange(len(shown)) * step, shown.shape[1])
        spots = self.to_pixels(np.column_stack([generations, shown.ravel()]))
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(QPen(tint(look.theme.accent, 0.6), look.px(2)))
        painter.drawPoints(strokes.polygon(spots[np.isfinite(spots).all(axis=1)]))
        painter.restore()

    def _draw_bounds(self, painter: QPainter) -> None:
        pen = self.look.pen(self.look.theme.muted, 1, DASHED)
        for bound in self._bounds:
            _, y = self.to_pixels((0, bound))
            strokes.line(painter, pen, (0, y), (self.area.width(), y))


class MembersPanel(Panel[VarianceScene]):
    """Shows the plot. It stays blank with selection."""

    def __init__(self, context: StageContext) -> None:
        self.plot = MembersPlot(context.look)
        super().__init__(context, self.plot, "The members of run 1")

    def show_frame(self, frame: Frame[VarianceScene]) -> None:
        settings = frame.scene.variance
        if not settings.selection:
            history = frame.content.clouds[0].cloud.history  # [generation, member, variable]
            self.plot.show_members(history[:, :_MOST_MEMBERS, 0], settings.bounds, frame.last)
            self.legend.show_keys(self.plot.keys("bounds" if settings.clamp else "range"))

"""Axes written within a map, for one that has no room around it."""

from typing import NamedTuple

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from hsgui.gui.plots.base.axis import round_steps
from hsgui.gui.plots.base.canvas import Canvas

_NAME_SIZE = 15
_NUMBER_SIZE = 11


class _Text(NamedTuple):
    """Words, and the left end of their baseline."""

    at: QPointF
    words: str


class InnerAxes:
    """Numbers along the bottom and the left, with each variable's name at the far end."""

    def __init__(self, plot: Canvas) -> None:
        self._plot = plot
        self._placed_for: object = None  # most frames leave the view as it is, and need not place them again
        self._names: list[_Text] = []
        self._numbers: list[_Text] = []

    def draw(self, painter: QPainter, names: list[str], margin: float) -> None:
        """Draw both axes. `margin` is the share of the map's width that lies outside the landscape on each side."""
        plot = self._plot
        look = plot.look
        view = plot.ranges.tobytes(), plot.area, names, margin
        if view != self._placed_for:
            self._placed_for = view
            self._place(names, look.px(5) + round(plot.area.width() * margin))
        painter.setPen(look.pen(look.theme.ink, alpha=0.85))
        for texts, font in ((self._names, look.font(_NAME_SIZE, bold=True)), (self._numbers, look.font(_NUMBER_SIZE))):
            painter.setFont(font)
            for at, words in texts:
                painter.drawText(at, words)

    def _place(self, names: list[str], inset: int) -> None:
        """Place the two names, and each number that runs into nothing. `inset` is their distance from the edge."""
        look = self._plot.look
        area = self._plot.area
        across, up = (look.fitted(name, area.width() / 2, _NAME_SIZE, bold=True) for name in names)
        name_left = area.width() - inset - look.width_of(across, _NAME_SIZE, bold=True)
        baseline = area.height() - inset
        self._names = [_Text(QPointF(name_left, baseline), across), _Text(QPointF(inset, inset + look.px(10)), up)]
        self._numbers = []
        free_from = float(look.px(30))
        for x, words in self._ticks(0):
            half = look.width_of(words, _NUMBER_SIZE) / 2
            if free_from < x - half and x + half < name_left - inset:
                self._numbers.append(_Text(QPointF(x - half, baseline), words))
                free_from = x + half + inset
        for y, words in self._ticks(1):
            if inset + look.px(24) < y < area.height() - look.px(26):
                self._numbers.append(_Text(QPointF(inset, y + look.px(4)), words))

    def _ticks(self, axis: int) -> list[tuple[float, str]]:
        """Return a few round numbers along the axis, each with its pixel position."""
        plot = self._plot
        low, high = plot.ranges[axis]
        step, ticks = round_steps(low, high, 6)
        places = [float(plot.to_pixels((tick, tick))[axis]) for tick in ticks]
        return list(zip(places, plot.up.tickStrings(ticks, 1, step), strict=True))

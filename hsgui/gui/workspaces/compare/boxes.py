"""Box plots of final results, with every run as a dot that can be watched."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.charts.chart import Chart, Series
from hsgui.gui.plots.charts.gap_scale import GapScale
from hsgui.gui.plots.charts.legend import Key
from hsgui.studies.study import AlgorithmResults
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_GOLDEN = 0.6180339887  # its multiples spread the dots evenly across a box
_BESIDE_THE_BOXES = 95  # in print, the most room that the left axis and the margins take


class BoxPlot(Chart):
    run_chosen = Signal(object, int)  # a setting, and the run's number

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Final results", "", "")
        self.across.setHeight(look.px(24))
        self._entries: Sequence[AlgorithmResults] = ()
        self.dots: list[tuple[Floats, Floats]] = []
        self.box.sigResized.connect(self._name_boxes)

    def show_entries(self, entries: Sequence[AlgorithmResults], scale: GapScale) -> None:
        self._entries = entries
        self.dots = [
            (index + ((entry.summary.numbers * _GOLDEN) % 1 - 0.5) * 0.5, scale.drawn(entry.summary.records["value"]))
            for index, entry in enumerate(entries)
        ]
        self.up.name(scale.name)
        self._name_boxes()
        heights = np.concatenate([y for _, y in self.dots])
        self.log = scale.is_log_for([heights])
        self.plot([Series("", np.full(len(heights), np.nan), heights, self.look.theme.ink)], (-0.6, len(entries) - 0.4))

    def keys(self) -> list[Key]:
        """List the marks, which each algorithm has in its own colour."""
        theme = self.look.theme
        box = markers.Marker("square", 7, tint(theme.muted, 0.18).name(QColor.NameFormat.HexArgb), theme.muted)
        numbered = [Key(f"{place}: {entry.label}") for place, entry in enumerate(self._entries, 1)]
        return [
            Key("one run", markers.Marker("circle", 3.5, theme.muted, theme.paper, 0.7)),
            Key("median", None, theme.ink),
            Key("middle half", box),
            *(numbered if self._are_numbered() else ()),
        ]

    def _are_numbered(self) -> bool:
        """Return whether the boxes have numbers, which the key explains, as printed names would run together."""
        room = (self.width() - self.look.px(_BESIDE_THE_BOXES)) / (len(self._entries) + 0.2)
        return self.look.printed and any(self.look.width_of(entry.label, 12) + 4 > room for entry in self._entries)

    def _name_boxes(self, *_: object) -> None:
        """As fully as the width allows."""
        letters = max(3, int(self.area.width() / max(1, len(self._entries)) / self.look.px(6.5)))
        names = [
            entry.label if len(entry.label) <= letters else entry.summary.setting.config.algorithm.label[:letters]
            for entry in self._entries
        ]
        self.x_names = {
            float(i): f"{name} ({i + 1})" if names.count(name) > 1 else name for i, name in enumerate(names)
        }
        if self.look.printed:
            are_numbered = self._are_numbered()
            self.x_names = {
                float(i): str(i + 1) if are_numbered else each.label for i, each in enumerate(self._entries)
            }
        self.across.configure(whole=self.whole_x, names=self.x_names)

    def draw_under(self, painter: QPainter) -> None:
        look = self.look
        for index, (x, y) in enumerate(self.dots):
            known, colour = y[np.isfinite(y)], look.series(index)
            if not len(known):
                continue
            ranks = np.quantile(known, (0, 0.25, 0.5, 0.75, 1))
            left, centre, right = (self.pixels(np.full(5, index + offset), ranks) for offset in (-0.33, 0, 0.33))
            for end, edge in ((0, 1), (4, 3)):
                strokes.line(painter, look.pen(colour, 1.5), centre[end], centre[edge])
            painter.setBrush(tint(colour, 0.18))
            painter.drawRect(QRectF(QPointF(*left[3]), QPointF(*right[1])))
            markers.stamp(
                painter, look, markers.Marker("circle", 2.8, colour, look.theme.paper, 0.7), self.pixels(x, y)
            )
            strokes.line(painter, look.pen(look.theme.ink, 2.2), left[2], right[2])

    def run_at(self, pixel: Floats) -> tuple[AlgorithmResults, int] | None:
        """The entry, and the place in its summary, of the dot under a pixel."""
        index = round(self.to_data(pixel)[0])
        if not 0 <= index < len(self.dots) or not len(self.dots[index][0]):
            return None
        distances = np.nan_to_num(np.hypot(*(self.pixels(*self.dots[index]) - pixel).T), nan=np.inf)
        return (self._entries[index], int(distances.argmin())) if distances.min() < self.look.px(10) else None

    def read_out(self) -> str:
        if self.pointer is None or (found := self.run_at(self.pointer)) is None:
            return ""
        summary, place = found[0].summary, found[1]
        value = shown(summary.records["value"][place], 8)
        return f"{found[0].label}, run {summary.numbers[place] + 1}\nf = {value}\ndouble-click to watch it"

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (found := self.run_at(self.pixel_under(event))) is not None:
            self.run_chosen.emit(found[0].summary.setting, int(found[0].summary.numbers[found[1]]))

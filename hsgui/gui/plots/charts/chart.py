"""Curves against a shared x, on a linear or logarithmic scale, with a read-out under the mouse."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.plots.base import markers, print_styles, strokes
from hsgui.gui.plots.base.canvas import Canvas, round_steps
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
_LARGEST = 1e300
_WIDEST_PRINTED = 1.6


@dataclass(frozen=True, eq=False)
class Series:
    label: str  # without one, it is left out of legends and read-outs
    x: Floats
    y: Floats
    colour: str
    width: float = 2.0
    style: Qt.PenStyle = SOLID
    alpha: float = 1.0
    band: tuple[Floats, Floats] | None = None
    band_label: str = ""  # for the key
    shade: float = 0.16  # the band's opacity
    tip: bool = False  # a dot on its last point
    sets_scale: bool = True
    marker: markers.Marker | None = None  # repeated along it, in print


def _for_print(look: Look, series: Sequence[Series]) -> list[Series]:
    """Give curves markers and dashes that repeat what their colours say. Dashes that already have a meaning stay."""
    listed = {each.colour for each in series if each.label}
    if len(listed) < 2:
        return list(series)
    marked = [each for each in series if each.colour in listed]
    drawn_labels = [each.label if len(each.x) else "" for each in marked]  # one with no points is only for the key
    numbers = print_styles.curve_numbers(
        [each.colour for each in marked], drawn_labels, [each.style for each in marked]
    )
    has_free_dashes = all(each.style == SOLID for each in series)
    restyled = {
        each: replace(
            each,
            width=min(each.width, _WIDEST_PRINTED),
            style=print_styles.DASHES[number % len(print_styles.DASHES)] if has_free_dashes else each.style,
            marker=print_styles.print_marker(look, number, each.colour) if each.label or each.tip else None,
            tip=False,
        )
        for each, number in zip(marked, numbers, strict=True)
    }
    return [restyled.get(each, each) for each in series]


class Chart(Canvas):
    def __init__(self, look: Look, name: str, across: str, up: str, log: bool = True) -> None:
        super().__init__(look, name)
        self.series: Sequence[Series] = ()
        self.events: Sequence[float] = ()  # marked with vertical lines
        self.log, self.whole_x, self.whole_y = log, True, False
        self.if_empty = self.remark = ""
        self.x_names: dict[float, str] | None = None  # where x is a list of things
        self._across_name = across
        self._floor: float | None = None  # where zeros are drawn on the logarithmic scale
        self.across.name(across)
        self.up.name(up)

    def plot(self, series: Sequence[Series], span: tuple[float, float]) -> None:
        self.series = _for_print(self.look, series) if self.look.printed else series
        scaled = [each for each in series if each.sets_scale]
        values = np.concatenate([[], *(each.y for each in scaled), *(y for each in scaled for y in each.band or ())])
        self.across.configure(whole=self.whole_x, names=self.x_names)
        self.show_ranges([(span[0], span[1] + ((span[1] - span[0]) * 0.015 or 1)), self._fit(values)])
        self.redraw()

    def _fit(self, values: Floats) -> tuple[float, float]:
        """A range in round steps, so that it changes seldom while a run plays."""
        values, self._floor = values[np.abs(values) < _LARGEST], None
        if not self.log:
            self.up.configure(whole=self.whole_y)
            low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
            if high - low <= 1e-12 * abs(high) + 1e-290:
                low, high = low - max(1, abs(low)) / 2, high + max(1, abs(high)) / 2
            step = round_steps(low, high, 8)[0]
            low, high = math.floor(low / step) * step, math.ceil(high / step) * step
            return low - (high - low) * 0.03, high + (high - low) * 0.03
        positive = values[values > 0]
        low, high = np.log10([positive.min(), positive.max()]) if len(positive) else (0.0, 1.0)
        step = round_steps(low, high, 10, whole=True)[0]
        low = math.floor(low / step) * step
        high = max(math.ceil(high * 2) / 2, low + 1)
        if len(positive) < len(values):
            self._floor = low = low - (high - low) * 0.1
        self.up.configure(decades=True)
        return low - (high - low) * 0.04, high + (high - low) * 0.03

    def pixels(self, x: Floats, y: Floats) -> Floats:
        if self.log:
            with np.errstate(divide="ignore", invalid="ignore"):
                y = np.where(y <= 0, -1e3 if self._floor is None else self._floor, np.log10(y))
        return self.to_pixels(np.column_stack([x, y]))

    def draw(self, painter: QPainter) -> None:
        look, area = self.look, self.area
        self._draw_grid(painter)
        if not self.series or self.remark:
            painter.setFont(look.font())
            painter.setPen(look.pen(look.theme.muted))
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, self.remark or self.if_empty)
        for x in np.unique(self.to_pixels([(at, 0) for at in self.events])[:, 0] // 2 * 2) if self.events else ():
            strokes.line(painter, look.pen(look.theme.muted, 1, alpha=0.35), (x, 0), (x, area.height()))
        self.draw_under(painter)
        for each in self.series:
            if each.band is not None:
                strokes.band(painter, tint(each.colour, each.shade), *(self.pixels(each.x, edge) for edge in each.band))
        for each in self.series:
            points = self.pixels(*strokes.corners(each.x, each.y))
            pen = look.pen(each.colour, each.width + (look.slide and 1.5 <= each.width < 3), each.style, each.alpha)
            strokes.curve(painter, look, pen, strokes.thinned(points, 2 * look.scale))
            if each.tip and len(points):
                markers.stamp(painter, look, markers.Marker("circle", 4, each.colour, look.theme.paper), points[-1])
        self.draw_markers(painter)
        if self._floor is not None:
            self._name_floor(painter)
        if self.pointer is not None and (text := self.read_out()):
            x = self.pointer[0]
            strokes.line(painter, look.pen(look.theme.muted), (x, 0), (x, area.height()))
            strokes.tag(painter, look, text, self.pointer, area)

    def draw_under(self, painter: QPainter) -> None:
        """For subclasses: whatever goes between the grid and the curves."""

    def draw_markers(self, painter: QPainter) -> None:
        """Repeat each curve's marker along it."""
        marked = [(each, each.marker) for each in self.series if each.marker is not None]
        for index, (each, marker) in enumerate(marked):
            places = print_styles.marker_places(self.pixels(each.x, each.y), phase=(index + 0.5) / len(marked))
            markers.stamp(painter, self.look, marker, places)

    def _draw_grid(self, painter: QPainter) -> None:
        look, area = self.look, self.area
        painter.setPen(look.pen(look.theme.line, max(1, int(look.scale)) / look.scale, alpha=0.6))
        (bottom, top), width, height = self.ranges[1].tolist(), area.width(), area.height()
        for tick in self.up.ticks(bottom, top, height)[1]:
            y = round((top - tick) / (top - bottom) * height) + 0.5
            painter.drawLine(QLineF(0, y, width, y))
        if self._floor is not None:
            y = self.to_pixels((0, self._floor))[1]
            strokes.line(painter, look.pen(look.theme.muted, 1, DOTTED), (0, y), (area.width(), y))

    def _name_floor(self, painter: QPainter) -> None:
        """At the left, where a run has seldom reached 0 yet, and on a backing in case it has."""
        look = self.look
        painter.setFont(look.font(11))
        size = QFontMetricsF(look.font(11)).size(0, "exactly 0")
        box = QRectF(QPointF(look.px(4), self.to_pixels((0, self._floor))[1] - size.height() - look.px(2)), size)
        painter.fillRect(box, tint(look.theme.paper, 0.85))
        painter.setPen(look.pen(look.theme.muted))
        painter.drawText(box, Qt.TextFlag.TextDontClip, "exactly 0")

    def read_out(self) -> str:
        """The values nearest to the mouse."""
        if self.pointer is None:
            return ""
        x = self.to_data(self.pointer)[0]
        named = [each for each in self.series if each.label and len(each.x)]
        nearest = [int(np.abs(each.x - x).argmin()) for each in named]
        if not named:
            return ""
        at = min((float(each.x[i]) for each, i in zip(named, nearest, strict=True)), key=lambda found: abs(found - x))
        lines = [f"{each.label}: {shown(each.y[i], 6)}" for each, i in zip(named, nearest, strict=True)]
        return "\n".join([f"{self._across_name}: {f'{at:,.0f}' if self.whole_x else shown(at)}", *lines])

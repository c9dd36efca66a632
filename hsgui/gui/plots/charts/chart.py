"""Curves against a shared x, on a linear or logarithmic scale, with a read-out under the mouse."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.plots.base import markers, print_styles, strokes
from hsgui.gui.plots.base.axis import round_steps
from hsgui.gui.plots.base.canvas import Canvas
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

SOLID = Qt.PenStyle.SolidLine
DASHED = Qt.PenStyle.DashLine
DOTTED = Qt.PenStyle.DotLine
_LARGEST = 1e300  # larger values do not affect the scale
_WIDEST_PRINTED = 1.6  # of a curve
_RIGHT_MARGIN = 0.015  # as a share of the range of x
_FAR_BELOW = -1e3  # an exponent that is off the bottom of any logarithmic axis


@dataclass(frozen=True, eq=False)
class Series:
    """One curve of a chart, with any band around it."""

    label: str  # without one, it is left out of legends and read-outs
    x: Floats
    y: Floats
    colour: str
    width: float = 2.0
    style: Qt.PenStyle = SOLID
    alpha: float = 1.0
    band: tuple[Floats, Floats] | None = None  # its lower and upper edges
    band_label: str = ""  # for the key
    shade: float = 0.16  # the band's opacity
    tip: bool = False  # a dot on its last point
    sets_scale: bool = True  # the vertical range is made to hold it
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
    """A plot of curves, which chooses its own vertical range. `across` and `up` name its axes."""

    def __init__(self, look: Look, name: str, across: str, up: str, log: bool = True) -> None:
        super().__init__(look, name)
        self.series: Sequence[Series] = ()
        self.events: Sequence[float] = ()  # marked with vertical lines
        self.log = log
        self.whole_x = True  # its ticks are whole numbers
        self.whole_y = False
        self.if_empty = ""  # written in the middle while there are no curves
        self.remark = ""  # written there in any case
        self.x_names: dict[float, str] | None = None  # where x is a list of things
        self._across_name = across
        self._floor: float | None = None  # where zeros are drawn on the logarithmic scale
        self.across.name(across)
        self.up.name(up)

    def plot(self, series: Sequence[Series], span: tuple[float, float]) -> None:
        """Show the curves, over that range of x."""
        self.series = _for_print(self.look, series) if self.look.printed else series
        scaled = [each for each in series if each.sets_scale]
        band_edges = [edge for each in scaled if each.band is not None for edge in each.band]
        values = np.concatenate([[], *(each.y for each in scaled), *band_edges])
        self.across.configure(whole=self.whole_x, names=self.x_names)
        left, right = span
        margin = (right - left) * _RIGHT_MARGIN or 1
        self.show_ranges([(left, right + margin), self._fit(values)])
        self.redraw()

    def _fit(self, values: Floats) -> tuple[float, float]:
        """Set up the vertical axis, and return its range. Its ends are round, so it seldom changes during a run."""
        values = values[np.abs(values) < _LARGEST]
        self._floor = None
        return self._fit_logarithmic(values) if self.log else self._fit_linear(values)

    def _fit_linear(self, values: Floats) -> tuple[float, float]:
        self.up.configure(whole=self.whole_y)
        low = float(values.min()) if len(values) else 0.0
        high = float(values.max()) if len(values) else 1.0
        if high - low <= 1e-12 * abs(high) + 1e-290:  # the values are equal, but for rounding
            low -= max(1, abs(low)) / 2
            high += max(1, abs(high)) / 2
        step = round_steps(low, high, most=8).step
        low = math.floor(low / step) * step
        high = math.ceil(high / step) * step
        margin = (high - low) * 0.03
        return low - margin, high + margin

    def _fit_logarithmic(self, values: Floats) -> tuple[float, float]:
        """Return a range of exponents. If any value is 0 or less, it includes a floor to draw those on."""
        positive = values[values > 0]
        low, high = np.log10([positive.min(), positive.max()]) if len(positive) else (0.0, 1.0)
        step = round_steps(low, high, most=10, whole=True).step
        low = math.floor(low / step) * step
        high = max(math.ceil(high * 2) / 2, low + 1)  # up to the next half decade, and at least one decade in all
        if len(positive) < len(values):
            low -= (high - low) * 0.1
            self._floor = low
        self.up.configure(decades=True)
        return low - (high - low) * 0.04, high + (high - low) * 0.03

    def pixels(self, x: Floats, y: Floats) -> Floats:
        """Return the pixel positions of a curve's values, on whichever scale the chart has."""
        if self.log:
            with np.errstate(divide="ignore", invalid="ignore"):
                floor = _FAR_BELOW if self._floor is None else self._floor
                y = np.where(y <= 0, floor, np.log10(y))
        return self.to_pixels(np.column_stack([x, y]))

    def draw(self, painter: QPainter) -> None:
        """Draw the grid, then the bands and curves, and last the read-out."""
        look = self.look
        area = self.area
        self._draw_grid(painter)
        if not self.series or self.remark:
            painter.setFont(look.font())
            painter.setPen(look.pen(look.theme.muted))
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, self.remark or self.if_empty)
        if self.events:
            self._draw_events(painter)
        self.draw_under(painter)
        for each in self.series:
            if each.band is not None:
                strokes.band(painter, tint(each.colour, each.shade), *(self.pixels(each.x, edge) for edge in each.band))
        for each in self.series:
            self._draw_curve(painter, each)
        self.draw_markers(painter)
        if self._floor is not None:
            self._name_floor(painter)
        if self.pointer is not None and (text := self.read_out()):
            x = self.pointer[0]
            strokes.line(painter, look.pen(look.theme.muted), (x, 0), (x, area.height()))
            strokes.tag(painter, look, text, self.pointer, area)

    def _draw_events(self, painter: QPainter) -> None:
        xs = self.to_pixels([(at, 0) for at in self.events])[:, 0]
        pen = self.look.pen(self.look.theme.muted, 1, alpha=0.35)
        for x in np.unique(xs // 2 * 2):  # at most one line for every two pixels
            strokes.line(painter, pen, (x, 0), (x, self.area.height()))

    def _draw_curve(self, painter: QPainter, series: Series) -> None:
        look = self.look
        points = self.pixels(*strokes.corners(series.x, series.y))
        width = series.width
        if look.slide and 1.5 <= width < 3:  # ordinary curves are bolder on a slide
            width += 1
        pen = look.pen(series.colour, width, series.style, series.alpha)
        strokes.curve(painter, look, pen, strokes.thinned(points, 2 * look.scale))
        if series.tip and len(points):
            dot = markers.Marker("circle", radius=4, fill=series.colour, edge=look.theme.paper)
            markers.stamp(painter, look, dot, points[-1])

    def draw_under(self, painter: QPainter) -> None:
        """Draw whatever a subclass puts between the grid and the curves."""

    def draw_markers(self, painter: QPainter) -> None:
        """Repeat each curve's marker along it."""
        marked = [(each, each.marker) for each in self.series if each.marker is not None]
        for index, (each, marker) in enumerate(marked):
            places = print_styles.marker_places(self.pixels(each.x, each.y), phase=(index + 0.5) / len(marked))
            markers.stamp(painter, self.look, marker, places)

    def _draw_grid(self, painter: QPainter) -> None:
        """Draw a level line at each tick, and a dotted one at any floor."""
        look = self.look
        area = self.area
        whole_pixels = max(1, int(look.scale))  # so that the lines are sharp
        painter.setPen(look.pen(look.theme.line, whole_pixels / look.scale, alpha=0.6))
        bottom, top = self.ranges[1].tolist()
        width = area.width()
        height = area.height()
        for tick in self.up.ticks(bottom, top, height).values:
            y = round((top - tick) / (top - bottom) * height) + 0.5
            painter.drawLine(QLineF(0, y, width, y))
        if self._floor is not None:
            y = self.to_pixels((0, self._floor))[1]
            strokes.line(painter, look.pen(look.theme.muted, 1, DOTTED), (0, y), (area.width(), y))

    def _name_floor(self, painter: QPainter) -> None:
        """Write "exactly 0" on the floor: at the left, which a curve seldom reaches, and on a backing."""
        look = self.look
        painter.setFont(look.font(11))
        size = QFontMetricsF(look.font(11)).size(0, "exactly 0")
        _, floor_y = self.to_pixels((0, self._floor))
        box = QRectF(QPointF(look.px(4), floor_y - size.height() - look.px(2)), size)
        painter.fillRect(box, tint(look.theme.paper, 0.85))
        painter.setPen(look.pen(look.theme.muted))
        painter.drawText(box, Qt.TextFlag.TextDontClip, "exactly 0")

    def read_out(self) -> str:
        """Return the text beside the mouse: the value of each named curve at the nearest x."""
        if self.pointer is None:
            return ""
        x = self.to_data(self.pointer)[0]
        named = [each for each in self.series if each.label and len(each.x)]
        nearest = [int(np.abs(each.x - x).argmin()) for each in named]
        if not named:
            return ""
        at = min((float(each.x[i]) for each, i in zip(named, nearest, strict=True)), key=lambda found: abs(found - x))
        lines = [f"{each.label}: {shown(each.y[i], 6)}" for each, i in zip(named, nearest, strict=True)]
        place = f"{at:,.0f}" if self.whole_x else shown(at)
        return "\n".join([f"{self._across_name}: {place}", *lines])

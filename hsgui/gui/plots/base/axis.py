"""A plot's axis, and the choice of its ticks."""

import math
from typing import Any, NamedTuple

import pyqtgraph as pg
import PySide6  # noqa: F401  (pyqtgraph binds to whichever Qt is imported first)
from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QPainter

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base.cached_picture import CachedPicture
from hsgui.support.numerals import shown

_FEW_DECADES = 2.9  # a logarithmic axis this short marks 2 and 5 too,
_DECADE_ROOM = 60  # if each decade has this much room
_TYPE = 12
_LETTER_WIDTH = 7.5  # roughly, in pixels
_CLOSEST_TICKS = 14  # pixels, on a left axis
_LONGEST_SHORT_NAME = 5  # letters


class Ticks(NamedTuple):
    """The values that are marked on an axis, and the step between them."""

    step: float
    values: list[float]


def round_steps(low: float, high: float, most: float, whole: bool = False) -> Ticks:
    """Return at most about `most` ticks, whose step is 1, 2 or 5 times a power of ten."""
    rough = max((high - low) / max(most, 2), 1.0 if whole else 1e-300)
    if not math.isfinite(rough):
        return Ticks(1.0, [])
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return Ticks(step, [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)])


def _ticks_within_decades(low: float, high: float) -> list[float]:
    """Return the exponents of 1, 2 and 5 times each power of ten, between two exponents."""
    powers = range(math.floor(low), math.ceil(high) + 1)
    exponents = [power + math.log10(factor) for power in powers for factor in (1, 2, 5)]
    return [exponent for exponent in exponents if low <= exponent <= high]


def _power_of_ten(exponent: float) -> str:
    """Write ten to that exponent, which has only one digit that is not 0."""
    if -3.5 < exponent < 3.9:  # from 0.0005 to 5000, it is written out
        return shown(10.0**exponent)
    power = math.floor(exponent + 1e-9)
    return f"{10 ** (exponent - power):.0f}e{power}".replace("-", "−")


class Axis(pg.AxisItem):
    """The left or bottom axis of a plot, with one level of round ticks and a cached picture."""

    changed = Signal()

    def __init__(self, side: str, look: Look) -> None:
        self._scale = look.scale  # set first, since pyqtgraph's constructor may ask for `boundingRect`
        super().__init__(side, maxTickLength=look.px(4))
        self.look = look
        self.decades = False  # its values are exponents of ten
        self.whole = False  # its ticks are whole numbers
        self.names: dict[float, str] | None = None  # ticks given outright
        self._label = ""
        self._cached = CachedPicture(look)
        self.setPen(look.pen(look.theme.muted if look.printed else look.theme.line))
        self.setTickPen(look.pen(look.theme.muted))
        self.setTextPen(look.pen(look.theme.ink if look.printed else look.theme.muted))
        self.setStyle(tickFont=look.font(_TYPE), tickTextOffset=look.px(4), tickAlpha=255)
        self.enableAutoSIPrefix(False)
        self.label.setFont(look.font(_TYPE))
        self.label.document().setDocumentMargin(look.px(2))

    def name(self, text: str) -> None:
        """Set the name that is written beside the axis."""
        if text != self._label:
            self._label = text
            self.setLabel(text.replace("&", "&amp;").replace("<", "&lt;"))
            self.resizeEvent()  # centres the new name
            self.changed.emit()

    def resizeEvent(self, event: Any = None) -> None:
        super().resizeEvent(event)
        if self.orientation == "left" and self.label is not None:  # a name longer than its axis runs on downward
            self.label.setY(max(self.label.y(), self.label.boundingRect().width()))

    def configure(self, decades: bool = False, whole: bool = False, names: dict[float, str] | None = None) -> None:
        """Set what kind of ticks the axis has."""
        if (decades, whole, names) != (self.decades, self.whole, self.names):
            self.decades = decades
            self.whole = whole
            self.names = names
            self.picture = None  # pyqtgraph's own cache
            self.changed.emit()

    def boundingRect(self) -> QRectF:
        """Return the axis's box, with room for the labels at its ends.

        Qt asks at every frame, and pyqtgraph's answer is slow.
        """
        size = self.size()
        overhang = 40 * self._scale
        if self.orientation == "bottom":
            return QRectF(-overhang, 0, size.width() + 2 * overhang, size.height())
        overhang /= 3
        return QRectF(0, -overhang, size.width(), size.height() + 2 * overhang)

    def paint(self, painter: QPainter, option: Any, widget: Any) -> None:
        content = (tuple(self.range), self.decades, self.whole, self.names, self._label)
        self._cached.paint(painter, self.boundingRect(), content, self._draw)

    def _draw(self, painter: QPainter) -> None:
        painter.setFont(self.look.font(_TYPE))
        if specs := self.generateDrawSpecs(painter):
            line, ticks, texts = specs
            clear_texts = [(box, flags, text) for box, flags, text in texts if not self._runs_into_name(box)]
            self.drawPicture(painter, line, ticks, clear_texts)

    def _runs_into_name(self, box: QRectF) -> bool:
        """Whether a long number in this box would overlap a short name such as x₂, and so must be left out."""
        if self.orientation != "left" or not 0 < len(self._label) <= _LONGEST_SHORT_NAME:
            return False
        name = self.label.mapRectToParent(self.label.boundingRect())
        return name.adjusted(0, 0, -self.look.px(4), 0).intersects(box)

    def ticks(self, low: float, high: float, pixels: float) -> Ticks:
        """Choose the ticks for a range of values that is drawn so many pixels long."""
        if self.names is not None:
            return Ticks(1.0, self._named_ticks(self.names, low, high, pixels))
        most_decades = min(_FEW_DECADES, pixels / self.look.px(_DECADE_ROOM))
        if self.decades and self.orientation == "left" and high - low <= most_decades:
            return Ticks(1.0, _ticks_within_decades(low, high))
        most = pixels / self.look.px(self._room_for_tick(low, high))
        whole = self.whole or self.decades
        found = round_steps(low, high, most, whole)
        if len(found.values) < 2 and self.orientation == "left":  # one tick is no scale, so try the next smaller step
            smaller_step = round_steps(0, found.step, 2.5, whole).step
            if smaller_step / (high - low or 1) * pixels >= self.look.px(_CLOSEST_TICKS):
                return round_steps(low, high, 1.001 * (high - low) / smaller_step, whole)
        return found

    def _room_for_tick(self, low: float, high: float) -> float:
        """Return the length of axis that each tick needs. Along the bottom, long numbers need more."""
        least = 22.0 if self.look.printed else 34.0
        if self.orientation != "bottom":
            return least
        step = round_steps(low, high, 5).step
        end_labels = self.tickStrings([low - low % step, high - high % step], 1, step)
        gap = 12.0 if self.look.printed else 22.0
        return max(least, gap + _LETTER_WIDTH * max(map(len, end_labels)))

    def _named_ticks(self, names: dict[float, str], low: float, high: float, pixels: float) -> list[float]:
        """Return the places of the names in view. In print, as many are left out as would run together."""
        places = [value for value in names if low <= value <= high]
        if not self.look.printed or len(places) < 2:
            return places
        need = 10.0  # the height of a line
        if self.orientation == "bottom":
            need = max(self.look.width_of(names[value], _TYPE) for value in places)
        spacing = pixels * (places[1] - places[0]) / (high - low)
        every = math.ceil((need + 4) / max(spacing, 0.01))
        return places[::every]

    def width_for_print(self) -> int:
        """Return the width in which the numbers of a left axis stand clear of its name."""
        low, high = sorted(self.range)
        step, ticks = self.ticks(low, high, max(self.size().height(), 1))
        widest = max((self.look.width_of(text, _TYPE) for text in self.tickStrings(ticks, 1, step)), default=0)
        return math.ceil(widest) + (26 if self._label else 12)

    def tickValues(self, low: float, high: float, pixels: float) -> list[Ticks]:
        return [self.ticks(min(low, high), max(low, high), pixels)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.names is not None:
            return [self.names.get(value, "") for value in values]
        if self.decades:
            return [_power_of_ten(value) for value in values]
        if self.whole:
            return [f"{value / 1e6:g}M" if spacing >= 1e5 and value else f"{value:,.0f}" for value in values]
        largest = max([spacing, *map(abs, values)])
        digits = 1 + max(2, int(math.log10(largest / spacing)) + 1)  # enough to tell neighbours apart
        return [shown(value, digits) for value in values]

"""Bars for how much of each limit a design uses, and for where each variable lies in its range."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from hsgui.gui.appearance.look import GREEN, VERMILLION, Look
from hsgui.gui.plots.designs.sketch import Design
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_LIMIT_AT = 0.75  # of a bar's length
_TYPE = 12
_SHORTEST_BAR = 24
_WIDEST_CELL = 230
_COLUMN_GAP = 22
_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft
_RIGHT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight


class Gauge(NamedTuple):
    """A named bar, with a number beside it."""

    name: str
    share: float  # of the bar that is filled
    figure: str
    broken: bool = False
    ends: tuple[str, str] | None = None  # a variable's range; a limit has a mark instead


def variable_gauges(problem: Problem, x: Floats) -> list[Gauge]:
    """Return a gauge for each variable, which shows where it lies in its range."""
    shares = (x - problem.extent[:, 0]) / np.ptp(problem.extent, axis=1)
    return [
        Gauge(problem.name_of(j), shares[j], shown(x[j], 5), ends=(shown(low), shown(high)))
        for j, (low, high) in enumerate(problem.bounds.tolist())
    ]


def _percentage(use: float, broken: bool) -> str:
    """Write the share of a limit that is used. A broken limit never reads as 100%."""
    if math.isnan(use):
        return "?"
    if use > 9.99:
        return ">999%"
    return ">100%" if broken and use < 1.005 else f"{max(use, 0):.0%}"


def limit_gauges(design: Design, inverted: Sequence[int]) -> list[Gauge]:
    """Return each limit's load as a share of what is allowed. `inverted` is as in `Constraints`."""
    gauges = []
    broken = design.broken
    for index, (name, g) in enumerate(zip(design.limits, design.g, strict=True)):
        use = 1 / max(1 - g, 1e-9) if index in inverted else 1 + g
        gauges.append(Gauge(name, _LIMIT_AT * use, _percentage(use, name in broken), name in broken))
    return gauges


class GaugeGrid:
    """Gauges in even columns, within a given width."""

    def __init__(self, look: Look, gauges: Sequence[Gauge], width: float, most_columns: int = 4) -> None:
        self._look = look
        self._gauges = gauges
        gap = look.px(6)
        ranges = [gauge.ends for gauge in gauges if gauge.ends]
        self._name_width = min(max(look.width_of(gauge.name, _TYPE) for gauge in gauges) + gap, 0.55 * width)
        self._figure_width = look.width_of("−0.0000000" if ranges else ">999%", _TYPE, bold=True) + gap
        self._low_width = max((look.width_of(low, _TYPE) + gap for low, _ in ranges), default=0)
        self._high_width = max((look.width_of(high, _TYPE) + gap for _, high in ranges), default=0)
        words = self._name_width + self._figure_width + self._low_width + self._high_width
        column_gap = look.px(_COLUMN_GAP)
        fitting = int((width + column_gap) / (words + look.px(_SHORTEST_BAR) + column_gap))
        self._rows = math.ceil(len(gauges) / min(max(fitting, 1), most_columns))
        self._columns = math.ceil(len(gauges) / self._rows)
        self._cell_width = (width + column_gap) / self._columns - column_gap
        if not ranges:
            self._cell_width = min(self._cell_width, max(look.px(_WIDEST_CELL), words + look.px(_SHORTEST_BAR)))
        self.row_height = 1.5 * look.font(_TYPE).pixelSize()
        self.height = self._rows * self.row_height

    def paint(self, painter: QPainter, box: QRectF) -> None:
        """Paint the gauges in the middle of the box. If it is too low for them all, say how many are left out."""
        rows = min(self._rows, max(int(box.height() / self.row_height + 1e-6), 1))
        height = min(box.height() / rows, 2 * self.row_height)
        column_spacing = self._cell_width + self._look.px(_COLUMN_GAP)
        left = box.center().x() - (self._columns * column_spacing - self._look.px(_COLUMN_GAP)) / 2
        top = box.center().y() - rows * height / 2
        places = rows * self._columns
        for index, gauge in enumerate(self._gauges[:places]):
            column, row = divmod(index, rows)
            cell = QRectF(left + column * column_spacing, top + row * height, self._cell_width, height)
            if index == places - 1 and len(self._gauges) > places:
                self._write(painter, cell, _LEFT, f"and {len(self._gauges) - index:,} more", self._look.theme.muted)
            else:
                self._paint_gauge(painter, gauge, cell)

    def _write(
        self, painter: QPainter, box: QRectF, flags: Qt.AlignmentFlag, text: str, colour: str, bold: bool = False
    ) -> None:
        painter.setFont(self._look.font(_TYPE, bold))
        painter.setPen(self._look.pen(colour))
        painter.drawText(box, flags, text)

    def _paint_gauge(self, painter: QPainter, gauge: Gauge, cell: QRectF) -> None:
        """Paint a gauge's name, bar and number, with its range's ends or the mark of its limit."""
        look = self._look
        theme = self._look.theme
        name = look.fitted(gauge.name, self._name_width, _TYPE)
        self._write(painter, cell, _LEFT, name, theme.error if gauge.broken else theme.muted)
        self._write(painter, cell, _RIGHT, gauge.figure, theme.error if gauge.broken else theme.ink, bold=True)
        scale = cell.adjusted(self._name_width, 0, -self._figure_width, 0)
        track = scale.adjusted(self._low_width, 0.33 * cell.height(), -self._high_width, -0.33 * cell.height())
        if track.width() <= 0:
            return
        colour = theme.accent
        if not gauge.ends:
            colour = VERMILLION if gauge.broken else GREEN
        filled = float(np.nan_to_num(gauge.share).clip(0, 1)) * track.width()
        painter.fillRect(track, QColor(theme.line))
        painter.fillRect(QRectF(track.left(), track.top(), filled, track.height()), QColor(colour))
        if gauge.ends:
            gap = look.px(4)
            low, high = gauge.ends
            before_track = scale.adjusted(0, 0, track.left() - gap - scale.right(), 0)
            after_track = scale.adjusted(track.right() + gap - scale.left(), 0, 0, 0)
            self._write(painter, before_track, _RIGHT, low, theme.muted)
            self._write(painter, after_track, _LEFT, high, theme.muted)
        else:
            x = track.left() + _LIMIT_AT * track.width()
            painter.setPen(look.pen(theme.ink))
            painter.drawLine(QLineF(x, track.top() - look.px(3), x, track.bottom() + look.px(3)))

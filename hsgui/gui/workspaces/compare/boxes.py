"""Box plots of final results, with every run as a dot that can be watched."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.panels.panel import StageContext
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.charts.chart import Chart, Series
from hsgui.gui.plots.charts.gap_scale import GapScale
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.workspaces.compare.findings import FindingsPanel, FinishedRun, chosen_entries, scale_for
from hsgui.scene.views import CompareScene
from hsgui.studies.study import AlgorithmResults, StudyFindings
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_GOLDEN_RATIO = 0.6180339887  # its multiples spread the dots evenly across a box
_DOTS_WIDTH = 0.5  # the boxes stand 1 apart
_HALF_BOX_WIDTH = 0.33
_BOX_OPACITY = 0.18
_BESIDE_THE_BOXES = 95  # pixels; in print, the most room that the left axis and the margins take
_LETTER_WIDTH = 6.5  # pixels, on average
_FEWEST_LETTERS = 3
_POINTER_REACH = 10  # pixels from a dot


class Dots(NamedTuple):
    """Where one algorithm's runs are drawn, in the chart's units."""

    x: Floats
    y: Floats


def _dots_of(entry: AlgorithmResults, index: int, scale: GapScale) -> Dots:
    sideways = (entry.summary.numbers * _GOLDEN_RATIO) % 1 - 0.5
    return Dots(x=index + sideways * _DOTS_WIDTH, y=scale.drawn(entry.summary.records["value"]))


class BoxPlot(Chart):
    """A box for each algorithm, with whiskers to its best and worst runs."""

    run_chosen = Signal(object, int)  # a setting, and the run's number

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Final results", "", "")
        self.across.setHeight(look.px(24))
        self._entries: Sequence[AlgorithmResults] = ()
        self.dots: list[Dots] = []
        self.box.sigResized.connect(self._name_boxes)

    def show_entries(self, entries: Sequence[AlgorithmResults], scale: GapScale) -> None:
        self._entries = entries
        self.dots = [_dots_of(entry, index, scale) for index, entry in enumerate(entries)]
        self.up.name(scale.name)
        self._name_boxes()
        heights = np.concatenate([dots.y for dots in self.dots])
        self.log = scale.is_log_for([heights])
        # This curve has no x, so it is not drawn. It only makes the vertical axis hold every dot.
        invisible = Series("", np.full(len(heights), np.nan), heights, self.look.theme.ink)
        self.plot([invisible], (-0.6, len(entries) - 0.4))

    def keys(self) -> list[Key]:
        """List the marks, which each algorithm has in its own colour."""
        theme = self.look.theme
        box_fill = tint(theme.muted, _BOX_OPACITY).name(QColor.NameFormat.HexArgb)
        keys = [
            Key("one run", markers.Marker("circle", 3.5, fill=theme.muted, edge=theme.paper, width=0.7)),
            Key("median", colour=theme.ink),
            Key("middle half", markers.Marker("square", 7, fill=box_fill, edge=theme.muted)),
        ]
        if self._are_numbered():
            keys += [Key(f"{number}: {entry.label}") for number, entry in enumerate(self._entries, start=1)]
        return keys

    def _are_numbered(self) -> bool:
        """Return whether the boxes have numbers, which the key explains, as printed names would run together."""
        room = (self.width() - self.look.px(_BESIDE_THE_BOXES)) / (len(self._entries) + 0.2)
        return self.look.printed and any(self.look.width_of(entry.label, 12) + 4 > room for entry in self._entries)

    def _name_boxes(self, *_: object) -> None:
        """Write a name under each box, as fully as the width allows."""
        if self._are_numbered():
            names = [str(index + 1) for index in range(len(self._entries))]
        elif self.look.printed:
            names = [entry.label for entry in self._entries]
        else:
            names = self._shortened_names()
        self.x_names = {float(index): name for index, name in enumerate(names)}
        self.across.configure(whole=self.whole_x, names=self.x_names)

    def _shortened_names(self) -> list[str]:
        """Return each label if it fits, or else the start of its algorithm's name. Equal names get numbers."""
        room = self.area.width() / max(1, len(self._entries))
        letters = max(_FEWEST_LETTERS, int(room / self.look.px(_LETTER_WIDTH)))
        names = [
            entry.label if len(entry.label) <= letters else entry.summary.setting.config.algorithm.label[:letters]
            for entry in self._entries
        ]
        return [f"{name} ({number})" if names.count(name) > 1 else name for number, name in enumerate(names, start=1)]

    def draw_under(self, painter: QPainter) -> None:
        for index, dots in enumerate(self.dots):
            self._draw_box(painter, index, dots)

    def _draw_box(self, painter: QPainter, index: int, dots: Dots) -> None:
        """Draw one algorithm's whiskers, box, dots and median."""
        finite = dots.y[np.isfinite(dots.y)]
        if not len(finite):
            return
        look = self.look
        colour = look.series(index)
        quantiles = np.quantile(finite, (0, 0.25, 0.5, 0.75, 1))

        def quantile_pixels(x: float) -> Floats:
            return self.pixels(np.full(len(quantiles), x), quantiles)

        lowest, box_bottom, _, box_top, highest = quantile_pixels(index)
        _, _, median_left, top_left, _ = quantile_pixels(index - _HALF_BOX_WIDTH)
        _, bottom_right, median_right, _, _ = quantile_pixels(index + _HALF_BOX_WIDTH)
        strokes.line(painter, look.pen(colour, 1.5), lowest, box_bottom)
        strokes.line(painter, look.pen(colour, 1.5), highest, box_top)
        painter.setBrush(tint(colour, _BOX_OPACITY))
        painter.drawRect(QRectF(QPointF(*top_left), QPointF(*bottom_right)))
        dot = markers.Marker("circle", 2.8, fill=colour, edge=look.theme.paper, width=0.7)
        markers.stamp(painter, look, dot, self.pixels(dots.x, dots.y))
        strokes.line(painter, look.pen(look.theme.ink, 2.2), median_left, median_right)

    def run_at(self, pixel: Floats) -> FinishedRun | None:
        """Return the run whose dot is under a pixel, if there is one."""
        index = round(self.to_data(pixel)[0])
        if not 0 <= index < len(self.dots) or not len(self.dots[index].x):
            return None
        offsets = self.pixels(*self.dots[index]) - pixel
        distances = np.nan_to_num(np.hypot(*offsets.T), nan=np.inf)
        if distances.min() >= self.look.px(_POINTER_REACH):
            return None
        return FinishedRun(self._entries[index], place=int(distances.argmin()))

    def read_out(self) -> str:
        run = None if self.pointer is None else self.run_at(self.pointer)
        if run is None:
            return ""
        value = shown(run.record["value"], 8)
        return f"{run.entry.label}, run {run.number + 1}\nf = {value}\ndouble-click to watch it"

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        run = self.run_at(self.pixel_under(event))
        if run is not None:
            self.run_chosen.emit(run.setting, run.number)


class ResultsPanel(FindingsPanel):
    """The `results` panel: box plots for the chosen problem."""

    def __init__(self, context: StageContext) -> None:
        self.boxes = BoxPlot(context.look)
        super().__init__(context, self.boxes, "Final results")
        self.boxes.run_chosen.connect(self.watch)

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        entries = chosen_entries(scene, findings)
        self.boxes.show_entries(entries, scale_for(scene, entries))
        self.legend.show_keys(self.boxes.keys(), f"Final results on {scene.chosen_problem.label}")

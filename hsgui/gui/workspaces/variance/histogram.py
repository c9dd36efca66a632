"""The `histogram` panel: every run's variance on a logarithmic axis, with their median and their mean."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.histogram import Distribution, Histogram, bin_width_for
from hsgui.gui.appearance.look import VERMILLION, Look, tint
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.base import strokes
from hsgui.gui.plots.base.axis import round_steps
from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.plots.charts.chart import DASHED, SOLID
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.workspaces.variance.lab_panel import hides_verdicts, mean_colour
from hsgui.playback.frame import Frame
from hsgui.scene.views import VarianceScene
from hsgui.support.numerals import counted, shown

_LEAST_BAR = 2  # pixels, so that a single enormous run is seen
_ZERO_BINS = 4  # the room on the left for the runs at exactly 0, in bins
_HEADROOM = 1.25  # the vertical axis reaches this many times the tallest bar
_DECADES_PAST_THEORY = 1.5  # room for the runs that end above the predicted mean


class HistogramPlot(Canvas):
    """Bars that count the runs by variance, with lines at the median and the mean. Its x is an exponent of ten."""

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Histogram")
        self.distribution: Distribution | None = None
        self.bars: Histogram | None = None
        self.predicted: float | None = None  # the mean, by the lemma
        self._zero_at = 0.0  # the exponent at which the runs at exactly 0 are drawn
        self.across.name("variance of a run")
        self.across.configure(decades=True)
        self.up.name("number of runs" if look.slide else "runs")
        self.up.configure(whole=True)

    def show_distribution(self, distribution: Distribution | None, span: tuple[float, float]) -> None:
        """Draw the runs on an axis that covers those exponents of ten."""
        self.distribution = distribution
        if distribution is not None:
            self._fit_bars(distribution.histogram, span)
        self.redraw()

    def _fit_bars(self, histogram: Histogram, span: tuple[float, float]) -> None:
        """Choose the bars' width, and the ranges of both axes."""
        lowest, highest = span
        low = math.floor(lowest)
        high = max(math.ceil(highest), low + 1)
        width = bin_width_for(high - low)
        self.bars = histogram.widened(width)
        self._zero_at = low - _ZERO_BINS * width
        left = self._zero_at - width if self.bars.zeros else low
        needed_height = _HEADROOM * max(self.bars.counts.max(initial=1), self.bars.zeros)
        tick_step, _ = round_steps(0, needed_height, 5, whole=True)
        top = math.ceil(needed_height / tick_step) * tick_step
        self.show_ranges([(left, high), (0, top)])

    def draw(self, painter: QPainter) -> None:
        look = self.look
        if self.distribution is None or self.bars is None:
            return
        edges = self.bars.edges.tolist()
        for left, right, count in zip(edges, edges[1:], self.bars.counts.tolist(), strict=False):
            if count:
                self._draw_bar(painter, left, right, count)
        if self.bars.zeros:
            bar = self._draw_bar(painter, self._zero_at, self._zero_at + self.bars.width, self.bars.zeros)
            painter.setFont(look.font(11))
            painter.setPen(look.pen(look.theme.muted))
            painter.drawText(QPointF(bar.right() + look.px(3), bar.top() - look.px(2)), "exactly 0")
        self._draw_line_at(painter, self.distribution.mean, mean_colour(look), width=4, style=SOLID)
        self._draw_line_at(painter, self.distribution.median, look.theme.accent, width=2, style=DASHED)
        if self.predicted is not None:
            self._draw_line_at(painter, self.predicted, VERMILLION, width=3, style=DASHED)

    def _draw_bar(self, painter: QPainter, left: float, right: float, count: int) -> QRectF:
        """Draw a bar between two exponents, and return its rectangle in pixels."""
        (x, top), (end, bottom) = self.to_pixels([(left, count), (right, 0)])
        height = max(bottom - top, self.look.px(_LEAST_BAR))
        bar = QRectF(round(x), bottom - height, max(1, round(end) - round(x) - 1), height)
        painter.fillRect(bar, tint(self.look.theme.muted, 0.55))
        return bar

    def _draw_line_at(self, painter: QPainter, value: float, colour: str, width: float, style: Qt.PenStyle) -> None:
        """Draw a vertical line at a variance."""
        assert self.bars is not None
        exponent = math.log10(value) if value > 0 else self._zero_at + self.bars.width / 2
        x, _ = self.to_pixels((exponent, 0))
        strokes.line(painter, self.look.pen(colour, width, style), (x, 0), (x, self.area.height()))


def _span_of(scene: VarianceScene, distribution: Distribution) -> tuple[float, float]:
    """Return the exponents that the axis covers. Room is left for where theory is going, so that it seldom changes."""
    low, high = distribution.span
    settings = scene.variance
    if not (settings.selection or settings.clamp or hides_verdicts(scene)):
        final = theory.lemma(settings)[-1]
        if final > 0 and settings.adaptive:
            high = max(high, math.log10(final) + _DECADES_PAST_THEORY)
    return (low, high) if low < high else (-1.0, 1.0)


def _predicted_mean(frame: Frame[VarianceScene]) -> float | None:
    """Return the lemma's variance at this generation, if the lemma is exact for the settings and is not hidden."""
    settings = frame.scene.variance
    is_exact = settings.adaptive and settings.hmcr == 1 and not (settings.selection or settings.clamp)
    if not is_exact or hides_verdicts(frame.scene):
        return None
    predicted = float(theory.lemma(settings)[frame.position])
    return predicted if 0 < predicted < math.inf else None


class HistogramPanel(Panel[VarianceScene]):
    """Shows the histogram, with a key that gives the median and the mean."""

    def __init__(self, context: StageContext) -> None:
        self.plot = HistogramPlot(context.look)
        super().__init__(context, self.plot, "Histogram")

    def show_frame(self, frame: Frame[VarianceScene]) -> None:
        distribution: Distribution | None = frame.content.distribution
        if distribution is None:
            self.plot.show_distribution(None, (0, 1))
            self.legend.show_keys([], "No runs to count")
            return
        self.plot.show_distribution(distribution, _span_of(frame.scene, distribution))
        keys = [
            Key(f"median {shown(distribution.median, 3)}", colour=self.look.theme.accent, style=DASHED),
            Key(f"mean {shown(distribution.mean, 3)}", colour=mean_colour(self.look)),
        ]
        self.plot.predicted = _predicted_mean(frame) if self.look.slide else None
        if self.plot.predicted is not None:
            text = f"mean by Lemma 1.1: {shown(self.plot.predicted, 3)}"
            keys.append(Key(text, colour=VERMILLION, style=DASHED, width=3))
        whose = " of EHS" if frame.scene.variance.selection else ""
        self.legend.show_keys(keys, counted(distribution.runs, "run") + whose)

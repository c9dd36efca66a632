"""The `histogram` panel: every run's variance on a logarithmic axis, with their median and their mean."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.histogram import Distribution, Histogram, bin_width_for
from hsgui.gui.appearance.look import BLUE, SKY, VERMILLION, Look, tint
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.base import strokes
from hsgui.gui.plots.base.axis import round_steps
from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.plots.charts.chart import DASHED, SOLID
from hsgui.gui.plots.charts.legend import Key
from hsgui.playback.frame import Frame
from hsgui.scene.views import VarianceScene
from hsgui.support.numerals import counted, shown

_LEAST_BAR = 2  # pixels, so that a single enormous run is seen
_ZERO_BINS = 4  # the room on the left for the runs at exactly 0, in bins


def mean_colour(look: Look) -> str:
    """Return the colour of the mean of the runs, and so of the present setting."""
    return BLUE if look.theme.dark else SKY


class HistogramPlot(Canvas):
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
            low, high = math.floor(span[0]), max(math.ceil(span[1]), math.floor(span[0]) + 1)
            width = bin_width_for(high - low)
            self.bars = distribution.histogram.widened(width)
            self._zero_at = low - _ZERO_BINS * width
            tallest = max(self.bars.counts.max(initial=1), self.bars.zeros)
            step = round_steps(0, 1.25 * tallest, 5, whole=True)[0]
            left = self._zero_at - width if self.bars.zeros else low
            self.show_ranges([(left, high), (0, math.ceil(1.25 * tallest / step) * step)])
        self.redraw()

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
        self._draw_marker(painter, self.distribution.mean, mean_colour(look), 4, SOLID)
        self._draw_marker(painter, self.distribution.median, look.theme.accent, 2, DASHED)
        if self.predicted is not None:
            self._draw_marker(painter, self.predicted, VERMILLION, 3, DASHED)

    def _draw_bar(self, painter: QPainter, left: float, right: float, count: int) -> QRectF:
        (x, top), (end, bottom) = self.to_pixels([(left, count), (right, 0)])
        height = max(bottom - top, self.look.px(_LEAST_BAR))
        bar = QRectF(round(x), bottom - height, max(1, round(end) - round(x) - 1), height)
        painter.fillRect(bar, tint(self.look.theme.muted, 0.55))
        return bar

    def _draw_marker(self, painter: QPainter, value: float, colour: str, width: float, style: Qt.PenStyle) -> None:
        assert self.bars is not None
        exponent = math.log10(value) if value > 0 else self._zero_at + self.bars.width / 2
        x = self.to_pixels((exponent, 0))[0]
        strokes.line(painter, self.look.pen(colour, width, style), (x, 0), (x, self.area.height()))


def _span_of(scene: VarianceScene, distribution: Distribution) -> tuple[float, float]:
    """Return the exponents that the axis covers. Room is left for where theory is going, so that it seldom changes."""
    low, high = distribution.span
    settings = scene.variance
    if not (settings.selection or settings.clamp or "verdicts" in scene.display.hidden):
        final = theory.lemma(settings)[-1]
        if final > 0 and settings.adaptive:
            high = max(high, math.log10(final) + 1.5)
    return (low, high) if low < high else (-1.0, 1.0)


def _predicted_mean(frame: Frame[VarianceScene]) -> float | None:
    """Return the lemma's variance at this generation, if the lemma is exact for the settings and is not hidden."""
    settings = frame.scene.variance
    is_exact = settings.adaptive and settings.hmcr == 1 and not (settings.selection or settings.clamp)
    if not is_exact or "verdicts" in frame.scene.display.hidden:
        return None
    predicted = float(theory.lemma(settings)[frame.position])
    return predicted if 0 < predicted < math.inf else None


class HistogramPanel(Panel[VarianceScene]):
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
            Key(f"median {shown(distribution.median, 3)}", None, self.look.theme.accent, DASHED),
            Key(f"mean {shown(distribution.mean, 3)}", None, mean_colour(self.look)),
        ]
        self.plot.predicted = _predicted_mean(frame) if self.look.slide else None
        if self.plot.predicted is not None:
            keys.append(Key(f"mean by Lemma 1.1: {shown(self.plot.predicted, 3)}", None, VERMILLION, DASHED, 3))
        whose = " of EHS" if frame.scene.variance.selection else ""
        self.legend.show_keys(keys, counted(distribution.runs, "run") + whose)

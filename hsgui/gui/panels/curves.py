"""How runs have gone so far: convergence, population variance and parameters."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN
from hsgui.gui.panels.panel import ChartPanel, Mode, StageContext
from hsgui.gui.panels.pins import PinnablePanel, reference_series
from hsgui.gui.plots.chart import DASHED, DOTTED, SOLID, Series
from hsgui.gui.plots.gap_scale import GapScale
from hsgui.problems.native import Floats
from hsgui.scene.frame import Frame
from hsgui.scene.other_seeds import BAND

_DASHES = (DOTTED, SOLID, DASHED, Qt.PenStyle.DashDotLine)


class RunChart(ChartPanel):
    def show_frame(self, frame: Frame) -> None:
        self.chart.events = frame.scene.change_times()
        headed = self.look.slide and {"map", "score"} & set(frame.scene.slide_panels)  # headings give the colours
        self.plot(self.curves(frame), (0, frame.last), unlisted=frame.scene.labels() if headed else ())

    def curves(self, frame: Frame) -> list[Series]:
        raise NotImplementedError

    def _each(self, frame: Frame, values: Callable[[Snapshot], Floats]) -> list[Series]:
        return [
            Series(label, snapshot.history["nfev"], values(snapshot), self.look.series(index), tip=True)
            for index, (label, snapshot) in enumerate(zip(frame.scene.labels(), frame.snapshots, strict=True))
        ]


class ConvergencePanel(PinnablePanel, RunChart):
    shows_seeds = True

    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Convergence", "evaluations", "")
        if context.mode is Mode.WINDOW:
            self.chart.setMinimumHeight(context.look.px(125))

    def curves(self, frame: Frame) -> list[Series]:
        spreads, sign = frame.seeds.spreads if frame.seeds else (), frame.explained.sign
        bests = [each.sign * each.history["best"][-1] for each in frame.snapshots] + [
            each.band[0, -1] for each in spreads
        ]
        scale = GapScale.fitting(frame.scene.problem.build(), bests)
        self.chart.up.name(scale.name)
        self.chart.remark = "Nothing is feasible yet." * bool(
            scale.problem.ranked and np.isnan(scale.drawn(np.array(bests))).all()
        )
        series = self._each(frame, lambda each: scale.drawn(sign * each.history["best"]))
        kept = ((rows["nfev"], scale.drawn(sign * rows["best"])) for rows in frame.references)
        others = reference_series(self.look, frame.scene, kept)
        alone, fade = len(series) == 1, 1 if frame.seeds and frame.seeds.current else 0.5
        bands = [
            Series(
                f"{BAND[2] - BAND[0]:.0%} of seeds" * alone,
                marks,
                scale.drawn(band[1]),
                GREEN if alone else self.look.series(index),
                width=1,
                alpha=0.6 * fade,
                band=(scale.drawn(band[0]), scale.drawn(band[2])),
                shade=0.16 * fade,
            )
            for index, (marks, band) in enumerate((each.marks, each.band) for each in spreads)
        ]
        self.chart.log = log = scale.is_log_for([each.y for each in (*series, *others, *bands)])
        if alone and not bands and not others:
            worst = scale.drawn(sign * frame.explained.history["worst"])
            others = [Series("worst", series[0].x, worst, self.look.theme.muted, 1, sets_scale=log)]
        return [*bands, *others, *([replace(series[0], label="best")] if alone else series)]


class VariancePanel(RunChart):
    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Population variance", "evaluations", "variance")

    def curves(self, frame: Frame) -> list[Series]:
        kept = reference_series(self.look, frame.scene, ((rows["nfev"], rows["variance"]) for rows in frame.references))
        return [
            *(replace(each, label="", width=1) for each in kept),
            *self._each(frame, lambda each: each.history["variance"]),
        ]


class GaugePanel(RunChart):
    """Scheduled and self-adapted parameters: either lengths or rates."""

    def __init__(self, context: StageContext, lengths: bool) -> None:
        title, up = ("Bandwidth", "bandwidth of x₁") if lengths else ("Rates", "rate")
        super().__init__(context, title, "evaluations", up, log=lengths)
        self.chart.if_empty = "This algorithm has none."

    def curves(self, frame: Frame) -> list[Series]:
        racing, series = len(frame.snapshots) > 1, []
        for racer, (label, snapshot) in enumerate(zip(frame.scene.labels(), frame.snapshots, strict=True)):
            gauges = [pair for pair in enumerate(snapshot.algorithm.gauges) if (pair[1] == "bw") == self.chart.log]
            for order, (index, name) in enumerate(gauges):
                x, y = snapshot.history["nfev"], snapshot.history["gauges"][:, index]
                if racing:  # colours tell the racers apart, so dashes tell the rates apart
                    named = label if self.chart.log else name * (racer == frame.scene.focus)
                    series.append(
                        Series(named, x, y, self.look.series(racer), style=_DASHES[order + self.chart.log], tip=True)
                    )
                else:
                    series.append(Series(name, x, y, self.look.series(index), tip=True))
        return series

"""How runs have gone so far: convergence, population variance and parameters."""

from collections.abc import Callable
from dataclasses import replace
from itertools import cycle

import numpy as np
from PySide6.QtCore import Qt

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN
from hsgui.gui.panels.panel import ChartPanel, Mode, StageContext, band_key
from hsgui.gui.panels.pins import PinnablePanel, reference_series
from hsgui.gui.plots.charts.chart import DASHED, DOTTED, SOLID, Series
from hsgui.gui.plots.charts.gap_scale import GapScale
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.plots.charts.smoothing import block_length, in_blocks, is_spiky
from hsgui.playback.frame import Frame
from hsgui.playback.seeds.other_seeds import BAND
from hsgui.scene.views import RaceScene
from hsgui.support.arrays import Floats

_BAND_LABEL = f"{BAND[2] - BAND[0]:.0%} of seeds"
_DASHES = (DOTTED, SOLID, DASHED, Qt.PenStyle.DashDotLine)


class RunChart(ChartPanel[RaceScene]):
    def show_frame(self, frame: Frame[RaceScene]) -> None:
        self.chart.events = frame.scene.change_times()
        headed = self.look.slide and {"map", "score"} & set(frame.scene.slide_panels)  # headings give the colours
        curves = self.curves(frame)
        if self.look.printed:  # no other panel is there to name the problem or a lone algorithm
            problem = frame.scene.problem.label
            title = problem if len(frame.snapshots) > 1 else f"{frame.scene.labels()[0]} on {problem}"
            self.legend.show_keys([], f"{title}, seed {frame.scene.seed}")
        self.plot(curves, (0, frame.last), frame.scene.labels() if headed else (), self.shared_keys(frame))

    def shared_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        """List the kinds of mark that every racer has in its own colour."""
        return []

    def curves(self, frame: Frame[RaceScene]) -> list[Series]:
        raise NotImplementedError

    def _each(self, frame: Frame[RaceScene], values: Callable[[Snapshot], Floats]) -> list[Series]:
        return [
            Series(label, snapshot.history["nfev"], values(snapshot), self.look.series(index), tip=True)
            for index, (label, snapshot) in enumerate(zip(frame.scene.labels(), frame.snapshots, strict=True))
        ]


class ConvergencePanel(PinnablePanel[RaceScene], RunChart):
    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Convergence", "evaluations", "")
        if context.mode is Mode.WINDOW:
            self.chart.setMinimumHeight(context.look.px(125))

    def curves(self, frame: Frame[RaceScene]) -> list[Series]:
        spreads, sign = frame.seeds.spreads if frame.seeds else (), frame.explained.sign
        bests = [each.sign * each.history["best"][-1] for each in frame.snapshots] + [
            each.band[0, -1] for each in spreads
        ]
        costs = [each.history["best"][-1] for each in frame.snapshots]
        are_feasible = all(each.champion_is_feasible for each in frame.snapshots)
        scale = GapScale.fitting(frame.scene.problem.build(), bests).for_runs(costs, are_feasible)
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
                "median" if alone else "",
                marks,
                scale.drawn(band[1]),
                GREEN if alone else self.look.series(index),
                width=1.4 if self.look.slide else 1,
                alpha=(1 if self.look.slide else 0.6) * fade,
                band=(scale.drawn(band[0]), scale.drawn(band[2])),
                band_label=_BAND_LABEL,
                shade=0.16 * fade,
            )
            for index, (marks, band) in enumerate((each.marks, each.band) for each in spreads)
        ]
        self.chart.log = log = scale.is_log_for([each.y for each in (*series, *others, *bands)])
        if alone and not bands and not others:
            worst = scale.drawn(sign * frame.explained.history["worst"])
            others = [Series("worst", series[0].x, worst, self.look.theme.muted, 1, sets_scale=log)]
        return [*bands, *others, *([replace(series[0], label="this run" if bands else "best")] if alone else series)]

    def shared_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        if len(frame.snapshots) == 1 or not (frame.seeds and frame.seeds.spreads):
            return []
        grey = self.look.theme.muted
        return [Key("this run", None, grey, width=3), Key("median", None, grey, width=1), band_key(_BAND_LABEL, grey)]


class VariancePanel(RunChart):
    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Population variance", "evaluations", "variance")
        self._block = 0  # the evaluations that each point stands for; 0 if the curves are drawn as they are

    def curves(self, frame: Frame[RaceScene]) -> list[Series]:
        kept = reference_series(self.look, frame.scene, ((rows["nfev"], rows["variance"]) for rows in frame.references))
        own = self._each(frame, lambda each: each.history["variance"])
        self._block = block_length(frame.last) if any(is_spiky(each.y) for each in own) else 0
        if self._block:
            kept = [replace(in_blocks(each, self._block), band=None) for each in kept]
            own = [in_blocks(each, self._block) for each in own]
        return [*(replace(each, width=1) for each in kept), *own]

    def shared_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        if not self._block:
            return []
        colour = self.look.theme.muted if len(frame.snapshots) > 1 else self.look.series(0)
        return [Key(f"median of each {self._block:,} evaluations", None, colour), band_key("lowest to highest", colour)]


class GaugePanel(RunChart):
    """Scheduled and self-adapted parameters: either lengths or rates."""

    def __init__(self, context: StageContext, lengths: bool) -> None:
        title, up = ("Bandwidth", "bandwidth of x₁") if lengths else ("Rates", "rate")
        super().__init__(context, title, "evaluations", up, log=lengths)
        self.chart.if_empty = "This algorithm has none."

    def _gauges_of(self, snapshot: Snapshot) -> list[tuple[int, str]]:
        """Return the column and the name of each gauge that belongs on this chart."""
        return [pair for pair in enumerate(snapshot.algorithm.gauges) if (pair[1] == "bw") == self.chart.log]

    def _rate_styles(self, frame: Frame[RaceScene]) -> dict[str, Qt.PenStyle]:
        """Give each rate one style of line for all racers, since colours tell the racers apart."""
        names = dict.fromkeys(name for snapshot in frame.snapshots for _, name in self._gauges_of(snapshot))
        return dict(zip(names, cycle(_DASHES)))

    def shared_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        if len(frame.snapshots) == 1 or self.chart.log:
            return []
        return [Key(name, None, self.look.theme.muted, style) for name, style in self._rate_styles(frame).items()]

    def curves(self, frame: Frame[RaceScene]) -> list[Series]:
        styles = self._rate_styles(frame)
        series = []
        for racer, (label, snapshot) in enumerate(zip(frame.scene.labels(), frame.snapshots, strict=True)):
            for index, name in self._gauges_of(snapshot):
                x = snapshot.history["nfev"]
                y = snapshot.history["gauges"][:, index]
                if len(frame.snapshots) == 1:
                    series.append(Series(name, x, y, self.look.series(index), tip=True))
                elif self.chart.log:
                    series.append(Series(label, x, y, self.look.series(racer), tip=True))
                else:
                    read_out = name if racer == frame.scene.focus else ""
                    series.append(Series(read_out, x, y, self.look.series(racer), style=styles[name], tip=True))
            if self.look.printed and len(frame.snapshots) > 1 and not self.chart.log and self._gauges_of(snapshot):
                series.append(Series(label, np.zeros(0), np.zeros(0), self.look.series(racer)))  # for the key
        return series

"""The charts of how runs have gone so far: convergence, population variance and changing parameters."""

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
from hsgui.playback.seeds.other_seeds import BAND, OtherSeeds
from hsgui.scene.views import RaceScene
from hsgui.support.arrays import Floats

_BAND_LABEL = f"{max(BAND) - min(BAND):.0%} of seeds"
_DASHES = (DOTTED, SOLID, DASHED, Qt.PenStyle.DashDotLine)


class RunChart(ChartPanel[RaceScene]):
    """A chart of a run or a race against evaluations. Subclasses supply the `curves`."""

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        scene = frame.scene
        self.chart.events = scene.change_times()
        curves = self.curves(frame)
        if self.look.printed:  # no other panel is there to name the problem or a lone algorithm
            problem = scene.problem.label
            title = problem if len(frame.snapshots) > 1 else f"{scene.labels()[0]} on {problem}"
            self.legend.show_keys([], f"{title}, seed {scene.seed}")
        # On a slide, the headings of the maps or the scores already give each racer's colour.
        has_headings = self.look.slide and any(name in ("map", "score") for name in scene.slide_panels)
        unlisted = scene.labels() if has_headings else ()
        self.plot(curves, span=(0, frame.last), unlisted=unlisted, extra=self.shared_keys(frame))

    def shared_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        """List the kinds of mark that every racer has in its own colour."""
        return []

    def curves(self, frame: Frame[RaceScene]) -> list[Series]:
        """Return the curves to draw. It is called before `shared_keys`."""
        raise NotImplementedError

    def _racer_curves(self, frame: Frame[RaceScene], values: Callable[[Snapshot], Floats]) -> list[Series]:
        """Return a curve of those values for each racer, in its own colour."""
        return [
            Series(label, snapshot.history["nfev"], values(snapshot), self.look.series(index), tip=True)
            for index, (label, snapshot) in enumerate(zip(frame.scene.labels(), frame.snapshots, strict=True))
        ]


class ConvergencePanel(PinnablePanel[RaceScene], RunChart):
    """The best value so far in each run, over the band of other seeds and any pinned or previous curves."""

    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Convergence", across="evaluations", up="")
        if context.mode is Mode.WINDOW:
            self.chart.setMinimumHeight(context.look.px(125))

    def curves(self, frame: Frame[RaceScene]) -> list[Series]:
        """Return the curves from back to front, and choose a linear or a logarithmic axis for them."""
        scale = self._fit_scale(frame)
        sign = frame.explained.sign
        racers = self._racer_curves(frame, lambda run: scale.drawn(sign * run.history["best"]))
        reference_points = ((history["nfev"], scale.drawn(sign * history["best"])) for history in frame.references)
        references = reference_series(self.look, frame.scene, reference_points)
        is_alone = len(racers) == 1
        bands = self._seed_bands(frame.seeds, scale, is_alone) if frame.seeds else []
        self.chart.log = scale.is_log_for([series.y for series in (*racers, *references, *bands)])
        if not is_alone:
            return [*bands, *references, *racers]
        best = replace(racers[0], label="this run" if bands else "best")
        if bands or references:
            return [*bands, *references, best]
        # With nothing else to compare the run with, show its memory's worst value too.
        worst_values = scale.drawn(sign * frame.explained.history["worst"])
        worst = Series("worst", best.x, worst_values, self.look.theme.muted, width=1, sets_scale=self.chart.log)
        return [worst, best]

    def _fit_scale(self, frame: Frame[RaceScene]) -> GapScale:
        """Choose how to measure the values, given the best ones so far, and label the chart to match."""
        runs = frame.snapshots
        costs = [run.history["best"][-1] for run in runs]
        best_values = [run.sign * cost for run, cost in zip(runs, costs, strict=True)]
        if frame.seeds:
            best_values += [spread.band[0, -1] for spread in frame.seeds.spreads]  # where the better edge ends
        are_feasible = all(run.champion_is_feasible for run in runs)
        scale = GapScale.fitting(frame.scene.problem.build(), best_values).for_runs(costs, are_feasible)
        self.chart.up.name(scale.name)
        is_nothing_feasible = scale.problem.ranked and np.isnan(scale.drawn(np.array(best_values))).all()
        self.chart.remark = "Nothing is feasible yet." if is_nothing_feasible else ""
        return scale

    def _seed_bands(self, seeds: OtherSeeds, scale: GapScale, is_alone: bool) -> list[Series]:
        """Return each racer's median over the other seeds, with a band around it. They fade while out of date."""
        fade = 1 if seeds.current else 0.5
        bands = []
        for index, spread in enumerate(seeds.spreads):
            better_edge, median, worse_edge = spread.band
            series = Series(
                label="median" if is_alone else "",
                x=spread.marks,
                y=scale.drawn(median),
                colour=GREEN if is_alone else self.look.series(index),
                width=1.4 if self.look.slide else 1,
                alpha=(1 if self.look.slide else 0.6) * fade,
                band=(scale.drawn(better_edge), scale.drawn(worse_edge)),
                band_label=_BAND_LABEL,
                shade=0.16 * fade,
            )
            bands.append(series)
        return bands

    def shared_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        if len(frame.snapshots) == 1 or not (frame.seeds and frame.seeds.spreads):
            return []
        grey = self.look.theme.muted
        return [Key("this run", colour=grey, width=3), Key("median", colour=grey, width=1), band_key(_BAND_LABEL, grey)]


class VariancePanel(RunChart):
    """The variance of each run's memory. Curves too spiky to read are drawn as medians of blocks of evaluations."""

    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Population variance", across="evaluations", up="variance")
        self._block = 0  # the evaluations that each point stands for; 0 if the curves are drawn as they are

    def curves(self, frame: Frame[RaceScene]) -> list[Series]:
        reference_points = ((history["nfev"], history["variance"]) for history in frame.references)
        references = reference_series(self.look, frame.scene, reference_points)
        racers = self._racer_curves(frame, lambda run: run.history["variance"])
        self._block = block_length(frame.last) if any(is_spiky(series.y) for series in racers) else 0
        if self._block:
            references = [replace(in_blocks(series, self._block), band=None) for series in references]
            racers = [in_blocks(series, self._block) for series in racers]
        return [*(replace(series, width=1) for series in references), *racers]

    def shared_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        if not self._block:
            return []
        colour = self.look.theme.muted if len(frame.snapshots) > 1 else self.look.series(0)
        median = Key(f"median of each {self._block:,} evaluations", colour=colour)
        return [median, band_key("lowest to highest", colour)]


class GaugePanel(RunChart):
    """The parameters that change during a run, which an algorithm reports as its *gauges*.

    With `lengths` it shows the bandwidth, on a logarithmic axis. Otherwise it shows the rates.
    """

    def __init__(self, context: StageContext, lengths: bool) -> None:
        title = "Bandwidth" if lengths else "Rates"
        up = "bandwidth of x₁" if lengths else "rate"
        super().__init__(context, title, across="evaluations", up=up, log=lengths)
        self._shows_bandwidth = lengths
        self.chart.if_empty = "This algorithm has none."

    def _gauges_of(self, snapshot: Snapshot) -> list[tuple[int, str]]:
        """Return the column and the name of each gauge that belongs on this chart."""
        gauges = enumerate(snapshot.algorithm.gauges)
        if self._shows_bandwidth:
            return [(column, name) for column, name in gauges if name == "bw"]
        return [(column, name) for column, name in gauges if name != "bw"]

    def _rate_styles(self, frame: Frame[RaceScene]) -> dict[str, Qt.PenStyle]:
        """Give each rate one style of line for all racers, since colours tell the racers apart."""
        names = dict.fromkeys(name for snapshot in frame.snapshots for _, name in self._gauges_of(snapshot))
        return dict(zip(names, cycle(_DASHES)))

    def shared_keys(self, frame: Frame[RaceScene]) -> list[Key]:
        if len(frame.snapshots) == 1 or self._shows_bandwidth:
            return []
        grey = self.look.theme.muted
        return [Key(name, colour=grey, style=style) for name, style in self._rate_styles(frame).items()]

    def curves(self, frame: Frame[RaceScene]) -> list[Series]:
        """Return a curve for each gauge. Colours tell apart a lone run's gauges, or else the racers."""
        styles = self._rate_styles(frame)
        is_race = len(frame.snapshots) > 1
        series = []
        for racer, (label, snapshot) in enumerate(zip(frame.scene.labels(), frame.snapshots, strict=True)):
            gauges = self._gauges_of(snapshot)
            racer_colour = self.look.series(racer)
            for column, name in gauges:
                x = snapshot.history["nfev"]
                y = snapshot.history["gauges"][:, column]
                if not is_race:
                    series.append(Series(name, x, y, self.look.series(column), tip=True))
                elif self._shows_bandwidth:
                    series.append(Series(label, x, y, racer_colour, tip=True))
                else:
                    read_out = name if racer == frame.scene.focus else ""
                    series.append(Series(read_out, x, y, racer_colour, style=styles[name], tip=True))
            if self.look.printed and is_race and gauges and not self._shows_bandwidth:
                series.append(Series(label, np.zeros(0), np.zeros(0), racer_colour))  # empty; it names the colour
        return series

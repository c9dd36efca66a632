"""How runs have gone so far: convergence, population variance and parameters."""

from collections.abc import Callable
from dataclasses import replace

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.panels.panel import ChartPanel, StageContext
from hsgui.gui.plots.chart import Series
from hsgui.gui.plots.gap_scale import GapScale
from hsgui.problems.native import Floats
from hsgui.scene.frame import Frame


class RunChart(ChartPanel):
    def show_frame(self, frame: Frame) -> None:
        self.chart.events = frame.scene.change_times()
        self.plot(self.curves(frame), (0, frame.last))

    def curves(self, frame: Frame) -> list[Series]:
        raise NotImplementedError

    def _each(self, frame: Frame, values: Callable[[Snapshot], Floats]) -> list[Series]:
        return [
            Series(label, snapshot.history["nfev"], values(snapshot), self.look.series(index), tip=True)
            for index, (label, snapshot) in enumerate(zip(frame.scene.labels(), frame.snapshots, strict=True))
        ]


class ConvergencePanel(RunChart):
    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Convergence", "evaluations", "")

    def curves(self, frame: Frame) -> list[Series]:
        scale = GapScale.fitting(frame.scene.problem.build(), [each.champion_value for each in frame.snapshots])
        self.chart.log = scale.log
        self.chart.up.name(scale.name)
        series = self._each(frame, lambda each: scale.drawn(each.sign * each.history["best"]))
        if len(series) > 1:
            return series
        worst = scale.drawn(frame.explained.sign * frame.explained.history["worst"])
        return [
            Series("worst", series[0].x, worst, self.look.theme.muted, 1, sets_scale=scale.log),
            replace(series[0], label="best"),
        ]


class VariancePanel(RunChart):
    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Population variance", "evaluations", "variance")

    def curves(self, frame: Frame) -> list[Series]:
        return self._each(frame, lambda each: each.history["variance"])


class GaugePanel(RunChart):
    """The explained racer's scheduled and self-adapted parameters: either its lengths or its rates."""

    def __init__(self, context: StageContext, lengths: bool) -> None:
        title, up = ("Bandwidth", "bandwidth of x₁") if lengths else ("Rates", "rate")
        super().__init__(context, title, "evaluations", up, log=lengths)
        self.chart.if_empty = "This algorithm has none."

    def curves(self, frame: Frame) -> list[Series]:
        history = frame.explained.history
        return [
            Series(name, history["nfev"], history["gauges"][:, index], self.look.series(index), tip=True)
            for index, name in enumerate(frame.explained.algorithm.gauges)
            if (name == "bw") == self.chart.log
        ]

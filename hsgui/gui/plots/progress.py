"""How runs have gone so far: convergence, population variance and parameters."""

from collections.abc import Sequence

import numpy as np

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.look import Look
from hsgui.gui.plots.chart import Series
from hsgui.gui.plots.legend import Figure
from hsgui.scene.frame import Frame

_ROUNDING = 1e-9  # how far past a stated optimum rounding alone may carry a value


class RunFigure(Figure):
    def __init__(self, look: Look, title: str, up: str, log: bool = True) -> None:
        super().__init__(look, title, "evaluations", up, log)
        self.look = look

    def show_frame(self, frame: Frame) -> None:
        self.chart.events = frame.scene.change_times()
        self.plot(self.curves(frame, frame.snapshots), (0, frame.last))

    def curves(self, frame: Frame, snapshots: Sequence[Snapshot]) -> list[Series]:
        raise NotImplementedError

    def _each(self, frame: Frame, snapshots: Sequence[Snapshot], values: Sequence[np.ndarray]) -> list[Series]:
        named = zip(frame.scene.labels(), snapshots, values, strict=True)
        return [
            Series(label, snapshot.history["nfev"], y, self.look.series(index), tip=True)
            for index, (label, snapshot, y) in enumerate(named)
        ]


class Convergence(RunFigure):
    """The gap to the optimum on a log scale where the optimum is known, and otherwise the value itself."""

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Convergence", "")

    def curves(self, frame: Frame, snapshots: Sequence[Snapshot]) -> list[Series]:
        optimum, sign = frame.scene.problem.build().optimum, snapshots[0].sign
        lowest = min(np.nan_to_num(snapshot.history["best"][-1], nan=np.inf) for snapshot in snapshots)
        if optimum is not None and lowest < sign * optimum - _ROUNDING * max(1, abs(optimum)):
            optimum = None  # a penalty too weak to keep a run feasible lets it pass the constrained optimum

        def drawn(costs: np.ndarray) -> np.ndarray:
            return sign * costs if optimum is None else np.maximum(costs - sign * optimum, 0)

        self.chart.log = optimum is not None or (sign > 0 and lowest > 0)
        self.chart.up.name("gap to optimum" if optimum else "f")
        series = self._each(frame, snapshots, [drawn(snapshot.history["best"]) for snapshot in snapshots])
        if len(snapshots) > 1:
            return series
        x, worst = series[0].x, drawn(snapshots[0].history["worst"])
        return [
            Series("worst", x, worst, self.look.theme.muted, 1, sets_scale=self.chart.log),
            Series("best", x, series[0].y, series[0].colour, tip=True),
        ]


class Variance(RunFigure):
    def __init__(self, look: Look, title: str = "") -> None:
        super().__init__(look, title, "mean variance")

    def curves(self, frame: Frame, snapshots: Sequence[Snapshot]) -> list[Series]:
        return self._each(frame, snapshots, [snapshot.history["variance"] for snapshot in snapshots])


class Gauges(RunFigure):
    """The explained racer's scheduled and self-adapted parameters. Lengths get a chart of their own."""

    def __init__(self, look: Look, lengths: bool) -> None:
        super().__init__(look, "", "bandwidth of x₁" if lengths else "rate", log=lengths)
        self._lengths = lengths
        self.chart.if_empty = "This algorithm has none."

    def curves(self, frame: Frame, snapshots: Sequence[Snapshot]) -> list[Series]:
        snapshot = snapshots[frame.scene.focus]
        history = snapshot.history
        return [
            Series(name, history["nfev"], history["gauges"][:, index], self.look.series(index), tip=True)
            for index, name in enumerate(snapshot.algorithm.gauges)
            if (name == "bw") == self._lengths
        ]

"""How runs have gone so far: convergence, population variance and parameters."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.look import Look
from hsgui.gui.plots.chart import Series
from hsgui.gui.plots.legend import Figure
from hsgui.problems.problem import Problem
from hsgui.scene.frame import Frame

_ROUNDING = 1e-9  # how far past a stated optimum rounding alone may carry a value


class GapScale(NamedTuple):
    """Values are drawn as gaps to the optimum on a log scale where the optimum is known, and otherwise as they are."""

    optimum: float | None
    sign: float
    log: bool

    @classmethod
    def fitting(cls, problem: Problem, best_values: Sequence[float]) -> "GapScale":
        optimum, sign = problem.optimum, -1.0 if problem.maximize else 1.0
        lowest = min((sign * value for value in best_values if not np.isnan(value)), default=np.inf)
        if optimum is not None and lowest < sign * optimum - _ROUNDING * max(1, abs(optimum)):
            optimum = None  # a tolerance on constraints, or a weak penalty, lets a run pass the stated optimum
        return cls(optimum, sign, optimum is not None or (sign > 0 and lowest > 0))

    @property
    def name(self) -> str:
        return "gap to optimum" if self.optimum or (self.optimum == 0 and self.sign < 0) else "f"

    def drawn(self, values: np.ndarray) -> np.ndarray:
        return values if self.optimum is None else np.maximum(self.sign * (values - self.optimum), 0)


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
    def __init__(self, look: Look) -> None:
        super().__init__(look, "Convergence", "")

    def curves(self, frame: Frame, snapshots: Sequence[Snapshot]) -> list[Series]:
        scale = GapScale.fitting(frame.scene.problem.build(), [snapshot.champion_value for snapshot in snapshots])
        self.chart.log = scale.log
        self.chart.up.name(scale.name)
        series = self._each(frame, snapshots, [scale.drawn(each.sign * each.history["best"]) for each in snapshots])
        if len(snapshots) > 1:
            return series
        x, worst = series[0].x, scale.drawn(snapshots[0].sign * snapshots[0].history["worst"])
        return [
            Series("worst", x, worst, self.look.theme.muted, 1, sets_scale=scale.log),
            Series("best", x, series[0].y, series[0].colour, tip=True),
        ]


class Variance(RunFigure):
    def __init__(self, look: Look, title: str = "") -> None:
        super().__init__(look, title, "variance")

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

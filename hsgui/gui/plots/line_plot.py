"""A problem of one variable: its curve, with the memory on it."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtGui import QPainter

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import Look
from hsgui.gui.plots import markers, strokes
from hsgui.gui.plots.chart import DASHED, Chart, Series
from hsgui.numerals import variable
from hsgui.problems.problem import Problem


class LinePlot(Chart):
    def __init__(self, look: Look) -> None:
        super().__init__(look, "Landscape of one variable", variable(0), "f", log=False)
        self.whole_x = False
        self._problem: Problem | None = None
        self._snapshots: Sequence[Snapshot] = ()
        self._focus = 0

    def show_snapshots(self, problem: Problem, snapshots: Sequence[Snapshot], focus: int) -> None:
        self._snapshots, self._focus = snapshots, focus
        if problem is not self._problem:
            self._problem, (low, high) = problem, problem.bounds[0]
            x = np.linspace(low, high, 1201)
            self.plot(
                [Series("f", x, problem.values(x[:, None]), self.look.theme.muted)], (low - (high - low) * 0.015, high)
            )
        self.redraw()

    def draw(self, painter: QPainter) -> None:
        super().draw(painter)
        look = self.look
        for index, snapshot in enumerate(self._snapshots):
            spots = self.to_pixels(np.column_stack([snapshot.memory[:, 0], snapshot.values]))
            markers.stamp(
                painter, look, markers.member(look, look.series(index) if len(self._snapshots) > 1 else None), spots
            )
            if index != self._focus:
                continue
            for trial in snapshot.featured:
                origin, spot = trial.origins[0], self.to_pixels((trial.x[0], trial.value))
                role = snapshot.algorithm.narration.rule(int(origin["rule"])).role
                base = self.to_pixels((origin["base"], trial.value))
                strokes.line(painter, look.pen(look.role(role), 2, DASHED), (base[0], 0), (base[0], self.area.height()))
                strokes.arrow(painter, look, look.role(role), base, spot)
                markers.stamp(painter, look, markers.newcomer(look, trial.kept), spot)
            markers.stamp(painter, look, markers.worst(look), spots[snapshot.worst])
            markers.stamp(painter, look, markers.best(look), spots[snapshot.best])

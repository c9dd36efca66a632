"""The whole memory in parallel coordinates: a line for each member, across its variables."""

import numpy as np
from PySide6.QtGui import QPainter

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import ORANGE, VERMILLION, Look, tint
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.plots.charts.chart import DASHED, DOTTED, SOLID
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_MOST_SEGMENTS = 2500  # beyond this, members are drawn evenly by rank, and a band shows the rest


class ParallelPlot(Canvas):
    def __init__(self, look: Look) -> None:
        super().__init__(look, "Parallel coordinates")
        self._shown: tuple[Problem, Snapshot] | None = None
        self._common_range = True
        self.across.name("variable")
        self.across.configure(whole=True)

    def show_snapshot(self, problem: Problem, snapshot: Snapshot) -> None:
        self._shown, self._common_range = (problem, snapshot), bool((problem.extent == problem.extent[0]).all())
        low, high = problem.extent[0] if self._common_range else (0, 1)
        names = problem.instance.names if problem.dim <= 12 else ()
        self.across.configure(
            whole=True, names={j + 1.0: name.partition(" (")[0] for j, name in enumerate(names)} or None
        )
        self.up.name("value" if self._common_range else "share of its range")
        self.show_ranges([(0.7, problem.dim + 0.3), (low - 0.04 * (high - low), high + 0.04 * (high - low))])
        self.redraw()

    def _line(self, problem: Problem, point: Floats) -> Floats:
        heights = point if self._common_range else (point - problem.extent[:, 0]) / np.ptp(problem.extent, axis=1)
        return self.to_pixels(np.column_stack([np.arange(1, problem.dim + 1), heights]))

    def draw(self, painter: QPainter) -> None:
        if self._shown is None:
            return
        (problem, snapshot), look = self._shown, self.look
        extremes = (self._line(problem, edge) for edge in (snapshot.memory.min(axis=0), snapshot.memory.max(axis=0)))
        strokes.band(painter, tint(look.theme.accent, 0.1), *extremes)
        lines = [
            (snapshot.memory[member], look.pen(look.theme.accent, 1 / look.scale, alpha=0.4))
            for member in snapshot.order[:: 1 + snapshot.memory.size // _MOST_SEGMENTS]
        ]
        width = 2.0 if problem.dim <= 100 else 1.0
        lines += [(point, look.pen(look.theme.ink, 1, DOTTED)) for point in problem.optimizers[:1]]
        lines += [
            (snapshot.memory[snapshot.worst], look.pen(VERMILLION, 1, DASHED if look.printed else SOLID)),
            (snapshot.memory[snapshot.best], look.pen(ORANGE, width)),
        ]
        for point, pen in lines:
            strokes.curve(painter, look, pen, self._line(problem, point))
        best = snapshot.memory[snapshot.best]
        if problem.dim <= 30:
            markers.stamp(painter, look, markers.best(look)._replace(radius=6, width=1), self._line(problem, best))
        if self.pointer is not None:
            j = int(np.clip(round(self.to_data(self.pointer)[0]) - 1, 0, problem.dim - 1))
            spread = f"{shown(snapshot.memory[:, j].min(), 6)} to {shown(snapshot.memory[:, j].max(), 6)}"
            strokes.tag(
                painter, look, f"{problem.name_of(j)}: {spread}\nbest: {shown(best[j], 6)}", self.pointer, self.area
            )

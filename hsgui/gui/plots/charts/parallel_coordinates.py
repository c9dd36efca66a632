"""The whole memory in parallel coordinates: a line for each member, across its variables."""

import numpy as np
from PySide6.QtGui import QPainter, QPen

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import ORANGE, VERMILLION, Look, tint
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.plots.charts.chart import DASHED, DOTTED, SOLID
from hsgui.problems.labels import name_and_unit
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_MOST_SEGMENTS = 2500  # beyond this, members are drawn evenly by rank, and a band shows the rest
_MOST_NAMED = 12  # variables; more are only numbered
_MOST_STARRED = 30  # variables, for a star on each of the best member's values
_MOST_FOR_BOLD = 100  # variables, for a wide line through them


class ParallelPlot(Canvas):
    """Draws each member as a line through its values, with the best, the worst and the optimum picked out."""

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Parallel coordinates")
        self._shown: tuple[Problem, Snapshot] | None = None
        self._common_range = True
        self.across.name("variable")
        self.across.configure(whole=True)

    def show_snapshot(self, problem: Problem, snapshot: Snapshot) -> None:
        self._shown = (problem, snapshot)
        self._common_range = bool((problem.extent == problem.extent[0]).all())
        low, high = problem.extent[0] if self._common_range else (0, 1)
        names = problem.instance.names if problem.dim <= _MOST_NAMED else ()
        without_units = {j + 1.0: name_and_unit(name)[0] for j, name in enumerate(names)}
        self.across.configure(whole=True, names=without_units or None)
        self.up.name("value" if self._common_range else "share of its range")
        margin = 0.04 * (high - low)
        self.show_ranges([(0.7, problem.dim + 0.3), (low - margin, high + margin)])
        self.redraw()

    def _line(self, problem: Problem, point: Floats) -> Floats:
        """Return the pixel position of each of a point's values."""
        heights = point if self._common_range else (point - problem.extent[:, 0]) / np.ptp(problem.extent, axis=1)
        return self.to_pixels(np.column_stack([np.arange(1, problem.dim + 1), heights]))

    def draw(self, painter: QPainter) -> None:
        if self._shown is None:
            return
        problem, snapshot = self._shown
        look = self.look
        memory = snapshot.memory

        def draw_line(point: Floats, pen: QPen) -> None:
            strokes.curve(painter, look, pen, self._line(problem, point))

        lowest = self._line(problem, memory.min(axis=0))
        highest = self._line(problem, memory.max(axis=0))
        strokes.band(painter, tint(look.theme.accent, 0.1), lowest, highest)
        every = 1 + memory.size // _MOST_SEGMENTS
        for member in snapshot.order[::every]:
            draw_line(memory[member], look.pen(look.theme.accent, 1 / look.scale, alpha=0.4))
        if len(problem.optimizers):
            draw_line(problem.optimizers[0], look.pen(look.theme.ink, 1, DOTTED))
        draw_line(memory[snapshot.worst], look.pen(VERMILLION, 1, DASHED if look.printed else SOLID))
        best = memory[snapshot.best]
        draw_line(best, look.pen(ORANGE, 2.0 if problem.dim <= _MOST_FOR_BOLD else 1.0))
        if problem.dim <= _MOST_STARRED:
            markers.stamp(painter, look, markers.best(look)._replace(radius=6, width=1), self._line(problem, best))
        if self.pointer is not None:
            j = int(np.clip(round(self.to_data(self.pointer)[0]) - 1, 0, problem.dim - 1))
            spread = f"{shown(memory[:, j].min(), 6)} to {shown(memory[:, j].max(), 6)}"
            text = f"{problem.name_of(j)}: {spread}\nbest: {shown(best[j], 6)}"
            strokes.tag(painter, look, text, self.pointer, self.area)

"""A problem of one variable: its curve, with the memory on it."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import Slot
from PySide6.QtGui import QPainter

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import Look
from hsgui.gui.plots import markers, strokes
from hsgui.gui.plots.chart import DASHED, Chart, Series
from hsgui.gui.plots.gradual import gradual_grid
from hsgui.gui.plots.lens import Lens
from hsgui.gui.plots.story.overlay import Ground, draw_story, story_strength
from hsgui.gui.plots.strokes import faded
from hsgui.gui.runtime.job import Job
from hsgui.numerals import variable
from hsgui.problems.native import Floats
from hsgui.problems.problem import Problem
from hsgui.scene.story.model import Moment


def _curve(problem: Problem) -> tuple[Problem, Floats, bool]:
    """Values at even steps, and whether they are final."""
    low, high = problem.extent[0].tolist()
    if not problem.function.python:
        return problem, problem.values(problem.snapped(np.linspace(low, high, 1201)[:, None])), True
    grid = gradual_grid(problem, (0,), (), ((low, high),))
    grid.work(0.2)
    measures = grid.measures()
    return problem, np.zeros(0) if measures is None else measures[0, :, 0], grid.finished


class LinePlot(Chart):
    def __init__(self, look: Look) -> None:
        super().__init__(look, "Landscape of one variable", variable(0), "f", log=False)
        self.whole_x = False
        self.variables: tuple[int, ...] = (0,)
        self._moment: Moment | None = None
        self._problem: Problem | None = None
        self._snapshots: Sequence[Snapshot] = ()
        self._focus, self._painted = 0, True
        self._job = Job(self, "python", rest_seconds=0.05)
        self._job.done.connect(self._show_curve)

    def show_snapshots(self, problem: Problem, snapshots: Sequence[Snapshot], focus: int, painted: bool = True) -> None:
        self._snapshots, self._focus = snapshots, focus
        if (problem, painted) != (self._problem, self._painted):
            self._problem, self._painted = problem, painted
            self.across.name(problem.name_of(0))
            self._show_curve(
                (problem, np.zeros(0), not painted) if problem.function.python or not painted else _curve(problem)
            )
        if not (self.series and len(self.series[0].x)):
            self._show_curve((problem, np.zeros(0), True))
        self.redraw()

    @Slot(object)
    def _show_curve(self, found: tuple[Problem, Floats, bool]) -> None:
        problem, values, finished = found
        if problem is not self._problem:
            return
        (low, high), values = problem.extent[0], values[: len(values) * self._painted]
        series = [Series("f", np.linspace(low, high, len(values)), values, self.look.theme.muted)]
        if not len(values):  # the memory then sets the scale
            heights = np.concatenate([problem.readable(each.values, blank=True) for each in self._snapshots])
            series.append(Series("", np.full(len(heights), np.nan), heights, self.look.theme.muted))
        self.plot(series, (low - (high - low) * 0.015, high))
        if not finished and self._painted:
            self._job.ask(partial(_curve, problem))

    def show_moment(self, moment: Moment | None) -> None:
        if moment != self._moment:
            self._moment = moment
            self.redraw()

    def locate(self, points: Floats) -> Floats:
        """Return the pixel positions of points, on the curve. With no curve, they lie along the middle."""
        x = np.atleast_2d(points)[:, 0]
        heights = self._heights_at(x)
        return self.to_pixels(np.column_stack([x, np.where(np.isfinite(heights), heights, self.ranges[1].mean())]))

    def _heights_at(self, x: Floats) -> Floats:
        problem, curve = self._problem, self.series[0]
        if problem is None or not len(curve.x):
            return np.full(len(x), np.nan)
        if problem.function.python:  # it may be slow, so only the samples are used
            return np.interp(x, curve.x, curve.y)
        return problem.values(problem.snapped(x[:, None]))  # a lens would show the corners between samples

    def draw(self, painter: QPainter) -> None:
        super().draw(painter)
        with faded(painter, 1 - story_strength(self._moment)):
            self._draw_runs(painter)
        if self._moment is not None:
            draw_story(painter, self, self._moment, Ground(lambda painter, view: None, self._draw_close_up))

    def _draw_close_up(self, painter: QPainter, lens: Lens) -> None:
        left, right = self.to_data(np.array([(lens.source.left(), 0), (lens.source.right(), 0)]))[:, 0]
        curve = lens.locate(np.linspace(left, right, 60)[:, None])
        strokes.curve(painter, self.look, self.look.pen(self.look.theme.muted, 2), curve)

    def _draw_runs(self, painter: QPainter) -> None:
        look = self.look
        for index, snapshot in enumerate(self._snapshots):
            spots = self.to_pixels(
                np.column_stack([snapshot.memory[:, 0], snapshot.problem.readable(snapshot.values, blank=True)])
            )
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

"""A problem of one variable: its curve, with the memory on it."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Slot
from PySide6.QtGui import QPainter

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import VERMILLION, Look, tint
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.backdrop import infeasible_cells
from hsgui.gui.plots.base.gradual_grid import gradual_grid
from hsgui.gui.plots.base.lens import Lens
from hsgui.gui.plots.base.strokes import faded
from hsgui.gui.plots.charts.chart import DASHED, Chart, Series
from hsgui.gui.plots.map.story.overlay import Ground, draw_story, story_strength
from hsgui.gui.runtime.job import Job
from hsgui.playback.story.model import Moment
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.numerals import variable

_STRIPE_GAP = 12
_SAMPLES = 1201  # of a compiled function
_SAMPLING_SECONDS = 0.2  # of a Python function, between one picture and the next
_LENS_SAMPLES = 60


class _Curve(NamedTuple):
    """A problem's objective, without any penalty, at even steps."""

    problem: Problem
    values: Floats = np.zeros(0)
    violations: Floats = np.zeros(0)
    is_final: bool = True  # otherwise, sampling again gives a finer curve

    def infeasible_ranges(self) -> Floats:
        """Return a row of (low, high) for each stretch of infeasible samples."""
        if self.problem.function.constraints is None or len(self.violations) < 2:
            return np.zeros((0, 2))
        infeasible = infeasible_cells(self.problem, self.violations)
        edges = np.flatnonzero(np.diff(infeasible, prepend=False, append=False))
        low, high = self.problem.extent[0]
        return np.clip(low + (edges - 0.5) * (high - low) / (len(infeasible) - 1), low, high).reshape(-1, 2)


def _sample_curve(problem: Problem) -> _Curve:
    """Sample the problem. A Python function may be slow, so its curve gets finer at each call."""
    low, high = problem.extent[0].tolist()
    if not problem.function.python:
        points = problem.snapped(np.linspace(low, high, _SAMPLES)[:, None])
        return _Curve(problem, problem.objectives(points), problem.violations(points))
    grid = gradual_grid(problem, (0,), (), ((low, high),))  # its one variable, over the whole range
    grid.work(_SAMPLING_SECONDS)
    measures = grid.measures()
    if measures is None:
        return _Curve(problem, is_final=grid.finished)
    values, violations = measures[0].T
    return _Curve(problem, values, violations, is_final=grid.finished)


def _feasible_values(snapshot: Snapshot) -> Floats:
    """Return each member's f. A run's value for an infeasible member is a penalty or a rank, so that is NaN."""
    return snapshot.values if snapshot.feasible is None else np.where(snapshot.feasible, snapshot.values, np.nan)


class LinePlot(Chart):
    """Takes the place of the map for a problem of one variable, and draws every run on the one curve."""

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Landscape of one variable", variable(0), "f", log=False)
        self.whole_x = False
        self.variables: tuple[int, ...] = (0,)
        self._moment: Moment | None = None
        self._problem: Problem | None = None
        self._snapshots: Sequence[Snapshot] = ()
        self._focus = 0
        self._painted = True
        self.infeasible: Floats = np.zeros((0, 2))  # the ranges of x that are striped
        self._job = Job(self, "python", rest_seconds=0.05)
        self._job.done.connect(self._show_curve)

    def show_snapshots(self, problem: Problem, snapshots: Sequence[Snapshot], focus: int, painted: bool = True) -> None:
        """Show the runs, and the latest step of the one in `focus`. The curve is drawn only if `painted`."""
        self._snapshots = snapshots
        self._focus = focus
        if (problem, painted) != (self._problem, self._painted):
            self._problem = problem
            self._painted = painted
            self.across.name(problem.name_of(0))
            if not painted:
                self._show_curve(_Curve(problem))
            elif problem.function.python:  # it is sampled off this thread
                self._show_curve(_Curve(problem, is_final=False))
            else:
                self._show_curve(_sample_curve(problem))
        if not (self.series and len(self.series[0].x)):
            self._show_curve(_Curve(problem))
        self.redraw()

    @Slot(object)
    def _show_curve(self, curve: _Curve) -> None:
        """Plot the curve, and ask for a finer one if it is not final."""
        problem = curve.problem
        if problem is not self._problem:
            return
        self.infeasible = curve.infeasible_ranges()
        low, high = problem.extent[0]
        values = curve.values if self._painted else np.zeros(0)
        series = [Series("f", np.linspace(low, high, len(values)), values, self.look.theme.muted)]
        if not len(values):  # the memory then sets the scale
            heights = np.concatenate([_feasible_values(each) for each in self._snapshots])
            series.append(Series("", np.full(len(heights), np.nan), heights, self.look.theme.muted))
        self.plot(series, (low - (high - low) * 0.015, high))
        if not curve.is_final and self._painted:
            self._job.ask(partial(_sample_curve, problem))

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
        """Return f at each x, or NaN while there is no curve."""
        problem = self._problem
        curve = self.series[0]
        if problem is None or not len(curve.x):
            return np.full(len(x), np.nan)
        if problem.function.python:  # it may be slow, so only the samples are used
            return np.interp(x, curve.x, curve.y)
        return problem.objectives(problem.snapped(x[:, None]))  # a lens would show the corners between samples

    def member_heights(self, snapshot: Snapshot) -> Floats:
        """Return the height at which each member is drawn. Infeasible members lie on the curve too."""
        if snapshot.feasible is None:
            return snapshot.values
        return np.where(snapshot.feasible, snapshot.values, self._heights_at(snapshot.memory[:, 0]))

    def draw_under(self, painter: QPainter) -> None:
        """Stripe the infeasible ranges, as a map does."""
        height = self.area.height()
        gap = self.look.px(_STRIPE_GAP)
        for low, high in self.infeasible.tolist():
            left, right = self.to_pixels([(low, 0), (high, 0)])[:, 0].tolist()
            painter.fillRect(QRectF(left, 0, right - left, height), tint(VERMILLION, 0.05))
            painter.setPen(self.look.pen(VERMILLION, alpha=0.35))
            for start in np.arange((left - height) // gap * gap, right, gap).tolist():
                first = max(start, left)
                last = min(start + height, right)
                if first < last:
                    painter.drawLine(QLineF(first, first - start, last, last - start))
            painter.setPen(self.look.pen(VERMILLION))
            painter.drawLines([QLineF(x, 0, x, height) for x in (left, right)])

    def draw(self, painter: QPainter) -> None:
        super().draw(painter)
        with faded(painter, 1 - story_strength(self._moment)):
            self._draw_runs(painter)
        if self._moment is not None:
            draw_story(
                painter, self, self._moment, Ground(landmarks=lambda painter, view: None, close_up=self._draw_close_up)
            )

    def _draw_close_up(self, painter: QPainter, lens: Lens) -> None:
        left, right = self.to_data(np.array([(lens.source.left(), 0), (lens.source.right(), 0)]))[:, 0]
        curve = lens.locate(np.linspace(left, right, _LENS_SAMPLES)[:, None])
        strokes.curve(painter, self.look, self.look.pen(self.look.theme.muted, 2), curve)

    def _draw_runs(self, painter: QPainter) -> None:
        look = self.look
        is_race = len(self._snapshots) > 1
        for index, snapshot in enumerate(self._snapshots):
            spots = self.to_pixels(np.column_stack([snapshot.memory[:, 0], self.member_heights(snapshot)]))
            markers.stamp(painter, look, markers.member(look, look.series(index) if is_race else None), spots)
            if index == self._focus:
                self._draw_step(painter, snapshot)
                markers.stamp(painter, look, markers.worst(look), spots[snapshot.worst])
                markers.stamp(painter, look, markers.best(look), spots[snapshot.best])

    def _draw_step(self, painter: QPainter, snapshot: Snapshot) -> None:
        """Draw each of the latest candidates, with an arrow from a line at the value that it started from."""
        look = self.look
        for trial in snapshot.featured:
            height = trial.value if snapshot.feasible is None else self._heights_at(trial.x)[0]
            origin = trial.origins[0]
            spot = self.to_pixels((trial.x[0], height))
            base = self.to_pixels((origin["base"], height))
            colour = look.role(snapshot.algorithm.narration.rule(int(origin["rule"])).role)
            strokes.line(painter, look.pen(colour, 2, DASHED), (base[0], 0), (base[0], self.area.height()))
            strokes.arrow(painter, look, colour, base, spot)
            markers.stamp(painter, look, markers.newcomer(look, trial.kept), spot)

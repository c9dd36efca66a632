"""Repeating one plan with seeds 1, 2, 3 and so on, in slices of time that are short enough to keep a window live."""

import math
import time
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hsgui.analysis.batch.statistics import errors
from hsgui.analysis.peaks import Peaks
from hsgui.engine.plan import Plan
from hsgui.engine.run import NO_MARKS, Checkpoint, Ends, Marks, Run
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats

_MOST_BYTES = 2**22  # of the states of runs that are made together


def succeeded(problem: Problem, costs: Floats, feasible: NDArray[np.bool_], threshold: float) -> NDArray[np.bool_]:
    """Return whether each run ended feasible and, if the optimum is known, within `threshold` of it."""
    if problem.optimum is None:
        return feasible
    return feasible & (errors(problem, costs, 0.0) <= threshold)


class _ReusedRun(NamedTuple):
    """One Run that serves every seed, and its state before it began, from which each seed starts."""

    run: Run
    blank: Checkpoint


class SeedRuns:
    """The results of one plan with consecutive seeds, which `work` fills in.

    Row i of each array is the run with seed `first_seed` + i, and there is room for `most` runs. The plan's own seed
    is not used.
    """

    def __init__(
        self, problem: Problem, plan: Plan, most: int, peaks: Peaks | None, marks: Marks = NO_MARKS, first_seed: int = 1
    ) -> None:
        self.problem = problem
        self.plan = plan
        self.marks = marks
        self.count = 0  # how many runs have finished
        self.costs = np.zeros(most)  # each run's best cost
        self.held = np.zeros(most, int)  # how many of `peaks` it holds at its end
        self.feasible = np.zeros(most, bool)
        self.ends: Floats = np.zeros((most, problem.dim))  # its best point
        self.curves: Floats = np.zeros((most, len(marks)))  # its best cost at each mark
        self._peaks = peaks
        self._first_seed = first_seed
        self._seconds_per_run = math.inf  # until a whole run has fitted into one slice
        self._reused: _ReusedRun | None = None

    @property
    def progress(self) -> float:
        """The number of runs made, with the share that is done of any unfinished one."""
        if self._reused is None or self._reused.run.finished:
            return self.count
        return self.count + self._reused.run.nfev / self.plan.budget

    def work(self, wanted: int, seconds: float) -> bool:
        """Make runs for about `seconds`, and return whether there are now `wanted` of them."""
        deadline = time.perf_counter() + seconds / 2  # the last step may take the whole time again
        while self.count < wanted:
            if self._reused is None:
                run = Run(self.problem, self.plan, self.marks, quiet=True)
                self._reused = _ReusedRun(run, run.checkpoint())
                run.halt()  # a finished run is ready for the next seed
            run, blank = self._reused
            fitting_in_memory = _MOST_BYTES // blank.arrays.nbytes
            fitting_in_time = int(seconds / self._seconds_per_run)
            batch_size = min(wanted - self.count, fitting_in_memory, fitting_in_time)
            needs_python = self.plan.config.moves or self.plan.config.variant
            if run.finished and batch_size > 1 and not needs_python:
                self._make_batch(run, blank, batch_size)
            else:
                self._advance_one(run, blank, seconds)
            if self.count < wanted and time.perf_counter() > deadline:
                return False
        self._reused = None
        return True

    def _make_batch(self, run: Run, blank: Checkpoint, count: int) -> None:
        """Make the next `count` runs together, in compiled code."""
        started = time.perf_counter()
        next_seed = self._first_seed + self.count
        states, ends = run.finish_each(blank, range(next_seed, next_seed + count))
        if self._peaks is not None:
            for row, state in enumerate(states, self.count):
                run.restore(Checkpoint(state, None))
                self.held[row] = self._peaks.count_held(run.solutions()[0])
        self._record(ends)
        self._seconds_per_run = (time.perf_counter() - started) / count

    def _advance_one(self, run: Run, blank: Checkpoint, seconds: float) -> None:
        """Go on with the unfinished run for about `seconds`, or begin the next."""
        started = time.perf_counter()
        begins_now = run.finished
        if begins_now:
            run.reseed(blank, self._first_seed + self.count)
            run.begin()
        run.advance_briefly(self.plan.budget, seconds)
        if run.finished:
            if self._peaks is not None:
                self.held[self.count] = self._peaks.count_held(run.solutions()[0])
            self._record(run.end())
            self._seconds_per_run = time.perf_counter() - started if begins_now else math.inf

    def _record(self, ends: Ends) -> None:
        rows = slice(self.count, self.count + len(ends.costs))
        self.costs[rows] = ends.costs
        self.ends[rows] = ends.points
        self.feasible[rows] = ends.feasible
        self.curves[rows] = ends.curves
        self.count = rows.stop

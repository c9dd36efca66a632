"""One setting over seeds 1, 2, 3 and so on, worked out a moment at a time."""

import math
import time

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


class SeedRuns:
    """Row i of each array is the run with seed `first_seed` + i. The plan's own seed is not used."""

    def __init__(
        self, problem: Problem, plan: Plan, most: int, peaks: Peaks | None, marks: Marks = NO_MARKS, first_seed: int = 1
    ) -> None:
        self.problem, self.plan, self.marks, self._peaks = problem, plan, marks, peaks
        self._first_seed = first_seed
        self.count = 0
        self.costs, self.held = np.zeros(most), np.zeros(most, int)
        self.feasible = np.zeros(most, bool)
        self.ends: Floats = np.zeros((most, problem.dim))
        self.curves: Floats = np.zeros((most, len(marks)))  # the best cost at each mark
        self._seconds_each = math.inf
        self._running: tuple[Run, Checkpoint] | None = None

    @property
    def progress(self) -> float:
        """The number of runs made, with the share that is done of any unfinished one."""
        if self._running is None or self._running[0].finished:
            return self.count
        return self.count + self._running[0].nfev / self.plan.budget

    def work(self, wanted: int, seconds: float) -> bool:
        """Go on for about `seconds`. True once there are `wanted` runs."""
        deadline = time.perf_counter() + seconds / 2  # the last step may take the whole time again
        while self.count < wanted:
            if self._running is None:
                run = Run(self.problem, self.plan, self.marks, quiet=True)
                self._running = run, run.checkpoint()
                run.halt()
            run, blank = self._running
            fitting = min(wanted - self.count, _MOST_BYTES // blank.arrays.nbytes, int(seconds / self._seconds_each))
            if run.finished and fitting > 1 and not (self.plan.config.moves or self.plan.config.variant):
                self._make_several(run, blank, fitting)
            else:
                self._make_one(run, blank, seconds)
            if self.count < wanted and time.perf_counter() > deadline:
                return False
        self._running = None
        return True

    def _make_several(self, run: Run, blank: Checkpoint, count: int) -> None:
        started = time.perf_counter()
        next_seed = self._first_seed + self.count
        states, ends = run.finish_each(blank, range(next_seed, next_seed + count))
        if self._peaks is not None:
            for row, state in enumerate(states, self.count):
                run.restore(Checkpoint(state, None))
                self.held[row] = self._peaks.count_held(run.solutions()[0])
        self._record(ends)
        self._seconds_each = (time.perf_counter() - started) / count

    def _make_one(self, run: Run, blank: Checkpoint, seconds: float) -> None:
        started, fresh = time.perf_counter(), run.finished
        if fresh:
            run.reseed(blank, self._first_seed + self.count)
            run.begin()
        run.advance_briefly(self.plan.budget, seconds)
        if run.finished:
            if self._peaks is not None:
                self.held[self.count] = self._peaks.count_held(run.solutions()[0])
            self._record(run.end())
            self._seconds_each = time.perf_counter() - started if fresh else math.inf

    def _record(self, ends: Ends) -> None:
        rows = slice(self.count, self.count + len(ends.costs))
        self.costs[rows], self.ends[rows], self.feasible[rows], self.curves[rows] = ends
        self.count = rows.stop

"""One setting over seeds 1, 2, 3 and so on, worked out a moment at a time."""

import time
from functools import cache

import numpy as np

from hsgui.analysis.peaks import Peaks
from hsgui.engine.plan import Plan
from hsgui.engine.run import NO_MARKS, Checkpoint, Marks, Run
from hsgui.problems.native import Floats
from hsgui.problems.problem import Problem
from hsgui.rng import stream

_stream = cache(stream)


class SeedRuns:
    """Row i of each array is the run with seed i + 1; the plan's own seed is passed over."""

    def __init__(self, problem: Problem, plan: Plan, most: int, peaks: Peaks | None, marks: Marks = NO_MARKS) -> None:
        self.problem, self.plan, self.marks, self._peaks = problem, plan, marks, peaks
        self.count = 0
        self.costs, self.held = np.zeros(most), np.zeros(most, int)
        self.ends: Floats = np.zeros((most, problem.dim))
        self.curves: Floats = np.zeros((most, len(marks)))  # the best cost at each mark
        self._running: tuple[Run, Checkpoint] | None = None

    def work(self, wanted: int, seconds: float) -> bool:
        """Go on for about `seconds`. True once there are `wanted` runs."""
        deadline = time.perf_counter() + seconds
        while self.count < wanted:
            if self._running is None:
                run = Run(self.problem, self.plan, self.marks)
                self._running = run, run.checkpoint()
                run.halt()
            run, blank = self._running
            if run.finished:
                run.begin_again(blank, _stream(self.count + 1))
            run.advance_briefly(self.plan.budget, seconds)
            if run.finished:
                self._record(run)
            if self.count < wanted and time.perf_counter() > deadline:
                return False
        self._running = None
        return True

    def _record(self, run: Run) -> None:
        row = self.count
        self.costs[row], self.ends[row] = run.state["champion_cost"], run.search.champion
        if len(self.marks):
            self.curves[row] = run.history["best"]
        if self._peaks is not None:
            self.held[row] = self._peaks.count_held(run.solutions()[0])
        self.count += 1

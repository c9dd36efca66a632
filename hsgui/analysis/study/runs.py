"""Repeated runs of one setting, and the little that is kept of each."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hsgui.engine.plan import Entrant, Plan
from hsgui.engine.run import NO_MARKS, Marks, Run
from hsgui.problems.spec import Intervals, ProblemSpec
from hsgui.rng import run_seed

CURVE_POINTS = 80
RECORD = np.dtype(
    [
        ("done", "?"),
        ("value", "f8"),  # the best found, with any penalty
        ("feasible", "?"),
        ("nfev", "i8"),
        ("hit", "i8"),  # the evaluation that first came within the threshold of the optimum; 0 if none did
    ]
)


@dataclass(frozen=True)
class Setting:
    """With a run's number, this decides the run. Run n has the same seed in every setting."""

    problem: ProblemSpec
    entrant: Entrant
    evaluations: int
    seed: int
    start: Intervals | None = None
    threshold: float | None = None
    stop_at_threshold: bool = False
    generations: int | None = None  # stop after this many, if the budget lasts
    curves: bool = False

    def plan(self, run: int) -> Plan:
        return Plan(self.entrant, run_seed(self.seed, run), self.evaluations, start=self.start)

    @property
    def marks(self) -> Marks:
        return _even_marks(self.entrant.hms, self.evaluations) if self.curves else NO_MARKS


def budget_for(entrant: Entrant, generations: int) -> int:
    """Enough for that many generations."""
    return entrant.hms + generations * entrant.algorithm.trials(dict(entrant.settings))


@lru_cache(maxsize=64)
def _even_marks(first: int, last: int) -> Marks:
    return np.unique(np.linspace(first, last, CURVE_POINTS).round().astype(np.int64))


class Results:
    """What is known so far of a setting's runs."""

    def __init__(self, setting: Setting, runs: int) -> None:
        self.setting = setting
        self.records = np.zeros(runs, RECORD)
        self.curves = np.zeros((runs, 2, len(setting.marks)))  # the best value and the variance, at each mark

    def resized(self, runs: int) -> "Results":
        other, shared = Results(self.setting, runs), min(runs, len(self.records))
        other.records[:shared], other.curves[:shared] = self.records[:shared], self.curves[:shared]
        return other

    @property
    def finished(self) -> np.ndarray:
        return self.records[self.records["done"]]


def perform(setting: Setting, numbers: list[int], cancelled: Callable[[], bool] | None = None) -> Results:
    """Make the numbered runs. Those that `cancelled` cuts short come back as not done."""
    problem, results = setting.problem.build(), Results(setting, len(numbers))
    for index, number in enumerate(numbers):
        run = Run(problem, setting.plan(number), setting.marks)
        if setting.threshold is not None and problem.optimum is not None:
            run.aim_for(problem.optimum + run.sign * setting.threshold, setting.stop_at_threshold)
        run.begin()
        while not run.finished and (setting.generations is None or run.state["generation"] < setting.generations):
            if cancelled is not None and cancelled():
                return results
            run.advance_briefly(setting.evaluations if setting.generations is None else run.nfev + 1, 0.05)
        results.records[index] = True, run.best_value, run.feasible, run.nfev, run.state["target_nfev"]
        if setting.curves:
            results.curves[index] = run.sign * run.history["best"], run.history["variance"]
    return results

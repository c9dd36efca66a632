"""Repeated runs of one setting, and the little that is kept of each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hsgui.engine.plan import Entrant, Plan
from hsgui.engine.run import NO_MARKS, Marks, Run
from hsgui.problems.spec import Intervals, ProblemSpec
from hsgui.rng import run_seed

CURVE_POINTS = 80
TARGETS = 10 ** np.linspace(2, -8, 51)  # gaps to the optimum, as in COCO
MOST_GENERATIONS = 1000  # where a study counts them
ARRAYS = ("curves", "arrivals", "records")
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

    @property
    def runs_python(self) -> bool:
        return bool(self.problem.function.python or self.entrant.variant)

    def plan(self, run: int) -> Plan:
        return Plan(self.entrant, run_seed(self.seed, run), self.evaluations, start=self.start)

    @property
    def marks(self) -> Marks:
        """Where its curves are sampled, in evaluations or else in generations."""
        if self.curves and self.generations is not None:
            return np.arange(self.generations + 1)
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
        # The evaluation and the value, at the first and then as each of TARGETS was reached; 0 if it was not.
        self.arrivals = np.zeros((runs, (1 + len(TARGETS)) * setting.curves, 2))

    def resized(self, runs: int) -> "Results":
        other, shared = Results(self.setting, runs), min(runs, len(self.records))
        other.take(range(shared), self)
        return other

    def take(self, numbers: Sequence[int], part: "Results") -> None:
        """Its first runs become those with these numbers. Records go last, as they say what is done."""
        for name in ARRAYS:
            getattr(self, name)[list(numbers)] = getattr(part, name)[: len(numbers)]

    @property
    def finished(self) -> np.ndarray:
        return self.records[self.records["done"]]


def _make(run: Run, setting: Setting, cancelled: Callable[[], bool]) -> np.ndarray | None:
    """Its history, or None if it was cancelled."""
    run.begin()
    if setting.generations is None:
        while not run.finished and not cancelled():
            run.advance_briefly(setting.evaluations, 0.05)
        return run.history if run.finished else None
    samples = []
    for generation in range(setting.generations + 1):
        if cancelled():
            return None
        run.advance(run.nfev + (generation > 0))
        samples += [run.sample()] if setting.curves else []
    return np.concatenate(samples) if samples else run.history


def perform(setting: Setting, numbers: list[int], cancelled: Callable[[], bool] | None = None) -> Results:
    """Make the numbered runs. Those that `cancelled` cuts short come back as not done."""
    problem, results = setting.problem.build(), Results(setting, len(numbers))
    for index, number in enumerate(numbers):
        run = Run(
            problem,
            setting.plan(number),
            NO_MARKS if setting.generations else setting.marks,
            targets=results.arrivals.shape[1],
        )
        if setting.curves:
            run.log_targets((np.nan if problem.optimum is None else problem.optimum) + run.sign * np.append(0, TARGETS))
        if setting.threshold is not None and problem.optimum is not None:
            run.aim_for(problem.optimum + run.sign * setting.threshold, setting.stop_at_threshold)
        if (history := _make(run, setting, cancelled or (lambda: False))) is None:
            break
        results.records[index] = True, run.best_value, run.feasible, run.nfev, run.state["target_nfev"]
        if setting.curves:
            results.curves[index] = run.sign * history["best"], history["variance"]
            results.arrivals[index] = run.search.targets[:, 1:] * (1, run.sign)
    return results

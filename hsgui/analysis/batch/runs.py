"""Repeated runs of one setting, and the little that is kept of each."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.run import NO_MARKS, Marks, Run
from hsgui.problems.spec import Intervals, ProblemSpec
from hsgui.problems.user.noise import RunNoise, UsersSeeds, users_seeds
from hsgui.support.rng import run_seed
from hsgui.support.streams.generators import seed_from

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
    config: AlgorithmConfig
    evaluations: int
    seed: int
    start: Intervals | None = None
    threshold: float | None = None
    stop_at_threshold: bool = False
    generations: int | None = None  # stop after this many, if the budget lasts
    curves: bool = False

    @property
    def runs_python(self) -> bool:
        return bool(self.problem.function.python or self.config.variant)

    def plan(self, run: int) -> Plan:
        return Plan(self.config, run_seed(self.seed, run), self.evaluations, start=self.start)

    def noise_seed(self, run: int) -> int:
        """Return the seed of a Python problem's noise. Unlike the run's own seed, no other setting shares it."""
        return seed_from(run_seed(self.seed, run), self.problem.label, self.config.name, self.config.settings)

    @property
    def users_seeds(self) -> UsersSeeds:
        function = self.problem.function
        return {} if function.python is None else users_seeds(function)

    @property
    def marks(self) -> Marks:
        """Where its curves are sampled, in evaluations or else in generations."""
        if self.curves and self.generations is not None:
            return np.arange(self.generations + 1)
        return _even_marks(self.config.hms, self.evaluations) if self.curves else NO_MARKS


def budget_for(config: AlgorithmConfig, generations: int) -> int:
    """Enough for that many generations."""
    return config.hms + generations * config.algorithm.trials(dict(config.settings))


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


Surroundings = Callable[[], AbstractContextManager[None]]  # what each slice of a run is made within


def _new_run(setting: Setting, number: int) -> Run:
    problem = setting.problem.build()
    marks = NO_MARKS if setting.generations else setting.marks
    run = Run(problem, setting.plan(number), marks, targets=1 + len(TARGETS) if setting.curves else 0)
    if setting.curves:
        run.log_targets((np.nan if problem.optimum is None else problem.optimum) + run.sign * np.append(0, TARGETS))
    if setting.threshold is not None and problem.optimum is not None:
        run.aim_for(problem.optimum + run.sign * setting.threshold, setting.stop_at_threshold)
    return run


def _begin(setting: Setting, number: int, seeds: UsersSeeds) -> tuple[Run, Surroundings]:
    """Return the run with its first memory evaluated, and what gives it its own noise from there on."""
    function = setting.problem.function
    if function.python is None:
        run = _new_run(setting, number)
        run.begin()
        return run, nullcontext
    for _ in range(2):  # a second time if the functions' first calls brought in a generator
        run = _new_run(setting, number)
        noise = RunNoise(function, setting.noise_seed(number), seeds)
        with noise.in_use():
            run.begin()
        if not noise.misses_a_generator():
            break
    # Runs that have their own noise take turns within a process, so the others do without.
    return run, noise.in_use if noise.is_needed() else nullcontext


def _finish(run: Run, setting: Setting, surroundings: Surroundings, cancelled: Callable[[], bool]) -> np.ndarray | None:
    """Make the rest of the run. Return its history, or None if it was cancelled."""
    if setting.generations is None:
        while not run.finished and not cancelled():
            with surroundings():
                run.advance_briefly(setting.evaluations, 0.05)
        return run.history if run.finished else None
    samples = []
    for generation in range(setting.generations + 1):
        if cancelled():
            return None
        with surroundings():
            run.advance(run.nfev + (generation > 0))
        samples += [run.sample()] if setting.curves else []
    return np.concatenate(samples) if samples else run.history


def perform(
    setting: Setting, numbers: list[int], cancelled: Callable[[], bool] | None = None, seeds: UsersSeeds | None = None
) -> Results:
    """Make the numbered runs. Those that `cancelled` cuts short come back as not done.

    `seeds` are the setting's `users_seeds` in the process that asked for the runs, if that is not this one.
    """
    results = Results(setting, len(numbers))
    for index, number in enumerate(numbers):
        run, surroundings = _begin(setting, number, setting.users_seeds if seeds is None else seeds)
        if (history := _finish(run, setting, surroundings, cancelled or (lambda: False))) is None:
            break
        results.records[index] = True, run.best_value, run.feasible, run.nfev, run.state["target_nfev"]
        if setting.curves:
            results.curves[index] = run.sign * history["best"], history["variance"]
            results.arrivals[index] = run.search.targets[:, 1:] * (1, run.sign)
    return results

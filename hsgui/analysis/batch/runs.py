"""Repeated runs of one algorithm on one problem, and what is kept of each run."""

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
TARGETS = 10 ** np.linspace(2, -8, 51)  # gaps to the optimum, as in the COCO benchmarking platform
MOST_GENERATIONS = 1000  # for a study whose runs are measured in generations
ARRAYS = ("curves", "arrivals", "records")  # the attributes of Results that have a row for each run
_SLICE_SECONDS = 0.05  # how long a run goes on before it looks whether it has been cancelled
# What is kept of every run.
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
    """A problem, an algorithm and a budget, to be run many times.

    A setting and a run's number decide that run. Run n has the same seed in every setting with the same `seed`.
    """

    problem: ProblemSpec
    config: AlgorithmConfig
    evaluations: int
    seed: int
    start: Intervals | None = None  # the box of the initial memory, if not the whole range
    threshold: float | None = None  # a run succeeds when it comes this near to the optimum
    stop_at_threshold: bool = False
    generations: int | None = None  # stop after this many, if the budget lasts
    curves: bool = False  # whether to keep each run's progress, as well as its result

    @property
    def runs_python(self) -> bool:
        """Whether a run calls the user's Python code, as its problem or as its algorithm."""
        return bool(self.problem.function.python or self.config.variant)

    def plan(self, run: int) -> Plan:
        """Return the plan of the run with that number."""
        return Plan(self.config, run_seed(self.seed, run), self.evaluations, start=self.start)

    def noise_seed(self, run: int) -> int:
        """Return the seed of a Python problem's noise. Unlike the run's own seed, no other setting shares it."""
        return seed_from(run_seed(self.seed, run), self.problem.label, self.config.name, self.config.settings)

    @property
    def users_seeds(self) -> UsersSeeds:
        """The seeds of the random generators that a Python problem holds, in this process."""
        function = self.problem.function
        return {} if function.python is None else users_seeds(function)

    @property
    def marks(self) -> Marks:
        """The points at which curves are sampled: generations if the setting counts them, and otherwise evaluations."""
        if not self.curves:
            return NO_MARKS
        if self.generations is not None:
            return np.arange(self.generations + 1)
        return _even_marks(self.config.hms, self.evaluations)

    @property
    def target_count(self) -> int:
        """How many arrivals a run notes: its first evaluation and each of TARGETS, or none if it keeps no curves."""
        return 1 + len(TARGETS) if self.curves else 0


def budget_for(config: AlgorithmConfig, generations: int) -> int:
    """Return a number of evaluations that is enough for the initial memory and that many generations."""
    return config.hms + generations * config.algorithm.trials(dict(config.settings))


@lru_cache(maxsize=64)
def _even_marks(first: int, last: int) -> Marks:
    return np.unique(np.linspace(first, last, CURVE_POINTS).round().astype(np.int64))


class Results:
    """The results of a setting's runs. Row n of each array belongs to run n, and holds zeros until that is done."""

    def __init__(self, setting: Setting, runs: int) -> None:
        self.setting = setting
        self.records = np.zeros(runs, RECORD)
        self.curves = np.zeros((runs, 2, len(setting.marks)))  # [run, best value or variance, mark]
        # [run, target, evaluation or value]: the first evaluation, and then the one that reached each of TARGETS.
        # The evaluation is 0 for a target that was not reached.
        self.arrivals = np.zeros((runs, setting.target_count, 2))

    def resized(self, runs: int) -> "Results":
        """Return a copy with room for that many runs. Any later runs are dropped."""
        resized = Results(self.setting, runs)
        resized.copy_runs_from(self, range(min(runs, len(self.records))))
        return resized

    def copy_runs_from(self, part: "Results", numbers: Sequence[int]) -> None:
        """Copy the first rows of `part` into the rows with these numbers."""
        for name in ARRAYS:  # the records go last, as they say what is done
            getattr(self, name)[list(numbers)] = getattr(part, name)[: len(numbers)]

    @property
    def finished(self) -> np.ndarray:
        """The records of the runs that are done."""
        return self.records[self.records["done"]]


# Each slice of a run is made inside such a context, which gives a Python problem the noise of that run.
NoiseContext = Callable[[], AbstractContextManager[None]]


def _new_run(setting: Setting, number: int) -> Run:
    """Set up a run with its targets and its threshold, without evaluating anything."""
    problem = setting.problem.build()
    marks = NO_MARKS if setting.generations else setting.marks
    run = Run(problem, setting.plan(number), marks, targets=setting.target_count)
    if setting.curves:
        optimum = np.nan if problem.optimum is None else problem.optimum
        run.log_targets(optimum + run.sign * np.append(0, TARGETS))
    if setting.threshold is not None and problem.optimum is not None:
        run.aim_for(problem.optimum + run.sign * setting.threshold, setting.stop_at_threshold)
    return run


def _begin(setting: Setting, number: int, seeds: UsersSeeds) -> tuple[Run, NoiseContext]:
    """Return the run with its first memory evaluated, and the context that gives it its own noise from there on."""
    function = setting.problem.function
    if function.python is None:
        run = _new_run(setting, number)
        run.begin()
        return run, nullcontext
    for _ in range(2):  # start again if the user's functions made a random generator in their first calls
        run = _new_run(setting, number)
        noise = RunNoise(function, setting.noise_seed(number), seeds)
        with noise.in_use():
            run.begin()
        if not noise.misses_a_generator():
            break
    # Runs that have their own noise must take turns within a process, so only those that need it are given it.
    return run, noise.in_use if noise.is_needed() else nullcontext


def _finish(run: Run, setting: Setting, own_noise: NoiseContext, cancelled: Callable[[], bool]) -> np.ndarray | None:
    """Make the rest of the run. Return its history, or None if it was cancelled."""
    if setting.generations is None:
        while not run.finished and not cancelled():
            with own_noise():
                run.advance_briefly(setting.evaluations, _SLICE_SECONDS)
        return run.history if run.finished else None
    samples = []
    for generation in range(setting.generations + 1):
        if cancelled():
            return None
        if generation > 0:  # generation 0 is the initial memory
            with own_noise():
                run.advance(run.nfev + 1)  # one whole generation
        if setting.curves:
            samples.append(run.sample())
    return np.concatenate(samples) if samples else run.history


def _never() -> bool:
    return False


def perform(
    setting: Setting, numbers: list[int], cancelled: Callable[[], bool] = _never, seeds: UsersSeeds | None = None
) -> Results:
    """Make the numbered runs, and return their results in that order. Those that `cancelled` cuts short are not done.

    `seeds` are the setting's `users_seeds` in the process that asked for the runs, if that is not this one.
    """
    results = Results(setting, len(numbers))
    for index, number in enumerate(numbers):
        run, own_noise = _begin(setting, number, setting.users_seeds if seeds is None else seeds)
        history = _finish(run, setting, own_noise, cancelled)
        if history is None:
            break
        results.records[index] = (
            True,
            run.champion_value,
            run.feasible,
            run.nfev,
            run.state["target_nfev"],
        )  # a RECORD
        if setting.curves:
            results.curves[index] = (run.sign * history["best"], history["variance"])
            evaluations_and_costs = run.search.targets[:, 1:]  # the first column has the targets themselves
            results.arrivals[index] = evaluations_and_costs * (1, run.sign)
    return results

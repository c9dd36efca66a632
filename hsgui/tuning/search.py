"""The search for good settings: rounds of racing, each among the last round's leaders and new settings near them.

A race is successive halving: all its settings run on the same seeds, the worse ones drop out, and the rest get more
seeds. Each round has seeds of its own, so a setting that led by luck does not stay ahead.
"""

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace

import numpy as np

from hsgui.analysis.seeds import SeedRuns
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.support import user_code
from hsgui.support.arrays import Floats
from hsgui.tuning.losses import Goal, losses
from hsgui.tuning.space import Space

SLICE_SECONDS = 0.02
FIRST_SEARCH_SEED = 2**62  # far beyond the seeds of a tally, a study or a report

_FIRST_SHARE = 0.25  # of the work, for the first round, which looks everywhere
_LAST_SHARE = 0.15  # for the last round, which tries nothing new
_MOST_MIDDLE_ROUNDS = 8
_STAGES = 3  # of a race
_SURVIVING_SHARE = 1 / 3  # of a stage
# The weight of the smooth guide in a loss falls from round to round.
_FIRST_GUIDANCE = 1.0
_LAST_GUIDANCE = 0.1
_FEWEST_CONFIGS = 3  # in a round
_LEADERS_KEPT = 3  # these race again in the next round
_FEWEST_LEADERS = 4  # that a race hands on, to draw new settings around
_STEP_SCALES = (0.3, 1.2)  # the range of a step's size, as a multiple of the leaders' spread
_RESET_CHANCE = 0.2  # that a new setting takes one parameter from anywhere on its axis
_LEAST_STEP = 0.04  # along an axis, so that leaders which agree can still be improved on
_MOST_DRAWS = 40  # for each setting that is wanted, since some are not allowed, and some have been drawn before


class Search:
    """Searches a space of settings for the best one. The outcome depends on the arguments alone, never on timing."""

    def __init__(self, goal: Goal, plan: Plan, space: Space, runs: int, seed: int) -> None:
        """`plan` gives the budget and the start of each run. At most `runs` of them are made."""
        self._goal = goal
        self._plan = plan
        self._space = space
        self._runs = runs
        self._random = np.random.default_rng(seed)
        self._next_seed = FIRST_SEARCH_SEED + int(self._random.integers(2**60))
        self._starts = space.starting_points()
        self._own = self._starts[0]  # the user's settings
        self.leader = self._own  # the best so far
        self.runs_made = 0
        self.progress = 0.0  # `runs_made`, plus the finished share of the run that is under way
        self.failures: dict[AlgorithmConfig, str] = {}  # where a user's variant raised an error, for each setting
        # With more work to spend, both the number of settings and the seeds for each one grow.
        self._first_seeds = max(1, round(math.sqrt(runs) / 25))

    def steps(self) -> Iterator[None]:
        """Do the whole search, pausing after each short slice of work."""
        middle_rounds = min(max(round(math.sqrt(self._runs) / 8), 1), _MOST_MIDDLE_ROUNDS)
        middle_runs = int(self._runs * (1 - _FIRST_SHARE - _LAST_SHARE) / middle_rounds)
        first_runs = int(self._runs * _FIRST_SHARE)

        configs = self._with_drawn_configs(self._starts, first_runs, lambda: self._random.random(self._space.dim))
        leaders = yield from self._race(configs, first_runs, _FIRST_GUIDANCE)
        winners = leaders[:1]
        for guidance in np.geomspace(_FIRST_GUIDANCE, _LAST_GUIDANCE, middle_rounds + 2)[1:-1].tolist():
            leaders = yield from self._race(self._next_configs(leaders, middle_runs), middle_runs, guidance)
            winners += leaders[:1]

        last_runs = self._runs - self.runs_made
        yield from self._race(self._finalists(leaders, winners, last_runs), last_runs, _LAST_GUIDANCE)

    def _finalists(
        self, leaders: Sequence[AlgorithmConfig], winners: Sequence[AlgorithmConfig], runs: int
    ) -> list[AlgorithmConfig]:
        """Return the last round's settings: the user's own, and the most promising of the others.

        `leaders` are those of the latest round, and `winners` has the best of each round.
        """
        by_promise = [
            *leaders[:1],
            *self._centre(leaders),
            *leaders[1:_FEWEST_LEADERS],
            *reversed(winners),
            *leaders[_FEWEST_LEADERS:],
        ]
        places = max(2, round(math.sqrt(runs) / 4))
        return _distinct([self._own, *_distinct(by_promise)[:places]])

    def _with_drawn_configs(
        self, given: Sequence[AlgorithmConfig], runs: int, draw: Callable[[], Floats]
    ) -> list[AlgorithmConfig]:
        """Return the given settings, and then drawn ones, until there are as many as `runs` can race."""
        size = max(_FEWEST_CONFIGS, runs // (_STAGES * self._first_seeds))
        configs = dict.fromkeys(given[: size - 1])
        for _ in range(_MOST_DRAWS * size):
            if len(configs) == size:
                break
            config = self._space.config_at(draw())
            if config is not None and config not in self.failures:
                configs[config] = None
        return list(configs)

    def _next_configs(self, leaders: Sequence[AlgorithmConfig], runs: int) -> list[AlgorithmConfig]:
        """Return the next round's settings: the first few leaders, their centre, and new settings around them."""
        points = np.array([self._space.place_of(each) for each in leaders])
        weights = _weights(len(leaders))
        deviations = np.sqrt(weights)[:, None] * (points - weights @ points)

        def draw() -> Floats:
            # A random blend of the deviations follows any ridge along which the leaders lie.
            parent = points[self._random.choice(len(points), p=weights)]
            step = self._random.uniform(*_STEP_SCALES) * self._random.standard_normal(len(points)) @ deviations
            point = parent + step + _LEAST_STEP * self._random.standard_normal(self._space.dim)
            if self._random.random() < _RESET_CHANCE:
                point[self._random.integers(self._space.dim)] = self._random.random()
            return point

        return self._with_drawn_configs([*leaders[:1], *self._centre(leaders), *leaders[1:_LEADERS_KEPT]], runs, draw)

    def _centre(self, leaders: Sequence[AlgorithmConfig]) -> list[AlgorithmConfig]:
        """Return the leaders' weighted average, if it is allowed. Averaging cancels much of their luck."""
        points = np.array([self._space.place_of(each) for each in leaders])
        centre = self._space.config_at(_weights(len(leaders)) @ points)
        return [] if centre is None else [centre]

    def _race(
        self, configs: Sequence[AlgorithmConfig], runs: int, guidance: float
    ) -> Generator[None, None, list[AlgorithmConfig]]:
        """Race the settings with at most `runs` runs, and return the leading ones, best first."""
        # For each stage: how many settings are still in the race, and how many seeds each has had by its end.
        sizes = [max(min(2, len(configs)), round(len(configs) * _SURVIVING_SHARE**stage)) for stage in range(_STAGES)]
        seeds = np.cumsum([runs // (_STAGES * size) for size in sizes]).tolist()
        racing = [self._seed_runs(config, seeds[-1]) for config in configs]
        self._next_seed += seeds[-1]
        order: list[AlgorithmConfig] = []  # best first, with those that have dropped out behind the rest
        for stage, (size, count) in enumerate(zip(sizes, seeds, strict=True)):
            racing = racing[:size]
            for candidate in racing:
                yield from self._run(candidate, count)
            racing = [each for each in racing if each.plan.config not in self.failures]
            if not racing or not count:
                continue
            racing = [racing[index] for index in np.argsort(losses(self._goal, racing, guidance), kind="stable")]
            ahead = [each.plan.config for each in racing]
            order = _distinct([*ahead, *order])
            leader_has_fallen_behind = stage > 0 and self.leader not in ahead[: sizes[-1]]
            if stage == _STAGES - 1 or leader_has_fallen_behind:
                self.leader = order[0]
        leaders = [each for each in order if each not in self.failures]
        # A sixth of the settings are handed on, up to a limit that grows with the number of parameters.
        most_leaders = max(_FEWEST_LEADERS, min(len(configs) // 6, 8 + 2 * self._space.dim))
        return leaders[:most_leaders] or [self._own]

    def _seed_runs(self, config: AlgorithmConfig, most: int) -> SeedRuns:
        plan = replace(self._plan, config=config)
        return SeedRuns(self._goal.problem, plan, most, self._goal.peaks, first_seed=self._next_seed)

    def _run(self, candidate: SeedRuns, count: int) -> Iterator[None]:
        """Bring a setting's runs up to `count`. A variant that cannot take the setting only drops out."""
        config = candidate.plan.config
        while candidate.count < count:
            before = candidate.count
            try:
                candidate.work(count, SLICE_SECONDS)
            except Exception as error:
                users_line = user_code.explained(error)
                if config.variant is None or config == self._own or not users_line:
                    raise
                self.failures[config] = users_line
                return
            finally:
                self.runs_made += candidate.count - before
            self.progress = self.runs_made + candidate.progress - candidate.count
            yield


def _distinct(configs: Sequence[AlgorithmConfig]) -> list[AlgorithmConfig]:
    """Return the settings in the same order, without repeats."""
    return list(dict.fromkeys(configs))


def _weights(count: int) -> Floats:
    """Return weights that add up to 1, and fall from the first of `count` leaders to the last."""
    falling = np.log(count + 1) - np.log(np.arange(1, count + 1))
    return falling / falling.sum()

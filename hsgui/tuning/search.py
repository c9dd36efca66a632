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

# The shares of the work that go to the first round, which looks everywhere, and to the last, which tries nothing new.
_FIRST_SHARE, _LAST_SHARE = 0.25, 0.15
_MOST_MIDDLE_ROUNDS = 8
_STAGES = 3  # of a race
_SURVIVING_SHARE = 1 / 3  # of a stage
_FIRST_GUIDANCE, _LAST_GUIDANCE = 1.0, 0.1
_LEAST_STEP = 0.04  # along an axis, so that leaders which agree can still be improved on
_MOST_DRAWS = 40  # for each setting that is wanted, since some are not allowed, and some have been drawn before


class Search:
    """The outcome depends on its arguments alone, however `steps` is timed."""

    def __init__(self, goal: Goal, plan: Plan, space: Space, runs: int, seed: int) -> None:
        """`plan` gives the budget and the start of each run. At most `runs` of them are made."""
        self._goal = goal
        self._plan = plan
        self._space = space
        self._runs = runs
        self._random = np.random.default_rng(seed)
        self._next_seed = FIRST_SEARCH_SEED + int(self._random.integers(2**60))
        self._starts = space.starting_points()
        self.leader = self._starts[0]  # the best so far
        self.runs_made = 0
        self.progress = 0.0  # the same, with the share that is done of an unfinished run
        self.failures: dict[AlgorithmConfig, str] = {}  # where a user's variant raised an error, for each setting
        # With more work to spend, both the number of settings and the seeds for each one grow.
        self._first_seeds = max(1, round(math.sqrt(runs) / 25))

    def steps(self) -> Iterator[None]:
        """Do the whole search, pausing after each short slice of work."""
        middle_rounds = min(max(round(math.sqrt(self._runs) / 8), 1), _MOST_MIDDLE_ROUNDS)
        middle_runs = int(self._runs * (1 - _FIRST_SHARE - _LAST_SHARE) / middle_rounds)
        first_runs = int(self._runs * _FIRST_SHARE)

        field = self._filled(self._starts, first_runs, lambda: self._random.random(self._space.dim))
        leaders = yield from self._race(field, first_runs, _FIRST_GUIDANCE)
        winners = leaders[:1]
        for guidance in np.geomspace(_FIRST_GUIDANCE, _LAST_GUIDANCE, middle_rounds + 2)[1:-1].tolist():
            leaders = yield from self._race(self._offspring(leaders, middle_runs), middle_runs, guidance)
            winners += leaders[:1]

        last_runs = self._runs - self.runs_made
        finalists = [*leaders[:1], *self._centre(leaders), *leaders[1:4], *reversed(winners), *leaders[4:]]
        finalists = list(dict.fromkeys(finalists))[: max(2, round(math.sqrt(last_runs) / 4))]
        yield from self._race(list(dict.fromkeys([self._starts[0], *finalists])), last_runs, _LAST_GUIDANCE)

    def _filled(self, given: Sequence[AlgorithmConfig], runs: int, draw: Callable[[], Floats]) -> list[AlgorithmConfig]:
        """Return the given settings, and then drawn ones, until there are as many as `runs` can race."""
        size = max(3, runs // (_STAGES * self._first_seeds))
        field = dict.fromkeys(given[: size - 1])
        for _ in range(_MOST_DRAWS * size):
            if len(field) == size:
                break
            if (config := self._space.config_at(draw())) is not None and config not in self.failures:
                field[config] = None
        return list(field)

    def _offspring(self, leaders: Sequence[AlgorithmConfig], runs: int) -> list[AlgorithmConfig]:
        """Return the next round's settings: the first few leaders, their centre, and new settings around them."""
        points = np.array([self._space.place_of(each) for each in leaders])
        weights = _weights(len(leaders))
        deviations = np.sqrt(weights)[:, None] * (points - weights @ points)

        def draw() -> Floats:
            # A random blend of the deviations follows any ridge along which the leaders lie.
            parent = points[self._random.choice(len(points), p=weights)]
            step = self._random.uniform(0.3, 1.2) * self._random.standard_normal(len(points)) @ deviations
            point = parent + step + _LEAST_STEP * self._random.standard_normal(self._space.dim)
            if self._random.random() < 0.2:
                point[self._random.integers(self._space.dim)] = self._random.random()
            return point

        return self._filled([*leaders[:1], *self._centre(leaders), *leaders[1:3]], runs, draw)

    def _centre(self, leaders: Sequence[AlgorithmConfig]) -> list[AlgorithmConfig]:
        """Return the leaders' weighted average, if it is allowed. Averaging cancels much of their luck."""
        points = np.array([self._space.place_of(each) for each in leaders])
        centre = self._space.config_at(_weights(len(leaders)) @ points)
        return [] if centre is None else [centre]

    def _race(
        self, field: Sequence[AlgorithmConfig], runs: int, guidance: float
    ) -> Generator[None, None, list[AlgorithmConfig]]:
        """Race the settings with at most `runs` runs, and return the leading ones, best first."""
        sizes = [max(min(2, len(field)), round(len(field) * _SURVIVING_SHARE**stage)) for stage in range(_STAGES)]
        seeds = np.cumsum([runs // (_STAGES * size) for size in sizes]).tolist()
        racing = [self._seed_runs(config, seeds[-1]) for config in field]
        self._next_seed += seeds[-1]
        order: list[AlgorithmConfig] = []
        for stage, (size, count) in enumerate(zip(sizes, seeds, strict=True)):
            racing = racing[:size]
            for rival in racing:
                yield from self._run(rival, count)
            racing = [each for each in racing if each.plan.config not in self.failures]
            if not racing or not count:
                continue
            racing = [racing[index] for index in np.argsort(losses(self._goal, racing, guidance), kind="stable")]
            ahead = [each.plan.config for each in racing]
            order = list(dict.fromkeys([*ahead, *order]))
            if stage == _STAGES - 1 or (stage > 0 and self.leader not in ahead[: sizes[-1]]):
                self.leader = order[0]
        leaders = [each for each in order if each not in self.failures]
        return leaders[: max(4, min(len(field) // 6, 8 + 2 * self._space.dim))] or self._starts[:1]

    def _seed_runs(self, config: AlgorithmConfig, most: int) -> SeedRuns:
        plan = replace(self._plan, config=config)
        return SeedRuns(self._goal.problem, plan, most, self._goal.peaks, first_seed=self._next_seed)

    def _run(self, rival: SeedRuns, count: int) -> Iterator[None]:
        """Bring a setting's runs up to `count`. A variant that cannot take the setting only drops out."""
        config = rival.plan.config
        while rival.count < count:
            before = rival.count
            try:
                rival.work(count, SLICE_SECONDS)
            except Exception as error:
                place = user_code.explained(error)
                if config.variant is None or config == self._starts[0] or not place:
                    raise
                self.failures[config] = place
                return
            finally:
                self.runs_made += rival.count - before
            self.progress = self.runs_made + rival.progress - rival.count
            yield


def _weights(count: int) -> Floats:
    """Return weights that add up to 1, and fall from the first of `count` leaders to the last."""
    falling = np.log(count + 1) - np.log(np.arange(1, count + 1))
    return falling / falling.sum()

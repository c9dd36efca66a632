"""The cloud: a memory's members as points in two variables, kept for every generation to show how they spread."""

from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.search import Search
from hsgui.support.arrays import Floats

_MOST_MEMBERS = 300
_FEWEST_MEMBERS = 30
_MOST_POINTS = 3_000_000  # over all generations; a very long experiment keeps fewer members
_SAMPLED_GENERATIONS = 1000  # about this many are enough to find the box that a map should show


class Cloud(NamedTuple):
    """A memory at one generation. If the search has one variable, the second is 0 throughout."""

    history: Floats  # [generation, member, variable], up to this one; of a large memory, only the first members
    mean: Floats  # for each variable, over all the members
    deviation: Floats  # the standard deviation, likewise
    extent: Floats  # [variable, low or high]: the box that has held those members so far

    @property
    def members(self) -> Floats:
        return self.history[-1]


class CloudRecorder:
    """Keeps the first two variables of a search's memory at each generation. A generation never noted stays NaN."""

    def __init__(self, hms: int, generations: int) -> None:
        rows = generations + 1
        affordable = max(_FEWEST_MEMBERS, _MOST_POINTS // rows)
        self._members = np.full((rows, min(hms, _MOST_MEMBERS, affordable), 2), np.nan)
        self._means = np.full((rows, 2), np.nan)
        self._variances = np.full((rows, 2), np.nan)

    def note(self, generation: int, s: Search) -> None:
        """Record the search, whose mean and variance must be up to date."""
        variables = min(2, s.dim)
        self._members[generation, :, :variables] = s.memory[: self._members.shape[1], :variables]
        self._means[generation, :variables] = s.mean[:variables]
        self._variances[generation, :variables] = s.variance[:variables]
        if variables == 1:
            self._members[generation, :, 1] = 0.0
            self._means[generation, 1] = 0.0
            self._variances[generation, 1] = 0.0

    def cloud_at(self, generation: int) -> Cloud:
        history = self._members[: generation + 1]
        history.flags.writeable = False  # a row is written once, so this view is as good as a copy
        stride = 1 + generation // _SAMPLED_GENERATIONS
        sampled = history[::-stride]  # backwards, so that the latest is always among them
        extent = [(np.fmin.reduce(sampled[..., j], None), np.fmax.reduce(sampled[..., j], None)) for j in range(2)]
        return Cloud(
            history=history,
            mean=self._means[generation],
            deviation=np.sqrt(self._variances[generation]),
            extent=np.array(extent),
        )

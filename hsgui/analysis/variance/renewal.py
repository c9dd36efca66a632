"""One generation of the variance lab in stages: what copying, pitch adjustment and random selection each did.

The engine improvises a value in one go, and its trace keeps the copied value beside the final one. So the stages are
a way of reading the real generation, and not a second simulation.
"""

from dataclasses import dataclass
from math import nan, sqrt
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.search import NOBODY, Search
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled

# The columns of a tally's sums: how many values, and their deviations and squared deviations at each of two stages.
_COLUMNS = 5
_COUNT, _COPIED, _COPIED_SQUARES, _ADJUSTED, _ADJUSTED_SQUARES = range(_COLUMNS)


class Tally(NamedTuple):
    """What a kernel notes while it makes a generation."""

    sums: Floats  # [run, column], over the values that came from the memory
    scale: Floats  # one number, by which deviations are multiplied so that their squares cannot overflow
    donors: Floats  # [member, variable]: the member that each value of the cloud was copied from
    bases: Floats  # [member, variable]: the value that was copied, before any pitch adjustment


def new_tally(runs: int, members: int, variance: float) -> Tally:
    """Return an empty tally for a cloud of so many members, scaled to suit the runs' present mean variance."""
    scale = 1 / sqrt(variance) if variance > 1 else 1.0
    return Tally(
        sums=np.zeros((runs, _COLUMNS)),
        scale=np.array([scale]),
        donors=np.zeros((members, 2)),
        bases=np.zeros((members, 2)),
    )


@compiled
def note_improvisation(s: Search, tally: Tally, member: int) -> None:
    """Add the candidate just improvised, which is to become that member, to the tally."""
    for j in range(s.dim):
        origin = s.trace.origins[s.state.next_row, j]
        if origin.donor != NOBODY:
            copied = (origin.base - s.mean[j]) * tally.scale[0]
            adjusted = (origin.value - s.mean[j]) * tally.scale[0]
            tally.sums[j, _COUNT] += 1
            tally.sums[j, _COPIED] += copied
            tally.sums[j, _COPIED_SQUARES] += copied * copied
            tally.sums[j, _ADJUSTED] += adjusted
            tally.sums[j, _ADJUSTED_SQUARES] += adjusted * adjusted
        if j < 2 and member < len(tally.donors):
            tally.donors[member, j] = origin.donor
            tally.bases[member, j] = origin.base


def _pooled_variance(tally: Tally, hms: int, sum_column: int, squares_column: int) -> float:
    """Return the mean variance that the runs would have if all their values were like the remembered ones.

    A variance is (m - 1)/m times half the mean squared difference of two values. That mean is taken here over every
    pair of remembered values within a run. At HMCR = 1, the result is exactly the mean of the runs' variances.
    """
    count, total, squares = tally.sums[:, [_COUNT, sum_column, squares_column]].T
    pairs = float((count * (count - 1)).sum())
    if not pairs:
        return nan
    scaled = max(0.0, float((count * squares - total * total).sum())) / pairs
    return (hms - 1) / hms * scaled / float(tally.scale[0]) ** 2


class StageVariances(NamedTuple):
    """The mean variance of all the runs, at each stage of one generation."""

    before: float
    copied: float
    adjusted: float
    after: float


@dataclass(frozen=True, eq=False)
class Renewal:
    """How one generation's memory was made from the last. Arrays are [member, variable], for the cloud's members."""

    old: Floats
    donors: np.ndarray  # NOBODY for a value that was drawn at random
    copied: Floats  # here and in `adjusted`, a value still to be drawn at random stays as it was in the old member
    adjusted: Floats
    new: Floats
    bandwidth: Floats  # for each variable
    variances: StageVariances

    @classmethod
    def of(cls, s: Search, tally: Tally, old: Floats, before: float, after: float) -> "Renewal":
        """Read the generation that the search has just made. `before` and `after` are the runs' mean variances."""
        variables = min(2, s.dim)
        new = np.zeros_like(old)
        new[:, :variables] = s.memory[: len(old), :variables]
        bandwidth = np.zeros(2)
        bandwidth[:variables] = s.bandwidth[:variables]
        donors = tally.donors.astype(int)
        drawn = donors == NOBODY
        return cls(
            old=old,
            donors=donors,
            copied=np.where(drawn, old, tally.bases),
            adjusted=np.where(drawn, old, new),
            new=new,
            bandwidth=bandwidth,
            variances=StageVariances(
                before=before,
                copied=_pooled_variance(tally, s.hms, _COPIED, _COPIED_SQUARES),
                adjusted=_pooled_variance(tally, s.hms, _ADJUSTED, _ADJUSTED_SQUARES),
                after=after,
            ),
        )

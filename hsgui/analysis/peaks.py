"""The peaks of a two-dimensional problem, and which of them a set of points holds. Only scoring uses these."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats

HOLDING_DISTANCE = 0.02  # of the range
NEAR_DISTANCE = 0.1
MOST_PEAKS = 150
_GRID = 401
_SAME_PEAK = 1.5 / _GRID
_EIGHT_NEIGHBOURS = np.ones((3, 3), bool)


@dataclass(frozen=True, eq=False)
class Peaks:
    """Best first. When minimising, a peak is a pit."""

    problem: Problem
    points: Floats
    values: Floats
    known: bool  # stated with the function, not found numerically
    left_out: bool = False  # there are more than were followed up
    plateaus: NDArray[np.int32] | None = None  # for each cell of a grid, the flat-topped peak that it is on, or -1

    def holders(self, points: Floats, reach: float = HOLDING_DISTANCE) -> NDArray[np.intp]:
        """For each point, the nearest peak if that is within `reach`, or else -1."""
        if not len(self.points):
            return np.full(len(points), -1)
        here, there = _unit(self.problem, points), _unit(self.problem, self.points)
        squared = (here[:, :1] - there[:, 0]) ** 2 + (here[:, 1:] - there[:, 1]) ** 2
        held = np.where(squared.min(axis=1) <= reach**2, squared.argmin(axis=1), -1)
        if self.plateaus is not None:
            flat = self.plateaus[tuple((here * (_GRID - 1)).round().astype(int).T)]
            held = np.where(flat >= 0, flat, held)
        return held

    def count_held(self, points: Floats) -> int:
        return len(set(self.holders(points).tolist()) - {-1})

    def approached(self, points: Floats) -> NDArray[np.bool_]:
        """For each peak, whether it is the nearest one to a point that is not far off."""
        return np.isin(np.arange(len(self.points)), self.holders(points, NEAR_DISTANCE))

    def gaps(self, holders: NDArray[np.intp], values: Floats) -> Floats:
        """For each peak, how far its best holder's value is from its own; NaN if it has no holder."""
        gaps, holding = np.full(len(self.points), np.nan), holders >= 0
        np.fmin.at(gaps, holders[holding], np.abs(self.values[holders[holding]] - values[holding]))
        return gaps

    @cached_property
    def global_count(self) -> int:
        return int(np.isclose(self.values, self.values[:1], rtol=1e-7, atol=1e-7).sum())

    def peak_ratio(self, points: Floats, values: Floats, accuracy: float) -> float:
        """The share of the global peaks found, by the counting rule of the CEC 2013 niching competition."""
        if not len(self.points):
            return np.nan
        radius = self.problem.instance.niche_radius or HOLDING_DISTANCE * float(
            np.ptp(self.problem.bounds, axis=1).min()
        )
        # Points are taken best first, so those outside the accuracy could not have shut out any within it.
        gaps = np.abs(values - self.values[0])
        close = np.flatnonzero(gaps <= accuracy)
        waiting, found, wanted = points[close[np.argsort(gaps[close], kind="stable")]], 0, self.global_count
        while len(waiting) and found < wanted:
            waiting, found = waiting[np.square(waiting - waiting[0]).sum(axis=1) > radius**2], found + 1
        return found / wanted


def _unit(problem: Problem, points: Floats) -> Floats:
    return (points - problem.bounds[:, 0]) / np.ptp(problem.bounds, axis=1)


def _costs(problem: Problem, unit: Floats) -> Floats:
    values = problem.values(problem.bounds[:, 0] + unit * np.ptp(problem.bounds, axis=1))
    return np.where(np.isnan(values), np.inf, -values if problem.maximize else values)


def _grid_summits(costs: Floats) -> NDArray[np.int32]:
    """Labels, from 1, for the connected groups of cells that no neighbour beats."""
    from scipy import ndimage

    top = (costs == ndimage.minimum_filter(costs, size=3, mode="nearest")) & np.isfinite(costs)
    labels = ndimage.label(top, _EIGHT_NEIGHBOURS)[0]
    # A level stretch that goes on to a slope is a ledge, not a summit.
    ledge = top & (costs == ndimage.minimum_filter(np.where(top, np.inf, costs), size=3, mode="nearest"))
    return np.where(np.isin(labels, labels[ledge]), 0, labels)


def _polished(problem: Problem, start: Floats) -> Floats:
    from scipy.optimize import minimize

    # The search folds at the bounds: clipping would flatten its simplex against them, short of the top.
    def cost(angle: Floats) -> float:
        return min(float(_costs(problem, np.sin(angle[None]) ** 2)[0]), 1e300)

    angle = np.arcsin(np.sqrt(start))
    simplex = angle + np.array([(0, 0), (1, 0), (0, 1)]) / _GRID
    options = {"initial_simplex": simplex, "xatol": 1e-8, "fatol": np.inf, "maxfev": 800}
    return np.sin(minimize(cost, angle, method="Nelder-Mead", options=options).x) ** 2


def find_peaks(problem: Problem) -> Peaks:
    """Summits of a grid that includes the boundary, each then polished. A flat top is one peak."""
    from scipy import ndimage

    ticks = np.linspace(0, 1, _GRID)
    cells = np.stack(np.meshgrid(ticks, ticks, indexing="ij"), axis=-1)
    costs = _costs(problem, cells.reshape(-1, 2)).reshape(_GRID, _GRID)
    labels = _grid_summits(costs)
    names, firsts, sizes = np.unique(labels, return_index=True, return_counts=True)
    summits = sorted(
        (costs.flat[first], name, size) for name, first, size in zip(names, firsts, sizes, strict=True) if name
    )
    plateaus, found = np.full(labels.shape, -1, np.int32), np.zeros((0, 2))
    for _, name, size in summits[:MOST_PEAKS]:
        on_it = labels == name
        point = cells[on_it][
            np.square(cells[on_it] - np.array(ndimage.center_of_mass(on_it)) / (_GRID - 1)).sum(axis=1).argmin()
        ]
        if size > 4:  # symmetry alone can tie four cells
            plateaus[on_it] = len(found)
        else:
            point = _polished(problem, point)
        if size > 4 or not (np.abs(found - point).max(axis=1) < _SAME_PEAK).any():
            found = np.vstack([found, point])
    order = np.argsort(_costs(problem, found), kind="stable")
    points = problem.bounds[:, 0] + found[order] * np.ptp(problem.bounds, axis=1)
    renumbered = np.append(np.argsort(order), -1).astype(np.int32)[plateaus] if (plateaus >= 0).any() else None
    return Peaks(problem, points, problem.values(points), False, len(summits) > MOST_PEAKS, renumbered)


@lru_cache(maxsize=16)
def peaks_of(problem: Problem) -> Peaks:
    points = problem.known_peaks()
    if points is None:
        return find_peaks(problem)
    values = problem.values(points)
    order = np.argsort([-round(value, 9) for value in values.tolist()], kind="stable")
    return Peaks(problem, points[order], values[order], known=True)

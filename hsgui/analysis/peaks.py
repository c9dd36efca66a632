"""The peaks of a problem in two variables, and which of them a set of points holds.

A peak is a local optimum, so in a problem that is minimised it is a pit. A point holds a peak if it is very near it.
Peaks are used only to score a run: no algorithm is told of them.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats

# Distances are shares of each variable's range.
HOLDING_DISTANCE = 0.02
NEAR_DISTANCE = 0.1
MOST_PEAKS = 150
_NO_PEAK = -1
_GRID = 401  # points along each side of the grid on which peaks are sought
_SAME_PEAK = 1.5 / _GRID
_MOST_TIED_CELLS = 4  # symmetry alone can tie this many cells of the grid; more make a flat top
_EIGHT_NEIGHBOURS = np.ones((3, 3), bool)
_HUGE_COST = 1e300  # stands in for an infinite one, which Nelder–Mead cannot subtract


@dataclass(frozen=True, eq=False)
class Peaks:
    """A problem's peaks, the best first."""

    problem: Problem
    points: Floats
    values: Floats
    known: bool  # they are stated with the function, and not found numerically
    left_out: bool = False  # the grid showed more than MOST_PEAKS, and only the best were kept
    plateaus: NDArray[np.int32] | None = None  # for each cell of the grid, the flat-topped peak that it is on, or -1

    def holders(self, points: Floats, reach: float = HOLDING_DISTANCE) -> NDArray[np.intp]:
        """Return, for each point, the index of the peak that it holds, or -1.

        That is the flat top on which it lies, or else the nearest peak if that is within `reach`.
        """
        if not len(self.points):
            return np.full(len(points), _NO_PEAK)
        unit_points = _to_unit_square(self.problem, points)
        unit_peaks = _to_unit_square(self.problem, self.points)
        # The squared distances, as [point, peak].
        squared = (unit_points[:, :1] - unit_peaks[:, 0]) ** 2 + (unit_points[:, 1:] - unit_peaks[:, 1]) ** 2
        held = np.where(squared.min(axis=1) <= reach**2, squared.argmin(axis=1), _NO_PEAK)
        if self.plateaus is not None:
            cells = (unit_points * (_GRID - 1)).round().astype(int)
            plateau = self.plateaus[tuple(cells.T)]
            held = np.where(plateau != _NO_PEAK, plateau, held)
        return held

    def count_held(self, points: Floats) -> int:
        """Return how many peaks are held by at least one of the points."""
        return len(set(self.holders(points).tolist()) - {_NO_PEAK})

    def approached(self, points: Floats) -> NDArray[np.bool_]:
        """Return, for each peak, whether some point within NEAR_DISTANCE has it as its nearest."""
        return np.isin(np.arange(len(self.points)), self.holders(points, NEAR_DISTANCE))

    def gaps(self, holders: NDArray[np.intp], values: Floats) -> Floats:
        """Return, for each peak, how far its best holder's value is from its own, or NaN if it has no holder."""
        holding = holders != _NO_PEAK
        held = holders[holding]
        gaps = np.full(len(self.points), np.nan)
        np.fmin.at(gaps, held, np.abs(self.values[held] - values[holding]))
        return gaps

    @cached_property
    def global_count(self) -> int:
        """The number of peaks that are as good as the best."""
        return int(np.isclose(self.values, self.values[:1], rtol=1e-7, atol=1e-7).sum())

    def peak_ratio(self, points: Floats, values: Floats, accuracy: float) -> float:
        """Return the share of the global peaks found, by the counting rule of the CEC 2013 niching competition.

        Points are taken best first. Each one whose value is within `accuracy` of the best counts as a peak found,
        unless it lies within the niche radius of one that has been counted.
        """
        if not len(self.points):
            return np.nan
        shortest_range = float(np.ptp(self.problem.bounds, axis=1).min())
        radius = self.problem.instance.niche_radius or HOLDING_DISTANCE * shortest_range
        # Points outside the accuracy would come last, so they could not shut out any within it.
        gaps = np.abs(values - self.values[0])
        accurate = np.flatnonzero(gaps <= accuracy)
        remaining = points[accurate[np.argsort(gaps[accurate], kind="stable")]]
        found = 0
        while len(remaining) and found < self.global_count:
            found += 1
            remaining = remaining[np.square(remaining - remaining[0]).sum(axis=1) > radius**2]
        return found / self.global_count


def _to_unit_square(problem: Problem, points: Floats) -> Floats:
    return (points - problem.bounds[:, 0]) / np.ptp(problem.bounds, axis=1)


def _from_unit_square(problem: Problem, unit_points: Floats) -> Floats:
    return problem.bounds[:, 0] + unit_points * np.ptp(problem.bounds, axis=1)


def _costs(problem: Problem, unit_points: Floats) -> Floats:
    """Evaluate points of the unit square. Lower is better, and an undefined value is infinite."""
    values = problem.values(_from_unit_square(problem, unit_points))
    return np.where(np.isnan(values), np.inf, -values if problem.maximize else values)


class _Summit(NamedTuple):
    """A connected group of the grid's cells that no neighbour beats. Summits sort with the best first."""

    cost: float
    label: int
    size: int  # its number of cells


def _label_summits(costs: Floats) -> NDArray[np.int32]:
    """Return a grid in which each summit's cells have a label of their own, from 1, and all other cells have 0."""
    from scipy import ndimage

    is_unbeaten = (costs == ndimage.minimum_filter(costs, size=3, mode="nearest")) & np.isfinite(costs)
    labels, _ = ndimage.label(is_unbeaten, _EIGHT_NEIGHBOURS)
    # A level stretch is no summit if it goes on, at the same level, to a cell that is beaten.
    best_beaten_neighbour = ndimage.minimum_filter(np.where(is_unbeaten, np.inf, costs), size=3, mode="nearest")
    is_on_ledge = is_unbeaten & (costs == best_beaten_neighbour)
    return np.where(np.isin(labels, labels[is_on_ledge]), 0, labels)


def _summits_best_first(costs: Floats, labels: NDArray[np.int32]) -> list[_Summit]:
    groups = zip(*np.unique(labels, return_index=True, return_counts=True), strict=True)
    return sorted(_Summit(costs.flat[first_cell], label, size) for label, first_cell, size in groups if label != 0)


def _middle_cell(cells: Floats, is_on_summit: NDArray[np.bool_]) -> Floats:
    """Return the cell of a summit that is nearest to its centre, which may itself lie off the summit."""
    from scipy import ndimage

    centre = np.array(ndimage.center_of_mass(is_on_summit)) / (_GRID - 1)
    own_cells = cells[is_on_summit]
    return own_cells[np.square(own_cells - centre).sum(axis=1).argmin()]


def _polished(problem: Problem, start: Floats) -> Floats:
    """Climb from a point of the unit square to the top of its peak, by Nelder–Mead."""
    from scipy.optimize import minimize

    # The search is over angles, whose sin² is always within the bounds. Clipping would flatten the simplex against
    # them, short of the top.
    def cost(angles: Floats) -> float:
        return min(float(_costs(problem, np.sin(angles[None]) ** 2)[0]), _HUGE_COST)

    angles = np.arcsin(np.sqrt(start))
    simplex = angles + np.array([(0, 0), (1, 0), (0, 1)]) / _GRID
    options = {"initial_simplex": simplex, "xatol": 1e-8, "fatol": np.inf, "maxfev": 800}
    return np.sin(minimize(cost, angles, method="Nelder-Mead", options=options).x) ** 2


def _renumbered(plateaus: NDArray[np.int32], order: NDArray[np.intp]) -> NDArray[np.int32] | None:
    """Return the grid of plateaus for peaks that have been put in that order, or None if there is no plateau."""
    if (plateaus == _NO_PEAK).all():
        return None
    new_numbers = np.append(np.argsort(order), _NO_PEAK).astype(np.int32)  # index -1 is the last, and so stays -1
    return new_numbers[plateaus]


def find_peaks(problem: Problem) -> Peaks:
    """Find a problem's peaks numerically: take the summits of a grid, and climb from each to its exact top.

    The grid includes the boundary. A flat top is one peak.
    """
    ticks = np.linspace(0, 1, _GRID)
    cells = np.stack(np.meshgrid(ticks, ticks, indexing="ij"), axis=-1)
    costs = _costs(problem, cells.reshape(-1, 2)).reshape(_GRID, _GRID)
    labels = _label_summits(costs)
    summits = _summits_best_first(costs, labels)
    plateaus = np.full(labels.shape, _NO_PEAK, np.int32)
    found = np.zeros((0, 2))
    for summit in summits[:MOST_PEAKS]:
        is_on_summit = labels == summit.label
        point = _middle_cell(cells, is_on_summit)
        if summit.size > _MOST_TIED_CELLS:
            plateaus[is_on_summit] = len(found)
        else:
            point = _polished(problem, point)
            is_found_already = (np.abs(found - point).max(axis=1) < _SAME_PEAK).any()
            if is_found_already:
                continue
        found = np.vstack([found, point])
    order = np.argsort(_costs(problem, found), kind="stable")
    points = _from_unit_square(problem, found[order])
    return Peaks(
        problem,
        points,
        values=problem.values(points),
        known=False,
        left_out=len(summits) > MOST_PEAKS,
        plateaus=_renumbered(plateaus, order),
    )


@lru_cache(maxsize=16)
def peaks_of(problem: Problem) -> Peaks:
    """Return the peaks that a problem states, or else find them."""
    points = problem.known_peaks()
    if points is None:
        return find_peaks(problem)
    values = problem.values(points)
    # Rounded, so that equal peaks keep the order in which they are stated.
    highest_first = np.argsort([-round(value, 9) for value in values.tolist()], kind="stable")
    return Peaks(problem, points[highest_first], values[highest_first], known=True)

"""Noticing when a tolerance is too loose for the units of a constraint.

A constraint's *size* is the largest |g| or |h| among some sample points. A tolerance matters when it lets a constraint
be broken by more than a small share of that size. Only constraints are called here, never the objective, and sampling
stops as soon as each has been seen to be large enough. For most problems that is at the first point.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.cautions import Caution

# Shares of a constraint's size.
_NEGLIGIBLE_SHARE = 0.002  # breaking a constraint by less than this does not matter
_ADVISED_SHARE = 1e-6  # the tolerance that a caution advises

_ROUNDING = 1e-14  # an excess below this is rounding error
_ROUNDING_SHARE = 1e-6  # and so is a value below this share of the excess
_SAMPLES = 24
_SMALLEST_ADVICE = 1e-300


class _Finding(NamedTuple):
    """A constraint for which a tolerance is too loose, in the terms that a caution uses."""

    position: int  # among all the constraints
    name: str
    size: float
    tolerance: str  # such as "the equality_tolerance of 0.0001"
    remedy: str


class _Constraints:
    """A problem's constraints as one vector: every g, and then every h."""

    def __init__(self, problem: Problem, point: Floats) -> None:
        if problem.spec.formula:  # this makes it list each "for each i" equality, rather than their total
            problem = replace(problem.spec, equality_tolerance=problem.tolerances.equality).build()
        self.problem = problem
        g, h = self._g_and_h(point)
        self.first = np.append(g, h)  # the values at `point`, which begin every sample
        self.is_equality = np.arange(len(self.first)) >= len(g)
        # By how much each constraint may be broken, if all the others are met.
        self.tolerances = problem.tolerances.feasibility + np.where(self.is_equality, problem.tolerances.equality, 0.0)

    def _g_and_h(self, point: Floats) -> tuple[Floats, Floats]:
        code = self.problem.function.python
        if code is None:
            return self.problem.constraints(point)
        try:
            with code.calling, np.errstate(all="ignore"):
                return code.limits(self.problem.placement.unplaced(point))
        except Exception:  # a run reports it, if it ever goes there
            return np.zeros(0), np.zeros(0)

    def at(self, point: Floats) -> Floats:
        """Return the values at a point. They are NaN if the user's code fails there, or returns more or fewer."""
        values = np.append(*self._g_and_h(point))
        return values if values.shape == self.first.shape else np.full(self.first.shape, np.nan)

    def excess(self, values: Floats) -> Floats:
        """Return by how much each constraint is broken, with no tolerance."""
        return np.where(self.is_equality, np.abs(values), np.maximum(values, 0))

    def sample(self, box: Floats, large_enough: Floats) -> Floats:
        """Return rows of values at points in a box, until every constraint has been seen to be `large_enough`."""
        rows = [self.first]
        for point in _points_in(self.problem, box):
            if (_sizes(np.array(rows)) >= large_enough).all():
                break
            rows.append(self.at(point))
        return np.array(rows)

    def first_finding(self, is_marked: NDArray[np.bool_], sizes: Floats) -> _Finding | None:
        """Describe the first of the marked constraints, or return None if none is marked."""
        if not is_marked.any():
            return None
        index = int(is_marked.argmax())
        return _Finding(
            position=index,
            name=self._name(index),
            size=sizes[index],
            tolerance=self._loosest_tolerance(index),
            remedy=self._remedy(index, sizes[index]),
        )

    def _name(self, index: int) -> str:
        """Return words such as "inequality 2", or "the equality constraint" if it is the only one of its kind."""
        is_same_kind = self.is_equality == self.is_equality[index]
        kind = "equality" if self.is_equality[index] else "inequality"
        if is_same_kind.sum() == 1:
            return f"the {kind} constraint"
        return f"{kind} {is_same_kind[: index + 1].sum()}"

    def _loosest_tolerance(self, index: int) -> str:
        """Return the name and the value of the tolerance that allows this constraint the most."""
        tolerances = self.problem.tolerances
        if self.is_equality[index] and tolerances.equality >= tolerances.feasibility:
            return f"the equality_tolerance of {tolerances.equality:g}"
        return f"the feasibility_tolerance of {tolerances.feasibility:g}"

    def _remedy(self, index: int, size: float) -> str:
        advised = 10.0 ** math.floor(math.log10(max(size * _ADVISED_SHARE, _SMALLEST_ADVICE)))
        names = []
        if self.is_equality[index]:
            names.append("equality_tolerance")
        if not self.is_equality[index] or self.problem.tolerances.feasibility > size * _NEGLIGIBLE_SHARE:
            names.append("feasibility_tolerance")
        return f"set {' and '.join(names)} to about {advised:g}, or rescale the constraint"


def _points_in(problem: Problem, box: Floats) -> Iterator[Floats]:
    """Yield random allowed points in a box. They are the same on every call."""
    shares = np.random.default_rng(0).random((_SAMPLES, problem.dim))
    for share in shares:
        yield problem.snapped_point(box[:, 0] + share * (box[:, 1] - box[:, 0]))


def _sizes(rows: Floats) -> Floats:
    """Return each constraint's size: its largest finite magnitude in the rows."""
    return np.abs(np.where(np.isfinite(rows), rows, 0.0)).max(axis=0)


def _varies(rows: Floats) -> NDArray[np.bool_]:
    """Say which constraints depend on x. One that only reads what the objective left behind seems not to."""
    return np.fmax.reduce(rows) > np.fmin.reduce(rows)


def _nearest_to_origin(problem: Problem) -> Floats:
    return problem.snapped(np.zeros((1, problem.dim)))[0]


def _box_around(problem: Problem, x: Floats) -> Floats:
    """Return the box from the origin to 2x, cut to the bounds, as one (low, high) for each variable."""
    corners = np.sort([np.zeros(problem.dim), 2 * x], axis=0)
    return np.clip(corners, *problem.bounds.T).T


def _has_constant_within_tolerance(constraints: _Constraints, at_origin: Floats) -> NDArray[np.bool_]:
    """Say which constraints are like x >= 4e-9: their constant term is within the tolerance, whatever the bounds."""
    excess = constraints.excess(at_origin)
    within_tolerance = (excess > _ROUNDING) & (excess <= constraints.tolerances)
    if not within_tolerance.any():
        return within_tolerance
    # Terms in x alone would double at twice the distance from the origin, and so change by the whole excess or more.
    problem = constraints.problem
    twice_as_far = constraints.at(problem.snapped(2 * _nearest_to_origin(problem)[None])[0])
    is_mostly_constant = np.abs(twice_as_far - at_origin) < 0.75 * excess
    return within_tolerance & is_mostly_constant


def loose_tolerances(problem: Problem) -> list[Caution]:
    """Return a caution if a constraint's values are so small that a tolerance hides all or part of it."""
    if problem.function.constraints is None:
        return []
    constraints = _Constraints(problem, problem.snapped_point(problem.bounds.mean(axis=1)))
    large_enough = constraints.tolerances / _NEGLIGIBLE_SHARE
    rows = constraints.sample(problem.bounds, large_enough)
    at_origin = constraints.at(_nearest_to_origin(problem))
    rows = np.vstack([rows, at_origin])
    sizes = _sizes(rows)
    small_everywhere = (sizes < large_enough) & (constraints.excess(rows) > 0).any(axis=0)
    small_constant = _has_constant_within_tolerance(constraints, at_origin)
    sizes = np.where(small_constant, np.abs(at_origin), sizes)
    finding = constraints.first_finding((small_everywhere | small_constant) & _varies(rows), sizes)
    if finding is None:
        return []
    message = (
        f"{finding.name} has values of only about {finding.size:.2g}, so {finding.tolerance} "
        f"lets points that clearly break it count as feasible: {finding.remedy}"
    )
    return [Caution("tolerance", message)]


def deciding_tolerances(problem: Problem, x: Floats, violation: float) -> list[Caution]:
    """Return a caution if a run's best point `x` clearly breaks a constraint, yet a tolerance makes it feasible."""
    if problem.function.constraints is None or not violation <= problem.tolerances.feasibility:
        return []
    code = problem.function.python
    if violation == 0 and code is not None and not code.limits.has_equalities:
        return []
    constraints = _Constraints(problem, x)
    excess = constraints.excess(constraints.first)
    excess = np.where(excess <= constraints.tolerances, excess, 0.0)  # more than that is noise, or NaN
    # Bounds can be far wider than the answer, so sizes are first taken among points of about its magnitude.
    sizes = _sizes(constraints.sample(_box_around(problem, x), excess / _NEGLIGIBLE_SHARE))
    suspect = excess > sizes * _NEGLIGIBLE_SHARE
    if not suspect.any():
        return []
    # A constraint such as x >= 0 has no size of its own near 0. Only the bounds can show that its units are small.
    at_origin = constraints.at(_nearest_to_origin(problem))
    has_own_size = np.abs(at_origin) > excess * _ROUNDING_SHARE
    everywhere = constraints.sample(problem.bounds, np.where(suspect, excess / _NEGLIGIBLE_SHARE, 0.0))
    sizes = np.where(has_own_size, np.fmax(sizes, np.abs(at_origin)), _sizes(everywhere))
    clearly_broken = suspect & (excess > sizes * _NEGLIGIBLE_SHARE)
    finding = constraints.first_finding(clearly_broken & _varies(everywhere), sizes)
    if finding is None:
        return []
    message = (
        f"the best point breaks {finding.name} by {excess[finding.position]:.2g}, where its values are only about "
        f"{finding.size:.2g}, and counts as feasible because of {finding.tolerance}: {finding.remedy}"
    )
    return [Caution("tolerance", message)]

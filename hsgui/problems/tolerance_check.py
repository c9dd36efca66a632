"""Noticing when a tolerance is too loose for the units of a constraint.

A constraint's *size* is the largest |g| or |h| among some sample points. A tolerance matters when it lets a constraint
be broken by more than a small share of that size. Only constraints are called here, never the objective, and sampling
stops as soon as each has been seen to be large enough. For most problems that is at the first point.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.cautions import Caution

_NEGLIGIBLE_SHARE = 0.002
_ROUNDING_SHARE = 1e-6
_ROUNDING = 1e-14
_SAMPLES = 24
_ADVISED_SHARE = 1e-6


class _Constraints:
    """A problem's constraints as one vector: every g, and then every h."""

    def __init__(self, problem: Problem, point: Floats) -> None:
        if problem.spec.formula:  # this makes it list each "for each i" equality, rather than their total
            problem = replace(problem.spec, equality_tolerance=problem.tolerances.equality).build()
        self.problem = problem
        g, h = self._limits(point)
        self.first = np.append(g, h)  # the values at `point`
        self.is_equality = np.arange(len(self.first)) >= len(g)
        self.tolerances = problem.tolerances.feasibility + problem.tolerances.equality * self.is_equality

    def _limits(self, point: Floats) -> tuple[Floats, Floats]:
        code = self.problem.function.python
        if code is None:
            return self.problem.constraints(point)
        try:
            with code.calling, np.errstate(all="ignore"):
                return code.limits(self.problem.placement.unplaced(point))
        except Exception:  # a run reports it, if it ever goes there
            return np.zeros(0), np.zeros(0)

    def at(self, point: Floats) -> Floats:
        values = np.append(*self._limits(point))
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

    def name(self, index: int) -> str:
        alike = self.is_equality == self.is_equality[index]
        kind = "equality" if self.is_equality[index] else "inequality"
        return f"the {kind} constraint" if alike.sum() == 1 else f"{kind} {alike[: index + 1].sum()}"

    def setting(self, index: int) -> tuple[str, float]:
        """Return the name and the value of the tolerance that allows this constraint the most."""
        tolerances = self.problem.tolerances
        if self.is_equality[index] and tolerances.equality >= tolerances.feasibility:
            return "equality_tolerance", tolerances.equality
        return "feasibility_tolerance", tolerances.feasibility

    def remedy(self, index: int, size: float) -> str:
        advised = 10.0 ** math.floor(math.log10(max(size * _ADVISED_SHARE, 1e-300)))
        names = ["equality_tolerance"] if self.is_equality[index] else []
        if not names or self.problem.tolerances.feasibility > size * _NEGLIGIBLE_SHARE:
            names.append("feasibility_tolerance")
        return f"set {' and '.join(names)} to about {advised:g}, or rescale the constraint"


def _points_in(problem: Problem, box: Floats) -> Iterator[Floats]:
    shares = np.random.default_rng(0).random((_SAMPLES, problem.dim))
    for share in shares:
        yield problem.snapped_point(box[:, 0] + share * (box[:, 1] - box[:, 0]))


def _sizes(rows: Floats) -> Floats:
    return np.abs(np.where(np.isfinite(rows), rows, 0.0)).max(axis=0)


def _varies(rows: Floats) -> NDArray[np.bool_]:
    """Say which constraints depend on x. One that only reads what the objective left behind seems not to."""
    return np.fmax.reduce(rows) > np.fmin.reduce(rows)


def _nearest_to_origin(problem: Problem) -> Floats:
    return problem.snapped(np.zeros((1, problem.dim)))[0]


def _has_swallowed_constant(constraints: _Constraints, at_origin: Floats) -> NDArray[np.bool_]:
    """Say which constraints are like x >= 4e-9: their constant term is within the tolerance, whatever the bounds."""
    excess = constraints.excess(at_origin)
    swallowed = (excess > _ROUNDING) & (excess <= constraints.tolerances)
    if not swallowed.any():
        return swallowed
    problem = constraints.problem
    twice_as_far = constraints.at(problem.snapped(2 * _nearest_to_origin(problem)[None])[0])
    return swallowed & (np.abs(twice_as_far - at_origin) < 0.75 * excess)  # terms in x alone would double


def loose_tolerances(problem: Problem) -> list[Caution]:
    """Find a constraint whose values are so small that a tolerance swallows all or part of it."""
    if problem.function.constraints is None:
        return []
    constraints = _Constraints(problem, problem.snapped_point(problem.bounds.mean(axis=1)))
    large_enough = constraints.tolerances / _NEGLIGIBLE_SHARE
    rows = constraints.sample(problem.bounds, large_enough)
    at_origin = constraints.at(_nearest_to_origin(problem))
    rows = np.vstack([rows, at_origin])
    sizes = _sizes(rows)
    small_everywhere = (sizes < large_enough) & (constraints.excess(rows) > 0).any(axis=0)
    small_constant = _has_swallowed_constant(constraints, at_origin)
    sizes = np.where(small_constant, np.abs(at_origin), sizes)
    swallowed = np.flatnonzero((small_everywhere | small_constant) & _varies(rows))
    if not len(swallowed):
        return []
    index = int(swallowed[0])
    name, tolerance = constraints.setting(index)
    message = (
        f"{constraints.name(index)} has values of only about {sizes[index]:.2g}, so the {name} of {tolerance:g} "
        f"lets points that clearly break it count as feasible: {constraints.remedy(index, sizes[index])}"
    )
    return [Caution("tolerance", message)]


def deciding_tolerances(problem: Problem, x: Floats, violation: float) -> list[Caution]:
    """Find a constraint that a run's best point `x` clearly breaks, although a tolerance makes it feasible."""
    if problem.function.constraints is None or not violation <= problem.tolerances.feasibility:
        return []
    code = problem.function.python
    if violation == 0 and code is not None and not code.limits.has_equalities:
        return []
    constraints = _Constraints(problem, x)
    excess = constraints.excess(constraints.first)
    excess = np.where(excess <= constraints.tolerances, excess, 0.0)  # more than that is noise, or NaN
    # Bounds can be far wider than the answer, so sizes are first taken among points of about its magnitude.
    nearby = np.clip(np.sort([np.zeros(problem.dim), 2 * x], axis=0), *problem.bounds.T).T
    sizes = _sizes(constraints.sample(nearby, excess / _NEGLIGIBLE_SHARE))
    suspect = excess > sizes * _NEGLIGIBLE_SHARE
    if not suspect.any():
        return []
    # A constraint such as x >= 0 has no size of its own near 0. Only the bounds can show that its units are small.
    at_origin = constraints.at(_nearest_to_origin(problem))
    has_own_size = np.abs(at_origin) > excess * _ROUNDING_SHARE
    everywhere = constraints.sample(problem.bounds, np.where(suspect, excess / _NEGLIGIBLE_SHARE, 0.0))
    sizes = np.where(has_own_size, np.fmax(sizes, np.abs(at_origin)), _sizes(everywhere))
    decided = np.flatnonzero(suspect & (excess > sizes * _NEGLIGIBLE_SHARE) & _varies(everywhere))
    if not len(decided):
        return []
    index = int(decided[0])
    name, tolerance = constraints.setting(index)
    message = (
        f"the best point breaks {constraints.name(index)} by {excess[index]:.2g}, where its values are only about "
        f"{sizes[index]:.2g}, and counts as feasible because of the {name} of {tolerance:g}: "
        f"{constraints.remedy(index, sizes[index])}"
    )
    return [Caution("tolerance", message)]

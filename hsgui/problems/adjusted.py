"""An objective that wraps another, to shift and rotate it and to account for broken constraints."""

import math
from typing import NamedTuple

import numpy as np

from hsgui.problems.function import FEASIBILITY_TOLERANCE, INFEASIBLE, Constraints
from hsgui.problems.native import OBJECTIVE, SQUARED_VIOLATION, VIOLATION, Context, call
from hsgui.problems.tolerances import Tolerances, rescaled
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled

# The layout of the `context.data` of `adjusted`. After this header come the shift, the pivot and the function's data.
_VALUE_ADDRESS = 0  # a float holds an address exactly
_CONSTRAINTS_ADDRESS = 1  # 0 if there are no constraints
_INEQUALITIES = 2
_EQUALITIES = 3
_PENALTY_WEIGHT = 4
_RANKING_SIGN = 5
_COSINE = 6
_SINE = 7
_FEASIBILITY_TOLERANCE = 8
_EQUALITY_TOLERANCE = 9
_HEADER_SIZE = 10

_LARGEST_RANKED_VIOLATION = 1e200  # so that its product with INFEASIBLE is finite


class Placement(NamedTuple):
    """Where a function lies: it is rotated about `pivot`, and then shifted.

    The rotation is by the same angle in the planes of (x1, x2), (x3, x4) and so on.
    """

    shift: Floats
    degrees: float
    pivot: Floats

    @property
    def moves(self) -> bool:
        """Whether there is any shift or rotation."""
        return bool(self.shift.any() or self.degrees)

    def placed(self, points: Floats) -> Floats:
        """Convert rows of points from the function's own coordinates to the problem's."""
        return self._rotated(points, self.degrees) + self.shift

    def unplaced(self, point: Floats) -> Floats:
        """Convert one point from the problem's coordinates to the function's own."""
        return self._rotated((point - self.shift)[None], -self.degrees)[0]

    def _rotated(self, points: Floats, degrees: float) -> Floats:
        if not degrees:
            return points
        cosine = math.cos(math.radians(degrees))
        sine = math.sin(math.radians(degrees))
        paired = len(self.shift) // 2 * 2  # an odd variable at the end is left alone
        rotated = points - self.pivot
        a = rotated[:, 0:paired:2].copy()
        b = rotated[:, 1:paired:2].copy()
        rotated[:, 0:paired:2] = cosine * a - sine * b
        rotated[:, 1:paired:2] = sine * a + cosine * b
        return rotated + self.pivot


def adjusted_data(
    *,
    value_address: int,
    function_data: Floats,
    placement: Placement,
    constraints: Constraints | None,
    constraints_address: int,
    tolerances: Tolerances,
    penalty_weight: float,
    ranking_sign: float,
) -> Floats:
    """Return the `context.data` with which `adjusted` wraps the machine code at `value_address`.

    `penalty_weight` times the violation is added to the value. `ranking_sign` is 0 unless feasible points rank first:
    then it is 1 to minimise, or -1 to maximise.
    """
    header = np.zeros(_HEADER_SIZE)
    header[_VALUE_ADDRESS] = value_address
    if constraints is not None:
        header[_CONSTRAINTS_ADDRESS] = constraints_address
        header[_INEQUALITIES] = constraints.inequalities
        header[_EQUALITIES] = constraints.equalities
    header[_PENALTY_WEIGHT] = penalty_weight
    header[_RANKING_SIGN] = ranking_sign
    header[_COSINE] = math.cos(math.radians(placement.degrees))
    header[_SINE] = math.sin(math.radians(placement.degrees))
    header[_FEASIBILITY_TOLERANCE] = tolerances.feasibility
    header[_EQUALITY_TOLERANCE] = tolerances.equality
    return np.concatenate([header, placement.shift, placement.pivot, function_data])


@compiled
def ranked_value(objective: float, violation: float, sign: float) -> float:
    """Return a value by which feasible points rank first. The violation is a scaled one (see `Tolerances`)."""
    if violation <= FEASIBILITY_TOLERANCE:
        return objective
    if violation > _LARGEST_RANKED_VIOLATION:
        return sign * INFEASIBLE * _LARGEST_RANKED_VIOLATION
    return sign * INFEASIBLE * violation


@compiled
def _unplace(x: Floats, data: Floats, z: Floats) -> None:
    """Write `x` to `z` in the function's own coordinates. This is `Placement.unplaced`, for compiled code."""
    dim = len(x)
    cosine = data[_COSINE]
    sine = data[_SINE]
    shift = data[_HEADER_SIZE : _HEADER_SIZE + dim]
    pivot = data[_HEADER_SIZE + dim : _HEADER_SIZE + 2 * dim]
    for j in range(dim):
        z[j] = x[j] - shift[j]
    if sine != 0.0:
        for j in range(0, dim - 1, 2):
            a = z[j] - pivot[j]
            b = z[j + 1] - pivot[j + 1]
            z[j] = pivot[j] + cosine * a + sine * b
            z[j + 1] = pivot[j + 1] - sine * a + cosine * b


@compiled
def _with_constraints(objective: float, constraint_values: Floats, data: Floats, work: Floats) -> float:
    """Return the penalised or ranked value (Das et al., eq. 25), and leave in `work` what `Native` describes."""
    inequalities = int(data[_INEQUALITIES])
    weight = data[_PENALTY_WEIGHT]
    value = objective
    violation = 0.0
    squared_violation = 0.0
    for i in range(inequalities + int(data[_EQUALITIES])):
        excess = constraint_values[i] if i < inequalities else abs(constraint_values[i]) - data[_EQUALITY_TOLERANCE]
        if not excess <= 0.0:  # NaN counts as broken
            violation += excess
            squared_violation += excess * excess
            value += weight * excess if weight != 0.0 else 0.0  # 0 times an infinite excess would be NaN
    violation = rescaled(violation, data[_FEASIBILITY_TOLERANCE], FEASIBILITY_TOLERANCE)
    work[OBJECTIVE] = objective
    work[VIOLATION] = violation
    work[SQUARED_VIOLATION] = squared_violation
    if data[_RANKING_SIGN] != 0.0:
        return ranked_value(value, violation, data[_RANKING_SIGN])
    return value


@compiled
def adjusted(x: Floats, context: Context) -> float:
    """Evaluate the function that `adjusted_data` described, with its placement and its constraints.

    The constraints' values are left in `context.work`, after the first `len(x)` places.
    """
    dim = len(x)
    data = context.data
    function_data = data[_HEADER_SIZE + 2 * dim :]
    z = context.work[:dim]
    function_work = context.work[dim:]
    _unplace(x, data, z)
    objective = call(int(data[_VALUE_ADDRESS]), z, function_data, function_work, context.rng)
    constraints_address = int(data[_CONSTRAINTS_ADDRESS])
    if constraints_address == 0:
        return objective
    call(constraints_address, z, function_data, function_work, context.rng)
    return _with_constraints(objective, function_work, data, context.work)

"""An objective that wraps another: to move and turn it, and to charge it for broken constraints."""

import math
from typing import NamedTuple

import numpy as np

from hsgui.problems.function import FEASIBILITY_TOLERANCE, INFEASIBLE
from hsgui.problems.native import OBJECTIVE, SQUARED_VIOLATION, VIOLATION, Context, call
from hsgui.problems.tolerances import Tolerances, rescaled
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled

_HEADER = 10


class Placement(NamedTuple):
    """The function is turned about `pivot`, in the planes of (x1, x2), (x3, x4) and so on, and then shifted."""

    shift: Floats
    degrees: float
    pivot: Floats

    @property
    def moves(self) -> bool:
        return bool(self.shift.any() or self.degrees)

    def placed(self, points: Floats) -> Floats:
        """Where the function's own points now lie."""
        return self._turned(points, self.degrees) + self.shift

    def unplaced(self, point: Floats) -> Floats:
        return self._turned((point - self.shift)[None], -self.degrees)[0]

    def _turned(self, points: Floats, degrees: float) -> Floats:
        if not degrees:
            return points
        cosine, sine, paired = (
            math.cos(math.radians(degrees)),
            math.sin(math.radians(degrees)),
            len(self.shift) // 2 * 2,
        )
        turned = points - self.pivot
        a, b = turned[:, 0:paired:2].copy(), turned[:, 1:paired:2].copy()
        turned[:, 0:paired:2], turned[:, 1:paired:2] = cosine * a - sine * b, sine * a + cosine * b
        return turned + self.pivot


def pack(
    value: int,
    limits: int,
    counts: tuple[int, int],
    charge: tuple[float, float],
    tolerances: Tolerances,
    placement: Placement,
    data: Floats,
) -> Floats:
    """The `context.data` of `adjusted`. `value` and `limits` are code addresses, which a float holds exactly.

    `charge` is a penalty's weight, and the sign of a cost where feasible points rank first; either may be 0.
    """
    angle = math.radians(placement.degrees)
    header = [value, limits, *counts, *charge, math.cos(angle), math.sin(angle), *tolerances]
    return np.concatenate([header, placement.shift, placement.pivot, data])


@compiled
def ranked_value(objective: float, violation: float, sign: float) -> float:
    """Return a value by which feasible points rank first. The violation is a scaled one (see `Tolerances`)."""
    if violation <= FEASIBILITY_TOLERANCE:
        return objective
    return sign * INFEASIBLE * (1e200 if violation > 1e200 else violation)


@compiled
def adjusted(x: Floats, context: Context) -> float:
    """Leaves the constraints' values in `context.work`, after the first `len(x)` places."""
    dim, header = len(x), context.data
    value_code, limits_code, inequalities, equalities = int(header[0]), int(header[1]), int(header[2]), int(header[3])
    weight, ranking, cosine, sine = header[4], header[5], header[6], header[7]
    feasibility_tolerance, equality_tolerance = header[8], header[9]
    shift, pivot = header[_HEADER : _HEADER + dim], header[_HEADER + dim : _HEADER + 2 * dim]
    data, z, work = header[_HEADER + 2 * dim :], context.work[:dim], context.work[dim:]
    for j in range(dim):
        z[j] = x[j] - shift[j]
    if sine != 0.0:
        for j in range(0, dim - 1, 2):
            a, b = z[j] - pivot[j], z[j + 1] - pivot[j + 1]
            z[j], z[j + 1] = pivot[j] + cosine * a + sine * b, pivot[j + 1] - sine * a + cosine * b
    value = call(value_code, z, data, work, context.rng)
    if limits_code:
        call(limits_code, z, data, work, context.rng)
        context.work[OBJECTIVE], context.work[VIOLATION], context.work[SQUARED_VIOLATION] = value, 0.0, 0.0
        for i in range(inequalities + equalities):  # Das et al., eq. 25
            excess = work[i] if i < inequalities else abs(work[i]) - equality_tolerance
            if not excess <= 0.0:
                context.work[VIOLATION] += excess
                context.work[SQUARED_VIOLATION] += excess * excess
                value += weight * excess if weight != 0.0 else 0.0
        context.work[VIOLATION] = rescaled(context.work[VIOLATION], feasibility_tolerance, FEASIBILITY_TOLERANCE)
        if ranking != 0.0:
            value = ranked_value(value, context.work[VIOLATION], ranking)
    return value

"""The ten-bar cantilever truss, in inches, kips and pounds."""

import numpy as np

from hsgui.problems.builtin.designs import design, feasible_first
from hsgui.problems.function import Instance
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled

JOINTS = (
    (720.0, 360.0),
    (720.0, 0.0),
    (360.0, 360.0),
    (360.0, 0.0),
    (0.0, 360.0),
    (0.0, 0.0),
)  # the last two are pinned
BARS = ((4, 2), (2, 0), (5, 3), (3, 1), (2, 3), (0, 1), (4, 3), (5, 2), (2, 1), (3, 0))
LOADED = (1, 3)
AREAS = (
    *(1.62, 1.8, 1.99, 2.13, 2.38, 2.62, 2.63, 2.88, 2.93, 3.09, 3.13, 3.38, 3.47, 3.55, 3.63, 3.84, 3.87, 3.88, 4.18),
    *(4.22, 4.49, 4.59, 4.8, 4.97, 5.12, 5.74, 7.22, 7.97, 11.5, 13.5, 13.9, 14.2, 15.5, 16.0, 16.9, 18.8, 19.9, 22.0),
    *(22.9, 26.5, 30.0, 33.5),
)
_FREE, _MODULUS, _LOAD, _MOST_STRESS, _MOST_MOVEMENT = 8, 10_000.0, 100.0, 25.0, 2.0
_SPANS = np.array([np.subtract(JOINTS[end], JOINTS[start]) for start, end in BARS])
_LENGTHS = np.hypot(*_SPANS.T)
# How much each bar stretches for a unit movement of each free joint, across and then up.
_STRETCH = np.zeros((len(BARS), len(JOINTS), 2))
for _bar, _ends in enumerate(BARS):
    _STRETCH[_bar, _ends] = np.outer((-1, 1), _SPANS[_bar] / _LENGTHS[_bar])
_STRETCH = _STRETCH.reshape(len(BARS), -1)[:, :_FREE].copy()


@compiled
def truss_10(x: Floats) -> float:
    weight = 0.0
    for bar in range(10):
        weight += 0.1 * x[bar] * _LENGTHS[bar]
    return weight


@compiled
def truss_limits(x: Floats, context: Context) -> float:
    """Each bar's stress, then each movement. The stiffness matrix is positive definite, so it needs no pivoting."""
    g, moves, stiffness = context.work, context.work[10:18], context.work[18:82]
    for row in range(_FREE):
        moves[row] = -_LOAD if row % 2 == 1 and row // 2 in LOADED else 0.0
        for column in range(_FREE):
            total = 0.0
            for bar in range(10):
                total += x[bar] / _LENGTHS[bar] * _STRETCH[bar, row] * _STRETCH[bar, column]
            stiffness[_FREE * row + column] = _MODULUS * total
    for pivot in range(_FREE):
        for row in range(_FREE):
            factor = 0.0 if row == pivot else stiffness[_FREE * row + pivot] / stiffness[_FREE * pivot + pivot]
            moves[row] -= factor * moves[pivot]
            for column in range(pivot, _FREE):
                stiffness[_FREE * row + column] -= factor * stiffness[_FREE * pivot + column]
    for row in range(_FREE):
        moves[row] /= stiffness[_FREE * row + row]
    for bar in range(10):
        stretch = 0.0
        for row in range(_FREE):
            stretch += _STRETCH[bar, row] * moves[row]
        g[bar] = abs(_MODULUS * stretch / _LENGTHS[bar]) / _MOST_STRESS - 1
    for row in range(_FREE):
        moves[row] = abs(moves[row]) / _MOST_MOVEMENT - 1
    return 0.0


_BEST = (33.5, 1.62, 22.9, 14.2, 1.62, 1.62, 7.97, 22.9, 22.0, 1.62)
TRUSS = design(
    truss_10,
    "Ten-bar truss",
    r"0.1\sum_i A_iL_i\text{ (lb)}",
    Instance(
        (AREAS[0], AREAS[-1]),
        float(0.1 * _LENGTHS @ _BEST),
        [_BEST],
        note="The optimum is the best design known; it is not proved.",
        choices=tuple((bar, AREAS) for bar in range(10)),
        names=tuple(f"bar {bar} (in²)" for bar in range(1, 11)),
    ),
    feasible_first(
        truss_limits,
        1e5,
        *(f"bar {bar} stress" for bar in range(1, 11)),
        *(f"joint {joint} {way}" for joint in range(1, 5) for way in ("sway", "sag")),
    ),
    scratch=64,
)

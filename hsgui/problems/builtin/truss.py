"""The ten-bar cantilever truss, in inches, kips and pounds."""

import numpy as np

from hsgui.problems.builtin.designs import design, feasible_first
from hsgui.problems.function import Instance
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled

# Each joint's (x, y). The last two are pinned to the wall.
JOINTS = ((720.0, 360.0), (720.0, 0.0), (360.0, 360.0), (360.0, 0.0), (0.0, 360.0), (0.0, 0.0))
BARS = ((4, 2), (2, 0), (5, 3), (3, 1), (2, 3), (0, 1), (4, 3), (5, 2), (2, 1), (3, 0))  # the joints at their ends
LOADED = (1, 3)  # the joints that carry a load
# The cross-sections that a bar may have.
AREAS = (
    1.62, 1.8, 1.99, 2.13, 2.38, 2.62, 2.63, 2.88, 2.93, 3.09, 3.13, 3.38, 3.47, 3.55, 3.63, 3.84, 3.87, 3.88, 4.18,
    4.22, 4.49, 4.59, 4.8, 4.97, 5.12, 5.74, 7.22, 7.97, 11.5, 13.5, 13.9, 14.2, 15.5, 16.0, 16.9, 18.8, 19.9, 22.0,
    22.9, 26.5, 30.0, 33.5,
)  # fmt: skip
_BAR_COUNT = len(BARS)
_FREE = 8  # degrees of freedom: each of the four free joints moves across, and up
_DENSITY = 0.1
_MODULUS = 10_000.0
_LOAD = 100.0
_MOST_STRESS = 25.0
_MOST_MOVEMENT = 2.0
_SPANS = np.array([np.subtract(JOINTS[end], JOINTS[start]) for start, end in BARS])
_LENGTHS = np.hypot(*_SPANS.T)


def _stretch_matrix() -> Floats:
    """Return how much each bar stretches for a unit movement in each degree of freedom."""
    stretch = np.zeros((_BAR_COUNT, len(JOINTS), 2))
    for bar, ends in enumerate(BARS):
        direction = _SPANS[bar] / _LENGTHS[bar]
        stretch[bar, ends] = np.outer((-1, 1), direction)
    return stretch.reshape(_BAR_COUNT, -1)[:, :_FREE].copy()


_STRETCH = _stretch_matrix()


@compiled
def truss_10(x: Floats) -> float:
    """Return the weight of the bars, whose cross-sections are `x`."""
    weight = 0.0
    for bar in range(_BAR_COUNT):
        weight += _DENSITY * x[bar] * _LENGTHS[bar]
    return weight


@compiled
def _fill_stiffness(areas: Floats, stiffness: Floats) -> None:
    """Write the stiffness matrix, row after row."""
    for row in range(_FREE):
        for column in range(_FREE):
            total = 0.0
            for bar in range(_BAR_COUNT):
                total += areas[bar] / _LENGTHS[bar] * _STRETCH[bar, row] * _STRETCH[bar, column]
            stiffness[_FREE * row + column] = _MODULUS * total


@compiled
def _solve_in_place(matrix: Floats, vector: Floats) -> None:
    """Replace `vector` by the solution of the linear system, by Gauss-Jordan elimination.

    A stiffness matrix is positive definite, so no rows need to be exchanged.
    """
    for pivot in range(_FREE):
        for row in range(_FREE):
            factor = 0.0 if row == pivot else matrix[_FREE * row + pivot] / matrix[_FREE * pivot + pivot]
            vector[row] -= factor * vector[pivot]
            for column in range(pivot, _FREE):
                matrix[_FREE * row + column] -= factor * matrix[_FREE * pivot + column]
    for row in range(_FREE):
        vector[row] /= matrix[_FREE * row + row]


@compiled
def truss_limits(x: Floats, context: Context) -> float:
    """Write the constraints on each bar's stress, and then those on each joint's movements."""
    g = context.work
    moves = context.work[_BAR_COUNT : _BAR_COUNT + _FREE]  # their constraints overwrite them at the end
    stiffness = context.work[_BAR_COUNT + _FREE :]
    _fill_stiffness(x, stiffness)
    for row in range(_FREE):  # the forces, which the solution replaces
        is_vertical = row % 2 == 1
        moves[row] = -_LOAD if is_vertical and row // 2 in LOADED else 0.0
    _solve_in_place(stiffness, moves)
    for bar in range(_BAR_COUNT):
        stretch = 0.0
        for row in range(_FREE):
            stretch += _STRETCH[bar, row] * moves[row]
        g[bar] = abs(_MODULUS * stretch / _LENGTHS[bar]) / _MOST_STRESS - 1
    for row in range(_FREE):
        g[_BAR_COUNT + row] = abs(moves[row]) / _MOST_MOVEMENT - 1
    return 0.0


_BEST = (33.5, 1.62, 22.9, 14.2, 1.62, 1.62, 7.97, 22.9, 22.0, 1.62)
TRUSS = design(
    truss_10,
    title="Ten-bar truss",
    latex=r"0.1\sum_i A_iL_i\text{ (lb)}",
    instance=Instance(
        bounds=(AREAS[0], AREAS[-1]),
        optimum=float(_DENSITY * _LENGTHS @ _BEST),
        optimizers=[_BEST],
        note="The optimum is the best design known; it is not proved.",
        choices=tuple((bar, AREAS) for bar in range(_BAR_COUNT)),
        names=tuple(f"bar {bar} (in²)" for bar in range(1, 11)),
    ),
    limits=feasible_first(
        truss_limits,
        penalty=1e5,
        names=[
            *(f"bar {bar} stress" for bar in range(1, 11)),
            *(f"joint {joint} {way}" for joint in range(1, 5) for way in ("sway", "sag")),
        ],
    ),
    scratch=_FREE * _FREE,  # for the stiffness matrix
)

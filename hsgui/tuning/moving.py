"""Moving a problem's optimum, to see whether tuned settings rely on where it lies."""

import numpy as np

from hsgui.problems.spec import ProblemSpec

# As shares of a variable's range.
_SHORTEST_MOVE = 0.1
_LONGEST_MOVE = 0.3
_MARGIN = 0.05  # a move that would end this near a bound goes the other way

_GOLDEN_RATIO = (5**0.5 - 1) / 2  # the fractions of its multiples spread well over 0 to 1, and never repeat


def with_optimum_moved(spec: ProblemSpec) -> ProblemSpec | None:
    """Return the same landscape with its optimum elsewhere within the bounds, or None if that has no meaning.

    Each variable moves by a different amount, since some algorithms gain from an optimum on the diagonal.
    """
    problem = spec.build()
    is_tied_to_its_place = spec.is_design or spec.function.constraints is not None or spec.function.python is not None
    has_discrete_variables = problem.lattice.counts.any()
    has_start_points = len(problem.x0) > 0
    if is_tied_to_its_place or has_discrete_variables or has_start_points or len(problem.optimizers) == 0:
        return None
    low, high = problem.bounds.T
    span = high - low
    indices = np.arange(problem.dim)
    fractions = (indices + 1) * _GOLDEN_RATIO % 1
    directions = (-1.0) ** indices
    move = directions * span * (_SHORTEST_MOVE + fractions * (_LONGEST_MOVE - _SHORTEST_MOVE))
    new_optimum = problem.optimizers[0] + move
    is_too_far = (new_optimum < low + _MARGIN * span) | (new_optimum > high - _MARGIN * span)
    shift = problem.placement.shift + np.where(is_too_far, -move, move)
    moved = spec.edited(shift=shift.tolist())
    # Some functions, such as Schwefel's 2.26, are better still outside their bounds, which a shift would bring in.
    keeps_its_optima = len(moved.build().optimizers) == len(problem.optimizers)
    return moved if keeps_its_optima and moved.build().optimum == problem.optimum else None

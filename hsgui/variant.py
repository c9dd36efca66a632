"""The verbs that a variant of your own is written with. docs/variants.md explains them.

They are the built-in algorithms' own verbs, with checks added. `s` is the search, and `j` counts variables from 0.
"""

from math import isnan

from hsgui.algorithms.core import operators, selection
from hsgui.algorithms.core.tracing import MOVED, note
from hsgui.algorithms.user.declaring import parameter
from hsgui.algorithms.user.guards import OutOfBudget, SearchView, clear_candidate
from hsgui.support.compiling import compiled
from hsgui.support.rng import uniform as next_uniform

__all__ = [
    "adjust_pitch",
    "any_member",
    "best",
    "challenge",
    "chance",
    "copy_from",
    "draw_at_random",
    "parameter",
    "progress",
    "set_value",
    "uniform",
    "worst",
]


@compiled
def _check(s: SearchView, j: int, member: int) -> None:
    if not 0 <= j < s.dim:
        raise IndexError("j must be a variable's index, from 0 to s.dim - 1")
    if not 0 <= member < s.hms:
        raise IndexError("a member's index must be from 0 to s.hms - 1")


@compiled
def chance(s: SearchView, probability: float) -> bool:
    """True with that probability."""
    return operators.chance(s.engine, probability)


@compiled
def uniform(s: SearchView) -> float:
    """A random number from 0 up to 1."""
    return next_uniform(s.engine.rng)


@compiled
def progress(s: SearchView) -> float:
    """The share of the budget that has been used."""
    return selection.progress(s.engine)


@compiled
def any_member(s: SearchView) -> int:
    """The index of a member chosen at random."""
    return selection.any_member(s.engine)


@compiled
def best(s: SearchView) -> int:
    """The index of the best member."""
    return s.engine.state.best


@compiled
def worst(s: SearchView) -> int:
    """The index of the worst member."""
    return s.engine.state.worst


@compiled
def copy_from(s: SearchView, j: int, member: int) -> None:
    """Set x[j] to that member's."""
    _check(s, j, member)
    operators.copy_from(s.engine, j, member)


@compiled
def adjust_pitch(s: SearchView, j: int, member: int, bw: float) -> None:
    """Set x[j] to that member's ± U·bw; if the variable is not continuous, to an allowed value beside it."""
    _check(s, j, member)
    if isnan(bw):
        raise ValueError("the bandwidth is NaN")
    operators.adjust_pitch(s.engine, j, member, bw)
    if j == 0:
        s.engine.state.gauges[0] = bw


@compiled
def draw_at_random(s: SearchView, j: int) -> None:
    """Set x[j] to any value in its range."""
    _check(s, j, 0)
    operators.draw_at_random(s.engine, j)


@compiled
def set_value(s: SearchView, j: int, value: float) -> None:
    """Set x[j] to a value of your own. It is brought within the bounds, and the caption says if it had to be."""
    _check(s, j, 0)
    if isnan(value):
        raise ValueError("the value is NaN")
    operators.step_from_value(s.engine, j, 1.0 * value, 0.0, MOVED)


@compiled
def challenge(s: SearchView, rival: int, always: bool = False) -> bool:
    """Evaluate x, and let it replace `rival` if it is better, or `always`. True if it did.

    Once the budget is spent, this ends the run instead.
    """
    _check(s, 0, rival)
    engine = s.engine
    if selection.spent(engine):
        raise OutOfBudget
    for j in range(s.dim):
        if isnan(engine.candidate[j]):
            raise ValueError("every variable must be set before each challenge")
    against_worst, cost = rival == engine.state.worst, selection.evaluate(engine)
    kept = selection.beats(engine, cost, rival) or always
    note(engine, (1.0 * against_worst,))
    if kept:
        selection.accept(engine, rival, cost)
    clear_candidate(engine)
    return kept

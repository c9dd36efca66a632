"""The verbs that a variant of your own is written with. docs/variants.md explains how to write one.

A variant's file defines ``generation(s, p)``, which sets every variable of a new harmony x, and then calls `challenge`.
`p` has the values of the parameters that the file declares. `s` is the search, of which you can read:

- ``s.dim``, ``s.hms``: the numbers of variables, and of members in the memory.
- ``s.memory[member, j]``: each member's value of each variable. Both are counted from 0.
- ``s.costs[member]``: each member's cost. A lower cost is better, even when maximising.
- ``s.lower[j]``, ``s.upper[j]``: each variable's bounds.

The verbs are the built-in algorithms' own, with checks added. Their examples assume ``from hsgui.variant import *``.
"""

from math import isnan
from typing import Any

import numpy as np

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

Index = int | np.integer[Any]


@compiled
def _checked_variable(s: SearchView, j: Any) -> int:
    if not 0 <= j < s.dim:
        raise IndexError("j must be a variable's index, from 0 to s.dim - 1")
    return j


@compiled
def _checked_member(s: SearchView, member: Any) -> int:
    if not 0 <= member < s.hms:
        raise IndexError("a member's index must be from 0 to s.hms - 1")
    return member


@compiled
def chance(s: SearchView, probability: float) -> bool:
    """Return true with a given probability, by a draw from the run's random stream.

    Parameters
    ----------
    s : search
        The search that `generation` was given.
    probability : float
        From 0, for never, to 1, for always.

    Returns
    -------
    bool
        Whether the draw fell below `probability`.

    Examples
    --------
    Take nine values in ten from the memory:

    >>> def generation(s, p):
    ...     for j in range(s.dim):
    ...         if chance(s, 0.9):
    ...             copy_from(s, j, any_member(s))
    ...         else:
    ...             draw_at_random(s, j)
    ...     challenge(s, worst(s))
    """
    return operators.chance(s.engine, probability)


@compiled
def uniform(s: SearchView) -> float:
    """Return a random number from the run's random stream.

    Parameters
    ----------
    s : search
        The search that `generation` was given.

    Returns
    -------
    float
        At least 0, and less than 1.

    Examples
    --------
    Choose each value between those of the best member and another:

    >>> def generation(s, p):
    ...     other = any_member(s)
    ...     for j in range(s.dim):
    ...         gap = s.memory[other, j] - s.memory[best(s), j]
    ...         set_value(s, j, s.memory[best(s), j] + uniform(s) * gap)
    ...     challenge(s, worst(s))
    """
    return next_uniform(s.engine.rng)


@compiled
def progress(s: SearchView) -> float:
    """Return the share of the budget that has been used.

    Parameters
    ----------
    s : search
        The search that `generation` was given.

    Returns
    -------
    float
        From 0 to 1.

    Examples
    --------
    Shrink the bandwidth as the run goes on:

    >>> def generation(s, p):
    ...     for j in range(s.dim):
    ...         adjust_pitch(s, j, any_member(s), 1 - progress(s))
    ...     challenge(s, worst(s))
    """
    return selection.progress(s.engine)


@compiled
def any_member(s: SearchView) -> int:
    """Choose a member at random.

    Parameters
    ----------
    s : search
        The search that `generation` was given.

    Returns
    -------
    int
        Its index. Every member is equally likely.

    Examples
    --------
    Take each value from a member of its own:

    >>> def generation(s, p):
    ...     for j in range(s.dim):
    ...         copy_from(s, j, any_member(s))
    ...     challenge(s, worst(s))
    """
    return selection.any_member(s.engine)


@compiled
def best(s: SearchView) -> int:
    """Find the member with the lowest cost.

    Parameters
    ----------
    s : search
        The search that `generation` was given.

    Returns
    -------
    int
        Its index.

    Examples
    --------
    Search around the best member:

    >>> def generation(s, p):
    ...     for j in range(s.dim):
    ...         adjust_pitch(s, j, best(s), 0.5)
    ...     challenge(s, worst(s))
    """
    return s.engine.state.best


@compiled
def worst(s: SearchView) -> int:
    """Find the member with the highest cost.

    Parameters
    ----------
    s : search
        The search that `generation` was given.

    Returns
    -------
    int
        Its index.

    Examples
    --------
    Let a random point challenge the worst member:

    >>> def generation(s, p):
    ...     for j in range(s.dim):
    ...         draw_at_random(s, j)
    ...     challenge(s, worst(s))
    """
    return s.engine.state.worst


@compiled
def copy_from(s: SearchView, j: Index, member: Index) -> None:
    """Set x[j] to a member's value of that variable. This is memory consideration.

    Parameters
    ----------
    s : search
        The search that `generation` was given.
    j : int
        The variable, from 0 to ``s.dim - 1``.
    member : int
        The member, from 0 to ``s.hms - 1``.

    Raises
    ------
    IndexError
        If there is no such variable or member.

    Examples
    --------
    Copy the best member, except for its first variable:

    >>> def generation(s, p):
    ...     draw_at_random(s, 0)
    ...     for j in range(1, s.dim):
    ...         copy_from(s, j, best(s))
    ...     challenge(s, worst(s))
    """
    operators.copy_from(s.engine, _checked_variable(s, j), _checked_member(s, member))


@compiled
def adjust_pitch(s: SearchView, j: Index, member: Index, bw: float) -> None:
    """Set x[j] to a member's value, moved up or down by a random distance. This is pitch adjustment.

    A variable that is not continuous moves to an allowed value beside the member's, whatever `bw` is.

    Parameters
    ----------
    s : search
        The search that `generation` was given.
    j : int
        The variable, from 0 to ``s.dim - 1``.
    member : int
        The member, from 0 to ``s.hms - 1``.
    bw : float
        The bandwidth: the largest distance that the value may move.

    Raises
    ------
    IndexError
        If there is no such variable or member.
    ValueError
        If `bw` is NaN.

    Examples
    --------
    Move each value by up to 5% of its range:

    >>> def generation(s, p):
    ...     for j in range(s.dim):
    ...         adjust_pitch(s, j, any_member(s), 0.05 * (s.upper[j] - s.lower[j]))
    ...     challenge(s, worst(s))
    """
    variable = _checked_variable(s, j)
    donor = _checked_member(s, member)
    if isnan(bw):
        raise ValueError("the bandwidth is NaN")
    operators.adjust_pitch(s.engine, variable, donor, bw)
    if variable == 0:
        s.engine.state.gauges[0] = bw  # the window plots the first variable's bandwidth


@compiled
def draw_at_random(s: SearchView, j: Index) -> None:
    """Set x[j] to a random value in its range. This is random selection.

    Parameters
    ----------
    s : search
        The search that `generation` was given.
    j : int
        The variable, from 0 to ``s.dim - 1``.

    Raises
    ------
    IndexError
        If there is no such variable.

    Examples
    --------
    Search purely at random:

    >>> def generation(s, p):
    ...     for j in range(s.dim):
    ...         draw_at_random(s, j)
    ...     challenge(s, worst(s))
    """
    operators.draw_at_random(s.engine, _checked_variable(s, j))


@compiled
def set_value(s: SearchView, j: Index, value: float) -> None:
    """Set x[j] to a value that you have computed.

    Parameters
    ----------
    s : search
        The search that `generation` was given.
    j : int
        The variable, from 0 to ``s.dim - 1``.
    value : float
        It is brought within the bounds and to an allowed value, and the caption says if it had to be.

    Raises
    ------
    IndexError
        If there is no such variable.
    ValueError
        If `value` is NaN.

    Examples
    --------
    Reflect the worst member through the best:

    >>> def generation(s, p):
    ...     for j in range(s.dim):
    ...         set_value(s, j, 2 * s.memory[best(s), j] - s.memory[worst(s), j])
    ...     challenge(s, worst(s))
    """
    variable = _checked_variable(s, j)
    if isnan(value):
        raise ValueError("the value is NaN")
    # Multiplying by 1.0 makes a float of a whole number.
    operators.step_from_value(s.engine, variable, 1.0 * value, 0.0, MOVED)


@compiled
def challenge(s: SearchView, rival: Index, always: bool = False) -> bool:
    """Evaluate x, and let it replace a member if it is better.

    A generation may make several challenges, but must set every variable again before each. Once the budget is spent,
    a challenge ends the run instead.

    Parameters
    ----------
    s : search
        The search that `generation` was given.
    rival : int
        The member that x may replace, from 0 to ``s.hms - 1``.
    always : bool, default False
        Whether x replaces that member even if it is no better.

    Returns
    -------
    bool
        Whether x replaced the member.

    Raises
    ------
    IndexError
        If there is no such member.
    ValueError
        If a variable of x has not been set.

    Examples
    --------
    Let a member challenge itself with a pitch adjustment, and try a random point if that fails:

    >>> def generation(s, p):
    ...     member = any_member(s)
    ...     for j in range(s.dim):
    ...         adjust_pitch(s, j, member, 0.5)
    ...     if not challenge(s, member):
    ...         for j in range(s.dim):
    ...             draw_at_random(s, j)
    ...         challenge(s, worst(s))
    """
    member = _checked_member(s, rival)
    engine = s.engine
    if selection.spent(engine):
        raise OutOfBudget
    for j in range(s.dim):
        if isnan(engine.candidate[j]):
            raise ValueError("every variable must be set before each challenge")
    against_worst = member == engine.state.worst
    cost = selection.evaluate(engine)
    kept = selection.beats(engine, cost, member) or always
    note(engine, (1.0 if against_worst else 0.0,))  # so that the caption can say "the worst"
    if kept:
        selection.accept(engine, member, cost)
    clear_candidate(engine)
    return kept

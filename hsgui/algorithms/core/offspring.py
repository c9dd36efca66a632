"""Operators for algorithms that judge several candidates together."""

from math import exp, sqrt
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.search import NOBODY, Indices, Search, copy_point
from hsgui.algorithms.core.selection import better, evaluate, spent, store
from hsgui.algorithms.core.tracing import record_kept, record_rival
from hsgui.support.arrays import Floats
from hsgui.support.checks import MAX_COORDINATE
from hsgui.support.compiling import compiled
from hsgui.support.rng import normal


class Offspring(NamedTuple):
    """Evaluated candidates, called children, that wait to be judged together. Judging them empties the list."""

    points: Floats
    costs: Floats
    trace_rows: Indices  # where each child's trial is recorded
    made: Indices  # how many children there are, in an array of one so that kernels can change it
    order: Indices  # the members, best first, as of the last `sort_members`


def new_offspring(hms: int, dim: int, size: int | None = None) -> Offspring:
    """Make room for `size` children, or by default for as many as there are members."""
    size = size or hms
    return Offspring(
        points=np.zeros((size, dim)),
        costs=np.zeros(size),
        trace_rows=np.zeros(size, int),
        made=np.zeros(1, int),
        order=np.arange(hms),
    )


@compiled
def needs_child(s: Search, offspring: Offspring, wanted: int) -> bool:
    """Return whether there are fewer children than wanted, and the budget allows another."""
    return offspring.made[0] < wanted and not spent(s)


@compiled
def add_child(s: Search, offspring: Offspring) -> None:
    """Evaluate the candidate, and keep it among the offspring."""
    child = offspring.made[0]
    offspring.costs[child] = evaluate(s)
    offspring.trace_rows[child] = s.state.last_row
    copy_point(s.candidate, offspring.points[child])
    offspring.made[0] += 1


@compiled
def _child_beats(s: Search, offspring: Offspring, child: int, rival: int) -> bool:
    record_rival(s, offspring.trace_rows[child], rival)
    return better(offspring.costs[child], s.costs[rival])


@compiled
def accept_child(s: Search, offspring: Offspring, child: int, slot: int) -> None:
    """Put a child into the memory, in place of member `slot`."""
    record_kept(s, offspring.trace_rows[child], slot)
    store(s, slot, offspring.points[child], offspring.costs[child])


@compiled
def best_child_beating(s: Search, offspring: Offspring, rival: int) -> int:
    """Return the best of the children that beat member `rival`, or NOBODY if none does."""
    best = NOBODY
    for child in range(offspring.made[0]):
        wins = _child_beats(s, offspring, child, rival)
        if wins and (best == NOBODY or better(offspring.costs[child], offspring.costs[best])):
            best = child
    offspring.made[0] = 0
    return best


@compiled
def keep_the_fittest(s: Search, offspring: Offspring) -> None:
    """Keep the best HMS of the members and the children together."""
    for child in range(offspring.made[0]):
        if _child_beats(s, offspring, child, s.state.worst):
            accept_child(s, offspring, child, s.state.worst)
    offspring.made[0] = 0


@compiled
def keep_the_fittest_of(s: Search, offspring: Offspring, first: int, second: int) -> None:
    """Let each child in turn replace the worse of two members, if it is better. The two may be the same member."""
    for child in range(offspring.made[0]):
        worse = second if better(s.costs[first], s.costs[second]) else first
        if _child_beats(s, offspring, child, worse):
            accept_child(s, offspring, child, worse)
    offspring.made[0] = 0


@compiled
def adapt_steps(s: Search, old: Floats, new: Floats) -> None:
    """Mutate the step sizes `old` into `new`, by Schwefel's log-normal self-adaptation."""
    shared_change = normal(s.rng) / sqrt(2 * s.dim)  # one draw for all the variables
    learning_rate = 1 / sqrt(2 * sqrt(s.dim))
    for j in range(s.dim):
        factor = exp(shared_change + learning_rate * normal(s.rng))
        new[j] = min(old[j] * factor, MAX_COORDINATE)


@compiled
def replace_all_but_elites(s: Search, offspring: Offspring) -> None:
    """Replace the worst members, as last sorted, with the children, whether or not those are better."""
    for child in range(offspring.made[0]):
        member = offspring.order[s.hms - 1 - child]
        record_rival(s, offspring.trace_rows[child], member)
        accept_child(s, offspring, child, member)
    offspring.made[0] = 0

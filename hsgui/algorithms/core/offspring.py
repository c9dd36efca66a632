"""Operators for algorithms that judge several candidates together."""

from math import exp, sqrt
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.search import NOBODY, Indices, Search, copy_point
from hsgui.algorithms.core.selection import better, evaluate, spent, store
from hsgui.algorithms.core.tracing import kept_in
from hsgui.support.arrays import Floats
from hsgui.support.checks import MAX_COORDINATE
from hsgui.support.compiling import compiled
from hsgui.support.rng import normal


class Offspring(NamedTuple):
    """Evaluated candidates that await judgement. Judging them makes room for the next."""

    points: Floats
    costs: Floats
    trace_rows: Indices
    made: Indices  # one number: how many there are
    order: Indices  # the members, best first, as of the last `sort_members`


def new_offspring(hms: int, dim: int, size: int | None = None) -> Offspring:
    size = size or hms
    return Offspring(np.zeros((size, dim)), np.zeros(size), np.zeros(size, int), np.zeros(1, int), np.arange(hms))


@compiled
def needs_child(s: Search, offspring: Offspring, wanted: int) -> bool:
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
    if s.state.watched:
        trial = s.trace.trials[offspring.trace_rows[child]]
        trial.rival, trial.rival_cost = rival, s.costs[rival]
    return better(offspring.costs[child], s.costs[rival])


@compiled
def accept_child(s: Search, offspring: Offspring, child: int, slot: int) -> None:
    kept_in(s, offspring.trace_rows[child], slot)
    store(s, slot, offspring.points[child], offspring.costs[child])


@compiled
def best_child_beating(s: Search, offspring: Offspring, rival: int) -> int:
    """NOBODY if none beats member `rival`."""
    best = NOBODY
    for child in range(offspring.made[0]):
        wins = _child_beats(s, offspring, child, rival)
        if wins and (best == NOBODY or better(offspring.costs[child], offspring.costs[best])):
            best = child
    offspring.made[0] = 0
    return best


@compiled
def keep_the_fittest(s: Search, offspring: Offspring) -> None:
    """The best HMS of the members and the offspring survive."""
    for child in range(offspring.made[0]):
        if _child_beats(s, offspring, child, s.state.worst):
            accept_child(s, offspring, child, s.state.worst)
    offspring.made[0] = 0


@compiled
def keep_the_fittest_of(s: Search, offspring: Offspring, first: int, second: int) -> None:
    """The same among two members, which may be one, and the offspring."""
    for child in range(offspring.made[0]):
        worse = second if better(s.costs[first], s.costs[second]) else first
        if _child_beats(s, offspring, child, worse):
            accept_child(s, offspring, child, worse)
    offspring.made[0] = 0


@compiled
def adapt_steps(s: Search, old: Floats, new: Floats) -> None:
    """Schwefel's log-normal self-adaptation of an individual's step sizes."""
    shared, rate = normal(s.rng) / sqrt(2 * s.dim), 1 / sqrt(2 * sqrt(s.dim))
    for j in range(s.dim):
        new[j] = min(old[j] * exp(shared + rate * normal(s.rng)), MAX_COORDINATE)


@compiled
def replace_all_but_elites(s: Search, offspring: Offspring) -> None:
    """The offspring replace the worst members, as last sorted, whether or not they are better."""
    for child in range(offspring.made[0]):
        _child_beats(s, offspring, child, offspring.order[s.hms - 1 - child])  # for the record
        accept_child(s, offspring, child, offspring.order[s.hms - 1 - child])
    offspring.made[0] = 0

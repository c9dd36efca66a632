"""Operators for algorithms that rank their members, or judge several candidates together."""

from typing import NamedTuple

import numpy as np

from hsgui.algorithms.operators import any_member, better, copy_point, evaluate, store
from hsgui.algorithms.search import Indices, Search
from hsgui.compiling import compiled
from hsgui.problems.native import Floats
from hsgui.rng import below


class Brood(NamedTuple):
    """Evaluated candidates that await judgement."""

    points: Floats
    costs: Floats
    trace_rows: Indices
    order: Indices  # the members, best first, as of the last `sort_members`


def new_brood(hms: int, dim: int, size: int | None = None) -> Brood:
    size = size or hms
    return Brood(np.zeros((size, dim)), np.zeros(size), np.zeros(size, np.int64), np.arange(hms, dtype=np.int64))


@compiled
def sort_members(s: Search, order: Indices) -> None:
    """By insertion, which is quick because little changes between calls."""
    for i in range(1, s.hms):
        member, place = order[i], i
        while place > 0 and better(s.costs[member], s.costs[order[place - 1]]):
            order[place] = order[place - 1]
            place -= 1
        order[place] = member


@compiled
def other_member(s: Search, first: int) -> int:
    member = below(s.rng, s.hms - 1)
    return member + (member >= first)


@compiled
def member_besides(s: Search, first: int, second: int, third: int) -> int:
    member = any_member(s)
    while member == first or member == second or member == third:  # noqa: SIM109
        member = any_member(s)
    return member


@compiled
def set_aside(s: Search, brood: Brood, index: int) -> None:
    """Evaluate the candidate, and keep it in the brood."""
    brood.costs[index] = evaluate(s)
    brood.trace_rows[index] = s.state.judging
    copy_point(s.candidate, brood.points[index])


@compiled
def child_beats(s: Search, brood: Brood, index: int, rival: int) -> bool:
    if s.state.watched:
        trial = s.trace.trials[brood.trace_rows[index]]
        trial.rival, trial.rival_cost = rival, s.costs[rival]
    return better(brood.costs[index], s.costs[rival])


@compiled
def admit(s: Search, brood: Brood, index: int, slot: int) -> None:
    if s.state.watched:
        s.trace.trials[brood.trace_rows[index]].slot = slot
    store(s, slot, brood.points[index], brood.costs[index])


@compiled
def keep_the_fittest(s: Search, brood: Brood, count: int) -> None:
    """The best HMS of the members and the first `count` of the brood survive."""
    for index in range(count):
        if child_beats(s, brood, index, s.state.worst):
            admit(s, brood, index, s.state.worst)


@compiled
def replace_all_but_elites(s: Search, brood: Brood, count: int) -> None:
    """The first `count` of the brood replace the worst members, as last sorted, whether or not they are better."""
    for index in range(count):
        child_beats(s, brood, index, brood.order[s.hms - 1 - index])  # for the record
        admit(s, brood, index, brood.order[s.hms - 1 - index])

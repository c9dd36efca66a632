"""Van den Bergh and Engelbrecht's hybrid cooperative particle swarm. The memory is the whole swarm's own bests."""

from math import nan
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import DAS, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Role, Rule, Trial, against, result_of
from hsgui.algorithms.core.operators import step_from_value
from hsgui.algorithms.core.parameters import memory_size, real, whole
from hsgui.algorithms.core.search import copy_point
from hsgui.algorithms.core.selection import better, challenge, evaluate, progress, spent
from hsgui.algorithms.core.tracing import MOVED, announce, arrow, note, show
from hsgui.support.arrays import Floats
from hsgui.support.rng import below, uniform

FLOWN, CONTEXT = MOVED, MOVED + 1
IN_PARTS, WHOLE = range(2)
_MOST_GROUPS = 50
_PULL = 1.49


class Parameters:
    hms = memory_size(20, least=4, label="Size")
    groups = whole("K", "Groups of variables, each with a swarm of its own.", 6, 1, _MOST_GROUPS, (1, 30), live=False)
    inertia_max = real("w max", "The share of its speed that a particle keeps, at the start.", 0.9)
    inertia_min = real("w min", "The same at the end.", 0.4)


class Swarms(NamedTuple):
    """Each group's swarm has its own columns of the arrays at index IN_PARTS."""

    positions: Floats  # [IN_PARTS or WHOLE, particle, variable]
    velocities: Floats
    bests: Floats  # the groups' particles' own
    best_costs: Floats  # [group, particle]
    context: Floats  # the groups' bests, end to end
    context_cost: Floats  # one number


def new_swarms(hms: int, dim: int) -> Swarms:
    moving = np.zeros((2, hms, dim)), np.zeros((2, hms, dim))
    return Swarms(*moving, np.zeros((hms, dim)), np.full((_MOST_GROUPS, hms), nan), np.zeros(dim), np.zeros(1))


@compiled
def _columns(s: Search, groups: int, group: int) -> tuple[int, int]:
    size, longer = s.dim // groups, s.dim % groups
    return group * size + min(group, longer), (group + 1) * size + min(group + 1, longer)


@compiled
def _try(s: Search, own: Swarms, kind: int, i: int, first: int, end: int) -> None:
    """The particle's variables, and the context's for the rest."""
    announce(s, kind)
    x = own.positions[kind, i]
    for j in range(s.dim):
        mine = first <= j < end
        step_from_value(s, j, x[j] if mine else own.context[j], 0.0, rule=FLOWN if mine else CONTEXT)
        s.scratch[j] = s.candidate[j] - own.velocities[kind, i, j] * mine
        x[j] = s.candidate[j] if mine else x[j]
    arrow(s, s.scratch, s.candidate)


@compiled
def _move(s: Search, x: Floats, v: Floats, bests: tuple[Floats, Floats], inertia: float, first: int, end: int) -> None:
    for j in range(first, end):
        pull = _PULL * uniform(s.rng) * (bests[0][j] - x[j]) + _PULL * uniform(s.rng) * (bests[1][j] - x[j])
        limit = s.upper[j] - s.lower[j]  # half of this would throw a particle from a bound onto the very centre
        v[j] = min(max(inertia * v[j] + pull, -limit), limit)
        x[j] += v[j]


@compiled
def _any_but(s: Search, best: int) -> int:
    """Only the first half of a swarm may be overwritten."""
    chosen = best
    while chosen == best:
        chosen = below(s.rng, s.hms // 2)
    return chosen


@compiled
def _search_group(s: Search, own: Swarms, group: int, first: int, end: int, inertia: float) -> None:
    for i in range(s.hms):
        if spent(s):
            return
        _try(s, own, IN_PARTS, i, first, end)
        cost = evaluate(s)
        if better(cost, own.best_costs[group, i]):
            own.best_costs[group, i] = cost
            copy_point(s.candidate[first:end], own.bests[i, first:end])
        gain = better(cost, own.context_cost[0])
        note(s, (1.0 * gain,))
        if gain:
            own.context_cost[0] = cost
            copy_point(s.candidate, own.context)
    for i in range(s.hms):
        _move(
            s, own.positions[IN_PARTS, i], own.velocities[IN_PARTS, i], (own.bests[i], own.context), inertia, first, end
        )


@compiled
def generation(s: Search, p: Parameters, own: Swarms) -> None:
    inertia, groups = p.inertia_max + (p.inertia_min - p.inertia_max) * progress(s), min(p.groups, s.dim)
    show(s, (inertia,))
    if s.state.generation == s.state.hand_moves + 1:
        own.context_cost[0] = s.costs[s.state.best]
        copy_point(s.memory[s.state.best], own.context)
        for i in range(s.hms):
            for target in (own.positions[IN_PARTS, i], own.positions[WHOLE, i], own.bests[i]):
                copy_point(s.memory[i], target)
    for group in range(groups):
        first, end = _columns(s, groups, group)
        _search_group(s, own, group, first, end, inertia)
    copy_point(own.context, own.positions[WHOLE, _any_but(s, s.state.best)])
    for i in range(s.hms):
        if not spent(s):
            _try(s, own, WHOLE, i, 0, s.dim)
            challenge(s, i)
    for i in range(s.hms):
        _move(
            s,
            own.positions[WHOLE, i],
            own.velocities[WHOLE, i],
            (s.memory[i], s.memory[s.state.best]),
            inertia,
            0,
            s.dim,
        )
    for group in range(groups):
        leader, (first, end) = 0, _columns(s, groups, group)
        for i in range(s.hms):
            leader = i if better(own.best_costs[group, i], own.best_costs[group, leader]) else leader
        copy_point(s.memory[s.state.best, first:end], own.positions[IN_PARTS, _any_but(s, leader), first:end])


def _verdict(trial: Trial) -> str:
    if trial.move == WHOLE:
        return against("its own best")(trial)
    return f"{result_of(trial)} {'improves' if trial.facts[0] else 'does not improve'} the context."


CPSO_H6 = Algorithm(
    name="cpso-h6",
    label="CPSO-H6",
    title="Cooperative particle swarms",
    citation=f"Van den Bergh and Engelbrecht (2004), compared in {DAS}; size, inertia and speed limit are ours",
    idea="Each group of variables has its own swarm. A particle is evaluated together with the other groups’ best "
    "values, the context. This is fast on separable functions. One more swarm has all the variables, and shares its "
    "best with them.",
    generation=generation,
    narration=Narration(
        (
            Line("for each group’s swarm, each particle:"),
            Line("  try its values within the context", (CONTEXT,)),
            Line("  then move, as in PSO"),
            Line("give the context to the whole swarm"),
            Line("try and move the whole swarm", (FLOWN,)),
            Line("give its best back to the groups"),
        ),
        rules={
            FLOWN: Rule(Role.OTHER, "is the particle’s", guide=False),
            CONTEXT: Rule(Role.BEST, "from the context", guide=False),
        },
        arrows={0: Rule(Role.OTHER, "velocity")},
        moves={IN_PARTS: "One group", WHOLE: "Whole swarm"},
        verdict=_verdict,
    ),
    watch={"hms": 10, "inertia_max": 0.7},
    watch_evaluations=1200,
    presets={"Das, V-C": {}},
    gauges=("inertia",),
    own_state=new_swarms,
    most_trials=lambda p: (p.groups + 1) * p.hms,
)

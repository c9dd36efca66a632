"""Van den Bergh and Engelbrecht's hybrid cooperative particle swarm.

The variables are divided into groups, and each group has a swarm that searches only those variables. Its particles
are evaluated within the *context*: the best values that the other groups have found. One more swarm, the *whole*
swarm, searches all the variables. The memory holds the best point so far of each of its particles.
"""

from math import nan
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import DAS, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Role, Rule, Trial, against, result_of
from hsgui.algorithms.core.operators import step_from_value
from hsgui.algorithms.core.parameters import memory_size, real, whole
from hsgui.algorithms.core.search import copy_point
from hsgui.algorithms.core.selection import better, challenge, evaluate, is_first_generation, progress, spent
from hsgui.algorithms.core.tracing import MOVED, announce, note, show_arrow, show_gauges
from hsgui.support.arrays import Floats
from hsgui.support.rng import below, uniform

FLOWN = MOVED
CONTEXT = MOVED + 1
GROUPED, WHOLE = range(2)  # the two kinds of swarm, and so of move
_MAX_GROUPS = 50
_PULL = 1.49  # toward a particle's own best, and toward its swarm's


class Parameters:
    hms = memory_size(20, least=4, population_label="Size")
    groups = whole("K", "Groups of variables, each with a swarm of its own.", 6, 1, _MAX_GROUPS, (1, 30), live=False)
    inertia_max = real("w max", "The share of its speed that a particle keeps, at the start.", 0.9)
    inertia_min = real("w min", "The same at the end.", 0.4)


class Swarms(NamedTuple):
    """All the particles. The groups' swarms share arrays, in which each uses the columns of its own variables."""

    positions: Floats  # [GROUPED or WHOLE, particle, variable]
    velocities: Floats  # likewise
    bests: Floats  # [particle, variable]: the best position so far of each particle in the groups' swarms
    best_costs: Floats  # [group, particle]
    context: Floats  # the groups' best values, end to end
    context_cost: Floats  # in an array of one, so that kernels can change it


def new_swarms(hms: int, dim: int) -> Swarms:
    return Swarms(
        positions=np.zeros((2, hms, dim)),
        velocities=np.zeros((2, hms, dim)),
        bests=np.zeros((hms, dim)),
        best_costs=np.full((_MAX_GROUPS, hms), nan),
        context=np.zeros(dim),
        context_cost=np.zeros(1),
    )


@compiled
def _start_from_memory(s: Search, own: Swarms) -> None:
    own.context_cost[0] = s.costs[s.state.best]
    copy_point(s.memory[s.state.best], own.context)
    for i in range(s.hms):
        copy_point(s.memory[i], own.positions[GROUPED, i])
        copy_point(s.memory[i], own.positions[WHOLE, i])
        copy_point(s.memory[i], own.bests[i])


@compiled
def _variables_of(s: Search, groups: int, group: int) -> tuple[int, int]:
    """Return (first, end), where range(first, end) is the group's variables."""
    size = s.dim // groups
    longer_groups = s.dim % groups  # these come first, and have one variable more
    first = group * size + min(group, longer_groups)
    end = (group + 1) * size + min(group + 1, longer_groups)
    return first, end


@compiled
def _make_candidate(s: Search, own: Swarms, kind: int, i: int, first: int, end: int) -> None:
    """Take the variables in range(first, end) from particle i, and the rest from the context."""
    announce(s, kind)
    x = own.positions[kind, i]
    arrow_tail = s.scratch
    for j in range(s.dim):
        in_group = first <= j < end
        value = x[j] if in_group else own.context[j]
        step_from_value(s, j, value, 0.0, rule=FLOWN if in_group else CONTEXT)
        if in_group:
            x[j] = s.candidate[j]  # a bound stops the particle
            arrow_tail[j] = s.candidate[j] - own.velocities[kind, i, j]
        else:
            arrow_tail[j] = s.candidate[j]
    show_arrow(s, arrow_tail, s.candidate)


@compiled
def _move(
    s: Search, x: Floats, v: Floats, own_best: Floats, swarm_best: Floats, inertia: float, first: int, end: int
) -> None:
    """Update a particle's velocity v and position x as PSO does, in the variables of range(first, end)."""
    for j in range(first, end):
        own_pull = _PULL * uniform(s.rng) * (own_best[j] - x[j])
        swarm_pull = _PULL * uniform(s.rng) * (swarm_best[j] - x[j])
        speed = inertia * v[j] + (own_pull + swarm_pull)
        limit = s.upper[j] - s.lower[j]  # half of this would throw a particle from a bound onto the very centre
        v[j] = min(max(speed, -limit), limit)
        x[j] += v[j]


@compiled
def _particle_to_overwrite(s: Search, best: int) -> int:
    """Choose a particle at random from the first half of a swarm, but not its best."""
    chosen = best
    while chosen == best:
        chosen = below(s.rng, s.hms // 2)
    return chosen


@compiled
def _search_group(s: Search, own: Swarms, group: int, first: int, end: int, inertia: float) -> None:
    """Evaluate each particle of one group's swarm within the context, and then move them all."""
    for i in range(s.hms):
        if spent(s):
            return
        _make_candidate(s, own, GROUPED, i, first, end)
        cost = evaluate(s)
        if better(cost, own.best_costs[group, i]):
            own.best_costs[group, i] = cost
            copy_point(s.candidate[first:end], own.bests[i, first:end])
        improves_context = better(cost, own.context_cost[0])
        note(s, (1.0 if improves_context else 0.0,))  # for `_verdict`
        if improves_context:
            own.context_cost[0] = cost
            copy_point(s.candidate, own.context)
    for i in range(s.hms):
        x = own.positions[GROUPED, i]
        v = own.velocities[GROUPED, i]
        _move(s, x, v, own.bests[i], own.context, inertia, first, end)


@compiled
def _search_whole(s: Search, own: Swarms, inertia: float) -> None:
    """Evaluate each particle of the whole swarm, and then move them all."""
    for i in range(s.hms):
        if not spent(s):
            _make_candidate(s, own, WHOLE, i, 0, s.dim)
            challenge(s, i)
    for i in range(s.hms):
        x = own.positions[WHOLE, i]
        v = own.velocities[WHOLE, i]
        _move(s, x, v, s.memory[i], s.memory[s.state.best], inertia, 0, s.dim)


@compiled
def _give_context_to_whole(s: Search, own: Swarms) -> None:
    """Put one particle of the whole swarm at the context."""
    particle = _particle_to_overwrite(s, s.state.best)
    copy_point(own.context, own.positions[WHOLE, particle])


@compiled
def _give_best_to_groups(s: Search, own: Swarms, groups: int) -> None:
    """Put one particle of each group's swarm at the whole swarm's best point."""
    for group in range(groups):
        first, end = _variables_of(s, groups, group)
        costs = own.best_costs[group]
        best = 0
        for i in range(s.hms):
            best = i if better(costs[i], costs[best]) else best
        particle = _particle_to_overwrite(s, best)
        copy_point(s.memory[s.state.best, first:end], own.positions[GROUPED, particle, first:end])


@compiled
def generation(s: Search, p: Parameters, own: Swarms) -> None:
    inertia = p.inertia_max + (p.inertia_min - p.inertia_max) * progress(s)
    groups = min(p.groups, s.dim)
    show_gauges(s, (inertia,))
    if is_first_generation(s):
        _start_from_memory(s, own)
    for group in range(groups):
        first, end = _variables_of(s, groups, group)
        _search_group(s, own, group, first, end, inertia)
    _give_context_to_whole(s, own)
    _search_whole(s, own, inertia)
    _give_best_to_groups(s, own, groups)


def _verdict(trial: Trial) -> str:
    if trial.move == WHOLE:
        return against("its own best")(trial)
    improves_context = trial.facts[0]
    return f"{result_of(trial)} {'improves' if improves_context else 'does not improve'} the context."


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
        moves={GROUPED: "One group", WHOLE: "Whole swarm"},
        verdict=_verdict,
    ),
    watch={"hms": 10, "inertia_max": 0.7},
    watch_evaluations=1200,
    presets={"Das, V-C": {}},
    gauges=("inertia",),
    own_state=new_swarms,
    max_trials=lambda p: (p.groups + 1) * p.hms,
)

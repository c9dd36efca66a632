"""Runarsson and Yao's (μ, λ) evolution strategy with stochastic ranking, which Das et al. call RY."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import DAS, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Trial, result_of
from hsgui.algorithms.core.offspring import Offspring, accept_child, adapt_steps, add_child, needs_child, new_offspring
from hsgui.algorithms.core.operators import step_from
from hsgui.algorithms.core.parameters import memory_size, real, whole
from hsgui.algorithms.core.search import Indices, copy_point
from hsgui.algorithms.core.selection import any_member, better
from hsgui.algorithms.core.tracing import MOVED, show
from hsgui.problems.native import OBJECTIVE, SQUARED_VIOLATION
from hsgui.support.arrays import Floats
from hsgui.support.rng import happens, normal

_MOST_OFFSPRING = 400
_REDRAWS = 10


class Parameters:
    hms = memory_size(30, label="μ")
    offspring = whole(
        "λ", "Children in each generation; at least μ are made.", 200, 1, _MOST_OFFSPRING, (1, 400), live=False
    )
    pf = real("Pf", "Chance to compare only f, when a constraint is broken.", 0.45)


class Population(NamedTuple):
    children: Offspring
    steps: Floats  # the parents'
    child_steps: Floats
    objectives: Floats  # the children's, as costs without any penalty
    violations: Floats
    ranking: Indices


def new_population(hms: int, dim: int) -> Population:
    size = max(hms, _MOST_OFFSPRING)
    steps = np.zeros((hms, dim)), np.zeros((size, dim))
    return Population(new_offspring(hms, dim, size), *steps, np.zeros(size), np.zeros(size), np.zeros(size, int))


@compiled
def _breed(s: Search, own: Population, child: int) -> None:
    parent, steps = child % s.hms, own.child_steps[child]
    for j in range(s.dim):
        steps[j] = (own.steps[parent, j] + own.steps[any_member(s), j]) / 2
    adapt_steps(s, steps, steps)
    for j in range(s.dim):
        steps[j], step = min(steps[j], (s.upper[j] - s.lower[j]) / sqrt(s.dim)), 0.0
        for _ in range(_REDRAWS):
            tried = steps[j] * normal(s.rng)
            if s.lower[j] <= s.memory[parent, j] + tried <= s.upper[j]:
                step = tried
                break
        step_from(s, j, parent, step)
    add_child(s, own.children)
    own.violations[child] = violation = s.objective.work[SQUARED_VIOLATION]
    own.objectives[child] = own.children.costs[child] if violation == 0 else s.state.sign * s.objective.work[OBJECTIVE]


@compiled
def _rank(s: Search, own: Population, count: int, pf: float) -> None:
    """A bubble sort that sometimes overlooks the constraints."""
    ranking = own.ranking
    for place in range(count):
        ranking[place] = place
    for _ in range(count):
        swapped = False
        for place in range(count - 1):
            a, b = ranking[place], ranking[place + 1]
            by_objective = (own.violations[a] == 0 and own.violations[b] == 0) or happens(s.rng, pf)
            if (
                better(own.objectives[b], own.objectives[a])
                if by_objective
                else better(own.violations[b], own.violations[a])
            ):
                ranking[place], ranking[place + 1], swapped = b, a, True
        if not swapped:
            return


@compiled
def generation(s: Search, p: Parameters, own: Population) -> None:
    if s.state.generation == s.state.hand_moves + 1:
        for i in range(s.hms):
            for j in range(s.dim):
                own.steps[i, j] = (s.upper[j] - s.lower[j]) / sqrt(s.dim)
    while needs_child(s, own.children, max(p.offspring, s.hms)):
        _breed(s, own, own.children.made[0])
    count, own.children.made[0] = own.children.made[0], 0
    _rank(s, own, count, p.pf)
    for place in range(min(count, s.hms)):
        accept_child(s, own.children, own.ranking[place], place)
        copy_point(own.child_steps[own.ranking[place]], own.steps[place])
    show(s, (own.steps[0, 0],))


def _verdict(trial: Trial) -> str:
    return f"{result_of(trial)} " + (
        f"is ranked {trial.slot + 1}: a parent." if trial.kept else "is not ranked among the parents."
    )


SRES = Algorithm(
    name="sres",
    label="SRES",
    title="Stochastic ranking (RY)",
    citation=f"Runarsson and Yao (2000), called RY in {DAS}; μ = 30, and starting from μ points, are our readings",
    idea="Each child has its own step sizes, and no parent stays. The ranking usually compares constraints first, and "
    "sometimes only f. This keeps the search near the edge of the feasible region.",
    generation=generation,
    narration=Narration(
        (
            Line("λ times, from each parent in turn:"),
            Line("  σ ← averaged, then mutated"),
            Line("  x[j] ← its x[j] + σ[j]·N(0, 1)", (MOVED,)),
            Line("sort by violation, or with Pf by f"),
            Line("the first μ replace the parents", if_kept=True),
        ),
        verdict=_verdict,
    ),
    watch={"hms": 10, "offspring": 50},
    watch_evaluations=2500,
    presets={"Das, V-D": {"pf": 0.475}},
    gauges=("bw",),
    own_state=new_population,
    most_trials=lambda p: max(p.offspring, p.hms),
)

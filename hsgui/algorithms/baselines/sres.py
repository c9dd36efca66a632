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
from hsgui.algorithms.core.selection import any_member, better, is_first_generation
from hsgui.algorithms.core.tracing import MOVED, show_gauges
from hsgui.problems.native import OBJECTIVE, SQUARED_VIOLATION
from hsgui.support.arrays import Floats
from hsgui.support.rng import happens, normal

_MAX_OFFSPRING = 400
_MAX_DRAWS = 10  # of a step that must stay within the bounds


class Parameters:
    hms = memory_size(30, population_label="μ")
    offspring = whole(
        "λ", "Children in each generation; at least μ are made.", 200, 1, _MAX_OFFSPRING, (1, 400), live=False
    )
    pf = real("Pf", "Chance to compare only f, when a constraint is broken.", 0.45)


class Population(NamedTuple):
    """The children, and the step sizes σ. The parents are the memory."""

    children: Offspring
    parent_steps: Floats
    child_steps: Floats
    objectives: Floats  # of the children, as costs without any penalty
    violations: Floats  # of the children: the sum of squares over the constraints
    ranking: Indices  # the children, best first


def new_population(hms: int, dim: int) -> Population:
    size = max(hms, _MAX_OFFSPRING)
    return Population(
        children=new_offspring(hms, dim, size),
        parent_steps=np.zeros((hms, dim)),
        child_steps=np.zeros((size, dim)),
        objectives=np.zeros(size),
        violations=np.zeros(size),
        ranking=np.zeros(size, int),
    )


@compiled
def _largest_step_size(s: Search, j: int) -> float:
    return (s.upper[j] - s.lower[j]) / sqrt(s.dim)


@compiled
def _step_within_bounds(s: Search, j: int, parent: int, sigma: float) -> float:
    """Draw a Gaussian step that keeps the parent's x[j] within its bounds. Return 0 if every draw fails."""
    for _ in range(_MAX_DRAWS):
        step = sigma * normal(s.rng)
        if s.lower[j] <= s.memory[parent, j] + step <= s.upper[j]:
            return step
    return 0.0


@compiled
def _breed(s: Search, own: Population, child: int) -> None:
    """Make and evaluate a child. The parents take turns."""
    parent = child % s.hms
    steps = own.child_steps[child]
    for j in range(s.dim):
        steps[j] = (own.parent_steps[parent, j] + own.parent_steps[any_member(s), j]) / 2
    adapt_steps(s, steps, steps)
    for j in range(s.dim):
        steps[j] = min(steps[j], _largest_step_size(s, j))
        step_from(s, j, parent, _step_within_bounds(s, j, parent, steps[j]))
    add_child(s, own.children)

    own.violations[child] = s.objective.work[SQUARED_VIOLATION]
    if own.violations[child] == 0:
        own.objectives[child] = own.children.costs[child]
    else:
        own.objectives[child] = s.state.sign * s.objective.work[OBJECTIVE]


@compiled
def _rank(s: Search, own: Population, count: int, pf: float) -> None:
    """Rank the children stochastically: by a bubble sort in which, with chance pf, a comparison ignores constraints."""
    ranking = own.ranking
    for place in range(count):
        ranking[place] = place
    for _ in range(count):
        swapped = False
        for place in range(count - 1):
            a = ranking[place]
            b = ranking[place + 1]
            both_feasible = own.violations[a] == 0 and own.violations[b] == 0
            if both_feasible or happens(s.rng, pf):
                out_of_order = better(own.objectives[b], own.objectives[a])
            else:
                out_of_order = better(own.violations[b], own.violations[a])
            if out_of_order:
                ranking[place] = b
                ranking[place + 1] = a
                swapped = True
        if not swapped:
            return


@compiled
def generation(s: Search, p: Parameters, own: Population) -> None:
    if is_first_generation(s):
        for i in range(s.hms):
            for j in range(s.dim):
                own.parent_steps[i, j] = _largest_step_size(s, j)
    while needs_child(s, own.children, max(p.offspring, s.hms)):
        _breed(s, own, own.children.made[0])
    count = own.children.made[0]
    _rank(s, own, count, p.pf)
    for place in range(min(count, s.hms)):  # the best children replace the parents
        child = own.ranking[place]
        accept_child(s, own.children, child, place)
        copy_point(own.child_steps[child], own.parent_steps[place])
    own.children.made[0] = 0
    show_gauges(s, (own.parent_steps[0, 0],))


def _verdict(trial: Trial) -> str:
    if trial.kept:
        return f"{result_of(trial)} is ranked {trial.slot + 1}: a parent."
    return f"{result_of(trial)} is not ranked among the parents."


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
            Line("sort by violation, or with Pf by f", chances=("Pf",)),
            Line("the first μ replace the parents", if_kept=True),
        ),
        verdict=_verdict,
    ),
    watch={"hms": 10, "offspring": 50},
    watch_evaluations=2500,
    presets={"Das, V-D": {"pf": 0.475}},
    gauges=("bw",),
    own_state=new_population,
    max_trials=lambda p: max(p.offspring, p.hms),
)

"""Ant colony optimisation for continuous domains, in which an archive of solutions stands for the pheromone."""

from hsgui.algorithms.core.algorithm import Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration
from hsgui.algorithms.core.offspring import Offspring, add_child, keep_the_fittest, needs_child, new_offspring
from hsgui.algorithms.core.operators import step_from
from hsgui.algorithms.core.parameters import memory_size, real
from hsgui.algorithms.core.search import Indices
from hsgui.algorithms.core.selection import sort_members
from hsgui.algorithms.core.tracing import MOVED
from hsgui.support.arrays import Floats
from hsgui.support.rng import normal


class Parameters:
    hms = memory_size(50, least=2, population_label="Ants")
    q = real("q", "Small values make ants follow only the best.", 0.1)
    xi = real("ξ", "The Gaussian’s width ÷ the mean distance.", 0.85, 0, 3)


@compiled
def _choose_guide(s: Search, order: Indices, q: float) -> int:
    """Choose a member. The weights fall with rank, as a Gaussian with standard deviation q·size."""
    rank = s.hms
    while rank >= s.hms:
        rank = int(abs(normal(s.rng)) * q * s.hms)
    return order[rank]


@compiled
def _sum_distances(s: Search, guide: int, totals: Floats) -> None:
    """Write into `totals`, for each variable, the sum of the members' distances from the guide."""
    for j in range(s.dim):
        totals[j] = 0.0
    for i in range(s.hms):
        for j in range(s.dim):
            totals[j] += abs(s.memory[i, j] - s.memory[guide, j])


@compiled
def generation(s: Search, p: Parameters, offspring: Offspring) -> None:
    sort_members(s, offspring.order)
    total_distances = s.scratch
    while needs_child(s, offspring, s.hms):
        guide = _choose_guide(s, offspring.order, p.q)
        _sum_distances(s, guide, total_distances)
        for j in range(s.dim):
            sigma = p.xi * total_distances[j] / (s.hms - 1)
            step_from(s, j, guide, sigma * normal(s.rng))
        add_child(s, offspring)
    keep_the_fittest(s, offspring)


ACO = Algorithm(
    name="aco",
    label="ACO",
    title="Continuous ant colony",
    citation="Socha and Dorigo’s ACOR (2008). Wang’s pheromone settings belong to a discrete ACO and do not "
    "apply here; we keep his 50 ants",
    idea="Each ant chooses a good member and draws a point near it, from a Gaussian. The width is that member’s mean "
    "distance from the others. The best of old and new stay.",
    generation=generation,
    narration=Narration(
        (
            Line("for each ant:"),
            Line("  choose a member, good ones more often"),
            Line("  σ[j] ← ξ·its mean distance in j"),
            Line("  x[j] ← its x[j] + σ[j]·N(0, 1)", (MOVED,)),
            Line("keep the best of old and new", if_kept=True),
        ),
    ),
    watch={"hms": 20, "q": 0.2, "xi": 0.6},
    watch_evaluations=1200,
    presets={"Wang, 4.1": {}},
    own_state=new_offspring,
    max_trials=lambda p: p.hms,
)

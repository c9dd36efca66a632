"""A real-coded genetic algorithm, and the stud GA, in which the best member is a parent of every child."""

from dataclasses import replace
from math import inf, isfinite

from hsgui.algorithms.core.algorithm import WANG, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import MUTATION_RULES, Line, Narration, kept_regardless
from hsgui.algorithms.core.offspring import Offspring, add_child, needs_child, new_offspring, replace_all_but_elites
from hsgui.algorithms.core.operators import chance, copy_from, draw_at_random
from hsgui.algorithms.core.parameters import ELITES, MUTATION, memory_size, real
from hsgui.algorithms.core.search import Indices
from hsgui.algorithms.core.selection import any_member, sort_members
from hsgui.algorithms.core.tracing import COPIED, RANDOM, Question
from hsgui.support.rng import below, happens, uniform


class Parameters:
    hms = memory_size(50, least=2, population_label="Size")
    crossover = real("pc", "Chance that a child has two parents.", 1.0)
    pm = MUTATION
    elites = ELITES


@compiled
def _weight(cost: float, worst_cost: float) -> float:
    """Return a member's share of the roulette wheel: how far it beats the worst."""
    return worst_cost - cost if isfinite(cost) else 0.0


@compiled
def choose_by_roulette(s: Search, order: Indices) -> int:
    """Choose a member, with a chance in proportion to its weight."""
    worst_cost = -inf
    for cost in s.costs:
        if isfinite(cost):
            worst_cost = max(worst_cost, cost)
    total_weight = 0.0
    for cost in s.costs:
        total_weight += _weight(cost, worst_cost)
    remaining = uniform(s.rng) * total_weight
    for member in order:
        remaining -= _weight(s.costs[member], worst_cost)
        if remaining < 0:
            return member
    return any_member(s)  # no member has any weight


@compiled
def breed(s: Search, p: Parameters, offspring: Offspring, stud: bool) -> None:
    """Replace all but the elites with children. With `stud`, one parent is always the best member."""
    order = offspring.order
    sort_members(s, order)
    while needs_child(s, offspring, max(1, s.hms - p.elites)):
        first = order[0] if stud else choose_by_roulette(s, order)
        second = choose_by_roulette(s, order)
        if happens(s.rng, 0.5):
            first, second = second, first
        # One-point crossover: the variables before the cut come from the first parent.
        cut = s.dim
        if chance(s, p.crossover, Question.JOIN_PARENTS):
            cut = 1 + below(s.rng, s.dim - 1)
        for j in range(s.dim):
            if chance(s, p.pm, Question.MUTATE_AT_RANDOM):
                draw_at_random(s, j)
            else:
                copy_from(s, j, first if j < cut else second)
        add_child(s, offspring)
    replace_all_but_elites(s, offspring)


@compiled
def generation(s: Search, p: Parameters, offspring: Offspring) -> None:
    breed(s, p, offspring, stud=False)


@compiled
def stud_generation(s: Search, p: Parameters, offspring: Offspring) -> None:
    breed(s, p, offspring, stud=True)


def _narration(parents: str) -> Narration:
    pseudocode = (
        Line("for each place, except the elites’:"),
        Line(f"  parents: {parents}"),
        Line("  join them at a random cut", (COPIED,)),
        Line("  with pm: x[j] ← anywhere in range", (RANDOM,), chances=("pm",)),
        Line("the children take those places", if_kept=True),
    )
    return Narration(pseudocode, rules=MUTATION_RULES, verdict=kept_regardless)


_SETTINGS_NOTE = f"with the settings of {WANG}, 4.1; genes are real numbers, and mutation draws a new one"

GA = Algorithm(
    name="ga",
    label="GA",
    title="Genetic algorithm",
    citation=f"Holland (1975), {_SETTINGS_NOTE}",
    idea="Two parents are chosen by roulette: better members more often. Each gives the child one part of its "
    "variables. The children replace every member except the few best, the elites.",
    generation=generation,
    narration=_narration("two by roulette"),
    watch={"hms": 20, "pm": 0.1},
    watch_evaluations=1200,
    presets={"Wang, 4.1": {}},
    own_state=new_offspring,
    max_trials=lambda p: p.hms,
)
STUD_GA = replace(
    GA,
    name="stud-ga",
    label="Stud GA",
    title="Stud genetic algorithm",
    citation=f"Khatib and Fleming (1998), {_SETTINGS_NOTE}",
    idea="A genetic algorithm in which the best member is a parent of every child. It converges sooner, and only "
    "mutation brings new values.",
    generation=stud_generation,
    narration=_narration("the best, and one by roulette"),
)

"""A real-coded genetic algorithm, and the stud GA, in which the best member sires every child."""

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
    hms = memory_size(50, least=2, label="Size")
    crossover = real("pc", "Chance that a child has two parents.", 1.0)
    pm = MUTATION
    elites = ELITES


@compiled
def spin_wheel(s: Search, order: Indices) -> int:
    """A member, with a chance in proportion to how far it beats the worst."""
    worst, total = -inf, 0.0
    for cost in s.costs:
        worst = max(worst, cost) if isfinite(cost) else worst
    for cost in s.costs:
        total += worst - cost if isfinite(cost) else 0.0
    left = uniform(s.rng) * total
    for member in order:
        left -= worst - s.costs[member] if isfinite(s.costs[member]) else 0.0
        if left < 0:
            return member
    return any_member(s)


@compiled
def breed(s: Search, p: Parameters, offspring: Offspring, stud: bool) -> None:
    sort_members(s, offspring.order)
    while needs_child(s, offspring, max(1, s.hms - p.elites)):
        first, second = offspring.order[0] if stud else spin_wheel(s, offspring.order), spin_wheel(s, offspring.order)
        if happens(s.rng, 0.5):
            first, second = second, first
        cut = 1 + below(s.rng, s.dim - 1) if chance(s, p.crossover, Question.JOIN_PARENTS) else s.dim
        for j in range(s.dim):
            if chance(s, p.pm, Question.MUTATE_AT_RANDOM):
                draw_at_random(s, j)
            else:
                copy_from(s, j, first if j < cut else second)
        add_child(s, offspring)
    replace_all_but_elites(s, offspring)


@compiled
def plain(s: Search, p: Parameters, offspring: Offspring) -> None:
    breed(s, p, offspring, False)


@compiled
def with_stud(s: Search, p: Parameters, offspring: Offspring) -> None:
    breed(s, p, offspring, True)


def _narration(parents: str) -> Narration:
    pseudocode = (
        Line("for each place, except the elites’:"),
        Line(f"  parents: {parents}"),
        Line("  join them at a random cut", (COPIED,)),
        Line("  with pm: x[j] ← anywhere in range", (RANDOM,)),
        Line("the children take those places", if_kept=True),
    )
    return Narration(pseudocode, rules=MUTATION_RULES, verdict=kept_regardless)


_READING = f"with the settings of {WANG}, 4.1; genes are real numbers, and mutation draws a new one"

GA = Algorithm(
    name="ga",
    label="GA",
    title="Genetic algorithm",
    citation=f"Holland (1975), {_READING}",
    idea="Two parents are chosen by roulette: better members more often. Each gives the child one part of its "
    "variables. The children replace every member except the few best, the elites.",
    generation=plain,
    narration=_narration("two by roulette"),
    watch={"hms": 20, "pm": 0.1},
    watch_evaluations=1200,
    presets={"Wang, 4.1": {}},
    own_state=new_offspring,
    most_trials=lambda p: p.hms,
)
STUD_GA = replace(
    GA,
    name="stud-ga",
    label="Stud GA",
    title="Stud genetic algorithm",
    citation=f"Khatib and Fleming (1998), {_READING}",
    idea="A genetic algorithm in which the best member is a parent of every child. It converges sooner, and only "
    "mutation brings new values.",
    generation=with_stud,
    narration=_narration("the best, and one by roulette"),
)

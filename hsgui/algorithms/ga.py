"""A real-coded genetic algorithm, and the stud GA, in which the best member sires every child."""

from math import inf, isfinite

from hsgui.algorithms.algorithm import WANG, Algorithm
from hsgui.algorithms.brood import Brood, new_brood, replace_all_but_elites, set_aside, sort_members
from hsgui.algorithms.narration import Line, Narration, succession
from hsgui.algorithms.operators import COPIED, RANDOM, any_member, chance, copy_from, draw_at_random, spent
from hsgui.algorithms.parameters import ELITES, MUTATION, memory_size, real
from hsgui.algorithms.search import Indices, Search
from hsgui.compiling import compiled
from hsgui.rng import below, uniform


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
def breed(s: Search, p: Parameters, brood: Brood, stud: bool) -> None:
    sort_members(s, brood.order)
    made = 0
    while made < max(1, s.hms - p.elites) and not spent(s):
        first, second = brood.order[0] if stud else spin_wheel(s, brood.order), spin_wheel(s, brood.order)
        if chance(s, 0.5):
            first, second = second, first
        cut = 1 + below(s.rng, s.dim - 1) if chance(s, p.crossover) else s.dim
        for j in range(s.dim):
            if chance(s, p.pm):
                draw_at_random(s, j)
            else:
                copy_from(s, j, first if j < cut else second)
        set_aside(s, brood, made)
        made += 1
    replace_all_but_elites(s, brood, made)


@compiled
def plain(s: Search, p: Parameters, brood: Brood) -> None:
    breed(s, p, brood, False)


@compiled
def with_stud(s: Search, p: Parameters, brood: Brood) -> None:
    breed(s, p, brood, True)


def _declared(name: str, label: str, title: str, source: str, idea: str, parents: str, stud: bool) -> Algorithm:
    return Algorithm(
        name=name,
        label=label,
        title=title,
        citation=f"{source}, with the settings of {WANG}, 4.1; genes are real numbers, and mutation draws one afresh",
        idea=idea,
        takes=Parameters,
        generation=with_stud if stud else plain,
        narration=Narration(
            (
                Line("for each place but the elites’:"),
                Line(f"  parents: {parents}"),
                Line("  join them at a random cut", (COPIED,)),
                Line("  with pm: x[j] ← anywhere in range", (RANDOM,)),
                Line("the children take those places", if_kept=True),
            ),
            verdict=succession,
        ),
        watch={"hms": 20, "pm": 0.1},
        watch_evaluations=1200,
        presets={"Wang, 4.1": {}},
        own_state=new_brood,
        most_trials=lambda p: p.hms,
    )


GA = _declared(
    "ga",
    "GA",
    "Genetic algorithm",
    "Holland (1975)",
    "Two parents, chosen by roulette, each give a child one stretch of its variables. The children replace all but a "
    "few elites.",
    "two by roulette",
    stud=False,
)
STUD_GA = _declared(
    "stud-ga",
    "Stud GA",
    "Stud genetic algorithm",
    "Khatib and Fleming (1998)",
    "A genetic algorithm in which the best member is a parent of every child. It converges sooner, and relies on "
    "mutation for anything new.",
    "the best, and one by roulette",
    stud=True,
)

"""Differential evolution, DE/rand/1/bin."""

from hsgui.algorithms.algorithm import DAS, Algorithm
from hsgui.algorithms.brood import member_besides, other_member
from hsgui.algorithms.narration import Line, Narration, Role, Rule, against
from hsgui.algorithms.operators import INHERITED, OWN_RULES, arrow, challenge, chance, inherit, place, spent
from hsgui.algorithms.parameters import CROSSOVER, memory_size, real
from hsgui.algorithms.search import Search
from hsgui.compiling import compiled
from hsgui.rng import below

MUTATED = OWN_RULES


class Parameters:
    hms = memory_size(50, least=4, label="Size")
    f = real("F", "The share of the difference that is added.", 0.5, 0, 2)
    cr = CROSSOVER


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    for i in range(s.hms):
        if spent(s):
            return
        a = other_member(s, i)
        b = member_besides(s, i, a, a)
        c = member_besides(s, i, a, b)
        surely = below(s.rng, s.dim)
        for j in range(s.dim):
            if chance(s, p.cr) or j == surely:
                place(s, j, MUTATED, a, s.memory[a, j], p.f * (s.memory[b, j] - s.memory[c, j]), 0.0)
            else:
                inherit(s, j, i)
        arrow(s, 0, s.memory[c], s.memory[b])
        challenge(s, i)


DE = Algorithm(
    name="de",
    label="DE",
    title="Differential evolution",
    citation=f"Storn and Price (1997), with the settings of {DAS}, V-C; a better trial replaces its member at once",
    idea="A trial is one member plus a share of the difference between two others. The steps therefore shrink and turn "
    "with the population itself.",
    takes=Parameters,
    generation=generation,
    narration=Narration(
        (
            Line("for each member x, with others a, b, c:"),
            Line("  with CR: a[j] + F·(b[j] − c[j])", (MUTATED,)),
            Line("  else x[j] stays", (INHERITED,)),
            Line("  the trial replaces x if it is better", if_kept=True),
        ),
        rules={MUTATED: Rule(Role.OTHER, "from {donor}’s {base}, moved by {step}", guide=False)},
        arrows={0: Rule(Role.OTHER, "difference")},
        verdict=against("its member"),
    ),
    watch={"hms": 20},
    watch_evaluations=1200,
    presets={"Das, V-C": {}, "Wang, 4.1": {"cr": 0.5}},
    most_trials=lambda p: p.hms,
)

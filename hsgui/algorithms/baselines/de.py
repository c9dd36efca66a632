"""Differential evolution, DE/rand/1/bin."""

from hsgui.algorithms.core.algorithm import DAS, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Role, Rule
from hsgui.algorithms.core.operators import chance, inherit, step_from
from hsgui.algorithms.core.parameters import CROSSOVER, memory_size, real
from hsgui.algorithms.core.selection import challenge, spent, three_others
from hsgui.algorithms.core.tracing import INHERITED, MOVED, Question, show_arrow
from hsgui.support.rng import below


class Parameters:
    hms = memory_size(50, least=4, population_label="Size")
    f = real("F", "The share of the difference that is added.", 0.5, 0, 2)
    cr = CROSSOVER


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    x = s.memory
    for i in range(s.hms):
        if spent(s):
            return
        a, b, c = three_others(s, i)
        j_rand = below(s.rng, s.dim)  # this variable changes whatever CR says
        for j in range(s.dim):
            if chance(s, p.cr, Question.CROSS_OR_KEEP) or j == j_rand:  # binomial crossover
                step_from(s, j, a, p.f * (x[b, j] - x[c, j]))  # mutation
            else:
                inherit(s, j, i)
        show_arrow(s, x[c], x[b])
        challenge(s, i)  # selection


DE = Algorithm(
    name="de",
    label="DE",
    title="Differential evolution",
    citation=f"Storn and Price (1997), with the settings of {DAS}, V-C; a better trial replaces its member at once",
    idea="A trial is one member plus a share of the difference between two others. So the steps follow the size and "
    "the direction of the population.",
    generation=generation,
    narration=Narration(
        (
            Line("for each member x, with others a, b, c:"),
            Line("  with CR: a[j] + F·(b[j] − c[j])", (MOVED,), chances=("CR",)),
            Line("  else x[j] stays", (INHERITED,)),
            Line("  the trial replaces x if it is better", if_kept=True),
        ),
        arrows={0: Rule(Role.OTHER, "difference", remark="F times this arrow is added.")},
        rival="the target member",
    ),
    watch={"hms": 20},
    watch_evaluations=1200,
    presets={"Das, V-C": {}, "Wang, 4.1": {"cr": 0.5}},
    max_trials=lambda p: p.hms,
)

"""A (μ + λ) evolution strategy, with the global discrete recombination of Das's eq. 23."""

from hsgui.algorithms.core.algorithm import WANG, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Role, Rule
from hsgui.algorithms.core.offspring import Offspring, add_child, keep_the_fittest, needs_child, new_offspring
from hsgui.algorithms.core.operators import chance, copy_from, set_bandwidth, step_from
from hsgui.algorithms.core.parameters import memory_size, real, whole, width
from hsgui.algorithms.core.selection import any_member
from hsgui.algorithms.core.tracing import MOVED, Question
from hsgui.support.rng import normal

_MAX_OFFSPRING = 200


class Parameters:
    hms = memory_size(50, population_label="μ")
    offspring = whole("λ", "Children in each generation.", 10, 1, _MAX_OFFSPRING, (1, 50), live=False)
    sigma = width("σ", "The noise’s standard deviation.", 1.0)
    mutation = real("Rate", "Chance that a value gets noise.", 1.0)


@compiled
def generation(s: Search, p: Parameters, offspring: Offspring) -> None:
    set_bandwidth(s, p.sigma)
    while needs_child(s, offspring, p.offspring):
        for j in range(s.dim):
            parent = any_member(s)
            if chance(s, p.mutation, Question.MUTATE_BY_A_STEP):
                step_from(s, j, parent, s.bandwidth[j] * normal(s.rng))
            else:
                copy_from(s, j, parent)
        add_child(s, offspring)
    keep_the_fittest(s, offspring)


ES = Algorithm(
    name="es",
    label="ES",
    title="Evolution strategy",
    citation=f"Rechenberg (1973) and Schwefel (1977), with the settings of {WANG}, 4.1; plus selection, σ fixed",
    idea="A child copies each value from a random parent, and may add Gaussian noise. The best of parents and "
    "children stay. With one child in each generation, this is almost Harmony Search.",
    generation=generation,
    narration=Narration(
        (
            Line("λ times, for each variable j:"),
            Line("  x[j] ← a random parent’s x[j]"),
            Line("  at the rate: x[j] + σ·N(0, 1)", (MOVED,)),
            Line("keep the best μ of old and new", if_kept=True),
        ),
        rules={MOVED: Rule(Role.PITCH, "from {donor}’s {base}, mutated by {step}")},
    ),
    watch={"hms": 20, "offspring": 1, "sigma": "2.5%", "mutation": 0.4},
    presets={"Wang, 4.1": {}},
    own_state=lambda hms, dim: new_offspring(hms, dim, _MAX_OFFSPRING),
    max_trials=lambda p: p.offspring,
)

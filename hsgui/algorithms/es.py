"""A (μ + λ) evolution strategy, with the global discrete recombination of Das's eq. 23."""

from hsgui.algorithms.algorithm import WANG, Algorithm
from hsgui.algorithms.brood import Brood, keep_the_fittest, new_brood, set_aside
from hsgui.algorithms.narration import Line, Narration, Role, Rule
from hsgui.algorithms.operators import OWN_RULES, any_member, chance, copy_from, place, set_bandwidth, spent
from hsgui.algorithms.parameters import memory_size, real, whole, width
from hsgui.algorithms.search import Search
from hsgui.compiling import compiled
from hsgui.rng import normal

MUTATED = OWN_RULES
MOST_OFFSPRING = 200


class Parameters:
    hms = memory_size(50, label="μ")
    offspring = whole("λ", "Children in each generation.", 10, 1, MOST_OFFSPRING, (1, 50), live=False)
    sigma = width("σ", "The noise’s standard deviation.", 1.0)
    mutation = real("Rate", "Chance that a value gets noise.", 1.0)


@compiled
def generation(s: Search, p: Parameters, brood: Brood) -> None:
    set_bandwidth(s, p.sigma)
    made = 0
    while made < p.offspring and not spent(s):
        for j in range(s.dim):
            parent = any_member(s)
            if chance(s, p.mutation):
                place(s, j, MUTATED, parent, s.memory[parent, j], s.bandwidth[j] * normal(s.rng), 0.0)
            else:
                copy_from(s, j, parent)
        set_aside(s, brood, made)
        made += 1
    keep_the_fittest(s, brood, made)


ES = Algorithm(
    name="es",
    label="ES",
    title="Evolution strategy",
    citation=f"Rechenberg (1973) and Schwefel (1977), with the settings of {WANG}, 4.1; plus selection, σ fixed",
    idea="Each coordinate of a child comes from a random parent, with Gaussian noise; the best of parents and children "
    "survive. With one child a generation, this is very nearly Harmony Search.",
    takes=Parameters,
    generation=generation,
    narration=Narration(
        (
            Line("λ times, for each variable j:"),
            Line("  x[j] ← a random parent’s x[j]"),
            Line("  at the rate: x[j] + σ·N(0, 1)", (MUTATED,)),
            Line("keep the best μ of old and new", if_kept=True),
        ),
        rules={MUTATED: Rule(Role.PITCH, "from {donor}’s {base}, mutated by {step}")},
    ),
    watch={"hms": 20, "offspring": 1, "sigma": "2.5%", "mutation": 0.4},
    presets={"Wang, 4.1": {}},
    own_state=lambda hms, dim: new_brood(hms, dim, MOST_OFFSPRING),
    most_trials=lambda p: p.offspring,
)

"""Biogeography-based optimisation, with linear migration rates."""

from math import sqrt

from hsgui.algorithms.core.algorithm import WANG, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import MUTATION_RULES, Line, Narration, kept_regardless
from hsgui.algorithms.core.offspring import Offspring, add_child, new_offspring, replace_all_but_elites
from hsgui.algorithms.core.operators import chance, copy_from, draw_at_random, inherit
from hsgui.algorithms.core.parameters import ELITES, MUTATION, memory_size
from hsgui.algorithms.core.selection import sort_members, spent
from hsgui.algorithms.core.tracing import COPIED, INHERITED, RANDOM, Question
from hsgui.support.rng import uniform


class Parameters:
    hms = memory_size(50, least=2, population_label="Size")
    pm = MUTATION.at(0.005)
    elites = ELITES


@compiled
def generation(s: Search, p: Parameters, offspring: Offspring) -> None:
    sort_members(s, offspring.order)
    elites = min(p.elites, s.hms - 1)
    for rank in range(s.hms - 1, elites - 1, -1):  # from the worst member, stopping short of the elites
        if spent(s):
            break
        immigration = rank / (s.hms - 1)  # the chance to copy a value from another member
        for j in range(s.dim):
            if chance(s, p.pm, Question.MUTATE_AT_RANDOM):
                draw_at_random(s, j)
            elif chance(s, immigration, Question.MIGRATE_OR_KEEP):
                # Emigration, the chance to be the donor, falls linearly with rank.
                donor_rank = int(s.hms * (1.0 - sqrt(1.0 - uniform(s.rng))))
                copy_from(s, j, offspring.order[donor_rank])
            else:
                inherit(s, j, offspring.order[rank])
        add_child(s, offspring)
    replace_all_but_elites(s, offspring)


BBO = Algorithm(
    name="bbo",
    label="BBO",
    title="Biogeography-based optimisation",
    citation=f"Simon (2008), with the settings of {WANG}, 4.1; rates are linear in rank, and elites do not change",
    idea="Each member is called a habitat. It copies values from good members: the worse its rank, the more it "
    "copies. Only mutation brings a value that no member had.",
    generation=generation,
    narration=Narration(
        (
            Line("for each habitat (not elites), each j:"),
            Line("  with pm: x[j] ← anywhere in range", (RANDOM,), chances=("pm",)),
            Line("  else, more often if its rank is bad,", (COPIED,)),
            Line("    x[j] ← a good habitat’s x[j]", (COPIED,)),
            Line("  else x[j] stays", (INHERITED,)),
            Line("the new habitats replace the old", if_kept=True),
        ),
        rules=MUTATION_RULES,
        verdict=kept_regardless,
    ),
    watch={"hms": 20, "pm": 0.08},
    watch_evaluations=1200,
    presets={"Wang, 4.1": {}},
    own_state=new_offspring,
    max_trials=lambda p: p.hms,
)

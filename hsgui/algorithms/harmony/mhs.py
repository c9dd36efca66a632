"""Modified Harmony Search: better members are likelier donors, and a generation makes several harmonies.

Das et al. only outline it, so the donors' weights are our reconstruction.
"""

from math import log, log1p

from hsgui.algorithms.core.algorithm import DAS, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration
from hsgui.algorithms.core.offspring import Offspring, add_child, keep_the_fittest, needs_child, new_offspring
from hsgui.algorithms.core.operators import adjust_pitch, chance, copy_from, draw_at_random, set_bandwidth
from hsgui.algorithms.core.parameters import BW, HMCR, PAR, memory_size, real
from hsgui.algorithms.core.selection import sort_members
from hsgui.algorithms.core.tracing import COPIED, PITCHED, RANDOM, Question, record_chosen_member, show_gauges
from hsgui.support.rng import uniform


class Parameters:
    hms = memory_size(50)
    hmcr = HMCR.at(0.98)
    par = PAR.at(0.1)
    bw = BW
    delta = real("δ", "Each next rank is copied this much less often.", 0.1, 1e-6, 0.999, slider=(0.01, 0.9))
    share = real("Share", "New harmonies in a generation ÷ HMS.", 0.1, live=False)


@compiled
def harmonies_per_generation(hms: int, share: float) -> int:
    """Return the paper's N_hm: that share of the memory size, rounded, and at least 1."""
    return max(1, int(share * hms + 0.5))


@compiled
def generation(s: Search, p: Parameters, offspring: Offspring) -> None:
    set_bandwidth(s, p.bw)
    sort_members(s, offspring.order)
    # The member of each rank, from 0, has weight δ(1 - δ)^rank. A rank is drawn by inverting their running sum.
    total_weight = 1.0 - (1.0 - p.delta) ** s.hms
    log_ratio = log1p(-p.delta)
    while needs_child(s, offspring, harmonies_per_generation(s.hms, p.share)):
        for j in range(s.dim):
            if chance(s, p.hmcr, Question.MEMORY_OR_RANDOM):
                rank = int(log(1.0 - uniform(s.rng) * total_weight) / log_ratio)
                donor = offspring.order[min(rank, s.hms - 1)]
                record_chosen_member(s, donor)
                if chance(s, p.par, Question.ADJUST_PITCH):
                    adjust_pitch(s, j, donor, s.bandwidth[j])
                else:
                    copy_from(s, j, donor)
            else:
                draw_at_random(s, j)
        add_child(s, offspring)
    keep_the_fittest(s, offspring)
    show_gauges(s, (p.hmcr, p.par, s.bandwidth[0]))


MHS = Algorithm(
    name="mhs",
    label="MHS",
    title="Modified HS (reconstructed)",
    citation=f"Cheng et al., outlined in {DAS}, III and V-C; the donors’ weights and δ are our reconstruction",
    idea="Values are copied more often from better members. Several harmonies are made in each generation, and the "
    "best of old and new stay.",
    generation=generation,
    narration=Narration(
        (
            Line("for each new harmony, each variable j:"),
            Line("  with chance HMCR:", (COPIED, PITCHED), chances=("HMCR",)),
            Line("    x[j] ← a member’s, good ones more often", (COPIED, PITCHED)),
            Line("    with chance PAR: x[j] ± U·bw", (PITCHED,), chances=("PAR",)),
            Line("  else x[j] ← anywhere in range", (RANDOM,)),
            Line("keep the best HMS of old and new", if_kept=True),
        )
    ),
    watch={"hms": 20, "hmcr": 0.88, "par": 0.4, "bw": "4%"},
    presets={"Das, V-C": {}},
    gauges=("HMCR", "PAR", "bw"),
    own_state=new_offspring,
    max_trials=lambda p: harmonies_per_generation(p.hms, p.share),
)

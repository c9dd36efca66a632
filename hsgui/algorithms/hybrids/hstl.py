"""Harmony Search with teaching and learning: a value that is not copied may take one of TLBO's two steps."""

from math import sqrt

from hsgui.algorithms.core.algorithm import TUO, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import RANDOM_PART, REPLACE_WORST, Line, Narration, Role, Rule
from hsgui.algorithms.core.operators import (
    adjust_pitch,
    chance,
    copy_from,
    draw_at_random,
    inherit,
    shrink_bandwidth,
    step_from,
)
from hsgui.algorithms.core.parameters import BW_MAX, BW_MIN, MUTATION, memory_size, real
from hsgui.algorithms.core.selection import any_member, better, challenge, other_member, progress
from hsgui.algorithms.core.tracing import (
    COPIED,
    INHERITED,
    OWN_RULES,
    PITCHED,
    RANDOM,
    Question,
    show_arrow,
    show_arrow_from_midpoint,
    show_gauges,
)
from hsgui.support.rng import below, uniform

TAUGHT = OWN_RULES
LEARNT = OWN_RULES + 1


class Parameters:
    hms = memory_size(35, least=2)
    hmcr_min = real("HMCR min", "Chance to copy a value, at the start.", 0.75)
    hmcr_max = real("HMCR max", "Chance to copy a value, at the end.", 0.99)
    tlp_min = real("TLP min", "Chance of teaching or learning at the start.", 0.15)
    tlp_max = real("TLP max", "The same at the end.", 0.5)
    k = real("k", "With a higher k, TLP rises later.", 5.0, 0, 100, slider=(0, 10))
    par_max = real("PAR max", "The pitch adjusting rate at the start.", 0.8)
    par_min = real("PAR min", "The pitch adjusting rate at the end.", 0.2)
    bw_max = BW_MAX
    bw_min = BW_MIN.at("0.0285714%")  # 1/3500 of the range
    pm = MUTATION.at(0.15)
    bw_power = real("bw power", "The bandwidth falls with (t/T) to this power.", 0.5, 0.1, 10, slider=(0.1, 2))


@compiled
def teach(s: Search, j: int, target: int) -> None:
    """Move the target member's x[j] toward the best member, which is the teacher (eq. 7)."""
    best = s.memory[s.state.best]
    worst = s.memory[s.state.worst]
    x = s.memory[target]
    teaching_factor = 1 + below(s.rng, 2)  # TF is 1 or 2
    step = uniform(s.rng) * (best[j] - teaching_factor * (worst[j] + x[j]) / 2)
    step_from(s, j, target, step, rule=TAUGHT)
    show_arrow_from_midpoint(s, worst, x, best, scale=teaching_factor, kind=TAUGHT)


@compiled
def learn(s: Search, j: int, target: int) -> None:
    """Move the target member's x[j] in the direction from the worse of two random members to the better."""
    ahead = any_member(s)
    behind = other_member(s, ahead)
    if not better(s.costs[ahead], s.costs[behind]):
        ahead, behind = behind, ahead
    step = uniform(s.rng) * (s.memory[ahead, j] - s.memory[behind, j])
    step_from(s, j, target, step, rule=LEARNT)
    show_arrow(s, s.memory[behind], s.memory[ahead], kind=LEARNT)


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    # The schedules of eq. 10. The bandwidth's is a product, which the paper misprints as a sum.
    t = progress(s)
    hmcr = p.hmcr_min + (p.hmcr_max - p.hmcr_min) * t**2
    tlp = p.tlp_min + (p.tlp_max - p.tlp_min) * t**p.k
    par = p.par_max - (p.par_max - p.par_min) * t
    bw_progress = sqrt(t) if p.bw_power == 0.5 else t**p.bw_power
    shrink_bandwidth(s, p.bw_max, p.bw_min, bw_progress)

    # Algorithm 4
    target = any_member(s)
    for j in range(s.dim):
        if chance(s, hmcr, Question.COPY_OR_GO_ON):
            copy_from(s, j, any_member(s))
        elif chance(s, tlp, Question.TEACH_OR_GO_ON):
            if chance(s, 0.5, Question.TEACHER_OR_LEARNER):
                teach(s, j, target)
            else:
                learn(s, j, target)
        elif chance(s, par, Question.ADJUST_OR_GO_ON):
            adjust_pitch(s, j, target, s.bandwidth[j])
        elif chance(s, p.pm, Question.MUTATE_AT_RANDOM):
            draw_at_random(s, j)
        else:
            inherit(s, j, target)
    challenge(s, s.state.worst)
    show_gauges(s, (hmcr, par, tlp, s.bandwidth[0]))


HSTL = Algorithm(
    name="hstl",
    label="HSTL",
    title="HS with teaching and learning",
    citation=f"{TUO}, Algorithm 4",
    idea="A value that is not copied from the memory may be moved. The best harmony guides the move (teaching), or "
    "the difference of two members does (learning). HMCR, TLP, PAR and bw follow a schedule.",
    generation=generation,
    narration=Narration(
        (
            Line("x ← a random member; for each j:"),
            Line("  with HMCR: a random member’s x[j]", (COPIED,), chances=("HMCR",)),
            Line("  else with TLP, one of:", (TAUGHT, LEARNT), chances=("TLP",)),
            Line("    + U·(best − TF·(worst + x)/2)", (TAUGHT,)),
            Line("    + U·(a better member − a worse)", (LEARNT,)),
            Line("  else with PAR: x[j] ± U·bw", (PITCHED,), chances=("PAR",)),
            Line("  else with pm: anywhere in range", (RANDOM,), chances=("pm",)),
            Line("  else x[j] stays", (INHERITED,)),
            *REPLACE_WORST,
        ),
        rules={
            TAUGHT: Rule(Role.BEST, "from {donor}’s {base}, moved by {step} (teaching)"),
            LEARNT: Rule(Role.OTHER, "from {donor}’s {base}, moved by {step} (learning)"),
        },
        arrows={
            TAUGHT: Rule(Role.BEST, "teacher", remark=RANDOM_PART),
            LEARNT: Rule(Role.OTHER, "learner", remark=RANDOM_PART),
        },
    ),
    watch={
        "hms": 20,
        "hmcr_min": 0.4,
        "hmcr_max": 0.7,
        "tlp_min": 0.5,
        "tlp_max": 0.8,
        "bw_max": "10%",
        "bw_min": "0.5%",
    },
    presets={"Tuo, Table 4": {}},
    gauges=("HMCR", "PAR", "TLP", "bw"),
)

"""Teaching-learning-based optimisation. Equations are numbered as in Tuo, Yong and Zhou (2013)."""

from hsgui.algorithms.core.algorithm import TUO, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import RANDOM_PART, Line, Narration, Role, Rule
from hsgui.algorithms.core.operators import step_from
from hsgui.algorithms.core.parameters import memory_size
from hsgui.algorithms.core.selection import better, challenge, measure_memory, other_member, spent
from hsgui.algorithms.core.tracing import OWN_RULES, announce, show_arrow
from hsgui.support.arrays import Floats
from hsgui.support.rng import below, uniform

TAUGHT = OWN_RULES
LEARNT = OWN_RULES + 1


class Parameters:
    hms = memory_size(35, least=2, population_label="Class")


@compiled
def follow(s: Search, i: int, phase: int, tail: Floats, head: Floats) -> None:
    """Let learner i try a random share of head - tail in each variable, and keep the result if it is better."""
    announce(s, phase)
    for j in range(s.dim):
        step_from(s, j, i, uniform(s.rng) * (head[j] - tail[j]), rule=phase)
    show_arrow(s, tail, head, kind=phase)
    challenge(s, i)


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    # The teacher phase (eq. 5). The teacher is the best member.
    measure_memory(s)
    scaled_mean = s.scratch
    for i in range(s.hms):
        if spent(s):
            return
        teaching_factor = 1 + below(s.rng, 2)  # TF is 1 or 2
        for j in range(s.dim):
            scaled_mean[j] = teaching_factor * s.mean[j]
        follow(s, i, TAUGHT, scaled_mean, s.memory[s.state.best])

    # The learner phase (Algorithm 3)
    for i in range(s.hms):
        if spent(s):
            return
        other = other_member(s, i)
        behind, ahead = (other, i) if better(s.costs[i], s.costs[other]) else (i, other)
        follow(s, i, LEARNT, s.memory[behind], s.memory[ahead])


TLBO = Algorithm(
    name="tlbo",
    label="TLBO",
    title="Teaching-learning optimisation",
    citation=f"Rao, Savsani and Vakharia (2011), as in {TUO}, 3.1",
    idea="Each member is a learner. It first steps in the direction from the mean to the best, then along its "
    "difference from another learner. With a teaching factor (TF) of 2, the first step also pulls toward the origin.",
    generation=generation,
    narration=Narration(
        (
            Line("for each learner x:"),
            Line("  try x + U·(best − TF·mean)", (TAUGHT,)),
            Line("for each learner x, with another:"),
            Line("  try x + U·(the better − the worse)", (LEARNT,)),
            Line("each try is kept if it beats x", if_kept=True),
        ),
        rules={
            TAUGHT: Rule(Role.BEST, "from {donor}’s {base}, moved by {step}", guide=False),
            LEARNT: Rule(Role.OTHER, "from {donor}’s {base}, moved by {step}", guide=False),
        },
        arrows={
            TAUGHT: Rule(Role.BEST, "TF·mean to teacher", remark=RANDOM_PART),
            LEARNT: Rule(Role.OTHER, "worse to better", remark=RANDOM_PART),
        },
        moves={TAUGHT: "Teacher phase", LEARNT: "Learner phase"},
        rival="the learner",
    ),
    watch={"hms": 15},
    watch_evaluations=900,
    presets={"Tuo’s memory size": {}},
    max_trials=lambda p: 2 * p.hms,
)

"""Gao's fusion of Harmony Search and differential evolution."""

from hsgui.algorithms.core.algorithm import GAO, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Role, Rule, Trial, against
from hsgui.algorithms.core.operators import chance, improvise, inherit, set_bandwidth, step_from_value
from hsgui.algorithms.core.parameters import BW, CROSSOVER, HMCR, PAR, memory_size, real, whole
from hsgui.algorithms.core.selection import any_member, challenge, other_member, spent
from hsgui.algorithms.core.tracing import (
    COPIED,
    INHERITED,
    MOVED,
    PITCHED,
    RANDOM,
    Question,
    announce,
    show_arrow,
    show_gauges,
)
from hsgui.support.rng import below

DIFFERENCE, PULL = range(2)  # kinds of arrow


class Parameters:
    hms = memory_size(100, least=3)
    lambda1 = real("λ₁", "Weight of the member itself; 1 has no pull.", 0.7, 0, 2, slider=(0, 1.2))
    lambda2 = real("λ₂", "Weight of the difference of two members.", 0.3, 0, 2)
    cr = CROSSOVER.at(0.8)
    hmcr = HMCR.at(0.8)
    par = PAR.at(0.6)
    bw = BW
    improvisations = whole("Per round", "Improvisations before each round of DE.", 1, 1, 10_000, (1, 100), live=False)


@compiled
def evolve(s: Search, p: Parameters, i: int) -> None:
    """Try one step of differential evolution on member i, and keep it if it is better."""
    x = s.memory
    pulled = s.scratch  # λ₁·x, which is the member pulled toward the origin
    a = any_member(s)
    b = other_member(s, a)  # the paper asks only that these two differ
    j_rand = below(s.rng, s.dim)  # this variable changes whatever CR says
    announce(s, MOVED)
    for j in range(s.dim):
        pulled[j] = p.lambda1 * x[i, j]
        if chance(s, p.cr, Question.CROSS_OR_KEEP) or j == j_rand:
            step_from_value(s, j, pulled[j], p.lambda2 * (x[a, j] - x[b, j]), rule=MOVED)  # eq. 2
        else:
            inherit(s, j, i)
    show_arrow(s, x[i], pulled, kind=PULL)
    show_arrow(s, x[b], x[a], kind=DIFFERENCE)
    challenge(s, i)  # eq. 3


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    set_bandwidth(s, p.bw)
    for _ in range(p.improvisations):
        if not spent(s):
            improvise(s, p.hmcr, p.par)
            challenge(s, s.state.worst)
    for i in range(s.hms):
        if not spent(s):
            evolve(s, p, i)
    show_gauges(s, (p.hmcr, p.par, s.bandwidth[0]))


def _verdict(trial: Trial) -> str:
    rival = "its member" if trial.move == MOVED else "the worst"
    return against(rival)(trial)


HSDE = Algorithm(
    name="hsde",
    label="HS-DE",
    title="Harmony and differences",
    citation=f"{GAO}, section 3; the crossover rate and the order of the two methods are our reading",
    idea="After each improvisation, differential evolution tries to improve every member. With λ₁ below 1, each trial "
    "is pulled toward the origin. This makes it look too good on functions whose optimum is there.",
    generation=generation,
    narration=Narration(
        (
            Line("improvise; compare with the worst", (COPIED, PITCHED, RANDOM)),
            Line("for each member x, with any two a, b:"),
            Line("  with CR: λ₁·x[j] + λ₂·(a[j] − b[j])", (MOVED,), chances=("CR",)),
            Line("  else x[j] stays", (INHERITED,)),
            Line("  the trial replaces x if it is better", if_kept=True),
        ),
        rules={
            MOVED: Rule(
                Role.OTHER,
                "from λ₁x = {base}, moved by {step}",
                guide=False,
                remark="which is λ₁ times the value of {rival}",
            ),
        },
        arrows={
            PULL: Rule(Role.BEST, "pull to the origin", remark="It comes from multiplying by λ₁."),
            DIFFERENCE: Rule(Role.OTHER, "difference", remark="λ₂ times this arrow is added."),
        },
        moves={0: "New harmony", MOVED: "DE move"},
        verdict=_verdict,
    ),
    watch={"hms": 20, "bw": "4%"},
    watch_evaluations=800,
    presets={"Gao, Table 1": {}},
    gauges=("HMCR", "PAR", "bw"),
    max_trials=lambda p: p.hms + p.improvisations,
)

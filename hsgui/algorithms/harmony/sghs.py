"""Self-adaptive global-best Harmony Search."""

from collections.abc import Sequence

from hsgui.algorithms.core.algorithm import TUO, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import REPLACE_WORST, Line, Narration, Role, Rule, guided_improvisation
from hsgui.algorithms.core.operators import adjust_pitch, chance, copy_from, draw_at_random, length
from hsgui.algorithms.core.parameters import BW_MAX, BW_MIN, memory_size, whole
from hsgui.algorithms.core.search import records
from hsgui.algorithms.core.selection import any_member, challenge, progress
from hsgui.algorithms.core.tracing import OWN_RULES, Question, show
from hsgui.support.checks import MAX_EVALUATIONS
from hsgui.support.rng import normal

FROM_BEST = OWN_RULES


class Parameters:
    hms = memory_size(35)
    lp = whole("LP", "Improvisations between updates of the means.", 100, 1, MAX_EVALUATIONS, (1, 300))
    bw_max = BW_MAX.at("10%")
    bw_min = BW_MIN.at(0.0005)


class Learning:
    hmcr: float  # the means that each generation's rates are drawn around
    par: float
    successes: int  # since the means were last updated
    hmcr_total: float  # over those successes
    par_total: float


def start_learning(hms: int, dim: int) -> Sequence[Learning]:
    own = records(Learning, 1)
    own[0].hmcr, own[0].par = 0.98, 0.9
    return own


@compiled
def generation(s: Search, p: Parameters, own: Sequence[Learning]) -> None:
    learnt, best = own[0], s.state.best
    hmcr = min(max(learnt.hmcr + 0.01 * normal(s.rng), 0.9), 1.0)
    par = min(max(learnt.par + 0.05 * normal(s.rng), 0.0), 1.0)
    fallen = min(1.0, 2.0 * progress(s))  # eq. 4, which misprints T for T/2
    for j in range(s.dim):
        s.bandwidth[j] = (1.0 - fallen) * length(s, p.bw_max, j) + fallen * length(s, p.bw_min, j)
        if not chance(s, hmcr, Question.MEMORY_OR_RANDOM):
            draw_at_random(s, j)
        elif chance(s, par, Question.FOLLOW_BEST):
            copy_from(s, j, best, rule=FROM_BEST)
        else:
            adjust_pitch(s, j, any_member(s), s.bandwidth[j])
    if challenge(s, s.state.worst):
        learnt.successes += 1
        learnt.hmcr_total += hmcr
        learnt.par_total += par
    if s.state.generation % p.lp == 0 and learnt.successes > 0:
        learnt.hmcr, learnt.par = learnt.hmcr_total / learnt.successes, learnt.par_total / learnt.successes
        learnt.successes, learnt.hmcr_total, learnt.par_total = 0, 0.0, 0.0
    show(s, (learnt.hmcr, learnt.par, s.bandwidth[0]))


SGHS = Algorithm(
    name="sghs",
    label="SGHS",
    title="Self-adaptive GHS",
    citation=f"Pan, Suganthan, Tasgetiren and Liang (2010), as in {TUO}, 2.2",
    idea="Most values are copied from the best harmony. The others are copied from a random member and adjusted. Each "
    "harmony draws its own HMCR and PAR, near the means of those that worked before.",
    generation=generation,
    narration=Narration(
        (
            Line("draw HMCR and PAR near their means"),
            *guided_improvisation("the best’s x[j]", FROM_BEST, "a member’s x[j] ± U·bw"),
            *REPLACE_WORST,
            Line("every LP: means ← those of successes"),
        ),
        rules={FROM_BEST: Rule(Role.BEST, "copied from the best, {donor}")},
    ),
    watch={"hms": 20, "lp": 20, "bw_max": "20%", "bw_min": "1%"},
    presets={"Tuo, Table 4": {}},
    gauges=("mean HMCR", "mean PAR", "bw"),
    own_state=start_learning,
)

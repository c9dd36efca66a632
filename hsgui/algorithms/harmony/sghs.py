"""Self-adaptive global-best Harmony Search: it learns HMCR and PAR from the harmonies that succeed."""

from collections.abc import Sequence

from hsgui.algorithms.core.algorithm import TUO, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import REPLACE_WORST, Line, Narration, Role, Rule, guided_improvisation
from hsgui.algorithms.core.operators import adjust_pitch, chance, copy_from, draw_at_random, length
from hsgui.algorithms.core.parameters import BW_MAX, BW_MIN, memory_size, whole
from hsgui.algorithms.core.search import records
from hsgui.algorithms.core.selection import any_member, challenge, progress
from hsgui.algorithms.core.tracing import OWN_RULES, Question, show_gauges
from hsgui.support.checks import MAX_EVALUATIONS
from hsgui.support.rng import normal

FROM_BEST = OWN_RULES
_FIRST_MEAN_HMCR = 0.98
_FIRST_MEAN_PAR = 0.9
_HMCR_DEVIATION = 0.01
_PAR_DEVIATION = 0.05
_MIN_HMCR = 0.9


class Parameters:
    hms = memory_size(35)
    lp = whole("LP", "Improvisations between updates of the means.", 100, 1, MAX_EVALUATIONS, (1, 300))
    bw_max = BW_MAX.at("10%")
    bw_min = BW_MIN.at(0.0005)


class Learning:
    """The mean rates, and the record of successes from which they are next updated."""

    mean_hmcr: float  # each generation's rates are drawn around these
    mean_par: float
    successes: int  # harmonies kept since the means were last updated
    hmcr_total: float  # over those successes
    par_total: float


def start_learning(hms: int, dim: int) -> Sequence[Learning]:
    own = records(Learning, 1)
    own[0].mean_hmcr = _FIRST_MEAN_HMCR
    own[0].mean_par = _FIRST_MEAN_PAR
    return own


@compiled
def _update_means(learning: Learning) -> None:
    learning.mean_hmcr = learning.hmcr_total / learning.successes
    learning.mean_par = learning.par_total / learning.successes
    learning.successes = 0
    learning.hmcr_total = 0.0
    learning.par_total = 0.0


@compiled
def generation(s: Search, p: Parameters, own: Sequence[Learning]) -> None:
    learning = own[0]
    best = s.state.best
    hmcr = min(max(learning.mean_hmcr + _HMCR_DEVIATION * normal(s.rng), _MIN_HMCR), 1.0)
    par = min(max(learning.mean_par + _PAR_DEVIATION * normal(s.rng), 0.0), 1.0)
    # The bandwidth falls in a straight line, and reaches bw_min half way through the run.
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
        learning.successes += 1
        learning.hmcr_total += hmcr
        learning.par_total += par
    if s.state.generation % p.lp == 0 and learning.successes > 0:  # the end of a learning period
        _update_means(learning)
    show_gauges(s, (learning.mean_hmcr, learning.mean_par, s.bandwidth[0]))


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

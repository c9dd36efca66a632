"""Lin and Xing's improved global-best searches: IGHS1 with fixed parameters, and IGHS2 with IHS's schedules."""

from hsgui.algorithms.core.algorithm import LIN, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import REPLACE_WORST, Narration, Role, Rule, guided_improvisation
from hsgui.algorithms.core.operators import (
    adjust_pitch,
    chance,
    copy_from,
    draw_at_random,
    set_bandwidth,
    shrink_bandwidth,
)
from hsgui.algorithms.core.parameters import BW, BW_MAX, BW_MIN, HMCR, PAR, PAR_MAX, PAR_MIN, memory_size
from hsgui.algorithms.core.selection import any_member, challenge, progress
from hsgui.algorithms.core.tracing import OWN_RULES, Question, show_gauges
from hsgui.algorithms.harmony.ihs import RISING_PAR, SHRINKING_BW

NEAR_BEST = OWN_RULES


class FixedParameters:
    hms = memory_size(5)
    hmcr = HMCR.at(0.95)
    par = PAR
    bw = BW


class ScheduledParameters:
    hms = memory_size(5)
    hmcr = HMCR.at(0.95)
    par_min = PAR_MIN
    par_max = PAR_MAX
    bw_max = BW_MAX
    bw_min = BW_MIN.at(1e-5)


@compiled
def improvise_near_best(s: Search, hmcr: float, par: float) -> None:
    """Make and judge one harmony, whose pitch adjustments start from the best member (section IV)."""
    for j in range(s.dim):
        if not chance(s, hmcr, Question.MEMORY_OR_RANDOM):
            draw_at_random(s, j)
        elif chance(s, par, Question.FOLLOW_BEST):
            adjust_pitch(s, j, s.state.best, s.bandwidth[j], rule=NEAR_BEST)
        else:
            copy_from(s, j, any_member(s))
    challenge(s, s.state.worst)
    show_gauges(s, (hmcr, par, s.bandwidth[0]))


@compiled
def fixed_generation(s: Search, p: FixedParameters, own: None) -> None:
    set_bandwidth(s, p.bw)
    improvise_near_best(s, p.hmcr, p.par)


@compiled
def scheduled_generation(s: Search, p: ScheduledParameters, own: None) -> None:
    t = progress(s)
    par = p.par_min + (p.par_max - p.par_min) * t  # eq. 1
    shrink_bandwidth(s, p.bw_max, p.bw_min, t)  # eq. 2
    improvise_near_best(s, p.hmcr, par)


_PSEUDOCODE = (*guided_improvisation("the best’s x[j] ± U·bw", NEAR_BEST), *REPLACE_WORST)
_RULES = {NEAR_BEST: Rule(Role.BEST, "from the best, {donor}’s {base}, adjusted by {step} within ±{window}")}

IGHS1 = Algorithm(
    name="ighs1",
    label="IGHS1",
    title="Improved GHS, fixed",
    citation=f"{LIN}, IV",
    idea="A pitch adjustment always starts from the best harmony’s value of the same variable. Unlike GHS, it never "
    "mixes variables, so it does not need the optimum’s values to be equal.",
    generation=fixed_generation,
    narration=Narration(_PSEUDOCODE, _RULES),
    watch={"hms": 20, "hmcr": 0.85, "bw": "5%"},
    presets={"Lin, Table 2": {}},
    gauges=("HMCR", "PAR", "bw"),
)
IGHS2 = Algorithm(
    name="ighs2",
    label="IGHS2",
    title="Improved GHS, scheduled",
    citation=f"{LIN}, IV",
    idea="IGHS1 with the schedule of IHS. During the run, pitch adjustments of the best harmony become more frequent "
    "and smaller.",
    generation=scheduled_generation,
    narration=Narration((RISING_PAR, SHRINKING_BW, *_PSEUDOCODE), _RULES),
    watch={"hms": 20, "hmcr": 0.85, "par_min": 0.2, "bw_max": "20%", "bw_min": "0.1%"},
    presets={"Lin, Table 2": {}},
    gauges=("HMCR", "PAR", "bw"),
)

"""Global-best Harmony Search: in place of a pitch adjustment, it copies any variable of the best member."""

from hsgui.algorithms.core.algorithm import LIN, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import REPLACE_WORST, Narration, Role, Rule, guided_improvisation
from hsgui.algorithms.core.operators import chance, copy_from, draw_at_random
from hsgui.algorithms.core.parameters import HMCR, PAR_MAX, PAR_MIN, memory_size
from hsgui.algorithms.core.selection import any_member, challenge, progress
from hsgui.algorithms.core.tracing import OWN_RULES, Question, show_gauges
from hsgui.algorithms.harmony.ihs import RISING_PAR
from hsgui.support.rng import below

FROM_BEST = OWN_RULES


class Parameters:
    hms = memory_size(5)
    hmcr = HMCR
    par_min = PAR_MIN
    par_max = PAR_MAX


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    par = p.par_min + (p.par_max - p.par_min) * progress(s)  # Lin, eq. 1
    for j in range(s.dim):
        if not chance(s, p.hmcr, Question.MEMORY_OR_RANDOM):
            draw_at_random(s, j)
        elif chance(s, par, Question.FOLLOW_BEST):
            any_variable = below(s.rng, s.dim)
            copy_from(s, j, s.state.best, variable=any_variable, rule=FROM_BEST)
        else:
            copy_from(s, j, any_member(s))
    challenge(s, s.state.worst)
    show_gauges(s, (p.hmcr, par))


GHS = Algorithm(
    name="ghs",
    label="GHS",
    title="Global-best Harmony Search",
    citation=f"Omran and Mahdavi (2008), as in {LIN}, III-B",
    idea="GHS makes no pitch adjustment. With chance PAR it copies the value of a random variable of the best "
    "harmony. This helps a lot if all the optimum’s values are equal, and little if they are not.",
    generation=generation,
    narration=Narration(
        (RISING_PAR, *guided_improvisation("any variable of the best", FROM_BEST), *REPLACE_WORST),
        rules={FROM_BEST: Rule(Role.BEST, "is the {source} of the best, {donor}")},
    ),
    watch={"hms": 20, "hmcr": 0.8, "par_min": 0.2, "par_max": 0.8},
    presets={"Lin, Table 2": {}, "Das, V-C": {"hms": 50}},
    gauges=("HMCR", "PAR"),
)

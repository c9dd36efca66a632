"""Novel global Harmony Search: the worst member moves toward its mirror image in the best."""

from hsgui.algorithms.core.algorithm import TUO, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import RANDOM_PART, Line, Narration, Role, Rule
from hsgui.algorithms.core.operators import chance, draw_at_random, step_from
from hsgui.algorithms.core.parameters import MUTATION, memory_size
from hsgui.algorithms.core.selection import overwrite
from hsgui.algorithms.core.tracing import MOVED, RANDOM, show_arrow
from hsgui.support.numerals import shown
from hsgui.support.rng import uniform


class Parameters:
    hms = memory_size(35, least=2)
    pm = MUTATION


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    """Move the worst member, as in Tuo's Algorithm 2."""
    best = s.memory[s.state.best]
    worst = s.memory[s.state.worst]
    reflection = s.scratch
    for j in range(s.dim):
        reflection[j] = min(max(2.0 * best[j] - worst[j], s.lower[j]), s.upper[j])
        step_from(s, j, s.state.worst, uniform(s.rng) * (reflection[j] - worst[j]))
        if chance(s, p.pm):  # mutation
            draw_at_random(s, j)
    show_arrow(s, worst, reflection)
    overwrite(s, s.state.worst)


NGHS = Algorithm(
    name="nghs",
    label="NGHS",
    title="Novel global HS",
    citation=f"Zou, Gao, Wu and Li (2010), as in {TUO}, Algorithm 2",
    idea="The new harmony lies between the worst member and its mirror image on the other side of the best. It always "
    "replaces the worst member, even if it is worse.",
    generation=generation,
    narration=Narration(
        (
            Line("for each variable j:"),
            Line("  r[j] ← 2·best[j] − worst[j]", (MOVED,)),
            Line("  x[j] ← worst[j] + U·(r[j] − worst[j])", (MOVED,)),
            Line("  with chance pm: anywhere in range", (RANDOM,), chances=("pm",)),
            Line("x replaces the worst, always", if_kept=True),
        ),
        rules={MOVED: Rule(Role.BEST, "from the worst’s {base}, {step} toward its mirror image", guide=False)},
        arrows={0: Rule(Role.BEST, "mirror image of the worst", remark=RANDOM_PART)},
        verdict=lambda trial: (
            f"f = {shown(trial.value)} replaces the worst, {shown(trial.rival_value)} (#{trial.rival + 1}), as always."
        ),
    ),
    watch={"hms": 20, "pm": 0.05},
    presets={"Tuo, Table 4": {}},
)

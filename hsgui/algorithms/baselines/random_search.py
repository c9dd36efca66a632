"""Pure random search: the baseline that any method must beat."""

from hsgui.algorithms.core.algorithm import Algorithm, Search, compiled
from hsgui.algorithms.core.narration import REPLACE_WORST, Line, Narration
from hsgui.algorithms.core.operators import draw_at_random
from hsgui.algorithms.core.parameters import memory_size
from hsgui.algorithms.core.selection import challenge
from hsgui.algorithms.core.tracing import RANDOM


class Parameters:
    hms = memory_size(50)


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    for j in range(s.dim):
        draw_at_random(s, j)
    challenge(s, s.state.worst)


RANDOM_SEARCH = Algorithm(
    name="random",
    label="Random",
    title="Random search",
    citation="Brooks (1958)",
    idea="Every new point is chosen at random, anywhere in the range. The memory only keeps the best points so far. "
    "It does not guide the search.",
    generation=generation,
    narration=Narration((Line("x ← anywhere in range", (RANDOM,)), *REPLACE_WORST)),
    watch={"hms": 20},
)

"""Explorative Harmony Search: the bandwidth follows the memory's own spread."""

from math import sqrt

from hsgui.algorithms.core.algorithm import DAS, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import IMPROVISE, REPLACE_WORST, Line, Narration
from hsgui.algorithms.core.operators import improvise
from hsgui.algorithms.core.parameters import HMCR, PAR, memory_size, real
from hsgui.algorithms.core.selection import challenge, measure_memory
from hsgui.algorithms.core.tracing import show_gauges

K = real("k", "Bandwidth = k × the standard deviation.", 1.17, 0, 1000, slider=(0, 3)).named("k")


class Parameters:
    hms = memory_size(50)
    hmcr = HMCR.at(0.99)
    par = PAR.at(0.33)
    k = K


@compiled
def follow_spread(s: Search, k: float) -> None:
    """Set bw = k·√Var(x), for each variable (Das et al., IV-B)."""
    measure_memory(s)
    for j in range(s.dim):
        s.bandwidth[j] = k * sqrt(s.variance[j])


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    follow_spread(s, p.k)
    improvise(s, p.hmcr, p.par)  # eqs. 3 and 4
    challenge(s, s.state.worst)  # step 4
    show_gauges(s, (p.hmcr, p.par, s.bandwidth[0]))


EHS = Algorithm(
    name="ehs",
    label="EHS",
    title="Explorative Harmony Search",
    citation=f"{DAS}, IV-B",
    idea="The bandwidth is k times the memory’s standard deviation in each variable. A wide memory makes large pitch "
    "adjustments, and a narrow one makes small ones. No schedule is needed.",
    generation=generation,
    narration=Narration(
        (Line("bw[j] ← k·√Var(memory’s x[j])"), *IMPROVISE, *REPLACE_WORST), bandwidth_from_spread=True
    ),
    watch={"hms": 20, "hmcr": 0.92, "par": 0.5},
    presets={"Das, V-C": {}},
    gauges=("HMCR", "PAR", "bw"),
)

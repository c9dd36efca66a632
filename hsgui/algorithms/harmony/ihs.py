"""Improved Harmony Search: PAR rises and the bandwidth shrinks on a schedule."""

from hsgui.algorithms.core.algorithm import LIN, Algorithm, Search, compiled
from hsgui.algorithms.core.narration import IMPROVISE, REPLACE_WORST, Line, Narration
from hsgui.algorithms.core.operators import improvise, shrink_bandwidth
from hsgui.algorithms.core.parameters import BW_MAX, BW_MIN, HMCR, PAR_MAX, PAR_MIN, memory_size
from hsgui.algorithms.core.selection import challenge, progress
from hsgui.algorithms.core.tracing import show_gauges


class Parameters:
    hms = memory_size(30)
    hmcr = HMCR.at(0.95)
    par_min = PAR_MIN.at(0.35)
    par_max = PAR_MAX
    bw_max = BW_MAX
    bw_min = BW_MIN


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    t = progress(s)
    par = p.par_min + (p.par_max - p.par_min) * t  # Lin, eq. 1
    shrink_bandwidth(s, p.bw_max, p.bw_min, t)  # eq. 2
    improvise(s, p.hmcr, par)
    challenge(s, s.state.worst)
    show_gauges(s, (p.hmcr, par, s.bandwidth[0]))


RISING_PAR = Line("PAR ← min + (max − min)·t/T")
SHRINKING_BW = Line("bw ← max·(min/max)^(t/T)")

IHS = Algorithm(
    name="ihs",
    label="IHS",
    title="Improved Harmony Search",
    citation=f"Mahdavi, Fesanghary and Damangir (2007), as in {LIN}, III-A",
    idea="Harmony Search with a schedule. At the start, pitch adjustments are rare and large, to explore. At the end "
    "they are frequent and small, to be precise.",
    generation=generation,
    narration=Narration((RISING_PAR, SHRINKING_BW, *IMPROVISE, *REPLACE_WORST)),
    watch={"hms": 20, "hmcr": 0.9, "bw_max": "15%", "bw_min": "0.1%"},
    presets={"Das, V-C": {"hms": 50}, "Lin, Table 2": {"hms": 5, "hmcr": 0.9, "par_min": 0.01, "bw_min": 1e-4}},
    gauges=("HMCR", "PAR", "bw"),
)

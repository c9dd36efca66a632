"""Harmony Search, as Geem, Kim and Loganathan gave it."""

from hsgui.algorithms.core.algorithm import Algorithm, Search, compiled
from hsgui.algorithms.core.narration import IMPROVISE, REPLACE_WORST, Narration
from hsgui.algorithms.core.operators import improvise, set_bandwidth
from hsgui.algorithms.core.parameters import BW, HMCR, PAR, memory_size
from hsgui.algorithms.core.selection import challenge
from hsgui.algorithms.core.tracing import show_gauges


class Parameters:
    hms = memory_size(5)
    hmcr = HMCR
    par = PAR
    bw = BW


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    set_bandwidth(s, p.bw)
    improvise(s, p.hmcr, p.par)
    challenge(s, s.state.worst)
    show_gauges(s, (p.hmcr, p.par, s.bandwidth[0]))


MANY_PEAKS = "Gao, Figs. 7 to 9"  # the name of the preset for problems with many peaks

HS = Algorithm(
    name="hs",
    label="HS",
    title="Harmony Search",
    citation="Geem, Kim and Loganathan (2001)",
    idea="Each value of a new harmony is copied from a random member of the memory, and sometimes adjusted. Or it "
    "comes from random selection. The new harmony replaces the worst member if it is better.",
    generation=generation,
    narration=Narration((*IMPROVISE, *REPLACE_WORST)),
    watch={"hms": 20, "hmcr": 0.9, "par": 0.4, "bw": "4%"},
    presets={
        "Lin, Table 2": {},
        "Tuo, Table 4": {"hms": 35, "hmcr": 0.98, "par": 0.33, "bw": "0.1%"},
        "Gao, Table 1": {"hms": 100, "hmcr": 0.8, "par": 0.6},
        MANY_PEAKS: {"hms": 100, "hmcr": 0.75, "par": 0.6, "bw": "1%"},
        "Wang, 4.1": {"hms": 50, "hmcr": 0.95, "par": 0.1},
    },
    gauges=("HMCR", "PAR", "bw"),
)

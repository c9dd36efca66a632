"""Harmony Search with crowding: a candidate competes with the member nearest to it."""

from hsgui.algorithms.core.algorithm import Algorithm, Search, compiled
from hsgui.algorithms.core.narration import IMPROVISE, Line, Narration
from hsgui.algorithms.core.operators import improvise, set_bandwidth
from hsgui.algorithms.core.parameters import BW, HMCR, PAR, memory_size
from hsgui.algorithms.core.selection import accept, beats, evaluate, nearest_member
from hsgui.algorithms.core.tracing import show_gauges


class Parameters:
    hms = memory_size(100)
    hmcr = HMCR.at(0.75)
    par = PAR.at(0.6)
    bw = BW.at("1%")


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    set_bandwidth(s, p.bw)
    improvise(s, p.hmcr, p.par)
    cost = evaluate(s)
    nearest = nearest_member(s, cost)
    if beats(s, cost, nearest):
        accept(s, nearest, cost)
    show_gauges(s, (p.hmcr, p.par, s.bandwidth[0]))


CROWDING = Algorithm(
    name="crowding",
    label="Crowding",
    title="Compete with the nearest",
    citation="De Jong’s crowding (1975), applied to Harmony Search",
    idea="A new harmony competes with the nearest member, not the worst. Members on different peaks rarely compete, "
    "so the memory keeps low peaks as well as high ones.",
    generation=generation,
    narration=Narration(
        (*IMPROVISE, Line("if x beats its nearest member:"), Line("  x replaces it", if_kept=True)),
        rival="its nearest member",
    ),
    watch={"hms": 40, "bw": "3%"},
    watch_evaluations=3000,
    gauges=("HMCR", "PAR", "bw"),
)

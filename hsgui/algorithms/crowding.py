"""Harmony Search with crowding: a candidate competes with the member nearest to it."""

from math import inf

from hsgui.algorithms.algorithm import Algorithm
from hsgui.algorithms.narration import IMPROVISE, Line, Narration, against
from hsgui.algorithms.operators import (
    beats,
    better,
    evaluate,
    improvise,
    replace,
    set_bandwidth,
    show,
    squared_distance,
)
from hsgui.algorithms.parameters import BW, HMCR, PAR, memory_size
from hsgui.algorithms.search import Search
from hsgui.compiling import compiled


class Parameters:
    hms = memory_size(100)
    hmcr = HMCR.at(0.75)
    par = PAR.at(0.6)
    bw = BW.at("1%")


@compiled
def nearest_member(s: Search, cost: float) -> int:
    """Distances are dear, so the members that the candidate beats come first: any nearer one then defeats it."""
    nearest, least = 0, inf
    for beaten in (True, False):
        for i in range(s.hms):
            if better(cost, s.costs[i]) == beaten:
                distance = squared_distance(s, s.memory[i], s.candidate)
                if distance < least or (distance == least and i < nearest):
                    nearest, least = i, distance
                    if not beaten and not s.state.watched:
                        return nearest
    return nearest


@compiled
def generation(s: Search, p: Parameters, own: None) -> None:
    set_bandwidth(s, p.bw)
    improvise(s, p.hmcr, p.par)
    cost = evaluate(s)
    nearest = nearest_member(s, cost)
    if beats(s, cost, nearest):
        replace(s, nearest, cost)
    show(s, (p.hmcr, p.par, s.bandwidth[0]))


CROWDING = Algorithm(
    name="crowding",
    label="Crowding",
    title="Compete with the nearest",
    citation="De Jong’s crowding (1975), applied to Harmony Search",
    idea="A new harmony challenges the member nearest to it, not the worst. Members on different peaks never compete, "
    "so low peaks are held as well as high ones.",
    takes=Parameters,
    generation=generation,
    narration=Narration(
        (*IMPROVISE, Line("if x beats its nearest member:"), Line("  x replaces it", if_kept=True)),
        verdict=against("its nearest member"),
    ),
    watch={"hms": 40, "bw": "3%"},
    watch_evaluations=3000,
    gauges=("HMCR", "PAR", "bw"),
)

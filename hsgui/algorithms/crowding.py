"""Harmony Search with crowding: a candidate competes with the member nearest to it."""

from math import inf
from typing import Any

from hsgui.algorithms.algorithm import Algorithm
from hsgui.algorithms.narration import IMPROVISE, Line, Narration, against
from hsgui.algorithms.niching import MULTIMODAL
from hsgui.algorithms.operators import challenge, improvise, set_bandwidth, show, squared_distance
from hsgui.algorithms.search import Search
from hsgui.compiling import compiled


@compiled
def nearest_member(s: Search) -> int:
    nearest, least = 0, inf
    for i in range(s.hms):
        distance = squared_distance(s, s.memory[i], s.candidate)
        if distance < least:
            nearest, least = i, distance
    return nearest


@compiled
def generation(s: Search, p: Any, own: Any) -> None:
    set_bandwidth(s, p.bw)
    improvise(s, p.hmcr, p.par)
    challenge(s, nearest_member(s))
    show(s, (p.hmcr, p.par, s.bandwidth[0]))


CROWDING = Algorithm(
    name="crowding",
    label="Crowding",
    title="Compete with the nearest",
    citation="De Jong’s crowding (1975), applied to Harmony Search",
    idea="A new harmony challenges the member nearest to it, not the worst. Members on different peaks never compete, "
    "so low peaks are held as well as high ones.",
    parameters=MULTIMODAL,
    generation=generation,
    narration=Narration(
        (*IMPROVISE, Line("if x beats its nearest member:"), Line("  x replaces it", if_kept=True)),
        verdict=against("its nearest member"),
    ),
    watch={"hms": 40, "bw": "3%"},
    watch_evaluations=3000,
    gauges=("HMCR", "PAR", "bw"),
)

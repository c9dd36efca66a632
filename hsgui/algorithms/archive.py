"""Our own niching harmony search, which needs no radius.

The memory is divided into niches of a few members, which take turns. Each goes round a cycle: scout for a promising
point; test by hills and valleys (Ursem, 1999) that it stands on no known peak; gather there; climb with a bandwidth
taken from its own spread, as EHS does; test again; archive the peak.
"""

from math import inf, isfinite, isnan, nan, sqrt
from typing import Any, NamedTuple

import numpy as np

from hsgui.algorithms.algorithm import Algorithm
from hsgui.algorithms.ehs import K
from hsgui.algorithms.narration import Line, Narration, Role, Rule, Trial, against
from hsgui.algorithms.operators import (
    COPIED,
    OWN_RULES,
    PITCHED,
    RANDOM,
    adjust_pitch,
    announce,
    arrow,
    better,
    challenge,
    chance,
    copy_from,
    copy_point,
    draw_at_random,
    evaluate,
    note,
    pitch_step,
    place,
    replace,
    show,
    squared_distance,
)
from hsgui.algorithms.parameters import memory_size
from hsgui.algorithms.search import NOBODY, Search
from hsgui.compiling import compiled
from hsgui.numerals import shown
from hsgui.problems.native import Floats
from hsgui.rng import below, uniform

WAITING, SCOUTING, TESTING, GATHERING, CLIMBING, VERIFYING = range(6)
PROBED, GATHERED = OWN_RULES, OWN_RULES + 1
NICHE_SIZE = 8
PEAKS_TESTED = 3  # the nearest peak is not always the one that a slope leads to
PROBES = 3
RECENT_SCOUTS = 32
LEAST_INTEREST = 0.04  # the chance of following up even the worst scout, so that low peaks are found too
PRECISION = 1e-11  # of the objective's typical size
ROUGH_PRECISION = 1e-3  # of the gap to the best peak, which is enough for a lesser one
NICHE = np.dtype(
    [(name, "i8") for name in ("phase", "peak", "peaks_tested", "probes", "count")]
    + [(name, "f8") for name in ("seed_cost", "distance", "reach")],
    align=True,
)


class Archive(NamedTuple):
    niches: Any
    seeds: Floats  # the point that each niche is testing or gathering around
    peaks: Floats  # a row for each niche's leader while it climbs, then the archive
    peak_costs: Floats  # NaN in unused rows
    scouted: Floats  # recent scouts' costs
    counts: Any  # of archived peaks, and of scouts


def new_archive(hms: int, dim: int) -> Archive:
    niches = max(1, hms // max(NICHE_SIZE, dim))
    rows = niches + min(1000, 100_000 // dim)
    points = np.zeros((niches, dim)), np.zeros((rows, dim))
    counts = np.zeros(1, np.dtype([("archived", "i8"), ("scouts", "i8")]))
    return Archive(np.zeros(niches, NICHE), *points, np.full(rows, nan), np.full(RECENT_SCOUTS, nan), counts)


def archived(own: Archive) -> tuple[Floats, Floats]:
    rows = slice(len(own.niches), len(own.niches) + int(own.counts["archived"][0]))
    return own.peaks[rows], own.peak_costs[rows]


@compiled
def members(s: Search, own: Archive, n: int) -> tuple[int, int]:
    return n * s.hms // len(own.niches), (n + 1) * s.hms // len(own.niches)


@compiled
def best_and_worst(s: Search, first: int, end: int) -> tuple[int, int]:
    best = worst = first
    for i in range(first + 1, end):
        best = i if better(s.costs[i], s.costs[best]) else best
        worst = i if better(s.costs[worst], s.costs[i]) else worst
    return best, worst


@compiled
def tolerance(s: Search, own: Archive, cost: float) -> float:
    """The smallest difference in cost that matters, whatever the objective's units."""
    size = inf
    for scouted in own.scouted:
        size = scouted - s.state.champion_cost if 0 < scouted - s.state.champion_cost < size else size
    return PRECISION * (abs(cost) * 1e-3 + (size if isfinite(size) else 0.0))


@compiled
def share_of_scouts_beaten(own: Archive, cost: float) -> float:
    beaten = 0
    for scouted in own.scouted:
        beaten += not better(scouted, cost)
    return beaten / RECENT_SCOUTS


@compiled
def start_test(s: Search, own: Archive, n: int, phase: int, point: Floats, cost: float) -> None:
    niche = own.niches[n]
    copy_point(point, own.seeds[n])
    niche.phase, niche.seed_cost, niche.peaks_tested, niche.distance, niche.reach = phase, cost, 0, -1.0, 0.1
    if isnan(cost):
        niche.phase = SCOUTING
    else:
        next_peak(s, own, n)


@compiled
def next_peak(s: Search, own: Archive, n: int) -> None:
    """Turn to the next nearest known peak. With none left to test, the seed stands on a new hill."""
    niche, nearest, least = own.niches[n], NOBODY, inf
    if niche.peaks_tested < (PEAKS_TESTED if niche.phase == TESTING else 1):
        for row in range(0 if niche.phase == TESTING else len(own.niches), len(own.niches) + own.counts[0].archived):
            distance = squared_distance(s, own.peaks[row], own.seeds[n])
            if niche.distance < distance < least and not isnan(own.peak_costs[row]):
                nearest, least = row, distance
    if nearest != NOBODY:
        niche.peak, niche.distance, niche.probes = nearest, least, 0
        niche.peaks_tested += 1
        niche.reach = min(niche.reach, sqrt(least / s.dim) / 4)
    elif niche.phase == TESTING:
        niche.phase, niche.count = GATHERING, 0
        keep(own, n, n)
    else:
        row = len(own.niches) + own.counts[0].archived
        if row < len(own.peaks):
            own.counts[0].archived += 1
        else:
            row = len(own.niches) + int(np.argmax(own.peak_costs[len(own.niches) :]))
        keep(own, n, row)
        niche.phase = SCOUTING


@compiled
def keep(own: Archive, n: int, row: int) -> None:
    if better(own.niches[n].seed_cost, own.peak_costs[row]):
        copy_point(own.seeds[n], own.peaks[row])
        own.peak_costs[row] = own.niches[n].seed_cost


@compiled
def scout(s: Search, own: Archive, n: int) -> None:
    for j in range(s.dim):
        draw_at_random(s, j)
    cost = evaluate(s)
    promising = chance(s, max(LEAST_INTEREST, share_of_scouts_beaten(own, cost) ** 8))
    own.scouted[own.counts[0].scouts % RECENT_SCOUTS] = cost
    own.counts[0].scouts += 1
    note(s, (1.0 * promising, 0.0), 0.0)
    if promising:
        start_test(s, own, n, TESTING, s.candidate, cost)


@compiled
def probe(s: Search, own: Archive, n: int) -> None:
    """Look between the seed and a known peak. A point lower than both shows a valley."""
    niche, seed = own.niches[n], own.seeds[n]
    peak, peak_cost = own.peaks[niche.peak], own.peak_costs[niche.peak]
    share = ((niche.probes + 1) % PROBES + 0.25 + uniform(s.rng) / 2) / PROBES  # the middle first
    for j in range(s.dim):
        place(s, j, PROBED, NOBODY, seed[j], share * (peak[j] - seed[j]), 0.0)
    arrow(s, 0, seed, peak)
    lower_end = peak_cost if peak_cost > niche.seed_cost else niche.seed_cost
    valley = better(lower_end + tolerance(s, own, lower_end), evaluate(s))
    note(s, (1.0 * valley, s.state.sign * lower_end), 0.0)
    niche.probes += 1
    if valley:
        next_peak(s, own, n)
    elif niche.probes == PROBES:
        if niche.phase == VERIFYING:
            keep(own, n, niche.peak)
            niche.phase = SCOUTING
        elif niche.peak >= len(own.niches) and better(niche.seed_cost + tolerance(s, own, peak_cost), peak_cost):
            next_peak(s, own, n)  # it stands higher than that peak, which was therefore not the top
        else:
            niche.phase = SCOUTING


@compiled
def gather(s: Search, own: Archive, n: int) -> None:
    niche, (first, end) = own.niches[n], members(s, own, n)
    for j in range(s.dim):
        reach = niche.reach * (s.upper[j] - s.lower[j]) if niche.count else 0.0
        place(s, j, GATHERED, NOBODY, own.seeds[n, j], pitch_step(s, reach), reach)
    replace(s, first + niche.count, evaluate(s))
    niche.count += 1
    if first + niche.count == end:
        niche.phase, niche.count = CLIMBING, 0


@compiled
def climb(s: Search, own: Archive, n: int, k: float) -> None:
    niche, (first, end) = own.niches[n], members(s, own, n)
    leader, worst = best_and_worst(s, first, end)
    par = min(0.9, 2.0 / sqrt(s.dim))
    for j in range(s.dim):
        if chance(s, par):
            spread = 0.0
            for i in range(first, end):
                spread += (s.memory[i, j] - s.memory[leader, j]) ** 2
            s.bandwidth[j] = k * sqrt(spread / (end - first))
            adjust_pitch(s, j, leader)
        else:
            copy_from(s, j, first + below(s.rng, end - first))
    niche.count = 0 if challenge(s, worst) else niche.count + 1
    leader, worst = best_and_worst(s, first, end)
    cost = s.costs[leader]
    copy_point(s.memory[leader], own.peaks[n])
    own.peak_costs[n] = cost
    enough = max(tolerance(s, own, cost), ROUGH_PRECISION * (cost - s.state.champion_cost))
    if s.costs[worst] - cost <= enough or niche.count > 20 * (s.dim + 1):
        # A small niche can collapse short of the top. On a high hill it spreads out again, until that gains nothing.
        if niche.seed_cost - cost > 100 * enough and share_of_scouts_beaten(own, cost) == 1:
            copy_point(s.memory[leader], own.seeds[n])
            niche.phase, niche.count, niche.seed_cost, niche.reach = GATHERING, 0, cost, niche.reach / 10
        else:
            own.peak_costs[n] = nan
            start_test(s, own, n, VERIFYING, s.memory[leader], cost)


@compiled
def generation(s: Search, p: Any, own: Archive) -> None:
    n = (s.state.generation - 1) % len(own.niches)
    niche = own.niches[n]
    if niche.phase == WAITING:
        first, end = members(s, own, n)
        leader, _ = best_and_worst(s, first, end)
        start_test(s, own, n, TESTING, s.memory[leader], s.costs[leader])
    announce(s, niche.phase)
    if niche.phase == SCOUTING:
        scout(s, own, n)
    elif niche.phase == GATHERING:
        gather(s, own, n)
    elif niche.phase == CLIMBING:
        climb(s, own, n, p.k)
    else:
        probe(s, own, n)
    show(s, (s.bandwidth[0],))


def verdict(trial: Trial) -> str:
    value, (outcome, lower_end) = shown(trial.value), trial.facts[:2]
    if trial.move == SCOUTING:
        return f"A scout finds f = {value}: {'worth testing' if outcome else 'passed over'}."
    if trial.move == GATHERING:
        return f"A niche gathers on a new hill: f = {value} becomes #{trial.slot + 1}."
    if trial.move == CLIMBING:
        return against("its niche’s worst")(trial)
    finding = "worse: a valley parts them" if outcome else "no worse: no valley here"
    return f"The worse of the two ends has {shown(lower_end)}; f = {value} is {finding}."


ARCHIVE = Algorithm(
    name="archive",
    label="Archive",
    title="No radius (ours)",
    citation="Our own design, from no paper; the hill-valley test is Ursem’s (1999)",
    idea="Small niches of the memory each climb one hill, with a bandwidth from their own spread. A converged niche "
    "archives its peak and scouts for a hill that a valley parts from all known ones.",
    parameters=(memory_size(100, least=4), K.at(2.0)),
    generation=generation,
    narration=Narration(
        (
            Line("the next niche takes its next step:"),
            Line("  scout: try a random point", (RANDOM,)),
            Line("  test: a valley before known peaks?", (PROBED,)),
            Line("  gather: move to the new hill", (GATHERED,)),
            Line("  climb: leader’s x[j] ± U·k·spread", (COPIED, PITCHED)),
            Line("  once converged, archive the peak", (PROBED,)),
        ),
        rules={
            PROBED: Rule(Role.OTHER, "from {base}, {step} toward a known peak"),
            GATHERED: Rule(Role.PITCH, "from the seed’s {base}, by {step} within ±{window}"),
        },
        arrows={0: Rule(Role.OTHER, "a valley between?")},
        verdict=verdict,
    ),
    watch={"hms": 40},
    watch_evaluations=4000,
    gauges=("bw",),
    own_state=new_archive,
    archived=archived,
)

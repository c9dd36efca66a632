"""Our own niching harmony search, which needs no radius.

The memory is divided into niches of a few members, which take turns, each going round the cycle in `Phase`. A niche
tests by hills and valleys (Ursem, 1999), and climbs with a bandwidth taken from its own spread, as EHS does.
"""

from collections.abc import Sequence
from enum import IntEnum
from math import inf, isfinite, isnan, nan, sqrt
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.algorithm import Algorithm, Search, compiled
from hsgui.algorithms.core.narration import Line, Narration, Role, Rule, Trial, ValleyTest, against
from hsgui.algorithms.core.operators import adjust_pitch, chance, copy_from, draw_at_random, draw_near, step_from_value
from hsgui.algorithms.core.parameters import memory_size
from hsgui.algorithms.core.search import NOBODY, Indices, copy_point, records
from hsgui.algorithms.core.selection import accept, best_and_worst, better, challenge, evaluate, squared_distance
from hsgui.algorithms.core.tracing import COPIED, OWN_RULES, PITCHED, RANDOM, Question, announce, arrow, note, show
from hsgui.algorithms.harmony.ehs import K
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown
from hsgui.support.rng import below, happens, uniform

PROBED, GATHERED = OWN_RULES, OWN_RULES + 1
NICHE_SIZE = 8  # or one member for each variable, if that is more
MOST_PEAKS, MOST_ARCHIVED_COORDINATES = 1000, 100_000
RECENT_SCOUTS = 32
CHOOSINESS = 8  # a scout is followed up with chance (share of recent scouts that it beats)^this
LEAST_INTEREST = 0.04  # the chance of following up even the worst scout, so that low peaks are found too
PEAKS_TESTED = 3  # the nearest peak is not always the one that a slope leads to
PROBES = 3  # between a seed and each peak
WIDEST_REACH = 0.1  # of a gathering, as a share of the range
REACH_TOWARD_PEAK = 0.25  # and as a share of the way to the nearest known peak
MOST_PAR, PAR_SCALE = 0.9, 2.0  # a climb's PAR is this scale over √dim
PATIENCE = 20  # failures in a row, times dim + 1, that end a climb
PRECISION = 1e-11  # of the objective's typical size
COST_WEIGHT = 1e-3  # how much of a cost itself counts toward that size, to allow for rounding
ROUGH_PRECISION = 1e-3  # of the gap to the best peak, which is enough for a lesser one
WORTHWHILE_GAIN = 100  # a climb that gained this many tolerances is repeated,
NARROWING = 10  # from a gathering this many times closer


class Phase(IntEnum):
    STARTING = 0  # the niche's best initial member becomes its seed
    SCOUTING = 1  # random points, until one is promising
    TESTING = 2  # does a valley part the seed from each of the nearest peaks? If not, scout again
    GATHERING = 3  # the members move to the seed, one at a time
    CLIMBING = 4  # until they agree; then gather more closely, or verify
    VERIFYING = 5  # is the top a peak not yet archived? Then scout again


class Parameters:
    hms = memory_size(100, least=4)
    k = K.at(2.0)


class Niche:
    phase: int
    seed_cost: float
    peak: int  # the row of the peak that the seed is being tested against
    distance: float  # to that peak, squared
    peaks_tested: int
    probes: int  # made toward that peak
    reach: float
    gathered: int
    failures: int  # in a row, while climbing


class Archive(NamedTuple):
    niches: Sequence[Niche]
    seeds: Floats  # the point that each niche is testing or gathering around
    peaks: Floats  # a row for each niche's leader while it climbs, then the archive
    peak_costs: Floats  # NaN in unused rows
    scouted: Floats  # recent scouts' costs
    peak_count: Indices  # one number, as is the next
    scout_count: Indices


def new_archive(hms: int, dim: int) -> Archive:
    niches = max(1, hms // max(NICHE_SIZE, dim))
    rows = niches + min(MOST_PEAKS, MOST_ARCHIVED_COORDINATES // dim)
    points = np.zeros((niches, dim)), np.zeros((rows, dim))
    costs = np.full(rows, nan), np.full(RECENT_SCOUTS, nan)
    return Archive(records(Niche, niches), *points, *costs, np.zeros(1, int), np.zeros(1, int))


def archived(own: Archive) -> tuple[Floats, Floats]:
    rows = slice(len(own.niches), len(own.niches) + own.peak_count[0])
    return own.peaks[rows], own.peak_costs[rows]


@compiled
def members(s: Search, own: Archive, n: int) -> tuple[int, int]:
    return n * s.hms // len(own.niches), (n + 1) * s.hms // len(own.niches)


@compiled
def tolerance(s: Search, own: Archive, cost: float) -> float:
    """The smallest difference in cost that matters, whatever the objective's units."""
    size = inf
    for scouted in own.scouted:
        size = scouted - s.state.lowest_cost if 0 < scouted - s.state.lowest_cost < size else size
    return PRECISION * (abs(cost) * COST_WEIGHT + (size if isfinite(size) else 0.0))


@compiled
def share_of_scouts_beaten(own: Archive, cost: float) -> float:
    beaten = 0
    for scouted in own.scouted:
        beaten += not better(scouted, cost)
    return beaten / RECENT_SCOUTS


@compiled
def start_test(s: Search, own: Archive, n: int, phase: Phase, point: Floats, cost: float) -> None:
    niche = own.niches[n]
    copy_point(point, own.seeds[n])
    niche.phase, niche.seed_cost, niche.reach = phase, cost, WIDEST_REACH
    niche.peaks_tested, niche.distance = 0, -inf
    if isnan(cost):
        niche.phase = Phase.SCOUTING
    else:
        next_peak(s, own, n)


@compiled
def next_peak(s: Search, own: Archive, n: int) -> None:
    """Turn to the next nearest known peak. With none left to test, the seed stands on a new hill."""
    niche, nearest, least = own.niches[n], NOBODY, inf
    testing = niche.phase == Phase.TESTING  # rather than verifying, which looks only at the nearest archived peak
    if niche.peaks_tested < (PEAKS_TESTED if testing else 1):
        for row in range(0 if testing else len(own.niches), len(own.niches) + own.peak_count[0]):
            distance = squared_distance(s, own.peaks[row], own.seeds[n])
            if niche.distance < distance < least and not isnan(own.peak_costs[row]):
                nearest, least = row, distance
    if nearest != NOBODY:
        niche.peak, niche.distance, niche.probes = nearest, least, 0
        niche.peaks_tested += 1
        niche.reach = min(niche.reach, REACH_TOWARD_PEAK * sqrt(least / s.dim))
    elif testing:
        niche.phase, niche.gathered = Phase.GATHERING, 0
        record_peak(own, n, n)
    else:
        row = len(own.niches) + own.peak_count[0]
        if row < len(own.peaks):
            own.peak_count[0] += 1
        else:
            row = len(own.niches) + int(np.argmax(own.peak_costs[len(own.niches) :]))
        record_peak(own, n, row)
        niche.phase = Phase.SCOUTING


@compiled
def record_peak(own: Archive, n: int, row: int) -> None:
    if better(own.niches[n].seed_cost, own.peak_costs[row]):
        copy_point(own.seeds[n], own.peaks[row])
        own.peak_costs[row] = own.niches[n].seed_cost


@compiled
def scout(s: Search, own: Archive, n: int) -> None:
    for j in range(s.dim):
        draw_at_random(s, j)
    cost = evaluate(s)
    promising = happens(s.rng, max(LEAST_INTEREST, share_of_scouts_beaten(own, cost) ** CHOOSINESS))
    own.scouted[own.scout_count[0] % RECENT_SCOUTS] = cost
    own.scout_count[0] += 1
    note(s, (1.0 * promising, 0.0))
    if promising:
        start_test(s, own, n, Phase.TESTING, s.candidate, cost)


@compiled
def probe(s: Search, own: Archive, n: int) -> None:
    """Look between the seed and a known peak. A point lower than both shows a valley."""
    niche, seed = own.niches[n], own.seeds[n]
    peak, peak_cost = own.peaks[niche.peak], own.peak_costs[niche.peak]
    part = (niche.probes + 1) % PROBES  # of the way there; the middle one first
    share = (part + 0.25 + uniform(s.rng) / 2) / PROBES  # within its central half
    for j in range(s.dim):
        step_from_value(s, j, seed[j], share * (peak[j] - seed[j]), rule=PROBED)
    arrow(s, seed, peak)
    lower_end = peak_cost if peak_cost > niche.seed_cost else niche.seed_cost
    valley = better(lower_end + tolerance(s, own, lower_end), evaluate(s))
    sign = s.state.sign
    note(s, (1.0 * valley, sign * lower_end, sign * niche.seed_cost, sign * peak_cost))
    niche.probes += 1
    if valley:
        next_peak(s, own, n)
    elif niche.probes == PROBES:
        if niche.phase == Phase.VERIFYING:
            record_peak(own, n, niche.peak)
            niche.phase = Phase.SCOUTING
        elif niche.peak >= len(own.niches) and better(niche.seed_cost + tolerance(s, own, peak_cost), peak_cost):
            next_peak(s, own, n)  # it stands higher than that peak, which was therefore not the top
        else:
            niche.phase = Phase.SCOUTING


@compiled
def gather(s: Search, own: Archive, n: int) -> None:
    niche, (first, end) = own.niches[n], members(s, own, n)
    for j in range(s.dim):
        reach = niche.reach * (s.upper[j] - s.lower[j]) if niche.gathered else 0.0
        draw_near(s, j, own.seeds[n, j], reach, rule=GATHERED)
    accept(s, first + niche.gathered, evaluate(s))
    niche.gathered += 1
    if first + niche.gathered == end:
        niche.phase, niche.failures = Phase.CLIMBING, 0


@compiled
def climb(s: Search, own: Archive, n: int, k: float) -> None:
    niche, (first, end) = own.niches[n], members(s, own, n)
    leader, worst = best_and_worst(s, first, end)
    par = min(MOST_PAR, PAR_SCALE / sqrt(s.dim))
    for j in range(s.dim):
        if chance(s, par, Question.ADJUST_PITCH):
            spread = 0.0
            for i in range(first, end):
                spread += (s.memory[i, j] - s.memory[leader, j]) ** 2
            s.bandwidth[j] = k * sqrt(spread / (end - first))
            adjust_pitch(s, j, leader, s.bandwidth[j])
        else:
            copy_from(s, j, first + below(s.rng, end - first))
    niche.failures = 0 if challenge(s, worst) else niche.failures + 1
    leader, worst = best_and_worst(s, first, end)
    cost = s.costs[leader]
    copy_point(s.memory[leader], own.peaks[n])
    own.peak_costs[n] = cost
    enough = max(tolerance(s, own, cost), ROUGH_PRECISION * (cost - s.state.lowest_cost))
    if s.costs[worst] - cost <= enough or niche.failures > PATIENCE * (s.dim + 1):
        # A small niche can collapse short of the top. On a high hill it spreads out again, until that gains nothing.
        if niche.seed_cost - cost > WORTHWHILE_GAIN * enough and share_of_scouts_beaten(own, cost) == 1:
            copy_point(s.memory[leader], own.seeds[n])
            niche.phase, niche.gathered, niche.seed_cost = Phase.GATHERING, 0, cost
            niche.reach /= NARROWING
        else:
            own.peak_costs[n] = nan
            start_test(s, own, n, Phase.VERIFYING, s.memory[leader], cost)


@compiled
def generation(s: Search, p: Parameters, own: Archive) -> None:
    n = (s.state.generation - 1) % len(own.niches)
    niche = own.niches[n]
    if niche.phase == Phase.STARTING:
        first, end = members(s, own, n)
        leader, _ = best_and_worst(s, first, end)
        start_test(s, own, n, Phase.TESTING, s.memory[leader], s.costs[leader])
    announce(s, niche.phase)
    if niche.phase == Phase.SCOUTING:
        scout(s, own, n)
    elif niche.phase == Phase.GATHERING:
        gather(s, own, n)
    elif niche.phase == Phase.CLIMBING:
        climb(s, own, n, p.k)
    else:
        probe(s, own, n)
    show(s, (s.bandwidth[0],))


def verdict(trial: Trial) -> str:
    value, (outcome, lower_end) = shown(trial.value), trial.facts[:2]
    if trial.move == Phase.SCOUTING:
        fate = "It is not kept, but its hill will be tested" if outcome else "It is rejected"
        return f"A random point has f = {value}. {fate}."
    if trial.move == Phase.GATHERING:
        return f"A niche moves to a new hill: f = {value} becomes #{trial.slot + 1}."
    if trial.move == Phase.CLIMBING:
        return against("its niche’s worst")(trial)
    finding = "worse: a valley lies between them" if outcome else "no worse: no valley here"
    return f"The worse of the two ends has {shown(lower_end)}; f = {value} is {finding}."


def valley_test(trial: Trial) -> ValleyTest | None:
    """Return what a probe found, or None for a trial that is no probe."""
    if trial.move not in (Phase.TESTING, Phase.VERIFYING):
        return None
    found, _, seed_value, peak_value = trial.facts[:4].tolist()
    return ValleyTest(seed_value, peak_value, bool(found))


ARCHIVE = Algorithm(
    name="archive",
    label="Archive",
    title="No radius (ours)",
    citation="Our own design, from no paper; the hill-valley test is Ursem’s (1999)",
    idea="The memory is split into small groups, the niches. Each climbs one hill, with a bandwidth from its own "
    "spread. At the top it saves the peak in an archive. Then it looks for a new hill, behind a valley.",
    generation=generation,
    narration=Narration(
        (
            Line("the next niche takes its next step:"),
            Line("  search: try a random point", (RANDOM,)),
            Line("  test: is it behind a valley?", (PROBED,)),
            Line("  move: take the niche to that hill", (GATHERED,)),
            Line("  climb: its best’s x[j] ± U·k·spread", (COPIED, PITCHED)),
            Line("  at the top, save the peak", (PROBED,)),
        ),
        rules={
            PROBED: Rule(Role.OTHER, "from {base}, {step} toward a known peak"),
            GATHERED: Rule(Role.PITCH, "from {base} on the new hill, moved by {step} within ±{window}"),
        },
        arrows={0: Rule(Role.OTHER, "a valley between?")},
        rival="its niche’s worst",
        verdict=verdict,
        valley_test=valley_test,
    ),
    watch={"hms": 40},
    watch_evaluations=4000,
    gauges=("bw",),
    own_state=new_archive,
    archived=archived,
)

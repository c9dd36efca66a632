"""Our own niching harmony search, which needs no radius.

The memory is divided into *niches* of a few members. They take turns, and each goes round the cycle in `Phase`:

1. It tries random points, the *scouts*, until one is promising. That point becomes its *seed*.
2. It evaluates *probes* between the seed and the nearest known peaks. A probe that is worse than both ends shows a
   valley, and so the seed is on another hill (Ursem, 1999).
3. Its members gather around the seed and climb, with a bandwidth taken from their own spread, as in EHS.
4. If the top is a new peak, it goes into the archive.

The words hill, peak and valley are as for maximising: higher ground has a lower cost.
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
from hsgui.algorithms.core.tracing import (
    COPIED,
    OWN_RULES,
    PITCHED,
    RANDOM,
    Question,
    announce,
    note,
    show_arrow,
    show_gauges,
)
from hsgui.algorithms.harmony.ehs import K
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown
from hsgui.support.rng import below, happens, uniform

PROBED = OWN_RULES
GATHERED = OWN_RULES + 1

NICHE_SIZE = 8  # or one member for each variable, if that is more
MAX_PEAKS = 1000
MAX_ARCHIVED_COORDINATES = 100_000
RECENT_SCOUTS = 32  # how many scouts' costs are remembered
FOLLOW_UP_POWER = 8  # a scout is followed up with chance (share of recent scouts that it beats)^this
MIN_FOLLOW_UP = 0.04  # the chance for even the worst scout, so that low peaks are found too
PEAKS_TESTED = 3  # the nearest peak is not always the one that a slope leads to
PROBES = 3  # between a seed and each peak
MAX_REACH = 0.1  # of a gathering, as a share of the range
REACH_TOWARD_PEAK = 0.25  # and as a share of the way to the nearest known peak
PAR_SCALE = 2.0  # a climb's PAR is this over √dim
MAX_PAR = 0.9
FAILURES_PER_VARIABLE = 20  # this many failures in a row, times dim + 1, end a climb
PRECISION = 1e-11  # of the objective's typical size
COST_WEIGHT = 1e-3  # how much of a cost itself counts toward that size, to allow for rounding
ROUGH_PRECISION = 1e-3  # of the gap to the best peak, which is enough for a lesser one
WORTHWHILE_GAIN = 100  # a climb that gained this many tolerances is repeated,
NARROWING = 10  # from a gathering this many times closer


class Phase(IntEnum):
    """What a niche does on its next turn."""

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
    """One niche's progress round the cycle."""

    phase: int
    seed_cost: float
    peak: int  # the row of the peak that the seed is being tested against
    distance: float  # to that peak, squared
    peaks_tested: int
    probes: int  # made toward that peak
    reach: float  # how far from the seed its members gather, as a share of the range
    gathered: int  # members moved so far
    failures: int  # in a row, while climbing


class Archive(NamedTuple):
    """The niches, and the peaks that they have found. The functions below take a niche's index as `n`."""

    niches: Sequence[Niche]
    seeds: Floats  # the point that each niche is testing or gathering around
    peaks: Floats  # a row for each niche's best member while it climbs, then the archived peaks
    peak_costs: Floats  # NaN in unused rows
    scout_costs: Floats  # a ring buffer of the latest
    peak_count: Indices  # how many are archived, in an array of one so that kernels can change it
    scout_count: Indices  # how many there have been, also in an array of one


def new_archive(hms: int, dim: int) -> Archive:
    niches = max(1, hms // max(NICHE_SIZE, dim))
    rows = niches + min(MAX_PEAKS, MAX_ARCHIVED_COORDINATES // dim)
    return Archive(
        niches=records(Niche, niches),
        seeds=np.zeros((niches, dim)),
        peaks=np.zeros((rows, dim)),
        peak_costs=np.full(rows, nan),
        scout_costs=np.full(RECENT_SCOUTS, nan),
        peak_count=np.zeros(1, int),
        scout_count=np.zeros(1, int),
    )


def archived(own: Archive) -> tuple[Floats, Floats]:
    """Return the archived peaks and their costs."""
    rows = slice(len(own.niches), len(own.niches) + own.peak_count[0])
    return own.peaks[rows], own.peak_costs[rows]


@compiled
def member_rows(s: Search, own: Archive, n: int) -> tuple[int, int]:
    """Return (first, end), where range(first, end) is the niche's rows in the memory."""
    return n * s.hms // len(own.niches), (n + 1) * s.hms // len(own.niches)


@compiled
def tolerance(s: Search, own: Archive, cost: float) -> float:
    """Return the smallest difference in cost that matters, whatever the objective's units."""
    # The objective's typical size is taken to be the least by which a recent scout missed the lowest cost.
    typical_size = inf
    for scout_cost in own.scout_costs:
        gap = scout_cost - s.state.lowest_cost
        typical_size = gap if 0 < gap < typical_size else typical_size
    if not isfinite(typical_size):
        typical_size = 0.0
    return PRECISION * (abs(cost) * COST_WEIGHT + typical_size)


@compiled
def share_of_scouts_beaten(own: Archive, cost: float) -> float:
    """Return the share of the recent scouts that are no better than `cost`."""
    beaten = 0
    for scout_cost in own.scout_costs:
        beaten += not better(scout_cost, cost)
    return beaten / RECENT_SCOUTS


@compiled
def record_peak(own: Archive, n: int, row: int) -> None:
    """Write the niche's seed into that row of the peaks, if it is better than what is there."""
    if better(own.niches[n].seed_cost, own.peak_costs[row]):
        copy_point(own.seeds[n], own.peaks[row])
        own.peak_costs[row] = own.niches[n].seed_cost


@compiled
def archive_seed(own: Archive, n: int) -> None:
    """Add the niche's seed to the archive. In a full archive it challenges the worst peak."""
    first_row = len(own.niches)
    row = first_row + own.peak_count[0]
    if row < len(own.peaks):
        own.peak_count[0] += 1
    else:
        row = first_row + int(np.argmax(own.peak_costs[first_row:]))
    record_peak(own, n, row)


@compiled
def nearest_untested_peak(s: Search, own: Archive, n: int) -> tuple[int, float]:
    """Return the row of the next peak to test the seed against, or NOBODY, and its squared distance.

    Testing takes the few nearest peaks in turn, including those still being climbed. Verifying takes only the nearest
    archived peak.
    """
    niche = own.niches[n]
    testing = niche.phase == Phase.TESTING
    max_peaks = PEAKS_TESTED if testing else 1
    first_row = 0 if testing else len(own.niches)
    nearest = NOBODY
    least_distance = inf
    if niche.peaks_tested < max_peaks:
        for row in range(first_row, len(own.niches) + own.peak_count[0]):
            distance = squared_distance(s, own.peaks[row], own.seeds[n])
            if niche.distance < distance < least_distance and not isnan(own.peak_costs[row]):
                nearest = row
                least_distance = distance
    return nearest, least_distance


@compiled
def next_peak(s: Search, own: Archive, n: int) -> None:
    """Turn to the next nearest known peak. With none left to test, the seed stands on a new hill."""
    niche = own.niches[n]
    peak, distance = nearest_untested_peak(s, own, n)
    if peak != NOBODY:
        niche.peak = peak
        niche.distance = distance
        niche.probes = 0
        niche.peaks_tested += 1
        niche.reach = min(niche.reach, REACH_TOWARD_PEAK * sqrt(distance / s.dim))
    elif niche.phase == Phase.TESTING:
        niche.phase = Phase.GATHERING
        niche.gathered = 0
        record_peak(own, n, row=n)  # so that other niches know of this hill
    else:
        archive_seed(own, n)
        niche.phase = Phase.SCOUTING


@compiled
def start_test(s: Search, own: Archive, n: int, phase: Phase, point: Floats, cost: float) -> None:
    """Make a point the niche's seed, and begin TESTING or VERIFYING it against the known peaks."""
    niche = own.niches[n]
    copy_point(point, own.seeds[n])
    niche.phase = phase
    niche.seed_cost = cost
    niche.reach = MAX_REACH
    niche.peaks_tested = 0
    niche.distance = -inf
    if isnan(cost):
        niche.phase = Phase.SCOUTING
    else:
        next_peak(s, own, n)


@compiled
def scout(s: Search, own: Archive, n: int) -> None:
    """Evaluate a random point. The more recent scouts it beats, the likelier it is to become the seed."""
    for j in range(s.dim):
        draw_at_random(s, j)
    cost = evaluate(s)
    follow_up_chance = max(MIN_FOLLOW_UP, share_of_scouts_beaten(own, cost) ** FOLLOW_UP_POWER)
    promising = happens(s.rng, follow_up_chance)
    own.scout_costs[own.scout_count[0] % RECENT_SCOUTS] = cost
    own.scout_count[0] += 1
    note(s, (1.0 if promising else 0.0, 0.0))  # for `verdict`
    if promising:
        start_test(s, own, n, Phase.TESTING, s.candidate, cost)


@compiled
def probe(s: Search, own: Archive, n: int) -> None:
    """Evaluate a point between the seed and a known peak. One that is worse than both shows a valley."""
    niche = own.niches[n]
    seed = own.seeds[n]
    peak = own.peaks[niche.peak]
    peak_cost = own.peak_costs[niche.peak]

    # The way to the peak is cut into PROBES parts. Each gets a probe within its central half, the middle part first.
    part = (niche.probes + 1) % PROBES
    share = (part + 0.25 + uniform(s.rng) / 2) / PROBES
    for j in range(s.dim):
        step_from_value(s, j, seed[j], share * (peak[j] - seed[j]), rule=PROBED)
    show_arrow(s, seed, peak)

    worse_end_cost = peak_cost if peak_cost > niche.seed_cost else niche.seed_cost
    valley_cost = worse_end_cost + tolerance(s, own, worse_end_cost)
    found_valley = better(valley_cost, evaluate(s))
    sign = s.state.sign
    # These are for `verdict` and `valley_test`.
    note(s, (1.0 if found_valley else 0.0, sign * worse_end_cost, sign * niche.seed_cost, sign * peak_cost))

    niche.probes += 1
    if found_valley:
        next_peak(s, own, n)
    elif niche.probes == PROBES:  # the seed and the peak are on the same hill
        is_archived = niche.peak >= len(own.niches)
        if niche.phase == Phase.VERIFYING:
            record_peak(own, n, niche.peak)
            niche.phase = Phase.SCOUTING
        elif is_archived and better(niche.seed_cost + tolerance(s, own, peak_cost), peak_cost):
            next_peak(s, own, n)  # the seed stands higher than that peak, which was therefore not the top
        else:
            niche.phase = Phase.SCOUTING


@compiled
def gather(s: Search, own: Archive, n: int) -> None:
    """Move the niche's next member to a random point near the seed. The first goes to the seed itself."""
    niche = own.niches[n]
    first, end = member_rows(s, own, n)
    for j in range(s.dim):
        reach = niche.reach * (s.upper[j] - s.lower[j]) if niche.gathered else 0.0
        draw_near(s, j, own.seeds[n, j], reach, rule=GATHERED)
    accept(s, first + niche.gathered, evaluate(s))
    niche.gathered += 1
    if first + niche.gathered == end:
        niche.phase = Phase.CLIMBING
        niche.failures = 0


@compiled
def improvise_in_niche(s: Search, first: int, end: int, best: int, k: float) -> None:
    """Make a candidate from the members in range(first, end). A pitch adjustment starts from the best of them."""
    par = min(MAX_PAR, PAR_SCALE / sqrt(s.dim))
    for j in range(s.dim):
        if chance(s, par, Question.ADJUST_PITCH):
            squares = 0.0
            for i in range(first, end):
                squares += (s.memory[i, j] - s.memory[best, j]) ** 2
            s.bandwidth[j] = k * sqrt(squares / (end - first))
            adjust_pitch(s, j, best, s.bandwidth[j])
        else:
            copy_from(s, j, first + below(s.rng, end - first))


@compiled
def finish_climb(s: Search, own: Archive, n: int, best: int, precision: float) -> None:
    """Verify the niche's best member as a peak, or else gather around it for another climb.

    A small niche can collapse short of the top. So on a high hill it spreads out again, until that gains nothing.
    """
    niche = own.niches[n]
    cost = s.costs[best]
    gain = niche.seed_cost - cost
    if gain > WORTHWHILE_GAIN * precision and share_of_scouts_beaten(own, cost) == 1:
        copy_point(s.memory[best], own.seeds[n])
        niche.seed_cost = cost
        niche.phase = Phase.GATHERING
        niche.gathered = 0
        niche.reach /= NARROWING
    else:
        own.peak_costs[n] = nan
        start_test(s, own, n, Phase.VERIFYING, s.memory[best], cost)


@compiled
def climb(s: Search, own: Archive, n: int, k: float) -> None:
    """Take one step of Harmony Search within the niche, and end the climb if it has converged or stalled."""
    niche = own.niches[n]
    first, end = member_rows(s, own, n)
    best, worst = best_and_worst(s, first, end)
    improvise_in_niche(s, first, end, best, k)
    if challenge(s, worst):
        niche.failures = 0
    else:
        niche.failures += 1

    best, worst = best_and_worst(s, first, end)
    cost = s.costs[best]
    copy_point(s.memory[best], own.peaks[n])
    own.peak_costs[n] = cost

    precision = max(tolerance(s, own, cost), ROUGH_PRECISION * (cost - s.state.lowest_cost))
    converged = s.costs[worst] - cost <= precision
    stalled = niche.failures > FAILURES_PER_VARIABLE * (s.dim + 1)
    if converged or stalled:
        finish_climb(s, own, n, best, precision)


@compiled
def generation(s: Search, p: Parameters, own: Archive) -> None:
    n = (s.state.generation - 1) % len(own.niches)  # the niche whose turn it is
    niche = own.niches[n]
    if niche.phase == Phase.STARTING:
        first, end = member_rows(s, own, n)
        best, _ = best_and_worst(s, first, end)
        start_test(s, own, n, Phase.TESTING, s.memory[best], s.costs[best])
    announce(s, niche.phase)
    if niche.phase == Phase.SCOUTING:
        scout(s, own, n)
    elif niche.phase == Phase.GATHERING:
        gather(s, own, n)
    elif niche.phase == Phase.CLIMBING:
        climb(s, own, n, p.k)
    else:  # testing or verifying
        probe(s, own, n)
    show_gauges(s, (s.bandwidth[0],))


def verdict(trial: Trial) -> str:
    """Say in a sentence what a trial found, in the terms of its phase."""
    value = shown(trial.value)
    if trial.move == Phase.SCOUTING:
        promising = trial.facts[0]
        outcome = "It is not kept, but its hill will be tested" if promising else "It is rejected"
        return f"A random point has f = {value}. {outcome}."
    if trial.move == Phase.GATHERING:
        return f"A niche moves to a new hill: f = {value} becomes #{trial.slot + 1}."
    if trial.move == Phase.CLIMBING:
        return against("its niche’s worst")(trial)
    found_valley, worse_end = trial.facts[:2]
    finding = "worse: a valley lies between them" if found_valley else "no worse: no valley here"
    return f"The worse of the two ends has {shown(worse_end)}; f = {value} is {finding}."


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
    is_our_design=True,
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

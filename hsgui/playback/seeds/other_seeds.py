"""The results of running a scene with many seeds, summed up for a frame to show."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hsgui.analysis.batch.statistics import errors, standings
from hsgui.analysis.peaks import Peaks
from hsgui.analysis.seeds import SeedRuns, succeeded
from hsgui.playback.seeds.tally import Medians, PeaksHeld, Successes, Tally, Wins, sign_test
from hsgui.problems.problem import Problem
from hsgui.problems.thresholds import success_in_words
from hsgui.scene.labels import without_shared_name
from hsgui.scene.views import RaceScene
from hsgui.support.arrays import Floats

SEEDS = 200
BAND = (0.1, 0.5, 0.9)  # the quantiles drawn around the convergence curve


@dataclass(frozen=True, eq=False)
class Spread:
    """How one racer's runs vary with the seed. Row i of `ends` and `values` is seed i + 1."""

    marks: Floats  # counts of evaluations
    band: Floats  # the best value at each mark, for each of BAND from the better side
    ends: Floats  # the best point of each run
    values: Floats  # f at those points


@dataclass(frozen=True, eq=False)
class OtherSeeds:
    """The results of the first `count` seeds: a spread for each racer, and the tallies that compare them."""

    count: int
    spreads: tuple[Spread, ...] = ()
    tallies: tuple[Tally, ...] = ()
    current: bool = True  # false for those of a setting a moment ago
    short_labels: tuple[str, ...] = ()  # of the racers, for a narrow table


def summarise(scene: RaceScene, racers: Sequence[SeedRuns], peaks: Peaks | None) -> OtherSeeds:
    """Sum up the seeds that every racer has finished so far."""
    count = min(each.count for each in racers)
    if not count:
        return OtherSeeds(0)
    spreads = tuple(_spread(each, count) for each in racers)
    labels = tuple(scene.labels())
    short_labels = without_shared_name(scene.label_parts())
    if peaks is not None:
        return OtherSeeds(count, spreads, (_peaks_held(labels, racers, count, peaks),), short_labels=short_labels)
    costs = np.array([each.costs[:count] for each in racers])
    feasible = np.array([each.feasible[:count] for each in racers])
    results = _Results(racers[0].problem, labels, costs, feasible)
    tallies: list[Tally] = []
    if len(racers) > 1:
        tallies.append(_wins(results, scene.floor_of(scene.problem)))
    if results.problem.optimum is not None or not feasible.all():
        tallies.append(_successes(results, scene))
    tallies.append(_medians(results, spreads))
    return OtherSeeds(count, spreads, tuple(tallies), short_labels=short_labels)


def _spread(runs: SeedRuns, count: int) -> Spread:
    sign = -1 if runs.problem.maximize else 1
    ranks = [round(share * (count - 1)) for share in BAND]
    return Spread(
        marks=runs.marks.astype(float),
        band=sign * np.sort(runs.curves[:count], axis=0)[ranks],
        ends=runs.ends[:count],
        values=runs.problem.readable(sign * runs.costs[:count], blank=True),
    )


@dataclass(frozen=True, eq=False)
class _Results:
    """How the runs ended. The arrays have a row for each racer and a column for each seed."""

    problem: Problem
    labels: tuple[str, ...]
    costs: Floats
    feasible: np.ndarray

    @property
    def runs(self) -> int:
        return int(self.costs.shape[1])


def _wins(results: _Results, floor: float) -> Wins:
    """Count the seeds on which each racer alone did best. Results within `floor` of the optimum are equal."""
    places = standings(results.problem, results.costs, results.feasible, floor)
    leading = places == places.min(axis=0)
    is_tie = leading.sum(axis=0) > 1
    counts = (leading & ~is_tie).sum(axis=1).tolist()
    ties_at_optimum = 0
    if results.problem.optimum is not None and floor > 0:
        at_optimum = results.feasible & (errors(results.problem, results.costs, floor) == 0)
        ties_at_optimum = int((is_tie & at_optimum.any(axis=0)).sum())
    second, first = sorted(counts)[-2:]
    return Wins(
        labels=results.labels,
        runs=results.runs,
        counts=tuple(counts),
        ties_at_optimum=ties_at_optimum,
        floor=floor,
        p=sign_test(first, second),
    )


def _successes(results: _Results, scene: RaceScene) -> Successes:
    """Count each racer's runs that end near the optimum, or if that is unknown, those that end feasible."""
    problem = results.problem
    threshold = scene.threshold_of(scene.problem)
    if problem.optimum is None:
        reached = results.feasible
    else:
        reached = succeeded(problem, results.costs, results.feasible, threshold)
    return Successes(
        labels=results.labels,
        runs=results.runs,
        counts=tuple(reached.sum(axis=1).tolist()),
        threshold=None if problem.optimum is None else threshold,
        goal=success_in_words(threshold, scene.problem),
        is_minimum_zero=problem.optimum == 0 and not problem.maximize,
    )


def _medians(results: _Results, spreads: Sequence[Spread]) -> Medians:
    def results_at(rank: int) -> tuple[float | None, ...]:
        """Return each racer's result of that rank, counted from the best. Infeasible results come last."""
        found = []
        for costs, feasible, spread in zip(results.costs, results.feasible, spreads, strict=True):
            seed = np.lexsort((costs, ~feasible))[rank]
            found.append(float(spread.values[seed]) if feasible[seed] else None)
        return tuple(found)

    medians = results_at(round((results.runs - 1) / 2))
    digits = max(results.problem.digits_for(value or 0.0) for value in medians)
    return Medians(labels=results.labels, values=medians, bests=results_at(0), digits=digits)


def _peaks_held(labels: tuple[str, ...], racers: Sequence[SeedRuns], count: int, peaks: Peaks) -> PeaksHeld:
    held = np.array([each.held[:count] for each in racers])
    complete = (held == len(peaks.points)).sum(axis=1)
    return PeaksHeld(
        labels=labels,
        runs=count,
        peaks=len(peaks.points),
        means=tuple(held.mean(axis=1).tolist()),
        complete=tuple(complete.tolist()),
    )

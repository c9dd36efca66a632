"""What many seeds made of a scene, as a frame shows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hsgui.analysis.peaks import Peaks
from hsgui.analysis.seeds import SeedRuns
from hsgui.analysis.study.statistics import errors, standings
from hsgui.numerals import counted, shown
from hsgui.problems.native import Floats
from hsgui.scene.model import Scene

SEEDS = 200
BAND = (0.1, 0.5, 0.9)


@dataclass(frozen=True, eq=False)
class Spread:
    """One racer. Row i of `ends` and `values` is seed i + 1."""

    marks: Floats
    band: Floats  # the best value at each mark, for each of BAND from the better side
    ends: Floats
    values: Floats


class Tally(NamedTuple):
    text: str
    shares: tuple[tuple[int, float], ...]  # a racer, and its part of the bar
    rule: str = ""
    counts: tuple[int, ...] = ()  # for each racer, where the text lists them after a colon


@dataclass(frozen=True, eq=False)
class OtherSeeds:
    count: int
    spreads: tuple[Spread, ...] = ()
    tallies: tuple[Tally, ...] = ()
    current: bool = True  # false for those of a setting a moment ago


def summarise(scene: Scene, racers: Sequence[SeedRuns], peaks: Peaks | None) -> OtherSeeds:
    count, sign = min(each.count for each in racers), -1 if racers[0].problem.maximize else 1
    if not count:
        return OtherSeeds(0)
    rows = [round(share * (count - 1)) for share in BAND]
    spreads = tuple(
        Spread(
            each.marks.astype(float),
            sign * np.sort(each.curves[:count], axis=0)[rows],
            each.ends[:count],
            each.problem.readable(sign * each.costs[:count], blank=True),
        )
        for each in racers
    )
    if peaks is not None:
        tallies = [
            _peaks(label, index, racers[index].held[:count], peaks) for index, label in enumerate(scene.labels())
        ]
    elif len(racers) > 1:
        tallies = [_wins(scene.labels(), _places(scene, racers, count))]
        tallies += [_arrivals(scene, racers, count)] * (racers[0].problem.optimum is not None)
    else:
        tallies = [_successes(scene, racers[0], spreads[0])]
    return OtherSeeds(count, spreads, tuple(tallies))


def _places(scene: Scene, racers: Sequence[SeedRuns], count: int) -> Floats:
    costs, feasible = (
        np.array([each.costs[:count] for each in racers]),
        np.array([each.feasible[:count] for each in racers]),
    )
    return standings(racers[0].problem, costs, feasible, scene.floor_of(scene.problem))


def _scored(label: str, count: int) -> str:
    """A label that ends in a number of its own is set off from the count."""
    return f"{label} ({count})" if label[-1] in "0123456789%" else f"{label} {count}"


def _reached(scene: Scene, runs: SeedRuns, count: int) -> int:
    return int(((errors(runs.problem, runs.costs[:count], 0.0) <= scene.threshold) & runs.feasible[:count]).sum())


def _arrivals(scene: Scene, racers: Sequence[SeedRuns], count: int) -> Tally:
    reached = tuple(_reached(scene, runs, count) for runs in racers)
    parts = list(map(_scored, scene.labels(), reached))
    return Tally(f"Within {shown(scene.threshold)} of the optimum: {' · '.join(parts)}", (), counts=reached)


def _successes(scene: Scene, runs: SeedRuns, spread: Spread) -> Tally:
    problem, count = runs.problem, len(spread.ends)
    if problem.optimum is None:
        best, median = spread.values[np.argsort(runs.costs[:count])[[0, round((count - 1) / 2)]]]
        if problem.ranked and not runs.feasible[:count].all():
            return Tally(
                f"ends feasible in {runs.feasible[:count].sum()} of {count}", ((0, runs.feasible[:count].mean()),)
            )
        return Tally(f"median f = {shown(median)}; at best {shown(best)}", ())
    reached = _reached(scene, runs, count)
    return Tally(
        f"reaches the optimum in {reached} of {count}", ((0, reached / count),), f"to within {shown(scene.threshold)}"
    )


def _wins(labels: Sequence[str], results: Floats) -> Tally:
    leading = results == results.min(axis=0)
    wins, count = (leading & (leading.sum(axis=0) == 1)).sum(axis=1).tolist(), results.shape[1]
    parts = [_scored(label, won) for label, won in zip(labels, wins, strict=True)]
    parts += [counted(count - sum(wins), "tie")] * (sum(wins) < count)
    return Tally(
        "Wins: " + " · ".join(parts), tuple((racer, won / count) for racer, won in enumerate(wins)), counts=tuple(wins)
    )


def _peaks(label: str, racer: int, held: np.ndarray, peaks: Peaks) -> Tally:
    seeds = np.bincount(held)
    usual = int(seeds.argmax())
    text = f"{label} holds {counted(usual, 'peak')} in {seeds[usual]} of {len(held)}"
    if 2 * seeds[usual] < len(held):
        text = f"{label} holds {held.min()} to {held.max()} peaks, {held.mean():.1f} on average"
    return Tally(text, ((racer, float(held.mean()) / max(1, len(peaks.points))),))

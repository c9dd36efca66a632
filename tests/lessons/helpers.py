"""The shipped lessons' steps, and ways to find out what a student sees in them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hsgui.analysis.peaks import peaks_of
from hsgui.analysis.seeds import SeedRuns
from hsgui.analysis.variance import theory
from hsgui.lessons.course import find_lesson, shipped
from hsgui.playback.registry import frame_at, playback_for
from hsgui.playback.seeds.other_seeds import SEEDS, summarise
from hsgui.playback.seeds.tally import Medians, PeaksHeld, Successes, Wins

# Keyed as at the foot of a slide: "5.3" is lesson 5, step 3.
EVERY_STEP = {
    f"{listed.number}.{number}": step
    for name, listed in shipped().items()
    for number, step in enumerate(find_lesson(name).steps, start=1)
}
RUNS = {name: step for name, step in EVERY_STEP.items() if step.kind == "run"}


class Showing:
    """A step's scene, played to its end."""

    def __init__(self, played):
        played = played.with_display(panels=(), seeds=False)
        self.scene, self._playback = played, playback_for(played)
        self.end = self.at(self._playback.last)
        self.f = [snapshot.champion_value for snapshot in self.end.snapshots]

    def at(self, position):
        return frame_at(self._playback, position)

    def early(self, position):
        return self.at(position).snapshots

    def with_problem(self, **changes):
        return Showing(replace(self.scene, problem=self.scene.problem.edited(**changes)))

    def dragged(self, **changes):
        """The mean variance at each generation, once a slider has been moved."""
        return Showing(replace(self.scene, variance=self.scene.variance.edited(**changes), pinned=())).rows["mean"]

    @property
    def held(self):
        return [int(score.held.sum()) for score in self.end.content.holdings]

    @property
    def rows(self):
        return self.end.content.statistics

    @property
    def pins(self):
        return list(self.end.content.references.values())

    @property
    def exact(self):
        return theory.exact(self.scene.variance)[0]


class Tallied(NamedTuple):
    """The numbers in a scene's tally, with one of each for every racer."""

    wins: tuple = ()
    reached: tuple = ()
    medians: tuple = ()
    mean_held: tuple = ()
    all_held: tuple = ()


def tallied(scene, seeds=SEEDS):
    """Run the same seeds as the window does, and return its tally."""
    problem = scene.problem.build()
    peaks = peaks_of(problem) if scene.view == "niching" else None
    racers = [SeedRuns(problem, plan, seeds, peaks) for plan in scene.plans()]
    for racer in racers:
        while not racer.work(seeds, 1.0):
            pass
    found = Tallied()
    for tally in summarise(scene, racers, peaks).tallies:
        match tally:
            case Wins():
                found = found._replace(wins=tally.counts)
            case Successes():
                found = found._replace(reached=tally.counts)
            case Medians():
                found = found._replace(medians=tally.values)
            case PeaksHeld():
                found = found._replace(mean_held=tally.means, all_held=tally.complete)
    return found


def near(value, expected, tolerance=0.1):
    return np.allclose(value, expected, rtol=tolerance, atol=0)

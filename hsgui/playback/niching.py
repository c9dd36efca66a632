"""Playing a niching scene: a race, scored against the problem's peaks."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from hsgui.analysis.peaks import Peaks, peaks_of
from hsgui.engine.run import Run
from hsgui.engine.timeline import Observer, Timeline
from hsgui.playback.frame import Frame, Score
from hsgui.playback.race import RacePlayback
from hsgui.scene.views import RaceScene
from hsgui.support.arrays import Floats
from hsgui.support.numerals import counted, shown


@dataclass(frozen=True, eq=False)
class Holding:
    """Which of the problem's peaks one run holds now, and how many it has held over time."""

    holders: NDArray[np.intp]  # the peak that each member, then each archived point, holds; or -1
    gaps: Floats  # for each peak, how far in f its best holder is from the top; NaN unless it is held
    near: NDArray[np.bool_]  # for each peak, whether it has members near it, held or not
    ever_held: NDArray[np.bool_]  # for each peak
    evaluations: Floats  # the moments at which peaks were counted
    held_counts: Floats  # at each of those moments

    @property
    def held(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.gaps)


@dataclass(frozen=True, eq=False)
class NichingContent:
    """What a niching frame adds to that of a race."""

    peaks: Peaks
    holdings: tuple[Holding, ...]  # for each racer
    references: tuple[Holding, ...]  # for each pinned or previous setting


def _held(peaks: Peaks, run: Run) -> NDArray[np.bool_]:
    """Return, for each peak, whether the run now holds it."""
    points, values = run.solutions()
    return ~np.isnan(peaks.gaps(peaks.holders(points), values))


def _score(peaks: Peaks, holding: Holding, accuracy: float) -> Score:
    """Say how many peaks have a member near them, and how many of those have been climbed to the very top."""
    headline = f"holds {holding.held.sum()} of {counted(len(peaks.points), 'peak')}"
    if not len(peaks.points):
        return Score(headline)
    if not holding.held.any():
        return Score(headline, "no member is near a peak")
    climbed = int((holding.gaps <= accuracy).sum())
    how_many = {0: "none is", 1: "1 is"}.get(climbed, f"{climbed} are")
    return Score(headline, f"of these, {how_many} climbed to within {shown(accuracy)} of the top")


class NichingPlayback(RacePlayback):
    """Plays a race, and also records which peaks each run holds as it goes."""

    peaks: Peaks
    shortens_making = True

    def show(self, scene: RaceScene, observe: Observer | None = None) -> None:
        self.peaks = peaks_of(scene.problem.build())
        super().show(scene, partial(_held, self.peaks))

    def frame(self) -> Frame[RaceScene]:
        holdings = tuple(self._holding(timeline) for timeline in self.timelines)
        references = tuple(self._holding(timeline) for timeline in self.references)
        peaks = self.peaks
        scores = tuple(_score(peaks, holding, self.scene.display.accuracy) for holding in holdings)
        return replace(super().frame(), scores=scores, content=NichingContent(peaks, holdings, references))

    def _holding(self, timeline: Timeline) -> Holding:
        """Find the peaks that a run holds now, and add that to its record so far."""
        points, values = timeline.run.solutions()
        holders = self.peaks.holders(points)
        gaps = self.peaks.gaps(holders, values)
        past_positions, held_in_past = timeline.observed()
        held = np.vstack([held_in_past, ~np.isnan(gaps)])  # a row for each moment, and a column for each peak
        return Holding(
            holders=holders,
            gaps=gaps,
            near=self.peaks.approached(points),
            ever_held=np.asarray(held.any(axis=0)),
            evaluations=np.append(past_positions, timeline.run.nfev),
            held_counts=held.sum(axis=1),
        )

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
    holders: NDArray[np.intp]  # the peak that each member, then each archived point, holds; or -1
    gaps: Floats  # for each peak; NaN unless it is held
    near: NDArray[np.bool_]  # has members about it, whether or not it is held
    ever_held: NDArray[np.bool_]
    evaluations: Floats  # the moments at which peaks were counted
    held_counts: Floats

    @property
    def held(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.gaps)


@dataclass(frozen=True, eq=False)
class NichingContent:
    peaks: Peaks
    holdings: tuple[Holding, ...]
    references: tuple[Holding, ...]


def _held(peaks: Peaks, run: Run) -> NDArray[np.bool_]:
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
    how_many = f"{climbed} are" if climbed > 1 else f"{climbed or 'none'} is"
    return Score(headline, f"of these, {how_many} climbed to within {shown(accuracy)} of the top")


class NichingPlayback(RacePlayback):
    peaks: Peaks
    shortens_making = True

    def show(self, scene: RaceScene, observe: Observer | None = None) -> None:
        self.peaks = peaks_of(scene.problem.build())
        super().show(scene, partial(_held, self.peaks))

    def frame(self) -> Frame[RaceScene]:
        holdings, references = (tuple(map(self._holding, each)) for each in (self.timelines, self.references))
        peaks = self.peaks
        scores = tuple(_score(peaks, holding, self.scene.display.accuracy) for holding in holdings)
        return replace(super().frame(), scores=scores, content=NichingContent(peaks, holdings, references))

    def _holding(self, timeline: Timeline) -> Holding:
        points, values = timeline.run.solutions()
        holders = self.peaks.holders(points)
        gaps = self.peaks.gaps(holders, values)
        moments, past = timeline.observed()
        held = np.vstack([past, ~np.isnan(gaps)])
        near, evaluations = self.peaks.approached(points), np.append(moments, timeline.run.nfev)
        return Holding(holders, gaps, near, np.asarray(held.any(axis=0)), evaluations, held.sum(axis=1))

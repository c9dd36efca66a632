"""Playing a niching scene: a race, scored against the problem's peaks."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from hsgui.analysis.peaks import Peaks, peaks_of
from hsgui.engine.run import Run
from hsgui.engine.timeline import Timeline
from hsgui.numerals import shown
from hsgui.problems.native import Floats
from hsgui.scene.frame import Frame, Score
from hsgui.scene.model import Scene
from hsgui.scene.race_playback import RacePlayback


@dataclass(frozen=True, eq=False)
class Holding:
    holders: NDArray[np.intp]  # the peak that each member, then each archived point, holds; or -1
    gaps: Floats  # for each peak; NaN unless it is held
    ever_held: NDArray[np.bool_]
    peak_ratio: float
    evaluations: Floats  # the moments at which peaks were counted
    held_counts: Floats

    @property
    def held(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.gaps)


@dataclass(frozen=True, eq=False)
class NichingContent:
    peaks: Peaks
    holdings: tuple[Holding, ...]


def _held(peaks: Peaks, run: Run) -> NDArray[np.bool_]:
    points, values = run.solutions()
    return ~np.isnan(peaks.gaps(peaks.holders(points), values))


class NichingPlayback(RacePlayback):
    def show(self, scene: Scene) -> None:
        self.scene, self.peaks = scene, peaks_of(scene.problem.build())
        self.load(scene.problem.build(), scene.plans(), partial(_held, self.peaks))

    def frame(self) -> Frame:
        holdings, peaks = tuple(map(self._holding, self.timelines)), self.peaks
        out_of = f"/{peaks.global_count} at {shown(self.scene.display.accuracy)}"
        scores = tuple(
            Score(
                f"holds {each.held.sum()} of {len(peaks.points)} peaks",
                f"peak ratio {shown(each.peak_ratio * peaks.global_count, 3)}{out_of}",
            )
            for each in holdings
        )
        return replace(super().frame(), scores=scores, content=NichingContent(peaks, holdings))

    def _holding(self, timeline: Timeline) -> Holding:
        points, values = timeline.run.solutions()
        holders = self.peaks.holders(points)
        gaps = self.peaks.gaps(holders, values)
        moments, past = timeline.observed()
        held = np.vstack([past, ~np.isnan(gaps)])
        ratio = self.peaks.peak_ratio(points, values, self.scene.display.accuracy)
        return Holding(
            holders, gaps, np.asarray(held.any(axis=0)), ratio, np.append(moments, timeline.run.nfev), held.sum(axis=1)
        )

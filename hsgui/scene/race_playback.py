"""Playing a scene of runs."""

import time
from dataclasses import replace

from hsgui.engine.race import Race
from hsgui.engine.run import Run
from hsgui.engine.snapshot import Snapshot, frozen, snapshot
from hsgui.numerals import shown
from hsgui.scene.frame import Frame, Playback, Score
from hsgui.scene.model import Scene

_FEWEST_LANDINGS, _MOST_LANDINGS = 20, 20_000
_LANDING_SECONDS = 0.004  # a sample that took longer than this is not enlarged


def _score(run: Snapshot) -> Score:
    best = f"best f = {shown(run.champion_value)}"
    if run.feasible is None:
        return Score(best)
    verdict = "feasible" if run.feasible[run.best] else "infeasible"
    return Score(f"{best}, {verdict}", f"{run.feasible.sum():,}/{len(run.feasible):,} feasible")


class RacePlayback(Race, Playback):
    def show(self, scene: Scene) -> None:
        self.scene = scene
        self.load(scene.problem.build(), scene.plans())
        self.timelines[0].problem.values(self.timelines[0].run.search.memory[:1])  # compiles what plots evaluate with

    def frame(self) -> Frame:
        snapshots = tuple(self._snapshot(timeline.run) for timeline in self.timelines)
        scene, scores = replace(self.scene, position=self.position), tuple(map(_score, snapshots))
        return Frame(scene, self.first, self.last, self._progress(), snapshots, scores)

    def _snapshot(self, run: Run) -> Snapshot:
        if not self.scene.display.landings or len(self.scene.variables) < 2:
            return snapshot(run)
        count = _FEWEST_LANDINGS
        run.sample_candidates(self.scene.variables, 1)  # any compiling is done here, and not timed
        while True:
            started = time.perf_counter()
            landings = run.sample_candidates(self.scene.variables, count)
            if count >= _MOST_LANDINGS or (time.perf_counter() - started) * len(self.timelines) > _LANDING_SECONDS:
                return replace(snapshot(run), landings=frozen(landings))
            count *= 6

    def _progress(self) -> str:
        timeline = self.timelines[self.scene.focus]
        entrant, generation = timeline.plan.entrant, timeline.run.state["generation"]
        if len(self.timelines) == 1 and entrant.algorithm.trials(dict(entrant.settings)) == 1:
            return f"generation {generation:,} of {generation + self.last - self.position:,}"
        return f"generation {generation:,} · evaluation {self.position:,} of {self.last:,}"

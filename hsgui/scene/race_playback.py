"""Playing a scene of runs."""

from dataclasses import replace

from hsgui.engine.race import Race
from hsgui.engine.snapshot import snapshot
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene


class RacePlayback(Race):
    """Its frames hold a Snapshot for each racer."""

    def show(self, scene: Scene) -> None:
        self.scene = scene
        self.load(scene.problem.build(), scene.plans())

    def frame(self) -> Frame:
        snapshots = tuple(snapshot(timeline.run) for timeline in self.timelines)
        return Frame(replace(self.scene, position=self.position), self.first, self.last, self._progress(), snapshots)

    def _progress(self) -> str:
        timeline = self.timelines[self.scene.focus]
        entrant, generation = timeline.plan.entrant, timeline.run.state["generation"]
        if len(self.timelines) == 1 and entrant.algorithm.trials(dict(entrant.settings)) == 1:
            return f"generation {generation:,} of {generation + self.last - self.position:,}"
        return f"generation {generation:,} · evaluation {self.position:,} of {self.last:,}"

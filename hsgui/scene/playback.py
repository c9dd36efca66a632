"""What the transport bar drives: a scene, turned into a frame for any position."""

from dataclasses import dataclass, replace
from typing import Any, Protocol

from hsgui.engine.race import Race
from hsgui.engine.snapshot import snapshot
from hsgui.scene.model import Scene


@dataclass(frozen=True, eq=False)
class Frame:
    scene: Scene  # with its position
    first: int
    last: int
    progress: str  # "generation 412 of 1,980"
    content: Any  # what the scene's workspace draws

    @property
    def position(self) -> int:
        return self.scene.position

    @property
    def at_end(self) -> bool:
        return self.position >= self.last


class Playback(Protocol):
    position: int

    @property
    def last(self) -> int: ...

    def show(self, scene: Scene) -> None:
        """Take up a scene, keeping any work that it shares with the one before."""

    def approach(self, position: int, seconds: float) -> bool:
        """Work toward `position` for about `seconds`. True on arrival."""

    def after(self, generations: int) -> int: ...

    def before(self) -> int: ...

    def look_ahead(self, seconds: float) -> bool:
        """Use an idle moment to make later seeks quick. False when there is nothing left to do."""

    def frame(self) -> Frame: ...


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


PLAYBACKS: dict[str, type[Playback]] = {"landscape": RacePlayback}


def frame_at(playback: Playback, position: int) -> Frame:
    while not playback.approach(position, 0.1):
        pass
    return playback.frame()


def playback_for(scene: Scene) -> Playback:
    playback = PLAYBACKS[scene.view]()
    playback.show(scene)
    return playback

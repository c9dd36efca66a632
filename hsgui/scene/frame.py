"""What the transport bar drives: a scene, turned into a frame for any position."""

from dataclasses import dataclass
from typing import Any, Protocol

from hsgui.engine.snapshot import Snapshot
from hsgui.scene.model import Scene


@dataclass(frozen=True, eq=False)
class Frame:
    scene: Scene  # with its position
    first: int
    last: int
    progress: str  # "generation 412 of 1,980"
    snapshots: tuple[Snapshot, ...] = ()  # one for each racer
    content: Any = None  # whatever else the scene's workspace draws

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

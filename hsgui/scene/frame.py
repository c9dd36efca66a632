"""What the transport bar drives: a scene, turned into a frame for any position."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple

from hsgui.engine.snapshot import Snapshot
from hsgui.scene.model import Scene


class Score(NamedTuple):
    """How one racer stands, in words."""

    headline: str
    detail: str = ""

    @property
    def text(self) -> str:
        return " · ".join(filter(None, self))


@dataclass(frozen=True, eq=False)
class Frame:
    scene: Scene  # with its position
    first: int
    last: int
    progress: str  # "generation 412 of 1,980"
    snapshots: tuple[Snapshot, ...] = ()  # one for each racer
    scores: tuple[Score, ...] = ()
    content: Any = None  # whatever else the scene's workspace draws

    @property
    def position(self) -> int:
        return self.scene.position

    @property
    def explained(self) -> Snapshot:
        return self.snapshots[self.scene.focus]

    @property
    def at_end(self) -> bool:
        return self.position >= self.last


class Playback(ABC):
    position: int = 0
    frame_seconds = 1 / 62  # the shortest time between frames that is worth the work

    @property
    @abstractmethod
    def last(self) -> int: ...

    @abstractmethod
    def show(self, scene: Scene) -> None:
        """Take up a scene, keeping any work that it shares with the one before."""

    @abstractmethod
    def approach(self, position: int, seconds: float) -> bool:
        """Work toward `position` for about `seconds`. True when it stands somewhere that may be shown."""

    @abstractmethod
    def after(self, generations: int) -> int: ...

    @abstractmethod
    def before(self) -> int: ...

    @abstractmethod
    def frame(self) -> Frame: ...

    def prepare(self) -> None:
        """Compile whatever playing the scene will need."""
        self.approach(1, 0.05)
        self.frame()

    def look_ahead(self, seconds: float) -> bool:
        """Use an idle moment to make later seeks quick. False when there is nothing left to do."""
        return False

    def rest(self) -> bool:
        """Stop any work that goes on by itself. True if there was some."""
        return False

"""What the transport bar drives: a scene, turned into a frame for any position."""

import time
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from hsgui.engine.snapshot import Snapshot
from hsgui.scene.model import Scene
from hsgui.scene.other_seeds import OtherSeeds
from hsgui.scene.sliders import Response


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
    references: tuple[Any, ...] = ()  # the history of each of the scene's references
    seeds: OtherSeeds | None = None
    responses: Mapping[str, Response] = field(default_factory=dict)  # by parameter
    content: Any = None  # whatever else the scene's workspace draws

    @property
    def position(self) -> int:
        return self.scene.position

    @property
    def explained(self) -> Snapshot:
        return self.snapshots[self.scene.focus]

    def hiding(self, hidden: tuple[str, ...]) -> "Frame":
        frame = replace(self, scene=self.scene.with_display(hidden=hidden)) if hidden else self
        if "verdicts" in hidden and frame.scene.display.landings and frame.position <= frame.first:
            frame = replace(frame, snapshots=tuple(replace(each, landings=None) for each in frame.snapshots))
        return replace(frame, seeds=None, responses={}) if "seeds" in hidden else frame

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

    def survey(self, seconds: float, playing: bool = False) -> bool:
        """Spend up to about `seconds` on other seeds and settings. False when there is nothing to do."""
        return False

    @property
    def holds_gil(self) -> bool:
        """Whether it runs as Python, and so slows the window's thread."""
        return False

    @property
    def has_news(self) -> bool:
        """Whether a frame would now show more of the survey than the last did."""
        return False

    @property
    def complete(self) -> bool:
        """Whether a picture of it would lack nothing."""
        return True

    def reach(self, position: int, seconds: float) -> bool:
        """As `approach`, for a picture, which waits for everything."""
        if not self.approach(position, seconds) or self.position < min(position, self.last):
            return False
        deadline = time.perf_counter() + seconds
        while not self.complete and time.perf_counter() < deadline:
            self.survey(seconds)
        return self.complete

    def rest(self) -> bool:
        """Stop any work that goes on by itself. True if there was some."""
        return False

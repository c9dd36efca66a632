"""The base class of playbacks, which compute the frames of a scene."""

import time
from abc import ABC, abstractmethod
from collections.abc import Generator
from enum import Enum
from typing import Generic, TypeAlias, TypeVar

from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Story
from hsgui.playback.timing import FRAME_SECONDS
from hsgui.scene.model import SceneT

T = TypeVar("T")
# Long work, which yields after each short slice and returns its result.
SlicedTask: TypeAlias = Generator[None, None, T]


class Event(Enum):
    """Something that happens in a run, and that the user can skip to."""

    KEPT = "harmony that is kept"
    NEW_BEST = "new best"
    CROWDED = "harmony with too many neighbours"


class Playback(ABC, Generic[SceneT]):
    """Computes the frames of a scene, in short slices of work. Each view has a subclass.

    Call `show` with a scene, then `approach` until that returns True, and then `frame`. What a position counts depends
    on the view: evaluations, generations or finished runs.
    """

    position: int = 0
    frame_seconds = FRAME_SECONDS  # the shortest time between frames that is worth the work

    @property
    @abstractmethod
    def last(self) -> int:
        """The position at which the scene ends."""

    @abstractmethod
    def show(self, scene: SceneT) -> None:
        """Change to a scene, keeping any work that it shares with the one before."""

    @abstractmethod
    def approach(self, position: int, seconds: float) -> bool:
        """Work toward `position` for about `seconds`. Return True when it stands somewhere that may be shown."""

    @abstractmethod
    def after(self, generations: int) -> int:
        """Return the position about that many generations on."""

    @abstractmethod
    def before(self) -> int:
        """Return the position one generation back."""

    @abstractmethod
    def frame(self) -> Frame[SceneT]:
        """Return the frame at the present position."""

    def start_of_generation(self, position: int) -> int | None:
        """Return where the generation that reaches `position` begins, or None if there is no such generation.

        The playback must stand one place before `position`.
        """
        return None

    def story(self, earlier: Frame[SceneT], seconds: float) -> SlicedTask[Story | None]:
        """Tell the generation that it has just made from `earlier`, working for about `seconds` at a time."""
        yield from ()
        return None

    def count(self, event: Event) -> int:
        """Count how often the event has happened so far."""
        return 0

    def keep_results(self, restores: bool) -> None:
        """From now on, keep on disk any results that are slow to make. With `restores`, begin with those kept."""

    def discard_results(self) -> None:
        """Drop those results, so that the next scene starts from nothing."""

    def prepare(self) -> None:
        """Compile whatever playing the scene will need."""
        self.approach(1, 0.05)
        self.frame()

    def look_ahead(self, seconds: float) -> bool:
        """Use an idle moment to make later seeks quick. Return False when there is nothing left to do."""
        return False

    def survey(self, seconds: float, playing: bool = False) -> bool:
        """Spend up to about `seconds` on other seeds and settings. Return False when there is nothing to do."""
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
        """Whether the other seeds are done too, so that an exported picture would lack nothing."""
        return True

    def reach(self, position: int, seconds: float) -> bool:
        """Work toward `position` for about `seconds`. Return True once it is there and also `complete`.

        This is `approach` for an export, which must not show work in progress.
        """
        if not self.approach(position, seconds) or self.position < min(position, self.last):
            return False
        deadline = time.perf_counter() + seconds
        while not self.complete and time.perf_counter() < deadline:
            self.survey(seconds)
        return self.complete

    def rest(self) -> bool:
        """Pause any work that goes on in the background, and return whether there was some."""
        return False

"""A frame is a scene at one position, ready to draw. A playback computes the frames of a scene."""

import time
from abc import ABC, abstractmethod
from collections.abc import Generator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np

from hsgui.engine.plan import AlgorithmConfig
from hsgui.engine.snapshot import Snapshot
from hsgui.playback.recent_moves import RecentMoves
from hsgui.playback.seeds.other_seeds import OtherSeeds
from hsgui.playback.story.model import Moment, Story
from hsgui.playback.timing import FRAME_SECONDS
from hsgui.scene.model import Scene, SceneT, SceneT_co
from hsgui.scene.sliders import Response

T = TypeVar("T")
# Long work, which yields after each short slice and returns its result.
Errand: TypeAlias = Generator[None, None, T]
# A step that opens in the middle of a run hides this, or the class would take the last verdict for the answer.
UNTOLD_GENERATION = "untold generation"


class Event(Enum):
    """Something that happens in a run, and that the user can skip to."""

    KEPT = "harmony that is kept"
    NEW_BEST = "new best"
    CROWDED = "harmony with too many neighbours"


class Score(NamedTuple):
    """How one racer stands, in words."""

    headline: str
    detail: str = ""

    @property
    def text(self) -> str:
        return " · ".join(filter(None, self))


class Ending(NamedTuple):
    """Two ways to show the racers at the end of a race."""

    last_generation: tuple[Snapshot, ...]
    outcomes: tuple[Snapshot, ...]  # without the marks of that generation

    def shown_in(self, scene: Scene) -> tuple[Snapshot, ...]:
        """Return the snapshots to draw. In slow motion, the last generation keeps its marks like any other."""
        return self.last_generation if scene.in_slow_motion else self.outcomes


@dataclass(frozen=True, eq=False)
class Frame(Generic[SceneT_co]):
    """A scene at one position, with all that its panels draw. It is frozen, so that it can cross threads.

    A racer is one of the scene's algorithms. A reference is a pinned or previous setting, shown for comparison.
    """

    scene: SceneT_co  # with its position
    first: int  # the earliest position of the scene
    last: int
    progress: str  # "generation 412 of 1,980"
    snapshots: tuple[Snapshot, ...] = ()  # one for each racer
    scores: tuple[Score, ...] = ()
    references: tuple[np.ndarray, ...] = ()  # the history of each of the scene's references
    seeds: OtherSeeds | None = None
    responses: Mapping[str, Response] = field(default_factory=dict)  # the strip on each slider, by parameter
    moves: tuple[RecentMoves, ...] = ()  # for each racer
    ending: Ending | None = None  # in the last frame of a race
    reference_tallies: Mapping[AlgorithmConfig, str] = field(default_factory=dict)  # in brief, for those that have one
    content: Any = None  # whatever else the scene's workspace draws
    # In slow motion: the story of the latest generation, the frame from just before it, and the moment on show.
    story: Story | None = None
    earlier: "Frame[SceneT_co] | None" = None
    moment: Moment | None = None
    shorter_progress: str = ""  # for a narrow readout, if `progress` can be shortened

    @property
    def brief_progress(self) -> str:
        return self.shorter_progress or self.progress

    @property
    def position(self) -> int:
        return self.scene.position

    @property
    def generation(self) -> int:
        """The number of the generation that is being explained."""
        return self.explained.generation if self.snapshots else self.position

    @property
    def generation_end(self) -> int:
        """The position at which that generation ends. In a race, another racer may stand a little before it."""
        return self.explained.nfev if self.snapshots else self.position

    @property
    def shows_outcome(self) -> bool:
        """Whether the picture has got as far as the end of the latest generation."""
        return self.moment is None or self.moment.gives_outcome

    @property
    def background(self) -> "Frame[SceneT_co]":
        """The frame that panels draw. Until a story has told its outcome, that is the frame from before it."""
        if self.shows_outcome or self.earlier is None:
            return self
        return replace(
            self.earlier, seeds=self.seeds, responses=self.responses, reference_tallies=self.reference_tallies
        )

    @property
    def explained(self) -> Snapshot:
        """The snapshot of the racer in focus, whose generations the captions explain."""
        return self.snapshots[self.scene.display.focus - 1]

    def at_speed(self, speed: float | None) -> "Frame[SceneT_co]":
        """Return the frame with its scene at that speed. A playback is not told of speeds, which change no run."""
        if speed == self.scene.speed:
            return self
        earlier = self.earlier.at_speed(speed) if self.earlier else None
        frame = replace(self, scene=replace(self.scene, speed=speed), earlier=earlier)
        return frame if self.ending is None else replace(frame, snapshots=self.ending.shown_in(frame.scene))

    def hiding(self, hidden: tuple[str, ...]) -> "Frame[SceneT_co]":
        """Return the frame without the things that a lesson keeps from the class."""
        if not hidden:
            return self
        frame = replace(self, scene=self.scene.with_display(hidden=hidden))
        if UNTOLD_GENERATION in hidden and self.story is None and self.scene.in_slow_motion:
            frame = replace(frame, snapshots=tuple(replace(each, featured=()) for each in self.snapshots))
        if self.earlier is not None:
            frame = replace(frame, earlier=self.earlier.hiding(hidden))
        if "seeds" in hidden:
            frame = replace(frame, seeds=None, responses={})
        return frame

    @property
    def at_end(self) -> bool:
        return self.position >= self.last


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

    def story(self, earlier: Frame[SceneT], seconds: float) -> Errand[Story | None]:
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

"""A frame is a scene at one position, ready to draw."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, NamedTuple

import numpy as np

from hsgui.engine.plan import AlgorithmConfig
from hsgui.engine.snapshot import Snapshot
from hsgui.playback.recent_moves import RecentMoves
from hsgui.playback.seeds.other_seeds import OtherSeeds
from hsgui.playback.story.model import Moment, Story
from hsgui.scene.model import Scene, SceneT_co
from hsgui.scene.sliders import Response

# A step that opens in the middle of a run hides this, or the class would take the last verdict for the answer.
UNTOLD_GENERATION = "untold generation"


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

"""What a story is made of: stages, the small diagrams beside their words, and moments within them."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.narration import Role, Wording
from hsgui.analysis.variance.renewal import Renewal
from hsgui.engine.records import TrialRecord
from hsgui.support.arrays import Floats

MOVING_SHARE = 0.55  # of a stage's time; for the rest, the picture stands still to be read
# These are shares of a stage's motion.
_VALUE_TOLD_AT = 0.5
_SLIDE_STARTS_AT = 0.2
_RANGE_OPEN_AT = 0.6  # the bandwidth of an adjustment, or the circle in which neighbours are counted


class Act(Enum):
    """What happens in a stage."""

    SPREAD = auto()  # the bandwidth is measured from the memory
    DRAW = auto()  # a random number is held against a probability
    DONOR = auto()  # a member gives a value
    START = auto()  # a variable takes a value that is no member's
    RANDOM = auto()
    ADJUST = auto()
    ARROW = auto()
    MOVE = auto()  # the point takes the step that any arrows led to
    OTHER_VARIABLES = auto()
    EVALUATE = auto()
    COMPARE = auto()
    COUNT_NEIGHBOURS = auto()
    NEIGHBOURS_MEAN = auto()
    VALLEY = auto()
    VERDICT = auto()
    TOGETHER = auto()  # trials that are not told one by one
    COPY_ALL = auto()  # this and the next two are the variance lab's, where a whole memory is made at once
    ADJUST_ALL = auto()
    RANDOM_ALL = auto()
    SUMMARY = auto()  # always the last; it ends in the ordinary picture


# The acts that follow the evaluation of a candidate.
JUDGING = (Act.COMPARE, Act.COUNT_NEIGHBOURS, Act.NEIGHBOURS_MEAN, Act.VALLEY, Act.VERDICT)


class DrawDiagram(NamedTuple):
    """A bar from 0 to 1, split at the probability, on which the number lands."""

    number: float
    probability: float
    wording: Wording


class Ruler(NamedTuple):
    """A range from `low` to `high`, along which a value slides from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float


class Contest(NamedTuple):
    """Two values side by side, the candidate's first."""

    names: tuple[str, str]
    values: tuple[str, str]
    won: bool


class Headcount(NamedTuple):
    """Neighbours found, against the number that makes a place crowded."""

    found: int
    limit: int


class Profile(NamedTuple):
    """The function's values at the two ends of a line and at a point between them."""

    names: tuple[str, str, str]
    values: tuple[float, float, float]


class Factor(NamedTuple):
    """What a stage multiplies the variance by: in theory, and over all the runs."""

    expected: float
    measured: float


Diagram = DrawDiagram | Ruler | Contest | Headcount | Profile | Factor


@dataclass(frozen=True, eq=False)
class StoryStage:
    """One thing that happens, with the sentence that says so."""

    act: Act
    words: str
    role: Role | None = None  # gives its colour
    passed: bool | None = None  # for a condition
    diagram: Diagram | None = None
    record: TrialRecord | None = None  # the trial that it is part of
    index: int = 0  # of the variable, or of the arrow, that it is about
    # The candidate as far as it has been made, with NaN for the variables still to come.
    start: Floats | None = None
    end: Floats | None = None
    memories: tuple[Floats, Floats] | None = None  # before and after `Act.TOGETHER`
    bandwidth: Floats | None = None  # as measured in `Act.SPREAD`
    lines: tuple[int, ...] = ()  # of the pseudocode, to be lit


@dataclass(frozen=True, eq=False)
class Story:
    """One generation. Time within it is counted in stages, from 0 to their number."""

    stages: tuple[StoryStage, ...]
    renewals: tuple[Renewal, ...] = ()  # in the variance lab without selection, one for each cloud

    @property
    def length(self) -> int:
        return len(self.stages)

    def moment_at(self, time: float) -> "Moment | None":
        """Return the moment at that time, or None once the last stage has come to rest in the ordinary picture."""
        index = int(time)
        progress = min(1.0, round((time - index) / MOVING_SHARE, 9))  # rounded, so that it reaches exactly 1
        if index + progress >= self.length:
            return None
        return Moment(self, index, progress)


class Moment(NamedTuple):
    """A time within a story. With its frame, it decides the whole picture."""

    story: Story
    number: int  # of the stage, from 0
    progress: float  # of the stage's motion, from 0 to 1

    @property
    def stage(self) -> StoryStage:
        return self.story.stages[self.number]

    @property
    def previous_stage(self) -> StoryStage | None:
        return self.story.stages[self.number - 1] if self.number else None

    @property
    def latest_record(self) -> TrialRecord | None:
        """The trial that is being told, or else the last one that was."""
        told = self.story.stages[: self.number + 1]
        return next((stage.record for stage in reversed(told) if stage.record is not None), None)

    @property
    def gives_outcome(self) -> bool:
        """Whether the story has told how the generation ends, so that scores and curves may show it too."""
        return self.number >= self.story.length - 1

    @property
    def is_evaluated(self) -> bool:
        """Whether the candidate's value has been told."""
        return self.stage.act in JUDGING or (self.stage.act is Act.EVALUATE and self.progress > _VALUE_TOLD_AT)

    def eased(self, start: float = 0.0, end: float = 1.0) -> float:
        """Return the progress, from 0 to 1, of a movement that lasts from `start` to `end` of the stage's motion.

        The movement begins and ends gently.
        """
        share = min(max((self.progress - start) / (end - start), 0.0), 1.0)
        return share * share * (3 - 2 * share)

    @property
    def slid(self) -> float:
        """How far a value has slid to its new place. A pitch adjustment first takes time to open its window."""
        return self.eased(start=_RANGE_OPEN_AT if self.stage.act is Act.ADJUST else _SLIDE_STARTS_AT)

    @property
    def candidate(self) -> Floats:
        """The candidate as it stands at this moment of a trial, with NaN for the variables still to come."""
        stage = self.stage
        assert stage.start is not None
        assert stage.end is not None
        start = np.where(np.isnan(stage.start), stage.end, stage.start)
        if isinstance(stage.diagram, Ruler):
            start[stage.index] = stage.diagram.start
        return stage.end if self.slid == 1 else start + self.slid * (stage.end - start)

    def counted(self, total: int) -> int:
        """Return how many of so many neighbours have been counted by now."""
        return math.ceil(total * self.eased(start=_RANGE_OPEN_AT))


SUMMARY = StoryStage(Act.SUMMARY, "")  # the last stage of every story

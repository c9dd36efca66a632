"""The clock of slow motion: how far into the story of the latest generation the picture is."""

import math
import time
from collections import deque
from enum import Enum, auto

from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

from hsgui.playback.frame import Frame
from hsgui.playback.story.model import MOVING_SHARE, Moment

_TICK_MS = 16
_LONGEST_TICK_SECONDS = 0.1  # after a stall the story goes on from where it was, and skips nothing
_LONGEST_STEP_SECONDS = 1.5  # for a stage that a key asked for, however slow the playing


class Arrival(Enum):
    """What to show of a story when it arrives."""

    FIRST_STAGE = auto()
    UP_TO_VERDICT = auto()
    VERDICT = auto()  # at once, as when stepping back


class SlowMotion(QObject):
    """Runs through each frame's story, and asks for the next generation when it is over.

    Its time is counted in stages. The worker plays no part in it, other than to make one generation on request.
    """

    moved = Signal()
    position_wanted = Signal(int, bool)  # and whether the story of the generation that ends there
    run_ended = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.stage_seconds = 1.0
        self.smooth = True  # otherwise each stage is one still picture
        self._frame: Frame | None = None  # None while another is on its way
        self._time: float | None = None  # None in the ordinary picture
        self._goal = 0.0  # the time at which to stop, unless playing
        self._playing = False
        self._arrival: Arrival | None = None
        self._steps: deque[bool] = deque()  # asked for while a frame was on its way; true for forward
        self._ticked_at = 0.0
        self._timer = QTimer(self, interval=_TICK_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def is_telling(self) -> bool:
        """Whether a story has begun, or has been asked for, and has yet to reach the ordinary picture."""
        if self._frame is None:
            return self._time is not None or self._arrival is not None
        return self.moment_in(self._frame) is not None

    @property
    def is_moving(self) -> bool:
        return self._timer.isActive()

    def moment_in(self, frame: Frame) -> Moment | None:
        """Return the moment of that frame's story that belongs on screen now."""
        if frame.story is None or self._time is None:
            return None
        return frame.story.moment_at(self._time if self.smooth else math.floor(self._time) + MOVING_SHARE)

    def leave_story(self) -> None:
        """Go to the ordinary picture."""
        self._time = self._arrival = None
        self._steps.clear()
        self._timer.stop()
        self.moved.emit()

    def expect_frame(self, arrival: Arrival | None = None) -> None:
        """Hold still until `receive`. Without an `arrival`, the new frame's story goes on from the same stage."""
        if self._frame is not None and not self.is_telling:
            self._time = None
        self._frame = None
        self._arrival = arrival or self._arrival
        self._timer.stop()

    def receive(self, frame: Frame) -> None:
        """Take the frame that was last asked for. Call `go_on` once it is on show."""
        was_expected = self._frame is None
        self._frame = frame
        arrival = self._arrival
        self._arrival = None
        if frame.story is None:
            self._time = None
            return
        verdict = frame.story.length - 2 + MOVING_SHARE
        if arrival is Arrival.VERDICT:
            self._time = self._goal = verdict
        elif arrival is not None:
            self._time = 0.0
            self._goal = verdict if arrival is Arrival.UP_TO_VERDICT else MOVING_SHARE
        elif self._time is not None and was_expected:  # after an edit, the story may be shorter
            self._time = min(self._time, verdict)
            self._goal = min(self._goal, verdict)

    def play(self, playing: bool) -> None:
        """Play or pause. A paused stage still comes to rest, so that its picture agrees with its words."""
        if self._time is not None and self._playing and not playing:
            self._goal = math.floor(self._time) + MOVING_SHARE
        self._playing = playing
        self.go_on()

    def step(self, forward: bool) -> None:
        """Go one stage forward or back."""
        self._steps.append(forward)
        self.go_on()

    def go_on(self) -> None:
        """Do whatever is due: the steps that are waiting, the next generation, or running the clock."""
        while self._steps and self._frame is not None:
            is_forward = self._steps.popleft()
            if is_forward:
                self._step_forward(self._frame)
            else:
                self._step_back(self._frame)
        if (frame := self._frame) is None:
            return
        if frame.story is None or self._time is None or self._time >= frame.story.length:
            self._time = None
            self._timer.stop()
            if self._playing:
                self._next_generation(frame)
        elif not self._playing and self._time >= self._goal:
            self._timer.stop()
            if self.moment_in(frame) is None:
                self._time = None
        elif not self._timer.isActive():
            self._ticked_at = time.perf_counter()
            self._timer.start()

    def _step_forward(self, frame: Frame) -> None:
        """Go to the next stage, or from the last one to the next generation."""
        if (moment := self.moment_in(frame)) is None or moment.gives_outcome:
            self._time = None
            self.moved.emit()
            self._next_generation(frame)
            return
        self._time = float(moment.number + 1)
        self._goal = self._time + MOVING_SHARE
        self.moved.emit()

    def _step_back(self, frame: Frame) -> None:
        """Go to the stage before. From the ordinary picture that is the latest generation's verdict."""
        moment = self.moment_in(frame)
        if moment is None:
            self._ask(frame.position, Arrival.VERDICT)
        elif moment.number == 0 and frame.earlier is not None:
            self._time = None
            self._ask(frame.earlier.position, None)
        else:
            self._time = self._goal = moment.number - 1 + MOVING_SHARE
            self.moved.emit()

    def _next_generation(self, frame: Frame) -> None:
        if frame.at_end:
            self.run_ended.emit()
        elif frame.generation_end >= frame.last:  # only other racers have evaluations left
            self._ask(frame.last, None)
        else:
            self._ask(frame.generation_end + 1, Arrival.FIRST_STAGE)

    def _ask(self, position: int, arrival: Arrival | None) -> None:
        self.expect_frame(arrival)
        self.position_wanted.emit(position, arrival is not None)

    @Slot()
    def _tick(self) -> None:
        """Advance the story by the time since the last tick."""
        assert self._time is not None
        now = time.perf_counter()
        seconds = min(now - self._ticked_at, _LONGEST_TICK_SECONDS)
        self._ticked_at = now
        if self._playing:
            self._time += seconds / self.stage_seconds
        else:
            self._time = min(self._time + seconds / min(self.stage_seconds, _LONGEST_STEP_SECONDS), self._goal)
        self.moved.emit()
        self.go_on()

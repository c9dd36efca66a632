"""Smooth movement between one frame and the next, for members and cameras."""

import math
import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject, Qt, QTimer, Slot

from hsgui.support.arrays import Floats

Mover = Callable[[float], bool]  # moves on by so many seconds, and says whether it has further to go
FASTEST_GLIDING_PACE = 50  # generations a second; beyond it, a member would be replaced again before it arrived
LONGEST_GLIDE = 10  # generations; a longer jump is a seek, which is answered at once
_TICK_MS = 16
_AFTER_A_FRAME_MS = 20  # longer than frames are apart at full rate, which then need no ticks between them
_LONGEST_TICK_SECONDS = 0.05
_GLIDE_SECONDS = 0.08  # in which a gliding point covers 63% of its way
_NEGLIGIBLE_SHARE = 0.01


def share_covered(seconds: float, time_constant: float) -> float:
    """Return how much of its remaining way an eased movement covers in so many seconds."""
    return -math.expm1(-seconds / time_constant)


class MotionClock(QObject):
    """Moves everything on a stage that is on its way somewhere. In an export, the exporter advances it by hand."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.smooth = True  # otherwise everything arrives at once
        self.runs_by_itself = True
        self._movers: list[Mover] = []
        self._advanced_at = 0.0
        self._timer = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def is_moving(self) -> bool:
        return bool(self._movers)

    def start(self, mover: Mover) -> None:
        """Keep calling `mover` until it has arrived."""
        if not self.smooth:
            mover(math.inf)
        elif mover not in self._movers:
            if not self._movers and self.runs_by_itself:
                self._advanced_at = time.perf_counter()
                self._timer.start(_TICK_MS)
            self._movers.append(mover)

    def advance(self, seconds: float) -> None:
        """Move everything on by so many seconds, and drop whatever has arrived."""
        self._movers = [mover for mover in self._movers if mover(seconds)]

    def forget(self) -> None:
        """Drop all movers, as their widgets are going."""
        self._movers = []

    def keep_up(self) -> None:
        """Advance along with a new frame, so that one painting serves both."""
        self._advance_to_now(_AFTER_A_FRAME_MS)

    @Slot()
    def _tick(self) -> None:
        self._advance_to_now(_TICK_MS)

    def _advance_to_now(self, next_tick_ms: int) -> None:
        if self._movers and self.runs_by_itself:
            now = time.perf_counter()
            self.advance(min(now - self._advanced_at, _LONGEST_TICK_SECONDS))
            self._advanced_at = now
            self._timer.start(next_tick_ms)


class Glide:
    """Points that travel to their new places, rather than jump."""

    def __init__(self) -> None:
        self.points: Floats = np.zeros((0, 2))
        self._goal = self.points
        self._share_left = 0.0  # of the way, for the point that set out last

    def aim(self, goal: Floats, smoothly: bool) -> bool:
        """Give the points their new places. Returns whether any must now be moved there."""
        if goal.shape == self._goal.shape and np.array_equal(goal, self._goal):
            return self._share_left > 0
        self._goal = goal
        smoothly = smoothly and goal.shape == self.points.shape and bool(np.isfinite(self.points).all())
        self._share_left = 1.0 if smoothly else 0.0
        if not smoothly:
            self.points = goal
        return smoothly

    def move(self, seconds: float) -> bool:
        """Move the points on by so many seconds. Returns whether they have further to go."""
        share = share_covered(seconds, _GLIDE_SECONDS)
        self._share_left *= 1 - share
        if self._share_left < _NEGLIGIBLE_SHARE:
            self._share_left = 0.0
            self.points = self._goal
            return False
        self.points = self.points + share * (self._goal - self.points)
        return True

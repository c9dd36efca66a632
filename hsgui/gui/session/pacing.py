"""The worker's two clocks: when generations are due, and when a frame may be sent."""

import time

from hsgui.playback.frame import Playback
from hsgui.scene.model import FLAT_OUT

FRAME_SECONDS = Playback.frame_seconds
SLICE_SECONDS = 0.006  # of work, between looks at the orders


class Pace:
    def __init__(self) -> None:
        self.playing, self._speed = False, 1.0
        self._advanced_at = 0.0
        self._batch = 1  # as many generations as fit into a slice

    def set(self, playing: bool, speed: float) -> None:
        if playing and not self.playing:
            self._advanced_at = time.perf_counter() - 1 / speed
        self.playing, self._speed = playing, speed

    @property
    def shows_every_generation(self) -> bool:
        return self._speed * FRAME_SECONDS <= 1

    def wait(self, now: float) -> float:
        return 0 if self._speed == FLAT_OUT else self._advanced_at + max(1 / self._speed, SLICE_SECONDS) - now

    def take_generations(self, now: float) -> int:
        if self._speed == FLAT_OUT:
            return self._batch
        # Time lost to a slow frame is forgiven, not made up in a rush.
        self._advanced_at = max(self._advanced_at, now - 1 / self._speed - 2 * FRAME_SECONDS)
        owed = 1 if self.shows_every_generation else max(1, int((now - self._advanced_at) * self._speed))
        self._advanced_at += min(owed, self._batch) / self._speed
        return min(owed, self._batch)

    def learn(self, generations: int, seconds: float) -> None:
        if seconds > SLICE_SECONDS:
            self._batch = max(1, generations * 2 // 3)
        elif generations == self._batch:
            self._batch += self._batch // 2 + 1


class Outbox:
    """At most one frame is on its way to the window."""

    unsent = False  # the playback has moved since the last frame
    untaken = False  # the window has yet to take that frame
    unpainted = False  # or to paint it
    sent_at = 0.0

    @property
    def ready(self) -> bool:
        return self.unsent and not self.untaken

    def note_sent(self, now: float, playing: bool) -> None:
        """While playing, frames keep to a steady beat even if one is a little late."""
        self.unsent, self.untaken, self.unpainted = False, True, True
        self.sent_at = min(now, max(self.sent_at + FRAME_SECONDS, now - FRAME_SECONDS / 2)) if playing else now

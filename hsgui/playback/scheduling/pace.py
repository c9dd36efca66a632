"""How many generations are due while a scene plays."""

from hsgui.playback.timing import FRAME_SECONDS, SLICE_SECONDS
from hsgui.scene.model import FLAT_OUT


class Pace:
    """Turns a speed, in generations a second, into batches of generations that each fit into a slice of work."""

    def __init__(self) -> None:
        self.playing = False
        self._speed = 1.0
        self._paid_until = 0.0  # the time at which the latest generation was due
        self._largest_batch = 1

    def set(self, playing: bool, speed: float, now: float) -> None:
        """Play or pause. On starting to play, the first generation is due at once."""
        if playing and not self.playing:
            self._paid_until = now - 1 / speed
        self.playing = playing
        self._speed = speed

    @property
    def shows_every_generation(self) -> bool:
        """Whether the speed is low enough for each generation to have a frame of its own."""
        return self._speed * FRAME_SECONDS <= 1

    def seconds_until_due(self, now: float) -> float:
        """Return how long it is until the next batch is due. That is 0 or less if one is due now."""
        if self._speed == FLAT_OUT:
            return 0
        return self._paid_until + max(1 / self._speed, SLICE_SECONDS) - now

    def take_batch(self, now: float) -> int:
        """Return the number of generations to make now, and count them as made."""
        if self._speed == FLAT_OUT:
            return self._largest_batch
        # Time lost to a stall is not made up, or the run would jump.
        self._paid_until = max(self._paid_until, now - 1 / self._speed - 2 * FRAME_SECONDS)
        generations = 1
        if not self.shows_every_generation:
            owed = int((now - self._paid_until) * self._speed)
            generations = min(max(1, owed), self._largest_batch)
        self._paid_until += generations / self._speed
        return generations

    def note_batch(self, generations: int, fitted_in_slice: bool) -> None:
        """Shrink the batches if this one overran its slice, and grow them if a full one fitted."""
        if not fitted_in_slice:
            self._largest_batch = max(1, generations * 2 // 3)
        elif generations == self._largest_batch:
            self._largest_batch += self._largest_batch // 2 + 1

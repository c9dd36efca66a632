"""How much of the window to redraw for a frame.

The main panels draw every frame. When frames are frequent the side panels take turns, and catch up at the next rest.
"""

import math
import time
from typing import NamedTuple

from hsgui.playback import timing

_FASTEST_DETAILED_SPEED = 100  # generations a second. Above it, the marks of single steps are only flicker.


class Redraw(NamedTuple):
    """What to draw for one frame, besides the main panels."""

    skips_details: bool  # leave out the marks and the words of single steps
    has_side_turn: bool  # draw the side panel that has waited longest
    catch_up_seconds: float  # if no other frame has come by then, draw everything in full


class RedrawPolicy:
    """Chooses a `Redraw` for each frame of one stage, from how closely the frames follow each other."""

    def __init__(self, clock: timing.Clock = time.perf_counter) -> None:
        self._clock = clock
        self._frame_at = -math.inf
        self._side_turn_at = -math.inf
        self._generation = 0

    def for_frame(self, generation: int, playing_speed: float) -> Redraw:
        """Return what to draw for the frame that has just come. `playing_speed` is 0 unless the run plays on."""
        now = self._clock()
        gap = now - self._frame_at
        # Details can be so slow to draw that they alone keep frames apart, so a long gap does not prove a slow run.
        is_hurried = gap < timing.REST_SECONDS or generation > self._generation + 1
        skips_details = playing_speed > _FASTEST_DETAILED_SPEED and is_hurried
        self._frame_at = now
        self._generation = generation
        if gap >= timing.FREQUENT_SECONDS and not skips_details:
            self._side_turn_at = now
            return Redraw(skips_details=False, has_side_turn=False, catch_up_seconds=0)
        # In a drag the hand is waiting for the main panels, so turns are rarer.
        has_side_turn = playing_speed > 0 or now - self._side_turn_at > timing.REST_SECONDS
        if has_side_turn:
            self._side_turn_at = now
        catch_up_seconds = timing.REST_SECONDS if playing_speed > 0 else timing.FREQUENT_SECONDS
        return Redraw(skips_details, has_side_turn, catch_up_seconds)

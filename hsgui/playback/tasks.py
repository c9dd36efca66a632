"""Longer tasks for any playback: going to a generation with its story, and finding the next event of some kind.

Each is a generator that works for about `seconds` at a time, so that the worker and an export can drive it alike.
"""

from typing import NamedTuple

from hsgui.playback.base import Event, Playback, SlicedTask
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Story


class ToldGeneration(NamedTuple):
    """The story of a generation, and the frame from just before it."""

    story: Story
    earlier: Frame


def go_to(playback: Playback, position: int, seconds: float) -> SlicedTask[None]:
    """Bring the playback to `position`."""
    while not playback.approach(position, seconds):
        yield


def go_to_with_story(playback: Playback, position: int, seconds: float) -> SlicedTask[ToldGeneration | None]:
    """Bring the playback to `position`, and tell the generation that ends there. At the start there is none."""
    position = min(position, playback.last)
    yield from go_to(playback, max(0, position - 1), seconds)
    start = playback.start_of_generation(position)
    if start is None:
        yield from go_to(playback, position, seconds)
        return None
    yield from go_to(playback, start, seconds)
    earlier = playback.frame()
    yield from go_to(playback, position, seconds)
    story = yield from playback.story(earlier, seconds)
    return None if story is None else ToldGeneration(story, earlier)


def find_next(playback: Playback, event: Event, after: int, seconds: float) -> SlicedTask[int | None]:
    """Return the first position beyond `after` at which the event happens, or None if it never does again.

    Runs count their events, so this takes ever longer steps until the count has grown, and then bisects the last step.
    """
    yield from go_to(playback, after, seconds)
    seen = playback.count(event)
    # The event has not happened by `low`. Once the first loop has ended, it has happened by `high`.
    low = after
    high = after
    step = 1
    while playback.count(event) == seen:
        if high >= playback.last:
            return None
        low = high
        high = min(high + step, playback.last)
        step *= 2
        yield from go_to(playback, high, seconds)
    while high - low > 1:
        middle = (low + high) // 2
        yield from go_to(playback, middle, seconds)
        if playback.count(event) > seen:
            high = middle
        else:
            low = middle
    return high

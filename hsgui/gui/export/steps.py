"""An export is written once, as a generator, and is driven either by the window or by the command line.

The generator itself runs on the window's thread, so it may use widgets. It yields whatever is slow, and is sent the
result. Closing it cancels the export, and its `with` blocks then remove the draft.
"""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias, TypeVar

from hsgui.playback.frame import Errand, Frame, Playback
from hsgui.playback.registry import playback_for
from hsgui.scene.model import SceneT

T = TypeVar("T")
SLICE_SECONDS = 0.1


@dataclass(frozen=True)
class Slow:
    """A job for another thread. It must be brief, compiling apart, and hold no widget."""

    job: Callable[[], Any]
    share: float | None = None  # of the export that is done


Steps: TypeAlias = Generator[Slow, Any, T]


def carry_out(steps: Steps[T]) -> T:
    """Do it all on this thread."""
    result = None
    with closing(steps):
        while True:
            try:
                step = steps.send(result)
            except StopIteration as stop:
                return stop.value
            result = step.job()


def _approach(playback: Playback[SceneT], position: int) -> Frame[SceneT] | None:
    return playback.frame() if playback.reach(position, SLICE_SECONDS) else None


def seek(playback: Playback[SceneT], position: int, share: float | None = None) -> Steps[Frame[SceneT]]:
    """Without a `share`, the seek is taken to be the whole of the export."""
    while True:
        done = playback.position / max(1, position) if share is None else share
        if (frame := (yield Slow(partial(_approach, playback, position), done))) is not None:
            return frame


def _one_slice(errand: Errand[T]) -> list[T]:
    """Return the errand's result, alone in a list, or an empty list if it is not yet done."""
    try:
        next(errand)
    except StopIteration as stop:
        return [stop.value]
    return []


def run_errand(errand: Errand[T], share: float) -> Steps[T]:
    """Drive a playback's errand to its end, on the other thread."""
    while not (results := (yield Slow(partial(_one_slice, errand), share))):
        pass
    return results[0]


def frame_of(scene: SceneT, position: int) -> Steps[Frame[SceneT]]:
    playback = yield Slow(partial(playback_for, scene))
    return (yield from seek(playback, position))

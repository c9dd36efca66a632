"""How an export runs in steps, so that the window stays responsive and the command line can use the same code.

An export is a generator, of the type `Steps`, which either of them drives. The generator itself runs on the window's
thread, so it may use widgets. It yields whatever is slow, wrapped in a `Slow`, and is sent the result. Closing it
cancels the export, and its `with` blocks then remove the half-written file.
"""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias, TypeVar

from hsgui.playback.base import Playback, SlicedTask
from hsgui.playback.frame import Frame
from hsgui.playback.registry import playback_for
from hsgui.scene.model import SceneT

T = TypeVar("T")
SLICE_SECONDS = 0.1  # how long a playback works in one step


@dataclass(frozen=True)
class Slow:
    """A job for another thread. It must use no widget, and be brief unless it has to compile a kernel."""

    job: Callable[[], Any]
    share: float | None = None  # of the export that is done


Steps: TypeAlias = Generator[Slow, Any, T]


def carry_out(steps: Steps[T]) -> T:
    """Run all the steps on this thread, and return the export's result."""
    result = None
    with closing(steps):
        while True:
            try:
                step = steps.send(result)
            except StopIteration as stop:
                return stop.value
            result = step.job()


def _approach(playback: Playback[SceneT], position: int) -> Frame[SceneT] | None:
    """Work towards a position for one slice of time. Return the frame there, or None if it is not yet reached."""
    return playback.frame() if playback.reach(position, SLICE_SECONDS) else None


def seek(playback: Playback[SceneT], position: int, share: float | None = None) -> Steps[Frame[SceneT]]:
    """Take the playback to a position, and return the frame there.

    `share` is the progress to show meanwhile. Without one, the seek is taken to be the whole of the export.
    """
    frame = None
    while frame is None:
        progress = playback.position / max(1, position) if share is None else share
        frame = yield Slow(partial(_approach, playback, position), progress)
    return frame


def _one_slice(task: SlicedTask[T]) -> list[T]:
    """Advance the task. Return its result, which may be None, alone in a list; or an empty list if it is not done."""
    try:
        next(task)
    except StopIteration as stop:
        return [stop.value]
    return []


def run_task(task: SlicedTask[T], share: float) -> Steps[T]:
    """Drive a playback's task to its end, on the other thread, and return its result."""
    results: list[T] = []
    while not results:
        results = yield Slow(partial(_one_slice, task), share)
    return results[0]


def frame_of(scene: SceneT, position: int) -> Steps[Frame[SceneT]]:
    """Run a scene from its start, and return the frame at a position."""
    playback = yield Slow(partial(playback_for, scene))
    return (yield from seek(playback, position))

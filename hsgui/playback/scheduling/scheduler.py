"""The schedule of the worker: which slice of work comes next, and when a frame is sent.

It does the first of these that is possible:

1. Go to the position that the window last asked for.
2. Send a frame, if there is something new and the last frame has been painted. While playing, frames go at a fixed
   interval, the *beat*.
3. Take a step, or play the generations that are due.
4. Do spare work: other seeds, and then looking ahead.

An *order* is a call from the window. `load`, `seek` and `find` replace the present *request*, whose *task* does the
work in slices. A *ticket* is the window's number for a request, and goes back with the frame that answers it.
"""

import math
import time
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol

from hsgui.playback import timing
from hsgui.playback.base import Event, Playback, SlicedTask
from hsgui.playback.frame import Frame
from hsgui.playback.registry import PLAYBACKS
from hsgui.playback.scheduling.pace import Pace
from hsgui.playback.tasks import ToldGeneration, find_next, go_to, go_to_with_story
from hsgui.scene.model import Scene

UNTIL_ORDERED = math.inf  # a wait that only the window's next order can end
_FINISHED = object()


class Listener(Protocol):
    """Takes what the scheduler has for the window. Each call carries the ticket of the request that it answers."""

    def send_frame(self, ticket: int, frame: Frame, arrived: bool) -> None:
        """Take a frame. `arrived` is false for one that only shows how far a slow request has got."""

    def send_none_found(self, ticket: int, event: Event) -> None:
        """Hear that the event does not happen again in this run."""


class _Step(NamedTuple):
    """A press of Step forward or Step back."""

    ticket: int
    forward: bool


@dataclass
class _Request:
    """What the window last asked for, and how much of it is left to do."""

    ticket: int
    made_at: float
    scene: Scene | None = None  # until the playback has taken it up
    task: SlicedTask[None] | None = None  # until the playback has arrived
    told_generation: ToldGeneration | None = None  # goes with every frame, until the playback moves on
    steps: deque[_Step] = field(default_factory=deque)
    wants_spare_work: bool = True


class Scheduler:
    """Drives the playback of the scene on show. Orders only take note, and `work` does everything slow."""

    def __init__(
        self,
        listener: Listener,
        clock: timing.Clock = time.perf_counter,
        playback_kinds: Mapping[str, Callable[[], Playback]] = PLAYBACKS,
    ) -> None:
        self._listener = listener
        self._clock = clock
        self._playback_kinds = playback_kinds
        self._playbacks: dict[str, Playback] = {}  # by view, so that a study's results outlast a look at one run
        self._view: str | None = None  # of the scene on show
        self._restores_results = True
        self._request = _Request(ticket=0, made_at=clock())
        self._pace = Pace()
        self._has_unsent_frame = False
        self._awaits_painting = False
        self._last_beat = -math.inf
        self._look_ahead_seconds_left = 0.0

    # Orders

    def load(self, ticket: int, scene: Scene, with_story: bool = False) -> None:
        """Show a scene at its opening position."""
        self.seek(ticket, scene.opening_position, with_story)
        self._request.scene = scene

    def seek(self, ticket: int, position: int, with_story: bool = False) -> None:
        """Go to a position. With `with_story`, also tell the generation that ends there."""
        self._replace_request(ticket, self._go_to(position, with_story))

    def find(self, ticket: int, event: Event, after: int, with_story: bool) -> None:
        """Go to the next such event beyond `after`. If there is none, say so, and go to `after`."""
        self._replace_request(ticket, self._find(event, after, with_story))

    def step(self, ticket: int, forward: bool) -> None:
        """Go one generation forward or back, after any steps that are still waiting."""
        self._request.steps.append(_Step(ticket, forward))

    def play(self, playing: bool, speed: float) -> None:
        """Play at `speed` generations a second, or pause."""
        self._pace.set(playing, speed, self._clock())

    def note_painted(self) -> None:
        """Hear that the last frame is on the screen, so that another may follow. Any thread may call this."""
        self._awaits_painting = False

    def drop_spare_work(self) -> None:
        """Run no more other seeds, and do not look ahead, until the next request."""
        self._request.wants_spare_work = False

    def forget(self, view: str) -> None:
        """Drop the view's playback, so that its next scene starts from nothing."""
        if view == self._view:
            self.rest()
        self._playbacks.pop(view, None)

    def set_restores_results(self, restores: bool) -> None:
        """Say whether the scenes that follow may begin with results that were kept on disk."""
        self._restores_results = restores

    def discard_results(self) -> None:
        """Drop the results of the scene on show, so that the next scene starts from nothing."""
        if self._has_playback:
            self._playback.discard_results()

    def rest(self) -> None:
        """Stop any work that the playback does by itself, such as a study's runs."""
        if self._has_playback:
            self._playback.rest()

    def give_up(self) -> int:
        """Drop the playback after it has failed, and return the ticket of the request that it failed in."""
        if self._view is not None:
            self._playbacks.pop(self._view, None)
        self._request = _Request(self._request.ticket, self._clock())
        self._pace.playing = False
        self._has_unsent_frame = False
        return self._request.ticket

    # Work

    @property
    def takes_orders(self) -> bool:
        """Whether the worker may now read its queue of orders.

        A quick request is finished and sent first, or each move of a dragged slider would cancel the one before.
        """
        if not self._has_playback or self._seconds_since_request() >= timing.QUICK_REQUEST_SECONDS:
            return True
        is_about_to_send = self._can_send() and not self._pace.playing
        return self._request.task is None and not is_about_to_send

    def work(self) -> float:
        """Do one slice of work, and return how many seconds to wait for an order before the next."""
        request = self._request
        if request.scene is not None:
            self._take_up(request.scene)
            return 0
        if not self._has_playback:
            return UNTIL_ORDERED
        if request.task is not None:
            self._continue_task(request.task)
            return 0
        until_frame = self._send_if_due()
        if request.steps:
            return min(until_frame, self._begin_step())
        if self._is_running():
            return self._play_on(until_frame)
        if self._has_unsent_frame:
            return until_frame
        return self._do_spare_work()

    @property
    def _has_playback(self) -> bool:
        return self._view in self._playbacks

    @property
    def _playback(self) -> Playback:
        assert self._view is not None
        return self._playbacks[self._view]

    def _is_running(self) -> bool:
        return self._pace.playing and self._playback.position < self._playback.last

    def _seconds_since_request(self) -> float:
        return self._clock() - self._request.made_at

    # 1. Going to a position

    def _replace_request(self, ticket: int, task: SlicedTask[None]) -> None:
        self._request = _Request(ticket, self._clock(), scene=self._request.scene, task=task)
        self._has_unsent_frame = False

    def _take_up(self, scene: Scene) -> None:
        """Give the scene to the playback of its view."""
        if scene.view != self._view:
            self.rest()
        self._view = scene.view
        self._request.scene = None
        self._look_ahead_seconds_left = timing.MOST_LOOK_AHEAD_SECONDS
        if not self._has_playback:
            self._playbacks[scene.view] = self._playback_kinds[scene.view]()
        self._playback.keep_results(self._restores_results)
        self._playback.show(scene)

    def _go_to(self, position: int, with_story: bool = False) -> SlicedTask[None]:
        self._request.told_generation = None
        if with_story:
            self._request.told_generation = yield from go_to_with_story(self._playback, position, timing.SLICE_SECONDS)
        else:
            yield from go_to(self._playback, position, timing.SLICE_SECONDS)

    def _find(self, event: Event, after: int, with_story: bool) -> SlicedTask[None]:
        found = yield from find_next(self._playback, event, after, timing.SLICE_SECONDS)
        if found is None:
            self._listener.send_none_found(self._request.ticket, event)
            yield from self._go_to(after)
        else:
            yield from self._go_to(found, with_story)

    def _continue_task(self, task: SlicedTask[None]) -> None:
        """Work on for a slice. If that takes long, send a frame now and then to show how far it has got."""
        if next(task, _FINISHED) is _FINISHED:
            self._request.task = None
            self._has_unsent_frame = True
            return
        silent_seconds = self._clock() - max(self._last_beat, self._request.made_at)
        if silent_seconds > timing.QUICK_REQUEST_SECONDS and not self._awaits_painting:
            self._send(arrived=False)

    # 2. Sending frames

    def _can_send(self) -> bool:
        return self._has_unsent_frame and not self._awaits_painting

    def _send_if_due(self) -> float:
        """Send a frame if one is due, and return the seconds until the next one is."""
        is_running = self._is_running()
        if not is_running and self._playback.rest():  # a study has just stopped, perhaps with a few more runs
            self._has_unsent_frame = True
        if not self._can_send():
            return UNTIL_ORDERED
        if self._pace.playing:
            interval = self._playback.frame_seconds if is_running else timing.FRAME_SECONDS
            until_beat = self._last_beat + interval - self._clock()
            if until_beat > 0:
                return until_beat
        self._send(arrived=True)
        return UNTIL_ORDERED

    def _send(self, arrived: bool) -> None:
        self._note_beat()
        frame = self._playback.frame()
        told = self._request.told_generation
        if told is not None:
            frame = replace(frame, story=told.story, earlier=told.earlier)
        self._has_unsent_frame = False
        self._awaits_painting = True
        self._listener.send_frame(self._request.ticket, frame, arrived)

    def _note_beat(self) -> None:
        """Count a frame that is a little late as on time, so that lateness does not add up while playing."""
        now = self._clock()
        if self._pace.playing:
            on_time = self._last_beat + timing.FRAME_SECONDS
            self._last_beat = min(now, max(on_time, now - timing.FRAME_SECONDS / 2))
        else:
            self._last_beat = now

    # 3. Stepping and playing

    def _begin_step(self) -> float:
        """Begin the first step that is waiting, once the frame before it has been sent."""
        if self._has_unsent_frame:
            return UNTIL_ORDERED
        step = self._request.steps.popleft()
        self._request.ticket = step.ticket
        self._request.made_at = self._clock()
        self._request.task = self._go_to(self._playback.after(1) if step.forward else self._playback.before())
        return 0

    def _play_on(self, until_frame: float) -> float:
        """Make the generations that are due. If there is a slice to spare before the next, give it to other seeds."""
        if self._pace.shows_every_generation and self._has_unsent_frame:
            until_batch = UNTIL_ORDERED
        else:
            until_batch = self._pace.seconds_until_due(self._clock())
        if until_batch <= 0:
            self._play_batch()
            return 0
        wait_seconds = min(until_frame, until_batch)
        if wait_seconds > timing.SLICE_SECONDS and self._playback.survey(timing.SLICE_SECONDS, playing=True):
            return 0
        return wait_seconds

    def _play_batch(self) -> None:
        started = self._clock()
        generations = self._pace.take_batch(started)
        self._request.task = self._go_to(self._playback.after(generations))
        self._continue_task(self._request.task)
        fitted_in_slice = self._request.task is None and self._clock() - started <= timing.SLICE_SECONDS
        self._pace.note_batch(generations, fitted_in_slice)

    # 4. Spare work

    def _do_spare_work(self) -> float:
        """Spend a slice on other seeds, or else on laying checkpoints ahead."""
        playback = self._playback
        if not self._request.wants_spare_work:
            return UNTIL_ORDERED
        quiet_seconds = self._seconds_since_request()
        if playback.holds_gil and quiet_seconds < timing.PYTHON_QUIET_SECONDS:
            return timing.PYTHON_QUIET_SECONDS - quiet_seconds
        if playback.has_news:
            if quiet_seconds < timing.NEWS_QUIET_SECONDS:
                return timing.NEWS_QUIET_SECONDS - quiet_seconds
            self._has_unsent_frame = True
            return 0
        if playback.survey(timing.SLICE_SECONDS) or playback.has_news:
            return 0
        return self._look_ahead()

    def _look_ahead(self) -> float:
        if self._look_ahead_seconds_left <= 0:
            return UNTIL_ORDERED
        started = self._clock()
        if self._playback.look_ahead(timing.SLICE_SECONDS):
            self._look_ahead_seconds_left -= self._clock() - started
        else:
            self._look_ahead_seconds_left = 0
        return 0

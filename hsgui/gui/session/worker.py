"""The thread that runs the engine and signals its frames."""

import math
import queue
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from PySide6.QtCore import QThread, Signal

from hsgui.gui.runtime.job import may_start
from hsgui.gui.session.pacing import FRAME_SECONDS, SLICE_SECONDS, Outbox, Pace
from hsgui.playback.errands import Told, find_next, go_to, tell
from hsgui.playback.frame import Errand, Event, Playback
from hsgui.playback.registry import PLAYBACKS
from hsgui.scene.model import Scene
from hsgui.support.user_code import explained

_STACK_BYTES = 16 * 2**20  # macOS would give 512 KB, and the compiler recurses deeply
_QUICK_SECONDS = 0.1
_SPARE_SECONDS, _AT_REST_SECONDS = 0.004, 0.02  # for a slice of other seeds: between frames, and with none due
_NEXT_MOVE_SECONDS = 0.022  # a brisk drag moves at least so often
_MOMENT_SECONDS = 0.008  # the longest that the window waits for the answer to an edit
_SLOW_SEEK_SECONDS = 0.12  # after which a seek shows how far it has got
_LOOK_AHEAD_SECONDS = 5.0  # of idle time for each scene, to spare a laptop's battery
_SETTLE_SECONDS = 0.15  # of quiet before looking ahead, so that a dragged slider is not kept waiting
_DRAG_SECONDS = 0.07  # scenes that come closer together than this are a drag
_PYTHON_SETTLE_SECONDS = 0.5  # the same, before any spare work that would slow the window's drawing
_DONE = object()


_workers: list["Worker"] = []  # held, since one that was given up on may still be running


def workers_running() -> bool:
    _workers[:] = [each for each in _workers if not each.isFinished()]
    return any(each.isRunning() for each in _workers)


@dataclass
class _Request:
    """What the window last asked for, and how much of it is left to do."""

    ticket: int = 0
    target: int | None = None
    scene: Scene | None = None
    in_drag: bool = False
    unanswered: bool = True
    surveyed: bool = False
    wants_spare_work: bool = True  # other seeds, and looking ahead
    steps: deque[bool] = field(default_factory=deque)  # true for forward
    made_at: float = field(default_factory=time.perf_counter)
    errand: Errand[None] | None = None  # if there is one, it takes the place of simply going to the target
    told: Told | None = None  # goes with every frame, until the playback moves on


class Worker(QThread):
    """Its public methods may be called from the window's thread: each only queues an order.

    Orders that move the timeline carry a ticket, and frames carry the last ticket obeyed, so a stale one can be told.
    """

    framed = Signal(int, object, bool)  # ticket, frame, and whether it is the frame that was asked for
    none_found = Signal(int, object)  # ticket, and the event that never happens again
    failed = Signal(int, str, str)  # ticket, traceback, and the user's own line if it was theirs

    def __init__(self) -> None:
        super().__init__()
        self.setStackSize(_STACK_BYTES)
        self._orders: queue.SimpleQueue[Callable[[], object]] = queue.SimpleQueue()
        self._request, self._pace, self._outbox = _Request(), Pace(), Outbox()
        self._playback: Playback | None = None
        self._playbacks: dict[str, Playback] = {}  # kept, so that a study's results outlast a look at one run
        self._restores_results = True
        self._idle_left = 0.0
        self.working_since = math.inf  # when the slice that it is in began
        self._answered, self._answer_seconds = threading.Event(), math.inf
        _workers.append(self)

    def load(self, ticket: int, scene: Scene, with_story: bool = False) -> None:
        self._answered.clear()
        errand = self._tell(scene.opening_position) if with_story else None
        self._orders.put(partial(self._go, ticket, scene.opening_position, scene, errand))

    def await_quick_answer(self) -> None:
        """Where scenes have been taking only a moment, wait that moment, so that the next paint has the new run."""
        if self._answer_seconds < _MOMENT_SECONDS:
            self._answered.wait(_MOMENT_SECONDS)

    def forget(self, view: str) -> None:
        """So that the view's next scene starts from nothing."""
        self._orders.put(partial(self._playbacks.pop, view, None))

    def restore_results(self, restores: bool) -> None:
        """Say whether the scenes that follow may begin with results that were kept on disk."""
        self._orders.put(partial(setattr, self, "_restores_results", restores))

    def discard_results(self) -> None:
        """Drop the results of the scene on show, so that the next scene starts from nothing."""
        self._orders.put(self._discard_results)

    def seek(self, ticket: int, position: int, with_story: bool = False) -> None:
        self._orders.put(partial(self._go, ticket, position, None, self._tell(position) if with_story else None))

    def find(self, ticket: int, event: Event, after: int, with_story: bool) -> None:
        """Go to the next such event beyond `after`. If there is none, say so, and go to `after`."""
        self._orders.put(partial(self._go, ticket, after, None, self._find(event, after, with_story)))

    def step(self, forward: bool) -> None:
        self._orders.put(lambda: self._request.steps.append(forward))

    def play(self, playing: bool, speed: float) -> None:
        self._orders.put(partial(self._pace.set, playing, speed))

    def drop_spare_work(self) -> None:
        """Run no more other seeds, and do not look ahead, until the next scene or position is asked for."""
        self._orders.put(lambda: setattr(self._request, "wants_spare_work", False))

    def frame_taken(self) -> None:
        self._orders.put(partial(setattr, self._outbox, "untaken", False))

    def frame_painted(self) -> None:
        self._orders.put(partial(setattr, self._outbox, "unpainted", False))

    def stop(self) -> None:
        self.requestInterruption()
        self._orders.put(lambda: None)

    def run(self) -> None:
        may_start.wait()
        patience: float = 0
        while not self.isInterruptionRequested():
            try:
                self._take_orders(patience)
                self.working_since = time.perf_counter()
                patience = self._work()
                # A quick job is finished and sent first, or a dragged slider would cancel every one.
                while self._busy_with_quick_job():
                    patience = self._work()
            except BaseException as error:  # the user's code may even call sys.exit
                self._give_up(error)
            self.working_since = math.inf
        self._rest()

    def _take_orders(self, patience: float) -> None:
        with suppress(queue.Empty):
            self._orders.get(timeout=min(max(patience, 0), 60))()
            while True:
                self._orders.get_nowait()()

    def _give_up(self, error: BaseException) -> None:
        with suppress(Exception):
            self._rest()
        for view in [view for view, each in self._playbacks.items() if each is self._playback]:
            del self._playbacks[view]
        self._playback, self._request = None, _Request(self._request.ticket)
        self._pace.playing = self._outbox.unsent = False
        self.failed.emit(self._request.ticket, "".join(traceback.format_exception(error)), explained(error))

    def _rest(self) -> bool:
        return self._playback is not None and self._playback.rest()

    def _busy_with_quick_job(self) -> bool:
        request = self._request
        unfinished = request.target is not None or (self._outbox.ready and not self._pace.playing)
        return unfinished and self._playback is not None and time.perf_counter() - request.made_at < _QUICK_SECONDS

    def _go(self, ticket: int, position: int, scene: Scene | None, errand: Errand[None] | None) -> None:
        in_drag = scene is not None and time.perf_counter() - self._request.made_at < _DRAG_SECONDS
        self._request, self._outbox.unsent = _Request(ticket, position, scene or self._request.scene, in_drag), False
        self._request.errand = errand

    def _tell(self, position: int) -> Errand[None]:
        assert self._playback is not None
        self._request.told = yield from tell(self._playback, position, 2 * SLICE_SECONDS)

    def _find(self, event: Event, after: int, with_story: bool) -> Errand[None]:
        assert self._playback is not None
        found = yield from find_next(self._playback, event, after, 2 * SLICE_SECONDS)
        if found is None:
            self.none_found.emit(self._request.ticket, event)
        if found is not None and with_story:
            yield from self._tell(found)
        else:
            yield from go_to(self._playback, after if found is None else found, 2 * SLICE_SECONDS)

    def _work(self) -> float:
        """Do one slice of work. Returns how long to wait for an order before the next."""
        request, playback = self._request, self._playback
        if request.scene is not None:
            self._take_up(request.scene)
        elif playback is None:
            return math.inf
        elif request.target is not None:
            self._pursue(playback, request.target)
        else:
            return self._go_on(playback, time.perf_counter())
        return 0

    def _discard_results(self) -> None:
        if self._playback is not None:
            self._playback.discard_results()

    def _take_up(self, scene: Scene) -> None:
        playback = self._playbacks.get(scene.view) or self._playbacks.setdefault(scene.view, PLAYBACKS[scene.view]())
        if playback is not self._playback:
            self._rest()
        self._playback, self._request.scene, self._idle_left = playback, None, _LOOK_AHEAD_SECONDS
        playback.keep_results(self._restores_results)
        playback.show(scene)

    def _pursue(self, playback: Playback, target: int) -> None:
        request, outbox = self._request, self._outbox
        request.told = None
        if request.errand is None:
            arrived = playback.approach(target, 2 * SLICE_SECONDS)
        else:
            arrived = next(request.errand, _DONE) is _DONE
        if arrived:
            request.target = request.errand = None
            outbox.unsent = True
        elif not outbox.untaken and time.perf_counter() - max(outbox.sent_at, request.made_at) > _SLOW_SEEK_SECONDS:
            self._send(playback, arrived=False)

    def _go_on(self, playback: Playback, now: float) -> float:
        """Send a frame if one is due; then step, play or look ahead."""
        request, outbox = self._request, self._outbox
        going = self._pace.playing and playback.position < playback.last
        outbox.unsent |= not going and playback.rest()
        due = outbox.sent_at + (playback.frame_seconds if going else FRAME_SECONDS) - now if self._pace.playing else 0
        if outbox.ready and due <= 0:
            self._send(playback, arrived=True)
        if request.steps and not outbox.unsent:
            request.target = playback.after(1) if request.steps.popleft() else playback.before()
            return 0
        waiting = due if outbox.ready else math.inf
        if going:
            waiting = min(waiting, self._play_on(playback, now))
            return 0 if waiting > SLICE_SECONDS and playback.survey(_SPARE_SECONDS, playing=True) else waiting
        if playback.holds_gil and (unsettled := request.made_at + _PYTHON_SETTLE_SECONDS - now) > 0:
            return min(waiting, unsettled)
        if outbox.unsent:
            return 0 if outbox.untaken and not request.steps and playback.survey(_SPARE_SECONDS) else waiting
        if not request.wants_spare_work:
            return math.inf
        if (patience := self._standing_by(now)) > 0:
            return patience
        # In a drag, news of other seeds waits to go with the next setting. A frame of its own would flicker.
        held_back = request.made_at + _DRAG_SECONDS - now if request.in_drag else 0
        if held_back > 0 and playback.has_news:
            return held_back
        surveying, request.surveyed = playback.survey(_SPARE_SECONDS if held_back > 0 else _AT_REST_SECONDS), True
        outbox.unsent = playback.has_news and held_back <= 0
        idle = self._use_idle_time(playback, now)
        return 0 if surveying or playback.has_news else idle

    def _standing_by(self, now: float) -> float:
        """How long other seeds must wait, so that the answer to an edit reaches the screen sooner."""
        since = now - self._request.made_at
        if self._request.in_drag:  # they get one slice during the paint, and the next move finds the worker free
            return _NEXT_MOVE_SECONDS - since if self._request.surveyed else 0
        return _DRAG_SECONDS - since if self._outbox.unpainted else 0

    def _play_on(self, playback: Playback, now: float) -> float:
        if self._pace.shows_every_generation and self._outbox.unsent:
            return math.inf
        if (early := self._pace.wait(now)) > 0:
            return early
        generations = self._pace.take_generations(now)
        self._request.target = target = playback.after(generations)
        self._pursue(playback, target)
        self._pace.learn(generations, time.perf_counter() - now)
        return 0

    def _use_idle_time(self, playback: Playback, now: float) -> float:
        if self._idle_left <= 0:
            return math.inf
        if (unsettled := self._request.made_at + _SETTLE_SECONDS - now) > 0:
            return unsettled
        more = playback.look_ahead(2 * SLICE_SECONDS)
        self._idle_left = self._idle_left - (time.perf_counter() - now) if more else 0
        return 0

    def _send(self, playback: Playback, arrived: bool) -> None:
        now, frame = time.perf_counter(), playback.frame()
        if (told := self._request.told) is not None:
            frame = replace(frame, story=told.story, earlier=told.earlier)
        self._outbox.note_sent(now, self._pace.playing)
        self.framed.emit(self._request.ticket, frame, arrived)
        if self._request.unanswered and arrived:
            self._request.unanswered, self._answer_seconds = False, time.perf_counter() - self._request.made_at
            self._answered.set()

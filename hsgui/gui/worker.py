"""The thread that runs the engine and signals its frames."""

import math
import queue
import time
import traceback
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QThread, Signal

from hsgui.gui.errand import may_start
from hsgui.scene.frame import Playback
from hsgui.scene.model import FLAT_OUT, Scene
from hsgui.scene.playback import PLAYBACKS

FRAME_SECONDS = Playback.frame_seconds
_SLICE_SECONDS = 0.006  # between looks at the orders
_QUICK_SECONDS = 0.1
_SLOW_SEEK_SECONDS = 0.12  # after which a seek shows how far it has got
_LOOK_AHEAD_SECONDS = 5.0  # of idle time for each scene, to spare a laptop's battery
_SETTLE_SECONDS = 0.15  # of quiet before looking ahead, so that a dragged slider is not kept waiting


class Worker(QThread):
    """Its public methods may be called from the window's thread: each only queues an order.

    Orders that move the timeline carry a ticket, and frames carry the last ticket obeyed, so a stale one can be told.
    """

    framed = Signal(int, object, bool)  # ticket, frame, and whether it is the frame that was asked for
    failed = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self._orders: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._ticket = 0
        self._scene: Scene | None = None  # waiting to be taken up
        self._playback: Playback | None = None
        self._playbacks: dict[str, Playback] = {}  # kept, so that a study's results outlast a look at one run
        self._target: int | None = None
        self._steps: deque[bool] = deque()
        self._playing = self._unsent = self._untaken = False
        self._speed = 1.0
        self._batch = 1  # as many generations as fit into a slice
        self._sent_at = self._advanced_at = self._ordered_at = self._idle_left = 0.0

    def load(self, ticket: int, scene: Scene) -> None:
        self._orders.put(partial(self._go, ticket, scene.opening_position, scene))

    def seek(self, ticket: int, position: int) -> None:
        self._orders.put(partial(self._go, ticket, position, None))

    def step(self, forward: bool) -> None:
        self._orders.put(partial(self._steps.append, forward))

    def play(self, playing: bool, speed: float) -> None:
        self._orders.put(partial(self._set_pace, playing, speed))

    def frame_taken(self) -> None:
        self._orders.put(partial(setattr, self, "_untaken", False))

    def stop(self) -> None:
        self.requestInterruption()
        self._orders.put(lambda: None)

    def run(self) -> None:
        may_start.wait()
        patience: float = 0
        while not self.isInterruptionRequested():
            with suppress(queue.Empty):
                self._orders.get(timeout=min(max(patience, 0), 60))()
                while True:
                    self._orders.get_nowait()()
            try:
                patience = self._work()
                # A quick job is finished and sent first, or a dragged slider would cancel every one.
                while self._busy_with_quick_job():
                    patience = self._work()
            except Exception:
                with suppress(Exception):
                    self._rest()
                self._playbacks = {view: each for view, each in self._playbacks.items() if each is not self._playback}
                self._playback = self._scene = self._target = None
                self._playing = self._unsent = False
                self.failed.emit(self._ticket, traceback.format_exc())
        self._rest()

    def _rest(self) -> bool:
        return self._playback is not None and self._playback.rest()

    def _busy_with_quick_job(self) -> bool:
        unfinished = self._target is not None or (self._unsent and not self._untaken and not self._playing)
        return unfinished and self._playback is not None and time.perf_counter() - self._ordered_at < _QUICK_SECONDS

    def _go(self, ticket: int, position: int, scene: Scene | None) -> None:
        self._ticket, self._target, self._unsent = ticket, position, False
        self._ordered_at = time.perf_counter()
        self._steps.clear()
        if scene is not None:
            self._scene, self._idle_left = scene, _LOOK_AHEAD_SECONDS

    def _set_pace(self, playing: bool, speed: float) -> None:
        if playing and not self._playing:
            self._advanced_at = time.perf_counter() - 1 / speed
        self._playing, self._speed = playing, speed

    def _work(self) -> float:
        """Do one slice of work. Returns how long to wait for an order before the next."""
        if self._scene is not None:
            scene, self._scene = self._scene, None
            if scene.view not in self._playbacks:
                self._playbacks[scene.view] = PLAYBACKS[scene.view]()
            if self._playback is not self._playbacks[scene.view]:
                self._rest()
            self._playback = self._playbacks[scene.view]
            self._playback.show(scene)
            return 0
        playback = self._playback
        if playback is None:
            return math.inf
        if self._target is not None:
            self._pursue(playback, self._target)
            return 0
        now = time.perf_counter()
        going = self._playing and playback.position < playback.last
        self._unsent |= not going and playback.rest()
        frame_due = self._sent_at + playback.frame_seconds - now if self._playing else 0
        frame_due = frame_due if going else min(frame_due, self._sent_at + FRAME_SECONDS - now)
        if self._unsent and not self._untaken and frame_due <= 0:
            self._send(playback, arrived=True)
        if self._steps and not self._unsent:
            self._target = playback.after(1) if self._steps.popleft() else playback.before()
            return 0
        waiting = frame_due if self._unsent and not self._untaken else math.inf
        if going:
            return min(waiting, self._play_on(playback, now))
        return waiting if self._unsent else self._use_idle_time(playback, now)

    def _pursue(self, playback: Playback, target: int) -> None:
        if playback.approach(target, 2 * _SLICE_SECONDS):
            self._target, self._unsent = None, True
        elif not self._untaken and time.perf_counter() - max(self._sent_at, self._ordered_at) > _SLOW_SEEK_SECONDS:
            self._send(playback, arrived=False)

    def _play_on(self, playback: Playback, now: float) -> float:
        every_generation = self._speed * FRAME_SECONDS <= 1
        if self._speed == FLAT_OUT:
            generations = self._batch
        elif every_generation and self._unsent:
            return math.inf
        elif (early := self._advanced_at + max(1 / self._speed, _SLICE_SECONDS) - now) > 0:
            return early
        else:
            # Time lost to a slow frame is forgiven, not made up in a rush.
            self._advanced_at = max(self._advanced_at, now - 1 / self._speed - 2 * FRAME_SECONDS)
            owed = 1 if every_generation else max(1, int((now - self._advanced_at) * self._speed))
            generations = min(owed, self._batch)
            self._advanced_at += generations / self._speed
        self._target = playback.after(generations)
        self._pursue(playback, self._target)
        if time.perf_counter() - now > _SLICE_SECONDS:
            self._batch = max(1, generations * 2 // 3)
        elif generations == self._batch:
            self._batch += self._batch // 2 + 1
        return 0

    def _use_idle_time(self, playback: Playback, now: float) -> float:
        if self._idle_left <= 0:
            return math.inf
        if (unsettled := self._ordered_at + _SETTLE_SECONDS - now) > 0:
            return unsettled
        more = playback.look_ahead(2 * _SLICE_SECONDS)
        self._idle_left = self._idle_left - (time.perf_counter() - now) if more else 0
        return 0

    def _send(self, playback: Playback, arrived: bool) -> None:
        now, frame = time.perf_counter(), playback.frame()
        self._unsent, self._untaken = False, True
        self._sent_at = max(self._sent_at + FRAME_SECONDS, now - FRAME_SECONDS / 2) if self._playing else now
        self._sent_at = min(self._sent_at, now)
        self.framed.emit(self._ticket, frame, arrived)

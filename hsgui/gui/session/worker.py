"""The thread that runs the engine and signals its frames."""

import math
import queue
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Concatenate, ParamSpec

from PySide6.QtCore import QThread, Signal

from hsgui.gui.runtime.job import may_start
from hsgui.playback.base import Event
from hsgui.playback.frame import Frame
from hsgui.playback.scheduling.scheduler import UNTIL_ORDERED, Scheduler
from hsgui.support.user_code import place_of

_STACK_BYTES = 16 * 2**20  # macOS would give 512 KB, and the compiler recurses deeply
Arguments = ParamSpec("Arguments")

_workers: list["Worker"] = []  # held, since one that was given up on may still be running


def workers_running() -> bool:
    """Return whether any worker's thread has yet to end."""
    _workers[:] = [each for each in _workers if not each.isFinished()]
    return any(each.isRunning() for each in _workers)


class Worker(QThread):
    """Runs a `Scheduler` on its own thread. The window gives it orders with `order`, and hears back through signals.

    Orders that move the timeline carry a ticket, and each signal carries the last ticket obeyed, so that the window
    can tell which order a frame answers.
    """

    framed = Signal(int, object, bool)  # ticket, frame, and whether it is the frame that was asked for
    none_found = Signal(int, object)  # ticket, and the event that never happens again
    failed = Signal(int, str, object)  # ticket, traceback, and a CodePlace if the error is the user's

    def __init__(self) -> None:
        super().__init__()
        self.setStackSize(_STACK_BYTES)
        self.working_since = math.inf  # when the slice that it is in began
        self._scheduler = Scheduler(listener=self)
        self._orders: queue.SimpleQueue[Callable[[], object]] = queue.SimpleQueue()
        _workers.append(self)

    def order(
        self,
        method: Callable[Concatenate[Scheduler, Arguments], None],
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> None:
        """Have a method of the scheduler called on the worker's thread, as in `order(Scheduler.seek, ticket, 100)`."""
        self._orders.put(partial(method, self._scheduler, *arguments, **keywords))

    def note_painted(self) -> None:
        """Let the next frame come. This is no order, since it must be heard even while orders are not taken."""
        self._scheduler.note_painted()
        self._wake()

    def stop(self) -> None:
        """Ask the thread to end after its present slice."""
        self.requestInterruption()
        self._wake()

    def _wake(self) -> None:
        self._orders.put(lambda: None)

    def send_frame(self, ticket: int, frame: Frame, arrived: bool) -> None:
        self.framed.emit(ticket, frame, arrived)

    def send_none_found(self, ticket: int, event: Event) -> None:
        self.none_found.emit(ticket, event)

    def run(self) -> None:
        """Take orders and work by turns, until asked to stop."""
        may_start.wait()
        wait_seconds = 0.0
        while not self.isInterruptionRequested():
            try:
                if self._scheduler.takes_orders:
                    self._take_orders(wait_seconds)
                self.working_since = time.perf_counter()
                wait_seconds = self._scheduler.work()
            except BaseException as error:  # the user's code may even call sys.exit
                self._report(error)
            self.working_since = math.inf
        self._scheduler.rest()

    def _take_orders(self, wait_seconds: float) -> None:
        """Wait up to `wait_seconds` for an order, and then obey all that have come."""
        timeout = None if wait_seconds == UNTIL_ORDERED else wait_seconds
        with suppress(queue.Empty):
            order = self._orders.get(timeout=timeout)
            while True:
                order()
                order = self._orders.get_nowait()

    def _report(self, error: BaseException) -> None:
        with suppress(Exception):
            self._scheduler.rest()
        ticket = self._scheduler.give_up()
        self.failed.emit(ticket, "".join(traceback.format_exception(error)), place_of(error))

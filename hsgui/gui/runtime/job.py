"""Slow work done off the window's thread, where only the latest request matters."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal, Slot

_POLL_MS = 6
_lanes: dict[str, ThreadPoolExecutor] = {}
# Cleared while the window first appears, when other threads would only compete with it for the interpreter.
may_start = threading.Event()
may_start.set()
_unfinished: set[Future[Any]] = set()


def jobs_running() -> bool:
    return bool(_unfinished)


def abandon_jobs() -> None:
    """Cancel every job that has not begun."""
    for future in list(_unfinished):
        future.cancel()


def _thread_of(lane: str) -> ThreadPoolExecutor:
    if lane not in _lanes:
        _lanes[lane] = ThreadPoolExecutor(1, thread_name_prefix=f"job-{lane}", initializer=may_start.wait)
    return _lanes[lane]


class Job(QObject):
    """Runs one function at a time off the window's thread, and signals its result.

    Results are polled, so no other thread ever touches a Qt object.
    """

    done = Signal(object)

    def __init__(self, parent: QObject, lane: str, rest_seconds: float = 0.0) -> None:
        """Jobs in one `lane` share a thread. After each result, the next function waits for `rest_seconds`."""
        super().__init__(parent)
        self._lane = lane
        self._rest_seconds = rest_seconds
        self._rests_until = 0.0
        self._waiting: Callable[[], Any] | None = None
        self._future: Future[Any] | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self.poll)

    @property
    def pending(self) -> bool:
        """Whether a result is still to come."""
        return self._waiting is not None or self._future is not None

    def ask(self, job: Callable[[], Any]) -> None:
        """Run `job` next, in place of any that is still waiting.

        It must hold no widget, because it is released on the other thread.
        """
        self._waiting = job
        if not self._timer.isActive():
            self._timer.start()
        if self._future is None:
            self.poll()

    @Slot()
    def poll(self, rested: bool = False) -> None:
        """Signal the result if it is ready, and start the waiting function. With `rested`, it starts without a rest."""
        if self._future is not None and self._future.done():
            self._deliver(self._future)
        is_free = self._future is None and (rested or time.monotonic() >= self._rests_until)
        if is_free and self._waiting is not None:
            self._start(self._waiting)
        if not self.pending:
            self._timer.stop()

    def _deliver(self, future: Future[Any]) -> None:
        self._future = None
        self._rests_until = time.monotonic() + self._rest_seconds
        if not future.cancelled():
            self.done.emit(future.result())

    def _start(self, job: Callable[[], Any]) -> None:
        self._waiting = None
        self._future = _thread_of(self._lane).submit(job)
        _unfinished.add(self._future)
        self._future.add_done_callback(_unfinished.discard)

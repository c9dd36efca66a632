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
    for future in list(_unfinished):
        future.cancel()


class Job(QObject):
    """Jobs in one `lane` share a thread. Results are polled, so no other thread ever touches a Qt object."""

    done = Signal(object)

    def __init__(self, parent: QObject, lane: str, rest_seconds: float = 0.0) -> None:
        super().__init__(parent)
        self._lane, self._rest_seconds, self._rested_at = lane, rest_seconds, 0.0
        self._waiting: Callable[[], Any] | None = None
        self._future: Future[Any] | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self.poll)

    @property
    def pending(self) -> bool:
        return self._waiting is not None or self._future is not None

    def ask(self, job: Callable[[], Any]) -> None:
        """`job` must hold no widget, because it is released on the other thread."""
        self._waiting = job
        if not self._timer.isActive():
            self._timer.start()
        if self._future is None:
            self.poll()

    @Slot()
    def poll(self, rested: bool = False) -> None:
        if self._future is not None and self._future.done():
            future, self._future = self._future, None
            self._rested_at = time.monotonic() + self._rest_seconds
            if not future.cancelled():
                self.done.emit(future.result())
        if self._future is None and self._waiting is not None and (rested or time.monotonic() >= self._rested_at):
            if self._lane not in _lanes:
                _lanes[self._lane] = ThreadPoolExecutor(1, f"job-{self._lane}", may_start.wait)
            self._future, self._waiting = _lanes[self._lane].submit(self._waiting), None
            _unfinished.add(self._future)
            self._future.add_done_callback(_unfinished.discard)
        if not self.pending:
            self._timer.stop()

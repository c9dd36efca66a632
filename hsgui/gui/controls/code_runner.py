"""Loading the user's code off the window's thread, since it may fail or never return."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Slot

from hsgui.gui.runtime.job import Job
from hsgui.support import user_code
from hsgui.support.checks import SettingError

T = TypeVar("T")

STUCK_SECONDS = 2.5  # code that has run for longer than this may be stuck, so the user is offered a way to stop it


def result_or_error(work: Callable[[], T]) -> T | SettingError:
    """Call `work` and return its result. Whatever it raises is returned as a SettingError."""
    try:
        return work()
    except SettingError as error:
        return error
    except BaseException as error:
        return SettingError(user_code.explained(error) or repr(error))


class _Handlers(NamedTuple):
    """What to call, on the window's thread, when a request is answered."""

    on_success: Callable[[Any], None]
    on_error: Callable[[SettingError], None]


class _Answer(NamedTuple):
    """What the other thread hands back. It refers to its handlers by number, since that thread may hold no widget."""

    request_number: int
    outcome: Any  # the result, or a SettingError


def _answer(request_number: int, work: Callable[[], Any]) -> _Answer:
    return _Answer(request_number, result_or_error(work))


class CodeRunner(QObject):
    """Runs one piece of the user's code at a time on another thread. Only the latest request is answered."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._request_number = 0
        self._handlers: _Handlers | None = None  # of the latest request, until it is answered
        self._started_at = 0.0
        self._job = Job(self, "code")
        self._job.done.connect(self._deliver)

    @property
    def is_busy(self) -> bool:
        return self._job.pending

    @property
    def seems_stuck(self) -> bool:
        return self.is_busy and time.monotonic() - self._started_at > STUCK_SECONDS

    def run(
        self, work: Callable[[], T], on_success: Callable[[T], None], on_error: Callable[[SettingError], None]
    ) -> None:
        """Call `work` on the other thread, and then one of the handlers on this one. Stuck code is stopped first."""
        if self.seems_stuck:
            user_code.stop_all()
        self._request_number += 1
        self._handlers = _Handlers(on_success, on_error)
        self._started_at = time.monotonic()
        self._job.ask(partial(_answer, self._request_number, work))

    @Slot(object)
    def _deliver(self, answer: _Answer) -> None:
        handlers = self._handlers
        if handlers is None or answer.request_number != self._request_number:
            return
        self._handlers = None
        if isinstance(answer.outcome, SettingError):
            handlers.on_error(answer.outcome)
        else:
            handlers.on_success(answer.outcome)

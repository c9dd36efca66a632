"""Driving an export while the window stays in use."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from hsgui.gui.errand import Errand
from hsgui.gui.export.work import Slow, Until, Work

_POLL_MS = 4


def _attempt(job: Callable[[], Any]) -> tuple[Any, Exception | None]:
    try:
        return job(), None
    except Exception as error:
        return None, error


class Task(QObject):
    """It starts once control is back in the event loop, and deletes itself when it is over."""

    progressed = Signal(float)
    finished = Signal()
    failed = Signal(object)

    def __init__(self, parent: QObject, work: Work[None]) -> None:
        super().__init__(parent)
        self._work, self._over = work, False
        self._ready: Callable[[], bool] = lambda: True
        self._errand = Errand(self, "export")
        self._errand.done.connect(self._resume)
        self._waiting = QTimer(self, interval=_POLL_MS)
        self._waiting.timeout.connect(self._look)
        self._waiting.start()

    def cancel(self) -> None:
        """The draft goes at once. A job under way on the other thread ends unheard."""
        self._over = True
        self._waiting.stop()
        # Ctrl-C closes the window from within whatever Python was doing, which may be the export itself.
        if inspect.getgeneratorstate(self._work) != inspect.GEN_RUNNING:
            self._work.close()
            self.deleteLater()

    @Slot()
    def _look(self) -> None:
        if self._ready():
            self._waiting.stop()
            self._resume((None, None))

    @Slot(object)
    def _resume(self, outcome: tuple[Any, Exception | None]) -> None:
        if self._over:
            return
        result, failure = outcome
        try:
            step = self._work.send(result) if failure is None else self._work.throw(failure)
        except StopIteration:
            self.cancel()
            self.finished.emit()
        except Exception as error:
            self.cancel()
            self.failed.emit(error)
        else:
            self.cancel() if self._over else self._take(step)

    def _take(self, step: Slow | Until) -> None:
        if isinstance(step, Until):
            self._ready = step.ready
            self._waiting.start()
            return
        if step.share is not None:
            self.progressed.emit(step.share)
        self._errand.ask(partial(_attempt, step.job))

"""Carries out an export in the background, and reports on it in the window's banner."""

import inspect
import traceback
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Slot

from hsgui.gui.export.steps import Steps
from hsgui.gui.runtime.job import Job
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.file_dialog import cause
from hsgui.support.checks import SettingError
from hsgui.support.user_code import explained


class Messages(NamedTuple):
    """What the banner says about an export."""

    doing: str
    done: str
    failed: str  # the reason is added after it


class _Outcome(NamedTuple):
    """What a slow step returned, or what it raised."""

    result: object = None
    error: BaseException | None = None


class _Running(NamedTuple):
    """An export in progress, and the job that does its slow steps."""

    steps: Steps[None]
    job: Job
    messages: Messages


def _attempt(work: Callable[[], object]) -> _Outcome:
    try:
        return _Outcome(result=work())
    except BaseException as error:  # the user's code may even call sys.exit
        return _Outcome(error=error)


class ExportRunner(QObject):
    """Runs one export at a time.

    An export is a generator, as `export/steps.py` describes. Each slow step that it yields is done on another thread,
    and the outcome is sent back into it on the window's thread.
    """

    def __init__(self, parent: QObject, session: Session, banner: Banner) -> None:
        super().__init__(parent)
        self._session = session
        self._banner = banner
        self._running: _Running | None = None
        self._progress_message = ""  # the banner shows the export's progress only while it still says this

    @property
    def busy(self) -> bool:
        return self._running is not None

    def refuse_if_busy(self) -> bool:
        """Return whether an export is running. If one is, tell the user to wait for it."""
        if self.busy:
            self._say_with_cancel("Another export is still being written. Wait for it, or cancel it.")
        return self.busy

    def start(self, steps: Steps[None], messages: Messages) -> None:
        """Begin an export, unless another is running."""
        if self.refuse_if_busy():
            return
        job = Job(self, "export")
        self._running = _Running(steps, job, messages)
        job.done.connect(self._resume)
        job.ask(_Outcome)  # an empty outcome starts the generator, once the banner has been shown
        self._say_with_cancel(messages.doing)

    def cancel(self) -> None:
        if self.busy:
            self._stop()
            self._banner.say("The export was cancelled, and nothing was written.")

    def _say_with_cancel(self, message: str) -> None:
        self._progress_message = message
        self._banner.say(message, offer=("Cancel", self.cancel))

    def _stop(self) -> None:
        """End the export, which deletes any unfinished file. The outcome of a step still under way is ignored."""
        running = self._running
        if running is None:
            return
        self._running = None
        running.job.done.disconnect(self._resume)
        running.job.deleteLater()
        # Ctrl-C closes the window from within whatever Python was doing, which may be the export itself.
        if inspect.getgeneratorstate(running.steps) != inspect.GEN_RUNNING:
            running.steps.close()

    @Slot(object)
    def _resume(self, outcome: _Outcome) -> None:
        """Hand a slow step's outcome to the export, and start the next step that it yields."""
        assert self._running is not None
        steps, job, messages = self._running
        try:
            step = steps.send(outcome.result) if outcome.error is None else steps.throw(outcome.error)
        except StopIteration:
            self._stop()
            self._banner.say(messages.done)
        except BaseException as error:
            self._stop()
            self._report(error, messages)
        else:
            job.ask(partial(_attempt, step.job))
            if step.share is not None and self._banner.message.text() == self._progress_message:
                self._banner.show_progress(step.share)

    def _report(self, error: BaseException, messages: Messages) -> None:
        """Say why the export failed. An error that has no known reason is reported as a fault of the app."""
        reason = explained(error)
        if not reason and isinstance(error, OSError | SettingError):
            reason = cause(error)
        if reason:
            self._banner.say(f"{messages.failed}: {reason}", error=True)
        else:
            self._session.failed.emit("".join(traceback.format_exception(error)))

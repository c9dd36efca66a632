"""The user's Python files in the window: asking before one is run, reloading it when saved, and stopping it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, QTimer, Slot

from hsgui.algorithms.user.variant_file import Variant
from hsgui.gui.controls.code_messages import CodeMessages, Topic
from hsgui.gui.controls.code_reloader import CodeReloader, code_stamps, variants_in
from hsgui.gui.controls.code_runner import STUCK_SECONDS, CodeRunner, result_or_error
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.banner import Banner
from hsgui.scene.model import Scene
from hsgui.support import user_code
from hsgui.support.checks import SettingError
from hsgui.support.user_code import Consent, NeedsConsent
from hsgui.support.user_code.sources import Stamps

_POLL_MS = 200


class _Request(NamedTuple):
    """The arguments of `CodeFiles.open`."""

    load: Callable[[Consent], Any]
    use: Callable[[Any], None]
    named: Path | None


class _FailedOpen(NamedTuple):
    """A Python file that would not open. It is tried again when it is saved."""

    path: Path
    stamps: Stamps | None  # when it failed
    request: _Request


class CodeFiles(QObject):
    """Opens anything that may run the user's Python, and then watches that code for as long as the scene uses it."""

    def __init__(self, parent: QObject, session: Session, banner: Banner, allow_code: bool) -> None:
        """With `allow_code`, any file is run without asking."""
        super().__init__(parent)
        self._session = session
        self._banner = banner
        self._allows_any_file = allow_code
        self._trusted = set(session.scene.code_files)  # until the app is closed
        self._failed_open: _FailedOpen | None = None
        self._reported_uncompiled: set[Variant] = set()
        self._messages = CodeMessages(banner)
        self._runner = CodeRunner(self)
        self._reloader = CodeReloader(self, session, self._runner, self._messages)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._timer.start()

    def open(self, load: Callable[[Consent], Any], use: Callable[[Any], None], named: Path | None = None) -> None:
        """Call `load` and hand its result to `use`, first asking the user about any Python file that it would run.

        `named` is a Python file that the user has chosen, which counts as agreeing to run it.
        """
        on_success = partial(self._use_loaded, use)
        on_error = partial(self._handle_refusal, _Request(load, use, named))
        if named is not None:
            self._trusted.add(named.resolve())
            consent: Consent = True if self._allows_any_file else frozenset(self._trusted)
            self._runner.run(partial(load, consent), on_success, on_error)
            return
        outcome = result_or_error(partial(load, False))  # without consent no code runs, so this thread will do
        if isinstance(outcome, SettingError):
            on_error(outcome)
        else:
            on_success(outcome)

    def stop(self) -> None:
        """Stop watching the files."""
        self._timer.stop()

    def _use_loaded(self, use: Callable[[Any], None], loaded: Any) -> None:
        self._banner.hide()
        self._session.attempt(partial(use, loaded))

    def _handle_refusal(self, request: _Request, error: SettingError) -> None:
        """Show why something would not open. If it lacks only consent, ask for that, unless it was given before."""
        if not isinstance(error, NeedsConsent):
            self._messages.show(f"Could not open {error}", error=True, topic=Topic.COULD_NOT_OPEN)
            path = request.named
            self._failed_open = None if path is None else _FailedOpen(path, code_stamps(path), request)
            return
        open_with_consent = partial(self.open, request.load, request.use, error.path)
        if self._allows_any_file or error.path in self._trusted:
            open_with_consent()
        else:
            warning = f"This would run the Python file {error.path}, which can do anything that you can."
            self._messages.show(f"{warning} Run it only if you trust it.", offer=("Run it", open_with_consent))

    @Slot()
    def _poll(self) -> None:
        scene = self._session.scene
        self._retry_failed_open()
        if scene.runs_python or scene.code or self._runner.is_busy:
            self._offer_to_stop()
        self._reloader.reload_saved_files(scene)
        self._report_uncompiled_variants(scene)

    def _retry_failed_open(self) -> None:
        """Open again a file that would not open, if it has been saved since and its error is still on show."""
        failed = self._failed_open
        if failed is None:
            return
        stamps = code_stamps(failed.path)
        if stamps is None or stamps == failed.stamps:
            return
        self._failed_open = None
        if self._banner.isVisible() and self._messages.is_in_banner(Topic.COULD_NOT_OPEN):
            self.open(*failed.request)

    def _report_uncompiled_variants(self, scene: Scene) -> None:
        """Say why a variant could not be compiled, once for each version of it."""
        for variant in variants_in(scene):
            if variant.not_compiled and variant not in self._reported_uncompiled:
                self._reported_uncompiled.add(variant)
                self._messages.show(variant.not_compiled[0])

    def _offer_to_stop(self) -> None:
        """Offer to stop code that seems stuck, in a run or as it loads. Withdraw the offer once the code returns."""
        place = self._session.stuck_in(STUCK_SECONDS)
        if not place and self._runner.seems_stuck:
            place = next(iter(user_code.running().values()), None)
        if not place:
            self._messages.withdraw(Topic.STILL_RUNNING)
        elif self._messages.last_topic is not Topic.STILL_RUNNING:
            stop = ("Stop it", partial(self._stop_code, place))
            self._messages.show(f"Still running your code, at {place.text}.", offer=stop, topic=Topic.STILL_RUNNING)

    def _stop_code(self, place: user_code.CodePlace) -> None:
        if self._runner.is_busy:
            user_code.stop_all()
        else:
            self._session.stop_code()
            self._reloader.show_failure(place._replace(text=f"Stopped at {place.text}"), details="")

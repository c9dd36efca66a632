"""The user's Python files in the window: asking before one is run, reloading it when saved, and stopping it."""

import time
from collections.abc import Callable, Mapping
from enum import Enum, auto
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Slot
from PySide6.QtWidgets import QApplication

from hsgui.algorithms.user.variant_file import Variant
from hsgui.gui.runtime.job import Job
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.banner import Banner, Offer
from hsgui.scene.model import CodeVersion, Scene
from hsgui.scene.reloading import code_behind, newer_versions
from hsgui.scene.views import AlgorithmScene
from hsgui.support import user_code
from hsgui.support.checks import SettingError
from hsgui.support.user_code import Consent, NeedsConsent

_LOOK_EVERY_MS = 200
_PATIENCE_SECONDS = 2.5  # after which the user's code is offered to be stopped


class _Topic(Enum):
    """What a message in the banner is about, so that it can be taken back when that is over."""

    COULD_NOT_OPEN = auto()
    STILL_RUNNING = auto()
    NOT_RELOADED = auto()
    OTHER = auto()


def _variants_in(scene: Scene) -> list[Variant]:
    configs = scene.configs if isinstance(scene, AlgorithmScene) else ()
    return [config.variant for config in configs if config.variant]


def _stamp(path: Path) -> object:
    """Return something that changes when the file or a neighbour is saved. It is None while the file is missing."""
    stamps = user_code.stamps_of(path)
    return stamps if stamps[path] else None  # some editors delete a file as they save it


def _outcome(work: Callable[[], Any], use: Any) -> tuple[Any, Any]:
    try:
        return work(), use
    except SettingError as error:
        return error, use
    except BaseException as error:
        return SettingError(user_code.explained(error) or repr(error)), use


class CodeFiles(QObject):
    def __init__(self, parent: QObject, session: Session, banner: Banner, allow_code: bool) -> None:
        super().__init__(parent)
        self._session, self._banner = session, banner
        self._allowed, self._trusted = allow_code, set(session.scene.code_files)  # until the app is closed
        self._checked: dict[Any, object] = {}  # for each version, its file's stamp when it was last compared
        self._earlier: dict[Any, Any] = {}  # the version that each replaced
        self._said = ""  # others use the banner too, so it may since have said something else
        self._topic: _Topic | None = None
        self._fell_back = False
        self._began = 0.0
        self._uses: dict[object, tuple[Callable[[Any], None], Callable[[SettingError], None]]] = {}
        self._mending: tuple[Path, object, Callable[[], None]] | None = None  # a file that would not open
        self._job, self._timer = Job(self, "code"), QTimer(self, interval=_LOOK_EVERY_MS)
        self._job.done.connect(self._finish)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        session.code_failed.connect(self._show_failure)

    def open(self, load: Callable[[Consent], Any], use: Callable[[Any], None], named: Path | None = None) -> None:
        """Hand what `load` gives to `use`, once any code in it has been agreed to. To name a file is to agree."""

        def refuse(error: SettingError) -> None:
            if not isinstance(error, NeedsConsent):
                self._say(f"Could not open {error}", error=True, topic=_Topic.COULD_NOT_OPEN)
                self._mending = (named, _stamp(named), partial(self.open, load, use, named)) if named else None
            elif self._allowed or error.path in self._trusted:
                self.open(load, use, error.path)
            else:
                question = f"This would run the Python file {error.path}, which can do anything that you can."
                self._say(
                    f"{question} Run it only if you trust it.",
                    offer=("Run it", partial(self.open, load, use, error.path)),
                )

        def succeed(loaded: Any) -> None:
            self._banner.hide()
            self._session.attempt(partial(use, loaded))

        if named is None:
            outcome, _ = _outcome(partial(load, False), None)
            refuse(outcome) if isinstance(outcome, SettingError) else succeed(outcome)
        else:
            self._trusted.add(named.resolve())
            self._run(partial(load, self._allowed or frozenset(self._trusted)), succeed, refuse)

    def stop(self) -> None:
        self._timer.stop()

    def _run(self, work: Callable[[], Any], use: Callable[[Any], None], refuse: Callable[[SettingError], None]) -> None:
        if self._job.pending and time.monotonic() - self._began > _PATIENCE_SECONDS:
            user_code.stop_all()
        self._uses, self._began = {(token := object()): (use, refuse)}, time.monotonic()
        self._job.ask(partial(_outcome, work, token))

    @Slot(object)
    def _finish(self, result: tuple[Any, object]) -> None:
        outcome, token = result
        if token in self._uses:
            self._uses.pop(token)[isinstance(outcome, SettingError)](outcome)

    def _say(self, text: str, error: bool = False, offer: Offer | None = None, topic: _Topic = _Topic.OTHER) -> None:
        self._said = text
        self._topic = topic
        self._banner.say(text, error, offer)

    def _is_saying(self, topic: _Topic | None = None) -> bool:
        """Return whether the banner still holds the last message from here, and that is on the topic, if given."""
        return topic in (None, self._topic) and self._banner.message.text() == self._said

    def _unsay(self, topic: _Topic | None = None) -> None:
        if self._is_saying(topic):
            self._said = ""
            self._topic = None
            self._banner.hide()

    @Slot()
    def _look(self) -> None:
        scene = self._session.scene
        if self._mending and _stamp(self._mending[0]) not in (None, self._mending[1]):
            retry, self._mending = self._mending[2], None
            if self._banner.isVisible() and self._is_saying(_Topic.COULD_NOT_OPEN):
                retry()
        if scene.runs_python or scene.code or self._job.pending:
            self._offer_to_stop()
        stamps = {version: self._stamp_with_data(version, path) for version, path in scene.code.items()}
        changed = {each: stamp for each, stamp in stamps.items() if stamp and self._checked.get(each) != stamp}
        if changed and not self._job.pending:
            self._checked |= changed
            self._run(partial(newer_versions, scene, list(changed)), partial(self._reload, changed), self._keep_old)
        for variant in _variants_in(scene):
            if variant.not_compiled and (variant, "told") not in self._checked:
                self._checked[variant, "told"] = True
                self._say(variant.not_compiled[0])

    def _stamp_with_data(self, version: Any, path: Path) -> object:
        """Return something that changes when the code is saved, or the data that it read as it was loaded."""
        if (of_code := _stamp(path)) is None:
            return None
        checked: Any = self._checked.get(version)
        if checked and self._session.playing:  # a study's workers may be writing that data, unseen by this process
            return of_code, checked[1]
        return of_code, code_behind(version).data_stamps()

    def _offer_to_stop(self) -> None:
        place = self._session.stuck_in(_PATIENCE_SECONDS)
        if self._job.pending and time.monotonic() - self._began > _PATIENCE_SECONDS:
            place = place or next(iter(user_code.running().values()), "")
        if not place:
            self._unsay(_Topic.STILL_RUNNING)
        elif self._topic is not _Topic.STILL_RUNNING:
            stop = ("Stop it", partial(self._stop_code, place))
            self._say(f"Still running your code, at {place}.", offer=stop, topic=_Topic.STILL_RUNNING)

    def _stop_code(self, place: str) -> None:
        if self._job.pending:
            user_code.stop_all()
        else:
            self._session.stop_code()
            self._show_failure(f"Stopped at {place}", "")

    def _reload(self, stamps: Mapping[Any, object], newer: Mapping[Any, Any]) -> None:
        self._unsay(_Topic.NOT_RELOADED)
        if newer.keys() & self._session.scene.code.keys():
            try:
                self._session.take_code(newer)
            except SettingError as error:
                self._keep_old(error)
                return
            self._checked |= {new: stamps[old] for old, new in newer.items()}
            self._earlier |= {new: old for old, new in newer.items()}
            self._fell_back = False
            self._unsay()

    def _keep_old(self, error: SettingError) -> None:
        text = f"Not reloaded, so the last working version is still used. {error}"
        self._say(text, error=True, topic=_Topic.NOT_RELOADED)

    @Slot(str, str)
    def _show_failure(self, place: str, details: str) -> None:
        """A variant that fails gives way to its version before. A problem waits to be mended."""
        failing = [variant for variant in _variants_in(self._session.scene) if variant.name in place]
        earlier: dict[CodeVersion, CodeVersion] = {
            each: self._earlier.pop(each) for each in set(failing) if each in self._earlier
        }
        copy = ("Copy details", lambda: QApplication.clipboard().setText(details)) if details else None
        if earlier:
            self._checked |= {old: self._checked.get(new) for new, old in earlier.items()}
            self._session.attempt(partial(self._session.take_code, earlier, ghost=False))
        if not (self._fell_back and earlier):  # the newest version's error is the one to mend
            outcome = (
                "The last working version is used again." if earlier else "The run is paused, and your scene is kept."
            )
            self._say(f"{place.rstrip('.')}. {outcome}", error=True, offer=copy)
        self._fell_back = bool(earlier)

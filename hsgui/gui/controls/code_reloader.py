"""Reloading the user's Python files when they are saved, and going back to the last version that worked."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QApplication

from hsgui.algorithms.user.variant_file import Variant
from hsgui.gui.controls.code_messages import CodeMessages, Topic
from hsgui.gui.controls.code_runner import CodeRunner
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.banner import Offer
from hsgui.scene.model import CodeVersion, Scene
from hsgui.scene.reloading import code_behind, newer_versions
from hsgui.scene.views import AlgorithmScene
from hsgui.support import user_code
from hsgui.support.checks import SettingError
from hsgui.support.user_code.sources import Stamps


def variants_in(scene: Scene) -> list[Variant]:
    """List the scene's algorithms that were written as variants."""
    configs = scene.configs if isinstance(scene, AlgorithmScene) else ()
    return [config.variant for config in configs if config.variant]


def code_stamps(path: Path) -> Stamps | None:
    """Return stamps that change when the file, or a module beside it that it imports, is saved.

    Return None while the file is missing, since some editors delete a file as they save it.
    """
    stamps = user_code.stamps_of(path)
    return stamps if stamps[path] else None


class _FileState(NamedTuple):
    """The times and sizes of the files behind one version of the user's code."""

    code: Stamps
    data: Stamps  # of the files that the code read as it was loaded


class CodeReloader(QObject):
    """Keeps the scene's variants and problem files up to date with what is on disk."""

    def __init__(self, parent: QObject, session: Session, runner: CodeRunner, messages: CodeMessages) -> None:
        super().__init__(parent)
        self._session = session
        self._runner = runner
        self._messages = messages
        self._last_checked: dict[CodeVersion, _FileState | None] = {}
        self._previous_version: dict[CodeVersion, CodeVersion] = {}  # the version that each replaced
        self._has_gone_back = False  # the latest failure was answered by going back to a previous version
        session.code_failed.connect(self.show_failure)

    def reload_saved_files(self, scene: Scene) -> None:
        """Start loading any of the scene's files that have been saved since they were last checked."""
        changed = {}
        for version, path in scene.code.items():
            state = self._state_of(version, path)
            if state is not None and state != self._last_checked.get(version):
                changed[version] = state
        if changed and not self._runner.is_busy:
            self._last_checked.update(changed)
            self._runner.run(
                partial(newer_versions, scene, list(changed)),
                on_success=partial(self._use_newer, changed),
                on_error=self._show_not_reloaded,
            )

    def _state_of(self, version: CodeVersion, path: Path) -> _FileState | None:
        """Return the present state of a version's files, or None while its own file is missing."""
        code = code_stamps(path)
        if code is None:
            return None
        last = self._last_checked.get(version)
        if last is not None and self._session.playing:
            return _FileState(code, last.data)  # a study's workers may be writing that data, unseen by this process
        return _FileState(code, code_behind(version).data_stamps())

    def _use_newer(self, states: Mapping[CodeVersion, _FileState], newer: Mapping[CodeVersion, CodeVersion]) -> None:
        """Put the newly loaded versions into the scene. Both mappings are keyed by the old versions."""
        self._messages.withdraw(Topic.NOT_RELOADED)
        is_still_in_scene = any(old in self._session.scene.code for old in newer)
        if not is_still_in_scene:
            return
        try:
            self._session.take_code(newer)
        except SettingError as error:
            self._show_not_reloaded(error)
            return
        for old, new in newer.items():
            self._last_checked[new] = states[old]
            self._previous_version[new] = old
        self._has_gone_back = False
        self._messages.withdraw()

    def _show_not_reloaded(self, error: SettingError) -> None:
        text = f"Not reloaded, so the last working version is still used. {error}"
        self._messages.show(text, error=True, topic=Topic.NOT_RELOADED)

    @Slot(object, str)
    def show_failure(self, place: user_code.CodePlace, details: str) -> None:
        """Say where the user's code failed during a run, and offer to copy any details.

        A variant that fails is replaced by its previous version. A problem stays as it is, until the user mends it.
        """
        went_back = self._go_back_from_failing_variants(place.file_name)
        # If the previous version fails too, the newest version's error stays on show, since it is the one to mend.
        keeps_message = went_back and self._has_gone_back
        if not keeps_message:
            if went_back:
                consequence = "The last working version is used again."
            else:
                consequence = "The run is paused, and your scene is kept."
            self._messages.show(f"{place.text.rstrip('.')}. {consequence}", error=True, offer=_offer_to_copy(details))
        self._has_gone_back = went_back

    def _go_back_from_failing_variants(self, file_name: str) -> bool:
        """Use the previous version of each variant in a file of that name. Return whether any had one."""
        failing = {variant for variant in variants_in(self._session.scene) if variant.name == file_name}
        previous: dict[CodeVersion, CodeVersion] = {
            variant: self._previous_version.pop(variant) for variant in failing if variant in self._previous_version
        }
        if not previous:
            return False
        # Count the files as checked, or the failing version would be loaded again at once.
        self._last_checked |= {old: self._last_checked.get(new) for new, old in previous.items()}
        self._session.attempt(partial(self._session.take_code, previous, ghost=False))
        return True


def _offer_to_copy(details: str) -> Offer | None:
    if not details:
        return None
    return "Copy details", lambda: QApplication.clipboard().setText(details)

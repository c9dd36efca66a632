"""Opening and saving scenes."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from hsgui.checks import SettingError
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.file_dialog import ask_path, cause
from hsgui.scene.lesson import is_lesson
from hsgui.scene.presets import opening_scene
from hsgui.scene.reading import load_scene
from hsgui.scene.writing import save_scene


class SceneFiles(QObject):
    path_changed = Signal()
    opening = Signal()  # a scene has been read, and is about to be shown
    lesson_opened = Signal(object)  # the file that was asked for is a lesson

    def __init__(self, window: QWidget, session: Session, preferences: Preferences, banner: Banner) -> None:
        super().__init__(window)
        self._window, self._session, self._preferences, self._banner = window, session, preferences, banner

    @property
    def path(self) -> Path | None:
        return self._session.history.path

    @property
    def folder(self) -> Path:
        return next((path.parent for path in self._preferences.recent()), Path.cwd())

    def remember(self, path: Path | None) -> None:
        self._session.bind(path and path.absolute())
        if path is not None:
            self._preferences.add_recent(path)
        self.path_changed.emit()

    def new(self) -> None:
        self.opening.emit()
        self._session.open(opening_scene(self._session.scene.view))

    def open(self, path: Path) -> None:
        if is_lesson(path):
            self.lesson_opened.emit(path)
            return
        try:
            scene = load_scene(path)
        except SettingError as error:
            self._banner.say(f"Could not open {error}", error=True)
        else:
            self._banner.hide()
            self.opening.emit()
            self._session.open(scene)
            self.remember(path)

    def save_to(self, path: Path) -> None:
        try:
            save_scene(path, self._session.scene)
        except (OSError, SettingError) as error:
            self._banner.say(f"Could not save {path}: {cause(error)}", error=True)
        else:
            self.remember(path)

    def ask_open(self) -> None:
        ask_path(self._window, "Open a scene", "Scenes (*.toml);;All files (*)", self.folder, False, self.open)

    def save(self) -> None:
        self.ask_save() if self.path is None else self.save_to(self.path)

    def ask_save(self) -> None:
        start = self.path or self.folder / "scene.toml"
        ask_path(self._window, "Save the scene", "Scenes (*.toml)", start, True, self.save_to)

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._preferences.recent():
            menu.addAction(f"{path.name}  —  {path.parent}".replace("&", "&&"), partial(self.open, path))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

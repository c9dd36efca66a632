"""Opening and saving scenes."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtWidgets import QMenu, QWidget

from hsgui.commands.opening import holds_only_a_scene, open_scene
from hsgui.commands.templates import write_template
from hsgui.gui.controls.code_files import CodeFiles
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.file_dialog import ask_path, cause
from hsgui.gui.widgets.saver import Saver
from hsgui.lessons.lesson import is_lesson
from hsgui.scene.model import Scene
from hsgui.scene.presets import opening_scene
from hsgui.scene.reading import is_code, scene_from, scene_of_code
from hsgui.scene.views import AlgorithmScene
from hsgui.scene.writing import save_scene
from hsgui.support import files
from hsgui.support.checks import SettingError


class SceneFiles(QObject):
    path_changed = Signal()
    opening = Signal()  # a scene has been read, and is about to be shown
    lesson_opened = Signal(object)  # the file that was asked for is a lesson

    def __init__(
        self, window: QWidget, session: Session, preferences: Preferences, banner: Banner, code: CodeFiles
    ) -> None:
        super().__init__(window)
        self._code = code
        session.file_wanted.connect(self._ask_code)
        self._window, self._session, self._preferences, self._banner = window, session, preferences, banner
        self._versions: dict[Path, str | None] = {}  # of each file, as this window last read or saved it
        self._saver = Saver(banner, self._write, self.ask_save)
        session.opened.connect(self._withdraw_offers)

    @property
    def path(self) -> Path | None:
        return self._session.history.path

    @property
    def folder(self) -> Path:
        return next((path.parent for path in self._preferences.recent()), Path.cwd())

    def remember(self, path: Path | None) -> None:
        self._session.bind(path.absolute() if path and holds_only_a_scene(path) else None)
        if path is not None:
            self._versions[path.absolute()] = files.version_read(path)
            self._preferences.add_recent(path)
        self.path_changed.emit()

    def new(self) -> None:
        self.opening.emit()
        self._session.open(opening_scene(self._session.scene.view))

    def open(self, path: Path) -> None:
        if is_code(path):
            scene = self._session.scene
            present = scene if isinstance(scene, AlgorithmScene) and scene.has_algorithms else None
            self._code.open(lambda _: scene_of_code(path.resolve(), present), partial(self._show_code, path), path)
        elif is_lesson(path):
            self.lesson_opened.emit(path)
        else:
            self._code.open(partial(open_scene, path), partial(self._show, path))

    def _show(self, path: Path | None, scene: Scene) -> None:
        self.opening.emit()
        self._session.open(scene)
        self.remember(path)

    def _show_code(self, path: Path, scene: Scene) -> None:
        """Save must never go to the Python file."""
        joins = scene.view == self._session.scene.view and Path(scene.problem.file) != path.resolve()
        self._session.edit(scene) if joins else self._show(None, scene)
        self._preferences.add_recent(path)

    def offer_last_scene(self) -> None:
        """It runs code, which last time's consent does not cover."""
        if (table := self._preferences.waiting.pop(self._session.scene.view, None)) is not None:
            self._code.open(partial(scene_from, table, self._preferences.folder), partial(self._show, None))

    @Slot(str, bool)
    def _ask_code(self, kind: str, new: bool) -> None:
        def start(path: Path) -> None:
            try:
                write_template(kind, path)
            except (OSError, SettingError) as error:
                self._banner.say(f"Could not write {path}: {cause(error)}", error=True)
            else:
                self.open(path)

        title, place = (
            (f"Write a new {kind}", self.folder / f"my_{kind}.py") if new else (f"Load a {kind}", self.folder)
        )
        ask_path(self._window, title, "Python (*.py)", place, new, start if new else self.open)

    def save_to(self, path: Path) -> None:
        """Save the scene, unless the file has changed since this window read it."""
        is_own_file = self.path is not None and files.is_same_file(path, self.path)
        name_read = self.path if self.path and is_own_file else path.absolute()
        self._saver.save(path, self._versions.get(name_read))

    def _write(self, path: Path, expected: str | None) -> None:
        save_scene(path, self._session.scene, expected)
        self.remember(path)

    @Slot()
    def _withdraw_offers(self) -> None:
        self._saver.withdraw_offers()

    def ask_open(self) -> None:
        ask_path(
            self._window,
            "Open",
            "Scenes, studies, problems and variants (*.toml *.study *.py);;All files (*)",
            self.folder,
            False,
            self.open,
        )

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

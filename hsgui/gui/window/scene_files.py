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
    """The File menu's New, Open and Save, and the list of recent files."""

    path_changed = Signal()
    opening = Signal()  # a scene has been read, and is about to be shown
    lesson_opened = Signal(object)  # the file that was asked for is a lesson

    def __init__(
        self, window: QWidget, session: Session, preferences: Preferences, banner: Banner, code: CodeFiles
    ) -> None:
        super().__init__(window)
        self._window = window
        self._session = session
        self._preferences = preferences
        self._banner = banner
        self._code = code
        self._versions: dict[Path, str | None] = {}  # of each file, as this window last read or saved it
        self._saver = Saver(banner, self._write, self.ask_save)
        session.file_wanted.connect(self._ask_for_python_file)
        session.opened.connect(self._withdraw_offers)

    @property
    def path(self) -> Path | None:
        """The file that Save writes to, if the scene on show has one."""
        return self._session.history.path

    @property
    def folder(self) -> Path:
        """The folder in which file dialogs begin: that of the most recent file, or else the working folder."""
        return next((path.parent for path in self._preferences.recent()), Path.cwd())

    def remember(self, path: Path | None) -> None:
        """Note the file that the scene on show was read from or saved to.

        Save goes there from now on, unless the file holds more than a scene, which saving would destroy.
        """
        if path is None:
            self._session.bind(None)
        else:
            self._session.bind(path.absolute() if holds_only_a_scene(path) else None)
            self._versions[path.absolute()] = files.version_read(path)
            self._preferences.add_recent(path)
        self.path_changed.emit()

    def new(self) -> None:
        """Open the default scene of the workspace on show."""
        self.opening.emit()
        self._session.open(opening_scene(self._session.scene.view))

    def ask_open(self) -> None:
        file_filter = "Scenes, studies, problems and variants (*.toml *.study *.py);;All files (*)"
        ask_path(self._window, "Open", file_filter, self.folder, saving=False, act=self.open)

    def open(self, path: Path) -> None:
        """Open a Python file of a problem or a variant, a lesson, a scene or a study."""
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
        """Show the scene that was made from a Python file. A variant joins the scene on show as an edit."""
        is_problem_file = Path(scene.problem.file) == path.resolve()
        if scene.view == self._session.scene.view and not is_problem_file:
            self._session.edit(scene)
        else:
            self._show(None, scene)  # with no path, since Save must never go to the Python file
        self._preferences.add_recent(path)

    def offer_last_scene(self) -> None:
        """Ask whether to reopen this workspace's last scene. It runs code, which last time's consent does not cover."""
        table = self._preferences.waiting.pop(self._session.scene.view, None)
        if table is not None:
            self._code.open(partial(scene_from, table, self._preferences.folder), partial(self._show, None))

    @Slot(str, bool)
    def _ask_for_python_file(self, kind: str, is_new: bool) -> None:
        """Ask which file of a "problem" or a "variant" to load, or where to write a new one."""
        file_filter = "Python (*.py)"
        if is_new:
            suggested = self.folder / f"my_{kind}.py"
            write = partial(self._write_and_open_template, kind)
            ask_path(self._window, f"Write a new {kind}", file_filter, suggested, saving=True, act=write)
        else:
            ask_path(self._window, f"Load a {kind}", file_filter, self.folder, saving=False, act=self.open)

    def _write_and_open_template(self, kind: str, path: Path) -> None:
        try:
            write_template(kind, path)
        except (OSError, SettingError) as error:
            self._banner.say(f"Could not write {path}: {cause(error)}", error=True)
        else:
            self.open(path)

    def save(self) -> None:
        """Save the scene to its file, or ask for one if it has none."""
        if self.path is None:
            self.ask_save()
        else:
            self.save_to(self.path)

    def ask_save(self) -> None:
        suggested = self.path or self.folder / "scene.toml"
        ask_path(self._window, "Save the scene", "Scenes (*.toml)", suggested, saving=True, act=self.save_to)

    def save_to(self, path: Path) -> None:
        """Save the scene, unless the file has changed since this window read it."""
        if self.path is not None and files.is_same_file(path, self.path):
            expected_version = self._versions.get(self.path)  # it may have been read under another name
        else:
            expected_version = self._versions.get(path.absolute())
        self._saver.save(path, expected_version)

    def _write(self, path: Path, expected_version: str | None) -> None:
        save_scene(path, self._session.scene, expected_version)
        self.remember(path)

    @Slot()
    def _withdraw_offers(self) -> None:
        self._saver.withdraw_offers()

    def fill_recent(self, menu: QMenu) -> None:
        """List the recent files in the menu, in place of what it had."""
        menu.clear()
        for path in self._preferences.recent():
            text = f"{path.name}  —  {path.parent}".replace("&", "&&")  # a single & would mark a shortcut
            menu.addAction(text, partial(self.open, path))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

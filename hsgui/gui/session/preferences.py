"""What the app remembers between starts. Several windows may share it, and none undoes another's work."""

import errno
import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from hsgui.gui.session.own_file import OwnFile
from hsgui.scene.model import Scene
from hsgui.scene.presets import opening_scene
from hsgui.scene.reading import load_scene
from hsgui.scene.toml_file import read_table
from hsgui.scene.views import TimelineScene
from hsgui.scene.writing import save_scene
from hsgui.support import files
from hsgui.support.checks import SettingError
from hsgui.support.user_code import NeedsConsent

T = TypeVar("T")
Settings = dict[str, Any]
_MOST_RECENT = 8


def _recent_in(settings: Settings) -> list[str]:
    names = settings.get("recent")
    return [name for name in names if isinstance(name, str)] if isinstance(names, list) else []


def _as_it_reopens(scene: Scene) -> Scene:
    """Return the scene at the position where it would open. Merely showing a scene moves it there."""
    if not isinstance(scene, TimelineScene):
        return replace(scene, position=scene.opening_position)
    first, last = scene.position_range()
    return replace(scene, position=min(max(scene.opening_position, first), last))


class Preferences:
    """The settings, and each workspace's last scene. None of it is needed, so anything unreadable is set aside."""

    def __init__(self) -> None:
        self.folder = files.settings_folder()
        self.failure: OSError | None = None  # the first failure to write in the folder
        self.waiting: dict[str, dict[str, Any]] = {}  # by view, the tables of last scenes that need consent
        self._file = self.folder / "settings.json"
        self._values: Settings = {}
        self._unwritten: Settings = {}
        self._own_files: dict[str, OwnFile] = {}
        self._kept: dict[str, Scene] = {}
        self._unopened: set[str] = set()
        with suppress(OSError):
            self._values = self._stored()
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            files.check_writable(self._file)
        except OSError as error:
            self._note_failure(error)

    def get(self, key: str, default: T) -> T:
        """Return a setting, or `default` if it is missing or of another type."""
        value = self._values.get(key)
        return value if isinstance(value, type(default)) else default

    def set(self, **values: Any) -> None:
        """Store the values that this window has changed, and leave the rest as other windows have stored them."""
        self._unwritten |= {key: value for key, value in values.items() if self._values.get(key) != value}
        self._values |= values
        if self._unwritten and self._merge(lambda _: self._unwritten):
            self._unwritten = {}

    def recent(self) -> list[Path]:
        """Return the files that any window has used lately, newest first."""
        if self.failure is None:
            with suppress(OSError):
                self._values["recent"] = _recent_in(self._stored())
        return [Path(name) for name in _recent_in(self._values)]

    def add_recent(self, path: Path) -> None:
        newest = str(path.absolute())

        def with_newest(settings: Settings) -> Settings:
            others = [name for name in _recent_in(settings) if name != newest]
            self._values["recent"] = [newest, *others][:_MOST_RECENT]
            return {"recent": self._values["recent"]}

        with_newest(self._values)  # this window remembers it even if nothing can be stored
        self._merge(with_newest)

    def own_file(self, name: str) -> OwnFile:
        """Return this window's file of that name, which no other window writes or deletes."""
        if name not in self._own_files:
            self._own_files[name] = OwnFile(self.folder / f"{name}.toml", self._note_failure)
        return self._own_files[name]

    def last_scene(self, view: str) -> Scene | None:
        """Return the scene that a closed window left, or else a copy of an open window's."""
        scene = self._read_last_scene(view)
        # A window in which nothing is done writes nothing, so the next start shows the latest work.
        self._kept[view] = _as_it_reopens(scene or opening_scene(view))
        return scene

    def keep_scene(self, scene: Scene) -> None:
        """Store the scene as its workspace's last, if it has changed."""
        own = self.own_file(f"last-{scene.view}")
        if scene.view in self._unopened:  # it stays on offer until something else is made
            if replace(scene, position=0) == replace(opening_scene(scene.view), position=0):
                return
            self._unopened.remove(scene.view)
            if not scene.code:
                own.update(partial(files.set_aside, why="unopened"))
        if self._kept.get(scene.view) != _as_it_reopens(scene):
            with suppress(SettingError):  # it holds a function from Python, which no file can
                if not own.update(partial(save_scene, scene=scene)):
                    return
            self._kept[scene.view] = _as_it_reopens(scene)

    def close(self) -> None:
        """Leave this window's files for the next one."""
        for own in self._own_files.values():
            own.close()

    def _read_last_scene(self, view: str) -> Scene | None:
        """Read a workspace's last scene. One that needs consent waits, and one that cannot be read is set aside."""
        own = self.own_file(f"last-{view}")
        path = own.path if own.path is not None and own.path.exists() else own.newest()
        if path is None:
            return None
        with suppress(SettingError):
            try:
                if (scene := load_scene(path)).view == view:
                    return scene
            except NeedsConsent:
                self.waiting[view] = read_table(path)
                self._unopened.add(view)
                return None
        if path == own.path:
            files.set_aside(path)  # it may be of a newer release, or need an unplugged disk
        return None

    def _stored(self) -> Settings:
        """Read the settings as they are now."""
        if not self._file.exists():
            return {}
        with files.locked(self._file, files.WINDOW_WAIT_SECONDS):  # Windows cannot replace a file while it is read
            try:
                return {**json.loads(self._file.read_bytes())}
            except (PermissionError, ValueError, RecursionError, TypeError):
                if files.set_aside(self._file) is None:
                    raise PermissionError(errno.EACCES, "settings.json can be neither read nor renamed") from None
                return {}

    def _merge(self, changes_to: Callable[[Settings], Settings]) -> bool:
        """Apply changes to the settings as they are stored now, and return whether that worked."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with files.locked(self._file, files.WINDOW_WAIT_SECONDS):
                stored = self._stored()
                files.write_text(self._file, json.dumps(stored | changes_to(stored), indent=1))
        except OSError as error:
            self._note_failure(error)
            return False
        return True

    def _note_failure(self, error: OSError) -> None:
        self.failure = self.failure or error

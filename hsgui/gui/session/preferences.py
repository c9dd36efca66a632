"""What the app remembers between starts. None of it is needed, so anything unreadable is set aside."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from hsgui import files
from hsgui.checks import SettingError
from hsgui.scene.model import Scene
from hsgui.scene.presets import opening_scene
from hsgui.scene.reading import load_scene
from hsgui.scene.toml_file import read_table
from hsgui.scene.writing import save_scene
from hsgui.user_code import NeedsConsent

T = TypeVar("T")
_MOST_RECENT = 8


class Preferences:
    def __init__(self) -> None:
        self.folder = files.settings_folder()
        self._values: dict[str, Any] = {}
        self._kept: dict[str, Scene] = {}
        self.waiting: dict[str, dict[str, Any]] = {}  # by view, the tables of last scenes that need consent
        self._unopened: set[str] = set()
        try:
            self._values = {**json.loads((self.folder / "settings.json").read_bytes())}
        except (OSError, ValueError, RecursionError, TypeError):
            files.set_aside(self.folder / "settings.json")

    def get(self, key: str, default: T) -> T:
        value = self._values.get(key)
        return value if isinstance(value, type(default)) else default

    def set(self, **values: Any) -> None:
        if self._values != (merged := self._values | values):
            self._values = merged
            with suppress(OSError):
                self.folder.mkdir(parents=True, exist_ok=True)
                files.write_text(self.folder / "settings.json", json.dumps(merged, indent=1))

    def recent(self) -> list[Path]:
        return [Path(name) for name in self.get("recent", list[str]()) if isinstance(name, str)]

    def add_recent(self, path: Path) -> None:
        paths = [path.absolute(), *(other for other in self.recent() if other != path.absolute())]
        self.set(recent=[str(each) for each in paths[:_MOST_RECENT]])

    def last_scene(self, view: str) -> Scene | None:
        path = self.folder / f"last-{view}.toml"
        try:
            if (scene := load_scene(path)).view == view:
                return scene
        except NeedsConsent:
            self.waiting[view] = read_table(path)
            self._unopened.add(view)
            return None
        except SettingError:
            pass
        files.set_aside(path)  # it may be of a newer release, or need an unplugged disk
        return None

    def keep_scene(self, scene: Scene) -> None:
        if scene.view in self._unopened:  # it stays on offer until something else is made
            if replace(scene, position=0) == replace(opening_scene(scene.view), position=0):
                return
            self._unopened.remove(scene.view)
            if not scene.code:
                files.set_aside(self.folder / f"last-{scene.view}.toml", "unopened")
        if self._kept.get(scene.view) != scene:
            self._kept[scene.view] = scene
            with suppress(OSError, SettingError):
                self.folder.mkdir(parents=True, exist_ok=True)
                save_scene(self.folder / f"last-{scene.view}.toml", scene)

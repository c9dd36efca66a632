"""From a scene to TOML that a person can read."""

from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any

import tomli_w

from hsgui import files
from hsgui.checks import SettingError
from hsgui.engine.plan import Entrant
from hsgui.scene.model import Scene
from hsgui.scene.reading import FIELDS, FORMAT
from hsgui.scene.toml_file import MAX_BYTES


def _plain(value: Any) -> Any:
    if isinstance(value, Entrant):
        changes = [{"at": change.at, **dict(change.settings)} for change in value.changes]
        events = {"change": changes, "move": _plain(value.moves)}
        return {"name": value.name, **dict(value.settings), **{key: found for key, found in events.items() if found}}
    if is_dataclass(value):
        given = {field.name: getattr(value, field.name) for field in fields(value) if field.compare}
        return {name: _plain(item) for name, item in given.items() if item not in (None, "", ())}
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def table_from(scene: Scene) -> dict[str, Any]:
    scene = replace(scene, position=scene.opening_position)
    keys, default = {name: key for key, name in FIELDS.items()}, Scene()
    table: dict[str, Any] = {"format": FORMAT, "view": scene.view} | {
        keys.get(name, name): value
        for name, value in _plain(scene).items()
        if name in ("seed", *scene.essential) or getattr(scene, name) != getattr(default, name)
    }
    if scene.more_problems:
        table["problem"] = [table["problem"], *table.pop("more_problems")]
    return table


def write_toml(path: Path, text: str) -> None:
    if len(text.encode()) > MAX_BYTES:
        raise SettingError("this would be larger than the limit of 1 MB, and could not be opened again")
    files.write_text(path, text)


def save_scene(path: Path, scene: Scene) -> None:
    write_toml(path, tomli_w.dumps(table_from(scene)))

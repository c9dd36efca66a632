"""From a scene to TOML that a person can read."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any

import tomli_w

from hsgui import files
from hsgui.checks import SettingError
from hsgui.engine.plan import Entrant
from hsgui.scene.model import Scene
from hsgui.scene.reading import FIELDS, FORMAT
from hsgui.scene.toml_file import MAX_BYTES, text_of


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


def write_table(path: Path, table: dict[str, Any]) -> None:
    text = tomli_w.dumps(table)
    if len(text.encode()) > MAX_BYTES:
        raise SettingError("this would be larger than the limit of 1 MB, and could not be opened again")
    files.write_text(path, text)


def append_table(path: Path, table: dict[str, Any], check: Callable[[Path], Any]) -> None:
    """Add to the end of a file, provided that `check` can still read the whole."""
    with files.replacing(path) as draft:
        draft.write_text(f"{text_of(path).rstrip()}\n\n{tomli_w.dumps(table)}", encoding="utf-8", newline="")
        check(draft)


def save_scene(path: Path, scene: Scene) -> None:
    write_table(path, table_from(scene))

"""From a scene to TOML that a person can read."""

from dataclasses import fields
from pathlib import Path
from typing import Any

import tomli_w

from hsgui import files
from hsgui.checks import SettingError
from hsgui.engine.plan import Entrant
from hsgui.scene.model import Display, Scene
from hsgui.scene.reading import FORMAT
from hsgui.scene.toml_file import MAX_BYTES


def _given(record: Any) -> dict[str, Any]:
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    return {name: value for name, value in values.items() if value not in (None, "", ())}


def _entrant(entrant: Entrant) -> dict[str, Any]:
    # Every setting is written, so that a scene means the same run even if a default is ever corrected.
    table: dict[str, Any] = {"name": entrant.name, **dict(entrant.settings)}
    if entrant.changes:
        table["change"] = [{"at": change.at, **dict(change.settings)} for change in entrant.changes]
    return table


def table_from(scene: Scene) -> dict[str, Any]:
    table = {"format": FORMAT, **_given(scene)}
    table["problem"] = _given(scene.problem)
    table["algorithm"] = [_entrant(entrant) for entrant in table.pop("entrants")]
    display = table.pop("display")
    if display != Display():
        table["display"] = _given(display)
    return {key: value for key, value in table.items() if key not in ("extension", "position") or value}


def write_table(path: Path, table: dict[str, Any]) -> None:
    text = tomli_w.dumps(table)
    if len(text.encode()) > MAX_BYTES:
        raise SettingError("this would be larger than the limit of 1 MB, and could not be opened again")
    files.write_text(path, text)


def save_scene(path: Path, scene: Scene) -> None:
    write_table(path, table_from(scene))

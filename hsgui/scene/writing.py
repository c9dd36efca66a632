"""From a scene to TOML that a person can read."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import tomli_w

from hsgui.scene.keys.declared import FORMAT, KEYS, KEYS_OF_CONFIGS, tuning_tasks_of, values_of
from hsgui.scene.keys.values import is_empty
from hsgui.scene.model import Scene
from hsgui.scene.toml_file import MAX_BYTES
from hsgui.scene.views.algorithms import is_tuned_for
from hsgui.support import files
from hsgui.support.checks import SettingError


def table_from(scene: Scene, folder: Path | None = None) -> dict[str, Any]:
    """Return the table that `scene_from` reads back as this scene. Paths within `folder` are made relative to it."""
    table: dict[str, Any] = {"format": FORMAT}
    for name, value in _values_to_save(scene).items():
        key = KEYS[name]
        is_always_written = key.always_written_by is not None and isinstance(scene, key.always_written_by)
        if not is_empty(value) and (is_always_written or value != key.default):
            table[name] = key.write(value, folder)
    return table


def _values_to_save(scene: Scene) -> dict[str, Any]:
    """Return the value of every key, without whatever would mean something else when the file is opened."""
    values = values_of(scene)
    values["position"] = scene.opening_position
    # A file holds one version of a variant, so a pinned earlier one cannot be kept.
    code = scene.code
    values["pinned"] = tuple(pin for pin in values["pinned"] if pin.variant in code or pin.file not in code.values())
    # `tuned = true` means tuned for the file's own problems and budget.
    tasks = tuning_tasks_of(values)
    for name in KEYS_OF_CONFIGS:
        values[name] = tuple(
            each if is_tuned_for(each, tasks) else replace(each, tuned_for=()) for each in values[name]
        )
    return values


def write_toml(path: Path, kind: files.DocumentKind, text: str, expected: str | None = None) -> str:
    """Save a document that can be read again, and return its version. See `files.save_document`."""
    if len(text.encode()) > MAX_BYTES:
        raise SettingError("this would be larger than the limit of 1 MB, and could not be opened again")
    return files.save_document(path, kind, text, expected)


def save_scene(path: Path, scene: Scene, expected: str | None = None) -> str:
    """Write the scene, unless the file holds another version than `expected`. Return its new version."""
    return write_toml(path, "scene", tomli_w.dumps(table_from(scene, path.absolute().parent)), expected)

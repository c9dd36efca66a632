"""From a scene to TOML that a person can read."""

from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any

import tomli_w

from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.model import Scene
from hsgui.scene.reading import FIELDS, FORMAT
from hsgui.scene.toml_file import MAX_BYTES
from hsgui.support import files
from hsgui.support.checks import SettingError


def _near(file: str, folder: Path | None) -> str:
    """Return a path as a scene in `folder` holds it: from that folder if it is within, so that both can move."""
    if folder is None:
        return file
    path = Path(file).absolute()
    for start in (folder, folder.resolve()):
        if path.is_relative_to(start):
            return path.relative_to(start).as_posix()
    return file if Path(file).root else str(path)


def _plain(value: Any, folder: Path | None) -> Any:
    if isinstance(value, AlgorithmConfig):
        changes = [{"at": change.at, **dict(change.settings)} for change in value.changes]
        events = {"change": changes, "move": _plain(value.moves, folder)}
        which = {"name": value.name} if value.file is None else {"file": _near(str(value.file), folder)}
        labels = {"tuned": bool(value.tuned_for), "size_from": value.size_from, "named": list(value.named_settings)}
        label = {key: found for key, found in labels.items() if found}
        return {**which, **label, **dict(value.settings), **{key: found for key, found in events.items() if found}}
    if not is_dataclass(value):
        return [_plain(item, folder) for item in value] if isinstance(value, tuple) else value
    given = {field.name: getattr(value, field.name) for field in fields(value) if field.compare}
    if isinstance(value, ProblemSpec):
        if value.loaded and not value.file:
            raise SettingError(
                "a scene cannot hold a function that was handed over from Python: put it in a problem file"
            )
        given |= {"formula": value.doubt.formula, "constraints": value.doubt.constraints} if value.doubt else {}
        given |= {"loaded": None, "doubt": None, "choices": value.listed_choices or None}
        given |= {"dim": None, "file": _near(value.file, folder)} if value.file else {}
        if value.data_dir is not None and folder is not None:
            given["data_dir"] = _near(value.data_dir, folder)
    return {name: _plain(item, folder) for name, item in given.items() if item not in (None, "", ())}


def _without_stale_labels(scene: Scene, configs: tuple[AlgorithmConfig, ...]) -> tuple[AlgorithmConfig, ...]:
    """Return the configs, of which only those that were tuned for this scene are still marked as tuned."""
    return tuple(each if scene.is_tuned(each) else replace(each, tuned_for=()) for each in configs)


def table_from(scene: Scene, folder: Path | None = None) -> dict[str, Any]:
    # A file holds one version of a variant, so a pinned earlier one cannot be kept.
    pinned = tuple(each for each in scene.pinned if each.variant in scene.code or each.file not in scene.code.values())
    scene = replace(
        scene,
        position=scene.opening_position,
        configs=_without_stale_labels(scene, scene.configs),
        pinned=_without_stale_labels(scene, pinned),
    )
    keys, default = {name: key for key, name in FIELDS.items()}, Scene()
    table: dict[str, Any] = {"format": FORMAT, "view": scene.view} | {
        keys.get(name, name): value
        for name, value in _plain(scene, folder).items()
        if name in ("seed", *scene.essential) or getattr(scene, name) != getattr(default, name)
    }
    if scene.more_problems:
        table["problem"] = [table["problem"], *table.pop("more_problems")]
    return table


def write_toml(path: Path, kind: files.DocumentKind, text: str, expected: str | None = None) -> str:
    """Save a document that can be read again, and return its version. See `files.save_document`."""
    if len(text.encode()) > MAX_BYTES:
        raise SettingError("this would be larger than the limit of 1 MB, and could not be opened again")
    return files.save_document(path, kind, text, expected)


def save_scene(path: Path, scene: Scene, expected: str | None = None) -> str:
    """Write the scene, unless the file holds another version than `expected`. Return its new version."""
    return write_toml(path, "scene", tomli_w.dumps(table_from(scene, path.absolute().parent)), expected)

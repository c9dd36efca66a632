"""A step's scene as files that a student can download, with no trace of where the lecturer keeps things.

A Python file that ships with hsgui is offered too. The lecturer's own code and data are only named.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import tomli_w

from hsgui.scene.model import Scene
from hsgui.scene.writing import table_from
from hsgui.studies.study_file import PATH_KEYS
from hsgui.support import files


@dataclass
class Downloads:
    """The files that the page offers for one scene, and those that it only names."""

    scene: bytes  # as TOML
    shipped: dict[str, bytes] = field(default_factory=dict)  # by the name under which the scene looks for each
    withheld: list[str] = field(default_factory=list)  # the names of files and folders that it also needs


def downloads_for(scene: Scene) -> Downloads:
    """Return the files for a scene, which is rewritten to look for every other file in its own folder."""
    names: dict[Path, str] = {}
    table = _with_bare_names(table_from(scene), names)
    downloads = Downloads(scene=tomli_w.dumps(table).encode())
    for path, name in names.items():
        if path.is_file() and path.is_relative_to(files.RESOURCES.resolve()):
            downloads.shipped[name] = path.read_bytes()
        else:
            downloads.withheld.append(name)
    return downloads


def _with_bare_names(value: Any, names: dict[Path, str]) -> Any:
    """Return a copy of the table with each path cut to its last part, and note those in `names`."""
    if isinstance(value, list):
        return [_with_bare_names(each, names) for each in value]
    if not isinstance(value, dict):
        return value
    return {
        key: _bare_name(Path(each).resolve(), names) if key in PATH_KEYS else _with_bare_names(each, names)
        for key, each in value.items()
    }


def _bare_name(path: Path, names: dict[Path, str]) -> str:
    """Return a name for the file that no other in `names` has, and note it there."""
    if path not in names:
        is_taken = path.name in names.values()  # by a file from another folder
        names[path] = f"{path.stem}-{len(names) + 1}{path.suffix}" if is_taken else path.name
    return names[path]

"""Small tools for reading the values of a TOML table, and for turning values back into TOML's types."""

import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, NamedTuple

from hsgui.support import checks
from hsgui.support.checks import SettingError
from hsgui.support.user_code import Consent, require


class Origin(NamedTuple):
    """Where a table came from: the folder in which its paths start, and which of its Python files may be run."""

    folder: Path | None = None
    consent: Consent = False

    def path(self, key: str, value: Any) -> Path:
        """Read the value of `key` as a path."""
        if re.search(r"[\x00-\x1f]", checks.text(key, value)):
            raise SettingError(f"{key} has a backslash that double quotes have swallowed: put it in 'single quotes'")
        return (self.folder or Path()) / value

    def code_file(self, value: Any) -> Path:
        """Read the path of a Python file. Raise NeedsConsent unless it may be run."""
        return require(self.consent, self.path("file", value).resolve())


def written_path(file: str, folder: Path | None) -> str:
    """Return a path as a scene in `folder` holds it: from that folder if it is within, so that both can move."""
    if folder is None:
        return file
    path = Path(file).absolute()
    for start in (folder, folder.resolve()):
        if path.is_relative_to(start):
            return path.relative_to(start).as_posix()
    return file if Path(file).root else str(path)


def take(table: Any, key: str, default: Any) -> tuple[Any, dict[str, Any]]:
    """Return the value of `key` in any letter case, and the rest of the table."""
    if not isinstance(table, Mapping):
        raise SettingError(f"expected a table, not {checks.quoted(table)}")
    spellings = [spelling for spelling in table if spelling.strip().casefold() == key]
    if len(spellings) > 1:
        raise SettingError(f"{key!r} is given twice")
    value = table[spellings[0]] if spellings else default
    rest = {name: each for name, each in table.items() if name not in spellings}
    return value, rest


def tables(value: Any, most: int | None = None) -> list[Any]:
    """Return a list of the tables under a key, which may be written as one [x] or as several [[x]]."""
    if most is not None and isinstance(value, list) and len(value) > most:
        raise SettingError(f"a table is repeated {len(value):,} times, where the limit is {most}")
    return value if isinstance(value, list) else [value]


def is_empty(value: object) -> bool:
    """Return whether a value is written by leaving its key out."""
    return value in (None, "", ())


def saved_fields(instance: Any) -> dict[str, Any]:
    """Return a dataclass's fields by name. One that takes no part in comparisons is not saved either."""
    return {field.name: getattr(instance, field.name) for field in fields(instance) if field.compare}


def plain(value: Any) -> Any:
    """Return a value in TOML's types: a dataclass as a table, and a tuple as a list."""
    if is_dataclass(value):
        return plain_table(saved_fields(value))
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    return value


def plain_table(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: plain(value) for name, value in values.items() if not is_empty(value)}

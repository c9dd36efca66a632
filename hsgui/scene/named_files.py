"""Keeping exports from overwriting the Python files that a scene or a lesson names, whether or not they may be run."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from hsgui.support import files


def note_named_files(table: Any, folder: Path) -> None:
    """Note every `file` in the table as an input, which no export may overwrite.

    This is done before the table is read, since reading stops at the first file that lacks consent.
    """
    waiting = [table]
    while waiting:
        part = waiting.pop()
        if isinstance(part, list):
            waiting += part
        elif isinstance(part, Mapping):
            waiting += part.values()
            for key, value in part.items():
                if str(key).strip().casefold() == "file" and isinstance(value, str):
                    with suppress(OSError, ValueError):  # reading reports what is no path
                        files.note_input(folder / value)

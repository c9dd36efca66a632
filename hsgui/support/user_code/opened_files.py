"""Noticing which files the user's code opens, whatever it calls them and whichever library does the opening."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from hsgui.support.user_code.neighbours import is_library_folder
from hsgui.support.user_code.stand_ins import IMPORTER

_NOT_DATA = {".py", ".pyc", ".nbi", ".nbc", ".study"}
_SYSTEM_FOLDERS = ("/dev", "/etc", "/proc", "/sys")
_read: dict[int, set[Path]] = {}  # for each thread that is recording
_written: set[Path] = set()
_watched: set[Path] = set()  # only writes to these are remembered, so that memory stays bounded


@contextmanager
def recording_reads() -> Iterator[set[Path]]:
    """Collect the data files that the user's code reads in this thread, within the block."""
    _install_hook()
    thread = threading.get_ident()
    outer = _read.get(thread)
    found = _read[thread] = set()
    try:
        yield found
    finally:
        del _read[thread]
        if outer is not None:
            _read[thread] = outer


def is_written(path: Path) -> bool:
    """Return whether the user's code has written a file that it read as it was loaded."""
    return path in _written


@cache
def _install_hook() -> None:
    sys.addaudithook(_on_event)


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    """Receive one of Python's audit events, and note any file that it opens or renames."""
    if event == "open":
        with suppress(Exception):  # or the opening itself would fail
            name, _mode, flags = arguments
            _note_opening(name, is_writing=bool(flags & (os.O_WRONLY | os.O_RDWR)))
    elif event == "os.rename":
        with suppress(Exception):
            _source, destination, *_ = arguments
            _note_opening(destination, is_writing=True)


def _note_opening(name: Any, is_writing: bool) -> None:
    recording = _read.get(threading.get_ident())
    if isinstance(name, int) or (recording is None and not is_writing) or not _is_for_users_code():
        return
    path = Path(os.path.abspath(os.fsdecode(name)))  # noqa: PTH100 (it must not follow links)
    if is_writing:
        if recording is not None or path in _watched:
            _written.add(path)
    elif recording is not None and _is_data(path):
        recording.add(path)
        _watched.add(path)


def _is_for_users_code() -> bool:
    """Return whether the user's code is the caller, and not a library that it is importing, or hsgui."""
    frame = sys._getframe(3)  # the caller of open()
    while IMPORTER not in frame.f_builtins:
        module = frame.f_globals.get("__name__", "")
        if frame.f_back is None or module.startswith(("importlib._bootstrap", "hsgui.")):
            return False
        frame = frame.f_back
    return True


def _is_data(path: Path) -> bool:
    is_systems = any(path.is_relative_to(folder) for folder in _SYSTEM_FOLDERS) or is_library_folder(path)
    return not is_systems and path.suffix not in _NOT_DATA and path.is_file()

"""Running code with its own folder as the working folder.

A process has one working folder, so threads that need different ones take turns.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_turns = threading.Condition()
_folders: dict[int, Path] = {}  # for each thread that is in a block of `working_in`; all are the same folder
_usual: list[str] = []  # the folder to go back to, while any thread is in such a block


def usual_folder() -> Path:
    """Return the program's own working folder, even while some thread is working in another."""
    with _turns, suppress(OSError):
        return Path(_usual[0]) if _usual else Path.cwd()
    return Path()  # it has been deleted


@contextmanager
def working_in(folder: Path | None) -> Iterator[None]:
    """Make `folder` the working folder within the block. None changes nothing."""
    outer = _folders.get(threading.get_ident())
    if folder is None or folder == outer:
        yield
        return
    try:
        _enter(folder)
        yield
    finally:
        _leave()
        if outer is not None:
            _enter(outer)


def _enter(folder: Path) -> None:
    _leave()  # a thread that held one folder while it waited for another could wait for ever
    with _turns:
        while any(other != folder for other in _folders.values()):
            _turns.wait(0.1)  # in short waits, so that the thread can be stopped
        _folders[threading.get_ident()] = folder
        with suppress(OSError):  # if the folder has gone, the code's own error will name the missing file
            if not _usual:
                _usual.append(os.getcwd())  # noqa: PTH109
            os.chdir(folder)


def _leave() -> None:
    with _turns:
        _folders.pop(threading.get_ident(), None)
        if not _folders:
            if _usual:
                with suppress(OSError):
                    os.chdir(_usual.pop())
            _turns.notify_all()

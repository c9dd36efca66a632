"""Running code with its own folder as the working folder.

A process has one working folder, so threads that need different ones take turns.
"""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

_turns = threading.Condition()
_folders: dict[int, Path] = {}  # for each thread that is in a folder of its own; all are the same folder
_usual: list[str] = []  # the folder to go back to, while there is any such thread


def usual_folder() -> Path:
    """Return the program's own working folder, even while some thread is working in another."""
    with _turns, suppress(OSError):
        return Path(_usual[0]) if _usual else Path.cwd()
    return Path()  # it has been deleted


@dataclass(frozen=True)
class WorkingFolder:
    """The working folder that some code needs."""

    get: Callable[[], Path] | None = None  # None if any will do

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Make it the working folder within the block."""
        outer = _folders.get(threading.get_ident())
        folder = outer if self.get is None else self.get()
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
    """Wait until no other thread needs a different folder, and then change to this one."""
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
    """End this thread's turn. The last thread to leave changes back to the usual folder."""
    with _turns:
        _folders.pop(threading.get_ident(), None)
        if not _folders:
            if _usual:
                with suppress(OSError):
                    os.chdir(_usual.pop())
            _turns.notify_all()

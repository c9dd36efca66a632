"""Locks between processes. The operating system holds them, so it releases those of a process that dies."""

import errno
import hashlib
import math
import os
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hsgui.support.files.places import real_path

WINDOW_WAIT_SECONDS = 2.0  # the longest that a window stands still for a lock
_RETRY_SECONDS = 0.01

if sys.platform == "win32":
    import msvcrt

    def _try_lock(descriptor: int) -> bool:
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        return True

    def _unlock(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)

else:
    import fcntl

    def _try_lock(descriptor: int) -> bool:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True

    def _unlock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_UN)


class Lock:
    """An exclusive lock on a file, or on a folder except on Windows."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    @classmethod
    def try_to_take(cls, path: Path) -> "Lock | None":
        """Take the lock, or return None if it is held, even by this process. A missing file is created."""
        descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR | os.O_CREAT, 0o600)
        is_taken = False
        try:
            is_taken = _try_lock(descriptor)
        finally:
            if not is_taken:
                os.close(descriptor)
        return cls(descriptor) if is_taken else None

    def release(self) -> None:
        try:
            _unlock(self._descriptor)
        finally:
            os.close(self._descriptor)


class _HeldByThread(threading.local):
    """The folders that the current thread has locked."""

    def __init__(self) -> None:
        self.folders: set[Path] = set()


_held = _HeldByThread()


def _stand_in_for(folder: Path) -> Path:
    """Return the temporary file that is locked in place of a folder that cannot be locked itself."""
    user = "" if sys.platform == "win32" else os.getuid()  # on Windows each user has a temporary folder
    digest = hashlib.sha256(os.fsencode(f"{user} {os.path.normcase(folder)}")).hexdigest()
    return Path(tempfile.gettempdir()) / f"hsgui-{digest[:16]}.lock"


def _try_to_lock_folder(folder: Path) -> Lock | None:
    if sys.platform != "win32" and folder.is_dir():
        try:
            return Lock.try_to_take(folder)
        except OSError:  # some network file systems have no locks
            pass
    return Lock.try_to_take(_stand_in_for(folder))


@contextmanager
def locked(path: Path, wait_seconds: float = math.inf) -> Iterator[None]:
    """Keep other processes and threads out while `path` is read, merged and written.

    The lock is on the file's folder, because writing replaces the file with a new one. So create the folder first,
    and hold the lock briefly. A thread may take a lock that it already holds.

    Raises TimeoutError if the lock is not free within `wait_seconds`.
    """
    folder = real_path(path).parent
    if folder in _held.folders:
        yield
        return
    deadline = time.monotonic() + wait_seconds
    while (lock := _try_to_lock_folder(folder)) is None:
        if time.monotonic() > deadline:
            raise TimeoutError(errno.ETIMEDOUT, "another hsgui is still writing in that folder", str(path))
        time.sleep(_RETRY_SECONDS)
    _held.folders.add(folder)
    try:
        yield
    finally:
        _held.folders.remove(folder)
        lock.release()

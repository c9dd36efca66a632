"""Stopping the user's code when it does not end."""

import ctypes
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hsgui.support.checks import SettingError
from hsgui.support.user_code.errors import CodePlace, Stopped, explained, is_users_file


def _stop(thread: int) -> None:
    """Raise Stopped in a thread, at its next line of Python."""
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(Stopped))


def stop_all() -> None:
    """Stop every other thread that is in the user's code."""
    for thread in running():
        _stop(thread)


def stop_thread(thread: int) -> None:
    """Stop one other thread, if it is in the user's code."""
    if thread in running():
        _stop(thread)


def running() -> dict[int, CodePlace]:
    """Return the other threads that are in the user's code, each with its file and line."""
    found = {}
    for thread, top in sys._current_frames().items():
        if thread in (threading.get_ident(), threading.main_thread().ident):
            continue
        for frame, line in traceback.walk_stack(top):
            if is_users_file(frame.f_code.co_filename):
                name = Path(frame.f_code.co_filename).name
                found[thread] = CodePlace(name, f"{name}, line {line}")
                break
    return found


@contextmanager
def within(seconds: float) -> Iterator[None]:
    """Stop the block if it takes longer, with a SettingError."""
    timer = threading.Timer(seconds, _stop, [threading.get_ident()])
    timer.daemon = True
    try:
        try:
            timer.start()
            yield
        finally:
            timer.cancel()
    except Stopped as error:
        raise SettingError(explained(error) or f"it did not finish within {seconds:g} seconds") from None

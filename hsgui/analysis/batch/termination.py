"""Letting a study save its finished runs when its process is told to end."""

import os
import signal
import threading
from typing import Any

# From `kill`, a closed terminal, and Ctrl+Break on Windows.
_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_GRACE_SECONDS = 10.0  # how long a study has to stop and save, before the process ends anyway
_SIGNAL_STATUS = 128  # a shell reports a process that a signal ended as this plus the signal's number


class Termination:
    """Puts off a signal that would end the process at once, until the study can stop in good order.

    It leaves alone a signal that the program handles or ignores. Outside the main thread it can do nothing.
    """

    def __init__(self) -> None:
        self._received: int | None = None
        self._process = os.getpid()

    def listen(self) -> None:
        """Start to catch the signals."""
        self._replace_handler(signal.SIG_DFL, self._receive)

    def stop_listening(self) -> None:
        """Give the signals their default effect again, unless one has come."""
        if self._received is None:  # otherwise a second signal would cut the saving short
            self._replace_handler(self._receive, signal.SIG_DFL)

    def exit_if_asked(self) -> None:
        """Raise SystemExit, with the status that a shell gives for that signal, if one has come."""
        if self._received is not None:
            raise SystemExit(_SIGNAL_STATUS + self._received)

    @staticmethod
    def _replace_handler(old: Any, new: Any) -> None:
        """Give the `new` handler to each of the signals that has the `old` one."""
        if threading.current_thread() is threading.main_thread():
            for number in _SIGNALS:
                if signal.getsignal(number) == old:
                    signal.signal(number, new)

    def _receive(self, number: int, frame: object) -> None:
        if os.getpid() != self._process:  # a worker that a user's executor forked, with this handler
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        elif self._received is None:
            self._received = number
            # An evaluation may never return.
            deadline = threading.Timer(_GRACE_SECONDS, os._exit, [_SIGNAL_STATUS + number])
            deadline.daemon = True
            deadline.start()

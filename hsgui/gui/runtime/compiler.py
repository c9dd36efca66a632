"""Filling the kernel cache from a process of low priority, so that later choices are instant."""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO

from hsgui.support import files

# Windows' flags for a new process
_IDLE_PRIORITY = 0x40
_NO_CONSOLE = 0x08000000
# Several times the longest step. A false alarm costs only a wait of a few seconds for a kernel.
_MOST_SILENT_SECONDS = 30.0
_MOST_ENDING_SECONDS = 1.0


class BackgroundCompiler:
    """Runs `hsgui compile` beside the app, which meanwhile plays uncompiled what is not yet in the cache.

    Once the process has ended, and for as long as it is stalled, the app compiles what it needs itself.
    """

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self._requested: set[str] = set()
        self._is_stopped = False

    def start(self) -> None:
        """Start the process, unless everything is compiled already or the cache cannot be written."""
        from hsgui.analysis.warm import everything_is_compiled

        try:
            files.cache_folder().mkdir(parents=True, exist_ok=True)
            if everything_is_compiled() or not os.access(files.cache_folder(), os.W_OK):
                return
            self.process = _start_process()
        except OSError:
            return
        self._rely()
        self._watcher = threading.Thread(target=self._watch, args=(self.process,), name="compiler", daemon=True)
        self._watcher.start()

    def stop(self) -> None:
        """End the process.

        The wait is limited, because on Windows a process that is killed as it starts can leave its pipe open.
        """
        if self.process is not None:
            self._is_stopped = True
            self.process.kill()
            self._watcher.join(_MOST_ENDING_SECONDS)
            self._stop_relying()

    def _request(self, name: str, size: int) -> bool:
        """Have this algorithm compiled next. Returns true: a run of any size may go uncompiled until then."""
        assert self.process is not None
        assert self.process.stdin is not None
        if name not in self._requested:
            self._requested.add(name)
            with suppress(OSError, ValueError):  # it has just ended, which the watcher deals with
                self.process.stdin.write(f"{name}\n".encode())
        return True

    def _watch(self, process: subprocess.Popen[bytes]) -> None:
        """Follow the process, which prints a line for each step, until it ends."""
        assert process.stdout is not None
        with process:
            while self._next_line(process.stdout) and not self._is_stopped:
                self._rely()
            self._stop_relying()

    def _next_line(self, output: IO[bytes]) -> bytes:
        """Wait for a line. If it is overdue, the process is left running, since it may only be short of a core."""
        alarm = threading.Timer(_MOST_SILENT_SECONDS, self._stop_relying)
        alarm.start()
        try:
            return output.readline()
        finally:
            alarm.cancel()
            alarm.join()

    def _rely(self) -> None:
        from hsgui.engine import driver

        driver.may_go_uncompiled = self._request

    def _stop_relying(self) -> None:
        from hsgui.engine import driver

        if driver.may_go_uncompiled == self._request:
            driver.may_go_uncompiled = None


def _start_process() -> subprocess.Popen[bytes]:
    """Start `hsgui compile`. If the app is killed, the next line that it prints fails, and so ends it."""
    program = [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-P", "-m", "hsgui"]
    return subprocess.Popen(
        [*program, "compile", "--listen"],
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=_IDLE_PRIORITY | _NO_CONSOLE if sys.platform == "win32" else 0,
    )

"""Filling the kernel cache from a process of low priority, so that later choices are instant."""

import os
import subprocess
import sys
import threading
from contextlib import suppress

from hsgui import files

_IDLE_PRIORITY, _NO_CONSOLE = 0x40, 0x08000000  # Windows' flags


class BackgroundCompiler:
    """Until it has done an algorithm, that algorithm plays uncompiled."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self._asked: set[str] = set()

    def start(self) -> None:
        from hsgui.analysis.warm import everything_is_compiled
        from hsgui.engine import driver

        with suppress(OSError):
            files.cache_folder().mkdir(parents=True, exist_ok=True)
            if not everything_is_compiled() and os.access(files.cache_folder(), os.W_OK):
                command = [sys.executable, *([] if getattr(sys, "frozen", False) else ["-P", "-m", "hsgui"])]
                flags, pipe = _IDLE_PRIORITY | _NO_CONSOLE if sys.platform == "win32" else 0, subprocess.PIPE
                # If this process is killed, the other's next line of output fails, and so ends it.
                self.process = subprocess.Popen(
                    [*command, "compile", "--listen"],
                    bufsize=0,
                    stdin=pipe,
                    stdout=pipe,
                    stderr=subprocess.DEVNULL,
                    creationflags=flags,
                )
                self._reaper = threading.Thread(target=self._drain, name="compiler", daemon=True)
                self._reaper.start()
                driver.may_go_uncompiled = self._hurry

    def _drain(self) -> None:
        assert self.process is not None
        assert self.process.stdout is not None
        with self.process:
            self.process.stdout.read()

    def _hurry(self, name: str, size: int) -> bool:
        if self.process is None or self.process.stdin is None or self.process.poll() is not None:
            return False
        with suppress(OSError, ValueError):
            if name not in self._asked:
                self._asked.add(name)
                self.process.stdin.write(f"{name}\n".encode())
        return True

    def stop(self) -> None:
        from hsgui.engine import driver

        driver.may_go_uncompiled = None
        if self.process is not None:
            self.process.kill()
            self._reaper.join()

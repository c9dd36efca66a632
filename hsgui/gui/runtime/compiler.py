"""Filling the kernel cache from a process of low priority, so that later choices are instant."""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from hsgui import files

_IDLE_PRIORITY, _NO_CONSOLE = 0x40, 0x08000000  # Windows' flags


class BackgroundCompiler:
    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self._tried = False

    def start(self, *_: Any) -> None:
        from hsgui.engine.warm import everything_is_compiled

        if self._tried:
            return
        self._tried = True
        with suppress(OSError):
            if not everything_is_compiled() and os.access(files.cache_folder(), os.W_OK):
                command = [sys.executable, *([] if getattr(sys, "frozen", False) else ["-P", "-m", "hsgui"]), "compile"]
                flags = _IDLE_PRIORITY | _NO_CONSOLE if sys.platform == "win32" else 0
                # If this process is killed, the other's next line of output fails, and so ends it.
                self.process = subprocess.Popen(
                    command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, creationflags=flags
                )
                self._reaper = threading.Thread(target=self.process.communicate, name="compiler", daemon=True)
                self._reaper.start()

    def stop(self) -> None:
        if self.process is not None:
            self.process.kill()
            self._reaper.join()

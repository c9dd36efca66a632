"""The bundled app's entry point."""

import os
import platform
import sys
from pathlib import Path

# The shipped kernels are for a baseline processor, so that they run on any. numba reads this as it is imported.
os.environ["NUMBA_CPU_NAME"] = "x86-64-v2" if platform.machine().lower() in ("x86_64", "amd64") else "generic"
os.environ["NUMBA_CPU_FEATURES"] = ""

from hsgui.cli import main

if __name__ == "__main__":
    # An app started without a terminal may have no streams at all.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    sys.exit(main())

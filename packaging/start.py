"""The bundled app's entry point."""

import os
import sys
from pathlib import Path

from hsgui.cli import main

if __name__ == "__main__":
    # An app started without a terminal may have no streams at all.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    sys.exit(main())

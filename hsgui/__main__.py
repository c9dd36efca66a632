"""The entry point of `python -m hsgui`."""

import os
import sys

if __name__ == "__main__":
    # `python -m` puts the working folder first on the path, where a random.py would stand in for the library's.
    if sys.path and sys.path[0] == os.getcwd() and not sys.flags.safe_path:  # noqa: PTH109
        del sys.path[0]

    from hsgui.cli import main

    sys.exit(main())

"""The program's own folders, and what a path leads to."""

import os
from collections.abc import Sequence
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).resolve().parents[2]
# Inside the package in a wheel, beside it in a checkout.
RESOURCES = PACKAGE / "resources" if (PACKAGE / "resources").is_dir() else PACKAGE.parent / "resources"
_STREAMS = (("dev", "stdout"), ("dev", "stderr"), ("dev", "fd"))


def cache_folder() -> Path:
    """Return the folder for what can be made again, such as machine code. HSGUI_CACHE overrides it."""
    return Path(os.environ.get("HSGUI_CACHE") or platformdirs.user_cache_dir("hsgui", appauthor=False))


def settings_folder() -> Path:
    """Return the folder for the user's settings. HSGUI_SETTINGS overrides it."""
    return Path(os.environ.get("HSGUI_SETTINGS") or platformdirs.user_config_dir("hsgui", appauthor=False))


def is_stream(path: Path) -> bool:
    """Return whether this is a pipe or a device, which is written to and never replaced.

    /dev/stdout counts even when it leads to a plain file.
    """
    return path.absolute().parts[1:3] in _STREAMS or (path.exists() and not path.is_file() and not path.is_dir())


def real_path(path: Path) -> Path:
    """Return the absolute path with no symbolic links. Unlike `Path.resolve`, this accepts a loop of links."""
    return Path(os.path.realpath(path))


def is_same_file(first: Path, second: Path) -> bool:
    """Return whether two paths name one file, through any link or letter case that the file system allows."""
    try:
        return first.samefile(second)
    except OSError:  # one of them does not exist yet
        return real_path(first) == real_path(second)


def same(paths: Sequence[Path]) -> Path | None:
    """Return a plain file that is named twice, if there is one."""
    plain = [real_path(path) for path in paths if not is_stream(path)]
    for index, path in enumerate(plain):
        if any(is_same_file(path, earlier) for earlier in plain[:index]):
            return path
    return None

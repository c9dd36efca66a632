"""The files that this process reads, which its outputs must not replace."""

import errno
from pathlib import Path

from hsgui.files.places import is_same_file, is_stream, real_path

_inputs: set[Path] = set()


def note_input(path: Path) -> None:
    """Refuse from now on to write over this file, under any of its names."""
    _inputs.add(real_path(path))


def check_not_input(path: Path) -> None:
    """Raise FileExistsError if writing to `path` would replace an input."""
    if is_stream(path) or not path.exists():
        return
    for noted in tuple(_inputs):  # a copy, because another thread may be adding to it
        if is_same_file(path, noted):
            subject = "it" if noted == path.absolute() else f"it leads to {noted}, which"
            reason = f"{subject} is an input, and is left as it is: choose another name"
            raise FileExistsError(errno.EEXIST, reason, str(path))

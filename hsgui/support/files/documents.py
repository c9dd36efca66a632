"""Saving a scene or a lesson without losing what another program has written to its file."""

import errno
from pathlib import Path

from hsgui.support.files.inputs import DocumentKind, note_document, version_of
from hsgui.support.files.locks import WINDOW_WAIT_SECONDS, locked
from hsgui.support.files.writing import replacing


class ChangedOutside(OSError):
    """The file is no longer the version that was read. `version` is the one that it is now."""

    def __init__(self, path: Path, version: str) -> None:
        super().__init__(errno.EEXIST, "it has been changed by another program or window", str(path))
        self.version = version


def save_document(path: Path, kind: DocumentKind, text: str, expected: str | None = None) -> str:
    """Write `text` to `path`, and return the file's new version.

    Raises ChangedOutside if a version is `expected` and the file holds another. A file that has been deleted,
    or that holds this very text, has nothing to lose.
    """
    content = text.encode()
    version = version_of(content)
    if expected is None:
        _write(path, kind, content)
    else:
        with locked(path, WINDOW_WAIT_SECONDS):  # or two windows could both pass the check
            found = version_of(path.read_bytes()) if path.is_file() else expected
            if found not in (expected, version):
                raise ChangedOutside(path, found)
            _write(path, kind, content)
    note_document(path, kind, version)
    return version


def _write(path: Path, kind: DocumentKind, content: bytes) -> None:
    with replacing(path, saving=kind) as draft:
        draft.write_bytes(content)

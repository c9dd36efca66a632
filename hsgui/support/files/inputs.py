"""The files that this process has read, which its outputs must not replace.

A plain input, such as Python source or data, is never written. A document is written only by saving one of its kind.
"""

import errno
import hashlib
from pathlib import Path
from typing import Literal, NamedTuple

from hsgui.support.files.places import is_same_file, is_stream, real_path

DocumentKind = Literal["scene", "lesson", "study"]


class _Document(NamedTuple):
    """A document as this process last read or saved it."""

    kind: DocumentKind
    version: str | None


_inputs: set[Path] = set()
_documents: dict[Path, _Document] = {}


def version_of(content: bytes) -> str:
    """Return a digest of a text file's content. A change of line ends alone, as git makes, is no new version."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def note_input(path: Path) -> None:
    """Refuse from now on to write over this file, under any of its names."""
    _inputs.add(real_path(path))


def note_document(path: Path, kind: DocumentKind, version: str | None = None) -> None:
    """Refuse from now on to write anything over this file but a document of the same kind."""
    _documents[real_path(path)] = _Document(kind, version)


def version_read(path: Path) -> str | None:
    """Return the version of a document that this process last read or saved, if any.

    Ask straight after reading and keep the answer, because another window may read the file later.
    """
    document = _documents.get(real_path(path))
    return None if document is None else document.version


def check_not_input(path: Path, saving: DocumentKind | None = None) -> None:
    """Raise FileExistsError if `path` leads to an input, or to a document of another kind than is being saved."""
    if is_stream(path) or not path.exists():
        return
    # Both are copied, because another thread may be adding to them.
    roles = {noted: f"an input (a {each.kind})" for noted, each in _documents.copy().items() if each.kind != saving}
    roles |= dict.fromkeys(_inputs.copy(), "an input")
    for noted, role in roles.items():
        if is_same_file(path, noted):
            subject = "it" if noted == path.absolute() else f"it leads to {noted}, which"
            reason = f"{subject} is {role}, and is left as it is: choose another name"
            raise FileExistsError(errno.EEXIST, reason, str(path))

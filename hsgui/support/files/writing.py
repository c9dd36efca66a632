"""Writing a file whole or not at all: a *draft* is written beside it, and then renamed over it."""

import errno
import os
import shutil
import sys
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from hsgui.support.files.inputs import DocumentKind, check_not_input
from hsgui.support.files.places import is_stream


def _error_about(path: Path, error: OSError) -> OSError:
    """Return the same error about `path`, so that its message does not name the draft."""
    may_be_open = sys.platform == "win32" and isinstance(error, PermissionError)
    hint = " (is it open in another program?)" if may_be_open else ""
    return OSError(error.errno, f"{error.strerror}{hint}", str(path))


def _unused_name(path: Path, stem: str, first_number: int) -> Path:
    """Return the first path beside `path`, named `stem` with a number, that does not exist."""
    numbered = (path.with_stem(f"{stem}-{number}") for number in count(first_number))
    return next(each for each in numbered if not each.exists())


def _new_draft(path: Path) -> Path:
    """Create an empty, hidden file in which to write what will become `path`."""
    folder = Path(tempfile.gettempdir()) if is_stream(path) else path.resolve().parent
    draft = folder / f".hsgui-{uuid.uuid4().hex[:12]}{path.suffix}"
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise _error_about(path, error) from None
    return draft


def _put_in_place(draft: Path, path: Path, rescue: bool, saving: DocumentKind | None) -> None:
    """Rename a finished draft to `path`. If that fails, `rescue` keeps the draft under a name nearby."""
    target = path.resolve()
    with draft.open("rb+") as written:
        os.fsync(written.fileno())
    try:
        check_not_input(path, saving)  # it may have become one while the draft was written
        _check_unprotected(target)
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        failure = _error_about(path, error)
        if rescue:
            spare = _unused_name(target, target.stem, first_number=2)
            draft.replace(spare)
            failure.strerror = f"{failure.strerror}; the results are in {spare.name} instead"
        raise failure from None


def _check_unprotected(path: Path) -> None:
    """Raise OSError if a file is read-only. Renaming over it would succeed even so."""
    if path.is_file():
        path.open("rb+").close()


@contextmanager
def replacing(path: Path, rescue: bool = False, saving: DocumentKind | None = None) -> Iterator[Path]:
    """Yield a new file to write, which becomes `path` only if the block succeeds.

    With `rescue`, for what took long to make, it gets a name nearby if `path` turns out to be locked.
    An input is refused, and so is a document that was read, unless one of its kind is being saved.
    """
    check_not_input(path, saving)
    draft = _new_draft(path)
    try:
        yield draft
        if is_stream(path):
            sys.stdout.flush()
            with draft.open("rb") as source, path.open("ab") as stream:
                shutil.copyfileobj(source, stream)
        else:
            _put_in_place(draft, path, rescue, saving)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, content: str, rescue: bool = False) -> None:
    """Write a UTF-8 file whole or not at all, as `replacing` does."""
    with replacing(path, rescue) as draft:
        draft.write_text(content, encoding="utf-8", newline="")


def check_writable(path: Path, saving: DocumentKind | None = None) -> None:
    """Raise OSError if an export to `path` would fail or replace an input. Call it before long work."""
    if path.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    check_not_input(path, saving)
    _new_draft(path).unlink()
    try:
        if not is_stream(path):
            _check_unprotected(path)
    except OSError as error:
        raise _error_about(path, error) from None


def set_aside(path: Path, why: str = "unreadable") -> Path | None:
    """Rename a file, with `why` in its name, so that it will not be written over. Return its new path, or None."""
    with suppress(OSError):
        if path.is_file():
            return path.rename(_unused_name(path, f"{path.stem}-{why}", first_number=1))
    return None

"""Writing a file whole or not at all."""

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


def _about(path: Path, error: OSError) -> OSError:
    hint = " (is it open in another program?)" * (sys.platform == "win32" and isinstance(error, PermissionError))
    return OSError(error.errno, f"{error.strerror}{hint}", str(path))


def _new_draft(path: Path) -> Path:
    folder = Path(tempfile.gettempdir()) if is_stream(path) else path.resolve().parent
    draft = folder / f".hsgui-{uuid.uuid4().hex[:12]}{path.suffix}"
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise _about(path, error) from None
    return draft


def _put_in_place(draft: Path, path: Path, rescue: bool, saving: DocumentKind | None) -> None:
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
        failure = _about(path, error)
        if rescue:
            spare = next(each for n in count(2) if not (each := target.with_stem(f"{target.stem}-{n}")).exists())
            failure.strerror = f"{failure.strerror}; the results are in {draft.replace(spare).name} instead"
        raise failure from None


def _check_unprotected(path: Path) -> None:
    """Renaming over a file would succeed even if its owner had made it read-only."""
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
        raise _about(path, error) from None


def set_aside(path: Path, why: str = "unreadable") -> Path | None:
    """Keep a file where it will not be written over."""
    with suppress(OSError):
        if path.is_file():
            return path.rename(
                next(each for n in count(1) if not (each := path.with_stem(f"{path.stem}-{why}-{n}")).exists())
            )
    return None

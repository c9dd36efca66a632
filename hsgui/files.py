"""Where the program keeps things, and how it writes them without destroying what was there."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).resolve().parent
# Inside the package in a wheel, beside it in a checkout.
RESOURCES = PACKAGE / "resources" if (PACKAGE / "resources").is_dir() else PACKAGE.parent / "resources"


def cache_folder() -> Path:
    return Path(os.environ.get("HSGUI_CACHE") or platformdirs.user_cache_dir("hsgui", appauthor=False))


def settings_folder() -> Path:
    return Path(os.environ.get("HSGUI_SETTINGS") or platformdirs.user_config_dir("hsgui", appauthor=False))


def _new_draft(path: Path) -> Path:
    draft = path.resolve().parent / f".hsgui-{uuid.uuid4().hex[:12]}{path.suffix}"
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    return draft


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a new file to write, which becomes `path` only if the block succeeds."""
    target, draft = path.resolve(), _new_draft(path)
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, content: str) -> None:
    with replacing(path) as draft:
        draft.write_text(content, encoding="utf-8", newline="")


def check_writable(path: Path) -> None:
    """Fail before long work, and not after it."""
    if path.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    _new_draft(path).unlink()

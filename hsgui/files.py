"""Where the program keeps things, and how it writes them without destroying what was there."""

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


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a new file to write, which becomes `path` only if the block succeeds."""
    target = path.resolve()
    draft = target.with_name(f".hsgui-{uuid.uuid4().hex[:12]}{path.suffix}")
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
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

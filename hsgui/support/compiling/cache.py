"""The machine code on disk. Each kernel has a folder, named by a digest, with numba's files and their checksum."""

import hashlib
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import _CacheLocator

from hsgui.support import files
from hsgui.support.compiling.fingerprints import DIGEST_LENGTH, fingerprint, short_digest

SHIPPED = files.RESOURCES / "kernels"  # compiled in advance; only the bundle has these
_NUMBA_FILES = "*.nb?"
_CHECKSUM_FILE = "checksum"
_UNUSED_SECONDS = 30 * 24 * 3600

Functions = Sequence[Callable[..., Any]]


def kernel_name(functions: Functions) -> str:
    """Return the name of the kernel made of these functions: its own, then those that it closes over."""
    return " ".join(f"{function.__module__}.{function.__name__}" for function in functions)


def _folder_of(functions: Functions) -> Path:
    key = short_digest(kernel_name(functions) + fingerprint([function.__module__ for function in functions]))
    return SHIPPED / key if (SHIPPED / key).is_dir() else files.cache_folder() / "kernels" / key


def is_on_disk(functions: Functions) -> bool:
    return (_folder_of(functions) / _CHECKSUM_FILE).is_file()


def _checksum(folder: Path) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(folder.rglob(_NUMBA_FILES)))).hexdigest()


def _make_empty(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    if any(folder.glob(_NUMBA_FILES)):
        raise OSError(f"{folder} cannot be emptied")


class Locator(_CacheLocator):
    """Tells numba to cache in `Locator.folder`. That folder's name identifies the source, so no stamp is needed."""

    folder = Path()

    def get_cache_path(self) -> str:
        return str(self.folder)

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, py_func: object, py_file: object) -> "Locator":
        return cls()

    def ensure_cache_path(self) -> None:
        pass


@contextmanager
def cache_for(functions: Functions) -> Iterator[None]:
    """Within the block, have numba load and save its machine code in this kernel's folder."""
    folder = _folder_of(functions)
    checksum_file = folder / _CHECKSUM_FILE
    # Damaged machine code would crash the process rather than raise, so it is checked before it is loaded.
    intact = checksum_file.is_file() and checksum_file.read_bytes() == _checksum(folder).encode()
    if not intact:
        _make_empty(folder)

    Locator.folder = folder
    usual_locators = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.Locator"
    try:
        yield
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = usual_locators

    with suppress(OSError):
        if not intact or checksum_file.read_text() != _checksum(folder):
            checksum_file.write_text(_checksum(folder))
        if folder.parent != SHIPPED:
            checksum_file.touch()  # in use, so not to be pruned


def _is_unused(file: Path) -> bool:
    return time.time() - file.stat().st_mtime > _UNUSED_SECONDS


def prune() -> None:
    """Remove compiled code that nothing has used for a month, such as that of earlier versions."""
    ends_in_digest = "*" + "[0-9a-f]" * DIGEST_LENGTH
    for entry in (files.cache_folder() / "kernels").glob(ends_in_digest):
        with suppress(OSError):
            if entry.name.startswith("complete-"):  # a file, which says that one version has compiled everything
                if _is_unused(entry):
                    entry.unlink()
            elif _is_unused(entry / _CHECKSUM_FILE):
                shutil.rmtree(entry)

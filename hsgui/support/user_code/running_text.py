"""Running the text of one of the user's files as a module."""

import atexit
import codecs
import importlib.util
import linecache
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType

from hsgui.support.checks import SettingError
from hsgui.support.user_code.errors import note_file

_WIDE_ENCODINGS = {codecs.BOM_UTF32_LE: "UTF-32", codecs.BOM_UTF16_LE: "UTF-16", codecs.BOM_UTF16_BE: "UTF-16"}


class WrongEncoding(SettingError):
    """Raised for a file that Python cannot decode."""


def run_text(text: bytes, path: Path, module: ModuleType) -> None:
    """Run `text`, which was read from `path`, in `module`."""
    lines = _decoded(text, path).splitlines(keepends=True)
    path = _file_that_holds(text, path)
    note_file(str(path))
    # Errors then quote this version's lines, even after the file has changed.
    linecache.cache[str(path)] = len(text), None, lines, str(path)
    exec(compile(text, path, "exec", dont_inherit=True), vars(module))


def _file_that_holds(text: bytes, path: Path) -> Path:
    """Return `path`, or a temporary copy of `text` if the file has changed or is on another machine.

    numba's `cache=True` would otherwise store this version's machine code as that of the file on disk.
    """
    with suppress(OSError):
        if path.read_bytes() == text:
            return path
    with suppress(OSError):
        copy = Path(tempfile.mkdtemp(dir=_temporary_folder().name), path.name)
        copy.write_bytes(text)
        return copy
    return path


@cache
def _temporary_folder() -> tempfile.TemporaryDirectory[str]:
    folder = tempfile.TemporaryDirectory(prefix="hsgui-code-", ignore_cleanup_errors=True)
    atexit.register(folder.cleanup)
    return folder


def _decoded(text: bytes, path: Path) -> str:
    """Decode a file as Python does, or raise an error that names its encoding."""
    wide = next((name for mark, name in _WIDE_ENCODINGS.items() if text.startswith(mark)), None)
    if wide is None and b"\0" in text[:2]:
        wide = "UTF-16"
    if wide is not None:
        raise WrongEncoding(f"{path.name} is saved as {wide}, which Python cannot read: save it as UTF-8")
    try:
        return importlib.util.decode_source(text)
    except (SyntaxError, UnicodeDecodeError):
        try:
            text.decode()
        except UnicodeDecodeError as error:
            line = text.count(b"\n", 0, error.start) + 1
            raise WrongEncoding(f"{path.name} is not saved as UTF-8 (see line {line}): save it as UTF-8") from None
        raise

"""Finding the data that a user's code names, and so the folder in which it should run."""

import hashlib
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path, PureWindowsPath

from hsgui.user_code.mentions import Mentions
from hsgui.user_code.working_folder import WorkingFolder, usual_folder

_NOT_DATA = {".py", ".study"}
_FIELD = re.compile(r"\{[^{}]*\}|%[\d.]*[dis]|\*+")  # of str.format, of %, or a wildcard
_EXTENSION = re.compile(r"\.[A-Za-z]\w{0,7}\Z")
_LARGE_BYTES = 1 << 20


def _is_relative(text: str) -> bool:
    """Return whether a string could be a relative path, on any system."""
    return bool(text.strip()) and not PureWindowsPath(text).anchor


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:  # most strings are not paths, and the system refuses some of them
        return False


def named_subfolders(folder: Path, strings: Collection[str]) -> list[str]:
    """Return the folders below `folder` that the strings name, alone or as in `Path(__file__).parent / "a" / "b"`."""
    parts = {text.strip("/\\").replace("\\", "/") for text in strings}
    parts = {text for text in parts if _is_relative(text) and text.strip(".") and ".." not in text}
    found = [""]
    for parent in found:
        if parent.count("/") < 2:
            below = (Path(parent, part) for part in sorted(parts))
            found += [each.as_posix() for each in below if _exists(folder / each) and (folder / each).is_dir()]
    return sorted(set(found) - {""})


def named_files(folder: Path, strings: Collection[str]) -> Iterator[str]:
    """Yield the path from `folder` of each file that the strings name."""
    for subfolder in ["", *named_subfolders(folder, strings)]:
        for text in sorted(filter(_is_relative, strings)):
            place = Path(subfolder, text)
            if _exists(folder / place) and (folder / place).is_file():
                yield place.as_posix()


def data_digests(folder: Path, mentions: Mentions) -> dict[str, str]:
    """Return a digest of each data file that the code names, by its path from `folder`."""
    digests = {}
    for place in named_files(folder, mentions.strings):
        if Path(place).suffix not in _NOT_DATA:
            with suppress(OSError):
                digests[place] = _digest_of(folder / place)
    return digests


def _digest_of(path: Path) -> str:
    status = path.stat()
    if status.st_size > _LARGE_BYTES:
        return _remembered_digest(path, status.st_mtime_ns, status.st_size)
    return _read_digest(path)


@lru_cache(maxsize=64)
def _remembered_digest(path: Path, modified: int, size: int) -> str:
    return _read_digest(path)


def _read_digest(path: Path) -> str:
    """Digest a file without its carriage returns, which git adds on Windows."""
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(_LARGE_BYTES):
            digest.update(block.replace(b"\r", b""))
    return digest.hexdigest()[:20]


def _names_something_in(folder: Path, text: str) -> bool:
    """Return whether a string names something in `folder`, perhaps as a pattern such as "run{}.csv"."""
    if _exists(folder / text):
        return True
    if not _EXTENSION.search(text):
        return False
    pattern = _FIELD.sub("*", "*" + text if _EXTENSION.match(text) else text)
    with suppress(OSError, ValueError):
        return any(folder.glob(pattern))
    return False


def working_folder_for(folder: Path, mentions: Mentions) -> WorkingFolder:
    """Choose the working folder in which code from `folder` will find the data that it names."""
    if "chdir" in mentions.names or not folder.is_dir():
        return WorkingFolder()  # it sees to that itself, or has been sent from another machine
    paths = {text for text in mentions.strings if _is_relative(text) and text.strip(".")}
    beside = {text for text in paths if _names_something_in(folder, text)}
    names_usual = any(_names_something_in(usual_folder(), text) for text in paths - beside)
    # Code that uses __file__ may find what is beside it that way, and mean its other paths as any script would.
    if beside and not (names_usual and "__file__" in mentions.names):
        return WorkingFolder(lambda: folder)
    return WorkingFolder(usual_folder) if names_usual else WorkingFolder()

"""Finding the data that a user's code names, and so the folder in which it should run."""

import hashlib
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from pathlib import Path, PureWindowsPath

from hsgui.support.user_code.mentions import Mentions
from hsgui.support.user_code.working_folder import WorkingFolder, usual_folder

_NOT_DATA = {".py", ".study"}
_FIELD = re.compile(r"\{[^{}]*\}|%[\d.]*[dis]|\*+")  # of str.format, of %, or a wildcard
_EXTENSION = re.compile(r"\.[A-Za-z]\w{0,7}\Z")
_LARGE_BYTES = 1 << 20
_MAX_MATCHES = 1000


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
    for parent in found:  # it grows as the loop runs
        if parent.count("/") < 2:  # so nothing is looked for within a folder three levels down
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


def named_data(folder: Path, mentions: Mentions) -> set[str]:
    """Return the place of each data file that the code names, exactly or with a field, as in f"run{i}.csv"."""
    places = set(named_files(folder, mentions.strings))
    for text in filter(_is_relative, mentions.strings):
        if _FIELD.search(text) and not _is_vague(text):
            matches = islice(_matches(folder, text), _MAX_MATCHES)
            places |= {path.relative_to(folder).as_posix() for path in matches if path.is_file()}
    return {place for place in places if Path(place).suffix not in _NOT_DATA}


def data_digests(folder: Path, places: Collection[str]) -> dict[str, str]:
    """Return a digest of each of these files that can be read."""
    digests = {}
    for place in sorted(places):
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
    """Digest a large file only once for each time of change and size, which are part of the cache's key."""
    return _read_digest(path)


def _read_digest(path: Path) -> str:
    """Digest a file without its carriage returns, which git adds on Windows."""
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(_LARGE_BYTES):
            digest.update(block.replace(b"\r", b""))
    return digest.hexdigest()[:20]


def _is_vague(text: str) -> bool:
    """Return whether a string gives no more of a file's name than its extension, as ".csv" and "*.csv" do."""
    return bool(_EXTENSION.match(_FIELD.sub("", text)))


def _matches(folder: Path, text: str) -> Iterator[Path]:
    """Yield what a string names in `folder`, exactly or as a pattern such as "run{}.csv"."""
    if _exists(folder / text):
        yield folder / text
    elif _EXTENSION.search(text):
        with suppress(OSError, ValueError):
            yield from folder.glob(_FIELD.sub("*", "*" + text if _is_vague(text) else text))


def working_folder_for(folder: Path, mentions: Mentions) -> WorkingFolder:
    """Choose the working folder in which code from `folder` will find the data that it names."""
    if "chdir" in mentions.names or not folder.is_dir():
        return WorkingFolder()  # it sees to that itself, or has been sent from another machine
    in_commands = {word for text in mentions.strings for word in text.split() if _EXTENSION.search(word)}
    paths = {text for text in mentions.strings | in_commands if _is_relative(text) and text.strip(".")}
    beside = {text for text in paths if any(_matches(folder, text))}
    in_usual = {text for text in paths if any(_matches(usual_folder(), text))}
    # Code that uses __file__ may find what is beside it that way, and mean its other paths as any script would.
    has_both_kinds = bool(in_usual - beside) and "__file__" in mentions.names
    is_clearly_beside = not all(map(_is_vague, beside)) and not has_both_kinds
    if is_clearly_beside or (beside and not in_usual):
        return WorkingFolder(lambda: folder)
    return WorkingFolder(usual_folder) if in_usual else WorkingFolder()

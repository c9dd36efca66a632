"""The one definition of a user's code: a file, with all that it imports from beside it."""

import codecs
import hashlib
import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from hsgui.support.checks import SettingError
from hsgui.support.user_code.data_files import data_digests, named_data, named_files, named_subfolders
from hsgui.support.user_code.mentions import Mentions, mentions_in
from hsgui.support.user_code.neighbours import find_module, is_library_folder, is_package, package_of

_MAX_POSSIBLE_MODULES = 500
Stamps = dict[Path, tuple[int, int] | None]  # each file's time of change and size, or None if it is missing
_latest_stamps: dict[Path, Stamps] = {}


@dataclass(frozen=True)
class Sources:
    """The text of a user's code at one moment. It holds no Path, so it can be sent to any system.

    A place is a path from the file's folder, with forward slashes.
    """

    file: str  # its absolute path, with forward slashes
    texts: Mapping[str, bytes]  # by place: the file itself, and its neighbours
    modules: Mapping[str, str]  # the place of each neighbour, by the name under which it is imported
    data: Mapping[str, str]  # by place, a digest of each data file that the code names, or read as it was loaded
    mentions: Mentions = field(compare=False)
    path_folders: tuple[str, ...] = ()  # the places of other folders that it may put on `sys.path`

    @property
    def path(self) -> Path:
        """The file itself."""
        return Path(self.file)

    def path_of(self, place: str) -> Path:
        """Return the absolute path of a place."""
        return Path(os.path.normpath(self.path.parent / place))

    def certain_modules(self) -> dict[str, str]:
        """Return those of `modules` that can be imported whatever the code does to `sys.path`."""
        folder = self.path.parent
        if not self.path_folders or not self.path.is_file():  # on another machine there is nowhere else to look
            return dict(self.modules)
        return {name: place for name, place in self.modules.items() if find_module(folder, name.split(".")[0], None)}

    @cached_property
    def digest(self) -> str:
        """A digest of the code alone. Line ends, the file's name and the folder's location do not change it."""
        digest = hashlib.sha256()
        labelled = {("" if place == self.path.name else place): text for place, text in self.texts.items()}
        for place, text in sorted(labelled.items()):
            plain = with_plain_line_ends(text).removeprefix(codecs.BOM_UTF8)
            digest.update(f"{place}\0{len(plain)}\0".encode(errors="replace") + plain)
        return digest.hexdigest()[:20]


def with_plain_line_ends(text: bytes) -> bytes:
    """Return the text with every line ended by a line feed alone, as Python reads it."""
    return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def read_text(path: Path) -> bytes:
    """Return a file's bytes, or raise SettingError."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise SettingError(f"{path} cannot be read: {error.strerror}") from None


def read_sources(path: Path) -> Sources:
    """Read a file and every neighbour that it could import. Nothing is run."""
    reader = _Reader(path)
    return Sources(
        file=path.as_posix(),
        texts=reader.texts,
        modules=reader.modules,
        data=data_digests(path.parent, named_data(path.parent, reader.mentions)),
        mentions=reader.mentions,
        path_folders=tuple(reader.path_folders),
    )


class _Reader:
    """Follows a file's imports through its folder."""

    def __init__(self, path: Path) -> None:
        self._folder = path.parent
        self.texts = {path.name: read_text(path)}
        self.modules: dict[str, str] = {}
        self.path_folders: list[str] = []
        self.mentions = Mentions()
        self.mentions.add(mentions_in(self.texts[path.name], package_of(path.parent)))
        known = 0
        while known < len(self.texts):  # until no new file turns up
            known = len(self.texts)
            self._follow_mentions()
        if self.mentions.computes_imports:
            # Any module here could be the one. Most are not, so what they mention is not followed.
            for place in islice(self._possible_modules(), _MAX_POSSIBLE_MODULES):
                self._read(place)

    def _follow_mentions(self) -> None:
        """Read the neighbours that the files read so far import or name."""
        may_extend_path = not self.mentions.modules.isdisjoint({"sys", "site"})
        if may_extend_path and not self.mentions.names.isdisjoint({"path", "addsitedir"}):
            self.path_folders = self._folders_it_may_add()
        for name in sorted(self.mentions.modules):
            self._add_module(name, self.path_folders)
        for place in list(named_files(self._folder, self.mentions.strings)):
            if place.endswith(".py") and self._read(place):
                self.mentions.add(mentions_in(self.texts[place], ""))

    def _folders_it_may_add(self) -> list[str]:
        """Return the places of the folders that the code names, nearest first, as in a project's "../src"."""
        strings = {text.replace("\\", "/").lstrip("./") for text in self.mentions.strings}
        places = named_subfolders(self._folder, strings)
        for above in ("..", "../.."):
            places += [f"{above}/{each}" for each in named_subfolders(self._folder / above, strings)]
            places.append(above)
        return places

    def _add_module(self, name: str, subfolders: list[str]) -> None:
        """Add a module and the packages above it, if they are neighbours."""
        if name in self.modules:
            return
        package = name.rpartition(".")[0]
        if package:
            self._add_module(package, subfolders)
            if package not in self.modules:
                return
        place = find_module(self._folder, name, self.modules.get(package), subfolders)
        if place is None:
            return
        if place.endswith("/"):
            self.modules[name] = place
        elif self._read(place):
            self.modules[name] = place
            self.mentions.add(mentions_in(self.texts[place], name if is_package(place) else package))

    def _read(self, place: str) -> bool:
        """Keep a file's text, and return whether it could be read. If not, importing it will say why."""
        with suppress(OSError):
            if place not in self.texts:
                self.texts[place] = (self._folder / place).read_bytes()
        return place in self.texts

    def _possible_modules(self) -> Iterator[str]:
        """Yield the place of each Python file in the folder, its packages, and the subfolders that the code names."""
        stems = {text.partition(".")[0] for text in self.mentions.strings}  # "models." names the folder models
        folders = [self._folder / each for each in ("", *named_subfolders(self._folder, self.mentions.strings | stems))]
        for folder in folders:
            if not is_library_folder(folder):
                yield from (file.relative_to(self._folder).as_posix() for file in sorted(folder.glob("*.py")))
                folders += [file.parent for file in sorted(folder.glob("*/__init__.py")) if file.parent not in folders]


def stamps_of(path: Path) -> Stamps:
    """Return stamps that change when a file or one of its neighbours is saved. It is cheap enough to poll."""
    latest = _latest_stamps.get(path)
    if latest is not None and latest == stamps_at(latest):
        return latest
    watched = [path]
    with suppress(SettingError):
        sources = read_sources(path)
        watched += map(sources.path_of, sources.texts)
        # A module that is imported but missing may be written next.
        watched += [path.with_name(f"{name}.py") for name in sources.mentions.modules if name.isidentifier()]
    _latest_stamps[path] = stamps_at(watched)
    return _latest_stamps[path]


def stamps_at(paths: Collection[Path]) -> Stamps:
    """Return the stamps of these files."""
    stamps: Stamps = dict.fromkeys(paths)
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            stamps[path] = status.st_mtime_ns, status.st_size
    return stamps

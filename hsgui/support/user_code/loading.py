"""Running a user's file, once for each version of its code."""

import hashlib
import os
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import ModuleType

from hsgui.support import files
from hsgui.support.checks import SettingError
from hsgui.support.user_code import opened_files, stand_ins
from hsgui.support.user_code.data_files import data_digests, named_data, working_folder_for
from hsgui.support.user_code.errors import explained
from hsgui.support.user_code.importer import Importer
from hsgui.support.user_code.neighbours import package_of
from hsgui.support.user_code.running_text import WrongEncoding, run_text
from hsgui.support.user_code.sole_use import SoleUse
from hsgui.support.user_code.sources import Sources, Stamps, read_sources, stamps_at, stamps_of, with_plain_line_ends

_recent: deque["UserCode"] = deque(maxlen=64)


class UserCode:
    """One version of a user's code, which has been run.

    Attributes:
        module: The file itself.
        sources: Its text, with that of the neighbours that it could import, or did import as it was loaded.
        imported_at_load: The names of the latter.
        stamps_when_read: Those of its files and its data, when they were last found to hold this version.
    """

    def __init__(self, found: Sources) -> None:
        """Run the code, or raise a SettingError that points at the user's line."""
        folder = found.path.parent
        self._found = found
        self._working_folder = working_folder_for(folder, found.mentions)
        self._importer = Importer(found, self._working_folder)
        self._sole_use = SoleUse(found, self._importer)
        self.stamps_when_read: Stamps = {}
        self.module = ModuleType(_module_name(found))
        vars(self.module).update(
            __file__=str(found.path), __package__=package_of(folder), __builtins__=self._importer.builtins
        )
        with opened_files.recording_reads() as self._data_read:
            self._run()
        self.imported_at_load = tuple(name for name in self._importer.modules if name != self.module.__name__)
        data = named_data(folder, found.mentions) | {_place_of(path, folder) for path in self._data_read}
        self.sources = replace(
            found,
            texts=dict(self._importer.texts),
            modules={**found.modules, **self._importer.places},
            data=data_digests(folder, data),  # afterwards, as it may have written some itself
        )

    def _run(self) -> None:
        path = self._found.path
        stand_ins.install_finder()
        try:
            with self.surroundings():
                self._importer.add(self.module, partial(run_text, self._found.texts[path.name], path, self.module))
        except WrongEncoding:
            raise
        except (Exception, SystemExit) as error:
            raise SettingError(explained(error) or f"{path.name}: {error}") from error

    @property
    def needs_surroundings(self) -> bool:
        """Whether its functions must be called within `surroundings`."""
        return self._working_folder.get is not None or self._sole_use.is_needed

    @contextmanager
    def surroundings(self) -> Iterator[None]:
        """Give the code its working folder and its modules' names, within the block."""
        with self._working_folder.entered(), self._sole_use.entered():
            yield

    def data_stamps(self) -> Stamps:
        """Return the stamps of the data that it read as it was loaded, except any that it writes itself."""
        return stamps_at([path for path in self._data_read if not opened_files.is_written(path)])

    def is_untouched(self) -> bool:
        """Return whether none of its files, and none of that data, has been saved since it was read."""
        present = stamps_of(self.sources.path) | self.data_stamps()
        return present.items() <= self.stamps_when_read.items()

    def is_version(self, found: Sources) -> bool:
        """Return whether this is the code that has just been read, with the same data."""
        if (found.file, found.digest) != (self._found.file, self._found.digest):
            return False
        if data_digests(found.path.parent, {*found.data, *self.sources.data}) != self.sources.data:
            return False
        unforeseen = self._importer.texts.keys() - self._found.texts.keys()
        try:
            return all(found.path_of(place).read_bytes() == self._importer.texts[place] for place in unforeseen)
        except OSError:
            return False

    def was_sent_as(self, sources: Sources) -> bool:
        """Return whether `sources`, which came out of a pickle, stand for this code."""
        return sources in (self._found, self.sources)


def _module_name(sources: Sources) -> str:
    """Name a module after the file's own text alone, since numba's caches find it by name while that is the same."""
    text = with_plain_line_ends(sources.texts[sources.path.name])
    return f"hsgui_user_{hashlib.sha256(text).hexdigest()[:16]}"


def _place_of(path: Path, folder: Path) -> str:
    with suppress(ValueError):  # it is on another drive
        path = Path(os.path.relpath(path, folder))
    return path.as_posix()


def load(path: Path) -> UserCode:
    """Run a file, unless this version of its code has been run on the same data."""
    stamps = stamps_of(path)
    code = _recent_or_new(read_sources(path), UserCode.is_version)
    code.stamps_when_read = stamps | code.data_stamps()
    for place in (*code.sources.texts, *code.sources.data):
        files.note_input(code.sources.path_of(place))
    return code


def restore(sources: Sources) -> UserCode:
    """Run code that another process has sent, whose files need not be on this machine."""
    return _recent_or_new(sources, UserCode.was_sent_as)


def _recent_or_new(sources: Sources, matches: Callable[[UserCode, Sources], bool]) -> UserCode:
    """Return the recently run code that `matches` the sources, or else run them."""
    for code in list(_recent):
        if matches(code, sources):
            return code
    code = UserCode(sources)
    _recent.appendleft(code)
    return code


def modules_of(module: ModuleType) -> list[ModuleType]:
    """Return the module of a user's file, followed by the neighbours that it has imported so far."""
    importer = vars(module)["__builtins__"][stand_ins.IMPORTER]
    return [module, *(each for each in importer.modules.values() if each is not module and type(each) is ModuleType)]


def is_loading() -> bool:
    """Return whether the caller is a file that hsgui is running."""
    return stand_ins.calling_importer() is not None

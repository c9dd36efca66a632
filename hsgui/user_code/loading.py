"""Running a user's file, once for each version of its code."""

import sys
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path
from types import ModuleType

from hsgui import files
from hsgui.checks import SettingError
from hsgui.user_code import stand_ins
from hsgui.user_code.data_files import data_digests, working_folder_for
from hsgui.user_code.errors import explained
from hsgui.user_code.importer import Importer
from hsgui.user_code.neighbours import package_of
from hsgui.user_code.running_text import WrongEncoding, run_text
from hsgui.user_code.sources import Sources, Stamps, read_sources, stamps_of

_PROCESS_LIBRARIES = {"multiprocessing", "concurrent", "joblib", "loky", "dask", "distributed", "pathos", "ray"}
_recent: deque["UserCode"] = deque(maxlen=64)


class UserCode:
    """One version of a user's code, which has been run.

    Attributes:
        module: The file itself.
        sources: Its text, with that of the neighbours that it could import, or did import as it was loaded.
        imported_at_load: The names of the latter.
        working_folder: Where it finds the data that it names.
        stamps: Those of its files, when they were last found to hold this version.
    """

    def __init__(self, found: Sources) -> None:
        """Run the code, or raise a SettingError that points at the user's line."""
        path = found.path
        self._found = found
        self.working_folder = working_folder_for(path.parent, found.mentions)
        self._importer = Importer(found, self.working_folder)
        self.stamps: Stamps = {}
        self.module = ModuleType(_unused_module_name(found))
        vars(self.module).update(
            __file__=str(path), __package__=package_of(path.parent), __builtins__=self._importer.builtins
        )
        self._run()
        self.imported_at_load = tuple(self._importer.modules)
        self.sources = replace(
            found,
            texts=dict(self._importer.texts),
            modules=dict(self._importer.places),
            data=data_digests(path.parent, found.mentions),  # again, as it may have written some itself
        )

    def _run(self) -> None:
        path = self._found.path
        stand_ins.install_finder()
        libraries = {name.partition(".")[0] for name in self._found.mentions.modules}
        if libraries & _PROCESS_LIBRARIES and str(path.parent) not in sys.path:
            sys.path.append(str(path.parent))  # the processes that it starts can find its neighbours no other way
        sys.modules[self.module.__name__] = self.module
        try:
            with self.working_folder.entered():
                run_text(self._found.texts[path.name], path, self.module)
        except (Exception, SystemExit) as error:
            sys.modules.pop(self.module.__name__, None)
            place = "" if isinstance(error, WrongEncoding) else explained(error) or f"{path.name}: {error}"
            raise SettingError(place or str(error)) from error

    def is_untouched(self) -> bool:
        """Return whether none of its files has been saved since it was read."""
        return self.stamps == stamps_of(self.sources.path)

    def is_version(self, found: Sources) -> bool:
        """Return whether this is the code that has just been read, with the same data."""
        if (found.file, found.digest, found.data) != (self._found.file, self._found.digest, self.sources.data):
            return False
        unforeseen = self._importer.texts.keys() - self._found.texts.keys()
        try:
            return all(found.path_of(place).read_bytes() == self._importer.texts[place] for place in unforeseen)
        except OSError:
            return False

    def was_sent_as(self, sources: Sources) -> bool:
        """Return whether `sources`, which came out of a pickle, stand for this code."""
        return sources in (self._found, self.sources)


def _unused_module_name(sources: Sources) -> str:
    """Name a module after its text, so that its compiled code is found again, wherever the folder is."""
    names = (f"hsgui_user_{sources.digest}_{number}" for number in count())
    return next(name for name in names if name not in sys.modules)


def load(path: Path) -> UserCode:
    """Run a file, unless this version of its code has been run on the same data."""
    stamps = stamps_of(path)
    found = read_sources(path)
    for place in (*found.texts, *found.data):
        files.note_input(found.path_of(place))
    code = _recent_or_new(found, UserCode.is_version)
    code.stamps = stamps
    return code


def restore(sources: Sources) -> UserCode:
    """Run code that another process has sent, whose files need not be on this machine."""
    return _recent_or_new(sources, UserCode.was_sent_as)


def _recent_or_new(sources: Sources, matches: Callable[[UserCode, Sources], bool]) -> UserCode:
    for code in list(_recent):
        if matches(code, sources):
            return code
    code = UserCode(sources)
    _recent.appendleft(code)
    return code


def modules_of(module: ModuleType) -> list[ModuleType]:
    """Return the module of a user's file, followed by the neighbours that it has imported so far."""
    importer = vars(module)["__builtins__"][stand_ins.IMPORTER]
    return [module, *importer.modules.values()]


def is_loading() -> bool:
    """Return whether the caller is a file that hsgui is running."""
    return stand_ins.calling_importer() is not None

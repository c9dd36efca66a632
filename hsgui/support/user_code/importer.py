"""Giving each version of a user's code its own copies of the modules beside it."""

import builtins
import importlib
import importlib.util
import sys
import threading
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

from hsgui.support import files
from hsgui.support.user_code import stand_ins
from hsgui.support.user_code.mentions import absolute_name
from hsgui.support.user_code.neighbours import find_module, is_library_folder, is_package
from hsgui.support.user_code.running_text import run_text
from hsgui.support.user_code.sources import Sources, read_text
from hsgui.support.user_code.working_folder import WorkingFolder


class Importer:
    """Serves the imports of one version of a user's code.

    Python keeps one module of each name, so two folders that each have a `model.py` would share it. The user's modules
    therefore get built-ins of their own, whose `__import__` is `import_statement`. It runs neighbours from the text
    in `sources`, so one that is imported late is still of this version, and leaves all else to Python.
    """

    def __init__(self, sources: Sources, working_folder: WorkingFolder) -> None:
        self.modules: dict[str, ModuleType] = {}  # those run so far, by name
        self.places = sources.certain_modules()  # more are added as they are looked for
        self.texts = dict(sources.texts)  # likewise
        self._sources = sources
        self._working_folder = working_folder
        self._not_neighbours: set[str] = set()
        self._path_searched = list(sys.path)
        self._locks: defaultdict[str, threading.RLock] = defaultdict(threading.RLock)
        changes_builtins = not sources.mentions.modules.isdisjoint({"builtins", "gettext"})
        self.builtins = _LiveBuiltins() if changes_builtins else dict(vars(builtins))
        self.builtins.update({"__import__": self.import_statement, stand_ins.IMPORTER: self})
        self._importlib = ModuleType("importlib")  # what the user's code gets from `import importlib`
        vars(self._importlib).update(
            import_module=self.import_module,
            reload=self.reload,
            __import__=self.import_statement,
            __getattr__=partial(getattr, importlib),
        )

    def import_statement(
        self,
        name: str,
        globals: Mapping[str, Any] | None = None,
        locals: Mapping[str, Any] | None = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        """Do what `__import__` does."""
        name = absolute_name(name, (globals or {}).get("__package__") or "", level)
        if not name:
            raise ImportError("this file is in no package, so import its neighbours without the dot")
        top = name.partition(".")[0]
        if not self.has(top):
            stand_ins.refuse_anothers(top)
            module = builtins.__import__(name, globals, locals, fromlist or ())
            return self._importlib if module is importlib else module
        module = self.neighbour(name)
        if not fromlist:
            return self.modules[top]
        wanted_names = getattr(module, "__all__", ()) if "*" in fromlist else fromlist
        for wanted in wanted_names:
            if not hasattr(module, wanted) and self.has(f"{name}.{wanted}"):
                # It is set here too for a circular import, in which the submodule has not finished.
                setattr(module, wanted, self.neighbour(f"{name}.{wanted}"))
        return module

    def import_module(self, name: str, package: str | None = None) -> ModuleType:
        """Do what `importlib.import_module` does."""
        name = importlib.util.resolve_name(name, package)
        top = name.partition(".")[0]
        if self.has(top):
            return self.neighbour(name)
        stand_ins.refuse_anothers(top)
        return importlib.import_module(name)

    def reload(self, module: ModuleType) -> ModuleType:
        """Do what `importlib.reload` does. A neighbour runs the text of this version again."""
        if self.modules.get(module.__name__) is not module:
            return importlib.reload(module)
        self.run_in(module.__name__, module)
        return module

    def has(self, name: str) -> bool:
        """Return whether a module of this name lies beside the file."""
        if name in self.places:
            return True
        if self._path_searched != sys.path:
            self._path_searched = list(sys.path)
            self._not_neighbours.clear()
        if name in self._not_neighbours:
            return False
        package = name.rpartition(".")[0]
        place = None
        if not package or self.has(package):
            place = find_module(self._sources.path.parent, name, self.places.get(package), self._added_folders())
        if place is None:
            self._not_neighbours.add(name)
            return False
        self.places[name] = place
        return True

    def neighbour(self, name: str) -> ModuleType:
        """Return a module from beside the file, and run it if this is the first time."""
        package, _, last_name = name.rpartition(".")
        if package and package not in self.modules:
            self.neighbour(package)
        # As in Python there is a lock for each module, so one may start threads that import others.
        with self._working_folder.entered(), self._locks[name]:
            if name not in self.modules:
                if not self.has(name):
                    raise ModuleNotFoundError(f"No module named {name!r}", name=name)
                module = importlib.util.module_from_spec(self.spec_of(name))
                self.add(module, partial(self.run_in, name, module))
                if package:
                    setattr(self.modules[package], last_name, self.modules[name])
            return self.modules[name]

    def add(self, module: ModuleType, run: Callable[[], None]) -> None:
        """Make a module one of this version's, and run it."""
        name = module.__name__
        self.modules[name] = module  # before it runs, for circular imports
        try:
            self.modules[name] = stand_ins.run_standing_in(module, run)
        except BaseException:
            del self.modules[name]
            raise

    def spec_of(self, name: str) -> ModuleSpec:
        """Return a description of a neighbour, for Python's import system."""
        place = self.places[name]
        path = self._sources.path_of(place)
        if place.endswith("/"):
            bare_folder = ModuleSpec(name, None, is_package=True)
            bare_folder.submodule_search_locations = [str(path)]
            return bare_folder
        folders = [str(path.parent)] if is_package(place) else None
        spec = importlib.util.spec_from_file_location(name, path, submodule_search_locations=folders)
        assert spec is not None
        return spec

    def run_in(self, name: str, module: ModuleType) -> None:
        """Run a neighbour's code in a module object."""
        place = self.places[name]
        if place.endswith("/"):
            return
        path = self._sources.path_of(place)
        if place not in self.texts:
            self.texts[place] = read_text(path)
            files.note_input(path)
        vars(module)["__builtins__"] = self.builtins
        if place.endswith(".py"):
            run_text(self.texts[place], path, module)
        elif (loader := self.spec_of(name).loader) is not None:  # it is compiled
            loader.exec_module(module)

    def _added_folders(self) -> list[str]:
        """Return the places of the folders on `sys.path` that are below the file's, or that the code names."""
        folder = self._sources.path.parent
        named = {self._sources.path_of(place).resolve(): place for place in self._sources.path_folders}
        places = []
        for entry in (Path(entry).resolve() for entry in sys.path if entry):
            if entry in named:
                places.append(named[entry])
            elif folder in entry.parents and not is_library_folder(entry):
                places.append(entry.relative_to(folder).as_posix())
        return places


class _LiveBuiltins(dict[str, Any]):
    """Built-ins that include any which are added later. They are slower than a copy."""

    def __missing__(self, name: str) -> Any:
        return vars(builtins)[name]

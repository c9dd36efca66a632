"""Giving each version of a user's code its own copies of the modules beside it."""

import builtins
import importlib
import importlib.util
import sys
import threading
from collections.abc import Mapping, Sequence
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

from hsgui import files
from hsgui.user_code import stand_ins
from hsgui.user_code.mentions import absolute_name
from hsgui.user_code.neighbours import find_module, is_library_folder, is_package
from hsgui.user_code.running_text import run_text
from hsgui.user_code.sources import Sources, read_text
from hsgui.user_code.working_folder import WorkingFolder


class Importer:
    """Serves the imports of one version of a user's code.

    Python keeps one module of each name, so two folders that each have a `model.py` would share it. The user's modules
    therefore get built-ins of their own, whose `__import__` is `import_statement`. It runs neighbours from the text
    in `sources`, so one that is imported late is still of this version, and leaves all else to Python.
    """

    def __init__(self, sources: Sources, working_folder: WorkingFolder) -> None:
        self.modules: dict[str, ModuleType] = {}  # the neighbours imported so far
        self.places = dict(sources.modules)  # with any that reading the code did not foresee
        self.texts = dict(sources.texts)  # likewise
        self.builtins = vars(builtins) | {"__import__": self.import_statement, stand_ins.IMPORTER: self}
        self._sources = sources
        self._working_folder = working_folder
        self._not_neighbours: set[str] = set()
        self._lock = threading.RLock()
        self._importlib = ModuleType("importlib")
        vars(self._importlib).update(import_module=self.import_module, __import__=self.import_statement)
        vars(self._importlib).update(__getattr__=lambda name: getattr(importlib, name))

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
        for wanted in getattr(module, "__all__", ()) if "*" in fromlist else fromlist:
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

    def has(self, name: str) -> bool:
        """Return whether a module of this name lies beside the file."""
        if name in self.places or name in self._not_neighbours:
            return name in self.places
        package = name.rpartition(".")[0]
        place = None
        if not package or self.has(package):
            place = find_module(self._sources.path.parent, name, self.places.get(package), self._added_subfolders())
        if place is None:
            self._not_neighbours.add(name)
            return False
        self.places[name] = place
        return True

    def neighbour(self, name: str) -> ModuleType:
        """Return a module from beside the file, and run it if this is the first time."""
        with self._working_folder.entered(), self._lock:
            package, _, last_name = name.rpartition(".")
            if package:
                self.neighbour(package)
            if name not in self.modules:
                if not self.has(name):
                    raise ModuleNotFoundError(f"No module named {name!r}", name=name)
                self._run(name)
                if package:
                    setattr(self.modules[package], last_name, self.modules[name])
            return self.modules[name]

    def _added_subfolders(self) -> list[str]:
        """Return the folders below the file's that are on `sys.path`."""
        folder = self._sources.path.parent
        entries = [Path(entry).resolve() for entry in sys.path if entry]
        below = [entry for entry in entries if folder in entry.parents and not is_library_folder(entry)]
        return [entry.relative_to(folder).as_posix() for entry in below]

    def _run(self, name: str) -> None:
        place = self.places[name]
        path = self._sources.path_of(place)
        if place.endswith("/"):
            spec = ModuleSpec(name, None, is_package=True)
            spec.submodule_search_locations = [str(path)]
        else:
            if place not in self.texts:
                self.texts[place] = read_text(path)
                files.note_input(path)
            folders = [str(path.parent)] if is_package(place) else None
            found = importlib.util.spec_from_file_location(name, path, submodule_search_locations=folders)
            assert found is not None
            spec = found
        module = importlib.util.module_from_spec(spec)
        vars(module)["__builtins__"] = self.builtins
        self.modules[name] = module  # before it runs, for circular imports
        try:
            with stand_ins.standing_in_for(module):
                if place.endswith(".py"):
                    run_text(self.texts[place], path, module)
                elif spec.loader is not None:
                    spec.loader.exec_module(module)
        except BaseException:
            del self.modules[name]
            raise

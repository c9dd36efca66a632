"""Letting libraries find a user's modules by name.

pickle, dataclasses and numba look modules up in `sys.modules`, which has room for one of each name. So it gets a
stand-in, which passes every request on to the module of whichever user's code is asking.
"""

import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import module_from_spec
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any, Protocol

IMPORTER = "__hsgui_importer__"  # the key under which the built-ins of a user's module hold its Importer
_latest: dict[str, ModuleType] = {}  # by name, for a request that comes from no user's code
_served: list["Neighbours"] = []  # in a block of `serving`, the last of these answers such requests
_to_withdraw: set[str] = set()  # stand-ins that would hide the program's own modules after that block


class Neighbours(Protocol):
    """What this module needs of an Importer."""

    modules: dict[str, ModuleType]

    def has(self, name: str) -> bool:
        """Return whether a module of this name lies beside the file."""

    def neighbour(self, name: str) -> ModuleType:
        """Return that module."""

    def spec_of(self, name: str) -> ModuleSpec:
        """Return a description of that module, for Python's import system."""

    def run_in(self, name: str, module: ModuleType) -> None:
        """Run that module's code in a module object."""


def calling_importer() -> Neighbours | None:
    """Return the Importer of the nearest user's code among the callers."""
    frame: FrameType | None = sys._getframe()
    while frame is not None and IMPORTER not in frame.f_builtins:
        frame = frame.f_back
    return None if frame is None else frame.f_builtins[IMPORTER]


class _StandIn(ModuleType):
    """Stands for the caller's own module of its name."""

    def __getattribute__(self, attribute: str) -> Any:
        name = ModuleType.__getattribute__(self, "__name__")
        importer = _answering_importer()
        if importer is None or not (name in importer.modules or importer.has(name)):
            return getattr(_latest[name], attribute)
        if attribute == "__spec__":
            return _finder.find_spec(name)
        if name in importer.modules:
            return getattr(importer.modules[name], attribute)
        if attribute.startswith("__"):  # libraries read these of all sys.modules, and that must run nothing
            return getattr(module_from_spec(_spec_with_loader(importer, name)), attribute)
        return getattr(importer.neighbour(name), attribute)

    def __setattr__(self, attribute: str, value: Any) -> None:
        if type(value) is _StandIn:  # Python would put a submodule's stand-in in its package
            return
        name = ModuleType.__getattribute__(self, "__name__")
        importer = _answering_importer()
        own = None if importer is None else importer.modules.get(name)
        setattr(own or _latest[name], attribute, value)


def _answering_importer() -> Neighbours | None:
    """Return the Importer that should answer a request now: the caller's, or else the one being served."""
    return calling_importer() or next(reversed(_served), None)


@contextmanager
def serving(importer: Neighbours, names: Collection[str]) -> Iterator[None]:
    """Make these names mean the importer's neighbours in every thread, even if the program has modules so named."""
    taken = {name for name in names if type(sys.modules.get(name)) is ModuleType and importer.has(name)}
    hidden = {name: sys.modules.pop(name) for name in _loaded_within(taken)}
    _served.append(importer)
    try:
        yield
    finally:
        _served.pop()
        for name in (*_loaded_within(taken), *_to_withdraw):
            sys.modules.pop(name, None)
        _to_withdraw.clear()
        sys.modules.update(hidden)


def _loaded_within(packages: Collection[str]) -> list[str]:
    """Return the names in `sys.modules` of these modules and of their submodules."""
    return [name for name in list(sys.modules) if name.partition(".")[0] in packages] if packages else []


def run_standing_in(module: ModuleType, run: Callable[[], None]) -> Any:
    """Run a module with a stand-in in `sys.modules`, which stays there if it hides nothing.

    Return the module, or whatever it has put in its own place there.
    """
    name = module.__name__
    _latest[name] = module
    is_new = name not in sys.modules
    entry = sys.modules.setdefault(name, _StandIn(name))
    try:
        run()
        replacement = sys.modules.get(name, entry)
        is_replaced = replacement is not entry and type(replacement) is not _StandIn
        return replacement if is_replaced else module
    finally:
        sys.modules[name] = entry
        if is_new and _hides_another(module):
            _withdraw(name)


def _withdraw(name: str) -> None:
    """Take a stand-in out of `sys.modules`: now, or at the end of the block of `serving`."""
    if _served:
        _to_withdraw.add(name)
    else:
        sys.modules.pop(name, None)


def _hides_another(module: ModuleType) -> bool:
    """Return whether the program itself could import some other file under this module's name."""
    package = module.__name__.rpartition(".")[0]
    if package:
        return type(sys.modules.get(package)) is not _StandIn
    other = PathFinder.find_spec(module.__name__)
    if other is None or other.origin is None:
        return False
    return Path(other.origin).resolve() != Path(getattr(module, "__file__", None) or "")


def refuse_anothers(name: str) -> None:
    """Raise ModuleNotFoundError if importing a top-level name would give another folder's module."""
    if type(sys.modules.get(name)) is _StandIn and PathFinder.find_spec(name) is None:
        raise ModuleNotFoundError(f"No module named {name!r}", name=name)


class _Finder:
    """Finds a neighbour that only a library asks for, as pickle does for the class of a saved object."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        importer = _answering_importer()
        if importer is None or not importer.has(name):
            return None
        return _spec_with_loader(importer, name)


def _spec_with_loader(importer: Neighbours, name: str) -> ModuleSpec:
    spec = importer.spec_of(name)
    spec.loader = _Loader(name, spec.origin or "", importer)
    return spec


class _Loader(SourceFileLoader):
    """Loads what the finder has found."""

    def __init__(self, name: str, path: str, importer: Neighbours) -> None:
        super().__init__(name, path)
        self._importer = importer

    def exec_module(self, module: ModuleType) -> None:
        if sys.modules.get(self.name) is not module:  # the caller has made a module object of its own
            self._importer.run_in(self.name, module)
            return
        sys.modules[self.name] = _StandIn(self.name)  # Python then returns this in place of `module`
        _latest.setdefault(self.name, module)
        _latest[self.name] = self._importer.neighbour(self.name)


_finder = _Finder()


def install_finder() -> None:
    """Let Python's own imports find the neighbours of the user's code that calls them."""
    if _finder not in sys.meta_path:
        sys.meta_path.insert(0, _finder)

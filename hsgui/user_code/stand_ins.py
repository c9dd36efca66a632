"""Letting libraries find a user's modules by name.

pickle, dataclasses and numba look modules up in `sys.modules`, which has room for one of each name. So it gets a
stand-in, which passes every request on to the module of whichever user's code is asking.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any, Protocol

IMPORTER = "__hsgui_importer__"  # the key under which the built-ins of a user's module hold its Importer
_latest: dict[str, ModuleType] = {}  # by name, for a request that comes from no user's code


class Neighbours(Protocol):
    """What this module needs of an Importer."""

    modules: dict[str, ModuleType]

    def has(self, name: str) -> bool:
        """Return whether a module of this name lies beside the file."""

    def neighbour(self, name: str) -> ModuleType:
        """Return that module."""


def calling_importer() -> Neighbours | None:
    """Return the Importer of the nearest user's code among the callers."""
    frame: FrameType | None = sys._getframe()
    while frame is not None and IMPORTER not in frame.f_builtins:
        frame = frame.f_back
    return None if frame is None else frame.f_builtins[IMPORTER]


class _StandIn(ModuleType):
    """Stands for the caller's own module of its name."""

    def __getattribute__(self, attribute: str) -> Any:
        # A library that looks through all of sys.modules reads their __names__, and that must run nothing.
        return getattr(_module_for(self, may_run=not attribute.startswith("__")), attribute)

    def __setattr__(self, attribute: str, value: Any) -> None:
        if type(value) is not _StandIn:  # Python would put a submodule's stand-in in its package
            setattr(_module_for(self, may_run=True), attribute, value)


def _module_for(stand_in: _StandIn, may_run: bool) -> ModuleType:
    name = ModuleType.__getattribute__(stand_in, "__name__")
    importer = calling_importer()
    if importer is not None and (name in importer.modules or (may_run and importer.has(name))):
        return importer.neighbour(name)
    return _latest[name]


@contextmanager
def standing_in_for(module: ModuleType) -> Iterator[None]:
    """Put a stand-in for a module in `sys.modules`, while it runs and, if that hides nothing, afterwards."""
    name = module.__name__
    _latest[name] = module
    is_new = name not in sys.modules
    if is_new:
        sys.modules[name] = _StandIn(name)
    try:
        yield
    finally:
        if is_new and _hides_another(module):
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
        importer = calling_importer()
        if importer is None or not importer.has(name):
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        name = placeholder.__name__
        importer = calling_importer()
        assert importer is not None
        sys.modules[name] = _StandIn(name)
        _latest.setdefault(name, placeholder)
        _latest[name] = importer.neighbour(name)


_finder = _Finder()


def install_finder() -> None:
    """Let Python's own imports find the neighbours of the user's code that calls them."""
    if _finder not in sys.meta_path:
        sys.meta_path.insert(0, _finder)

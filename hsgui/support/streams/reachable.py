"""Finding the random generators that a user's code can reach, without running any of it."""

import gc
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import islice
from types import BuiltinMethodType, CodeType, FrameType, FunctionType, MemberDescriptorType, MethodType, ModuleType
from typing import Any

import numpy as np

from hsgui.support.streams.generators import Generator, is_generator

# The names that lead to an object, such as ("objective", "model", "rng"). They are the same in every process.
Route = tuple[str | int, ...]
Step = tuple[Route, Any]  # an object, with the route to it

IMPORTED = "<imported>"  # begins the route to a module that may not be imported until the code runs
_MAX_OBJECTS = 50_000
_MAX_ITEMS = 1_000  # of one list or dictionary
_TYPES_WITHOUT_PARTS = frozenset(
    {type(None), bool, int, float, complex, str, bytes, np.float64, np.int64, CodeType, FrameType}
)
# These keep no generator for their callers, or one that is not ours to seed, such as for naming temporary files.
_LIBRARIES = sys.stdlib_module_names | {"hsgui", "numba", "numpy", "scipy"}
_IMPORT_MACHINERY = ("__builtins__", "__loader__", "__spec__")
# The objects of these are large, and lead to everything else in the process.
_CLOSED_PACKAGES = frozenset({"asyncio", "concurrent", "distributed", "logging", "numba", "tempfile", "threading"})


def generators_reached(roots: Mapping[str, Any], through_code: bool = True) -> dict[Route, Generator]:
    """Return each generator that can be reached from `roots`, by its shortest route."""
    return {route: value for route, value in reachable(roots, through_code) if is_generator(value)}


def reachable(
    roots: Mapping[str, Any], through_code: bool = True, modules: Iterable[ModuleType] = ()
) -> Iterator[Step]:
    """Yield each object that can be reached from `roots`, the nearest first.

    It follows attributes and items. With `through_code` it also enters classes, modules and functions: their closures,
    their default arguments and the globals that they name. It stays out of the globals and classes of installed
    libraries, except the one that the first code it meets belongs to. `modules` are any that the code may import.
    """
    waiting: deque[Step] = deque(((name,), root) for name, root in roots.items())
    # These come last, so that importing a module changes no other route.
    imported: deque[Step] = deque(((IMPORTED, module.__name__), module) for module in modules)
    seen: dict[int, Any] = {}  # it holds each object, so that no id is used again
    users_package = ""  # the package of the user's own code, which may be installed too
    while (waiting or imported) and len(seen) < _MAX_OBJECTS:
        route, value = waiting.popleft() if waiting else imported.popleft()
        if id(value) in seen:
            continue
        seen[id(value)] = value
        yield route, value
        parts: Iterable[Step] = ()
        if not issubclass(type(value), FunctionType | ModuleType | type):
            parts = _parts_of_object(value)
        elif through_code:
            package = _package_of(value)
            if not users_package and package not in _LIBRARIES:
                users_package = package
            is_users = package == users_package or not _is_library(package)
            if isinstance(value, FunctionType):
                parts = _parts_of_function(value, with_globals=is_users)
                if is_users:
                    imported.extend(_imported_by(value))
            elif is_users:
                parts = _parts_of_namespace(value)
        if len(waiting) < _MAX_OBJECTS:
            for names, part in parts:
                if type(part) not in _TYPES_WITHOUT_PARTS:
                    waiting.append(((*route, *names), part))


def _is_library(package: str) -> bool:
    file = str(getattr(sys.modules.get(package), "__file__", ""))
    return package in _LIBRARIES or "site-packages" in file or "dist-packages" in file


def _package_of(value: Any) -> str:
    """Return the top-level package that a function, class or module belongs to."""
    if isinstance(value, FunctionType):
        name = value.__globals__.get("__name__")
    else:
        name = vars(value).get("__name__") if isinstance(value, ModuleType) else getattr(value, "__module__", "")
    return str(name).partition(".")[0]


def _parts_of_object(value: Any) -> Iterable[Step]:
    """Return what an object other than a function, class or module refers to directly."""
    kind = type(value)
    if issubclass(kind, np.random.BitGenerator):
        return _named({"seed_seq": value.seed_seq})  # which its `spawn` draws on
    if is_generator(value) or _package_of(kind) in _CLOSED_PACKAGES:
        return ()
    if kind is MethodType:
        return _named({"__self__": value.__self__, "__func__": value.__func__})
    if kind is BuiltinMethodType:
        return _named({"__self__": value.__self__})
    if kind is partial:
        return _named({"func": value.func, "args": value.args, "keywords": value.keywords})
    if issubclass(kind, np.random.Generator):
        return _named({"bit_generator": value.bit_generator})
    return _parts_of_instance(value)


def _named(values: Mapping[Any, Any]) -> list[Step]:
    """Return a step to each value, named by its key if that is text, and otherwise by its position."""
    items = list(islice(dict.items(values) if isinstance(values, dict) else values.items(), _MAX_ITEMS))
    return [((key if type(key) is str else index,), item) for index, (key, item) in enumerate(items)]


def _numbered(values: Iterable[Any]) -> list[Step]:
    """Return a step to each value, named by its position."""
    return [((index,), item) for index, item in enumerate(islice(values, _MAX_ITEMS))]


def _parts_of_namespace(owner: ModuleType | type) -> list[Step]:
    names = {name: value for name, value in vars(owner).items() if name not in _IMPORT_MACHINERY}
    if isinstance(owner, type):
        names["__bases__"] = owner.__bases__
    return _named(dict(sorted(names.items())))


def _parts_of_instance(value: Any) -> Iterator[Step]:
    """Yield an ordinary object's attributes, its items and its class."""
    with suppress(AttributeError, TypeError):
        yield from _named(object.__getattribute__(value, "__dict__"))
    kind = type(value)
    if hasattr(kind, "__slots__"):  # by name, since a pickled class keeps them in its __dict__ instead
        yield from _named(_slots_of(value))
    if issubclass(kind, dict):
        yield from _named(value)
    elif kind in (list, tuple):
        yield from _numbered(value)
    elif issubclass(kind, np.ndarray):
        yield from _numbered(value.flat if value.dtype == object else ())
    else:  # whatever an object written in C holds
        yield from _numbered(part for part in gc.get_referents(value) if part is not kind)
    yield ("__class__",), kind


def _slots_of(value: Any) -> dict[str, Any]:
    slots = {}
    for kind in type(value).__mro__:
        for name, slot in vars(kind).items():
            if type(slot) is MemberDescriptorType:
                with suppress(AttributeError):  # it is empty
                    slots[name] = slot.__get__(value)
    return slots


def _names_in(code: CodeType) -> list[str]:
    """Return the globals, attributes and modules that the code names, and that the functions within it name."""
    names = list(code.co_names)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            names += _names_in(constant)
    return list(dict.fromkeys(names))


def _parts_of_function(function: FunctionType, with_globals: bool) -> Iterator[Step]:
    """Yield a function's defaults, attributes and closure, and optionally the globals that it names."""
    names = _names_in(function.__code__)
    values = {"__defaults__": function.__defaults__, "__kwdefaults__": function.__kwdefaults__, **vars(function)}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # the cell is empty
            values[name] = cell.cell_contents
    if with_globals:
        values |= {name: function.__globals__[name] for name in names if name in function.__globals__}
    for name, value in values.items():
        yield from _through_modules((name,), value, names)


def _through_modules(route: Route, value: Any, names: list[str]) -> Iterator[Step]:
    """Yield the value itself, or for a module only those of its attributes that are among `names`."""
    if not issubclass(type(value), ModuleType):
        yield route, value
        return
    for name in names:
        if name in vars(value) and name not in route[1:]:  # modules may name each other
            yield from _through_modules((*route, name), vars(value)[name], names)


def _imported_by(function: FunctionType) -> Iterator[Step]:
    """Yield what a function may get from an `import` in its body."""
    names = _names_in(function.__code__)
    for name in names:
        if type(sys.modules.get(name)) is ModuleType and name not in function.__globals__:
            yield from _through_modules((IMPORTED, name), sys.modules[name], names)

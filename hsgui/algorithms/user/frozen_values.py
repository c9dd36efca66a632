"""The values that compiling writes into a variant's machine code.

numba treats every global as a constant. One may come from a data file, the environment or a library, and so change
while the code does not. The compiled cache is therefore keyed on these values as well as on the code.
"""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from enum import Enum
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_CONSTANTS = (bool, int, float, complex, str, bytes, np.generic, Enum, type(None))
_FIXED_LIBRARIES = {"hsgui", "math", "numba", "numpy"}  # the cache's key has their versions


def digest_of_frozen_values(function: FunctionType) -> str:
    """Return a digest of the constants that a function can reach, itself or through the functions that it calls."""
    digest = hashlib.sha256()
    for part in _parts_of(function, [], set()):
        digest.update(part + b"\0")
    return digest.hexdigest()[:16]


def _is_fixed(module_name: str) -> bool:
    return module_name.partition(".")[0] in _FIXED_LIBRARIES


def _parts_of(value: Any, names: list[str], seen: set[object]) -> Iterator[bytes]:
    """Yield the content of a value. `names` are those that the code around it uses, and so may look up in it."""
    if isinstance(value, _CONSTANTS):
        yield repr(value).encode()
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}".encode() + value.tobytes()
    elif isinstance(value, tuple):
        for item in value:
            yield from _parts_of(item, names, seen)
    elif isinstance(value, type) and issubclass(value, Enum):
        yield from _parts_of(tuple(value), names, seen)
    elif isinstance(value, ModuleType):
        visit = (id(value), *names)
        if not _is_fixed(value.__name__) and visit not in seen:
            seen.add(visit)
            yield from _parts_of(tuple(vars(value).get(name) for name in names), names, seen)
    else:
        function = getattr(value, "py_func", value)  # numba.njit keeps the original function there
        if isinstance(function, FunctionType) and not _is_fixed(function.__module__ or "") and function not in seen:
            seen.add(function)
            yield from _parts_of_function(function, seen)


def _parts_of_function(function: FunctionType, seen: set[object]) -> Iterator[bytes]:
    """Yield a function's bytecode, and the content of its constants, defaults, globals and closure."""
    names = sorted(set(_names_in(function.__code__)))
    values = [function.__defaults__, *(function.__globals__.get(name) for name in names)]
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # it is empty
            values.append(cell.cell_contents)
    yield function.__code__.co_code
    yield from _parts_of((function.__code__.co_consts, *values), names, seen)


def _names_in(code: CodeType) -> Iterator[str]:
    """Yield the globals and attributes that code uses, with those of the functions defined within it."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)

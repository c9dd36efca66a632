"""Copying a user's objects so exactly that a copy goes on as its original would."""

import gc
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from types import BuiltinMethodType, FrameType, FunctionType, ModuleType
from typing import Any, TypeVar

from hsgui.support.streams.global_streams import NUMPY_GLOBAL, PYTHON_GLOBAL

Key = TypeVar("Key")
_NOT_DATA = (ModuleType, FunctionType, type, FrameType)


def exact_copies(values: Mapping[Key, Any]) -> dict[Key, Any]:
    """Copy each value deeply. What cannot be copied, such as an open file, is shared.

    `deepcopy` alone is not exact. It obeys `__getstate__`, with which a class such as cmaes' leaves out its generator.
    It also leaves a built-in method, such as `rng.random`, bound to the original object.
    """
    # deepcopy's memo holds the copy of each object by its id. These four are their own copies, and so are shared.
    memo: dict[int, Any] = {id(each): each for each in (sys.stdout, sys.stderr, NUMPY_GLOBAL, PYTHON_GLOBAL)}
    within = [each for each in _objects_within(values.values()) if id(each) not in memo]
    unfilled = []  # objects whose copies start empty, and get their attributes last
    for original in filter(_chooses_its_state, within):
        with suppress(TypeError):  # it is partly written in C, so only it knows its state
            memo[id(original)] = object.__new__(type(original))
            unfilled.append(original)
    for method in filter(_is_bound_built_in, within):
        memo[id(method)] = getattr(_copied(method.__self__, memo), method.__name__, method)
    for original in unfilled:
        _copy_attributes(original, memo)
    return {key: _copied(value, memo) for key, value in values.items()}


def _copied(value: Any, memo: dict[int, Any]) -> Any:
    """Return a deep copy, or the value itself if it cannot be copied."""
    try:
        return deepcopy(value, memo)
    except Exception:
        memo[id(value)] = value  # in place of a half-made copy
        return value


def _objects_within(values: Iterable[Any]) -> Iterator[Any]:
    """Yield the values and the data that they hold, without entering objects that copy themselves."""
    seen: set[int] = set()
    waiting = list(values)
    while waiting:
        value = waiting.pop()
        if id(value) not in seen and not issubclass(type(value), _NOT_DATA):
            seen.add(id(value))
            yield value
            if not _copies_itself(type(value)):
                waiting += filter(gc.is_tracked, gc.get_referents(value))  # numbers and text are not tracked


def _copies_itself(kind: type) -> bool:
    """Whether a class has its own way to be copied, as a table, a logger or a compiled function has."""
    return hasattr(kind, "__deepcopy__") or isinstance(kind.__reduce__, FunctionType)


def _chooses_its_state(value: Any) -> bool:
    """Return whether an object has a `__getstate__` of its own, which may leave something out."""
    kind = type(value)
    return isinstance(kind.__getstate__, FunctionType) and not _copies_itself(kind)


def _is_bound_built_in(value: Any) -> bool:
    return type(value) is BuiltinMethodType and not isinstance(value.__self__, (*_NOT_DATA, type(None)))


def _copy_attributes(original: Any, memo: dict[int, Any]) -> None:
    """Give the empty copy of `original`, which is in the memo, copies of all its attributes and slots."""
    state: Any = object.__getstate__(original)
    attributes, slots = state if isinstance(state, tuple) else (state, None)
    for name, value in ((attributes or {}) | (slots or {})).items():
        object.__setattr__(memo[id(original)], name, _copied(value, memo))

"""Running the engine's loops as plain Python, on the same bytes that compiled code would work on."""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from hsgui.algorithms.core.search import Search
from hsgui.problems.native import BoundNative


@cache
def _c_type(dtype: np.dtype) -> Any:
    if dtype.names is None:
        return np.ctypeslib.as_ctypes_type(dtype)
    return type("Record", (ctypes.Structure,), {"_fields_": [(name, _c_type(dtype[name])) for name in dtype.names]})


def _struct(record: np.void) -> Any:
    """A view of a numpy record whose fields are some fifty times quicker to reach."""
    return _c_type(record.dtype).from_buffer(np.asarray(record).reshape(1).view(np.uint8))


class _Structs(dict[Any, Any]):
    """An array of records, each viewed when it is first asked for."""

    def __init__(self, records: np.ndarray) -> None:
        self._records = records

    def __len__(self) -> int:
        return len(self._records)

    def __missing__(self, index: Any) -> Any:
        return self.setdefault(index, _struct(self._records[index]))


def _viewed(argument: Any) -> Any:
    if isinstance(argument, np.void):
        return _struct(argument)
    has_fields = isinstance(argument, np.ndarray) and argument.dtype.names is not None
    return argument.view((np.record, argument.dtype)) if has_fields else argument


def viewed_search(s: Search) -> Search:
    trace = s.trace._replace(trials=_Structs(s.trace.trials), origins=_Structs(s.trace.origins))
    parts: dict[str, Any] = {"state": _viewed(s.state), "objective": BoundNative(s.objective, s.candidate, s.rng)}
    return s._replace(trace=trace, draws=_Structs(s.draws), **parts)


def call_uncompiled(loop: Callable[..., None], *arguments: Any) -> None:
    with np.errstate(all="ignore"):  # as in compiled code, where the random stream relies on overflow
        loop(*map(_viewed, arguments))

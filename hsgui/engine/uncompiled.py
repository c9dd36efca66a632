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
    """Return the ctypes type that has the same layout as a numpy type."""
    if dtype.names is None:
        return np.ctypeslib.as_ctypes_type(dtype)
    fields = [(name, _c_type(dtype[name])) for name in dtype.names]
    return type("Record", (ctypes.Structure,), {"_fields_": fields})


def _struct(record: np.void) -> Any:
    """Return a ctypes view of a numpy record, whose fields Python reaches some fifty times more quickly."""
    return _c_type(record.dtype).from_buffer(np.asarray(record).reshape(1).view(np.uint8))


class _Structs(dict[Any, Any]):
    """Stands in for an array of records. It makes the ctypes view of each when that is first asked for."""

    def __init__(self, records: np.ndarray) -> None:
        self._records = records

    def __len__(self) -> int:
        return len(self._records)

    def __missing__(self, index: Any) -> Any:
        return self.setdefault(index, _struct(self._records[index]))


def _viewed(argument: Any) -> Any:
    """Return an argument in a form whose fields, if it has any, are attributes, as they are in compiled code."""
    if isinstance(argument, np.void):
        return _struct(argument)
    has_fields = isinstance(argument, np.ndarray) and argument.dtype.names is not None
    return argument.view((np.record, argument.dtype)) if has_fields else argument


def viewed_search(s: Search) -> Search:
    """Return a view of a search that plain Python can work on quickly, and whose objective it can call."""
    trace = s.trace._replace(trials=_Structs(s.trace.trials), origins=_Structs(s.trace.origins))
    parts: dict[str, Any] = {"state": _viewed(s.state), "objective": BoundNative(s.objective, s.candidate, s.rng)}
    return s._replace(trace=trace, draws=_Structs(s.draws), **parts)


def call_uncompiled(loop: Callable[..., None], *arguments: Any) -> None:
    """Call one of the loops of `kernels` as plain Python."""
    with np.errstate(all="ignore"):  # as in compiled code, where the random stream relies on overflow
        loop(*map(_viewed, arguments))

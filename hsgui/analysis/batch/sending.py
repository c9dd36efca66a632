"""Pickling for another process, which may be on another kind of system."""

from collections.abc import Callable
from io import BytesIO
from pathlib import Path, PosixPath, WindowsPath
from types import CodeType
from typing import Any

import cloudpickle

from hsgui.support.streams.global_streams import NUMPY_GLOBAL, PYTHON_GLOBAL


def _global_stream(library: str) -> Any:
    """Return the global random stream of "numpy" or "random", in the process that unpickles."""
    return NUMPY_GLOBAL if library == "numpy" else PYTHON_GLOBAL


def _code_with_filename(filename: str, make: Callable[..., CodeType], arguments: tuple[Any, ...]) -> CodeType:
    """Rebuild a code object as cloudpickle would, and give it back the name of its file."""
    return make(*arguments).replace(co_filename=filename)


class _PortablePickler(cloudpickle.Pickler):
    """cloudpickle's pickler, with its own rules for global random streams, paths and code."""

    def reducer_override(self, value: Any) -> Any:
        # Objects such as scipy's distributions hold these, and must go on drawing from them rather than from a copy.
        if value is NUMPY_GLOBAL:
            return _global_stream, ("numpy",)
        if value is PYTHON_GLOBAL:
            return _global_stream, ("random",)
        if type(value) in (PosixPath, WindowsPath):  # a user's own; neither kind can be made on the other's system
            return Path, (value.as_posix(),)
        if type(value) is CodeType:  # cloudpickle may leave out the file's name, which an error should show
            return _code_with_filename, (value.co_filename, *self.dispatch_table[CodeType](value))
        return super().reducer_override(value)


def portable_pickle(value: Any) -> bytes:
    """Pickle a value, with any lambdas and any functions that a script or a notebook defines."""
    pickled = BytesIO()
    _PortablePickler(pickled).dump(value)
    return pickled.getvalue()

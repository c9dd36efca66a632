"""Keeping Dask's own draws out of a run's `random`.

A Dask worker draws from `random` on its own threads, as when it samples a long message to guess its size. A draw
that fell within a run would take one of the run's numbers, and the same seed would then give another result.
"""

import random
import sys
from functools import cache
from types import BuiltinMethodType, MethodType, ModuleType

from hsgui.support.streams.global_streams import PYTHON_GLOBAL

_WORKER_PACKAGES = ("distributed", "tornado")
_WORKER_MODULES = ("dask.sizeof",)  # the rest of dask works for the user's code, and should follow its seed


def _draws_from_global_stream(value: object) -> bool:
    """Return whether this is one of the functions of `random`, such as `randint`."""
    return isinstance(value, BuiltinMethodType | MethodType) and value.__self__ is PYTHON_GLOBAL


@cache
def _separate_random() -> ModuleType:
    """Return a copy of the `random` module whose functions draw from a stream of their own."""
    stream = random.Random()
    module = ModuleType("random")
    for name, value in vars(random).items():
        setattr(module, name, getattr(stream, name) if _draws_from_global_stream(value) else value)
    return module


def give_dask_its_own_random() -> None:
    """Point the loaded modules that run a Dask worker at a separate stream. Without Dask this does nothing."""
    if "distributed" not in sys.modules:
        return
    for module_name, module in list(sys.modules.items()):
        if module_name.partition(".")[0] in _WORKER_PACKAGES or module_name in _WORKER_MODULES:
            _redirect(module)


def _redirect(module: ModuleType) -> None:
    """Point a module's names for `random`, and for its functions, at the separate stream."""
    for name, value in list(vars(module).items()):
        if value is random:
            setattr(module, name, _separate_random())
        elif _draws_from_global_stream(value):
            setattr(module, name, getattr(_separate_random(), value.__name__))

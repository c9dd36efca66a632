"""Compiling a function, or loading it from the cache, once in each process."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import numba
from numba.core.errors import NumbaError

from hsgui.support.compiling.cache import Functions, cache_for, is_on_disk, kernel_name
from hsgui.support.compiling.fingerprints import short_digest

F = TypeVar("F", bound=Callable[..., Any])
Builder = Callable[[bool], Any]  # compiles a function; its argument says whether numba may use the cache

# Without reference counting (_nrt) compiled code cannot allocate, and in return pays nothing to pass arrays about.
# The numpy error model gives inf or NaN for a division by zero: an exception would be swallowed at a C boundary.
OPTIONS = {"error_model": "numpy", "_nrt": False}
# NUMBA_DISABLE_JIT runs the algorithms uncompiled. Objectives are called by address, so they are compiled even then.
DISABLED = bool(numba.config.DISABLE_JIT)

built_kernels: dict[str, Any] = {}  # all that this process has compiled or loaded, by name
_lock = threading.RLock()


@contextmanager
def _using_compiler() -> Iterator[None]:
    """Give this thread sole use of numba, switched on even if NUMBA_DISABLE_JIT is set."""
    with _lock:
        was_disabled = numba.config.DISABLE_JIT
        numba.config.DISABLE_JIT = False
        try:
            yield
        finally:
            numba.config.DISABLE_JIT = was_disabled


def _build_with_cache(functions: Functions, build: Builder) -> Any:
    try:
        with cache_for(functions):
            return build(True)
    except NumbaError:
        raise
    except Exception:  # A cache that cannot be used costs time only; a true fault is raised again here.
        return build(False)


def _build_once(function: Callable[..., Any], uses: Functions, build: Builder) -> Any:
    """Return what `build` makes of a function, calling it only the first time."""
    functions = [function, *uses]
    name = kernel_name(functions)
    if name not in built_kernels:
        with _using_compiler():
            if name not in built_kernels:  # another thread may have built it while this one waited
                # numba names machine-code symbols after the function, and closures would share one name.
                # Its cache's files are named so too, and Windows limits a path to 260 characters.
                function.__qualname__ = f"k{short_digest(name)}"
                built_kernels[name] = _build_with_cache(functions, build)
    return built_kernels[name]


def is_cached(function: Callable[..., Any], uses: Functions = ()) -> bool:
    """Return whether a function's machine code can be had without compiling."""
    functions = [function, *uses]
    return kernel_name(functions) in built_kernels or is_on_disk(functions)


def is_compiling() -> bool:
    """Return whether another thread is compiling, or loading compiled code."""
    if _lock.acquire(blocking=False):
        _lock.release()
        return False
    return True


def kernel(function: F, example: Sequence[object], uses: Functions = ()) -> F:
    """Compile `function`, which then runs without the GIL, for arguments typed exactly like `example`.

    `uses` are the functions that it closes over. Calls skip numba's type dispatch, which costs more than a short run.
    """

    def build(cached: bool) -> tuple[Any, F]:
        dispatcher = numba.njit(nogil=True, cache=cached, no_cfunc_wrapper=True, **OPTIONS)(function)
        entry_point = dispatcher.compile(tuple(map(numba.typeof, example)))
        return dispatcher, entry_point  # the dispatcher owns the machine code, so it is kept too

    _, entry_point = _build_once(function, uses, build)
    return entry_point


def c_function(function: Callable[..., Any], signature: Any, uses: Functions = ()) -> Any:
    """Compile `function` with the C calling convention. The result has an `address`."""
    return _build_once(function, uses, lambda cached: numba.cfunc(signature, cache=cached, **OPTIONS)(function))


def uncached_c_function(function: Callable[..., Any], signature: Any) -> Any:
    """Like `c_function` without the cache, for code made at run time.

    Keep the result alive while its address is in use.
    """
    with _using_compiler():
        return numba.cfunc(signature, **OPTIONS)(function)

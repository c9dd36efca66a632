"""Decorators for the functions that kernels call. Each function remains callable from Python too."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.extending import overload, register_jitable

from hsgui.support.compiling.building import OPTIONS, kernel

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Let kernels call `function`. It stays an ordinary Python function, and may not allocate or return arrays."""
    return register_jitable(forceinline=True, **OPTIONS)(function)


def compiled_noinline(function: F) -> F:
    """Like `compiled`, for code that most runs never reach. It is called rather than inlined, to keep kernels small."""
    return register_jitable(**OPTIONS)(function)


def compiled_with_bounds_checks(function: F) -> F:
    """Like `compiled`, for the user's code: an index out of range raises an error rather than crashing."""
    return register_jitable(forceinline=True, boundscheck=True, **OPTIONS)(function)


def compiled_sum(function: F) -> F:
    """Like `compiled`, for a sum of finite terms, whose order may change so that it can use vector instructions.

    It must not use `**`. numba compiles that operator once in a process, with the options of its first caller, so the
    last digit of a result would depend on what had been compiled before.
    """
    return register_jitable(forceinline=True, fastmath=True, **OPTIONS)(function)


def compiled_even_from_python(function: F) -> F:
    """Wrap a `compiled_sum` of three arguments, so that it runs as machine code even when Python calls it.

    An algorithm needs this for each such sum. As Python, the sum would add in another order, and change the run.
    """

    def from_kernel(a: Any, b: Any, c: Any) -> Any:
        return function(a, b, c)

    def from_python(*arguments: Any) -> Any:
        return kernel(from_kernel, arguments, [function])(*arguments)

    # Where a kernel calls `from_python`, numba compiles `from_kernel` in its place.
    overload(from_python, strict=False, jit_options={"forceinline": True, **OPTIONS})(lambda *_: from_kernel)
    return cast(F, from_python)

"""The one C signature that every objective shares, so that one compiled search serves them all."""

import ctypes
import inspect
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, overload

from hsgui.support.arrays import Floats
from hsgui.support.compiling import OPTIONS, c_function, kernel, uncached_c_function
from hsgui.support.rng import Stream

_DOUBLES = types.CPointer(types.float64)
_ITEM_BYTES = 8  # of a float64, and of a uint64
_STREAM_LENGTH = 4
# (x, len(x), data, len(data), work, len(work), rng) -> value
_SIGNATURE = types.float64(
    _DOUBLES, types.intp, _DOUBLES, types.intp, _DOUBLES, types.intp, types.CPointer(types.uint64)
)


class Context(NamedTuple):
    """The optional second argument of a function."""

    data: Floats  # its instance's constants, shared between threads: never written
    work: Floats  # scratch space for 4 points or more, private to the caller
    rng: Stream  # the run's own stream, for noise


# The last places of `Native.work` hold what an evaluation found besides its value.
RESULT_PLACES = 3
SQUARED_VIOLATION = -3
OBJECTIVE = -2
VIOLATION = -1


class Native(NamedTuple):
    """A compiled objective, ready for one thread to call.

    One with constraints leaves its value without any penalty in `work[OBJECTIVE]`, and by how much it breaks them in
    `work[VIOLATION]`, which is otherwise 0. `work[SQUARED_VIOLATION]` sums their squares instead.
    """

    address: int
    data: Floats
    work: Floats


class Evaluator:
    """The objective of one run. A subclass for Python functions also keeps their exceptions."""

    def __init__(self, native: Native) -> None:
        self.native = native

    def check(self) -> None:
        """Raise whatever the objective raised since the last check. Compiled code raises nothing."""


@intrinsic
def call(typing: Any, address: Any, x: Any, data: Any, work: Any, rng: Any) -> Any:
    """Call the objective at `address` with contiguous arrays."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        passed = []
        for kind, argument in zip(signature.args[1:], arguments[1:], strict=True):
            array = context.make_array(kind)(context, builder, argument)
            passed += [array.data, array.nitems]
        passed.pop()  # the stream's length is fixed, so it is not passed
        prototype = ir.FunctionType(ir.DoubleType(), [value.type for value in passed])
        return builder.call(builder.inttoptr(arguments[0], prototype.as_pointer()), passed)

    return types.float64(types.intp, x, data, work, rng), generate


@intrinsic
def _array(typing: Any, pointer: Any, length: Any) -> Any:
    """View `length` items at a pointer as an array.

    numba's `carray` does the same, but needs the reference counting that kernels do without.
    """
    kind = types.Array(pointer.dtype, 1, "C")

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(kind)(context, builder)
        size = context.get_constant(types.intp, _ITEM_BYTES)
        context.populate_array(
            array, data=arguments[0], shape=[arguments[1]], strides=[size], itemsize=size, meminfo=None
        )
        return array._getvalue()

    return kind(pointer, types.intp), generate


def _c_entry_point(function: Callable[..., float]) -> Callable[..., float]:
    """Wrap a function of (x) or (x, context) in one that has the shared C signature."""

    def plain(x: Any, dim: int, data: Any, data_size: int, work: Any, work_size: int, rng: Any) -> float:
        return function(_array(x, dim))

    def with_context(x: Any, dim: int, data: Any, data_size: int, work: Any, work_size: int, rng: Any) -> float:
        context = Context(_array(data, data_size), _array(work, work_size), _array(rng, _STREAM_LENGTH))
        return function(_array(x, dim), context)

    return plain if len(inspect.signature(function).parameters) == 1 else with_context


@lru_cache(maxsize=256)
def machine_code(function: Callable[..., float]) -> Any:
    """Compile a `@compiled` function of (x) or (x, context). Keep the result while its `address` is in use."""
    if (function.__module__ or "").startswith("hsgui."):
        return c_function(_c_entry_point(function), _SIGNATURE, uses=[function])
    return uncached_c_function(_c_entry_point(function), _SIGNATURE)


class BoundNative:
    """A Native for uncompiled code to call, as `value()`.

    It is tied to one point and one stream, because finding their addresses is slow.
    """

    def __init__(self, native: Native, x: Floats, rng: Stream) -> None:
        self.work = native.work
        arguments = []
        for array in (x, native.data, native.work):
            arguments += [array.ctypes.data, len(array)]
        arguments.append(rng.ctypes.data)
        prototype = ctypes.CFUNCTYPE(ctypes.c_double, *[ctypes.c_void_p for _ in arguments])
        self.value = partial(prototype(native.address), *map(ctypes.c_void_p, arguments))


def value_at(objective: Any, x: Floats, rng: Stream) -> float:
    """Evaluate the objective at `x`. Compiled code passes a Native, and uncompiled code a BoundNative tied to `x`."""
    return objective.value()


@overload(value_at, jit_options={"forceinline": True, **OPTIONS})
def _compiled_value_at(objective: Any, x: Floats, rng: Stream) -> Callable[..., float]:
    """Give numba the version of `value_at` that kernels use."""

    def through_address(objective: Any, x: Floats, rng: Stream) -> float:
        return call(objective.address, x, objective.data, objective.work, rng)

    return through_address


def _evaluate_rows(objective: Native, points: Floats, rng: Stream, values: Floats) -> None:
    for i in range(len(points)):
        values[i] = value_at(objective, points[i], rng)


def evaluate_rows(objective: Native, points: Floats, rng: Stream) -> Floats:
    """Return the objective's value at each row of `points`."""
    rows = np.array(points, dtype=np.float64, order="C")
    values = np.empty(len(rows))
    arguments = (objective, rows, rng, values)
    kernel(_evaluate_rows, arguments)(*arguments)
    return values

"""Letting a compiled search call a Python function."""

import ctypes
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from hsgui.compiling import compiled
from hsgui.problems.native import Context, Floats, Native, call, machine_code


@compiled
def _relay(x: Floats, context: Context) -> float:
    for j in range(len(x)):
        context.work[j] = x[j]
    return call(int(context.data[0]), x, context.data, context.work, context.rng)


class Callback:
    """Stands in for a Problem. ctypes would swallow the function's exception and return 0.0, so it is kept here."""

    def __init__(self, function: Callable[[Floats], Any], bounds: Floats, maximize: bool) -> None:
        self.bounds, self.maximize, self.dim = bounds, maximize, len(bounds)
        self.error: BaseException | None = None
        self.on_error: Callable[[], None] = lambda: None
        self._work = np.zeros(self.dim + 2)
        self._point = self._work[: self.dim]
        values = self._values(function)
        next(values)
        # It takes none of the C arguments, because converting them would cost more than the call.
        self._pointer = ctypes.CFUNCTYPE(ctypes.c_double)(values.__next__)

    def native(self) -> Native:
        address = ctypes.cast(self._pointer, ctypes.c_void_p).value
        return Native(machine_code(_relay).address, np.array([address], dtype=float), self._work)

    def _values(self, function: Callable[[Floats], Any]) -> Iterator[float]:
        # A generator resumes inside its `try`, so not even a Ctrl-C on entry can escape into ctypes.
        copy_point = self._point.copy
        try:
            yield math.nan
            while True:
                value = function(copy_point())
                yield value if isinstance(value, float) else _as_number(value)
        except BaseException as error:
            if isinstance(error, GeneratorExit) and error.__traceback__ and error.__traceback__.tb_next is None:
                raise  # this generator is being closed
            self.error = error
            self.on_error()
        while True:
            yield math.nan


def _as_number(value: Any) -> float:
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        value = value.item()
    if not hasattr(value, "__float__") or isinstance(value, np.ndarray):
        raise TypeError(f"the objective must return one real number, not {type(value).__name__}")
    return float(value)

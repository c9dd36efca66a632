"""An objective that wraps another, to move it."""

from typing import Any

import numpy as np

from hsgui.compiling import compiled
from hsgui.problems.native import Context, Floats, call

_HEADER = 1


def pack(value_code: Any, shift: Floats, data: Floats) -> Floats:
    """The `context.data` of `adjusted`. A code address is below 2^53, so a float holds it exactly."""
    return np.concatenate([[value_code.address], shift, data])


@compiled
def adjusted(x: Floats, context: Context) -> float:
    dim = len(x)
    shift, inner = context.data[_HEADER : _HEADER + dim], context.data[_HEADER + dim :]
    z, work = context.work[:dim], context.work[dim:]
    for j in range(dim):
        z[j] = x[j] - shift[j]
    return call(int(context.data[0]), z, inner, work, context.rng)

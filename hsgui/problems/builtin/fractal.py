"""MacNish's FastFractal "DoubleDip", at the depth 3, density 1 and seed 1 of CEC 2008 F7."""

from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

from hsgui.problems.builtin.instances import OFFICIAL
from hsgui.problems.function import Instance
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled_sum
from hsgui.support.vectorised import square

_TABLE_SIZE = 16384
# Level k divides the unit interval into k cells.
_CELLS = [(level, cell) for level in (1, 2, 4) for cell in range(1, level + 1)]  # each holds up to two dips


@compiled_sum
def double_dip(x: Floats, context: Context) -> float:
    """Return the sum of every variable's dips.

    A variable has 14 places for a dip. For each, the data are every variable's centre, then width, then 1/width.
    A dip that is absent has a width of 0.
    """
    n = len(x)
    total = 0.0
    twisted = context.work[:n]
    for i in range(n):
        y = x[i - 1] - np.trunc(x[i - 1])
        twisted[i] = x[i] + 4.0 * square(y * (1.0 - y))
    for start in range(0, len(context.data), 3 * n):
        centres = context.data[start:]
        widths = context.data[start + n :]
        inverses = context.data[start + 2 * n :]
        for i in range(n):
            # No dip is wider than its cell, so the definition's search of neighbouring cells finds the nearest image.
            gap = twisted[i] - centres[i]
            r = square((gap - np.rint(gap)) * inverses[i])
            # The dip's polynomial, cut off beyond half a width. A product with the comparison needs no branch.
            total += widths[i] * (((-6144.0 * r + 3088.0) * r - 392.0) * r + 1.0) * (r < 0.25)
    return total


@cache
def _random_table() -> Floats:
    """Return the suite's table of uniform numbers, which come from a linear congruential generator."""
    states = [1]
    for _ in range(_TABLE_SIZE + 1):
        states.append((1664525 * states[-1] + 1013904223) % 2**32)
    return np.array(states[2:]) / (2**32 - 1)


def dips(dim: int, folder: Path | None) -> Instance:
    """Return the instance. It is the official one without any file, since the suite's generator settles every dip."""
    table = _random_table()
    rows = []
    for (level, cell), dip in product(_CELLS, (1, 2)):
        index = 6 * np.arange(dim) + level + cell - 1
        present = dip <= np.floor(3 * table[(index + 1) % 256])
        inverses = level * (2 - table[(index + 2 * dip - 1) % _TABLE_SIZE])
        rows += [(cell - table[(index + 2 * dip) % _TABLE_SIZE]) / level, present / inverses, inverses]
    return Instance(bounds=(-1, 1), data=np.concatenate(rows), note=OFFICIAL)

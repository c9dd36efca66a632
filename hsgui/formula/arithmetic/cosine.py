"""The cosine of any angle, for formulas. On scattered arguments the C library's is slow, as it mispredicts branches."""

import math

import numpy as np

from hsgui.support.compiling import compiled
from hsgui.support.vectorised import cos_2pi

# 2π in two parts. The first has 33 bits, so its product with any whole number up to 2^20 is exact.
_HEAD = 2 * 3.1415926534682512
_TAIL = 2 * 1.2154201013012384e-10
_LARGEST = 1e6  # beyond this angle the library's cosine is used


@compiled
def cos(angle: float) -> float:
    """Return the cosine, within 2e-15 of the true value, and exactly 1 at 0."""
    if not abs(angle) < _LARGEST:
        return np.cos(angle)
    turns = np.rint(angle * (0.5 / math.pi))
    return cos_2pi(((angle - turns * _HEAD) - turns * _TAIL) * (0.5 / math.pi))

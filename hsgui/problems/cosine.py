"""A cosine without branches. On scattered arguments the C library's spends most of its time mispredicting them."""

import math

import numpy as np

from hsgui.compiling import compiled

# π in two parts. The first has 33 bits, so its product with any whole number up to 2^20 is exact.
_PI_HEAD, _PI_TAIL = 3.1415926534682512, 1.2154201013012384e-10
_LARGEST = 1e6
_C2, _C4, _C6, _C8, _C10, _C12, _C14, _C16, _C18, _C20 = ((-1) ** k / math.factorial(2 * k) for k in range(1, 11))


@compiled
def cos(angle: float) -> float:
    """Within 5e-16 of the true value, and exactly 1 at 0."""
    if not abs(angle) < _LARGEST:
        return np.cos(angle)
    half_turns = np.rint(angle * (1 / math.pi))
    rest = (angle - half_turns * _PI_HEAD) - half_turns * _PI_TAIL
    z = rest * rest
    w = z * z
    # Taylor's series, in two chains that the processor can work on side by side.
    even = _C4 + w * (_C8 + w * (_C12 + w * (_C16 + w * _C20)))
    odd = _C2 + w * (_C6 + w * (_C10 + w * (_C14 + w * _C18)))
    return (1 - 2 * (int(half_turns) & 1)) * (1.0 + z * (odd + z * even))

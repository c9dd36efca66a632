"""Arithmetic that the dear functions share, written so that it compiles to vector instructions."""

from math import factorial, pi

import numpy as np

from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled_sum

# Taylor's series of sin(πr)/r in r², highest power first. It is good to the last digit for |r| <= 1/2.
_SERIES = tuple((-1) ** k * pi ** (2 * k + 1) / factorial(2 * k + 1) for k in range(10, -1, -1))


@compiled_sum
def half_wave(x: float) -> float:
    """|sin πx|. A call to the C library's sine would keep the loop around it from being vectorised."""
    r = abs(x - np.rint(x))
    total = 0.0
    for k in range(len(_SERIES)):
        total = total * (r * r) + _SERIES[k]
    return total * r


@compiled_sum
def wave(turns: float) -> float:
    """cos 2πx, which is exactly 1 at 0."""
    return 1.0 - 2.0 * half_wave(turns) ** 2


@compiled_sum
def ripples(z: Floats) -> float:
    """Σ (1 - cos 2πz)."""
    total = 0.0
    for j in range(len(z)):
        total += half_wave(z[j]) ** 2
    return 2.0 * total


@compiled_sum
def dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j]
    return total


@compiled_sum
def subtract(a: Floats, b: Floats, out: Floats) -> None:
    for j in range(len(a)):
        out[j] = a[j] - b[j]


@compiled_sum
def multiply(matrix: Floats, x: Floats, out: Floats) -> None:
    """out = matrix · x, for a matrix stored row after row. Taking four rows at once loads x a quarter as often."""
    n, whole = len(x), len(out) // 4 * 4
    for i in range(0, whole, 4):
        p, q, r, s = matrix[i * n :], matrix[(i + 1) * n :], matrix[(i + 2) * n :], matrix[(i + 3) * n :]
        a = b = c = d = 0.0
        for j in range(n):
            a, b, c, d = a + p[j] * x[j], b + q[j] * x[j], c + r[j] * x[j], d + s[j] * x[j]
        out[i], out[i + 1], out[i + 2], out[i + 3] = a, b, c, d
    for i in range(whole, len(out)):
        out[i] = dot(x, matrix[i * n :])

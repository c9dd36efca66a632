"""Arithmetic that the costly test functions share, written so that it compiles to vector instructions."""

from math import factorial, pi

import numpy as np

from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled_sum

# Taylor's series of sin(πr)/r in r², highest power first. It is good to the last digit for |r| <= 1/2.
_SERIES = tuple((-1) ** k * pi ** (2 * k + 1) / factorial(2 * k + 1) for k in range(10, -1, -1))


@compiled_sum
def square(value: float) -> float:
    """Return value². A `compiled_sum` must use this in place of `** 2`."""
    return value * value


@compiled_sum
def abs_sin_pi(x: float) -> float:
    """Return |sin πx|. A call to the C library's sine would keep the loop around it from being vectorised."""
    r = abs(x - np.rint(x))  # the distance to the nearest whole number
    total = 0.0
    for k in range(len(_SERIES)):  # Horner's rule
        total = total * (r * r) + _SERIES[k]
    return total * r


@compiled_sum
def cos_2pi(turns: float) -> float:
    """Return cos(2π·turns), which is exactly 1 at 0."""
    return 1.0 - 2.0 * square(abs_sin_pi(turns))


@compiled_sum
def ripples(z: Floats) -> float:
    """Return Σ (1 - cos 2πz), the term that gives Rastrigin's function its local minima."""
    total = 0.0
    for j in range(len(z)):
        total += square(abs_sin_pi(z[j]))
    return 2.0 * total


@compiled_sum
def dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j]
    return total


@compiled_sum
def subtract(a: Floats, b: Floats, out: Floats) -> None:
    """Write a - b into `out`."""
    for j in range(len(a)):
        out[j] = a[j] - b[j]


@compiled_sum
def multiply(matrix: Floats, x: Floats, out: Floats) -> None:
    """Write matrix · x into `out`. The matrix is a flat array, stored row after row."""
    n = len(x)
    # Taking four rows at once loads x a quarter as often.
    rows_in_fours = len(out) // 4 * 4
    for i in range(0, rows_in_fours, 4):
        row0 = matrix[i * n :]
        row1 = matrix[(i + 1) * n :]
        row2 = matrix[(i + 2) * n :]
        row3 = matrix[(i + 3) * n :]
        sum0 = sum1 = sum2 = sum3 = 0.0
        for j in range(n):
            sum0 += row0[j] * x[j]
            sum1 += row1[j] * x[j]
            sum2 += row2[j] * x[j]
            sum3 += row3[j] * x[j]
        out[i] = sum0
        out[i + 1] = sum1
        out[i + 2] = sum2
        out[i + 3] = sum3
    for i in range(rows_in_fours, len(out)):
        out[i] = dot(x, matrix[i * n :])

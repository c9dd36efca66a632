"""The classic multimodal functions that take more working out, in any dimension."""

from math import cos, pi, sin
from pathlib import Path

import numpy as np

from hsgui.problems.builtin.instances import seeded
from hsgui.problems.function import Function, Instance, cube
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled, compiled_sum
from hsgui.support.vectorised import dot, half_wave, multiply


@compiled_sum
def weierstrass(x: Floats) -> float:
    """With a = 1/2, b = 3 and k = 0..20, the usual difference of cosines is Σ 2aᵏ sin²(3ᵏπx).

    Cubing a unit complex number triples its angle. That triples its error too, but the weights halve: 1e-11 is left.
    """
    total = 0.0
    for i in range(len(x)):
        angle = abs(x[i] - np.rint(x[i]))
        real, imaginary, weight, term = half_wave(0.5 - angle), half_wave(angle), 2.0, 0.0
        for _ in range(21):
            a, b = real * real, imaginary * imaginary
            term += weight * b
            real, imaginary, weight = real * (a - 3.0 * b), imaginary * (3.0 * a - b), 0.5 * weight
        total += term
    return total


@compiled
def levy(x: Floats) -> float:
    total = sin(pi * (x[0] + 3.0) / 4.0) ** 2
    for i in range(len(x)):
        y = (x[i] + 3.0) / 4.0
        angle = pi * y + 1.0 if i < len(x) - 1 else 2.0 * pi * y
        total += (y - 1.0) ** 2 * (1.0 + 10.0 * sin(angle) ** 2)
    return total


@compiled
def _montalvo(x: Floats, last_frequency: float) -> float:
    total = sin(3.0 * pi * x[0]) ** 2
    for i in range(len(x) - 1):
        total += (x[i] - 1.0) ** 2 * (1.0 + sin(3.0 * pi * x[i + 1]) ** 2)
    return total + (x[-1] - 1.0) ** 2 * (1.0 + sin(last_frequency * pi * x[-1]) ** 2)


@compiled
def levy_montalvo(x: Floats) -> float:
    return _montalvo(x, 3.0)


@compiled
def _walls(x: Floats, edge: float) -> float:
    total = 0.0
    for value in x:
        total += 100.0 * max(abs(value) - edge, 0.0) ** 4
    return total


@compiled
def penalized_1(x: Floats) -> float:
    total = 10.0 * sin(pi * (x[0] + 5.0) / 4.0) ** 2 + ((x[-1] + 1.0) / 4.0) ** 2
    for i in range(len(x) - 1):
        total += ((x[i] + 1.0) / 4.0) ** 2 * (1.0 + 10.0 * sin(pi * (x[i + 1] + 5.0) / 4.0) ** 2)
    return pi / len(x) * total + _walls(x, 10.0)


@compiled
def penalized_2(x: Floats) -> float:
    return 0.1 * _montalvo(x, 2.0) + _walls(x, 5.0)


@compiled
def michalewicz(x: Floats) -> float:
    total = 0.0
    for i in range(len(x)):
        total -= sin(x[i]) * sin((i + 1) * x[i] ** 2 / pi) ** 20
    return total


@compiled_sum
def _next_perm_sum(ratios: Floats, ratio_powers: Floats, index_powers: Floats) -> float:
    total = 0.0
    for i in range(len(ratios)):
        ratio_power, index_power = ratio_powers[i] * ratios[i], index_powers[i] * (i + 1.0)
        ratio_powers[i], index_powers[i] = ratio_power, index_power
        total += (index_power + 0.5) * (ratio_power - 1.0)
    return total


@compiled
def perm(x: Floats, context: Context) -> float:
    n, total = len(x), 0.0
    ratios, ratio_powers, index_powers = context.work[:n], context.work[n : 2 * n], context.work[2 * n : 3 * n]
    for i in range(n):
        ratios[i], ratio_powers[i], index_powers[i] = x[i] / (i + 1), 1.0, 1.0
    for _ in range(n):
        total += _next_perm_sum(ratios, ratio_powers, index_powers) ** 2
    return total


@compiled
def fletcher_powell(x: Floats, context: Context) -> float:
    """The data are sin α, cos α, and the matrix [a b]."""
    n, data = len(x), context.data
    waves, gaps = context.work[: 2 * n], context.work[2 * n : 3 * n]
    for j in range(n):
        waves[j], waves[n + j] = data[j] - sin(x[j]), data[n + j] - cos(x[j])
    multiply(data[2 * n :], waves, gaps)
    return dot(gaps, gaps)


def _michalewicz(dim: int, _: Path | None) -> Instance:
    """Each term is best in one of the two lobes of sin(i·x²/π) nearest π/2. Bisect the slope of its logarithm."""
    i = np.arange(1, dim + 1)
    lobes = np.clip(np.floor(i / 4 - 0.5) + np.array([[0], [1]]), 0, i - 1)
    low, high = pi * np.sqrt(lobes / i), pi * np.sqrt((lobes + 1) / i)
    for _step in range(55):
        x = (low + high) / 2
        rising = 1 / np.tan(x) + 40 * i * x / pi / np.tan(i * x**2 / pi) > 0
        low, high = np.where(rising, x, low), np.where(rising, high, x)
    depths = np.sin(low) * np.sin(i * low**2 / pi) ** 20
    return Instance((0, pi), -float(depths.max(axis=0).sum()), [low[depths.argmax(axis=0), i - 1]])


def _perm(dim: int, _: Path | None) -> Instance:
    return Instance((-dim, dim), 0.0, [np.arange(1, dim + 1)])


def _fletcher_powell(dim: int, _: Path | None) -> Instance:
    random = seeded("fletcher-powell")
    best, matrix = random.uniform(-pi, pi, dim), random.uniform(-100, 100, 2 * dim * dim)
    data = np.concatenate([[wave(angle) for wave in (sin, cos) for angle in best], matrix])
    return Instance((-pi, pi), 0.0, [best], data, "Our own matrices, from a fixed seed")


FUNCTIONS = (
    Function(
        "weierstrass",
        "Weierstrass",
        r"\sum_i\sum_{k=0}^{20} 2^{-k}(1-\cos(2\pi 3^k x_i))",
        weierstrass,
        cube(-0.5, 0.5),
        ("multimodal", "separable", "fractal"),
    ),
    Function(
        "levy",
        "Levy",
        r"\begin{array}{l}\sum (y_i-1)^2(1+10\sin^2(\pi y_i+1))\\+\sin^2\pi y_1+\cdots,\ y=(x+3)/4\end{array}",
        levy,
        cube(-10, 10, best_at=1.0),
        ("multimodal", "separable"),
    ),
    Function(
        "levy-montalvo",
        "Levy–Montalvo",
        r"\begin{array}{l}\sum (x_i-1)^2(1+\sin^2 3\pi x_{i+1})\\+\sin^2 3\pi x_1,\ x_{n+1}=x_n\end{array}",
        levy_montalvo,
        cube(-10, 10, best_at=1.0),
        ("multimodal", "non-separable"),
    ),
    Function(
        "penalized-1",
        "Penalized 1",
        r"\begin{array}{l}\pi/n\sum (y_i-1)^2(1+10\sin^2\pi y_{i+1})\\+\cdots+\text{walls},\ y=(x+5)/4\end{array}",
        penalized_1,
        cube(-50, 50, best_at=-1.0),
        ("multimodal", "non-separable"),
    ),
    Function(
        "penalized-2",
        "Penalized 2",
        r"\begin{array}{l}0.1\sum (x_i-1)^2(1+\sin^2 3\pi x_{i+1})\\+\cdots+\text{walls}\end{array}",
        penalized_2,
        cube(-50, 50, best_at=1.0),
        ("multimodal", "non-separable"),
    ),
    Function(
        "michalewicz",
        "Michalewicz",
        r"-\sum_i\sin x_i\,\sin^{20}\frac{i x_i^2}{\pi}",
        michalewicz,
        _michalewicz,
        ("multimodal", "separable", "narrow valleys"),
        better_outside=True,
    ),
    Function(
        "perm",
        "Perm",
        r"\sum_ks_k^2,\ s_k=\sum_i (i^k+0.5)((x_i/i)^k-1)",
        perm,
        _perm,
        ("multimodal", "non-separable"),
        min_dim=2,
        max_dim=79,  # with more, values within its range overflow
    ),
    Function(
        "fletcher-powell",
        "Fletcher–Powell",
        r"\sum_i(A_i-\sum_j (a_{ij}\sin x_j+b_{ij}\cos x_j))^2",
        fletcher_powell,
        _fletcher_powell,
        ("multimodal", "non-separable"),
    ),
)

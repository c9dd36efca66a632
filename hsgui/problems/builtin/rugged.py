"""The classic multimodal functions that need longer code than those of `classic`, in any dimension."""

from math import cos, pi, sin
from pathlib import Path

import numpy as np

from hsgui.problems.builtin.instances import seeded
from hsgui.problems.function import DataSource, Function, Instance, cube
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled, compiled_sum
from hsgui.support.vectorised import abs_sin_pi, dot, multiply


@compiled_sum
def weierstrass(x: Floats) -> float:
    """Return Weierstrass's function, with a = 1/2, b = 3 and k = 0..20.

    Its usual difference of cosines equals Σ 2aᵏ sin²(3ᵏπx). Each sine comes from cubing a unit complex number, which
    triples its angle. That triples its error too, but the weights halve, so the total error is about 1e-11.
    """
    total = 0.0
    for i in range(len(x)):
        angle = abs(x[i] - np.rint(x[i]))
        real = abs_sin_pi(0.5 - angle)
        imaginary = abs_sin_pi(angle)
        weight = 2.0
        term = 0.0
        for _ in range(21):
            a = real * real
            b = imaginary * imaginary
            term += weight * b
            real = real * (a - 3.0 * b)
            imaginary = imaginary * (3.0 * a - b)
            weight = 0.5 * weight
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
    """Return the sum that Levy–Montalvo and Penalized 2 share. They differ in the frequency of its last term."""
    total = sin(3.0 * pi * x[0]) ** 2
    for i in range(len(x) - 1):
        total += (x[i] - 1.0) ** 2 * (1.0 + sin(3.0 * pi * x[i + 1]) ** 2)
    return total + (x[-1] - 1.0) ** 2 * (1.0 + sin(last_frequency * pi * x[-1]) ** 2)


@compiled
def levy_montalvo(x: Floats) -> float:
    return _montalvo(x, 3.0)


@compiled
def _wall_penalty(x: Floats, edge: float) -> float:
    """Return the penalty for variables beyond ±`edge`, which papers write as u(x, edge, 100, 4)."""
    total = 0.0
    for value in x:
        total += 100.0 * max(abs(value) - edge, 0.0) ** 4
    return total


@compiled
def penalized_1(x: Floats) -> float:
    total = 10.0 * sin(pi * (x[0] + 5.0) / 4.0) ** 2 + ((x[-1] + 1.0) / 4.0) ** 2
    for i in range(len(x) - 1):
        total += ((x[i] + 1.0) / 4.0) ** 2 * (1.0 + 10.0 * sin(pi * (x[i + 1] + 5.0) / 4.0) ** 2)
    return pi / len(x) * total + _wall_penalty(x, 10.0)


@compiled
def penalized_2(x: Floats) -> float:
    return 0.1 * _montalvo(x, 2.0) + _wall_penalty(x, 5.0)


@compiled
def michalewicz(x: Floats) -> float:
    total = 0.0
    for i in range(len(x)):
        total -= sin(x[i]) * sin((i + 1) * x[i] ** 2 / pi) ** 20
    return total


@compiled_sum
def _next_perm_sum(ratios: Floats, ratio_powers: Floats, index_powers: Floats) -> float:
    """Raise the powers from k - 1 to k, and return Perm's k-th inner sum."""
    total = 0.0
    for i in range(len(ratios)):
        ratio_power = ratio_powers[i] * ratios[i]
        index_power = index_powers[i] * (i + 1.0)
        ratio_powers[i] = ratio_power
        index_powers[i] = index_power
        total += (index_power + 0.5) * (ratio_power - 1.0)
    return total


@compiled
def perm(x: Floats, context: Context) -> float:
    n = len(x)
    total = 0.0
    ratios = context.work[:n]
    ratio_powers = context.work[n : 2 * n]
    index_powers = context.work[2 * n : 3 * n]
    for i in range(n):
        ratios[i] = x[i] / (i + 1)
        ratio_powers[i] = 1.0
        index_powers[i] = 1.0
    for _ in range(n):
        total += _next_perm_sum(ratios, ratio_powers, index_powers) ** 2
    return total


@compiled
def fletcher_powell(x: Floats, context: Context) -> float:
    """Return Fletcher and Powell's function. The data are sin α and cos α of its optimiser α, then the matrix [a b]."""
    n = len(x)
    data = context.data
    waves = context.work[: 2 * n]
    gaps = context.work[2 * n : 3 * n]
    for j in range(n):
        waves[j] = data[j] - sin(x[j])
        waves[n + j] = data[n + j] - cos(x[j])
    multiply(data[2 * n :], waves, gaps)
    return dot(gaps, gaps)


def _michalewicz_instance(dim: int, folder: Path | None) -> Instance:
    """Return the instance, with its optimum found one variable at a time.

    Each term is best in one of the two lobes of sin(i·x²/π) nearest π/2. In both, bisection finds where the slope of
    the term's logarithm is 0.
    """
    i = np.arange(1, dim + 1)
    lobes = np.clip(np.floor(i / 4 - 0.5) + np.array([[0], [1]]), 0, i - 1)
    low = pi * np.sqrt(lobes / i)
    high = pi * np.sqrt((lobes + 1) / i)
    for _step in range(55):  # enough for every bit of a float
        x = (low + high) / 2
        rising = 1 / np.tan(x) + 40 * i * x / pi / np.tan(i * x**2 / pi) > 0
        low = np.where(rising, x, low)
        high = np.where(rising, high, x)
    depths = np.sin(low) * np.sin(i * low**2 / pi) ** 20
    deeper_lobes = depths.argmax(axis=0)
    best = low[deeper_lobes, np.arange(dim)]
    return Instance(bounds=(0, pi), optimum=-float(depths.max(axis=0).sum()), optimizers=[best])


def _perm_instance(dim: int, folder: Path | None) -> Instance:
    return Instance(bounds=(-dim, dim), optimum=0.0, optimizers=[np.arange(1, dim + 1)])


def _fletcher_powell_instance(dim: int, folder: Path | None) -> Instance:
    random = seeded("fletcher-powell")
    best = random.uniform(-pi, pi, dim)
    matrix = random.uniform(-100, 100, 2 * dim * dim)
    sines = [sin(angle) for angle in best]
    cosines = [cos(angle) for angle in best]
    data = np.concatenate([sines, cosines, matrix])
    return Instance(
        bounds=(-pi, pi),
        optimum=0.0,
        optimizers=[best],
        data=data,
        note="Our own matrices, from a fixed seed",
        data_source=DataSource.OURS,
    )


FUNCTIONS = (
    Function(
        name="weierstrass",
        title="Weierstrass",
        latex=r"\sum_i\sum_{k=0}^{20} 2^{-k}(1-\cos(2\pi 3^k x_i))",
        value=weierstrass,
        instance=cube(-0.5, 0.5),
        traits=("multimodal", "separable", "fractal"),
    ),
    Function(
        name="levy",
        title="Levy",
        latex=r"\begin{array}{l}\sum (y_i-1)^2(1+10\sin^2(\pi y_i+1))\\+\sin^2\pi y_1+\cdots,\ y=(x+3)/4\end{array}",
        value=levy,
        instance=cube(-10, 10, best_at=1.0),
        traits=("multimodal", "separable"),
    ),
    Function(
        name="levy-montalvo",
        title="Levy–Montalvo",
        latex=r"\begin{array}{l}\sum (x_i-1)^2(1+\sin^2 3\pi x_{i+1})\\+\sin^2 3\pi x_1,\ x_{n+1}=x_n\end{array}",
        value=levy_montalvo,
        instance=cube(-10, 10, best_at=1.0),
        traits=("multimodal", "non-separable"),
    ),
    Function(
        name="penalized-1",
        title="Penalized 1",
        latex=(
            r"\begin{array}{l}\pi/n\sum (y_i-1)^2(1+10\sin^2\pi y_{i+1})\\"
            r"+\cdots+\text{walls},\ y=(x+5)/4\end{array}"
        ),
        value=penalized_1,
        instance=cube(-50, 50, best_at=-1.0),
        traits=("multimodal", "non-separable"),
    ),
    Function(
        name="penalized-2",
        title="Penalized 2",
        latex=r"\begin{array}{l}0.1\sum (x_i-1)^2(1+\sin^2 3\pi x_{i+1})\\+\cdots+\text{walls}\end{array}",
        value=penalized_2,
        instance=cube(-50, 50, best_at=1.0),
        traits=("multimodal", "non-separable"),
    ),
    Function(
        name="michalewicz",
        title="Michalewicz",
        latex=r"-\sum_i\sin x_i\,\sin^{20}\frac{i x_i^2}{\pi}",
        value=michalewicz,
        instance=_michalewicz_instance,
        traits=("multimodal", "separable", "narrow valleys"),
        better_outside=True,
    ),
    Function(
        name="perm",
        title="Perm",
        latex=r"\sum_ks_k^2,\ s_k=\sum_i (i^k+0.5)((x_i/i)^k-1)",
        value=perm,
        instance=_perm_instance,
        traits=("multimodal", "non-separable"),
        min_dim=2,
        max_dim=79,  # with more, values within its range overflow
    ),
    Function(
        name="fletcher-powell",
        title="Fletcher–Powell",
        latex=r"\sum_i(A_i-\sum_j (a_{ij}\sin x_j+b_{ij}\cos x_j))^2",
        value=fletcher_powell,
        instance=_fletcher_powell_instance,
        traits=("multimodal", "non-separable"),
    ),
)

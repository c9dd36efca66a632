"""The classic test functions with short formulas, in any dimension."""

from math import e, exp, ldexp, pi, sqrt
from pathlib import Path

import numpy as np

from hsgui.problems.function import Function, Instance, cube
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.checks import MAX_VARIABLES
from hsgui.support.compiling import compiled, compiled_sum
from hsgui.support.rng import uniform
from hsgui.support.vectorised import cos_2pi, dot, ripples

# Griewank's cos(x / √i) is cos_2pi(x * _GRIEWANK_TURNS[i - 1]), because `wave` takes its angle in whole turns.
_GRIEWANK_TURNS = 0.5 / (pi * np.sqrt(np.arange(1, MAX_VARIABLES + 1)))


@compiled
def sphere(x: Floats) -> float:
    total = 0.0
    for value in x:
        total += value * value
    return total


@compiled
def rosenbrock(x: Floats) -> float:
    total = 0.0
    for i in range(len(x) - 1):
        total += 100.0 * (x[i + 1] - x[i] ** 2) ** 2 + (x[i] - 1.0) ** 2
    return total


@compiled
def rastrigin(x: Floats) -> float:
    return dot(x, x) + 10.0 * ripples(x)


@compiled_sum
def _griewank_product(x: Floats) -> float:
    product = 1.0
    for i in range(len(x)):
        product *= cos_2pi(x[i] * _GRIEWANK_TURNS[i])
    return product


@compiled
def griewank(x: Floats) -> float:
    return dot(x, x) / 4000.0 + (1.0 - _griewank_product(x))


@compiled
def ackley(x: Floats) -> float:
    return 20.0 * (1.0 - exp(-0.2 * sqrt(dot(x, x) / len(x)))) + (e - exp(1.0 - ripples(x) / len(x)))


@compiled_sum
def schwefel_2_26(x: Floats) -> float:
    total = 0.0
    for i in range(len(x)):
        # A cosine that is a quarter of a turn late is the formula's sine.
        total += 418.9828872724338 - x[i] * cos_2pi(sqrt(abs(x[i])) * (0.5 / pi) - 0.25)
    return total


@compiled
def step(x: Floats) -> float:
    total = 0.0
    for value in x:
        total += np.floor(value + 0.5) ** 2
    return total


@compiled
def step_floor(x: Floats) -> float:
    total = 0.0
    for value in x:
        total += 6.0 + np.floor(value)
    return total


@compiled
def schwefel_1_2(x: Floats) -> float:
    total = 0.0
    partial = 0.0
    for value in x:
        partial += value
        total += partial * partial
    return total


@compiled
def schwefel_2_21(x: Floats) -> float:
    largest = 0.0
    for value in x:
        largest = max(largest, abs(value))
    return largest


@compiled
def schwefel_2_22(x: Floats) -> float:
    total = 0.0
    product = 1.0
    exponent = 0
    for value in x:
        total += abs(value)
        product *= abs(value)
        # A long product can overflow on its way to a modest value, and then meet a zero and become NaN.
        # So its powers of two are moved to `exponent`.
        if product > 2.0**400:
            product *= 2.0**-400
            exponent += 400
        elif product < 2.0**-400:
            product *= 2.0**400
            exponent -= 400
    return total + ldexp(product, exponent)


@compiled
def dixon_price(x: Floats) -> float:
    total = (x[0] - 1.0) ** 2
    for i in range(1, len(x)):
        total += (i + 1) * (2.0 * x[i] ** 2 - x[i - 1]) ** 2
    return total


@compiled
def powell(x: Floats) -> float:
    total = 0.0
    for i in range(0, len(x) - 3, 4):
        a = x[i]
        b = x[i + 1]
        c = x[i + 2]
        d = x[i + 3]
        total += (a + 10.0 * b) ** 2 + 5.0 * (c - d) ** 2 + (b - 2.0 * c) ** 4 + 10.0 * (a - d) ** 4
    return total


@compiled
def trid(x: Floats) -> float:
    total = (x[0] - 1.0) ** 2
    for i in range(1, len(x)):
        total += (x[i] - 1.0) ** 2 - x[i] * x[i - 1]
    return total


@compiled
def zakharov(x: Floats) -> float:
    weighted = 0.0
    for i in range(len(x)):
        weighted += 0.5 * (i + 1) * x[i]
    return sphere(x) + weighted**2 + weighted**4


@compiled
def quartic_noise(x: Floats, context: Context) -> float:
    total = 0.0
    for i in range(len(x)):
        total += (i + 1) * x[i] ** 4
    return total + uniform(context.rng)


def _dixon_price_instance(dim: int, folder: Path | None) -> Instance:
    best = 2.0 ** (0.5 ** np.arange(dim) - 1.0)
    mirrored = np.append(best[:-1], -best[-1])  # the last variable is only ever squared
    return Instance(bounds=(-10, 10), optimum=0.0, optimizers=[best, mirrored])


def _trid_instance(dim: int, folder: Path | None) -> Instance:
    i = np.arange(1, dim + 1)
    return Instance(
        bounds=(-(dim**2), dim**2), optimum=-dim * (dim + 4) * (dim - 1) / 6, optimizers=[i * (dim + 1 - i)]
    )


FUNCTIONS = (
    Function(
        name="sphere",
        title="Sphere",
        latex=r"\sum_i x_i^2",
        value=sphere,
        instance=cube(-100, 100),
        traits=("unimodal", "separable"),
    ),
    Function(
        name="rosenbrock",
        title="Rosenbrock",
        latex=r"\sum_i (100(x_{i+1}-x_i^2)^2+(x_i-1)^2)",
        value=rosenbrock,
        instance=cube(-2.048, 2.048, best_at=1.0),
        traits=("curved valley", "non-separable"),
        min_dim=2,
    ),
    Function(
        name="rastrigin",
        title="Rastrigin",
        latex=r"\sum_i (x_i^2-10\cos 2\pi x_i+10)",
        value=rastrigin,
        instance=cube(-5.12, 5.12),
        traits=("multimodal", "separable"),
    ),
    Function(
        name="griewank",
        title="Griewank",
        latex=r"\sum_i \frac{x_i^2}{4000}-\prod_i\cos\frac{x_i}{\sqrt{i}}+1",
        value=griewank,
        instance=cube(-600, 600),
        traits=("multimodal", "non-separable"),
    ),
    Function(
        name="ackley",
        title="Ackley",
        latex=r"20+e-20e^{-0.2\sqrt{\frac{1}{n}\sum x_i^2}}-e^{\frac{1}{n}\sum\cos 2\pi x_i}",
        value=ackley,
        instance=cube(-32, 32),
        traits=("multimodal", "funnel"),
    ),
    Function(
        name="schwefel-2.26",
        title="Schwefel 2.26",
        latex=r"418.9829\,n-\sum_i x_i\sin\sqrt{|x_i|}",
        value=schwefel_2_26,
        instance=cube(-500, 500, best_at=420.96874635998205),
        traits=("multimodal", "separable", "deceptive"),
        better_outside=True,
    ),
    Function(
        name="schwefel-1.2",
        title="Schwefel 1.2",
        latex=r"\sum_i (x_1+\cdots+x_i)^2",
        value=schwefel_1_2,
        instance=cube(-100, 100),
        traits=("unimodal", "non-separable"),
    ),
    Function(
        name="schwefel-2.21",
        title="Schwefel 2.21",
        latex=r"\max_i |x_i|",
        value=schwefel_2_21,
        instance=cube(-100, 100),
        traits=("unimodal", "non-separable"),
    ),
    Function(
        name="schwefel-2.22",
        title="Schwefel 2.22",
        latex=r"\sum_i |x_i|+\prod_i |x_i|",
        value=schwefel_2_22,
        instance=cube(-10, 10),
        traits=("unimodal", "non-separable"),
    ),
    Function(
        name="step",
        title="Step",
        latex=r"\sum_i \text{floor}(x_i+0.5)^2",
        value=step,
        instance=cube(-100, 100),
        traits=("unimodal", "separable", "plateaus"),
    ),
    Function(
        name="step-floor",
        title="Staircase",
        latex=r"6n+\sum_i \text{floor}(x_i)",
        value=step_floor,
        instance=cube(-5.12, 5.12, best_at=-5.06),  # the middle of the lowest step, where every variable is below -5
        traits=("unimodal", "separable", "plateaus"),
        better_outside=True,
    ),
    Function(
        name="dixon-price",
        title="Dixon–Price",
        latex=r"(x_1-1)^2+\sum_{i>1} i(2x_i^2-x_{i-1})^2",
        value=dixon_price,
        instance=_dixon_price_instance,
        traits=("curved valley", "non-separable"),
        min_dim=2,
    ),
    Function(
        name="powell",
        title="Powell",
        latex=r"\sum\begin{array}{l}(a+10b)^2+5(c-d)^2\\+(b-2c)^4+10(a-d)^4\end{array}",
        value=powell,
        instance=cube(-4, 5),
        traits=("unimodal", "non-separable"),
        min_dim=4,
        dim_step=4,
    ),
    Function(
        name="trid",
        title="Trid",
        latex=r"\sum_i (x_i-1)^2-\sum_{i>1} x_i x_{i-1}",
        value=trid,
        instance=_trid_instance,
        traits=("unimodal", "non-separable"),
        min_dim=2,
    ),
    Function(
        name="zakharov",
        title="Zakharov",
        latex=r"\sum_i x_i^2+s^2+s^4,\ s=\sum_i\frac{i x_i}{2}",
        value=zakharov,
        instance=cube(-5, 10),
        traits=("unimodal", "non-separable"),
    ),
    Function(
        name="quartic-noise",
        title="Quartic with noise",
        latex=r"U[0,1)+\sum_i i x_i^4",
        value=quartic_noise,
        instance=cube(-1.28, 1.28),
        traits=("unimodal", "separable", "noisy"),
    ),
)

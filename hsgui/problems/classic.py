"""The classic test functions, in any dimension."""

from math import cos, e, exp, pi, sin, sqrt

from hsgui.compiling import compiled
from hsgui.problems.function import Function, cube
from hsgui.problems.native import Floats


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
    total = 0.0
    for value in x:
        total += value * value + 10.0 * (1.0 - cos(2.0 * pi * value))
    return total


@compiled
def griewank(x: Floats) -> float:
    product = 1.0
    for i in range(len(x)):
        product *= cos(x[i] / sqrt(i + 1.0))
    return sphere(x) / 4000.0 + (1.0 - product)


@compiled
def ackley(x: Floats) -> float:
    waves = 0.0
    for value in x:
        waves += cos(2.0 * pi * value)
    return 20.0 * (1.0 - exp(-0.2 * sqrt(sphere(x) / len(x)))) + (e - exp(waves / len(x)))


@compiled
def schwefel_2_26(x: Floats) -> float:
    total = 0.0
    for value in x:
        total += 418.9828872724338 - value * sin(sqrt(abs(value)))
    return total


FUNCTIONS = (
    Function("sphere", "Sphere", r"\sum_i x_i^2", sphere, cube(-100, 100), ("unimodal", "separable")),
    Function(
        "rosenbrock",
        "Rosenbrock",
        r"\sum_i 100(x_{i+1}-x_i^2)^2+(x_i-1)^2",
        rosenbrock,
        cube(-2.048, 2.048, best_at=1.0),
        ("curved valley", "non-separable"),
        min_dim=2,
    ),
    Function(
        "rastrigin",
        "Rastrigin",
        r"\sum_i x_i^2-10\cos(2\pi x_i)+10",
        rastrigin,
        cube(-5.12, 5.12),
        ("multimodal", "separable"),
    ),
    Function(
        "griewank",
        "Griewank",
        r"\sum_i \frac{x_i^2}{4000}-\prod_i\cos\frac{x_i}{\sqrt{i}}+1",
        griewank,
        cube(-600, 600),
        ("multimodal", "non-separable"),
    ),
    Function(
        "ackley",
        "Ackley",
        r"20+e-20e^{-0.2\sqrt{\frac{1}{n}\sum x_i^2}}-e^{\frac{1}{n}\sum\cos 2\pi x_i}",
        ackley,
        cube(-32, 32),
        ("multimodal", "funnel"),
    ),
    Function(
        "schwefel-2.26",
        "Schwefel 2.26",
        r"418.9829\,n-\sum_i x_i\sin\sqrt{|x_i|}",
        schwefel_2_26,
        cube(-500, 500, best_at=420.96874635998205),
        ("multimodal", "separable", "deceptive"),
        better_outside=True,
    ),
)

"""Classic functions moved to a shift vector and given a bias. Their data are the bias, the shift, then any matrix."""

from pathlib import Path

import numpy as np

from hsgui.problems.builtin.classic import ackley, griewank, rastrigin, rosenbrock, schwefel_2_21, sphere
from hsgui.problems.builtin.instances import note, shifts
from hsgui.problems.function import Instance, Instantiate
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled
from hsgui.support.vectorised import subtract


@compiled
def centre(x: Floats, context: Context) -> float:
    """Writes x - o to the start of `context.work`, and returns the bias."""
    subtract(x, context.data[1:], context.work)
    return context.data[0]


@compiled
def rosenbrock_at_zero(z: Floats) -> float:
    """Rosenbrock with its minimum moved to the origin. Overwrites `z`."""
    for j in range(len(z)):
        z[j] += 1.0
    return rosenbrock(z)


@compiled
def shifted_sphere(x: Floats, context: Context) -> float:
    return centre(x, context) + sphere(context.work[: len(x)])


@compiled
def shifted_schwefel_2_21(x: Floats, context: Context) -> float:
    return centre(x, context) + schwefel_2_21(context.work[: len(x)])


@compiled
def shifted_rosenbrock(x: Floats, context: Context) -> float:
    return centre(x, context) + rosenbrock_at_zero(context.work[: len(x)])


@compiled
def shifted_rastrigin(x: Floats, context: Context) -> float:
    return centre(x, context) + rastrigin(context.work[: len(x)])


@compiled
def shifted_griewank(x: Floats, context: Context) -> float:
    return centre(x, context) + griewank(context.work[: len(x)])


@compiled
def shifted_ackley(x: Floats, context: Context) -> float:
    return centre(x, context) + ackley(context.work[: len(x)])


def shifted(file: str, reach: float, span: tuple[float, float], bias: float = 0.0) -> Instantiate:
    """The range is ±`reach`. Our own shift is drawn from `span`, which is where the official one lies."""

    def instance(dim: int, folder: Path | None) -> Instance:
        shift = shifts(folder, file, dim, span)
        return Instance((-reach, reach), float(bias), shift, np.append(bias, shift), note(folder))

    return instance

"""Classic functions whose optimum is moved to a shift vector o, with a constant bias added to their value.

Their `context.data` is the bias, then the shift, then any matrix.
"""

from pathlib import Path

import numpy as np

from hsgui.problems.builtin.classic import ackley, griewank, rastrigin, rosenbrock, schwefel_2_21, sphere
from hsgui.problems.builtin.instances import data_source, note, shifts
from hsgui.problems.function import Instance, Instantiate
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled
from hsgui.support.vectorised import subtract


@compiled
def subtract_shift(x: Floats, context: Context) -> float:
    """Write x - o to the start of `context.work`, and return the bias."""
    subtract(x, context.data[1:], context.work)
    return context.data[0]


@compiled
def rosenbrock_at_zero(z: Floats) -> float:
    """Return Rosenbrock's function with its minimum moved to the origin. This overwrites `z`."""
    for j in range(len(z)):
        z[j] += 1.0
    return rosenbrock(z)


@compiled
def shifted_sphere(x: Floats, context: Context) -> float:
    bias = subtract_shift(x, context)
    return bias + sphere(context.work[: len(x)])


@compiled
def shifted_schwefel_2_21(x: Floats, context: Context) -> float:
    bias = subtract_shift(x, context)
    return bias + schwefel_2_21(context.work[: len(x)])


@compiled
def shifted_rosenbrock(x: Floats, context: Context) -> float:
    bias = subtract_shift(x, context)
    return bias + rosenbrock_at_zero(context.work[: len(x)])


@compiled
def shifted_rastrigin(x: Floats, context: Context) -> float:
    bias = subtract_shift(x, context)
    return bias + rastrigin(context.work[: len(x)])


@compiled
def shifted_griewank(x: Floats, context: Context) -> float:
    bias = subtract_shift(x, context)
    return bias + griewank(context.work[: len(x)])


@compiled
def shifted_ackley(x: Floats, context: Context) -> float:
    bias = subtract_shift(x, context)
    return bias + ackley(context.work[: len(x)])


def shifted_instance(file: str, reach: float, span: tuple[float, float], bias: float = 0.0) -> Instantiate:
    """Return the `Function.instance` of a shifted function whose bounds are ±`reach`.

    `file` has the official shift. Without it, ours is drawn from `span`, which is where the official one lies.
    """

    def instance(dim: int, folder: Path | None) -> Instance:
        shift = shifts(folder, file, dim, span=span)
        return Instance(
            bounds=(-reach, reach),
            optimum=float(bias),
            optimizers=shift,
            data=np.append(bias, shift),
            note=note(folder),
            data_source=data_source(folder),
        )

    return instance

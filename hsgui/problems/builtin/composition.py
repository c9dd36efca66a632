"""The composition functions of CEC 2005 and 2013: several landscapes, each of which prevails near its own centre."""

from collections.abc import Sequence
from enum import IntEnum
from math import cos, e, exp, expm1, inf, pi, sqrt
from typing import NamedTuple

import numpy as np

from hsgui.problems.builtin.classic import rastrigin
from hsgui.problems.builtin.rugged import weierstrass
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled, compiled_sum
from hsgui.support.vectorised import abs_sin_pi, dot, multiply, ripples, square, subtract

_HEIGHT = 2000.0  # of every component at (5, ..., 5) from its centre
_NEGLIGIBLE = 1e-18  # a weight, as a share of the largest

# The layout of one component's data. After this header come its centre and its matrix.
_BASE = 0
_FALLOFF = 1  # 1/(2Dσ²)
_SCALE = 2
_BIAS = 3
_HEADER = 4


class Base(IntEnum):
    """The classic functions that components are made from."""

    SPHERE = 0
    RASTRIGIN = 1
    ACKLEY = 2
    GRIEWANK = 3
    WEIERSTRASS = 4
    GRIEWANK_OF_ROSENBROCK = 5


class Recipe(NamedTuple):
    """The components of one composition function, as its suite's report lists them."""

    bases: Sequence[Base]  # each makes two components in a row
    sigmas: Sequence[float]  # how far from its centre each component prevails
    lambdas: Sequence[float]  # by how much each is stretched


@compiled_sum
def _griewank_product(z: Floats) -> float:
    product = 1.0
    for j in range(len(z)):
        product *= 1.0 - 2.0 * square(abs_sin_pi(z[j] / (2.0 * pi * sqrt(j + 1.0))))
    return product


@compiled
def _griewank_of_rosenbrock(z: Floats) -> float:
    total = 0.0
    for j in range(len(z)):
        a = z[j - 1] + 1.0
        b = z[j] + 1.0
        valley = 100.0 * (a * a - b) ** 2 + (1.0 - a) ** 2
        total += valley * valley / 4000.0 + (1.0 - cos(valley))
    return total


@compiled
def _base_value(base: int, z: Floats) -> float:
    """Return a base function's value.

    Ackley and Griewank are written again with vectorised cosines, which ten components would otherwise make slow.
    """
    if base == Base.WEIERSTRASS:
        return weierstrass(z)
    if base == Base.GRIEWANK_OF_ROSENBROCK:
        return _griewank_of_rosenbrock(z)
    if base == Base.RASTRIGIN:
        return rastrigin(z)
    squares = dot(z, z)
    if base == Base.SPHERE:
        return squares
    if base == Base.GRIEWANK:
        return squares / 4000.0 + (1.0 - _griewank_product(z))
    return -20.0 * expm1(-0.2 * sqrt(squares / len(z))) - e * expm1(-ripples(z) / len(z))


@compiled
def _remoteness(x: Floats, component: Floats, offset: Floats) -> float:
    """Return minus the logarithm of the component's weight, and leave x - o in `offset`."""
    subtract(x, component[_HEADER:], offset)
    return component[_FALLOFF] * dot(offset, offset)


@compiled
def composition(x: Floats, context: Context) -> float:
    """Return the weighted mean of the components, plus a bias. The data are that bias, then each component's."""
    n = len(x)
    data = context.data
    offset = context.work[:n]
    z = context.work[n : 2 * n]
    component_size = _HEADER + n + n * n
    least = inf
    for start in range(1, len(data), component_size):
        least = min(least, _remoteness(x, data[start:], offset))
    fade = -expm1(-10.0 * least)  # the suite multiplies every weight but the largest by 1 - largest¹⁰
    total = 0.0
    weights = 0.0
    for start in range(1, len(data), component_size):
        component = data[start:]
        # Weights are taken relative to the largest, so that far from every centre they do not all underflow.
        beyond = _remoteness(x, component, offset) - least
        # The margin lets the largest be recognised even if its two sums were rounded differently.
        weight = fade * exp(-beyond) if beyond > 1e-14 * least else 1.0
        if weight > _NEGLIGIBLE:
            multiply(component[_HEADER + n :], offset, z)
            total += weight * (component[_SCALE] * _base_value(int(component[_BASE]), z) + component[_BIAS])
            weights += weight
    return data[0] + total / weights


def compose(
    recipe: Recipe, centres: Floats, matrices: Floats, bias: float = 0.0, bias_step: float = 0.0, sign: float = 1.0
) -> Floats:
    """Return the `context.data` of `composition`.

    Component i has the bias `bias_step * i`, besides the overall `bias`. A `sign` of -1 turns the pits into peaks.
    """
    dim = centres.shape[1]
    parts = [np.array([bias])]
    components = zip(recipe.sigmas, recipe.lambdas, centres, matrices, strict=True)
    for i, (sigma, stretch, centre, matrix) in enumerate(components):
        base = recipe.bases[i // 2]
        rows = matrix.T / stretch
        scale = _HEIGHT / abs(_base_value(base, 5.0 * rows.sum(axis=1)))
        header = np.zeros(_HEADER)
        header[_BASE] = base
        header[_FALLOFF] = 1 / (2 * dim * sigma**2)
        header[_SCALE] = sign * scale
        header[_BIAS] = sign * bias_step * i
        parts += [header, centre, rows.ravel()]
    return np.concatenate(parts)

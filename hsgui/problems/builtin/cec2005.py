"""The six functions of the CEC 2005 suite (Suganthan et al.) that Das et al. use."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from hsgui.problems.builtin.classic import griewank
from hsgui.problems.builtin.composition import Base, Recipe, compose, composition
from hsgui.problems.builtin.instances import data_source, matrices, note, shifts
from hsgui.problems.builtin.shifted import shifted_instance, shifted_rastrigin, shifted_rosenbrock, subtract_shift
from hsgui.problems.function import Function, Instance
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled
from hsgui.support.vectorised import dot, multiply

_MOST_COMPOSED = 200  # variables: ten matrices much larger than this are slow to draw
_F16 = Recipe(
    bases=(Base.RASTRIGIN, Base.WEIERSTRASS, Base.GRIEWANK, Base.ACKLEY, Base.SPHERE),
    sigmas=(1,) * 10,
    lambdas=(1, 1, 10, 10, 5 / 60, 5 / 60, 5 / 32, 5 / 32, 0.05, 0.05),
)
_F18 = Recipe(
    bases=(Base.ACKLEY, Base.RASTRIGIN, Base.SPHERE, Base.WEIERSTRASS, Base.GRIEWANK),
    sigmas=(1, 2, 1.5, 1.5, 1, 1, 1.5, 1.5, 2, 2),
    lambdas=(10 / 32, 5 / 32, 2, 1, 0.1, 0.05, 20, 10, 10 / 60, 5 / 60),
)


@compiled
def _shift_and_rotate(x: Floats, context: Context, z: Floats) -> float:
    """Write (x - o)M to `z`, and return the bias."""
    bias = subtract_shift(x, context)
    multiply(context.data[1 + len(x) :], context.work[: len(x)], z)
    return bias


@compiled
def rotated_sphere(x: Floats, context: Context) -> float:
    z = context.work[len(x) : 2 * len(x)]
    bias = _shift_and_rotate(x, context, z)
    return bias + dot(z, z)


@compiled
def rotated_griewank(x: Floats, context: Context) -> float:
    z = context.work[len(x) : 2 * len(x)]
    bias = _shift_and_rotate(x, context, z)
    return bias + griewank(z)


def _with_matrix(instance: Instance, matrix: Floats) -> Instance:
    """Return a shifted instance with the matrix M added to its data."""
    return replace(instance, data=np.append(instance.data, matrix.T))


def _f3(dim: int, folder: Path | None) -> Instance:
    unrotated = shifted_instance("cec2005/high_cond_elliptic_rot_data.txt", reach=100, span=(-90, 90), bias=-450)
    instance = unrotated(dim, folder)
    (rotation,) = matrices(folder, "cec2005/elliptic_M_D{}.txt", dim, conditions=(1,))
    # With the roots of the ellipse's coefficients folded into the matrix, a sphere is left.
    return _with_matrix(instance, rotation * np.logspace(0, 3, dim))


def _f7(dim: int, folder: Path | None) -> Instance:
    """Return F7's instance.

    The suite sets no bounds, and starts in [0, 600], which misses the optimum. Our bounds hold both.
    """
    unrotated = shifted_instance("cec2005/griewank_func_data.txt", reach=600, span=(-600, 0), bias=-180)
    instance = unrotated(dim, folder)
    (rotation,) = matrices(folder, "cec2005/griewank_M_D{}.txt", dim, conditions=(3,))
    return _with_matrix(instance, rotation)


def _composed(recipe: Recipe, centres: Floats, rotations: Floats, folder: Path | None, bias: float) -> Instance:
    """Return a composition's instance. Each component lies 100 above the one before, so the first has the optimum."""
    data = compose(recipe, centres, rotations, bias=bias, bias_step=100.0)
    return Instance(
        bounds=(-5, 5),
        optimum=bias,
        optimizers=centres[:1],
        data=data,
        note=note(folder),
        data_source=data_source(folder),
    )


def _f16(dim: int, folder: Path | None) -> Instance:
    centres = shifts(folder, "cec2005/hybrid_func1_data.txt", dim, span=(-4.5, 4.5), count=10)
    rotations = matrices(folder, "cec2005/hybrid_func1_M_D{}.txt", dim, conditions=(2,) * 10)
    return _composed(_F16, centres, rotations, folder, bias=120.0)


def _f18(dim: int, folder: Path | None) -> Instance:
    centres = shifts(folder, "cec2005/hybrid_func2_data.txt", dim, span=(-4.5, 4.5), count=10)
    centres[9] = 0.0  # the suite's trap at the origin, which its code sets and its file lacks
    rotations = matrices(folder, "cec2005/hybrid_func2_M_D{}.txt", dim, conditions=(2, 3, 2, 3, 2, 3, 20, 30, 200, 300))
    return _composed(_F18, centres, rotations, folder, bias=10.0)


_COMPOSED = r"\sum_{k=1}^{10} w_k(x)\,(f_k((x-o_k)M_k)+b_k)"
_COMPOSED_TRAITS = ("multimodal", "shifted", "rotated", "composition")

FUNCTIONS = (
    Function(
        name="cec2005-f3",
        title="CEC 2005 F3: elliptic",
        latex=r"\sum_i 10^{6\frac{i-1}{n-1}}z_i^2-450,\ z=(x-o)M",
        value=rotated_sphere,
        instance=_f3,
        traits=("unimodal", "shifted", "rotated", "ill-conditioned"),
        min_dim=2,
    ),
    Function(
        name="cec2005-f6",
        title="CEC 2005 F6: Rosenbrock",
        latex=r"\text{Rosenbrock}(x-o+1)+390",
        value=shifted_rosenbrock,
        instance=shifted_instance("cec2005/rosenbrock_func_data.txt", reach=100, span=(-90, 90), bias=390),
        traits=("curved valley", "non-separable", "shifted"),
        min_dim=2,
    ),
    Function(
        name="cec2005-f7",
        title="CEC 2005 F7: Griewank",
        latex=r"\text{Griewank}((x-o)M)-180",
        value=rotated_griewank,
        instance=_f7,
        traits=("multimodal", "shifted", "rotated"),
        min_dim=2,
    ),
    Function(
        name="cec2005-f9",
        title="CEC 2005 F9: Rastrigin",
        latex=r"\text{Rastrigin}(x-o)-330",
        value=shifted_rastrigin,
        instance=shifted_instance("cec2005/rastrigin_func_data.txt", reach=5, span=(-4.5, 4.5), bias=-330),
        traits=("multimodal", "separable", "shifted"),
    ),
    Function(
        name="cec2005-f16",
        title="CEC 2005 F16: composition",
        latex=_COMPOSED + "+120",
        value=composition,
        instance=_f16,
        traits=_COMPOSED_TRAITS,
        min_dim=2,
        max_dim=_MOST_COMPOSED,
    ),
    Function(
        name="cec2005-f18",
        title="CEC 2005 F18: composition",
        latex=_COMPOSED + "+10",
        value=composition,
        instance=_f18,
        traits=(*_COMPOSED_TRAITS, "deceptive"),
        min_dim=2,
        max_dim=_MOST_COMPOSED,
    ),
)

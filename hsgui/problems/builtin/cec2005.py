"""The six functions of the CEC 2005 suite (Suganthan et al.) that Das et al. use."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from hsgui.problems.builtin.classic import griewank
from hsgui.problems.builtin.composition import Base, Recipe, compose, composition
from hsgui.problems.builtin.instances import matrices, note, shifts
from hsgui.problems.builtin.shifted import centre, shifted, shifted_rastrigin, shifted_rosenbrock
from hsgui.problems.function import Function, Instance
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled
from hsgui.support.vectorised import dot, multiply

_MOST_COMPOSED = 200  # variables: ten matrices much larger than this are slow to draw
_F16 = Recipe(
    (Base.RASTRIGIN, Base.WEIERSTRASS, Base.GRIEWANK, Base.ACKLEY, Base.SPHERE),
    (1,) * 10,
    (1, 1, 10, 10, 5 / 60, 5 / 60, 5 / 32, 5 / 32, 0.05, 0.05),
)
_F18 = Recipe(
    (Base.ACKLEY, Base.RASTRIGIN, Base.SPHERE, Base.WEIERSTRASS, Base.GRIEWANK),
    (1, 2, 1.5, 1.5, 1, 1, 1.5, 1.5, 2, 2),
    (10 / 32, 5 / 32, 2, 1, 0.1, 0.05, 20, 10, 10 / 60, 5 / 60),
)


@compiled
def _centre_and_turn(x: Floats, context: Context, z: Floats) -> float:
    """Writes (x - o)M to `z`, and returns the bias."""
    bias = centre(x, context)
    multiply(context.data[1 + len(x) :], context.work[: len(x)], z)
    return bias


@compiled
def rotated_sphere(x: Floats, context: Context) -> float:
    z = context.work[len(x) : 2 * len(x)]
    return _centre_and_turn(x, context, z) + dot(z, z)


@compiled
def rotated_griewank(x: Floats, context: Context) -> float:
    z = context.work[len(x) : 2 * len(x)]
    return _centre_and_turn(x, context, z) + griewank(z)


def _with_matrix(instance: Instance, matrix: Floats) -> Instance:
    return replace(instance, data=np.append(instance.data, matrix.T))


def _f3(dim: int, folder: Path | None) -> Instance:
    instance = shifted("cec2005/high_cond_elliptic_rot_data.txt", 100, (-90, 90), -450)(dim, folder)
    # With the roots of the ellipse's coefficients folded into the matrix, a sphere is left.
    return _with_matrix(instance, matrices(folder, "cec2005/elliptic_M_D{}.txt", dim, (1,))[0] * np.logspace(0, 3, dim))


def _f7(dim: int, folder: Path | None) -> Instance:
    """The suite sets no bounds and starts in [0, 600], which misses the optimum. This range holds both."""
    instance = shifted("cec2005/griewank_func_data.txt", 600, (-600, 0), -180)(dim, folder)
    return _with_matrix(instance, matrices(folder, "cec2005/griewank_M_D{}.txt", dim, (3,))[0])


def _f16(dim: int, folder: Path | None) -> Instance:
    centres = shifts(folder, "cec2005/hybrid_func1_data.txt", dim, (-4.5, 4.5), 10)
    turns = matrices(folder, "cec2005/hybrid_func1_M_D{}.txt", dim, (2,) * 10)
    return Instance((-5, 5), 120.0, centres[:1], compose(_F16, centres, turns, 120.0, 100.0), note(folder))


def _f18(dim: int, folder: Path | None) -> Instance:
    centres = shifts(folder, "cec2005/hybrid_func2_data.txt", dim, (-4.5, 4.5), 10)
    centres[9] = 0.0  # the suite's trap at the origin, which its code sets and its file lacks
    turns = matrices(folder, "cec2005/hybrid_func2_M_D{}.txt", dim, (2, 3, 2, 3, 2, 3, 20, 30, 200, 300))
    return Instance((-5, 5), 10.0, centres[:1], compose(_F18, centres, turns, 10.0, 100.0), note(folder))


_COMPOSED = r"\sum_{k=1}^{10} w_k(x)\,(f_k((x-o_k)M_k)+b_k)"
_COMPOSED_TRAITS = ("multimodal", "shifted", "rotated", "composition")

FUNCTIONS = (
    Function(
        "cec2005-f3",
        "CEC 2005 F3: elliptic",
        r"\sum_i 10^{6\frac{i-1}{n-1}}z_i^2-450,\ z=(x-o)M",
        rotated_sphere,
        _f3,
        ("unimodal", "shifted", "rotated", "ill-conditioned"),
        min_dim=2,
    ),
    Function(
        "cec2005-f6",
        "CEC 2005 F6: Rosenbrock",
        r"\text{Rosenbrock}(x-o+1)+390",
        shifted_rosenbrock,
        shifted("cec2005/rosenbrock_func_data.txt", 100, (-90, 90), 390),
        ("curved valley", "non-separable", "shifted"),
        min_dim=2,
    ),
    Function(
        "cec2005-f7",
        "CEC 2005 F7: Griewank",
        r"\text{Griewank}((x-o)M)-180",
        rotated_griewank,
        _f7,
        ("multimodal", "shifted", "rotated"),
        min_dim=2,
    ),
    Function(
        "cec2005-f9",
        "CEC 2005 F9: Rastrigin",
        r"\text{Rastrigin}(x-o)-330",
        shifted_rastrigin,
        shifted("cec2005/rastrigin_func_data.txt", 5, (-4.5, 4.5), -330),
        ("multimodal", "separable", "shifted"),
    ),
    Function(
        "cec2005-f16",
        "CEC 2005 F16: composition",
        _COMPOSED + "+120",
        composition,
        _f16,
        _COMPOSED_TRAITS,
        min_dim=2,
        max_dim=_MOST_COMPOSED,
    ),
    Function(
        "cec2005-f18",
        "CEC 2005 F18: composition",
        _COMPOSED + "+10",
        composition,
        _f18,
        (*_COMPOSED_TRAITS, "deceptive"),
        min_dim=2,
        max_dim=_MOST_COMPOSED,
    ),
)

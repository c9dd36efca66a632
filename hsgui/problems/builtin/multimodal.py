"""Two-dimensional functions with several peaks, all maximised: Gao's three, and the CEC 2013 niching competition's."""

from collections.abc import Callable
from itertools import product
from math import cos, exp, log, pi, sin
from pathlib import Path

import numpy as np

from hsgui.problems.builtin.composition import Base, Recipe, compose, composition
from hsgui.problems.builtin.instances import data_source, matrices, note, shifts
from hsgui.problems.function import Function, Instance, always
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled


@compiled
def himmelblau(x: Floats) -> float:
    return 200.0 - (x[0] ** 2 + x[1] - 11.0) ** 2 - (x[0] + x[1] ** 2 - 7.0) ** 2


@compiled
def sine_peaks(x: Floats) -> float:
    return x[0] * sin(4 * pi * x[0]) - x[1] * sin(4 * pi * x[1] + pi) + 1.0


@compiled
def needle(x: Floats) -> float:
    squared = x[0] ** 2 + x[1] ** 2
    return (3.0 / (0.05 + squared)) ** 2 + squared**2


@compiled
def six_hump_camel(x: Floats) -> float:
    return -((4.0 - 2.1 * x[0] ** 2 + x[0] ** 4 / 3.0) * x[0] ** 2 + x[0] * x[1] + (4.0 * x[1] ** 2 - 4.0) * x[1] ** 2)


@compiled
def shubert(x: Floats) -> float:
    result = -1.0
    for value in x:
        total = 0.0
        for j in range(1, 6):
            total += j * cos((j + 1) * value + j)
        result *= total
    return result


@compiled
def vincent(x: Floats) -> float:
    return (sin(10.0 * log(x[0])) + sin(10.0 * log(x[1]))) / 2.0


@compiled
def modified_rastrigin(x: Floats) -> float:
    return -(20.0 + 9.0 * cos(6.0 * pi * x[0]) + 9.0 * cos(8.0 * pi * x[1]))


def _grid(across: list[float], up: list[float] | None = None) -> list[tuple[float, float]]:
    """Return every pair of a value from `across` and one from `up`, which by default is the same list."""
    return list(product(across, up or across))


def _mirrored(*values: float) -> list[float]:
    """Return the values, and then their negatives."""
    return [*values, *(-value for value in values)]


def _in_the_plane(
    name: str,
    title: str,
    latex: str,
    value: Callable[..., float],
    instance: Instance,
    traits: tuple[str, ...],
    better_outside: bool = False,
) -> Function:
    """Declare a multimodal function of two variables, to be maximised."""
    return Function(
        name=name,
        title=title,
        latex=latex,
        value=value,
        instance=always(instance),
        traits=("multimodal", *traits),
        maximize=True,
        min_dim=2,
        max_dim=2,
        better_outside=better_outside,
    )


def _composed(number: int, recipe: Recipe, matrix_files: str | None = None) -> Function:
    """Declare a composition function of the niching competition. It is rotated if it has `matrix_files`."""
    count = len(recipe.sigmas)

    def instance(dim: int, folder: Path | None) -> Instance:
        centres = shifts(folder, "cec2013/optima.dat", dim, span=(-4.5, 4.5), count=count)
        if matrix_files:
            rotations = matrices(folder, matrix_files, dim, conditions=(1,) * count)
        else:
            rotations = np.array([np.eye(dim)] * count)
        data = compose(recipe, centres, rotations, sign=-1.0)
        return Instance(
            bounds=(-5, 5),
            optimum=0.0,
            optimizers=centres,
            data=data,
            note=note(folder),
            data_source=data_source(folder),
            niche_radius=0.01,
        )

    traits = ["multimodal", f"{count} equal peaks", "composition"]
    if matrix_files:
        traits.append("rotated")
    argument = "(x-o_k)M_k" if matrix_files else "x-o_k"
    return Function(
        name=f"cec2013-f{number}",
        title=f"CEC 2013 F{number}: composition {number - 10}",
        latex=rf"-\sum_{{k=1}}^{count} w_k(x)\,f_k({argument})",
        value=composition,
        instance=instance,
        traits=tuple(traits),
        maximize=True,
        min_dim=2,
        max_dim=2,
    )


_HIMMELBLAU = r"200-(x_1^2+x_2-11)^2-(x_1+x_2^2-7)^2"
_HIMMELBLAU_PEAKS = (
    (3.0, 2.0),
    (-2.805118086952745, 3.131312518250573),
    (-3.779310253377747, -3.283185991286170),
    (3.584428340330492, -1.848126526964404),
)
# x·sin(4πx) peaks where tan(4πx) = -4πx, and on the boundary, toward which it rises.
_HIGHEST_SINE_CREST = 7.978665712413241 / (4 * pi)
_SINE_CRESTS = (2.028757838110434 / (4 * pi), _HIGHEST_SINE_CREST, 1.0)
# Shubert's sum has the period 2π. A peak pairs its highest crest in one variable with its deepest trough in the other.
_SHUBERT_CRESTS = [-0.8003211004719731 + 2 * pi * turn for turn in (-1, 0, 1)]
_SHUBERT_TROUGHS = [-1.425128428319761 + 2 * pi * turn for turn in (-1, 0, 1)]

GAO_FUNCTIONS = (
    _in_the_plane(
        name="himmelblau",
        title="Himmelblau",
        latex=_HIMMELBLAU,
        value=himmelblau,
        instance=Instance(bounds=(-5, 5), optimum=200.0, optimizers=_HIMMELBLAU_PEAKS, peaks=_HIMMELBLAU_PEAKS),
        traits=("4 equal peaks",),
    ),
    _in_the_plane(
        name="sine-peaks",
        title="Sine peaks",
        latex=r"x_1\sin 4\pi x_1-x_2\sin(4\pi x_2+\pi)+1",
        value=sine_peaks,
        instance=Instance(
            bounds=(-1, 1),
            optimum=1 + 2 * _HIGHEST_SINE_CREST * sin(4 * pi * _HIGHEST_SINE_CREST),
            optimizers=_grid(_mirrored(_HIGHEST_SINE_CREST)),
            peaks=_grid(_mirrored(*_SINE_CRESTS)),
        ),
        traits=("36 peaks", "separable"),
        better_outside=True,
    ),
    _in_the_plane(
        name="needle",
        title="Needle in a haystack",
        latex=r"\left(\frac{3}{0.05+x_1^2+x_2^2}\right)^2+(x_1^2+x_2^2)^2",
        value=needle,
        instance=Instance(
            bounds=(-5.12, 5.12), optimum=3600.0, optimizers=[(0, 0)], peaks=[(0, 0), *_grid(_mirrored(5.12))]
        ),
        traits=("5 peaks", "deceptive"),
        better_outside=True,
    ),
)
COMPETITION_FUNCTIONS = (
    _in_the_plane(
        name="cec2013-f4",
        title="CEC 2013 F4: Himmelblau",
        latex=_HIMMELBLAU,
        value=himmelblau,
        instance=Instance(bounds=(-6, 6), optimum=200.0, optimizers=_HIMMELBLAU_PEAKS, niche_radius=0.01),
        traits=("4 equal peaks",),
    ),
    _in_the_plane(
        name="cec2013-f5",
        title="CEC 2013 F5: six-hump camel",
        latex=r"-(4-2.1x_1^2+\frac{x_1^4}{3})x_1^2-x_1x_2-(4x_2^2-4)x_2^2",
        value=six_hump_camel,
        instance=Instance(
            bounds=((-1.9, 1.9), (-1.1, 1.1)),
            optimum=1.031628453489877,
            optimizers=[(sign * 0.08984201310031807, sign * -0.7126564030207396) for sign in (1, -1)],
            niche_radius=0.5,
        ),
        traits=("2 equal peaks",),
    ),
    _in_the_plane(
        name="cec2013-f6",
        title="CEC 2013 F6: Shubert",
        latex=r"-\prod_i\sum_{j=1}^5 j\cos((j+1)x_i+j)",
        value=shubert,
        instance=Instance(
            bounds=(-10, 10),
            optimum=186.7309088310239,
            optimizers=_grid(_SHUBERT_CRESTS, _SHUBERT_TROUGHS) + _grid(_SHUBERT_TROUGHS, _SHUBERT_CRESTS),
            niche_radius=0.5,
        ),
        traits=("18 equal peaks",),
    ),
    _in_the_plane(
        name="cec2013-f7",
        title="CEC 2013 F7: Vincent",
        latex=r"\frac{1}{2}\sum_i\sin(10\ln x_i)",
        value=vincent,
        instance=Instance(
            bounds=(0.25, 10),
            optimum=1.0,
            optimizers=_grid([exp((0.5 + 2 * turn) * pi / 10) for turn in range(-2, 4)]),
            niche_radius=0.2,
        ),
        traits=("36 equal peaks", "uneven basins"),
    ),
    _in_the_plane(
        name="cec2013-f10",
        title="CEC 2013 F10: modified Rastrigin",
        latex=r"-20-9\cos 6\pi x_1-9\cos 8\pi x_2",
        value=modified_rastrigin,
        instance=Instance(
            bounds=(0, 1),
            optimum=-2.0,
            optimizers=_grid([1 / 6, 3 / 6, 5 / 6], [1 / 8, 3 / 8, 5 / 8, 7 / 8]),
            niche_radius=0.01,
        ),
        traits=("12 equal peaks", "separable"),
    ),
    _composed(
        number=11,
        recipe=Recipe(
            bases=(Base.GRIEWANK, Base.WEIERSTRASS, Base.SPHERE), sigmas=(1,) * 6, lambdas=(1, 1, 8, 8, 0.2, 0.2)
        ),
    ),
    _composed(
        number=12,
        recipe=Recipe(
            bases=(Base.RASTRIGIN, Base.WEIERSTRASS, Base.GRIEWANK, Base.SPHERE),
            sigmas=(1,) * 8,
            lambdas=(1, 1, 10, 10, 0.1, 0.1, 1 / 7, 1 / 7),
        ),
    ),
    _composed(
        number=13,
        recipe=Recipe(
            bases=(Base.GRIEWANK_OF_ROSENBROCK, Base.WEIERSTRASS, Base.GRIEWANK),
            sigmas=(1, 1, 2, 2, 2, 2),
            lambdas=(0.25, 0.1, 2, 1, 2, 5),
        ),
        matrix_files="cec2013/CF3_M_D{}.dat",
    ),
)

"""F9 to F19 of the Soft Computing (SOCO) suite for large-scale optimisation. Every minimum is 0.

F12 to F19 are hybrids: each splits its variables between two functions, and adds their values.
"""

from collections.abc import Callable
from math import cos, pi, sin, sqrt
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hsgui.problems.builtin.cec2008 import RASTRIGIN, ROSENBROCK, SPHERE
from hsgui.problems.builtin.classic import rastrigin, schwefel_2_22, sphere
from hsgui.problems.builtin.shifted import rosenbrock_at_zero, shifted_instance, subtract_shift
from hsgui.problems.function import Function, Instance, Instantiate
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled


@compiled
def _rings(a: float, b: float) -> float:
    """Return Schaffer's term for two variables, whose ripples are rings about the origin."""
    squared = a * a + b * b
    return sqrt(sqrt(squared)) * (sin(50.0 * squared**0.1) ** 2 + 1.0)


@compiled
def _schaffer(z: Floats) -> float:
    total = 0.0
    for i in range(len(z) - 1):
        total += _rings(z[i], z[i + 1])
    return total


@compiled
def _extended_f10(z: Floats) -> float:
    """Return Schaffer's function with one more term, which joins the last variable to the first."""
    return _schaffer(z) + _rings(z[-1], z[0])


@compiled
def _bohachevsky(z: Floats) -> float:
    total = 0.0
    for i in range(len(z) - 1):
        a = z[i]
        b = z[i + 1]
        total += a * a + 2.0 * b * b + 0.3 * (1.0 - cos(3.0 * pi * a)) + 0.4 * (1.0 - cos(4.0 * pi * b))
    return total


@compiled
def shifted_extended_f10(x: Floats, context: Context) -> float:
    bias = subtract_shift(x, context)
    return bias + _extended_f10(context.work[: len(x)])


@compiled
def shifted_bohachevsky(x: Floats, context: Context) -> float:
    bias = subtract_shift(x, context)
    return bias + _bohachevsky(context.work[: len(x)])


@compiled
def shifted_schaffer(x: Floats, context: Context) -> float:
    bias = subtract_shift(x, context)
    return bias + _schaffer(context.work[: len(x)])


@compiled
def _split_variables(x: Floats, context: Context) -> int:
    """Write x - o to `context.work`, with the first function's variables first, and return how many those are.

    The data are that count, the optimiser o, and each variable's place in `context.work`.
    """
    best = context.data[1:]
    places = context.data[1 + len(x) :]
    for j in range(len(x)):
        context.work[int(places[j])] = x[j] - best[j]
    return int(context.data[0])


@compiled
def f10_and_sphere(x: Floats, context: Context) -> float:
    split = _split_variables(x, context)
    return _extended_f10(context.work[:split]) + sphere(context.work[split : len(x)])


@compiled
def f10_and_rosenbrock(x: Floats, context: Context) -> float:
    split = _split_variables(x, context)
    return _extended_f10(context.work[:split]) + rosenbrock_at_zero(context.work[split : len(x)])


@compiled
def f10_and_rastrigin(x: Floats, context: Context) -> float:
    split = _split_variables(x, context)
    return _extended_f10(context.work[:split]) + rastrigin(context.work[split : len(x)])


@compiled
def bohachevsky_and_schwefel(x: Floats, context: Context) -> float:
    split = _split_variables(x, context)
    return _bohachevsky(context.work[:split]) + schwefel_2_22(context.work[split : len(x)])


class _Pair(NamedTuple):
    """The two functions of a hybrid: the code for their sum, and their names."""

    value: Callable[..., float]
    first: str
    second: str
    shifts_both: bool = False  # otherwise the shift moves only the second function's variables


def _hybrid(number: int, pair: _Pair, share: float, source: Instantiate, min_dim: int = 4) -> Function:
    """Declare a hybrid whose first function gets `share` of the variables. `source` gives its bounds and shift."""

    def instance(dim: int, folder: Path | None) -> Instance:
        # Variables go to the two functions in turn until the smaller share is full, and the rest to the larger.
        alternating = 2 * int(dim * min(share, 1 - share))
        j = np.arange(dim)
        in_second = np.where(j < alternating, j % 2 == 1, share <= 0.5)
        is_shifted = in_second | pair.shifts_both
        borrowed = source(int(is_shifted.sum()), folder)
        best = np.zeros(dim)
        best[is_shifted] = np.ravel(borrowed.optimizers)
        order = np.argsort(in_second, kind="stable")
        places = np.argsort(order)
        data = np.concatenate([[dim - in_second.sum()], best, places])
        return Instance(
            bounds=borrowed.bounds,
            optimum=0.0,
            optimizers=[best],
            data=data,
            note=borrowed.note,
            data_source=borrowed.data_source,
        )

    first_percent, second_percent = (f"{round(100 * part)}\\%" for part in (share, 1 - share))
    return Function(
        name=f"soco-f{number}",
        title=f"SOCO F{number}: hybrid",
        latex=rf"\begin{{array}}{{l}}\text{{{pair.first}}}({first_percent}\text{{ of }}x)\\"
        rf"+\text{{{pair.second}}}({second_percent}\text{{ of }}x)\end{{array}}",
        value=pair.value,
        instance=instance,
        traits=("multimodal", "non-separable", "shifted", "hybrid"),
        min_dim=min_dim,
    )


_WITH_SPHERE = _Pair(f10_and_sphere, "Extended f10", "Sphere")
_WITH_ROSENBROCK = _Pair(f10_and_rosenbrock, "Extended f10", "Rosenbrock")
_WITH_RASTRIGIN = _Pair(f10_and_rastrigin, "Extended f10", "Rastrigin")
_WITH_SCHWEFEL = _Pair(bohachevsky_and_schwefel, "Bohachevsky", "Schwefel 2.22", shifts_both=True)
_RINGS = r"\begin{array}{l}\sum p_i^{0.25}(\sin^2(50p_i^{0.1})+1),\\p_i=z_i^2+z_{i+1}^2,\ %s\end{array}"

# A hybrid's min_dim gives each of its functions a variable, and two to those that sum over neighbouring pairs.
FUNCTIONS = (
    Function(
        name="soco-f9",
        title="SOCO F9: extended f10",
        latex=_RINGS % "z_{n+1}=z_1",
        value=shifted_extended_f10,
        instance=shifted_instance("soco/f9_extended_f10_shift.txt", reach=100, span=(-50, 50)),
        traits=("multimodal", "non-separable", "shifted"),
        min_dim=2,
    ),
    Function(
        name="soco-f10",
        title="SOCO F10: Bohachevsky",
        latex=r"\sum\begin{array}{l}z_i^2+2z_{i+1}^2-0.3\cos 3\pi z_i\\-0.4\cos 4\pi z_{i+1}+0.7\end{array}",
        value=shifted_bohachevsky,
        instance=shifted_instance("soco/f10_bohachevsky_shift.txt", reach=15, span=(-7, 7)),
        traits=("multimodal", "separable", "shifted"),
        min_dim=2,
    ),
    Function(
        name="soco-f11",
        title="SOCO F11: Schaffer",
        latex=_RINGS % "i<n",
        value=shifted_schaffer,
        instance=shifted_instance("soco/f11_schaffer_shift.txt", reach=100, span=(-50, 50)),
        traits=("multimodal", "non-separable", "shifted"),
        min_dim=2,
    ),
    _hybrid(12, _WITH_SPHERE, share=0.25, source=SPHERE),
    _hybrid(13, _WITH_ROSENBROCK, share=0.25, source=ROSENBROCK),
    _hybrid(14, _WITH_RASTRIGIN, share=0.25, source=RASTRIGIN),
    _hybrid(
        15,
        _WITH_SCHWEFEL,
        share=0.25,
        source=shifted_instance("soco/f15_hybrid_shift.txt", reach=10, span=(-5, 5)),
        min_dim=8,
    ),
    _hybrid(16, _WITH_SPHERE, share=0.5, source=SPHERE, min_dim=2),
    _hybrid(17, _WITH_ROSENBROCK, share=0.75, source=ROSENBROCK, min_dim=8),
    _hybrid(18, _WITH_RASTRIGIN, share=0.75, source=RASTRIGIN),
    _hybrid(
        19, _WITH_SCHWEFEL, share=0.75, source=shifted_instance("soco/f19_hybrid_shift.txt", reach=10, span=(-5, 5))
    ),
)

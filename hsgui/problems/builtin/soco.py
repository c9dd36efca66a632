"""F9 to F19 of the Soft Computing (SOCO) suite for large-scale optimisation. Every minimum is 0."""

from collections.abc import Callable
from math import cos, pi, sin, sqrt
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hsgui.problems.builtin.cec2008 import RASTRIGIN, ROSENBROCK, SPHERE
from hsgui.problems.builtin.classic import rastrigin, schwefel_2_22, sphere
from hsgui.problems.builtin.shifted import centre, rosenbrock_at_zero, shifted
from hsgui.problems.function import Function, Instance, Instantiate
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled


@compiled
def _rings(a: float, b: float) -> float:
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
    return _schaffer(z) + _rings(z[-1], z[0])


@compiled
def _bohachevsky(z: Floats) -> float:
    total = 0.0
    for i in range(len(z) - 1):
        a, b = z[i], z[i + 1]
        total += a * a + 2.0 * b * b + 0.3 * (1.0 - cos(3.0 * pi * a)) + 0.4 * (1.0 - cos(4.0 * pi * b))
    return total


@compiled
def shifted_extended_f10(x: Floats, context: Context) -> float:
    return centre(x, context) + _extended_f10(context.work[: len(x)])


@compiled
def shifted_bohachevsky(x: Floats, context: Context) -> float:
    return centre(x, context) + _bohachevsky(context.work[: len(x)])


@compiled
def shifted_schaffer(x: Floats, context: Context) -> float:
    return centre(x, context) + _schaffer(context.work[: len(x)])


@compiled
def _deal(x: Floats, context: Context) -> int:
    """Writes x - o to `context.work`, the first function's variables first, and returns how many those are.

    The data are that count, the optimiser, and each variable's place.
    """
    best, places = context.data[1:], context.data[1 + len(x) :]
    for j in range(len(x)):
        context.work[int(places[j])] = x[j] - best[j]
    return int(context.data[0])


@compiled
def f10_and_sphere(x: Floats, context: Context) -> float:
    cut = _deal(x, context)
    return _extended_f10(context.work[:cut]) + sphere(context.work[cut : len(x)])


@compiled
def f10_and_rosenbrock(x: Floats, context: Context) -> float:
    cut = _deal(x, context)
    return _extended_f10(context.work[:cut]) + rosenbrock_at_zero(context.work[cut : len(x)])


@compiled
def f10_and_rastrigin(x: Floats, context: Context) -> float:
    cut = _deal(x, context)
    return _extended_f10(context.work[:cut]) + rastrigin(context.work[cut : len(x)])


@compiled
def bohachevsky_and_schwefel(x: Floats, context: Context) -> float:
    cut = _deal(x, context)
    return _bohachevsky(context.work[:cut]) + schwefel_2_22(context.work[cut : len(x)])


class _Pair(NamedTuple):
    value: Callable[..., float]
    first: str
    second: str
    shifts_both: bool = False  # otherwise the shift moves only the second function's variables


def _hybrid(number: int, pair: _Pair, share: float, source: Instantiate, min_dim: int = 4) -> Function:
    """The first function gets `share` of the variables, and `source` gives the range and the shift."""

    def instance(dim: int, folder: Path | None) -> Instance:
        alternating = 2 * int(dim * min(share, 1 - share))
        j = np.arange(dim)
        in_second = np.where(j < alternating, j % 2 == 1, share <= 0.5)
        moved = in_second | pair.shifts_both
        lent, best = source(int(moved.sum()), folder), np.zeros(dim)
        best[moved] = np.ravel(lent.optimizers)
        places = np.argsort(np.argsort(in_second, kind="stable"))
        return Instance(lent.bounds, 0.0, [best], np.concatenate([[dim - in_second.sum()], best, places]), lent.note)

    first, second = (f"{round(100 * part)}\\%" for part in (share, 1 - share))
    return Function(
        f"soco-f{number}",
        f"SOCO F{number}: hybrid",
        rf"\begin{{array}}{{l}}\text{{{pair.first}}}({first}\text{{ of }}x)\\"
        rf"+\text{{{pair.second}}}({second}\text{{ of }}x)\end{{array}}",
        pair.value,
        instance,
        ("multimodal", "non-separable", "shifted", "hybrid"),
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
        "soco-f9",
        "SOCO F9: extended f10",
        _RINGS % "z_{n+1}=z_1",
        shifted_extended_f10,
        shifted("soco/f9_extended_f10_shift.txt", 100, (-50, 50)),
        ("multimodal", "non-separable", "shifted"),
        min_dim=2,
    ),
    Function(
        "soco-f10",
        "SOCO F10: Bohachevsky",
        r"\sum\begin{array}{l}z_i^2+2z_{i+1}^2-0.3\cos 3\pi z_i\\-0.4\cos 4\pi z_{i+1}+0.7\end{array}",
        shifted_bohachevsky,
        shifted("soco/f10_bohachevsky_shift.txt", 15, (-7, 7)),
        ("multimodal", "separable", "shifted"),
        min_dim=2,
    ),
    Function(
        "soco-f11",
        "SOCO F11: Schaffer",
        _RINGS % "i<n",
        shifted_schaffer,
        shifted("soco/f11_schaffer_shift.txt", 100, (-50, 50)),
        ("multimodal", "non-separable", "shifted"),
        min_dim=2,
    ),
    _hybrid(12, _WITH_SPHERE, 0.25, SPHERE),
    _hybrid(13, _WITH_ROSENBROCK, 0.25, ROSENBROCK),
    _hybrid(14, _WITH_RASTRIGIN, 0.25, RASTRIGIN),
    _hybrid(15, _WITH_SCHWEFEL, 0.25, shifted("soco/f15_hybrid_shift.txt", 10, (-5, 5)), min_dim=8),
    _hybrid(16, _WITH_SPHERE, 0.5, SPHERE, min_dim=2),
    _hybrid(17, _WITH_ROSENBROCK, 0.75, ROSENBROCK, min_dim=8),
    _hybrid(18, _WITH_RASTRIGIN, 0.75, RASTRIGIN),
    _hybrid(19, _WITH_SCHWEFEL, 0.75, shifted("soco/f19_hybrid_shift.txt", 10, (-5, 5))),
)

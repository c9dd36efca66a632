"""The five constrained problems of Das et al., with their penalty coefficients, under their CEC 2006 names.

Each has an objective, and a `_limits` function that writes its constraints' values (see `Constraints.fill`).
"""

from collections.abc import Callable, Sequence
from math import exp

from hsgui.problems.function import Constraints, Function, Instance, always
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled


@compiled
def g01(x: Floats) -> float:
    total = 0.0
    for i in range(13):
        total += 5.0 * x[i] * (1.0 - x[i]) if i < 4 else -x[i]
    return total


@compiled
def g01_limits(x: Floats, context: Context) -> float:
    g = context.work
    g[0] = 2 * x[0] + 2 * x[1] + x[9] + x[10] - 10
    g[1] = 2 * x[0] + 2 * x[2] + x[9] + x[11] - 10
    g[2] = 2 * x[1] + 2 * x[2] + x[10] + x[11] - 10
    for i in range(3):
        g[3 + i] = -8 * x[i] + x[9 + i]
        g[6 + i] = -2 * x[3 + 2 * i] - x[4 + 2 * i] + x[9 + i]
    return 0.0


@compiled
def g07(x: Floats) -> float:
    total = x[0] ** 2 + x[1] ** 2 + x[0] * x[1] - 14 * x[0] - 16 * x[1] + (x[2] - 10) ** 2
    total += 4 * (x[3] - 5) ** 2 + (x[4] - 3) ** 2 + 2 * (x[5] - 1) ** 2 + 5 * x[6] ** 2
    return total + 7 * (x[7] - 11) ** 2 + 2 * (x[8] - 10) ** 2 + (x[9] - 7) ** 2 + 45


@compiled
def g07_limits(x: Floats, context: Context) -> float:
    g = context.work
    g[0] = -105 + 4 * x[0] + 5 * x[1] - 3 * x[6] + 9 * x[7]
    g[1] = 10 * x[0] - 8 * x[1] - 17 * x[6] + 2 * x[7]
    g[2] = -8 * x[0] + 2 * x[1] + 5 * x[8] - 2 * x[9] - 12
    g[3] = 3 * (x[0] - 2) ** 2 + 4 * (x[1] - 3) ** 2 + 2 * x[2] ** 2 - 7 * x[3] - 120
    g[4] = 5 * x[0] ** 2 + 8 * x[1] + (x[2] - 6) ** 2 - 2 * x[3] - 40
    g[5] = x[0] ** 2 + 2 * (x[1] - 2) ** 2 - 2 * x[0] * x[1] + 14 * x[4] - 6 * x[5]
    g[6] = 0.5 * (x[0] - 8) ** 2 + 2 * (x[1] - 4) ** 2 + 3 * x[4] ** 2 - x[5] - 30
    g[7] = -3 * x[0] + 6 * x[1] + 12 * (x[8] - 8) ** 2 - 7 * x[9]
    return 0.0


@compiled
def g09(x: Floats) -> float:
    total = (x[0] - 10) ** 2 + 5 * (x[1] - 12) ** 2 + x[2] ** 4 + 3 * (x[3] - 11) ** 2 + 10 * x[4] ** 6
    return total + 7 * x[5] ** 2 + x[6] ** 4 - 4 * x[5] * x[6] - 10 * x[5] - 8 * x[6]


@compiled
def g09_limits(x: Floats, context: Context) -> float:
    g = context.work
    g[0] = -127 + 2 * x[0] ** 2 + 3 * x[1] ** 4 + x[2] + 4 * x[3] ** 2 + 5 * x[4]
    g[1] = -282 + 7 * x[0] + 3 * x[1] + 10 * x[2] ** 2 + x[3] - x[4]
    g[2] = -196 + 23 * x[0] + x[1] ** 2 + 6 * x[5] ** 2 - 8 * x[6]
    g[3] = 4 * x[0] ** 2 + x[1] ** 2 - 3 * x[0] * x[1] + 2 * x[2] ** 2 + 5 * x[5] - 11 * x[6]
    return 0.0


@compiled
def g10(x: Floats) -> float:
    return x[0] + x[1] + x[2]


@compiled
def g10_limits(x: Floats, context: Context) -> float:
    g = context.work
    g[0] = -1 + 0.0025 * (x[3] + x[5])
    g[1] = -1 + 0.0025 * (x[4] + x[6] - x[3])
    g[2] = -1 + 0.01 * (x[7] - x[4])
    g[3] = -x[0] * x[5] + 833.33252 * x[3] + 100 * x[0] - 83333.333
    g[4] = -x[1] * x[6] + 1250 * x[4] + x[1] * x[3] - 1250 * x[3]
    g[5] = -x[2] * x[7] + 1250000 + x[2] * x[4] - 2500 * x[4]
    return 0.0


@compiled
def g13(x: Floats) -> float:
    return exp(x[0] * x[1] * x[2] * x[3] * x[4])


@compiled
def g13_limits(x: Floats, context: Context) -> float:
    h = context.work
    h[0] = x[0] ** 2 + x[1] ** 2 + x[2] ** 2 + x[3] ** 2 + x[4] ** 2 - 10
    h[1] = x[1] * x[2] - 5 * x[3] * x[4]
    h[2] = x[0] ** 3 + x[1] ** 3 + 1
    return 0.0


def _problem(
    value: Callable[..., float],
    kind: str,
    latex: str,
    limits: Constraints,
    bounds: Sequence[tuple[float, float]],
    optimum: float,
    optimizers: list[tuple[float, ...]],
    better_outside: bool = False,
) -> Function:
    """Declare one of the problems, which takes its name from `value`. `kind` completes its title."""
    name = value.__name__
    dim = len(bounds)
    conditions = rf"g_{{1..{limits.count}}}\leq 0" if limits.inequalities else rf"h_{{1..{limits.count}}}=0"
    return Function(
        name=name,
        title=f"{name.upper()}: {kind}",
        latex=rf"{latex},\ {conditions}",
        value=value,
        instance=always(Instance(bounds=bounds, optimum=optimum, optimizers=optimizers)),
        traits=("constrained",),
        min_dim=dim,
        max_dim=dim,
        better_outside=better_outside,
        constraints=limits,
    )


# The optimisers solve the Karush-Kuhn-Tucker equations, a few roundings inside the constraints so as to be feasible.
_G07_BEST = (
    2.1719963712554535, 2.3636829736972644, 8.773925738476843, 5.095984487948454,
    0.9906547649638432, 1.4305739789363194, 1.3216442081617201, 9.828725807886313,
    8.280091670098319, 8.375926663921344,
)  # fmt: skip
_G09_BEST = (
    2.330499372879558, 1.9513723728968886, -0.47754139238886795, 4.365726233655809,
    -0.6244869705268175, 1.0381310186079562, 1.5942267116118711,
)  # fmt: skip
_G10_BEST = (
    579.3066844253542, 1359.970668051657, 5109.970668051681, 182.01769958111962,
    295.60117327793336, 217.98230041888, 286.4165263031858, 395.60117327793324,
)  # fmt: skip
_G13_BEST = (-1.7171422392760074, 1.5957212396215756, 1.8272502420280636, -0.7636598747227507, -0.7636598747227507)

FUNCTIONS = (
    _problem(
        g01,
        kind="concave quadratic",
        latex=r"5\sum_{i\leq 4}(x_i-x_i^2)-\sum_{i>4}x_i",
        limits=Constraints(fill=g01_limits, inequalities=9, equalities=0, penalty=0.5),
        bounds=[(0, 1)] * 9 + [(0, 100)] * 3 + [(0, 1)],
        optimum=-15.0,
        optimizers=[(1,) * 9 + (3, 3, 3, 1)],
        better_outside=True,
    ),
    _problem(
        g07,
        kind="convex quadratic",
        latex=r"x_1^2+x_2^2+x_1x_2+\cdots",
        limits=Constraints(fill=g07_limits, inequalities=8, equalities=0, penalty=1000.0),
        bounds=[(-10, 10)] * 10,
        optimum=24.30620906818,
        optimizers=[_G07_BEST],
    ),
    _problem(
        g09,
        kind="polynomial",
        latex=r"(x_1-10)^2+\cdots-8x_7",
        limits=Constraints(fill=g09_limits, inequalities=4, equalities=0, penalty=500.0),
        bounds=[(-10, 10)] * 7,
        optimum=680.6300573744,
        optimizers=[_G09_BEST],
    ),
    _problem(
        g10,
        kind="heat exchangers",
        latex="x_1+x_2+x_3",
        limits=Constraints(fill=g10_limits, inequalities=6, equalities=0, penalty=1e4),
        bounds=[(100, 10_000)] + [(1000, 10_000)] * 2 + [(10, 1000)] * 5,
        optimum=7049.248020529,
        optimizers=[_G10_BEST],
        better_outside=True,
    ),
    _problem(
        g13,
        kind="exponential",
        latex=r"\exp(x_1x_2x_3x_4x_5)",
        limits=Constraints(fill=g13_limits, inequalities=0, equalities=3, penalty=10.0),
        bounds=[(-2.3, 2.3)] * 2 + [(-3.2, 3.2)] * 3,
        optimum=0.0539415140419,
        # Changing the signs of any two of the last three variables changes neither the value nor any |h|.
        optimizers=[
            (*_G13_BEST[:2], a * b * _G13_BEST[2], a * _G13_BEST[3], b * _G13_BEST[4]) for a in (1, -1) for b in (1, -1)
        ],
    ),
)

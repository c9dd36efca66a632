"""Classic engineering designs in closed form. Each g is a load over its limit, less 1."""

import math
from collections.abc import Callable
from math import pi, sqrt
from typing import Any

from hsgui.problems.function import Constraints, Function, Instance
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled


def design(
    value: Callable[..., float], title: str, latex: str, instance: Instance, limits: Constraints | None, **rest: Any
) -> Function:
    dim = len(instance.names)
    kind = "continuous" if not (instance.whole or instance.choices) else "discrete"
    traits = ("design", kind, *["constrained"] * (limits is not None))
    name = value.__name__.replace("_", "-")
    return Function(
        name,
        title,
        latex,
        value,
        lambda *_: instance,
        traits,
        min_dim=dim,
        max_dim=dim,
        better_outside=True,
        constraints=limits,
        **rest,
    )


def feasible_first(
    fill: Callable[..., float], penalty: float, *names: str, inverted: tuple[int, ...] = ()
) -> Constraints:
    return Constraints(fill, len(names), 0, penalty, True, names, inverted)


@compiled
def pressure_vessel(x: Floats) -> float:
    shell, head, radius, length = x[0], x[1], x[2], x[3]
    return 0.6224 * shell * radius * length + 1.7781 * head * radius**2 + shell**2 * (3.1661 * length + 19.84 * radius)


@compiled
def vessel_limits(x: Floats, context: Context) -> float:
    g, shell, head, radius, length = context.work, x[0], x[1], x[2], x[3]
    g[0] = 0.0193 * radius / shell - 1
    g[1] = 0.00954 * radius / head - 1
    g[2] = 1_296_000 / (pi * radius**2 * (length + 4 / 3 * radius)) - 1
    g[3] = length / 240 - 1
    return 0.0


@compiled
def welded_beam(x: Floats) -> float:
    return 1.10471 * x[0] ** 2 * x[1] + 0.04811 * x[2] * x[3] * (14 + x[1])


@compiled
def beam_limits(x: Floats, context: Context) -> float:
    g, weld, seam, height, width = context.work, x[0], x[1], x[2], x[3]
    load, reach, young, shear = 6000.0, 14.0, 30e6, 12e6
    radius = sqrt(seam**2 + (weld + height) ** 2) / 2
    inertia = 2 * sqrt(2.0) * weld * seam * (seam**2 / 12 + (weld + height) ** 2 / 4)
    direct, twisting = load / (sqrt(2.0) * weld * seam), load * (reach + seam / 2) * radius / inertia
    buckling = (
        4.013 * young * height * width**3 / (6 * reach**2) * (1 - height / (2 * reach) * sqrt(young / (4 * shear)))
    )
    g[0] = sqrt(direct**2 + direct * twisting * seam / radius + twisting**2) / 13_600 - 1
    g[1] = 6 * load * reach / (width * height**2) / 30_000 - 1
    g[2] = weld / width - 1
    g[3] = (0.10471 * weld**2 + 0.04811 * height * width * (14 + seam)) / 5 - 1
    g[4] = 0.125 / weld - 1
    g[5] = 4 * load * reach**3 / (young * height**3 * width) / 0.25 - 1
    g[6] = load / buckling - 1
    return 0.0


@compiled
def spring(x: Floats) -> float:
    return (x[2] + 2) * x[1] * x[0] ** 2


@compiled
def spring_limits(x: Floats, context: Context) -> float:
    g, wire, coil, turns = context.work, x[0], x[1], x[2]
    g[0] = 1 - coil**3 * turns / (71_785 * wire**4)
    g[1] = (4 * coil**2 - wire * coil) / (12_566 * (coil * wire**3 - wire**4)) + 1 / (5108 * wire**2) - 1
    g[2] = 1 - 140.45 * wire / (coil**2 * turns)
    g[3] = (wire + coil) / 1.5 - 1
    return 0.0


@compiled
def gear_train(x: Floats) -> float:
    return (1 / 6.931 - x[0] * x[1] / (x[2] * x[3])) ** 2


@compiled
def speed_reducer(x: Floats) -> float:
    face, module, teeth, first, second = x[0], x[1], x[2], x[5], x[6]
    gears = 0.7854 * face * module**2 * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934)
    shafts = 7.4777 * (first**3 + second**3) + 0.7854 * (x[3] * first**2 + x[4] * second**2)
    return gears - 1.508 * face * (first**2 + second**2) + shafts


@compiled
def reducer_limits(x: Floats, context: Context) -> float:
    g, face, module, teeth = context.work, x[0], x[1], x[2]
    pitch = module * teeth
    g[0] = 27 / (face * module * pitch) - 1
    g[1] = 397.5 / (face * pitch**2) - 1
    g[2] = 1.93 * x[3] ** 3 / (pitch * x[5] ** 4) - 1
    g[3] = 1.93 * x[4] ** 3 / (pitch * x[6] ** 4) - 1
    g[4] = sqrt((745 * x[3] / pitch) ** 2 + 16.9e6) / (110 * x[5] ** 3) - 1
    g[5] = sqrt((745 * x[4] / pitch) ** 2 + 157.5e6) / (85 * x[6] ** 3) - 1
    g[6] = pitch / 40 - 1
    g[7] = 5 * module / face - 1
    g[8] = face / (12 * module) - 1
    g[9] = (1.5 * x[5] + 1.9) / x[3] - 1
    g[10] = (1.1 * x[6] + 1.9) / x[4] - 1
    return 0.0


@compiled
def simionescu(x: Floats) -> float:
    return 0.1 * x[0] * x[1]


@compiled
def flower(x: Floats, context: Context) -> float:
    context.work[0] = (x[0] ** 2 + x[1] ** 2) / (1 + 0.2 * math.cos(8 * math.atan2(x[0], x[1]))) ** 2 - 1
    return 0.0


_SIXTEENTHS = tuple(0.0625 * count for count in range(1, 100))
_PETAL = 1.2 / sqrt(2)
SIMIONESCU = Function(
    "simionescu",
    "Simionescu’s flower",
    r"0.1\,x_1x_2,\quad r\leq 1+0.2\cos 8\theta",
    simionescu,
    lambda *_: Instance((-1.25, 1.25), -0.072, [(_PETAL, -_PETAL), (-_PETAL, _PETAL)]),
    ("constrained", "multimodal"),
    min_dim=2,
    max_dim=2,
    constraints=feasible_first(flower, 1.0, "within the flower"),
)
FUNCTIONS = (
    design(
        pressure_vessel,
        "Pressure vessel",
        r"\text{cost of plate and welding}",
        Instance(
            [(0.0625, 6.1875)] * 2 + [(10, 200)] * 2,
            6059.714335048,
            [(0.8125, 0.4375, 42.0984455958549, 176.6365958424394)],
            choices=((0, _SIXTEENTHS), (1, _SIXTEENTHS)),
            names=("shell (in)", "head (in)", "radius (in)", "length (in)"),
        ),
        feasible_first(vessel_limits, 1e5, "shell stress", "head stress", "volume", "length"),
    ),
    design(
        welded_beam,
        "Welded beam",
        r"1.10471h^2l+0.04811\,tb\,(14+l)",
        Instance(
            [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)],
            1.7248523,
            [(0.20572964, 3.47048867, 9.03662391, 0.20572964)],
            names=("weld size (in)", "weld length (in)", "height (in)", "thickness (in)"),
        ),
        feasible_first(
            beam_limits, 100.0, "shear", "bending", "weld fits", "material", "least weld", "deflection", "buckling"
        ),
    ),
    design(
        spring,
        "Spring",
        r"(N+2)\,D\,d^2",
        Instance(
            [(0.05, 2), (0.25, 1.3), (2, 15)],
            0.012665232788,
            [(0.051689061, 0.356717740, 11.28896578)],
            names=("wire (in)", "coil (in)", "turns"),
        ),
        feasible_first(spring_limits, 1.0, "deflection", "shear", "surge", "diameter", inverted=(0, 2)),
    ),
    design(
        gear_train,
        "Gear train",
        r"\left(\frac{1}{6.931}-\frac{x_1x_2}{x_3x_4}\right)^2",
        Instance(
            (12, 60),
            (1 / 6.931 - 16 * 19 / (43 * 49)) ** 2,
            [(*driving, *driven) for driving in ((16, 19), (19, 16)) for driven in ((43, 49), (49, 43))],
            whole=(0, 1, 2, 3),
            names=tuple(f"gear {letter} (teeth)" for letter in "ABCD"),
        ),
        None,
        floor=1e-14,  # the best few designs differ by 2e-11
    ),
    design(
        speed_reducer,
        "Speed reducer",
        r"\text{volume of gears and shafts}",
        Instance(
            [(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)],
            2994.471066,
            [(3.5, 0.7, 17, 7.3, 7.715319911, 3.350214666, 5.286654465)],
            whole=(2,),
            names=(
                "face (cm)",
                "module (cm)",
                "teeth",
                "length 1 (cm)",
                "length 2 (cm)",
                "shaft 1 (cm)",
                "shaft 2 (cm)",
            ),
        ),
        feasible_first(
            reducer_limits,
            1e5,
            *("tooth bending", "tooth contact", "shaft 1 sag", "shaft 2 sag", "shaft 1 stress", "shaft 2 stress"),
            *("size", "least face", "most face", "shaft 1 fit", "shaft 2 fit"),
        ),
    ),
)

"""Classic engineering designs in closed form.

Each has an objective, and a `_limits` function that writes its constraints' values (see `Constraints.fill`).
A constraint has the form load / limit - 1, unless it is listed as `inverted`.
"""

import math
from collections.abc import Callable, Sequence
from math import pi, sqrt

from hsgui.problems.function import FLOOR, Constraints, Function, Instance, always
from hsgui.problems.native import Context
from hsgui.support.arrays import Floats
from hsgui.support.compiling import compiled


def design(
    value: Callable[..., float],
    title: str,
    latex: str,
    instance: Instance,
    limits: Constraints | None,
    floor: float = FLOOR,
    scratch: int = 0,
) -> Function:
    """Declare an engineering design, which takes its name from `value`."""
    dim = len(instance.names)
    traits = ["design", "discrete" if instance.whole or instance.choices else "continuous"]
    if limits is not None:
        traits.append("constrained")
    name = value.__name__.replace("_", "-")
    return Function(
        name=name,
        title=title,
        latex=latex,
        value=value,
        instance=always(instance),
        traits=tuple(traits),
        min_dim=dim,
        max_dim=dim,
        better_outside=True,
        constraints=limits,
        floor=floor,
        scratch=scratch,
    )


def feasible_first(
    fill: Callable[..., float], penalty: float, names: Sequence[str], inverted: tuple[int, ...] = ()
) -> Constraints:
    """Declare one inequality for each of `names`, for a problem whose feasible points rank first."""
    return Constraints(
        fill=fill,
        inequalities=len(names),
        equalities=0,
        penalty=penalty,
        ranked=True,
        names=tuple(names),
        inverted=inverted,
    )


@compiled
def pressure_vessel(x: Floats) -> float:
    """Return the cost of a cylindrical vessel with two hemispherical heads."""
    shell = x[0]
    head = x[1]
    radius = x[2]
    length = x[3]
    return 0.6224 * shell * radius * length + 1.7781 * head * radius**2 + shell**2 * (3.1661 * length + 19.84 * radius)


@compiled
def vessel_limits(x: Floats, context: Context) -> float:
    g = context.work
    shell = x[0]
    head = x[1]
    radius = x[2]
    length = x[3]
    g[0] = 0.0193 * radius / shell - 1
    g[1] = 0.00954 * radius / head - 1
    g[2] = 1_296_000 / (pi * radius**2 * (length + 4 / 3 * radius)) - 1
    g[3] = length / 240 - 1
    return 0.0


@compiled
def welded_beam(x: Floats) -> float:
    """Return the cost of a cantilever and its weld."""
    return 1.10471 * x[0] ** 2 * x[1] + 0.04811 * x[2] * x[3] * (14 + x[1])


@compiled
def beam_limits(x: Floats, context: Context) -> float:
    g = context.work
    weld = x[0]
    length = x[1]
    height = x[2]
    thickness = x[3]
    load = 6000.0  # lb
    overhang = 14.0  # in
    young = 30e6  # Young's modulus, in psi
    shear = 12e6  # the shear modulus, in psi
    radius = sqrt(length**2 + (weld + height) ** 2) / 2
    inertia = 2 * sqrt(2.0) * weld * length * (length**2 / 12 + (weld + height) ** 2 / 4)
    # The two parts of the shear stress in the weld.
    direct = load / (sqrt(2.0) * weld * length)
    twisting = load * (overhang + length / 2) * radius / inertia
    buckling = (
        4.013
        * young
        * height
        * thickness**3
        / (6 * overhang**2)
        * (1 - height / (2 * overhang) * sqrt(young / (4 * shear)))
    )
    g[0] = sqrt(direct**2 + direct * twisting * length / radius + twisting**2) / 13_600 - 1
    g[1] = 6 * load * overhang / (thickness * height**2) / 30_000 - 1
    g[2] = weld / thickness - 1
    g[3] = (0.10471 * weld**2 + 0.04811 * height * thickness * (14 + length)) / 5 - 1
    g[4] = 0.125 / weld - 1
    g[5] = 4 * load * overhang**3 / (young * height**3 * thickness) / 0.25 - 1
    g[6] = load / buckling - 1
    return 0.0


@compiled
def spring(x: Floats) -> float:
    """Return a value in proportion to the weight of a coil spring."""
    return (x[2] + 2) * x[1] * x[0] ** 2


@compiled
def spring_limits(x: Floats, context: Context) -> float:
    g = context.work
    wire = x[0]
    coil = x[1]
    turns = x[2]
    g[0] = 1 - coil**3 * turns / (71_785 * wire**4)
    g[1] = (4 * coil**2 - wire * coil) / (12_566 * (coil * wire**3 - wire**4)) + 1 / (5108 * wire**2) - 1
    g[2] = 1 - 140.45 * wire / (coil**2 * turns)
    g[3] = (wire + coil) / 1.5 - 1
    return 0.0


@compiled
def gear_train(x: Floats) -> float:
    """Return the squared error in the ratio of four gears."""
    return (1 / 6.931 - x[0] * x[1] / (x[2] * x[3])) ** 2


@compiled
def speed_reducer(x: Floats) -> float:
    """Return the volume of a gearbox's gears and shafts."""
    face = x[0]
    module = x[1]
    teeth = x[2]
    shaft_1 = x[5]
    shaft_2 = x[6]
    gears = 0.7854 * face * module**2 * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934)
    shafts = 7.4777 * (shaft_1**3 + shaft_2**3) + 0.7854 * (x[3] * shaft_1**2 + x[4] * shaft_2**2)
    return gears - 1.508 * face * (shaft_1**2 + shaft_2**2) + shafts


@compiled
def reducer_limits(x: Floats, context: Context) -> float:
    g = context.work
    face = x[0]
    module = x[1]
    teeth = x[2]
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
def flower_limits(x: Floats, context: Context) -> float:
    context.work[0] = (x[0] ** 2 + x[1] ** 2) / (1 + 0.2 * math.cos(8 * math.atan2(x[0], x[1]))) ** 2 - 1
    return 0.0


_SIXTEENTHS = tuple(0.0625 * count for count in range(1, 100))  # the thicknesses of plate, in inches
_PETAL = 1.2 / sqrt(2)  # each coordinate of the tip of a diagonal petal
SIMIONESCU = Function(
    name="simionescu",
    title="Simionescu’s flower",
    latex=r"0.1\,x_1x_2,\quad r\leq 1+0.2\cos 8\theta",
    value=simionescu,
    instance=always(Instance(bounds=(-1.25, 1.25), optimum=-0.072, optimizers=[(_PETAL, -_PETAL), (-_PETAL, _PETAL)])),
    traits=("constrained", "multimodal"),
    min_dim=2,
    max_dim=2,
    constraints=feasible_first(flower_limits, penalty=1.0, names=["within the flower"]),
)
FUNCTIONS = (
    design(
        pressure_vessel,
        title="Pressure vessel",
        latex=r"\text{cost of plate and welding}",
        instance=Instance(
            bounds=[(0.0625, 6.1875)] * 2 + [(10, 200)] * 2,
            optimum=6059.714335048,
            optimizers=[(0.8125, 0.4375, 42.0984455958549, 176.6365958424394)],
            choices=((0, _SIXTEENTHS), (1, _SIXTEENTHS)),
            names=("shell (in)", "head (in)", "radius (in)", "length (in)"),
        ),
        limits=feasible_first(vessel_limits, penalty=1e5, names=["shell stress", "head stress", "volume", "length"]),
    ),
    design(
        welded_beam,
        title="Welded beam",
        latex=r"1.10471h^2l+0.04811\,tb\,(14+l)",
        instance=Instance(
            bounds=[(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)],
            optimum=1.7248523,
            optimizers=[(0.20572964, 3.47048867, 9.03662391, 0.20572964)],
            names=("weld size (in)", "weld length (in)", "height (in)", "thickness (in)"),
        ),
        limits=feasible_first(
            beam_limits,
            penalty=100.0,
            names=["shear", "bending", "weld fits", "material", "least weld", "deflection", "buckling"],
        ),
    ),
    design(
        spring,
        title="Spring",
        latex=r"(N+2)\,D\,d^2",
        instance=Instance(
            bounds=[(0.05, 2), (0.25, 1.3), (2, 15)],
            optimum=0.012665232788,
            optimizers=[(0.051689061, 0.356717740, 11.28896578)],
            names=("wire (in)", "coil (in)", "turns"),
        ),
        limits=feasible_first(
            spring_limits, penalty=1.0, names=["deflection", "shear", "surge", "diameter"], inverted=(0, 2)
        ),
    ),
    design(
        gear_train,
        title="Gear train",
        latex=r"\left(\frac{1}{6.931}-\frac{x_1x_2}{x_3x_4}\right)^2",
        instance=Instance(
            bounds=(12, 60),
            optimum=(1 / 6.931 - 16 * 19 / (43 * 49)) ** 2,
            optimizers=[(*driving, *driven) for driving in ((16, 19), (19, 16)) for driven in ((43, 49), (49, 43))],
            whole=(0, 1, 2, 3),
            names=tuple(f"gear {letter} (teeth)" for letter in "ABCD"),
        ),
        limits=None,
        floor=1e-14,  # the best few designs differ by 2e-11
    ),
    design(
        speed_reducer,
        title="Speed reducer",
        latex=r"\text{volume of gears and shafts}",
        instance=Instance(
            bounds=[(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)],
            optimum=2994.471066,
            optimizers=[(3.5, 0.7, 17, 7.3, 7.715319911, 3.350214666, 5.286654465)],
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
        limits=feasible_first(
            reducer_limits,
            penalty=1e5,
            names=[
                "tooth bending",
                "tooth contact",
                "shaft 1 sag",
                "shaft 2 sag",
                "shaft 1 stress",
                "shaft 2 stress",
                "size",
                "least face",
                "most face",
                "shaft 1 fit",
                "shaft 2 fit",
            ],
        ),
    ),
)

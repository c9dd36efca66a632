"""The CEC 2008 suite for large-scale optimisation."""

from hsgui.problems.builtin.fractal import dips, double_dip
from hsgui.problems.builtin.shifted import (
    shifted_ackley,
    shifted_griewank,
    shifted_instance,
    shifted_rastrigin,
    shifted_rosenbrock,
    shifted_schwefel_2_21,
    shifted_sphere,
)
from hsgui.problems.function import Function

# The SOCO hybrids borrow these three.
SPHERE = shifted_instance("cec2008/sphere_shift.txt", reach=100, span=(-100, 100), bias=-450)
ROSENBROCK = shifted_instance("cec2008/rosenbrock_shift.txt", reach=100, span=(-90, 90), bias=390)
RASTRIGIN = shifted_instance("cec2008/rastrigin_shift.txt", reach=5, span=(-5, 5), bias=-330)

FUNCTIONS = (
    Function(
        name="cec2008-f1",
        title="CEC 2008 F1: sphere",
        latex=r"\sum_i (x_i-o_i)^2-450",
        value=shifted_sphere,
        instance=SPHERE,
        traits=("unimodal", "separable", "shifted"),
    ),
    Function(
        name="cec2008-f2",
        title="CEC 2008 F2: Schwefel 2.21",
        latex=r"\max_i |x_i-o_i|-450",
        value=shifted_schwefel_2_21,
        instance=shifted_instance("cec2008/schwefel_shift.txt", reach=100, span=(-100, 0), bias=-450),
        traits=("unimodal", "non-separable", "shifted"),
    ),
    Function(
        name="cec2008-f3",
        title="CEC 2008 F3: Rosenbrock",
        latex=r"\text{Rosenbrock}(x-o+1)+390",
        value=shifted_rosenbrock,
        instance=ROSENBROCK,
        traits=("curved valley", "non-separable", "shifted"),
        min_dim=2,
    ),
    Function(
        name="cec2008-f4",
        title="CEC 2008 F4: Rastrigin",
        latex=r"\text{Rastrigin}(x-o)-330",
        value=shifted_rastrigin,
        instance=RASTRIGIN,
        traits=("multimodal", "separable", "shifted"),
    ),
    Function(
        name="cec2008-f5",
        title="CEC 2008 F5: Griewank",
        latex=r"\text{Griewank}(x-o)-180",
        value=shifted_griewank,
        instance=shifted_instance("cec2008/griewank_shift.txt", reach=600, span=(-600, 600), bias=-180),
        traits=("multimodal", "non-separable", "shifted"),
    ),
    Function(
        name="cec2008-f6",
        title="CEC 2008 F6: Ackley",
        latex=r"\text{Ackley}(x-o)-140",
        value=shifted_ackley,
        instance=shifted_instance("cec2008/ackley_shift.txt", reach=32, span=(-30, 30), bias=-140),
        traits=("multimodal", "funnel", "shifted"),
    ),
    Function(
        name="cec2008-f7",
        title="CEC 2008 F7: fractal",
        latex=r"\sum_i \text{dips}_i(x_i+4x_{i-1}^2(1-x_{i-1})^2)",
        value=double_dip,
        instance=dips,
        traits=("multimodal", "non-separable", "fractal"),
        min_dim=2,
    ),
)

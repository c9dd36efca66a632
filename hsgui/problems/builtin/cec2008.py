"""The CEC 2008 suite for large-scale optimisation."""

from hsgui.problems.builtin.fractal import dips, double_dip
from hsgui.problems.builtin.shifted import (
    shifted,
    shifted_ackley,
    shifted_griewank,
    shifted_rastrigin,
    shifted_rosenbrock,
    shifted_schwefel_2_21,
    shifted_sphere,
)
from hsgui.problems.function import Function

# The SOCO hybrids borrow these three.
SPHERE = shifted("cec2008/sphere_shift.txt", 100, (-100, 100), -450)
ROSENBROCK = shifted("cec2008/rosenbrock_shift.txt", 100, (-90, 90), 390)
RASTRIGIN = shifted("cec2008/rastrigin_shift.txt", 5, (-5, 5), -330)

FUNCTIONS = (
    Function(
        "cec2008-f1",
        "CEC 2008 F1: sphere",
        r"\sum_i (x_i-o_i)^2-450",
        shifted_sphere,
        SPHERE,
        ("unimodal", "separable", "shifted"),
    ),
    Function(
        "cec2008-f2",
        "CEC 2008 F2: Schwefel 2.21",
        r"\max_i |x_i-o_i|-450",
        shifted_schwefel_2_21,
        shifted("cec2008/schwefel_shift.txt", 100, (-100, 0), -450),
        ("unimodal", "non-separable", "shifted"),
    ),
    Function(
        "cec2008-f3",
        "CEC 2008 F3: Rosenbrock",
        r"\text{Rosenbrock}(x-o+1)+390",
        shifted_rosenbrock,
        ROSENBROCK,
        ("curved valley", "non-separable", "shifted"),
        min_dim=2,
    ),
    Function(
        "cec2008-f4",
        "CEC 2008 F4: Rastrigin",
        r"\text{Rastrigin}(x-o)-330",
        shifted_rastrigin,
        RASTRIGIN,
        ("multimodal", "separable", "shifted"),
    ),
    Function(
        "cec2008-f5",
        "CEC 2008 F5: Griewank",
        r"\text{Griewank}(x-o)-180",
        shifted_griewank,
        shifted("cec2008/griewank_shift.txt", 600, (-600, 600), -180),
        ("multimodal", "non-separable", "shifted"),
    ),
    Function(
        "cec2008-f6",
        "CEC 2008 F6: Ackley",
        r"\text{Ackley}(x-o)-140",
        shifted_ackley,
        shifted("cec2008/ackley_shift.txt", 32, (-30, 30), -140),
        ("multimodal", "funnel", "shifted"),
    ),
    Function(
        "cec2008-f7",
        "CEC 2008 F7: fractal",
        r"\sum_i \text{dips}_i(x_i+4x_{i-1}^2(1-x_{i-1})^2)",
        double_dip,
        dips,
        ("multimodal", "non-separable", "fractal"),
        min_dim=2,
    ),
)

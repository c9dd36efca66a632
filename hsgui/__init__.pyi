# What editors and type checkers read in place of __init__.py, which imports these names only on first use.

from hsgui.algorithms.user.variant_file import Variant
from hsgui.analysis.variance.simulation import VarianceGrowth
from hsgui.api.compare import Comparison, compare
from hsgui.api.load_variant import load_variant
from hsgui.api.optimize import optimize
from hsgui.api.problem import problem
from hsgui.api.run_scene import run_scene
from hsgui.api.show import show
from hsgui.api.variance_growth import variance_growth
from hsgui.engine.optimize import Result
from hsgui.problems.problem import Problem

__version__: str
__all__ = [
    "Comparison",
    "Problem",
    "Result",
    "VarianceGrowth",
    "Variant",
    "compare",
    "load_variant",
    "optimize",
    "problem",
    "run_scene",
    "show",
    "variance_growth",
]

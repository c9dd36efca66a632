"""See, teach and test Harmony Search.

The names in ``__all__`` and the module `hsgui.variant` are the public interface. The rest is internal.
"""

from importlib import import_module

__version__ = "1.1.0"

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

# Each name is imported on first use, so that `hsgui --version` and error messages need not wait for numba.
# Editors and type checkers cannot follow that, and read the same names from __init__.pyi.
_MODULE_OF = {
    "Comparison": "hsgui.api.compare",
    "Problem": "hsgui.problems.problem",
    "Result": "hsgui.engine.optimize",
    "VarianceGrowth": "hsgui.analysis.variance.simulation",
    "Variant": "hsgui.algorithms.user.variant_file",
    "compare": "hsgui.api.compare",
    "load_variant": "hsgui.api.load_variant",
    "optimize": "hsgui.api.optimize",
    "problem": "hsgui.api.problem",
    "run_scene": "hsgui.api.run_scene",
    "show": "hsgui.api.show",
    "variance_growth": "hsgui.api.variance_growth",
}


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'hsgui' has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

"""See, teach and test Harmony Search. The names in ``__all__`` are the public interface; the rest is internal."""

from importlib import import_module
from typing import Any

__version__ = "1.1.0"

# Loaded on first use, so that `hsgui --version` and error messages need not wait for numba.
_HOMES = {
    "problem": "hsgui.api.problem",
    "optimize": "hsgui.api.optimize",
    "variance_growth": "hsgui.api.variance_growth",
    "run_scene": "hsgui.api.run_scene",
    "load_variant": "hsgui.api.load_variant",
    "compare": "hsgui.api.compare",
    "show": "hsgui.api.show",
}
__all__ = ["compare", "load_variant", "optimize", "problem", "run_scene", "show", "variance_growth"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hsgui' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

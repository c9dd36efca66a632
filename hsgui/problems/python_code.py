"""Calling the user's objective and constraints, and reading what they return."""

import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from hsgui.problems.function import EQUALITY_TOLERANCE
from hsgui.problems.native import Floats

Limits = Callable[[Floats], tuple[Floats, Floats]]  # gives g, which must be at most 0, and h, which must be 0


class PythonCode:
    """The functions, shared by every problem made from them. They are called by one thread at a time."""

    def __init__(self, objective: Callable[[Floats], Any], limits: Limits | None) -> None:
        self.objective, self.limits = objective, limits
        self.lock = threading.RLock()
        # What watched runs were told, by evaluation and point: a replay costs nothing and meets the same noise.
        self.remembered: dict[int, tuple[float, float]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return PythonCode, (self.objective, self.limits)

    def measure(self, x: Floats) -> tuple[float, float]:
        """The objective and the violation. Each function gets a vector of its own."""
        with self.lock:
            value = self.objective(x if self.limits is None else x.copy())
            value = value if isinstance(value, float) else as_number(value)
            return value, 0.0 if self.limits is None else violation_of(*self.limits(x))


def violation_of(g: Floats, h: Floats) -> float:
    return float(np.maximum(g, 0).sum() + (np.maximum(np.abs(h) - EQUALITY_TOLERANCE, 0).sum() if len(h) else 0))


def as_number(value: Any) -> float:
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        value = value.item()
    if value is None:
        raise TypeError("the objective must return one real number, not None: does it lack a return?")
    if not hasattr(value, "__float__") or isinstance(value, np.ndarray):
        raise TypeError(f"the objective must return one real number, not {type(value).__name__}")
    return float(value)

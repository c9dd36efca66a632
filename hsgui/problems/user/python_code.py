"""Calling the user's objective and constraints."""

import math
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.tolerances import DEFAULT_TOLERANCES, Tolerances, just_beyond
from hsgui.problems.user.python_constraints import Limits, PythonConstraints
from hsgui.problems.user.returned_values import BOOLEAN_OBJECTIVE, as_number, is_boolean
from hsgui.support.arrays import Floats
from hsgui.support.cautions import Caution


class PythonCode:
    """The user's objective and constraints, shared by every problem made from them.

    They are called by one thread at a time.
    """

    def __init__(
        self,
        objective: Callable[[Floats], Any],
        limits: PythonConstraints | None,
        tolerances: Tolerances = DEFAULT_TOLERANCES,
        maximize: bool = False,
        cautions: tuple[Caution, ...] = (),
    ) -> None:
        self.objective = objective
        self.limits = limits
        self.tolerances = tolerances
        self.maximize = maximize
        self.cautions = cautions  # about how the problem was described
        self.noticed: set[Caution] = set()  # about the values that the functions have returned so far
        self.lock = threading.RLock()
        # Held for each call. It takes the lock, and a problem file's also enters the folder that has its data.
        self.calling: AbstractContextManager[Any] = self.lock
        # The results of `measure` in runs that may be replayed, by a hash of the evaluation's number and its point.
        # A replay therefore calls nothing, and meets the same noise.
        self.remembered: dict[int, tuple[float, float]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle it without its lock and its remembered results."""
        return PythonCode, (self.objective, self.limits, self.tolerances, self.maximize, self.cautions)

    def judged_by(self, tolerances: Tolerances, maximize: bool) -> "PythonCode":
        """Return the same functions, for a problem that may have other tolerances or another goal."""
        if self.limits is None or (tolerances, maximize) == (self.tolerances, self.maximize):
            return self
        other = PythonCode(
            objective=self.objective,
            limits=self.limits,
            tolerances=tolerances,
            maximize=maximize,
            cautions=self.cautions,
        )
        other.lock = self.lock
        other.calling = self.calling
        return other

    def measure(self, x: Floats) -> tuple[float, float]:
        """Return the objective and the scaled violation. Each function gets a vector of its own.

        Where a constraint marked `keep_feasible` is broken, the objective is not called, and has the worst value.
        """
        with self.calling:
            if self.limits is None:
                return self._value(x), 0.0
            known = None
            if self.limits.keeps_feasible:
                may_call_objective, known = self.limits.check_kept(x, self.tolerances.equality)
                if not may_call_objective:
                    violation = max(self._violation(self.limits(x, known)), just_beyond(FEASIBILITY_TOLERANCE))
                    worst = -math.inf if self.maximize else math.inf
                    return worst, violation
            value = self._value(x.copy())  # first, as a constraint may read what the objective has computed
            return value, self._violation(self.limits(x, known))

    def _value(self, x: Floats) -> float:
        value = self.objective(x)
        if isinstance(value, float):
            return value
        if is_boolean(value):
            self.noticed.add(BOOLEAN_OBJECTIVE)
        return as_number(value)

    def _violation(self, limits: Limits) -> float:
        """Return the total by which g and h are broken, scaled as `Tolerances` describes."""
        g, h = limits
        total = np.maximum(g, 0).sum()
        if len(h):
            total += np.maximum(np.abs(h) - self.tolerances.equality, 0).sum()
        return self.tolerances.scaled(float(total))

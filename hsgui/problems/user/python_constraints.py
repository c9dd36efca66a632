"""Reading the user's constraints: scipy's objects, or functions with g(x) <= 0."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hsgui.problems.user.returned_values import as_numbers
from hsgui.support import checks, user_code
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError

Limits = tuple[Floats, Floats]  # g, which must be at most 0, and h, which must be 0
_NO_VALUES = np.zeros(0)


class PlainConstraint:
    """A function whose values must all be at most 0."""

    has_equalities = False
    keeps_feasible = False

    def __init__(self, function: Any) -> None:
        user_code.note_function(function)
        self._function = function

    def limits(self, x: Floats) -> Limits:
        """Return g and h at a point."""
        return as_numbers(self._function(x.copy())), _NO_VALUES


class RangeConstraint:
    """scipy's LinearConstraint, NonlinearConstraint or Bounds: values that must lie between `lb` and `ub`."""

    def __init__(self, constraint: Any, dim: int) -> None:
        # A LinearConstraint has a matrix, a NonlinearConstraint has a function, and Bounds has neither.
        self._matrix = getattr(constraint, "A", None)
        self._function = getattr(constraint, "fun", None)
        if self._matrix is not None and self._matrix.shape[-1] != dim:
            columns = self._matrix.shape[-1]
            raise SettingError(f"a LinearConstraint has {columns} columns, but there are {dim} variables")
        user_code.note_function(self._function)
        low = _read_ends("lb", constraint.lb)
        high = _read_ends("ub", constraint.ub)
        kept = np.ravel(getattr(constraint, "keep_feasible", False)).astype(bool)
        try:
            self._low, self._high, self._kept = np.broadcast_arrays(low, high, kept)
        except ValueError:
            raise SettingError("a constraint’s lb, ub and keep_feasible have different lengths") from None
        self.has_equalities = bool((self._low == self._high).any())
        self.keeps_feasible = bool(self._kept.any())
        self._has_free_values = bool((np.isinf(self._low) & np.isinf(self._high)).any())

    def limits(self, x: Floats) -> Limits:
        """Return g and h at a point."""
        return self._limits_of(self._values(x))

    def limits_and_kept_limits(self, x: Floats) -> tuple[Limits, Limits]:
        """Return all its limits, and those alone that are marked `keep_feasible`, from one call of the function."""
        values = self._values(x)
        return self._limits_of(values), self._limits_of(values, only_kept=True)

    def _values(self, x: Floats) -> Floats:
        if self._function is not None:
            return as_numbers(self._function(x.copy()))
        return as_numbers(x if self._matrix is None else self._matrix @ x)

    def _limits_of(self, values: Floats, only_kept: bool = False) -> Limits:
        """Convert values between `lb` and `ub` to g and h: an h where the two are equal, or a g for each finite end."""
        if len(self._low) != 1 and len(values) not in (1, len(self._low)):
            raise TypeError(f"a constraint returned {len(values)} numbers, but its lb and ub have {len(self._low)}")
        values, low, high = np.broadcast_arrays(values, self._low, self._high)
        if only_kept:
            kept = np.broadcast_to(self._kept, values.shape)
            values = values[kept]
            low = low[kept]
            high = high[kept]
        equal = low == high
        has_high = ~equal & np.isfinite(high)
        has_low = ~equal & np.isfinite(low)
        inequalities = [values[has_high] - high[has_high], low[has_low] - values[has_low]]
        if self._has_free_values:  # any number suits these, but NaN does not
            inequalities.append(values[np.isnan(values) & ~(equal | has_high | has_low)])
        return np.concatenate(inequalities), values[equal] - low[equal]


Constraint = PlainConstraint | RangeConstraint


def _read_ends(name: str, ends: Any) -> Floats:
    """Read a constraint's `lb` or `ub` as a flat array."""
    refusal = SettingError(f"a constraint’s {name} must be numbers, with inf for no limit, not {checks.quoted(ends)}")
    try:
        numbers = np.ravel(np.asarray(ends, dtype=float))
    except (TypeError, ValueError):
        raise refusal from None
    if np.isnan(numbers).any():
        raise refusal
    return numbers


def _read_constraint(constraint: Any, dim: int) -> Constraint:
    if isinstance(constraint, Mapping):
        raise SettingError(
            "a constraint cannot be a dictionary: use NonlinearConstraint(fun, 0, inf), or a g with g(x) <= 0"
        )
    if hasattr(constraint, "lb"):
        return RangeConstraint(constraint, dim)
    if not callable(constraint):
        raise SettingError(
            f"a constraint must be scipy's, or a function with g(x) <= 0, not {checks.quoted(constraint)}"
        )
    return PlainConstraint(constraint)


def listed_constraints(constraints: Any) -> list[Any]:
    """Return None, one constraint or several as a list."""
    if constraints is None:
        return []
    return list(constraints) if isinstance(constraints, list | tuple) else [constraints]


class PythonConstraints:
    """All the constraints of one problem."""

    def __init__(self, constraints: list[Any], dim: int) -> None:
        self._parts = [_read_constraint(each, dim) for each in constraints]
        self.has_equalities = any(part.has_equalities for part in self._parts)
        self.keeps_feasible = any(part.keeps_feasible for part in self._parts)

    def __call__(self, x: Floats, known: Mapping[int, Limits] | None = None) -> Limits:
        """Return g and h. A constraint whose index is in `known` is not called again."""
        found = [known[i] if known and i in known else part.limits(x) for i, part in enumerate(self._parts)]
        if len(found) == 1:
            return found[0]
        g, h = zip(*found, strict=True)
        return np.concatenate(g), np.concatenate(h)

    def check_kept(self, x: Floats, equality_tolerance: float) -> tuple[bool, dict[int, Limits]]:
        """Call the constraints marked `keep_feasible`. Return whether all are met, and their limits by index."""
        all_met = True
        known = {}
        for index, part in enumerate(self._parts):
            if isinstance(part, RangeConstraint) and part.keeps_feasible:
                known[index], (g, h) = part.limits_and_kept_limits(x)
                all_met &= bool((g <= 0).all() and (np.abs(h) <= equality_tolerance).all())
        return all_met, known

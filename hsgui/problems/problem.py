"""A function with its dimension and bounds settled."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hsgui.checks import SettingError
from hsgui.problems.adjusted import adjusted, pack
from hsgui.problems.function import Function, Instance
from hsgui.problems.native import Floats, Native, evaluate_rows, machine_code
from hsgui.rng import Stream, stream


def per_variable(name: str, intervals: ArrayLike, dim: int) -> Floats:
    """A read-only (dim, 2) array from one (low, high) or from one for each variable."""
    rows = np.array(intervals, dtype=float).reshape(-1, 2)
    if len(rows) not in (1, dim):
        raise SettingError(f"{name} give {len(rows)} variables, but dim is {dim}")
    rows = np.array(np.broadcast_to(rows, (dim, 2)), order="C")
    rows.flags.writeable = False
    return rows


class Problem:
    """Call it with a point. `bounds`, `maximize`, `optimum`, `objective` and `constraints` are public."""

    def __init__(
        self, function: Function, instance: Instance, bounds: Floats, shift: Floats, maximize: bool | None = None
    ) -> None:
        self.function, self.instance, self.bounds, self.shift = function, instance, bounds, shift
        self.dim = len(bounds)
        self.maximize = function.maximize if maximize is None else maximize
        self.optimizers = self._reachable_optimizers()
        self.optimum = instance.optimum if len(self.optimizers) else None
        self._noise = stream(0)

    def __repr__(self) -> str:
        return f"<hsgui problem {self.function.name}, {self.dim} variables>"

    def __call__(self, x: ArrayLike) -> float:
        return float(self.values(self._point(x), self._noise)[0])

    def objective(self, x: ArrayLike) -> float:
        """The value without any penalty for broken constraints."""
        return self(x)

    def constraints(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """(g, h): the point is feasible where every g <= 0 and every h == 0."""
        self._point(x)
        return np.zeros(0), np.zeros(0)

    def within(self, bounds: Floats, maximize: bool | None) -> "Problem":
        return Problem(
            self.function, self.instance, bounds, self.shift, self.maximize if maximize is None else maximize
        )

    def values(self, points: Floats, rng: Stream | None = None) -> Floats:
        return evaluate_rows(self.native(), points, stream(0) if rng is None else rng)

    def known_peaks(self) -> Floats | None:
        """The stated peaks, unless the problem has been altered so that they may not hold."""
        instance = self.instance
        peaks = instance.optimizers if instance.peaks is None and instance.niche_radius else instance.peaks
        unaltered = np.array_equal(self.bounds, per_variable("bounds", instance.bounds, self.dim)) and not self.moved
        if peaks is None or not unaltered or self.maximize != self.function.maximize:
            return None
        return np.array(peaks, dtype=float)

    @property
    def moved(self) -> bool:
        return bool(self.shift.any())

    def native(self) -> Native:
        """The compiled objective, with scratch space of its own. The first call may compile."""
        code, data = self._compiled
        return Native(code.address, data, np.zeros(5 * self.dim))

    @cached_property
    def _value_code(self) -> Any:
        return machine_code(self.function.value)

    @cached_property
    def _compiled(self) -> tuple[Any, Floats]:
        if not self.moved:
            return self._value_code, self.instance.data
        return machine_code(adjusted), pack(self._value_code, self.shift, self.instance.data)

    def _point(self, x: ArrayLike) -> Floats:
        point = np.atleast_1d(np.asarray(x, dtype=float))
        if point.shape != (self.dim,):
            raise SettingError(f"x must be a point with {self.dim} variables, not an array of shape {point.shape}")
        return point[None]

    def _reachable_optimizers(self) -> Floats:
        """The stated optimisers that are still the best points within these bounds."""
        points = np.array(self.instance.optimizers, dtype=float).reshape(-1, self.dim) + self.shift
        own, seen = per_variable("bounds", self.instance.bounds, self.dim), self.bounds - self.shift[:, None]
        sees_outside = (seen[:, 0] < own[:, 0]).any() or (seen[:, 1] > own[:, 1]).any()
        if self.maximize != self.function.maximize or (self.function.better_outside and sees_outside):
            return points[:0]
        return points[((points >= self.bounds[:, 0]) & (points <= self.bounds[:, 1])).all(axis=1)]

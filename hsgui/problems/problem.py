"""A function with its dimension, bounds and placement settled."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hsgui.checks import SettingError
from hsgui.problems.adjusted import Placement, adjusted, pack
from hsgui.problems.function import FEASIBILITY_TOLERANCE, Function, Instance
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
        self,
        function: Function,
        instance: Instance,
        bounds: Floats,
        shift: Floats,
        maximize: bool | None = None,
        rotation: float = 0.0,
    ) -> None:
        self.function, self.instance, self.bounds, self.dim = function, instance, bounds, len(bounds)
        self.maximize = function.maximize if maximize is None else maximize
        stated = np.array(instance.optimizers, dtype=float).reshape(-1, self.dim)
        self.placement = Placement(shift, rotation, stated[0] if len(stated) == 1 else bounds.mean(axis=1))
        self.optimizers = self._still_best(self.placement.placed(stated))
        self.optimum = instance.optimum if len(self.optimizers) else None
        self._noise = stream(0)

    def __repr__(self) -> str:
        return f"<hsgui problem {self.function.name}, {self.dim} variables>"

    def __call__(self, x: ArrayLike) -> float:
        return float(self.values(self._point(x), self._noise)[0])

    def objective(self, x: ArrayLike) -> float:
        """The value without any penalty for broken constraints."""
        if self.function.constraints is None:
            return self(x)
        return float(evaluate_rows(self._native(self._unpenalised), self._point(x), self._noise)[0])

    def constraints(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """(g, h): the point is feasible where every g <= 0 and every h == 0."""
        point, limits = self._point(x), self.function.constraints
        if limits is None:
            return np.zeros(0), np.zeros(0)
        native = self.native()
        evaluate_rows(native, point, stream(0))
        found = native.work[self.dim : self.dim + limits.count].copy()
        return found[: limits.inequalities], found[limits.inequalities :]

    def violations(self, points: Floats) -> Floats:
        """For each point, the total by which it breaks the constraints, with equalities allowed their tolerance."""
        if self.function.constraints is None:
            return np.zeros(len(points))
        return evaluate_rows(self._native(self._violation), points, stream(0))

    def feasible(self, points: Floats) -> NDArray[np.bool_]:
        return self.violations(points) <= FEASIBILITY_TOLERANCE

    def within(self, bounds: Floats, maximize: bool | None) -> "Problem":
        direction = self.maximize if maximize is None else maximize
        return Problem(self.function, self.instance, bounds, self.placement.shift, direction, self.placement.degrees)

    def values(self, points: Floats, rng: Stream | None = None) -> Floats:
        return evaluate_rows(self.native(), points, stream(0) if rng is None else rng)

    def known_peaks(self) -> Floats | None:
        """The stated peaks, unless the problem has been altered so that they may not hold."""
        instance = self.instance
        peaks = instance.optimizers if instance.peaks is None and instance.niche_radius else instance.peaks
        same_range = np.array_equal(self.bounds, per_variable("bounds", instance.bounds, self.dim))
        if peaks is None or not same_range or self.placement.moves or self.maximize != self.function.maximize:
            return None
        return np.array(peaks, dtype=float)

    def native(self) -> Native:
        """The compiled objective, with scratch space of its own. The first call may compile."""
        return self._native(self._penalised)

    def _native(self, code: tuple[int, Floats]) -> Native:
        limits = self.function.constraints
        return Native(*code, np.zeros(5 * self.dim + 2 + (limits.count if limits else 0)))

    @cached_property
    def _codes(self) -> list[Any]:
        """Held here, because machine code lives only as long as its object."""
        limits = self.function.constraints
        return [machine_code(function) for function in (self.function.value, *([limits.fill] if limits else []))]

    @cached_property
    def _penalised(self) -> tuple[int, Floats]:
        limits = self.function.constraints
        if limits is None and not self.placement.moves:
            return self._codes[0].address, self.instance.data
        return self._adjusted(
            self._codes[0].address, 0.0 if limits is None else limits.penalty * (1 - 2 * self.maximize)
        )

    @cached_property
    def _unpenalised(self) -> tuple[int, Floats]:
        return self._adjusted(self._codes[0].address, 0.0)

    @cached_property
    def _violation(self) -> tuple[int, Floats]:
        return self._adjusted(self._codes[1].address, 1.0)  # `fill` returns 0, so only the charge is left

    def _adjusted(self, value: int, weight: float) -> tuple[int, Floats]:
        limits = self.function.constraints
        fill, counts = (self._codes[1].address, (limits.inequalities, limits.equalities)) if limits else (0, (0, 0))
        return machine_code(adjusted).address, pack(value, fill, counts, weight, self.placement, self.instance.data)

    def _point(self, x: ArrayLike) -> Floats:
        point = np.atleast_1d(np.asarray(x, dtype=float))
        if point.shape != (self.dim,):
            raise SettingError(f"x must be a point with {self.dim} variables, not an array of shape {point.shape}")
        return point[None]

    def _still_best(self, points: Floats) -> Floats:
        """Those of the stated optimisers that are still the best points within these bounds."""
        own = per_variable("bounds", self.instance.bounds, self.dim)
        seen = self.bounds - self.placement.shift[:, None]
        sees_outside = self.placement.degrees or (seen[:, 0] < own[:, 0]).any() or (seen[:, 1] > own[:, 1]).any()
        if self.maximize != self.function.maximize or (self.function.better_outside and sees_outside):
            return points[:0]
        return points[((points >= self.bounds[:, 0]) & (points <= self.bounds[:, 1])).all(axis=1)]

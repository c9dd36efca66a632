"""A function with its dimension, bounds and placement settled."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hsgui.problems.adjusted import Placement, adjusted, pack
from hsgui.problems.function import FEASIBILITY_TOLERANCE, INFEASIBLE, LEAST_INFEASIBLE, Function, Instance
from hsgui.problems.native import Native, evaluate_rows, machine_code
from hsgui.problems.tolerances import DEFAULT_TOLERANCES, Tolerances
from hsgui.problems.variables import Choices, Lattice, Points, nearest_allowed
from hsgui.support.arrays import Floats
from hsgui.support.cautions import Caution
from hsgui.support.checks import SettingError
from hsgui.support.numerals import Violation, variable
from hsgui.support.rng import Stream, stream


def per_variable(name: str, intervals: ArrayLike, dim: int) -> Floats:
    """A read-only (dim, 2) array from one (low, high) or from one for each variable."""
    rows = np.array(intervals, dtype=float).reshape(-1, 2)
    if len(rows) not in (1, dim):
        raise SettingError(f"{name} give {len(rows)} variables, but dim is {dim}")
    rows = np.array(np.broadcast_to(rows, (dim, 2)), order="C")
    rows.flags.writeable = False
    return rows


BOUNDARIES = ("clamp", "reflect", "redraw")
HANDLINGS = ("penalty", "feasible-first")
_MOST_CHOICES_NAMED = 5
_USUAL_DIGITS = 4
_MOST_DIGITS = 8


class BadStartPoint(SettingError):
    """An `x0` that does not fit the problem."""


class Evaluator:
    """What a run calls its objective through."""

    def __init__(self, native: Native) -> None:
        self.native = native

    def check(self) -> None:
        """Raise whatever the objective raised since the last check."""


class Rules(NamedTuple):
    """What a user may set beyond a function's bounds and placement. Variables are counted from 0."""

    whole: tuple[int, ...] = ()
    choices: Choices = ()
    boundary: str = "clamp"
    handling: str | None = None
    x0: Points = ()
    tolerances: Tolerances = DEFAULT_TOLERANCES
    optimum: float | None = None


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
        rules: Rules | None = None,
    ) -> None:
        self.function, self.instance, self.dim, self.rules = function, instance, len(bounds), rules or Rules()
        for j in (*self.rules.whole, *dict(self.rules.choices)):
            if j >= self.dim:
                raise SettingError(
                    f"{variable(j)} cannot be whole or have choices: there are only {self.dim} variables"
                )
        choices = tuple((dict(instance.choices) | dict(self.rules.choices)).items())
        self.lattice, self.bounds = Lattice.of(bounds, {*instance.whole, *self.rules.whole}, choices)
        self._given_bounds = bounds
        self.tolerances = self.rules.tolerances
        self.maximize = function.maximize if maximize is None else maximize
        limits, handling = function.constraints, self.rules.handling
        self.ranked = limits is not None and (limits.ranked if handling is None else handling == "feasible-first")
        stated = np.array(instance.optimizers, dtype=float).reshape(-1, self.dim)
        self.placement = Placement(shift, rotation, stated[0] if len(stated) == 1 else bounds.mean(axis=1))
        self.optimizers = self._still_best(self.placement.placed(stated))
        unplaced = not len(stated) and function.python is not None and self._unaltered
        self.optimum = instance.optimum if len(self.optimizers) or unplaced else None
        if self.rules.optimum is not None:
            self.optimum = self.rules.optimum
        self.x0 = self._start_points(self.rules.x0 or instance.x0)
        self.spec: Any = None  # what it was built from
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
        """For each point, the total by which it breaks the constraints, scaled as `Tolerances` describes."""
        if self.function.constraints is None:
            return np.zeros(len(points))
        totals = evaluate_rows(self._native(self._violation), points, stream(0))
        if self.tolerances.feasibility == FEASIBILITY_TOLERANCE:
            return totals
        return np.array([self.tolerances.scaled(total) for total in totals.tolist()])

    def feasible(self, points: Floats) -> NDArray[np.bool_]:
        return self.violations(points) <= FEASIBILITY_TOLERANCE

    def values(self, points: Floats, rng: Stream | None = None) -> Floats:
        """With any penalty. Where feasible points rank first there is none, and these are the bare objective's."""
        native = self._native(self._unpenalised) if self.ranked else self.native()
        return evaluate_rows(native, points, stream(0) if rng is None else rng)

    def objectives(self, points: Floats) -> Floats:
        """Return each point's value without any penalty. Pictures of the landscape draw these."""
        if not self.is_penalised:
            return self.values(points)
        return evaluate_rows(self._native(self._unpenalised), points, stream(0))

    @property
    def is_penalised(self) -> bool:
        """Whether a run adds a penalty to the values of infeasible points."""
        return self.function.constraints is not None and not self.ranked

    def digits_for(self, value: float) -> int:
        """Return the digits that show a result's gap to the optimum, so that −449.96 does not pass for −450."""
        gap = 0.0 if self.optimum is None else abs(value - self.optimum)
        if not (0 < gap < abs(value)):
            return _USUAL_DIGITS
        needed = math.floor(math.log10(abs(value))) - math.floor(math.log10(gap)) + 2
        return min(max(needed, _USUAL_DIGITS), _MOST_DIGITS)

    def readable(self, values: Floats, blank: bool = False) -> Floats:
        """Values from a run. An infeasible point that is only ranked has the worst of values, or a `blank`."""
        if not self.ranked:
            return values
        worst = np.nan if blank else -np.inf if self.maximize else np.inf
        return np.where(np.abs(values) > LEAST_INFEASIBLE, worst, values)

    def as_shown(self, value: float) -> float:
        """A value from a run, for people to read."""
        if self.ranked and abs(value) > LEAST_INFEASIBLE:
            return Violation(self.tolerances.unscaled(abs(value) / INFEASIBLE))
        return value

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """What the user should know about how this problem was read. Finding them calls none of its functions."""
        code = self.function.python
        # A built-in list is the range to choose from, so bounds that narrow it lose nothing that the user gave.
        given = dict(self.instance.choices if code else ()) | dict(self.rules.choices)
        about_choices = [self._dropped_choices(j, values) for j, values in sorted(given.items())]
        return *(code.cautions if code else ()), *filter(None, about_choices)

    def _dropped_choices(self, j: int, values: tuple[float, ...]) -> Caution | None:
        low, high = self._given_bounds[j].tolist()
        allowed = set(self.lattice.within(j, low, high, len(values)).tolist())
        dropped = [value for value in values if value not in allowed]
        if not dropped:
            return None
        listed = ", ".join(f"{value:.12g}" for value in dropped[:_MOST_CHOICES_NAMED])
        if len(dropped) > _MOST_CHOICES_NAMED:
            listed += f" and {len(dropped) - _MOST_CHOICES_NAMED:,} more"
        reasons = []
        if any(not low <= value <= high for value in dropped):
            remedy = "widen them, or give None for them" if self.function.python else "widen them"
            reasons.append(f"its bounds are {low:g} to {high:g} ({remedy})")
        if any(low <= value <= high for value in dropped):
            reasons.append("it must be a whole number")
        message = f"{self.name_of(j)} never takes {listed} from its choices, because {' and '.join(reasons)}"
        return Caution("dropped choices", message)

    @cached_property
    def extent(self) -> Floats:
        """The bounds as they are drawn: a fixed variable is given some width."""
        widths = np.maximum(np.abs(self.bounds[:, :1]), 1) / 2 * (np.diff(self.bounds) == 0)
        return self.bounds + widths * (-1, 1)

    def name_of(self, j: int) -> str:
        return self.instance.names[j] if self.instance.names else variable(j)

    def snapped(self, points: Floats) -> Floats:
        """The nearest allowed points."""
        points = np.clip(points, *self.bounds.T)
        for j in self._discrete:
            distinct, where = np.unique(points[:, j], return_inverse=True)
            points[:, j] = np.array([nearest_allowed(self.lattice, j, value) for value in distinct.tolist()])[where]
        return points

    def snapped_point(self, point: Floats) -> Floats:
        return self.snapped(point[None])[0] if len(self._discrete) else point

    @cached_property
    def _discrete(self) -> list[int]:
        return np.flatnonzero(self.lattice.counts).tolist()

    @property
    def _unaltered(self) -> bool:
        same_range = np.array_equal(
            self.bounds,
            Lattice.of(
                per_variable("bounds", self.instance.bounds, self.dim), self.instance.whole, self.instance.choices
            )[1],
        )
        return (
            same_range
            and not (self.placement.moves or self.rules.whole or self.rules.choices)
            and self.maximize == self.function.maximize
        )

    def evaluator(self, halt: Callable[[], None], clock: Callable[[], int] | None) -> Evaluator:
        """For one run, which `halt` ends. A run that may be replayed gives a `clock`: its count of evaluations."""
        return Evaluator(self.native())

    def known_peaks(self) -> Floats | None:
        """The stated peaks, unless the problem has been altered so that they may not hold."""
        instance = self.instance
        peaks = instance.optimizers if instance.peaks is None and instance.niche_radius else instance.peaks
        return np.array(peaks, dtype=float) if peaks is not None and self._unaltered else None

    def native(self) -> Native:
        """The compiled objective, with scratch space of its own. The first call may compile."""
        return self._native(self._penalised)

    def _native(self, code: tuple[int, Floats]) -> Native:
        limits = self.function.constraints
        return Native(*code, np.zeros(5 * self.dim + 3 + self.function.scratch + (limits.count if limits else 0)))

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
        if self.ranked:
            return self._adjusted(self._codes[0].address, 0.0, ranking=1 - 2 * self.maximize)
        return self._adjusted(
            self._codes[0].address, 0.0 if limits is None else limits.penalty * (1 - 2 * self.maximize)
        )

    @cached_property
    def _unpenalised(self) -> tuple[int, Floats]:
        return self._adjusted(self._codes[0].address, 0.0)

    @cached_property
    def _violation(self) -> tuple[int, Floats]:
        return self._adjusted(self._codes[1].address, 1.0)  # `fill` returns 0, so only the charge is left

    def _adjusted(self, value: int, weight: float, ranking: float = 0.0) -> tuple[int, Floats]:
        limits = self.function.constraints
        fill, counts = (self._codes[1].address, (limits.inequalities, limits.equalities)) if limits else (0, (0, 0))
        return machine_code(adjusted).address, pack(
            value, fill, counts, (weight, ranking), self.tolerances, self.placement, self.instance.data
        )

    def _start_points(self, x0: Points) -> Floats:
        """Each goes to the nearest allowed values, as in scipy."""
        if any(len(point) != self.dim for point in x0):
            raise BadStartPoint(f"each point of x0 needs {self.dim} numbers")
        points = np.array(x0, dtype=float).reshape(-1, self.dim)
        if ((points < self._given_bounds[:, 0]) | (points > self._given_bounds[:, 1])).any():
            raise BadStartPoint("x0 must lie within the bounds")
        return self.snapped(points)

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
        return points[(self.snapped(points) == points).all(axis=1)]

"""A problem that is ready to evaluate: a function with its number of variables, bounds and placement settled."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hsgui.problems.adjusted import Placement
from hsgui.problems.compiled_objective import CompiledObjective
from hsgui.problems.dropped_choices import dropped_choices_caution
from hsgui.problems.function import FEASIBILITY_TOLERANCE, INFEASIBLE, LEAST_INFEASIBLE, Function, Instance
from hsgui.problems.native import Evaluator, Native, evaluate_rows
from hsgui.problems.tolerances import DEFAULT_TOLERANCES, Tolerances
from hsgui.problems.variables import Choices, Lattice, Points, nearest_allowed
from hsgui.support.arrays import Floats
from hsgui.support.cautions import Caution
from hsgui.support.checks import SettingError
from hsgui.support.numerals import Violation, variable
from hsgui.support.rng import Stream, stream

BOUNDARIES = ("clamp", "reflect", "redraw")  # what can be done with a value that falls outside its bounds
HANDLINGS = ("penalty", "feasible-first")  # how a run can treat broken constraints
_USUAL_DIGITS = 4
_MOST_DIGITS = 8


def per_variable(name: str, intervals: ArrayLike, dim: int) -> Floats:
    """Return a read-only (dim, 2) array, from one (low, high) or from one for each variable."""
    rows = np.array(intervals, dtype=float).reshape(-1, 2)
    if len(rows) not in (1, dim):
        raise SettingError(f"{name} give {len(rows)} variables, but dim is {dim}")
    rows = np.array(np.broadcast_to(rows, (dim, 2)), order="C")
    rows.flags.writeable = False
    return rows


class BadStartPoint(SettingError):
    """An `x0` that does not fit the problem."""


class Rules(NamedTuple):
    """What a user may set beyond a function's bounds and placement. Variables are counted from 0."""

    whole: tuple[int, ...] = ()
    choices: Choices = ()
    boundary: str = "clamp"
    handling: str | None = None  # None leaves it to the function
    x0: Points = ()
    tolerances: Tolerances = DEFAULT_TOLERANCES
    optimum: float | None = None  # as the user states it


class Problem:
    """A function to optimise, with its bounds and any constraints. Call it with a point to get the value there.

    Get one from `hsgui.problem`, and pass it to `hsgui.optimize` or `hsgui.compare`.

    Attributes
    ----------
    bounds : ndarray of shape (dim, 2)
        The lowest and the highest value of each variable. It is read-only.
    maximize : bool
        Whether higher values are better.
    optimum : float or None
        The best value within the bounds. It is None if that is not known, as when a shift has moved the best point
        out of bounds.

    Methods
    -------
    objective(x)
        Return the value without any penalty.
    constraints(x)
        Return the values of the constraints.

    Examples
    --------
    >>> import hsgui
    >>> sphere = hsgui.problem("sphere", dim=2)
    >>> sphere([3, 4])
    25.0
    >>> sphere.bounds.tolist()
    [[-100.0, 100.0], [-100.0, 100.0]]
    >>> sphere.maximize, sphere.optimum
    (False, 0.0)
    """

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
        self.function = function
        self.instance = instance
        self.dim = len(bounds)
        self.rules = rules or Rules()
        self._given_bounds = bounds  # `self.bounds` are these, narrowed to the allowed values
        self.lattice, self.bounds = self._lattice_and_bounds()
        self.tolerances = self.rules.tolerances
        self.maximize = function.maximize if maximize is None else maximize
        self.ranked = self._ranks_feasible_first()

        stated_optimizers = np.array(instance.optimizers, dtype=float).reshape(-1, self.dim)
        pivot = stated_optimizers[0] if len(stated_optimizers) == 1 else bounds.mean(axis=1)
        self.placement = Placement(shift=shift, degrees=rotation, pivot=pivot)
        self.optimizers = self._still_best(self.placement.placed(stated_optimizers))
        self.optimum = self._known_optimum(has_stated_optimizers=len(stated_optimizers) > 0)

        self.x0 = self._start_points(self.rules.x0 or instance.x0)
        self.spec: Any = None  # the ProblemSpec that it was built from
        self._noise = stream(0)  # a noisy function draws from this when it is called outside a run

    def __repr__(self) -> str:
        return f"<hsgui problem {self.function.name}, {self.dim} variables>"

    # The public interface

    def __call__(self, x: ArrayLike) -> float:
        """Return the value at a point, with any penalty for broken constraints.

        A problem that ranks feasible points first, as the engineering designs do, has no penalty.

        Parameters
        ----------
        x : array_like of shape (dim,)
            The point. It need not lie within the bounds.

        Returns
        -------
        float
            The value at `x`.

        Raises
        ------
        ValueError
            If `x` does not have one number for each variable.

        Examples
        --------
        >>> import hsgui
        >>> hsgui.problem("rastrigin", dim=3, shift=1.5)([1.5, 1.5, 1.5])
        0.0
        """
        return float(self.values(self._as_row(x), self._noise)[0])

    def objective(self, x: ArrayLike) -> float:
        """Return the value at a point, without any penalty for broken constraints.

        Parameters
        ----------
        x : array_like of shape (dim,)
            The point. It need not be feasible.

        Returns
        -------
        float
            The objective at `x`. For a problem without constraints, this is the same as calling the problem.

        Raises
        ------
        ValueError
            If `x` does not have one number for each variable.

        Examples
        --------
        This point breaks one constraint by 5, and the penalty is 500 for each unit.

        >>> import hsgui
        >>> g09 = hsgui.problem("g09")
        >>> x = [0, 0, 0, 0, 0, 1, 0]
        >>> g09.objective(x), g09(x)
        (1180.0, 3680.0)
        """
        if self.function.constraints is None:
            return self(x)
        return float(evaluate_rows(self._compiled.unpenalised(), self._as_row(x), self._noise)[0])

    def constraints(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """Return the values of the constraints at a point.

        Parameters
        ----------
        x : array_like of shape (dim,)
            The point.

        Returns
        -------
        g : ndarray
            One value for each inequality, which is met where g <= 0. It is empty if there are none.
        h : ndarray
            One value for each equality, which is met where h == 0. It is empty if there are none.

        Raises
        ------
        ValueError
            If `x` does not have one number for each variable.

        Examples
        --------
        >>> import hsgui
        >>> g, h = hsgui.problem("g09").constraints([0, 0, 0, 0, 0, 1, 0])
        >>> g.tolist(), h.tolist()
        ([-127.0, -282.0, -190.0, 5.0], [])
        """
        row = self._as_row(x)
        constraints = self.function.constraints
        if constraints is None:
            return np.zeros(0), np.zeros(0)
        native = self.native()
        evaluate_rows(native, row, stream(0))
        found = native.work[self.dim : self.dim + constraints.count].copy()  # where `adjusted` leaves them
        return found[: constraints.inequalities], found[constraints.inequalities :]

    def _as_row(self, x: ArrayLike) -> Floats:
        """Check a point that the user gave, and return it as an array of one row."""
        point = np.atleast_1d(np.asarray(x, dtype=float))
        if point.shape != (self.dim,):
            raise SettingError(f"x must be a point with {self.dim} variables, not an array of shape {point.shape}")
        return point[None]

    # Evaluating rows of points

    def values(self, points: Floats, rng: Stream | None = None) -> Floats:
        """Return each point's value, with any penalty. Where feasible points rank first, there is no penalty."""
        native = self._compiled.unpenalised() if self.ranked else self.native()
        return evaluate_rows(native, points, stream(0) if rng is None else rng)

    def objectives(self, points: Floats) -> Floats:
        """Return each point's value without any penalty. Pictures of the landscape draw these."""
        if not self.is_penalised:
            return self.values(points)
        return evaluate_rows(self._compiled.unpenalised(), points, stream(0))

    def violations(self, points: Floats) -> Floats:
        """Return the total by which each point breaks the constraints, scaled as `Tolerances` describes."""
        if self.function.constraints is None:
            return np.zeros(len(points))
        totals = evaluate_rows(self._compiled.violation(), points, stream(0))
        if self.tolerances.feasibility == FEASIBILITY_TOLERANCE:
            return totals
        return np.array([self.tolerances.scaled(total) for total in totals.tolist()])

    def feasible(self, points: Floats) -> NDArray[np.bool_]:
        """Return whether each point meets the constraints, within the tolerances."""
        return self.violations(points) <= FEASIBILITY_TOLERANCE

    # Evaluating in a run

    @property
    def is_penalised(self) -> bool:
        """Whether a run adds a penalty to the values of infeasible points."""
        return self.function.constraints is not None and not self.ranked

    def evaluator(self, halt: Callable[[], None], clock: Callable[[], int] | None) -> Evaluator:
        """Return the objective for one run.

        Only a Python problem uses the arguments. It calls `halt` to end the run if a function raises an exception.
        A run that may be replayed gives a `clock`, which returns its count of evaluations.
        """
        return Evaluator(self.native())

    def native(self) -> Native:
        """Return the compiled objective, with scratch space of its own. The first call may compile."""
        return self._compiled.for_run()

    @cached_property
    def _compiled(self) -> CompiledObjective:
        return CompiledObjective(
            function=self.function,
            data=self.instance.data,
            placement=self.placement,
            tolerances=self.tolerances,
            maximize=self.maximize,
            ranked=self.ranked,
        )

    # Showing values to people

    def digits_for(self, value: float) -> int:
        """Return the digits that show a result's gap to the optimum, so that −449.96 does not pass for −450."""
        gap = 0.0 if self.optimum is None else abs(value - self.optimum)
        if not (0 < gap < abs(value)):
            return _USUAL_DIGITS
        digits_before_gap = math.floor(math.log10(abs(value))) - math.floor(math.log10(gap))
        needed = digits_before_gap + 2  # and two of the gap itself
        return min(max(needed, _USUAL_DIGITS), _MOST_DIGITS)

    def readable(self, values: Floats, blank: bool = False) -> Floats:
        """Return a run's values without the huge numbers by which it ranks infeasible points.

        Each of those becomes the worst possible value, which is infinite, or NaN if `blank` is true.
        """
        if not self.ranked:
            return values
        worst = -np.inf if self.maximize else np.inf
        return np.where(np.abs(values) > LEAST_INFEASIBLE, np.nan if blank else worst, values)

    def as_shown(self, value: float) -> float:
        """Return a run's value as it is, or as a `Violation` if it only ranks an infeasible point."""
        if self.ranked and abs(value) > LEAST_INFEASIBLE:
            return Violation(self.tolerances.unscaled(abs(value) / INFEASIBLE))
        return value

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """What the user should know about how this problem was read. Finding them calls none of its functions."""
        code = self.function.python
        cautions = list(code.cautions) if code else []
        # A built-in list is the range to choose from, so bounds that narrow it lose nothing that the user gave.
        users_choices = dict(self.instance.choices if code else ()) | dict(self.rules.choices)
        for j, values in sorted(users_choices.items()):
            low, high = self._given_bounds[j].tolist()
            allowed = set(self.lattice.within(j, low, high, len(values)).tolist())
            dropped = [value for value in values if value not in allowed]
            if dropped:
                cautions.append(dropped_choices_caution(self.name_of(j), dropped, low, high, is_python=bool(code)))
        return tuple(cautions)

    # The variables

    def name_of(self, j: int) -> str:
        """Return the name of the variable with index j, with any unit in brackets."""
        return self.instance.names[j] if self.instance.names else variable(j)

    @cached_property
    def extent(self) -> Floats:
        """The bounds as they are drawn: a fixed variable is given some width."""
        is_fixed = np.diff(self.bounds) == 0
        margins = np.where(is_fixed, np.maximum(np.abs(self.bounds[:, :1]), 1) / 2, 0.0)
        return self.bounds + margins * (-1, 1)

    def snapped(self, points: Floats) -> Floats:
        """Return the nearest points that lie within the bounds and have only allowed values."""
        points = np.clip(points, *self.bounds.T)
        for j in self._discrete_variables:
            distinct, where = np.unique(points[:, j], return_inverse=True)
            nearest = np.array([nearest_allowed(self.lattice, j, value) for value in distinct.tolist()])
            points[:, j] = nearest[where]
        return points

    def snapped_point(self, point: Floats) -> Floats:
        """Return one point as `snapped` would. If every variable is continuous, it is not even moved into bounds."""
        return self.snapped(point[None])[0] if self._discrete_variables else point

    @cached_property
    def _discrete_variables(self) -> list[int]:
        return np.flatnonzero(self.lattice.counts).tolist()

    # What remains true of the function, once the user has altered it

    def known_peaks(self) -> Floats | None:
        """Return the function's stated peaks, or None if it has none or has been altered so that they may not hold."""
        peaks = self.instance.peaks
        if peaks is None and self.instance.niche_radius:
            peaks = self.instance.optimizers
        if peaks is None or not self._is_unaltered():
            return None
        return np.array(peaks, dtype=float)

    def _known_optimum(self, has_stated_optimizers: bool) -> float | None:
        if self.rules.optimum is not None:
            return self.rules.optimum
        if len(self.optimizers):
            return self.instance.optimum
        # A Python problem may state its optimum without saying where it lies. Any alteration may then change it.
        if not has_stated_optimizers and self.function.python is not None and self._is_unaltered():
            return self.instance.optimum
        return None

    def _still_best(self, optimizers: Floats) -> Floats:
        """Return those of the stated optimisers that are still the best points within these bounds."""
        goal_is_reversed = self.maximize != self.function.maximize
        leaves_own_range = self._may_leave_own_range()
        if goal_is_reversed or (self.function.better_outside and leaves_own_range):
            return optimizers[:0]
        is_allowed = (self.snapped(optimizers) == optimizers).all(axis=1)
        return optimizers[is_allowed]

    def _may_leave_own_range(self) -> bool:
        """Return whether a point within the bounds may lie outside the range that the function declares."""
        own_low, own_high = self._own_bounds().T
        low, high = self.bounds.T - self.placement.shift
        return bool(self.placement.degrees or (low < own_low).any() or (high > own_high).any())

    def _is_unaltered(self) -> bool:
        """Return whether the range, the placement, the allowed values and the goal are all the function's own."""
        _, own_bounds = Lattice.of(self._own_bounds(), self.instance.whole, self.instance.choices)
        return (
            np.array_equal(self.bounds, own_bounds)
            and not (self.placement.moves or self.rules.whole or self.rules.choices)
            and self.maximize == self.function.maximize
        )

    def _own_bounds(self) -> Floats:
        return per_variable("bounds", self.instance.bounds, self.dim)

    # Applying the user's rules

    def _lattice_and_bounds(self) -> tuple[Lattice, Floats]:
        """Combine the function's own whole variables and choices with the user's."""
        for j in (*self.rules.whole, *dict(self.rules.choices)):
            if j >= self.dim:
                raise SettingError(
                    f"{variable(j)} cannot be whole or have choices: there are only {self.dim} variables"
                )
        whole = {*self.instance.whole, *self.rules.whole}
        choices = dict(self.instance.choices) | dict(self.rules.choices)
        return Lattice.of(self._given_bounds, whole, tuple(choices.items()))

    def _ranks_feasible_first(self) -> bool:
        if self.function.constraints is None:
            return False
        if self.rules.handling is None:
            return self.function.constraints.ranked
        return self.rules.handling == "feasible-first"

    def _start_points(self, x0: Points) -> Floats:
        """Check the points of `x0`, and move each to the nearest allowed values, as scipy does."""
        if any(len(point) != self.dim for point in x0):
            raise BadStartPoint(f"each point of x0 needs {self.dim} numbers")
        points = np.array(x0, dtype=float).reshape(-1, self.dim)
        low, high = self._given_bounds.T
        if ((points < low) | (points > high)).any():
            raise BadStartPoint("x0 must lie within the bounds")
        return self.snapped(points)

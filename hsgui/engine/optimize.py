"""Making a whole run without a window, and the `Result` that reports it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from hsgui.engine.plan import Plan
from hsgui.engine.run import Run
from hsgui.engine.snapshot import Snapshot
from hsgui.engine.timeline import thinning_marks
from hsgui.problems.problem import Problem
from hsgui.problems.tolerance_check import deciding_tolerances
from hsgui.support.arrays import Floats
from hsgui.support.cautions import warn

UNDEFINED = "the function was undefined everywhere that it was tried"
_UNDER_WAY = "under way"
_HISTORY_DENSITY = 50  # see `thinning_marks`
_SCIPY_TOL = 0.01  # the default of differential_evolution's `tol`, against which it measures convergence


@dataclass(frozen=True, eq=False)
class Result:
    """What a run has found, as `hsgui.optimize` returns it and as a callback receives it.

    Attributes
    ----------
    x : ndarray
        The best point evaluated. With constraints it is the best feasible one, if any was feasible.
    fun : float
        The value at `x`.
    nfev : int
        The number of points evaluated.
    memory : ndarray
        The harmony memory, with a row for each member.
    values : ndarray
        The value of each member.
    solutions : ndarray
        The memory, followed by the method's archive if it keeps one.
    feasible : bool
        Whether `x` meets the constraints, to within the tolerances.
    violation : float
        The sum of the amounts by which `x` breaks the constraints.
    message : str
        How the run ended, or that it is under way.
    history : ndarray
        Rows of the evaluations used and the best value then. The rows thin out as the run goes on.
    objective : float
        The value at `x` without a built-in problem's penalty.
    success : bool
        True if `x` is feasible, `fun` is finite and the run was not stopped early. It does not say that `x` is the
        optimum.
    nit : int
        The number of generations.
    convergence : float
        scipy's measure of how alike the members' values are. It passes 1 where scipy would stop by default.

    Examples
    --------
    >>> import hsgui
    >>> result = hsgui.optimize(hsgui.problem("sphere", dim=3), options={"hms": 20}, max_evals=500, seed=1)
    >>> result.memory.shape, result.nit, result.message
    ((20, 3), 480, 'the evaluations were used up')
    >>> result.history[-1].tolist() == [500, result.fun]
    True
    """

    x: Floats
    fun: float
    nfev: int
    memory: Floats = field(repr=False)
    values: Floats = field(repr=False)
    solutions: Floats = field(repr=False)
    feasible: bool
    violation: float
    message: str
    history: Floats = field(repr=False)
    objective: float
    success: bool
    nit: int

    @property
    def convergence(self) -> float:
        """scipy's measure of how alike the memory's values are. It passes 1 where scipy would stop by default."""
        if not np.isfinite(self.values).all():
            return 0.0
        tiny = np.finfo(float).eps
        with np.errstate(all="ignore"):
            relative_spread = self.values.std() / (abs(self.values.mean()) + tiny)
        return float(_SCIPY_TOL / (relative_spread + tiny))


ResultCallback = Callable[[Result], object]


def result_of(
    run: Run | Snapshot, message: str = _UNDER_WAY, *, stopped_early: bool = False, unfinished: int = 0
) -> Result:
    """Build a Result from a run as it stands, or from a snapshot of one.

    `unfinished` is the number of evaluations that the run has counted but that were interrupted.
    """
    problem = run.problem
    nfev = run.nfev - unfinished
    feasible = run.violation <= problem.tolerances.feasibility
    return Result(
        x=run.champion.copy(),
        fun=run.champion_value,
        nfev=nfev,
        memory=run.memory.copy(),
        values=problem.readable(run.values),
        solutions=np.concatenate([run.memory, run.archive]),
        feasible=feasible,
        violation=run.violation,
        message=message,
        history=_history(run, nfev),
        objective=run.objective,
        success=feasible and math.isfinite(run.champion_value) and not stopped_early,
        nit=run.generation,
    )


def _history(run: Run | Snapshot, nfev: int) -> Floats:
    """Return rows of a count of evaluations, up to `nfev`, and the best value then. No count appears twice."""
    counts, costs = run.best_cost_curve()
    counts, first_rows = np.unique(np.minimum(counts, nfev), return_index=True)
    best_values = run.sign * costs[first_rows] + 0.0  # adding 0.0 turns -0.0 into 0.0
    return np.column_stack([counts, run.problem.readable(best_values)])


def _report(run: Run, status: str, *, stopped_early: bool = False, unfinished: int = 0) -> Result:
    """Build a Result whose message is `status`, followed by the reason if the run has no usable point."""
    message = status
    if math.isnan(run.champion_value) and run.nfev > unfinished:
        message += f"; {UNDEFINED}"
    elif not run.feasible:
        message += "; no feasible point was found"
    return result_of(run, message, stopped_early=stopped_early, unfinished=unfinished)


def wants_to_stop(callback: ResultCallback, result: Result) -> bool:
    """Call the user's callback, and return whether it asked to stop, by returning true or raising StopIteration."""
    try:
        return bool(callback(result))
    except StopIteration:
        return True


def run_to_end(problem: Problem, plan: Plan, callback: ResultCallback | None = None) -> Result:
    """Make a whole run, and warn if a tolerance decided its result. `callback` is called after each generation."""
    result = _run(problem, plan, callback)
    warn(deciding_tolerances(problem, result.x, result.violation))
    return result


def _run(problem: Problem, plan: Plan, callback: ResultCallback | None) -> Result:
    """Run until the budget is spent or the callback stops it. Ctrl+C is raised again, with the result so far."""
    marks = thinning_marks(_HISTORY_DENSITY)
    first, end = np.searchsorted(marks, (plan.config.hms, plan.budget))
    run = Run(problem, plan, marks[first:end])
    try:
        run.begin()
        while callback is not None and not run.finished:
            run.advance(run.nfev + 1)
            if wants_to_stop(callback, _report(run, _UNDER_WAY)):
                return _report(run, "stopped by the callback", stopped_early=True)
        run.finish()
    except KeyboardInterrupt as interrupt:
        unfinished = 1 if run.is_halted else 0  # only an interrupt inside the objective halts the run
        so_far = _report(run, "interrupted", stopped_early=True, unfinished=unfinished)
        interrupt.result = so_far  # type: ignore[attr-defined]
        raise
    return _report(run, "the evaluations were used up")

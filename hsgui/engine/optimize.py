"""Making a whole run without a window, and the `Result` that reports it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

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
_HISTORY_DENSITY = 50
_SCIPY_TOL = 0.01  # the default of differential_evolution's `tol`, against which it measures convergence


@dataclass(frozen=True, eq=False)
class Result:
    """What a run has found. The docstring of `optimize` describes each attribute."""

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


def _result(run: Run, message: str, stopped_early: bool = False, failed: int = 0) -> Result:
    """Build a Result from a run as it stands. `failed` evaluations were begun and not finished."""
    if math.isnan(run.best_value) and run.nfev > failed:
        message += f"; {UNDEFINED}"
    elif not run.feasible:
        message += "; no feasible point was found"
    rows = run.history[: run.state["samples"]]
    nfev = run.nfev - failed
    counts, firsts = np.unique(np.append(np.minimum(rows["nfev"], nfev), nfev), return_index=True)
    bests = run.problem.readable(run.sign * np.append(rows["best"], run.state["champion_cost"])[firsts] + 0.0)
    return Result(
        x=run.search.champion.copy(),
        fun=run.best_value,
        nfev=nfev,
        memory=run.search.memory.copy(),
        values=run.problem.readable(run.values),
        solutions=run.solutions()[0],
        feasible=run.feasible,
        violation=run.violation,
        message=message,
        history=np.column_stack([counts, bests]),
        objective=run.objective,
        success=run.feasible and math.isfinite(run.best_value) and not stopped_early,
        nit=int(run.state["generation"]),
    )


def result_of(run: Snapshot) -> Result:
    """Build a Result from a snapshot of a run."""
    problem = run.problem
    feasible = run.violation <= problem.tolerances.feasibility
    return Result(
        x=run.champion,
        fun=run.champion_value,
        nfev=run.nfev,
        memory=run.memory,
        values=problem.readable(run.values),
        solutions=np.concatenate([run.memory, run.archive]),
        feasible=feasible,
        violation=run.violation,
        message="under way",
        history=np.column_stack([run.history["nfev"], problem.readable(run.sign * run.history["best"])]),
        objective=run.objective,
        success=feasible and math.isfinite(run.champion_value),
        nit=run.generation,
    )


def wants_to_stop(callback: Callable[[Result], Any], result: Result) -> bool:
    try:
        return bool(callback(result))
    except StopIteration:
        return True


def run_to_end(problem: Problem, plan: Plan, callback: Callable[[Result], Any] | None = None) -> Result:
    """Make a whole run, and warn if a tolerance decided its result."""
    result = _run(problem, plan, callback)
    warn(deciding_tolerances(problem, result.x, result.violation))
    return result


def _run(problem: Problem, plan: Plan, callback: Callable[[Result], Any] | None) -> Result:
    marks = thinning_marks(_HISTORY_DENSITY)
    run = Run(problem, plan, marks[slice(*np.searchsorted(marks, (plan.config.hms, plan.budget)))])
    try:
        run.begin()
        while callback is not None and not run.finished:
            run.advance(run.nfev + 1)
            if wants_to_stop(callback, _result(run, "under way")):
                return _result(run, "stopped by the callback", stopped_early=True)
        run.finish()
    except KeyboardInterrupt as interrupt:
        so_far = _result(run, "interrupted", stopped_early=True, failed=int(run.state["budget"] == 0))
        interrupt.result = so_far  # type: ignore[attr-defined]
        raise
    return _result(run, "the evaluations were used up")

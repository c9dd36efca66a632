"""`hsgui.optimize`: a whole run, without a window."""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hsgui import checks
from hsgui.checks import SettingError
from hsgui.engine.plan import Entrant, Plan
from hsgui.engine.run import Run
from hsgui.problems.callback import Callback
from hsgui.problems.native import Floats
from hsgui.problems.problem import Problem, per_variable

UNDEFINED = "the function was undefined everywhere that it was tried"


@dataclass(frozen=True, eq=False)
class Result:
    x: Floats  # the best point evaluated
    fun: float
    nfev: int
    memory: Floats
    values: Floats
    solutions: Floats  # the memory and any archive
    feasible: bool
    violation: float
    objective: float  # `fun` without any penalty


def run_to_end(problem: Problem | Callback, plan: Plan) -> Result:
    run = Run(problem, plan)
    if isinstance(problem, Callback):
        problem.on_error = run.halt
    run.begin()
    run.finish()
    if isinstance(problem, Callback) and problem.error is not None:
        raise problem.error
    solutions, _ = run.solutions()
    return Result(
        run.search.champion.copy(),
        run.best_value,
        run.nfev,
        run.search.memory,
        run.values,
        solutions,
        run.feasible,
        run.violation,
        run.objective,
    )


def _as_problem(fun: Any, bounds: Any, maximize: Any) -> Problem | Callback:
    direction = None if maximize is None else checks.flag("maximize", maximize)
    limits = None if bounds is None else checks.intervals("bounds", bounds)
    if isinstance(fun, Problem):
        if limits is None and direction is None:
            return fun
        return fun.within(per_variable("bounds", limits or fun.bounds, fun.dim), direction)
    if not callable(fun):
        raise SettingError(f"the objective must be a function or an hsgui.problem(...), not {checks.quoted(fun)}")
    if limits is None:
        raise SettingError("bounds are needed with a Python function: one (low, high) for each variable")
    return Callback(fun, np.array(limits), bool(direction))


def optimize(
    fun: Callable[[Floats], Any],
    bounds: Any = None,
    method: str = "ehs",
    *,
    max_evals: int = 10_000,
    seed: int | None = None,
    options: Mapping[str, Any] | None = None,
    maximize: bool | None = None,
    start: Any = None,
) -> Result:
    """Optimise a built-in problem, or any function of a numpy vector within `bounds`.

    The objective is evaluated exactly `max_evals` times, the initial memory included. `options` override the source
    paper's settings. `start` is the box in which the initial memory is drawn. Bad settings raise ValueError.

    >>> result = optimize(lambda x: (x[0] - 1) ** 2, [(-5, 5)], max_evals=3000, seed=1)
    >>> round(float(result.x[0]), 3), result.nfev
    (1.0, 3000)
    """
    plan = Plan(
        Entrant.read(method, options),
        secrets.randbits(63) if seed is None else checks.count("seed", seed, 0, checks.MAX_SEED),
        checks.count("max_evals", max_evals, 1, checks.MAX_EVALUATIONS),
        start=None if start is None else checks.intervals("start", start),
    )
    return run_to_end(_as_problem(fun, bounds, maximize), plan)

"""`hsgui.optimize`: a whole run, without a window."""

import math
import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hsgui import checks
from hsgui.checks import SettingError
from hsgui.engine.plan import Entrant, Plan
from hsgui.engine.run import Run
from hsgui.engine.snapshot import Snapshot
from hsgui.engine.timeline import thinning_marks
from hsgui.problems.arguments import python_function, read_bounds, read_integrality, read_points
from hsgui.problems.function import EQUALITY_TOLERANCE, FEASIBILITY_TOLERANCE
from hsgui.problems.native import Floats
from hsgui.problems.problem import BOUNDARIES, Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.variables import read_choices

UNDEFINED = "the function was undefined everywhere that it was tried"
_HISTORY_DENSITY = 50


@dataclass(frozen=True, eq=False)
class Result:
    x: Floats  # the best point evaluated; the best feasible one, if any was
    fun: float
    nfev: int
    memory: Floats = field(repr=False)
    values: Floats = field(repr=False)
    solutions: Floats = field(repr=False)  # the memory and any archive
    feasible: bool
    violation: float
    message: str
    history: Floats = field(repr=False)  # rows of the evaluations used and the best value then
    objective: float  # `fun` without any penalty


def _result(run: Run, message: str, failed: int = 0) -> Result:
    """`failed` evaluations were begun and not finished."""
    if math.isnan(run.best_value) and run.nfev > failed:
        message += f"; {UNDEFINED}"
    elif not run.feasible:
        message += "; no feasible point was found"
    rows, nfev = run.history[: run.state["samples"]], run.nfev - failed
    counts, firsts = np.unique(np.append(np.minimum(rows["nfev"], nfev), nfev), return_index=True)
    bests = run.problem.readable(run.sign * np.append(rows["best"], run.state["champion_cost"])[firsts] + 0.0)
    s, history = run.search, np.column_stack([counts, bests])
    found = (
        s.champion.copy(),
        run.best_value,
        nfev,
        s.memory.copy(),
        run.problem.readable(run.values),
        run.solutions()[0],
    )
    return Result(*found, run.feasible, run.violation, message, history, run.objective)


def result_of(run: Snapshot) -> Result:
    """The same, of a run on screen."""
    problem, solutions = run.problem, np.concatenate([run.memory, run.archive])
    history = np.column_stack([run.history["nfev"], problem.readable(run.sign * run.history["best"])])
    found = run.champion, run.champion_value, run.nfev, run.memory, problem.readable(run.values), solutions
    return Result(*found, run.violation <= FEASIBILITY_TOLERANCE, run.violation, "under way", history, run.objective)


def check_callback(callback: object) -> None:
    if callback is not None and not callable(callback):
        raise SettingError(f"callback must be a function of the result so far, not {checks.quoted(callback)}")


def wants_to_stop(callback: Callable[[Result], Any], result: Result) -> bool:
    try:
        return bool(callback(result))
    except StopIteration:
        return True


def run_to_end(problem: Problem, plan: Plan, callback: Callable[[Result], Any] | None = None) -> Result:
    marks = thinning_marks(_HISTORY_DENSITY)
    run = Run(problem, plan, marks[slice(*np.searchsorted(marks, (plan.entrant.hms, plan.budget)))])
    try:
        run.begin()
        while callback is not None and not run.finished:
            run.advance(run.nfev + 1)
            if wants_to_stop(callback, _result(run, "under way")):
                return _result(run, "stopped by the callback")
        run.finish()
    except KeyboardInterrupt as interrupt:
        interrupt.result = _result(run, "interrupted", failed=int(run.state["budget"] == 0))  # type: ignore[attr-defined]
        raise
    return _result(run, "the evaluations were used up")


def as_spec(fun: Any, bounds: Any, maximize: Any, boundary: Any, **given: Any) -> ProblemSpec:
    """`given` are args, constraints, integrality, choices and x0."""
    boundary = None if checks.choice("boundary", boundary, BOUNDARIES) == "clamp" else boundary.strip().lower()
    if not isinstance(fun, Problem):
        function = python_function(fun, bounds=bounds, maximize=maximize, **given)
        return ProblemSpec("", function.min_dim, boundary=boundary, loaded=function)
    if not isinstance(given["args"], tuple) or given["args"]:
        raise SettingError("a built-in problem takes no args")
    spec = replace(
        fun.spec,
        bounds=fun.spec.bounds if bounds is None else read_bounds(bounds),
        maximize=None if maximize is None else checks.flag("maximize", maximize),
        whole=tuple(j + 1 for j in read_integrality(given["integrality"], fun.dim)),
        choices=read_choices(given["choices"] or {}, first=0),
        boundary=boundary,
        x0=read_points(given["x0"]),
    )
    if given["constraints"] in (None, (), []):
        return spec
    base = spec.build_anew()
    return as_spec(base.objective, base.bounds, base.maximize, boundary or "clamp", **given | _joined(base, given))


def _joined(problem: Problem, given: dict[str, Any]) -> dict[str, Any]:
    """A built-in problem's own constraints and allowed values, with the caller's."""

    def own(x: Floats) -> Floats:
        g, h = problem.constraints(x)
        return np.append(g, np.abs(h) - EQUALITY_TOLERANCE)

    extra, whole = given["constraints"], {*problem.instance.whole, *read_integrality(given["integrality"], problem.dim)}
    return {
        "constraints": [own, *(extra if isinstance(extra, list | tuple) else [extra])],
        "integrality": [j in whole for j in range(problem.dim)],
        "choices": dict(problem.instance.choices) | dict(given["choices"] or {}),
    }


def as_plan(method: Any, options: Any, seed: Any, max_evals: Any, start: Any) -> Plan:
    return Plan(
        Entrant.read(method, options),
        secrets.randbits(63) if seed is None else checks.count("seed", seed, 0, checks.MAX_SEED),
        checks.count("max_evals", max_evals, 1, checks.MAX_EVALUATIONS),
        start=None if start is None else checks.intervals("start", start),
    )


def optimize(
    fun: Callable[..., Any],
    bounds: Any = None,
    method: Any = "ehs",
    *,
    max_evals: int = 10_000,
    seed: int | None = None,
    options: Mapping[str, Any] | None = None,
    maximize: bool | None = None,
    start: Any = None,
    args: tuple[Any, ...] = (),
    x0: Any = None,
    integrality: Any = None,
    choices: Mapping[int, Any] | None = None,
    constraints: Any = (),
    callback: Callable[[Result], Any] | None = None,
    boundary: str = "clamp",
) -> Result:
    """Optimise a built-in problem, or any function of a numpy vector within `bounds`.

    The objective is evaluated exactly `max_evals` times, the initial memory included, unless `callback` stops the run.
    `options` override the source paper's settings. `start` is the box in which the initial memory is drawn. `args`,
    `x0`, `integrality`, `constraints` and `callback` are as in scipy. Bad settings raise ValueError.

    >>> result = optimize(lambda x: (x[0] - 1) ** 2, [(-5, 5)], max_evals=3000, seed=1)
    >>> round(float(result.x[0]), 3), result.nfev
    (1.0, 3000)
    """
    check_callback(callback)
    plan = as_plan(method, options, seed, max_evals, start)
    given = {"args": args, "constraints": constraints, "integrality": integrality, "choices": choices, "x0": x0}
    spec = as_spec(fun, bounds, maximize, boundary, **given)
    return run_to_end(fun if isinstance(fun, Problem) and spec == fun.spec else spec.build_anew(), plan, callback)

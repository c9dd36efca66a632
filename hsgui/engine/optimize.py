"""`hsgui.optimize`: a whole run, without a window."""

import math
import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.run import Run
from hsgui.engine.scipy_habits import explaining_scipy_keywords, read_callback, read_seed
from hsgui.engine.snapshot import Snapshot
from hsgui.engine.timeline import thinning_marks
from hsgui.problems.function import Function
from hsgui.problems.problem import BOUNDARIES, Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.tolerance_check import deciding_tolerances
from hsgui.problems.tolerances import read_tolerance
from hsgui.problems.user.arguments import python_function, read_bounds, read_integrality, read_points
from hsgui.problems.user.python_constraints import listed_constraints
from hsgui.problems.variables import read_choices
from hsgui.support import checks
from hsgui.support.arrays import Floats
from hsgui.support.cautions import warn
from hsgui.support.checks import SettingError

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


def as_spec(
    fun: Any,
    bounds: Any = None,
    *,
    maximize: Any = None,
    boundary: Any = "clamp",
    args: Any = (),
    constraints: Any = (),
    integrality: Any = None,
    choices: Any = None,
    x0: Any = None,
    feasibility_tolerance: Any = None,
    equality_tolerance: Any = None,
) -> ProblemSpec:
    """Read those of `optimize`'s arguments that describe the problem."""
    boundary = checks.choice("boundary", boundary, BOUNDARIES)
    rules: dict[str, Any] = {
        "boundary": None if boundary == "clamp" else boundary,
        "feasibility_tolerance": read_tolerance("feasibility_tolerance", feasibility_tolerance),
        "equality_tolerance": read_tolerance("equality_tolerance", equality_tolerance),
    }
    if isinstance(fun, Problem):
        if not (args is None or (isinstance(args, tuple | list) and not args)):
            raise SettingError("a built-in problem takes no args")
        listed = read_choices(choices or {}, first=0)
        spec = replace(
            fun.spec,
            maximize=None if maximize is None else checks.flag("maximize", maximize),
            whole=tuple(j + 1 for j in read_integrality(integrality, fun.dim)),
            choices=listed,
            x0=read_points(x0),
            **rules,
        )
        if bounds is not None:
            intervals, cautions = read_bounds(bounds, listed)
            warn(cautions)
            spec = replace(spec, bounds=intervals)
        if not listed_constraints(constraints):
            return spec
        function = _with_more_constraints(spec.build_anew(), listed_constraints(constraints))
    else:
        function = python_function(
            fun,
            bounds=bounds,
            maximize=maximize,
            args=args,
            constraints=constraints,
            integrality=integrality,
            choices=choices,
            x0=x0,
        )
    return ProblemSpec("", function.min_dim, loaded=function, **rules)


def _with_more_constraints(problem: Problem, constraints: list[Any]) -> Function:
    """Describe a built-in problem as a Python function, with the caller's constraints added to its own."""

    def own_constraints(x: Floats) -> Floats:
        g, h = problem.constraints(x)
        return np.append(g, np.abs(h) - problem.tolerances.equality)

    whole = {*problem.instance.whole, *problem.rules.whole}
    listed = dict(problem.instance.choices) | dict(problem.rules.choices)
    return python_function(
        problem.objective,
        cautions=problem.cautions,
        bounds=problem.bounds,
        maximize=problem.maximize,
        constraints=[own_constraints, *constraints],
        integrality=[j in whole for j in range(problem.dim)],
        choices={j: problem.lattice.within(j, -math.inf, math.inf, len(values)) for j, values in listed.items()},
        x0=problem.x0,
    )


def as_plan(method: Any, options: Any, seed: int | None, max_evals: Any, start: Any) -> Plan:
    """Read those of `optimize`'s arguments that describe the run."""
    if checks.is_list(method):
        raise SettingError(f"method must be a name, not {checks.quoted(method)}: give scipy’s third argument as args=")
    return Plan(
        AlgorithmConfig.read(method, options),
        secrets.randbits(63) if seed is None else seed,
        checks.count("max_evals", max_evals, 1, checks.MAX_EVALUATIONS),
        start=None if start is None else checks.intervals("start", start),
    )


@explaining_scipy_keywords
def optimize(
    fun: Callable[..., Any],
    bounds: Any = None,
    method: Any = "ehs",
    *,
    max_evals: int = 10_000,
    seed: Any = None,
    options: Mapping[str, Any] | None = None,
    maximize: bool | None = None,
    start: Any = None,
    args: Any = (),
    x0: Any = None,
    integrality: Any = None,
    choices: Mapping[int, Any] | None = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    boundary: str = "clamp",
    rng: Any = None,
    feasibility_tolerance: float | None = None,
    equality_tolerance: float | None = None,
) -> Result:
    """Find the minimum or maximum of a function within bounds.

    Parameters
    ----------
    fun : callable or hsgui.problem(...)
        The objective, ``fun(x, *args) -> float``, where ``x`` is a numpy vector of its own. NaN, a masked value and
        pandas' NA rank below every number.
    bounds : sequence of (low, high), or scipy.optimize.Bounds, optional
        A finite range for each variable; low = high fixes it. None stands for the range of a variable's `choices`.
        A built-in problem has bounds of its own.
    method : str or variant, default "ehs"
        A name from ``hsgui list algorithms``, or what `load_variant` returns. "differential" suits most problems with
        constraints or linked variables.
    max_evals : int, default 10000
        The number of points to evaluate, the initial memory included. A run uses them all, unless `callback` stops it.
    seed : int or numpy.random.Generator, optional
        The same whole number gives the same run. From a generator, one seed is drawn. By default each run differs.
    options : dict, optional
        The method's parameters, such as ``{"hms": 50}``. The defaults are those of its paper.
    maximize : bool, optional
        By default a function is minimised, and a built-in problem keeps its own goal.
    start : (low, high) or a sequence of them, optional
        The box in which the initial memory is drawn. By default it is the bounds.
    args : tuple, optional
        Further arguments of `fun`. A list, an array or None is read as in scipy if the signature of `fun` needs that,
        and is otherwise passed as one argument.
    x0 : array_like, optional
        A point, or a row for each of several, to put in the initial memory.
    integrality : bool or array_like, optional
        True or 1 for each variable that must be a whole number.
    choices : dict, optional
        ``{index: values}`` for variables that are chosen from a list. Indices count from 0.
    constraints : callable, LinearConstraint, NonlinearConstraint, Bounds, or a list of them, optional
        A plain function returns one or more numbers that must be at most 0. Feasible points rank before all others,
        and NaN is never feasible. `fun` is not called where a constraint with ``keep_feasible=True`` is broken.
    callback : callable, optional
        ``callback(intermediate_result)`` or ``callback(xk, convergence)``, called after each generation. It stops the
        run by returning true or raising StopIteration.
    boundary : {"clamp", "reflect", "redraw"}, default "clamp"
        What becomes of a value beyond a bound.
    rng : int or numpy.random.Generator, optional
        scipy's name for `seed`. Give only one of the two.
    feasibility_tolerance : float, default 1e-8
        A point is feasible if its violations add up to at most this, in the constraints' own units.
    equality_tolerance : float, default 1e-4
        An equality has no violation while it is within this of its target.

    Returns
    -------
    Result
        With these attributes:

        - ``x``, ``fun``: the best point evaluated (the best feasible one, if any was), and its value.
        - ``objective``: that value without a built-in problem's penalty.
        - ``feasible``, ``violation``: whether ``x`` is feasible, and the sum of its violations.
        - ``success``: true if ``x`` is feasible, ``fun`` is finite and the run was not stopped early. It does not say
          that ``x`` is the optimum. ``message`` says how the run ended.
        - ``nfev``, ``nit``: the numbers of points evaluated and of generations.
        - ``memory``, ``values``: the final memory. ``solutions`` adds any archive to it.
        - ``convergence``: scipy's measure of how alike those values are.
        - ``history``: rows of the evaluations used and the best value then.

    Raises
    ------
    ValueError
        If a setting is bad, or is one of scipy's that hsgui lacks. The message names the remedy.
    TypeError
        If `fun` or a constraint returns something other than real numbers. Their own exceptions also reach you.
    KeyboardInterrupt
        On Ctrl+C. Its ``result`` attribute holds the best so far.

    Warns
    -----
    UserWarning
        If a tolerance decided the result, if some `choices` cannot be taken, or if `args` can be read in two ways.

    Examples
    --------
    >>> result = optimize(lambda x: (x[0] - 1) ** 2, [(-5, 5)], max_evals=3000, seed=1)
    >>> round(float(result.x[0]), 3), result.nfev, result.success
    (1.0, 3000, True)
    """
    on_generation = read_callback(callback)
    plan = as_plan(method, options, read_seed(seed, rng), max_evals, start)
    spec = as_spec(
        fun,
        bounds,
        maximize=maximize,
        boundary=boundary,
        args=args,
        constraints=constraints,
        integrality=integrality,
        choices=choices,
        x0=x0,
        feasibility_tolerance=feasibility_tolerance,
        equality_tolerance=equality_tolerance,
    )
    problem = fun if isinstance(fun, Problem) and spec == fun.spec else spec.build_anew()
    warn(problem.cautions)
    return run_to_end(problem, plan, on_generation)

"""`hsgui.optimize`: a whole run, without a window."""

from collections.abc import Callable, Mapping
from typing import Any

from hsgui.api.arguments import as_plan, as_spec
from hsgui.api.scipy_habits import explaining_scipy_keywords, read_callback, read_seed
from hsgui.engine.optimize import Result, run_to_end
from hsgui.problems.problem import Problem
from hsgui.support.cautions import warn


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

"""`hsgui.optimize`: a whole run, without a window."""

from numpy.typing import ArrayLike

from hsgui.api.argument_types import (
    Bounds,
    Callback,
    Choices,
    Constraints,
    Flag,
    Method,
    Number,
    Objective,
    Options,
    Rng,
    Seed,
    WholeNumber,
)
from hsgui.api.arguments import any_seed, read_request
from hsgui.api.scipy_habits import explaining_scipy_keywords
from hsgui.engine.optimize import Result, run_to_end
from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.support.cautions import warn


def _problem_to_run(fun: Objective | Problem, spec: ProblemSpec) -> Problem:
    """Return the caller's own Problem if the other arguments leave it as it is, or else build one."""
    if isinstance(fun, Problem) and spec == fun.spec:
        return fun
    return spec.build_anew()


@explaining_scipy_keywords
def optimize(
    fun: Objective | Problem,
    bounds: Bounds | None = None,
    method: Method = "ehs",
    *,
    max_evals: WholeNumber = 10_000,
    seed: Seed | None = None,
    options: Options | None = None,
    maximize: Flag | None = None,
    start: ArrayLike | None = None,
    args: object = (),
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
    choices: Choices | None = None,
    constraints: Constraints | None = (),
    callback: Callback | None = None,
    boundary: str = "clamp",
    rng: Rng | None = None,
    feasibility_tolerance: Number | None = None,
    equality_tolerance: Number | None = None,
) -> Result:
    """Find the minimum or maximum of a function within bounds.

    Parameters
    ----------
    fun : callable or Problem
        The objective, ``fun(x, *args) -> float``, where ``x`` is a numpy vector of its own. NaN, a masked value and
        pandas' NA rank below every number. A built-in problem comes from `hsgui.problem`.
    bounds : sequence of (low, high), or scipy.optimize.Bounds, optional
        A finite range for each variable; low = high fixes it. None stands for the range of a variable's `choices`.
        A built-in problem has bounds of its own.
    method : str or Variant, default "ehs"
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
        The best point is ``x``, and its value is ``fun``. With constraints, check ``feasible``. `Result` describes the
        other attributes.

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
    >>> import hsgui
    >>> result = hsgui.optimize(lambda x: (x[0] - 1) ** 2, [(-5, 5)], max_evals=3000, seed=1)
    >>> round(float(result.x[0]), 3), result.nfev, result.success
    (1.0, 3000, True)

    The rectangle of largest area, among those whose sides are whole numbers that add up to at most 10:

    >>> result = hsgui.optimize(
    ...     lambda x: x[0] * x[1],
    ...     [(0, 10), (0, 10)],
    ...     "differential",
    ...     maximize=True,
    ...     integrality=True,
    ...     constraints=lambda x: x[0] + x[1] - 10,
    ...     max_evals=1000,
    ...     seed=1,
    ... )
    >>> result.x.tolist(), result.fun, result.feasible
    ([5.0, 5.0], 25.0, True)
    """
    request = read_request(locals(), new_seed=any_seed)  # at this point the locals are just the arguments
    problem = _problem_to_run(fun, request.spec)
    warn(problem.cautions)
    return run_to_end(problem, request.plan, request.callback)

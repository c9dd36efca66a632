"""Checking the arguments that `optimize`, `show` and `compare` share, and turning them into a problem and a plan."""

import math
import secrets
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hsgui.api.argument_types import Bounds, Choices, Constraints, Flag, Method, Number, Objective, Options, WholeNumber
from hsgui.api.scipy_habits import read_callback, read_seed
from hsgui.engine.optimize import ResultCallback
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.problems.function import Function
from hsgui.problems.problem import BOUNDARIES, Problem
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.tolerances import read_tolerance
from hsgui.problems.user.arguments import python_function, read_bounds, read_integrality, read_points
from hsgui.problems.user.python_constraints import listed_constraints
from hsgui.problems.variables import read_choices
from hsgui.support import checks
from hsgui.support.arrays import Floats
from hsgui.support.cautions import warn
from hsgui.support.checks import SettingError

# The arguments of `optimize` that describe the problem, rather than the run. They are the parameters of `as_spec`.
PROBLEM_ARGUMENTS = (
    "fun",
    "bounds",
    "maximize",
    "boundary",
    "args",
    "constraints",
    "integrality",
    "choices",
    "x0",
    "feasibility_tolerance",
    "equality_tolerance",
)


class Request(NamedTuple):
    """The run that a call of `optimize` or `show` asks for."""

    spec: ProblemSpec
    plan: Plan
    callback: ResultCallback | None


def any_seed() -> int:
    """Return a random seed from the whole range, for a run whose seed nobody will see."""
    return secrets.randbelow(checks.MAX_SEED + 1)


def read_request(arguments: Mapping[str, Any], new_seed: Callable[[], int]) -> Request:
    """Check all the arguments of `optimize` or `show`, given by name. `new_seed` is called if they have no seed."""
    callback = read_callback(arguments["callback"])
    seed = read_seed(arguments["seed"], arguments["rng"])
    plan = as_plan(
        method=arguments["method"],
        options=arguments["options"],
        seed=new_seed() if seed is None else seed,
        max_evals=arguments["max_evals"],
        start=arguments["start"],
    )
    spec = as_spec(**{name: arguments[name] for name in PROBLEM_ARGUMENTS})
    return Request(spec, plan, callback)


def as_plan(
    method: Method, options: Options | None, seed: int, max_evals: WholeNumber, start: ArrayLike | None
) -> Plan:
    """Read those of `optimize`'s arguments that describe the run."""
    if checks.is_list(method):
        raise SettingError(f"method must be a name, not {checks.quoted(method)}: give scipy’s third argument as args=")
    return Plan(
        config=AlgorithmConfig.read(method, options),
        seed=seed,
        evaluations=checks.count("max_evals", max_evals, 1, checks.MAX_EVALUATIONS),
        start=None if start is None else checks.intervals("start", start),
    )


def as_spec(
    fun: Objective | Problem,
    bounds: Bounds | None = None,
    *,
    maximize: Flag | None = None,
    boundary: str = "clamp",
    args: object = (),
    constraints: Constraints | None = (),
    integrality: ArrayLike | None = None,
    choices: Choices | None = None,
    x0: ArrayLike | None = None,
    feasibility_tolerance: Number | None = None,
    equality_tolerance: Number | None = None,
) -> ProblemSpec:
    """Read those of `optimize`'s arguments that describe the problem."""
    boundary = checks.choice("boundary", boundary, BOUNDARIES)
    rules: dict[str, Any] = {
        "boundary": None if boundary == "clamp" else boundary,
        "feasibility_tolerance": read_tolerance("feasibility_tolerance", feasibility_tolerance),
        "equality_tolerance": read_tolerance("equality_tolerance", equality_tolerance),
    }
    if not isinstance(fun, Problem):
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
        return _spec_of(function, rules)

    has_no_args = args is None or (isinstance(args, tuple | list) and not args)
    if not has_no_args:
        raise SettingError("a built-in problem takes no args")
    spec = _adjusted_built_in(fun, bounds=bounds, maximize=maximize, integrality=integrality, choices=choices, x0=x0)
    spec = replace(spec, **rules)
    more_constraints = listed_constraints(constraints)
    if not more_constraints:
        return spec
    return _spec_of(_with_more_constraints(spec.build_anew(), more_constraints), rules)


def _spec_of(function: Function, rules: Mapping[str, Any]) -> ProblemSpec:
    return ProblemSpec(name="", dim=function.min_dim, loaded=function, **rules)


def _adjusted_built_in(
    problem: Problem,
    *,
    bounds: Bounds | None,
    maximize: Flag | None,
    integrality: ArrayLike | None,
    choices: Choices | None,
    x0: ArrayLike | None,
) -> ProblemSpec:
    """Describe a built-in problem with the caller's goal, variables and start points."""
    listed = read_choices(choices or {}, first=0)
    spec: ProblemSpec = replace(
        problem.spec,
        maximize=None if maximize is None else checks.flag("maximize", maximize),
        whole=tuple(j + 1 for j in read_integrality(integrality, problem.dim)),
        choices=listed,
        x0=read_points(x0),
    )
    if bounds is None:
        return spec
    intervals, cautions = read_bounds(bounds, listed)
    warn(cautions)
    return replace(spec, bounds=intervals)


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

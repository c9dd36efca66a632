"""Reading the arguments that `optimize`, `show` and `compare` share."""

import math
import secrets
from dataclasses import replace
from typing import Any

import numpy as np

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

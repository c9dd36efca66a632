"""Reading a problem as scipy describes one: from `optimize`'s arguments, or from the names in a Python file."""

import warnings
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

import numpy as np

from hsgui import checks, user_code
from hsgui.checks import SettingError
from hsgui.problems.function import Constraints, Function, Instance
from hsgui.problems.native import Floats
from hsgui.problems.python_code import Limits, PythonCode
from hsgui.problems.variables import Points, read_choices

FILE_NAMES = ("bounds", "args", "constraints", "integrality", "choices", "x0", "maximize", "optimum", "names")
_NEAR_MISSES = {"maximise": "maximize", "constraint": "constraints"}


def read_bounds(bounds: Any) -> tuple[tuple[float, float], ...]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.column_stack(np.broadcast_arrays(np.atleast_1d(bounds.lb), bounds.ub)).tolist()
        return checks.intervals("bounds", bounds)
    if isinstance(bounds, Iterable) and not checks.is_list(bounds) and not isinstance(bounds, str | Mapping | Set):
        bounds = list(islice(bounds, checks.MAX_VARIABLES + 1))
    found = checks.intervals("bounds", bounds)
    if any(low == high for low, high in found) and checks.looks_transposed(list(found)):
        warnings.warn(f"bounds {found} fix a variable; {checks.TRANSPOSED}", stacklevel=5)
    return found


def read_integrality(integrality: Any, dim: int) -> tuple[int, ...]:
    flags = list(integrality) if checks.is_list(integrality) else [False if integrality is None else integrality]
    if len(flags) not in (1, dim):
        raise SettingError(f"integrality needs true or false for each of the {dim} variables, not {len(flags)} values")
    return tuple(j for j in range(dim) if checks.flag("integrality", flags[j % len(flags)]))


def read_points(x0: Any) -> Points:
    rows = checks.items("x0", x0) if checks.is_list(x0) else [x0] * (x0 is not None)
    rows = rows if not rows or checks.is_list(rows[0]) else [rows]
    return tuple(tuple(checks.real("x0", value) for value in checks.items("x0", row)) for row in rows)


def _limit(constraint: Any, dim: int) -> Limits:
    none = np.zeros(0)
    if isinstance(constraint, Mapping):
        raise SettingError(
            "a constraint cannot be a dictionary: use NonlinearConstraint(fun, 0, inf), or a g with g(x) <= 0"
        )
    if not hasattr(constraint, "lb"):
        if not callable(constraint):
            raise SettingError(
                f"a constraint must be scipy's, or a function with g(x) <= 0, not {checks.quoted(constraint)}"
            )
        user_code.note_function(constraint)
        return lambda x: (_numbers(constraint(x.copy())), none)
    matrix, measure = getattr(constraint, "A", None), getattr(constraint, "fun", None)
    if matrix is not None and matrix.shape[-1] != dim:
        raise SettingError(f"a LinearConstraint has {matrix.shape[-1]} columns, but there are {dim} variables")
    user_code.note_function(measure)

    def limits(x: Floats) -> tuple[Floats, Floats]:
        values = _numbers(measure(x.copy()) if measure else x if matrix is None else matrix @ x)
        values, low, high = np.broadcast_arrays(values, constraint.lb, constraint.ub)
        equal = low == high
        above, below = ~equal & np.isfinite(high), ~equal & np.isfinite(low)
        return np.concatenate([values[above] - high[above], low[below] - values[below]]), values[equal] - low[equal]

    return limits


def _numbers(values: Any) -> Floats:
    found = np.ravel(values)
    if found.dtype.kind not in "fiu":
        raise TypeError(f"a constraint must return numbers g, with g <= 0 where it is met, not {checks.quoted(values)}")
    return found.astype(float)


def _limits(constraints: Any, dim: int) -> Limits | None:
    given = constraints if isinstance(constraints, list | tuple) else [constraints] * (constraints is not None)
    parts = [_limit(each, dim) for each in given]

    def limits(x: Floats) -> tuple[Floats, Floats]:
        g, h = zip(*(part(x) for part in parts), strict=True)
        return np.concatenate(g), np.concatenate(h)

    return None if not parts else parts[0] if len(parts) == 1 else limits


def python_function(fun: Any, title: str = "", **given: Any) -> Function:
    """`given` are any of FILE_NAMES."""
    if not callable(fun):
        raise SettingError(f"the objective must be a function or an hsgui.problem(...), not {checks.quoted(fun)}")
    if given.get("bounds") is None:
        raise SettingError("bounds are needed with a Python function: one (low, high) for each variable")
    bounds, args = read_bounds(given["bounds"]), given.get("args", ())
    if hasattr(given["bounds"], "lb") and len(bounds) == 1 and (points := read_points(given.get("x0"))):
        bounds *= len(points[0])  # as scipy spreads Bounds(-1, 1) over x0
    args, dim = args if isinstance(args, tuple) else (args,), len(bounds)
    names = tuple(checks.text("a name", name)[:40] for name in checks.items("names", given.get("names", ())))
    if len(names) not in (0, dim):
        raise SettingError(f"there are {len(names)} names for {dim} variables")
    choices = read_choices(given.get("choices") or {}, first=0)
    if choices and choices[-1][0] >= dim:
        raise SettingError(f"choices has the index {choices[-1][0]}, but the variables are counted from 0 to {dim - 1}")
    optimum = None if given.get("optimum") is None else checks.real("optimum", given["optimum"])
    instance = Instance(
        bounds,
        optimum,
        whole=read_integrality(given.get("integrality"), dim),
        choices=choices,
        names=names,
        x0=read_points(given.get("x0")),
    )
    limits = _limits(given.get("constraints"), dim)
    user_code.note_function(fun)
    title = title or getattr(fun, "__name__", "").strip("<>") or "Your function"
    return Function(
        title,
        title,
        "",
        fun,
        lambda dim, folder: instance,
        maximize=given.get("maximize") is not None and checks.flag("maximize", given["maximize"]),
        min_dim=dim,
        max_dim=dim,
        constraints=None if limits is None else Constraints(fun, 0, 0, 0.0, ranked=True),
        python=PythonCode((lambda x: fun(x, *args)) if args else fun, limits),
    )


def function_from_names(names: Mapping[str, Any], title: str) -> Function:
    """Read a problem from the top-level names of a problem file."""
    fun = names.get("fun", names.get("objective"))
    if fun is None:
        raise SettingError("a problem file defines fun(x) and bounds; `hsgui new problem FILE` writes an example")
    for wrong, right in _NEAR_MISSES.items():
        if wrong in names and right not in names:
            raise SettingError(f"{wrong} would be ignored: call it {right}")
    return python_function(fun, title, **{key: names[key] for key in FILE_NAMES if key in names})

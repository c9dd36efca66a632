"""Reading a problem as scipy describes one: from `optimize`'s arguments, or from the names in a Python file."""

import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import islice
from typing import Any

import numpy as np

from hsgui.problems.function import Constraints, Function, Instance, always
from hsgui.problems.tolerances import DEFAULT_TOLERANCES, read_tolerance
from hsgui.problems.user.extra_arguments import with_args
from hsgui.problems.user.file_names import X0_ADVICE, cautions_about_names
from hsgui.problems.user.python_code import PythonCode
from hsgui.problems.user.python_constraints import PythonConstraints, listed_constraints
from hsgui.problems.variables import Choices, Points, read_choices
from hsgui.support import checks, user_code
from hsgui.support.cautions import Caution
from hsgui.support.checks import SettingError
from hsgui.support.numerals import variable

# The names, besides the objective's, that are read from a problem file.
FILE_NAMES = (
    "bounds",
    "args",
    "constraints",
    "integrality",
    "choices",
    "x0",
    "maximize",
    "optimum",
    "names",
    "feasibility_tolerance",
    "equality_tolerance",
)
_NEAR_MISSES = {"maximise": "maximize", "constraint": "constraints"}
_LONGEST_VARIABLE_NAME = 40
Bounds = tuple[tuple[float, float], ...]


def read_bounds(bounds: Any, choices: Choices = ()) -> tuple[Bounds, list[Caution]]:
    """Read bounds in any of scipy's forms. None stands for the range of a variable's `choices`."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):  # scipy's Bounds
        bounds = np.column_stack(np.broadcast_arrays(np.atleast_1d(bounds.lb), bounds.ub)).tolist()
        return checks.intervals("bounds", bounds), []
    if isinstance(bounds, Iterable) and not checks.is_list(bounds) and not isinstance(bounds, str | Mapping | Set):
        bounds = list(islice(bounds, checks.MAX_VARIABLES + 1))  # such as a zip, or a generator that may never end
    if checks.is_list(bounds) and any(map(_has_none, bounds)) and not any(map(_is_number, bounds)):
        filled = [_filled_from_choices(j, pair, dict(choices)) for j, pair in enumerate(bounds)]
        return checks.intervals("bounds", filled), []
    found = checks.intervals("bounds", bounds)
    if any(low == high for low, high in found) and checks.looks_transposed(list(found)):
        return found, [Caution("transposed bounds", f"bounds {found} fix a variable; {checks.TRANSPOSED}")]
    return found, []


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real)


def _has_none(pair: Any) -> bool:
    """Say whether a variable's bounds are None, or a pair with None at either end."""
    return pair is None or (checks.is_list(pair) and len(pair) == 2 and any(end is None for end in pair))


def _filled_from_choices(j: int, pair: Any, choices: Mapping[int, tuple[float, ...]]) -> Any:
    """Return variable j's bounds, with its least or greatest choice in place of any None."""
    if not _has_none(pair):
        return pair
    if j not in choices:
        raise SettingError(f"bounds of {variable(j)} must be finite numbers: None is only for a variable with choices")
    low, high = (None, None) if pair is None else pair
    if low is None:
        low = choices[j][0]
    if high is None:
        high = choices[j][-1]
    return low, high


def read_integrality(integrality: Any, dim: int) -> tuple[int, ...]:
    """Return the indices of the whole variables, from one flag for all of them or one for each."""
    if integrality is None:
        return ()
    flags = list(integrality) if checks.is_list(integrality) else [integrality]
    if len(flags) not in (1, dim):
        raise SettingError(f"integrality needs true or false for each of the {dim} variables, not {len(flags)} values")
    if len(flags) == 1:
        flags *= dim
    return tuple(j for j, flag in enumerate(flags) if _is_whole(flag))


def _is_whole(flag: Any) -> bool:
    if _is_number(flag) and flag in (0, 1):  # such as the 1.0 of np.ones
        return bool(flag)
    return checks.flag("integrality", flag)


def read_points(x0: Any) -> Points:
    """Read None, a number, one point or several points."""
    if x0 is None:
        return ()
    rows = checks.items("x0", x0) if checks.is_list(x0) else [x0]
    if rows and not checks.is_list(rows[0]):
        rows = [rows]
    return tuple(tuple(checks.real("x0", value) for value in checks.items("x0", row)) for row in rows)


def _read_names(given: Any, dim: int) -> tuple[str, ...]:
    """Read a name for each variable, or no names."""
    names = tuple(checks.text("a name", name)[:_LONGEST_VARIABLE_NAME] for name in checks.items("names", given))
    if len(names) not in (0, dim):
        raise SettingError(f"there are {len(names)} names for {dim} variables")
    return names


def _read_instance(given: Mapping[str, Any]) -> tuple[Instance, list[Caution]]:
    """Read what is given about the variables, and the optimum."""
    choices = read_choices(given.get("choices") or {}, first=0)
    x0 = read_points(given.get("x0"))
    last_with_choices = max(dict(choices), default=-1)
    given_bounds = given.get("bounds")
    if given_bounds is None:
        if not choices:
            raise SettingError("bounds are needed with a Python function: one (low, high) for each variable")
        given_bounds = [None] * (last_with_choices + 1)
    bounds, cautions = read_bounds(given_bounds, choices)
    if hasattr(given_bounds, "lb") and len(bounds) == 1 and x0:
        bounds *= len(x0[0])  # as scipy spreads Bounds(-1, 1) over x0
    dim = len(bounds)
    names = _read_names(given.get("names", ()), dim)
    if last_with_choices >= dim:
        raise SettingError(
            f"choices has the index {last_with_choices}, but the variables are counted from 0 to {dim - 1}"
        )
    optimum = None if given.get("optimum") is None else checks.real("optimum", given["optimum"])
    whole = read_integrality(given.get("integrality"), dim)
    return Instance(bounds=bounds, optimum=optimum, whole=whole, choices=choices, names=names, x0=x0), cautions


def python_function(fun: Any, title: str = "", cautions: Sequence[Caution] = (), **given: Any) -> Function:
    """Describe the user's objective as a Function. `given` are any of FILE_NAMES."""
    if not callable(fun):
        raise SettingError(f"the objective must be a function or an hsgui.problem(...), not {checks.quoted(fun)}")
    instance, about_bounds = _read_instance(given)
    dim = len(np.asarray(instance.bounds))
    objective, about_args = with_args(fun, given.get("args", ()))
    constraints = listed_constraints(given.get("constraints"))
    limits = PythonConstraints(constraints, dim) if constraints else None
    tolerances = DEFAULT_TOLERANCES.replaced(
        read_tolerance("feasibility_tolerance", given.get("feasibility_tolerance")),
        read_tolerance("equality_tolerance", given.get("equality_tolerance")),
    )
    maximize = False if given.get("maximize") is None else checks.flag("maximize", given["maximize"])
    user_code.note_function(fun)
    title = title or getattr(fun, "__name__", "").strip("<>") or "Your function"
    code = PythonCode(
        objective=objective,
        limits=limits,
        tolerances=tolerances,
        maximize=maximize,
        cautions=(*cautions, *about_bounds, *about_args),
    )
    # `code` calls the constraints, so this says only that there are some, and that feasible points rank first.
    placeholder = Constraints(fill=fun, inequalities=0, equalities=0, penalty=0.0, ranked=True)
    return Function(
        name=title,
        title=title,
        latex="",
        value=fun,
        instance=always(instance),
        maximize=maximize,
        min_dim=dim,
        max_dim=dim,
        constraints=None if limits is None else placeholder,
        python=code,
    )


def function_from_names(names: Mapping[str, Any], title: str) -> Function:
    """Read a problem from the top-level names of a problem file."""
    fun = names.get("fun", names.get("objective"))
    if fun is None:
        raise SettingError("a problem file defines fun(x) and bounds; `hsgui new problem FILE` writes an example")
    for wrong, right in _NEAR_MISSES.items():
        if wrong in names and right not in names:
            raise SettingError(f"{wrong} would be ignored: call it {right}")
    try:
        read_points(names.get("x0"))
    except SettingError as error:
        raise SettingError(f"x0 is read as a point to start the search from, and {error}; {X0_ADVICE}") from None
    cautions = [each._replace(message=f"{title}: {each.message}") for each in cautions_about_names(names, fun)]
    return python_function(fun, title, cautions, **{key: names[key] for key in FILE_NAMES if key in names})

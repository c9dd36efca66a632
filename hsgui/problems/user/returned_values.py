"""Reading what the user's objective and constraints return, so that an odd value is never taken for a good one."""

import math
from typing import Any

import numpy as np

from hsgui.support import checks
from hsgui.support.arrays import Floats
from hsgui.support.cautions import Caution, warn

BOOLEAN_OBJECTIVE = Caution(
    "boolean objective",
    "the objective returned True or False, which count as 1 and 0: "
    "return NaN for a point that fails, or float(...) if 1 and 0 are meant",
)
_PLAIN_NUMBERS = frozenset([int, float, np.int32, np.int64, np.float32, np.float64])
_MISSING_TYPES = ("NAType", "NaTType")  # pandas', by name, so that it need not be installed


def _is_missing(value: Any) -> bool:
    return type(value).__name__ in _MISSING_TYPES or bool(np.ma.is_masked(value))


def _is_real(value: Any) -> bool:
    """Say whether `float` would convert a scalar without losing its meaning."""
    return hasattr(value, "__float__") and not isinstance(value, np.ndarray | np.complexfloating | str | bytes)


def _unwrapped(value: Any) -> Any:
    """Return the scalar in an array of one item, or NaN if it is missing. Anything else is returned as it is."""
    if getattr(value, "size", 1) == 1 and _is_missing(value):
        return math.nan
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        item = value.item()
        return _unwrapped(item) if value.dtype.kind == "O" else item
    return value


def is_boolean(value: Any) -> bool:
    """Say whether an objective's value is True or False, in any of its forms."""
    return type(value) not in _PLAIN_NUMBERS and isinstance(_unwrapped(value), bool)


def as_number(value: Any) -> float:
    """Read an objective's value. A masked or missing one is NaN, and one that is no real number raises TypeError."""
    if type(value) is np.ndarray and value.size == 1:
        value = value.item()
    if type(value) in _PLAIN_NUMBERS:  # the commonest, at the least cost
        return float(value)
    value = _unwrapped(value)
    if value is None:
        raise TypeError("the objective must return one real number, not None: does it lack a return?")
    if not _is_real(value):
        raise TypeError(f"the objective must return one real number, not {type(value).__name__}")
    if isinstance(value, bool):
        warn([BOOLEAN_OBJECTIVE])
    return float(value)


def as_numbers(values: Any) -> Floats:
    """Read a constraint's values as a flat array. Masked or missing ones are NaN, and other odd ones raise TypeError.

    Lists are read item by item, because numpy would turn a True among numbers into 1.0, which means "broken".
    """
    if isinstance(values, float):
        return np.array([values])
    if isinstance(values, list | tuple):
        if all(isinstance(each, float) for each in values):
            return np.array(values, dtype=float)
        return np.concatenate([as_numbers(each) for each in values])
    array = np.asarray(values)
    if array.dtype.kind in "fiu":
        numbers = array.astype(float).ravel()
        if type(values) is not np.ndarray and np.ma.is_masked(values):
            numbers[np.ravel(np.ma.getmask(values))] = np.nan
        return numbers
    if array.dtype.kind == "O" and array.ndim > 0:
        return as_numbers(array.tolist())
    return np.array([_constraint_scalar(values, is_comparison=array.dtype.kind == "b")])


def _constraint_scalar(value: Any, is_comparison: bool) -> float:
    """Read a value that numpy has no numeric type for, such as a Fraction."""
    value = _unwrapped(value)
    if _is_real(value) and not (is_comparison or isinstance(value, bool)):
        return float(value)
    message = f"a constraint must return numbers g, with g <= 0 where it is met, not {checks.quoted(value)}"
    if is_comparison or isinstance(value, bool):
        message += ": in place of a comparison such as a <= b, return a - b"
    raise TypeError(message)

"""The arithmetic that a formula may use. All of it runs both compiled and as plain Python.

A pole, such as 1/0, gives NaN at once, and only the unchosen side of `where` may be NaN without the result being so. An
overflow stays infinite until the end, because 1/(1 + exp(1000)) really is zero.

The test a != a is true for NaN alone. Tests are joined by | and &, which need no branch in machine code.
"""

from collections.abc import Callable
from math import nan

import numpy as np

from hsgui.formula.arithmetic.cosine import cos
from hsgui.support.compiling import compiled


@compiled
def divide(a: float, b: float) -> float:
    return a / b if b != 0.0 else nan


@compiled
def power(a: float, b: float) -> float:
    # C has it that NaN^0 and 1^NaN are 1.
    return nan if (a != a) | (b != b) | ((a == 0.0) & (b < 0.0)) else np.power(a, b)


@compiled
def ln(a: float) -> float:
    return np.log(a) if a > 0.0 else nan


@compiled
def log2(a: float) -> float:
    return np.log2(a) if a > 0.0 else nan


@compiled
def log10(a: float) -> float:
    return np.log10(a) if a > 0.0 else nan


@compiled
def atanh(a: float) -> float:
    return np.arctanh(a) if abs(a) < 1.0 else nan


@compiled
def hypot(a: float, b: float) -> float:
    return nan if (a != a) | (b != b) else np.hypot(a, b)


@compiled
def least(a: float, b: float) -> float:
    return a if (a < b) | (a != a) else b


@compiled
def greatest(a: float, b: float) -> float:
    return a if (a > b) | (a != a) else b


@compiled
def below(a: float, b: float) -> float:
    """Return 1 if a < b, and otherwise 0."""
    if (a != a) | (b != b):
        return nan
    return 1.0 if a < b else 0.0


@compiled
def at_most(a: float, b: float) -> float:
    return 1.0 - below(b, a)


@compiled
def equal(a: float, b: float) -> float:
    return at_most(a, b) * at_most(b, a)


@compiled
def where(condition: float, a: float, b: float) -> float:
    if condition != condition:
        return nan
    return a if condition != 0.0 else b


_UNARY: dict[str, Callable[..., float]] = {
    **{name: getattr(np, name) for name in ("sin", "tan", "sinh", "cosh", "tanh", "exp", "sqrt", "cbrt")},
    "cos": cos,
    **{name: getattr(np, "arc" + name[1:]) for name in ("asin", "acos", "atan", "asinh", "acosh")},
    **{name: getattr(np, name) for name in ("floor", "ceil", "sign")},
    "abs": np.fabs,
    "round": np.rint,
    "atanh": atanh,
    "ln": ln,
    "log2": log2,
    "log10": log10,
}
OPERATIONS: dict[str, Callable[..., float]] = {
    **_UNARY,
    "neg": np.negative,
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": divide,
    "^": power,
    "min": least,
    "max": greatest,
    "hypot": hypot,
    "atan2": np.arctan2,
    "mod": np.mod,
    "trunc": np.trunc,
    "<": below,
    "<=": at_most,
    "==": equal,
    "where": where,
}

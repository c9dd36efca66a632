"""The words of the formula language: its functions, constants and keywords."""

import math
import re
from typing import NamedTuple

UNARY = (
    *("sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "asinh", "acosh", "atanh"),
    *("exp", "ln", "log2", "log10", "sqrt", "cbrt", "floor", "ceil", "round", "sign", "abs"),
)
CONSTANTS = {"pi": math.pi, "e": math.e}
RECIPROCALS = {"sec": "cos", "csc": "sin", "cot": "tan", "sech": "cosh", "csch": "sinh", "coth": "tanh"}
INVERSES = {name: "a" + name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
PAIRED = {"atan2": "atan2", "mod": "mod", "pow": "^"}  # functions of two arguments, each with its operation
VARIADIC = ("min", "max", "hypot")  # functions of two arguments or more
# Functions that run over a vector, each with the operation that joins its terms.
REDUCTIONS = {"sum": "+", "prod": "*", "mean": "+", "norm": "+", "min": "min", "max": "max"}
FUNCTIONS = {*UNARY, *RECIPROCALS, *PAIRED, *VARIADIC, *REDUCTIONS, "log", "square", "frac", "len"}
SYNONYMS = {
    **{"arc" + name: inverse for name, inverse in INVERSES.items()},
    **{"ar" + name: "a" + name for name in ("sinh", "cosh", "tanh")},
    "arctan2": "atan2",
    "absolute": "abs",
    "fabs": "abs",
    "ceiling": "ceil",
    "rint": "round",
    "sgn": "sign",
    "lg": "log10",
    "power": "pow",
    "product": "prod",
    "minimum": "min",
    "maximum": "max",
    "dfrac": "frac",
}
# The words of code count only whole, never among letters run together.
CODE_FUNCTIONS = {
    **{name: name for name in ("size", "dot", "diff", "cumsum", "cumprod", "linspace", "ones", "zeros", "trunc")},
    **{name: name for name in ("ones_like", "zeros_like", "amax", "amin", "log1p", "expm1", "sumsqr", "repmat")},
    **dict.fromkeys(("length", "numel"), "len"),
    **dict.fromkeys(("range", "arange"), "range"),
    **dict.fromkeys(("array", "asarray", "asfarray", "asarray_chkfinite", "atleast_1d", "list"), "array"),
    **dict.fromkeys(("float", "float64", "double"), "array"),
    **dict.fromkeys(("fix", "int"), "trunc"),
    **{"inner": "dot", "fsum": "sum", "sumsq": "sumsqr", "vecnorm": "norm"},
}
KEYWORDS = {
    **{name: name for name in ("for", "in", "end", "return", "where", "and", "inf", "enumerate", "zip")},
    **dict.fromkeys(("endfor", "endfunction"), "end"),
    "with": "where",
}


class Arity(NamedTuple):
    """How many arguments a function takes."""

    fewest: int
    most: int


# The functions of MATLAB and numpy that make vectors, measure them or run along them.
VECTOR_FUNCTIONS = {
    **dict.fromkeys(("len", "array", "diff", "sumsqr", "ones_like", "zeros_like"), Arity(1, 1)),
    **dict.fromkeys(("size", "ones", "zeros", "cumsum", "cumprod"), Arity(1, 2)),
    **{"dot": Arity(2, 2), "range": Arity(1, 3), "linspace": Arity(3, 3), "repmat": Arity(3, 3)},
}
_ARITIES = {
    **VECTOR_FUNCTIONS,
    **dict.fromkeys(PAIRED, Arity(2, 2)),
    **dict.fromkeys(VARIADIC, Arity(2, 10_000)),  # more than the longest text can hold
    **{"log": Arity(1, 2), "round": Arity(1, 2), "where": Arity(3, 3)},
}


def arity(function: str) -> Arity:
    return _ARITIES.get(function, Arity(1, 1))


def bare(name: str) -> str:
    """Strip a name of the marks of its subscript: a1, for any of a_1, a_{1} and a[1]."""
    return re.sub(r"[\s_(){}\[\]]", "", name)


def without_brackets(name: str) -> str:
    """Strip a name of the brackets around its subscript: a_1, for a_{1}."""
    return re.sub(r"[(){}]", "", name)

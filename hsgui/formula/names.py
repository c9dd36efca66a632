"""The words of the language, and what a formula calls its variables."""

import math
import re
from dataclasses import dataclass, field
from functools import cached_property

from hsgui.formula.operations import UNARY

CONSTANTS = {"pi": math.pi, "e": math.e}
RECIPROCALS = {"sec": "cos", "csc": "sin", "cot": "tan", "sech": "cosh", "csch": "sinh", "coth": "tanh"}
INVERSES = {name: "a" + name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
PAIRED = {"atan2": "atan2", "mod": "mod", "pow": "^"}
VARIADIC = ("min", "max", "hypot")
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


def bare(name: str) -> str:
    """a1, for any of a_1, a_{1} and a[1]."""
    return re.sub(r"[\s_(){}\[\]]", "", name)


def _pattern(name: str) -> str:
    if numbered := re.fullmatch(r"(\D+)(\d+)", name):
        stem, number = numbered.groups()
        return rf"{_pattern(stem)}(?:_?{number}(?!\d)|_?[({{\[]{number}[)}}\]])"
    return "_?".join(name)


@dataclass
class Naming:
    """Shared by a formula and its constraints."""

    letters: dict[str, int] = field(default_factory=lambda: {"x": 1, "y": 2, "z": 3})
    vector: str = "x"  # the name that takes a subscript
    declared: int = 0  # how many variables the heading lists
    result: str = ""  # the z of "z = ..."
    from_zero: bool = False
    python: bool = False  # so that x[0] is the first in its constraints too

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """Matches the longest known name."""
        fixed = (*FUNCTIONS, *SYNONYMS, *CONSTANTS, "n", "d", "i", "x", "y", "z", self.vector + "i")
        patterns = {name: name + r"(?!\d)" * name[-1].isdigit() for name in fixed}
        patterns |= {name: _pattern(name) for name in self.letters}
        return re.compile("|".join(patterns[name] for name in sorted(patterns, key=len, reverse=True)))

"""Numbers as they are shown to people."""

import math
import re
import unicodedata
from functools import lru_cache

_PLAIN = {"−": "-", "≤": "<=", "≥": ">=", "∞": "inf", "√": "sqrt", "×": "x", "·": "*", "±": "+/-", "†": "+", "→": "->"}
_PLAIN |= {"‘": "'", "’": "'", "“": '"', "”": '"', "–": "-", "—": "-"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Violation(float):
    """By how much a point is infeasible, standing where its value would."""


@lru_cache(maxsize=4096, typed=True)  # tables show much the same numbers at every frame
def shown(value: float, digits: int = 4) -> str:
    if isinstance(value, Violation):
        return f"infeasible by {shown(float(value), digits)}"
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if 1 <= abs(value) < 1e6:
        digits = max(digits, len(f"{abs(value):.0f}"))
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value + 0.0:.{digits}g}").replace("-", "−")


def stated(value: float, digits: int = 4) -> str:
    return shown(value, digits) if isinstance(value, Violation) else f"f = {shown(value, digits)}"


def signed(value: float, digits: int = 4) -> str:
    return ("+" if value >= 0 else "") + shown(value, digits)


def digits_to_tell_apart(a: float, b: float) -> int:
    """The fewest digits, from four, at which two numbers look different."""
    return next((digits for digits in range(4, 18) if shown(a, digits) != shown(b, digits)), 4)


def variable(index: int) -> str:
    """x₁ for index 0."""
    return "x" + str(index + 1).translate(_SUBSCRIPTS)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def plainly(error: UnicodeError) -> tuple[str, int]:
    """An error handler for a terminal that lacks a character: the nearest in ASCII, since 1.8e?5 misleads."""
    assert isinstance(error, UnicodeEncodeError)

    def nearest(letter: str) -> str:
        name, bare = (
            unicodedata.name(letter, ""),
            unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode(),
        )
        if name.startswith("GREEK"):
            return name.split()[-1].lower().replace("lamda", "lambda")
        return _PLAIN.get(letter) or "^" * name.startswith("SUPERSCRIPT") + bare or ascii(letter)[1:-1]

    return "".join(map(nearest, error.object[error.start : error.end])), error.end

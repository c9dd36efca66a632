"""Numbers as they are shown to people."""

import math
import re
import unicodedata
from functools import lru_cache

_ASCII_FOR_SYMBOL = {
    "−": "-",
    "≤": "<=",
    "≥": ">=",
    "∞": "inf",
    "√": "sqrt",
    "×": "x",
    "·": "*",
    "±": "+/-",
    "†": "+",
    "→": "->",
    "‘": "'",
    "’": "'",
    "“": '"',
    "”": '"',
    "–": "-",
    "—": "-",
}
_USUAL_DIGITS = 4
_MAX_DIGITS = 17  # enough to tell any two floats apart
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Violation(float):
    """The amount by which a point breaks its constraints, passed around in place of its objective value."""


@lru_cache(maxsize=4096, typed=True)  # tables show much the same numbers at every frame
def shown(value: float, digits: int = _USUAL_DIGITS) -> str:
    """Format a number to that many significant digits, as in "−1.235e−7". Below a million, whole digits all show."""
    if isinstance(value, Violation):
        return f"infeasible by {shown(float(value), digits)}"
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if 1 <= abs(value) < 1e6:
        whole_digits = len(f"{abs(value):.0f}")
        digits = max(digits, whole_digits)
    text = f"{value + 0.0:.{digits}g}"  # adding zero turns -0 into 0
    text = re.sub(r"e\+?(-?)0*", r"e\1", text)  # e+07 becomes e7
    return text.replace("-", "−")


def stated(value: float, digits: int = _USUAL_DIGITS) -> str:
    """Format an objective value as "f = 1.5", or as "infeasible by 0.2"."""
    return shown(value, digits) if isinstance(value, Violation) else f"f = {shown(value, digits)}"


def signed(value: float, digits: int = _USUAL_DIGITS) -> str:
    """Format a number with its sign, even if that is a plus."""
    return ("+" if value >= 0 else "") + shown(value, digits)


def digits_to_tell_apart(a: float, b: float) -> int:
    """Return the fewest digits, from four up, at which two numbers look different. Equal numbers get four."""
    for digits in range(_USUAL_DIGITS, _MAX_DIGITS + 1):
        if shown(a, digits) != shown(b, digits):
            return digits
    return _USUAL_DIGITS


def variable(index: int) -> str:
    """Return a variable's name: "x₁" for index 0."""
    return "x" + str(index + 1).translate(_SUBSCRIPTS)


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, as in "1 run" or "2,000 runs"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _nearest_ascii(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower().replace("lamda", "lambda")  # Unicode spells it without the b
    if character in _ASCII_FOR_SYMBOL:
        return _ASCII_FOR_SYMBOL[character]
    base_letters = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()  # é is e, and ₁ is 1
    if name.startswith("SUPERSCRIPT"):
        return "^" + base_letters
    escape = ascii(character)[1:-1]
    return base_letters or escape


def plainly(error: UnicodeError) -> tuple[str, int]:
    """Replace characters that a terminal lacks with the nearest in ASCII, since "1.8e?5" would mislead.

    This is an error handler for `codecs.register_error`.
    """
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(map(_nearest_ascii, missing)), error.end

"""Formulas that users type or paste.

A text passes through four stages, each a folder that imports only those before it: `text`, `tokens`, `syntax` and
`meaning`. The result is `arithmetic`, which `machine_code` compiles and `writing` shows. `foreign` refuses a text that
another language reads differently, and `reading.py` runs all of these.
"""

from hsgui.formula.errors import AmbiguousFormula, ForeignFormula, FormulaError
from hsgui.formula.reading import read
from hsgui.formula.writing.explicit import explicit, explicit_comparison
from hsgui.support import checks

__all__ = [
    "AmbiguousFormula",
    "FormulaError",
    "as_read",
    "dimension_of",
    "is_only_foreign",
    "letters_of",
]


def dimension_of(text: str, constraints: tuple[str, ...] = ()) -> int:
    """Return the number of variables to use when none is given."""
    reading = read(text, constraints)
    if reading.most < checks.MAX_VARIABLES:  # a list has an item for each variable
        return reading.most
    if reading.over_all or not reading.least:
        return max(reading.least, 2)
    return reading.least


def letters_of(text: str, constraints: tuple[str, ...] = ()) -> dict[str, int]:
    """Return the names that stand for single variables in a formula, each with its variable's number from 1."""
    return read(text, constraints).letters


def as_read(text: str, constraints: tuple[str, ...] = ()) -> str:
    """Return how the formula was read, in full, as one line of ASCII.

    >>> as_read("@(x) sum(x.^2,2)", ("x_{i+1} <= x_i",))
    'sum(x_i^2, i = 1..n) subject to x_{i+1} <= x_i for i = 1..n-1'
    """
    reading = read(text, constraints)
    conditions = "; ".join(map(explicit_comparison, reading.comparisons))
    formula = explicit(reading.formula)
    return f"{formula} subject to {conditions}" if conditions else formula


def is_only_foreign(text: str, constraints: tuple[str, ...] = ()) -> bool:
    """Return whether the only fault of these texts is that another language reads them differently."""
    try:
        read(text, constraints)
    except FormulaError as error:
        return isinstance(error, ForeignFormula)
    return False

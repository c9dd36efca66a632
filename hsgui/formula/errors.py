"""The errors that reading a formula can raise."""

from hsgui.support.checks import SettingError

TOO_LARGE = "this is too large: numbers end near 1.8e308"
NOTHING_TO_READ = "there is nothing to read; try x^2 + y^2"


class FormulaError(SettingError):
    """A mistake in a formula or a constraint.

    `source[start:end]` is at fault, as typed. The span is empty where something is missing at the end.
    """

    def __init__(self, message: str, source: str, start: int, end: int) -> None:
        super().__init__(message, source, start, end)
        self.source = source
        self.start = start
        self.end = end

    def __str__(self) -> str:
        return self.args[0]


class AmbiguousFormula(FormulaError):
    """A text with two plausible readings. `as_released` is all of `source`, respelled to mean what it did in 1.0.0."""

    def __init__(self, message: str, source: str, start: int, end: int, as_released: str) -> None:
        super().__init__(message, source, start, end)
        self.args += (as_released,)
        self.as_released = as_released


class ForeignFormula(AmbiguousFormula):
    """A text that another language reads differently. Release 1.1.0 ran it, with the meaning of `as_released`."""


class Unreadable(Exception):
    """A mistake found by code that does not know the text. A caller that does turns it into a FormulaError."""


def error_at(cause: str, label: str, typed: str, start: int, end: int) -> FormulaError:
    """Return the error for `typed[start:end]`. Its message begins with `label`, such as "formula", and the column."""
    line = typed.count("\n", 0, start) + 1
    column = start - typed.rfind("\n", 0, start)
    place = f"line {line}, column {column}" if line > 1 else f"column {column}"
    return FormulaError(f"{label}, {place}: {cause}", typed, start, end)

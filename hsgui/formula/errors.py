"""A mistake in a formula, and where it stands."""

from hsgui.support.checks import SettingError


class FormulaError(SettingError):
    """`source[start:end]` is at fault, as typed. The span is empty where something is missing at the end."""

    def __init__(self, message: str, source: str, start: int, end: int) -> None:
        super().__init__(message, source, start, end)
        self.source, self.start, self.end = source, start, end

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
    """A cause found where the text is not at hand. The parser gives it a place."""

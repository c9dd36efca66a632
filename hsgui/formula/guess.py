"""The assumptions under which a text is read. Where one proves wrong, the text is read again under another."""

from typing import NamedTuple


class Guess(NamedTuple):
    """What one attempt at reading assumes."""

    percent_comments: bool = False  # % starts a comment, and is not a remainder
    from_zero: bool = False  # x0 is the first variable
    x_is_row: bool = False  # x is one row of a population, so that size(x, 1) is 1
    cautious: bool = False  # whatever release 1.0.0 read differently is ambiguous
    drop_unused: bool = False  # a function's unused arguments are not variables


class GuessAgain(Exception):
    """Raised to start the reading again under `guess`."""

    def __init__(self, guess: Guess) -> None:
        self.guess = guess

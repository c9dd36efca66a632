"""What a formula calls its variables."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from hsgui.formula.tokens.words import CONSTANTS, FUNCTIONS, SYNONYMS

_USUAL_LETTERS = {"x": 1, "y": 2, "z": 3}


@dataclass(frozen=True)
class Naming:
    """The names of the variables, which a formula shares with its constraints."""

    # The names that stand for single variables, each with its variable's number from 1.
    letters: Mapping[str, int] = field(default_factory=_USUAL_LETTERS.copy)
    vector: str = "x"  # the name that takes a subscript
    declared: int = 0  # how many variables the heading lists
    result: str = ""  # the z of "z = ..."
    from_zero: bool = False  # the heading lists x0, x1, ...
    python: bool = False  # the heading is Python's, so that x[0] is the first variable in the constraints too

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """A pattern that matches the longest name of a function, a constant or a variable."""
        fixed = (*FUNCTIONS, *SYNONYMS, *CONSTANTS, "n", "d", "i", "x", "y", "z", self.vector + "i")
        patterns = {name: whole_number_at_end(name) for name in fixed}
        patterns |= {name: _spellings(name) for name in self.letters}
        return re.compile("|".join(patterns[name] for name in sorted(patterns, key=len, reverse=True)))

    @property
    def advice(self) -> str:
        """What to tell someone who has used a name that is not a variable."""
        if self.letters == _USUAL_LETTERS and not self.declared:
            others = "to use other names, begin with f(a, b) =, and to name a constant, end with: where a = 2"
            return f"the variables are x, y, z or x1, x2, ...; {others}"
        return "it is not among the variables listed at the start, and nothing gives it a value"


def whole_number_at_end(pattern: str) -> str:
    """Keep a pattern that ends in a digit from matching part of a longer number: log2 is not found in log25."""
    return pattern + r"(?!\d)" if pattern[-1].isdigit() else pattern


def _spellings(name: str) -> str:
    """Return a pattern for the ways to write a variable's name: a1, a_1, a_{1} or a[1] for a1."""
    if numbered := re.fullmatch(r"(\D+)(\d+)", name):
        stem, number = numbered.groups()
        return rf"{_spellings(stem)}(?:_?{number}(?!\d)|_?[({{\[]{number}[)}}\]])"
    return "_?".join(name)

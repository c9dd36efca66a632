"""Marks that show which notation a text is in, and which it cannot be in."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from hsgui.formula.meaning.findings import Findings
from hsgui.formula.tokens.token import CLOSERS, OPENERS, VALUE_ENDS, VALUE_STARTS, Tokens
from hsgui.formula.tokens.words import REDUCTIONS

# Neither R nor Julia accepts any of these.
_ONLY_PYTHON = re.compile(
    r"\b(?:np|numpy|math)\.[a-z]|\bdef\s+\w+\s*\(|(?<!\\)\blambda\s[\w\s,=.*+-]*:(?!=)"
    r"|\b(?:len|arange|pow)\s*\(|[\w)\]] *@|\baxis\s*=|\.(?:size|shape|sum|prod|mean|min|max|dot)\b"
    r"|\w\[\s*0\s*[:\]]"  # x[0] and x[0:2]
    r"|\[\s*:(?!\s*[,\]])|[\w)]\s*:\s*\]|::|:\s*-\s*\d+\s*\]|\[\s*-\s*\d+\s*:"  # x[:2], x[2:], x[::2] and x[1:-1]
    r"|\bfor\s+\w+\s*,|\bfor\b[^\n]*:[ \t]*$|\brange\s*\([^,()]*\)",
    re.M,
)
# R accepts ** too, so that shows Python only where nothing looks like R. Python would have x[2:] for x[2:n].
_UNLIKE_PYTHON = re.compile(r"\^|\blength\s*\(|:[\s(]*[nd]\b")
_DOTTED_OPERATOR = re.compile(r"\.[*/^]")
_ONLY_MATLAB = re.compile(r"\b(?:numel|function)\b|@ *\(|\bx+\([^()]*(?:\d|:|end)[^()]*\)", re.I)
_AGGREGATES = {*REDUCTIONS, "dot", "diff", "cumsum", "cumprod", "sumsqr", "len"}


class Clash(NamedTuple):
    """A part of a text that another language reads differently."""

    cause: str
    ours: str  # the notation whose reading we take
    first: int  # the places of its first and last tokens
    last: int


def is_surely_python(code: str) -> bool:
    """Return whether a text without comments is Python, and so neither R nor Julia."""
    return bool(_ONLY_PYTHON.search(code)) or ("**" in code and not _UNLIKE_PYTHON.search(code))


@dataclass(frozen=True)
class Clues:
    """A text that has been read, and what its tokens show about the notations that it could be in."""

    findings: Findings
    beside_python: bool = False  # it is a constraint of a formula that is surely Python

    @property
    def tokens(self) -> Tokens:
        return self.findings.tokens

    @cached_property
    def surely_python(self) -> bool:
        return self.beside_python or self.tokens.source.guess.from_zero or is_surely_python(self.tokens.source.code)

    @cached_property
    def surely_matlab(self) -> bool:
        return (self.tokens.notation.matlab and self.tokens.notation.program) or bool(
            _ONLY_MATLAB.search(self.tokens.source.code)
        )

    @cached_property
    def surely_print(self) -> bool:
        """Whether it has LaTeX, x_i, bars or other signs that no program has."""
        return self.tokens.notation.latex or self.tokens.has("_", "|", "‖", "∑", "∏", "..")

    @cached_property
    def could_be_r(self) -> bool:
        return self.has_only_r_operators and not (self.surely_matlab or self.implied_products or self.has_list)

    @cached_property
    def has_only_r_operators(self) -> bool:
        """Whether it could be R in which x[2:n] was respelled as x(2:n), or c(1, 2) as [1, 2], on our advice."""
        if self.surely_python or self.surely_print or (self.tokens.notation.matlab and self.tokens.notation.program):
            return False
        return not (_DOTTED_OPERATOR.search(self.tokens.source.code) or self.tokens.has("'", "@", "end", "for"))

    @cached_property
    def has_list(self) -> bool:
        """Whether it has a square bracket that is neither a subscript nor a call."""
        openers = [place for place, token in enumerate(self.tokens) if token.kind == "["]
        return any(self.tokens.at(place - 1).kind not in ("name", "defined", "function", ")", "[") for place in openers)

    @cached_property
    def looks_like_julia(self) -> bool:
        """Whether it is code that Julia could run. Plain arithmetic such as 1/2x is taken for print."""
        if self.surely_python or self.surely_matlab or self.surely_print:
            return False
        if not all(self.is_coefficient(place - 1) for place in self.implied_products):
            return False
        subscripts = any(map(self.is_square_subscript, range(len(self.tokens))))
        return (
            subscripts
            or self.tokens.has("for")
            or bool(re.search(r"\.\^|\D\.[*/]|\blength\(", self.tokens.source.code))
        )

    @cached_property
    def looks_like_mathematica(self) -> bool:
        return any(map(self.is_mathematica_call, range(len(self.tokens))))

    @cached_property
    def looks_like_spreadsheet(self) -> bool:
        """Whether it calls a function in capitals, and has nothing that a spreadsheet would refuse."""
        if self.surely_print or self.surely_python or self.tokens.notation.code or self.implied_products:
            return False
        return any(map(self.is_spreadsheet_call, range(len(self.tokens))))

    @cached_property
    def implied_products(self) -> list[int]:
        """Where a factor follows another with no sign between them."""
        places = []
        for place, (before, token) in enumerate(pairwise(self.tokens), 1):
            is_name = before.kind in ("name", "defined")
            follows_value = is_name or before.kind in ("number", *CLOSERS)
            is_subscript = not self.tokens.gap(place) and (token.kind == "[" or (is_name and token.kind == "number"))
            if follows_value and token.kind in VALUE_STARTS and not is_subscript:
                places.append(place)
        return places

    def is_binary(self, place: int, *kinds: str) -> bool:
        """Return whether the token is one of these operators, and follows a value, so that it is not a sign."""
        return self.tokens.at(place).kind in kinds and self.tokens.at(place - 1).kind in VALUE_ENDS

    def is_mathematica_call(self, place: int) -> bool:
        """Return whether the token begins a call such as Sin[x]."""
        is_call = self.tokens.at(place).kind == "function" and self.tokens.at(place + 1).kind == "["
        return is_call and self.tokens.typed(place)[0].isupper() and not self.tokens.typed(place).isupper()

    def is_spreadsheet_call(self, place: int) -> bool:
        """Return whether the token begins a call such as SIN(x)."""
        return (
            self.tokens.at(place).kind == "function"
            and self.tokens.at(place + 1).kind == "("
            and self.tokens.typed(place).isupper()
        )

    def is_square_subscript(self, place: int) -> bool:
        """Return whether the token is the bracket of x[1] or abs(x)[1]."""
        return (
            self.tokens.at(place).kind == "["
            and self.tokens.at(place - 1).kind in ("name", "defined", ")")
            and not self.tokens.gap(place)
        )

    def is_coefficient(self, place: int) -> bool:
        """Return whether the token is the 2 of 2x or 2(x + 1)."""
        is_number = self.tokens.at(place).kind == "number"
        return (
            is_number
            and self.tokens.at(place + 1).kind in ("name", "defined", "function", "(")
            and not self.tokens.gap(place + 1)
        )

    def is_whole_vector(self, place: int) -> bool:
        """Return whether the token is an x with no subscript."""
        is_x = self.tokens.at(place).kind == "name" and self.tokens.at(place).text == "x"
        return is_x and (self.tokens.at(place + 1).kind not in ("_", "[", "number") or bool(self.tokens.gap(place + 1)))

    def is_aggregate(self, place: int) -> bool:
        """Return whether the token makes a sum, a mean or the like of a vector. max(a, b) does not."""
        token = self.tokens.at(place)
        if token.kind != "function" or token.text not in _AGGREGATES:
            return token.kind in ("∑", "∏", "‖")
        return token.text not in ("min", "max") or not self.tokens.inside(place + 1, ",")

    @cached_property
    def has_aggregate(self) -> bool:
        return any(map(self.is_aggregate, range(len(self.tokens))))

    @cached_property
    def _enclosures(self) -> list[int | None]:
        """For each token, the place of the innermost bracket that is open there."""
        enclosures: list[int | None] = []
        opened: list[int] = []
        for place, token in enumerate(self.tokens):
            if opened and token.kind in CLOSERS:
                opened.pop()
            enclosures.append(opened[-1] if opened else None)
            if token.kind in OPENERS:
                opened.append(place)
        return enclosures

    def enclosure(self, place: int) -> int | None:
        """Return the place of the innermost bracket that is open at this one, if any."""
        return self._enclosures[place]

    def callers(self, place: int) -> Iterator[int]:
        """Yield the place before each bracket that is open at this one, from the inside out."""
        opener = self.enclosure(place)
        while opener is not None:
            yield opener - 1
            opener = self.enclosure(opener)

    def may_be_aggregated(self, place: int) -> bool:
        """Return whether a vector there could end in a sum or the like, either directly or under a name."""
        return any(map(self.is_aggregate, self.callers(place))) or (self.has_aggregate and self.tokens.has("defined"))

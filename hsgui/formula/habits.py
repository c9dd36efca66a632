"""Marks that show which notation a text is in, and which it cannot be in."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

from hsgui.formula.cursor import Cursor
from hsgui.formula.names import REDUCTIONS
from hsgui.formula.tokens import CLOSERS, OPERANDS, Token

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


def is_surely_python(code: str) -> bool:
    """Return whether a text without comments is Python, and so neither R nor Julia."""
    return bool(_ONLY_PYTHON.search(code)) or ("**" in code and not _UNLIKE_PYTHON.search(code))


class Habits(Cursor):
    """The tokens of one text, and the notations that they could belong to."""

    @cached_property
    def surely_python(self) -> bool:
        return self.source.guess.from_zero or is_surely_python(self.source.code)

    @cached_property
    def surely_matlab(self) -> bool:
        return (self.notation.matlab and self.notation.program) or bool(_ONLY_MATLAB.search(self.source.code))

    @cached_property
    def surely_print(self) -> bool:
        """Whether it has LaTeX, x_i, bars or other signs that no program has."""
        return self.notation.latex or self.has("_", "|", "‖", "∑", "∏", "..")

    @cached_property
    def could_be_r(self) -> bool:
        return self.has_only_r_operators and not (self.surely_matlab or self.implied_products or self.has_list)

    @cached_property
    def has_only_r_operators(self) -> bool:
        """Whether it could be R in which x[2:n] was respelled as x(2:n), or c(1, 2) as [1, 2], on our advice."""
        if self.surely_python or self.surely_print or (self.notation.matlab and self.notation.program):
            return False
        return not (_DOTTED_OPERATOR.search(self.source.code) or self.has("'", "@", "end", "for"))

    @cached_property
    def has_list(self) -> bool:
        openers = [place for place, token in enumerate(self.tokens) if token.kind == "["]
        return any(self.at(place - 1).kind not in ("name", "helper", "function", ")", "[") for place in openers)

    @cached_property
    def looks_like_julia(self) -> bool:
        """Whether it is code that Julia could run. Plain arithmetic such as 1/2x is taken for print."""
        if self.surely_python or self.surely_matlab or self.surely_print:
            return False
        if not all(self.is_coefficient(place - 1) for place in self.implied_products):
            return False
        subscripts = any(map(self.is_square_subscript, range(len(self.tokens))))
        return subscripts or self.has("for") or bool(re.search(r"\.\^|\D\.[*/]|\blength\(", self.source.code))

    @cached_property
    def looks_like_mathematica(self) -> bool:
        return any(map(self.is_mathematica_call, range(len(self.tokens))))

    @cached_property
    def looks_like_spreadsheet(self) -> bool:
        """Whether it calls a function in capitals, and has nothing that a spreadsheet would refuse."""
        if self.surely_print or self.surely_python or self.notation.code or self.implied_products:
            return False
        return any(map(self.is_spreadsheet_call, range(len(self.tokens))))

    @cached_property
    def implied_products(self) -> list[int]:
        """Where a factor follows another with no sign between them."""
        places = []
        for place, (before, token) in enumerate(pairwise(self.tokens), 1):
            is_name = before.kind in ("name", "helper")
            follows_value = is_name or before.kind in ("number", *CLOSERS.values())
            is_subscript = not self.gap(place) and (token.kind == "[" or (is_name and token.kind == "number"))
            if follows_value and token.kind in OPERANDS and not is_subscript:
                places.append(place)
        return places

    def has(self, *kinds: str) -> bool:
        return any(token.kind in kinds for token in self.tokens)

    def at(self, place: int) -> Token:
        """Return the token there, or the final "stop" for a place outside the text."""
        return self.tokens[place] if 0 <= place < len(self.tokens) else self.tokens[-1]

    def typed(self, place: int) -> str:
        return self.source.excerpt(self.at(place).start, self.at(place).end)

    def is_mathematica_call(self, place: int) -> bool:
        """Sin[x]"""
        is_call = self.at(place).kind == "function" and self.at(place + 1).kind == "["
        return is_call and self.typed(place)[0].isupper() and not self.typed(place).isupper()

    def is_spreadsheet_call(self, place: int) -> bool:
        """SIN(x)"""
        return self.at(place).kind == "function" and self.at(place + 1).kind == "(" and self.typed(place).isupper()

    def is_square_subscript(self, place: int) -> bool:
        """Whether the token is the bracket of x[1] or abs(x)[1]."""
        return self.at(place).kind == "[" and self.at(place - 1).kind in ("name", "helper", ")") and not self.gap(place)

    def is_coefficient(self, place: int) -> bool:
        """Whether the token is the 2 of 2x or 2(x + 1)."""
        is_number = self.at(place).kind == "number"
        return is_number and self.at(place + 1).kind in ("name", "helper", "function", "(") and not self.gap(place + 1)

    def is_whole_vector(self, place: int) -> bool:
        """Whether the token is an x with no subscript."""
        is_x = self.at(place).kind == "name" and self.at(place).text == "x"
        return is_x and (self.at(place + 1).kind not in ("_", "[", "number") or bool(self.gap(place + 1)))

    def is_aggregate(self, place: int) -> bool:
        """Whether the token makes a sum, a mean or the like of a vector. max(a, b) does not."""
        token = self.at(place)
        if token.kind != "function" or token.text not in _AGGREGATES:
            return token.kind in ("∑", "∏", "‖")
        return token.text not in ("min", "max") or not self.inside(place + 1, ",")

    @cached_property
    def has_aggregate(self) -> bool:
        return any(map(self.is_aggregate, range(len(self.tokens))))

    @cached_property
    def _enclosures(self) -> list[int | None]:
        """For each token, the place of the innermost bracket that is open there."""
        enclosures, opened = list[int | None](), list[int]()
        for place, token in enumerate(self.tokens):
            if opened and token.kind in CLOSERS.values():
                opened.pop()
            enclosures.append(opened[-1] if opened else None)
            if token.kind in CLOSERS:
                opened.append(place)
        return enclosures

    def enclosure(self, place: int) -> int | None:
        return self._enclosures[place]

    def callers(self, place: int) -> Iterator[int]:
        """Yield the place before each bracket that is open at this one, from the inside out."""
        opener = self.enclosure(place)
        while opener is not None:
            yield opener - 1
            opener = self.enclosure(opener)

    def may_be_aggregated(self, place: int) -> bool:
        """Whether a vector there could end in a sum or the like, either directly or under a name."""
        return any(map(self.is_aggregate, self.callers(place))) or (self.has_aggregate and self.has("helper"))

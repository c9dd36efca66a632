"""The limits of sums and loops, and the dimensions in which every subscript stays in range.

Machine code checks no subscript, so each one is proved here to be in range for every n that is allowed.
"""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from hsgui.formula.errors import Unreadable
from hsgui.formula.index import ONE, Index, N, named
from hsgui.formula.tree import Span
from hsgui.support.checks import MAX_VARIABLES

BEYOND_VARIABLES = "this reaches beyond the variables: the first is x_1, and the last variable is x_n"
BEYOND_LIST = "this reaches beyond the end of a list"


@dataclass
class Loop:
    """A sum or loop being read. Limits that are not given are as wide as its subscripts allow."""

    counter: str
    name: str = "i"  # as typed
    first: Index | None = None
    last: Index | None = None
    needs: list[tuple[Index, str]] = field(default_factory=list)  # each must not be negative, or else the cause

    @property
    def index(self) -> Index:
        return named(self.counter)

    def limits(self, within_n: bool) -> tuple[Index, Index]:
        lows, highs = [1], []
        for spare, _ in self.needs:
            factor = spare.factor(self.counter)
            edge = (spare - self.index * factor) * (Fraction(-1) / factor)
            if factor < 0:
                highs.append(edge)
            elif not edge.terms:
                lows.append(math.ceil(edge.offset))
        return self.first or Index(max(lows)), self.last or shortest([*highs, N] if within_n else highs)


def shortest(lengths: list[Index]) -> Index:
    """Of those that can be compared with the first."""
    return min((length for length in lengths if length.terms == lengths[0].terms), key=lambda length: length.offset)


def check_limit(limit: Index) -> None:
    if abs(math.floor(limit.offset)) > MAX_VARIABLES or limit.steepness > 1:
        raise Unreadable(f"a sum or a range can run to n, or to at most {MAX_VARIABLES:,}")


class Ranges:
    def __init__(self) -> None:
        self.least, self.most = 0, MAX_VARIABLES
        self.over_all = False  # whether all the variables are used, however many
        self._open: list[Loop] = []
        self._counters = 0

    @property
    def depth(self) -> int:
        """How many loops are open."""
        return len(self._open)

    def new_loop(self) -> Loop:
        self._counters += 1
        return Loop(f"i{self._counters}")

    def open(self, loop: Loop) -> Loop:
        self._open.append(loop)
        return loop

    def close(self, within_n: bool = True) -> Span:
        """Ends the innermost loop, and hands what it needs to those around it."""
        loop = self._open.pop()
        first, last = loop.limits(within_n)
        check_limit(first)
        check_limit(last)
        span = Span(loop.counter, first, last)
        for spare, cause in loop.needs:
            self.require_throughout(span, spare, cause)
        self.require_filled(last - first + 1)
        self.over_all |= bool(last.factor("n"))
        return span

    def drop(self) -> None:
        """Ends the innermost loop, whose counter was not used."""
        self._open.pop()

    def require_filled(self, length: Index) -> None:
        if not length.counters:  # one that depends on an outer counter may be empty at some steps
            self.require(length - 1, "these limits are reversed, or leave nothing between them")

    def require_throughout(self, span: Span, spare: Index, cause: str) -> None:
        worst = span.first if spare.factor(span.counter) > 0 else span.last
        self.require(spare.replaced({span.counter: worst}), cause)

    def require_within(self, place: Index, length: Index) -> None:
        for spare in (place - ONE, length - place):
            self.require(spare, beyond(length))

    def require(self, spare: Index, cause: str) -> None:
        """`spare` must never be negative."""
        for loop in reversed(self._open):
            if spare.factor(loop.counter):
                loop.needs.append((spare, cause))
                return
        factor = spare.factor("n")
        if factor > 0:
            self.need(math.ceil(Fraction(-spare.offset) / factor))
        elif factor < 0 and (most := spare.offset // -factor) >= 2:
            self.allow(most)
        elif factor or spare.offset < 0:
            raise Unreadable(cause)

    def need(self, dim: int) -> None:
        self.least = max(self.least, dim)
        if self.least > MAX_VARIABLES:
            raise Unreadable(f"this needs {dim:,} variables; the limit is {MAX_VARIABLES:,}")
        self.allow(self.most)

    def allow(self, dim: int) -> None:
        self.most = min(self.most, dim)
        if self.least > self.most:
            raise Unreadable(f"one part needs {self.least:,} variables, and another allows only {self.most:,}")

    def same_length(self, one: Index, other: Index) -> Index:
        """A list of three beside x means that there are three variables."""
        if one == other:
            return one
        gap = one - other
        dim = Fraction(-gap.offset) / gap.factor("n") if gap.factor("n") else Fraction(0)
        if gap.counters or dim < 1 or dim.denominator > 1 or None is one.fixed is other.fixed:
            raise Unreadable("the parts of this differ in length")
        self.need(int(dim))
        self.allow(int(dim))
        return one


def beyond(length: Index) -> str:
    return BEYOND_VARIABLES if length == N else BEYOND_LIST

"""The limits of sums and loops, and the dimensions in which every subscript stays in range.

Machine code checks no subscript, so each one is proved here to be in range for every n that is allowed. Each condition
is put as a margin: an index, such as n - i, that must never be negative.
"""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from hsgui.formula.arithmetic.index import ONE, Index, N, named
from hsgui.formula.arithmetic.nodes import Span
from hsgui.formula.errors import Unreadable
from hsgui.support.checks import MAX_VARIABLES

DIFFERENT_LENGTHS = "the parts of this differ in length"


class Need(NamedTuple):
    """A margin that depends on a loop's counter, and the message for when it can be negative."""

    margin: Index
    cause: str


@dataclass
class Loop:
    """A sum or loop being read. Limits that are not given are as wide as its subscripts allow."""

    counter: str  # unique in the text
    name: str = "i"  # as typed
    first: Index | None = None
    last: Index | None = None
    needs: list[Need] = field(default_factory=list)

    @property
    def index(self) -> Index:
        return named(self.counter)

    def span(self, within_n: bool) -> Span:
        """Return the limits. One not given is as wide as the needs allow, and with `within_n` at most n."""
        lows = [1]
        highs = []
        for margin, _ in self.needs:
            factor = margin.factor(self.counter)
            zero_at = (margin - self.index * factor) * (Fraction(-1) / factor)
            if factor < 0:
                highs.append(zero_at)
            elif not zero_at.terms:
                lows.append(math.ceil(zero_at.offset))
        if within_n:
            highs.append(N)
        if not (self.last or highs):  # sum(i for j in range(i))
            raise Unreadable("the length of this vector depends on the index of the sum that runs over it")
        return Span(self.counter, self.first or Index(max(lows)), self.last or shortest(highs))


def shortest(lengths: list[Index]) -> Index:
    """Return the shortest length that can be compared with the first."""
    comparable = [length for length in lengths if length.terms == lengths[0].terms]
    return min(comparable, key=lambda length: length.offset)


def check_limit(limit: Index) -> None:
    """Raise Unreadable if a sum or a range that runs to this limit could be too long."""
    if abs(math.floor(limit.offset)) > MAX_VARIABLES or limit.steepness > 1:
        raise Unreadable(f"a sum or a range can run to n, or to at most {MAX_VARIABLES:,}")


def out_of_range(length: Index) -> str:
    """Return the message for a subscript that is outside a vector of this length."""
    if length == N:
        return "this reaches beyond the variables: the first is x_1, and the last variable is x_n"
    return "this reaches beyond the end of a list"


class Ranges:
    """The loops that are open while a text is read, and the numbers of variables that it allows so far."""

    def __init__(self) -> None:
        self.least = 0
        self.most = MAX_VARIABLES
        self.over_all = False  # whether all the variables are used, however many
        self._open: list[Loop] = []
        self._counters = 0

    def copy(self) -> "Ranges":
        """Return ranges that start as these are, and whose changes do not reach these."""
        other = Ranges()
        other.least = self.least
        other.most = self.most
        other.over_all = self.over_all
        other._open = [replace(loop, needs=[*loop.needs]) for loop in self._open]
        other._counters = self._counters
        return other

    def new_loop(self) -> Loop:
        """Return a loop with a counter of its own. It is not open yet."""
        self._counters += 1
        return Loop(f"i{self._counters}")

    def open(self, loop: Loop) -> Loop:
        """Make this the innermost loop, and return it."""
        self._open.append(loop)
        return loop

    def close(self, within_n: bool = True) -> Span:
        """End the innermost loop, hand what it needs to those around it, and return its limits."""
        loop = self._open.pop()
        span = loop.span(within_n)
        check_limit(span.first)
        check_limit(span.last)
        for margin, cause in loop.needs:
            self.require_throughout(span, margin, cause)
        self.require_not_empty(span.length)
        if span.last.factor("n"):
            self.over_all = True
        return span

    def drop(self) -> None:
        """End the innermost loop, whose counter was not used."""
        self._open.pop()

    def require_not_empty(self, length: Index) -> None:
        if not length.counters:  # one that depends on an outer counter may be empty at some steps
            self.require(length - 1, "these limits are reversed, or leave nothing between them")

    def require_throughout(self, span: Span, margin: Index, cause: str) -> None:
        """Require a margin at every step of a span, by requiring it at the end where it is least."""
        worst = span.first if margin.factor(span.counter) > 0 else span.last
        self.require(margin.replaced({span.counter: worst}), cause)

    def require_within(self, place: Index, length: Index) -> None:
        """Require a subscript to be from 1 to `length`."""
        for margin in (place - ONE, length - place):
            self.require(margin, out_of_range(length))

    def require(self, margin: Index, cause: str) -> None:
        """Keep a margin from being negative, by narrowing a loop or the number of variables, or raise Unreadable."""
        for loop in reversed(self._open):
            if margin.factor(loop.counter):
                loop.needs.append(Need(margin, cause))
                return
        factor = margin.factor("n")
        if factor > 0:
            self.need(math.ceil(Fraction(-margin.offset) / factor))
        elif factor < 0:
            most = margin.offset // -factor
            if most < 2:  # what holds for one variable alone is taken for a mistake
                raise Unreadable(cause)
            self.allow(most)
        elif margin.offset < 0:
            raise Unreadable(cause)

    def need(self, dim: int) -> None:
        """Require at least this many variables."""
        self.least = max(self.least, dim)
        if self.least > MAX_VARIABLES:
            raise Unreadable(f"this needs {dim:,} variables; the limit is {MAX_VARIABLES:,}")
        self.allow(self.most)

    def allow(self, dim: int) -> None:
        """Allow at most this many variables."""
        self.most = min(self.most, dim)
        if self.least > self.most:
            raise Unreadable(f"one part needs {self.least:,} variables, and another allows only {self.most:,}")

    def same_length(self, one: Index, other: Index) -> Index:
        """Require two lengths to be equal, and return the first. A list of three beside x means three variables."""
        if one == other:
            return one
        gap = one - other
        dim = Fraction(-gap.offset) / gap.factor("n") if gap.factor("n") else Fraction(0)
        neither_is_fixed = one.fixed is None and other.fixed is None
        if gap.counters or dim < 1 or dim.denominator > 1 or neither_is_fixed:
            raise Unreadable(DIFFERENT_LENGTHS)
        self.need(int(dim))
        self.allow(int(dim))
        return one

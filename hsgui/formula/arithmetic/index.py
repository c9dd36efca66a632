"""Subscripts, limits and lengths, kept as sums such as n - i + 1 so that they can be checked for every n at once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

Ratio = int | Fraction


@dataclass(frozen=True)
class Index:
    """`offset` plus multiples of n and of counters. An upper limit such as n/4 is rounded down where it is used."""

    offset: Ratio = 0
    terms: tuple[tuple[str, Ratio], ...] = ()  # each symbol with its factor, sorted, and with no factor of 0

    def __add__(self, other: "Index | int") -> "Index":
        if isinstance(other, int):
            return Index(self.offset + other, self.terms)
        factors = dict(self.terms)
        for symbol, factor in other.terms:
            factors[symbol] = factors.get(symbol, 0) + factor
        terms = sorted((symbol, factor) for symbol, factor in factors.items() if factor)
        return Index(self.offset + other.offset, tuple(terms))

    def __sub__(self, other: "Index | int") -> "Index":
        return self + other * -1

    def __mul__(self, by: Ratio) -> "Index":
        return Index(self.offset * by, tuple((symbol, factor * by) for symbol, factor in self.terms if by))

    def factor(self, symbol: str) -> Ratio:
        """Return what n or a counter is multiplied by, which is 0 if it does not occur."""
        return dict(self.terms).get(symbol, 0)

    @property
    def counters(self) -> frozenset[str]:
        """The symbols other than n."""
        return frozenset(symbol for symbol, _ in self.terms if symbol != "n")

    @property
    def denominator(self) -> int:
        """The least number that makes the offset and every factor whole."""
        return math.lcm(self.offset.denominator, *(factor.denominator for _, factor in self.terms))

    @property
    def steepness(self) -> Fraction:
        """The size of the largest factor."""
        return max((abs(Fraction(factor)) for _, factor in self.terms), default=Fraction(0))

    @property
    def fixed(self) -> int | None:
        """The whole number that this is, or None if it depends on n or a counter."""
        return None if self.terms else math.floor(self.offset)

    def replaced(self, symbols: Mapping[str, "Index"]) -> "Index":
        """Return this with other indexes in place of some of its symbols."""
        return sum((symbols.get(symbol, named(symbol)) * factor for symbol, factor in self.terms), Index(self.offset))

    def written(self, n: str = "n", times: str = "*", over: str = "/") -> str:
        """Write the index as text, with these spellings of n, of a product and of a division."""
        whole = self * self.denominator
        added = [(symbol, factor) for symbol, factor in whole.terms if factor > 0]
        subtracted = [(symbol, factor) for symbol, factor in whole.terms if factor < 0]
        parts = []
        for symbol, factor in added + subtracted:
            sign = "+" if factor > 0 else "-"
            multiple = "" if factor in (1, -1) else f"{abs(int(factor))}{times}"
            parts.append(sign + multiple + (n if symbol == "n" else symbol))
        if whole.offset or not parts:
            parts.append(f"{int(whole.offset):+}")
        text = "".join(parts).removeprefix("+")
        if self.denominator == 1:
            return text
        return f"({text}){over}{self.denominator}" if len(parts) > 1 else f"{text}{over}{self.denominator}"

    def __str__(self) -> str:
        return self.written()


def named(symbol: str) -> Index:
    """Return the index that is just n, or just a counter."""
    return Index(0, ((symbol, 1),))


ONE = Index(1)
N = named("n")

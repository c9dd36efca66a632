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
    terms: tuple[tuple[str, Ratio], ...] = ()

    def __add__(self, other: "Index | int") -> "Index":
        if isinstance(other, int):
            return Index(self.offset + other, self.terms)
        factors = dict(self.terms)
        for symbol, factor in other.terms:
            factors[symbol] = factors.get(symbol, 0) + factor
        return Index(self.offset + other.offset, tuple(sorted(term for term in factors.items() if term[1])))

    def __sub__(self, other: "Index | int") -> "Index":
        return self + other * -1

    def __mul__(self, by: Ratio) -> "Index":
        return Index(self.offset * by, tuple((symbol, factor * by) for symbol, factor in self.terms if by))

    def factor(self, symbol: str) -> Ratio:
        return dict(self.terms).get(symbol, 0)

    @property
    def counters(self) -> frozenset[str]:
        return frozenset(symbol for symbol, _ in self.terms if symbol != "n")

    @property
    def denominator(self) -> int:
        return math.lcm(self.offset.denominator, *(factor.denominator for _, factor in self.terms))

    @property
    def steepness(self) -> Fraction:
        return max((abs(Fraction(factor)) for _, factor in self.terms), default=Fraction(0))

    @property
    def fixed(self) -> int | None:
        return None if self.terms else math.floor(self.offset)

    def replaced(self, symbols: Mapping[str, "Index"]) -> "Index":
        return sum((symbols.get(symbol, named(symbol)) * factor for symbol, factor in self.terms), Index(self.offset))

    def written(self, n: str = "n", times: str = "*", over: str = "/") -> str:
        whole = self * self.denominator
        parts = [
            f"{int(factor):+}{times}{name}" if abs(factor) != 1 else "-+"[factor > 0] + name
            for symbol, factor in sorted(whole.terms, key=lambda term: term[1] < 0)
            for name in [n if symbol == "n" else symbol]
        ]
        if whole.offset or not parts:
            parts.append(f"{int(whole.offset):+}")
        text = "".join(parts).removeprefix("+")
        if self.denominator == 1:
            return text
        return f"({text}){over}{self.denominator}" if len(parts) > 1 else f"{text}{over}{self.denominator}"

    def __str__(self) -> str:
        return self.written()


def named(symbol: str) -> Index:
    return Index(0, ((symbol, 1),))


ONE, N = Index(1), named("n")

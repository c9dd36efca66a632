"""What one row of figures must show to support a claim.

The same criterion is put to the paper's row and to ours. Figures are compared as they are, however small, as the
papers compare them.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from hsgui.analysis.papers.claims.evidence import Comparison, Figure

# Given the costs of the favoured columns and those of the rivals. None says that the row cannot decide.
Decision = Callable[[Sequence[float], Sequence[float]], bool | None]


@dataclass(frozen=True)
class Criterion:
    """Which columns a claim favours, which it compares them with, and how."""

    favoured: tuple[str, ...]
    rivals: tuple[str, ...]
    decide: Decision

    def compare(self, row: Mapping[str, float], higher_is_better: bool = False) -> Comparison:
        """Judge one row, whose figures are given by column."""
        costs = {name: _cost(row[name], higher_is_better) for name in (*self.favoured, *self.rivals)}
        best_favoured = min(self.favoured, key=costs.__getitem__)
        best_rival = min(self.rivals, key=costs.__getitem__)
        supports = self.decide([costs[name] for name in self.favoured], [costs[name] for name in self.rivals])
        return Comparison(Figure(best_favoured, row[best_favoured]), Figure(best_rival, row[best_rival]), supports)


def _cost(value: float, higher_is_better: bool) -> float:
    """Return a number that is better when lower. A missing figure, as of a method that never succeeded, is worst."""
    if math.isnan(value):
        return math.inf
    return -value if higher_is_better else value


def _beats(favoured: Sequence[float], rivals: Sequence[float], factor: float) -> bool | None:
    if min(favoured) == min(rivals):
        return None
    return factor * min(favoured) < min(rivals)


def _leads(favoured: Sequence[float], rivals: Sequence[float]) -> bool | None:
    if len({*favoured, *rivals}) == 1:
        return None
    return min(favoured) <= min(rivals)


def _leads_alone(favoured: Sequence[float], rivals: Sequence[float]) -> bool:
    return min(favoured) < min(rivals)


def beats(favoured: Sequence[str], rivals: Sequence[str], factor: float = 1.0) -> Criterion:
    """A favoured column is better than every rival, by `factor` times if that is given. A tie decides nothing."""
    return Criterion(tuple(favoured), tuple(rivals), partial(_beats, factor=factor))


def leads(favoured: Sequence[str], rivals: Sequence[str]) -> Criterion:
    """A favoured column is the best, or shares the lead. A row in which all are equal decides nothing."""
    return Criterion(tuple(favoured), tuple(rivals), _leads)


def leads_alone(favoured: Sequence[str], rivals: Sequence[str]) -> Criterion:
    """A favoured column is better than every rival. Sharing the lead is not enough, so every row decides."""
    return Criterion(tuple(favoured), tuple(rivals), _leads_alone)

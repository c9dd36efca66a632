"""How the variances of many runs are spread, in bins of equal width on a logarithmic axis."""

import math
from typing import NamedTuple

import numpy as np

from hsgui.support.arrays import Floats

MOST_BINS = 48
_FINEST_DECADES = 1 / 16
EMPTY_SPAN = (math.inf, -math.inf)  # a range of exponents that holds nothing, and that any bin will widen


def bin_width_for(decades: float) -> float:
    """Return the narrowest width at which so many decades fit the bins. Widths double, so bins can be merged."""
    width = _FINEST_DECADES
    while decades > width * (MOST_BINS - 1):
        width *= 2
    return width


class Histogram(NamedTuple):
    """Bin number n holds the variances from 10^(n·width) up to 10^((n + 1)·width)."""

    width: float
    first: int  # the number of the first bin
    counts: np.ndarray
    zeros: int  # runs with no variance left, which no bin can hold

    @classmethod
    def of(cls, ordered: Floats) -> "Histogram":
        """Count variances that are sorted and finite."""
        zeros = int(np.searchsorted(ordered, 0.0, side="right"))
        if zeros == len(ordered):
            return cls(width=_FINEST_DECADES, first=0, counts=np.zeros(0, np.int32), zeros=zeros)
        exponents = np.log10(ordered[zeros:])
        width = bin_width_for(exponents[-1] - exponents[0])
        first = math.floor(exponents[0] / width)
        edges = np.arange(first, math.floor(exponents[-1] / width) + 2) * width
        below = np.searchsorted(exponents, edges).astype(np.int32)
        return cls(width, first, below[1:] - below[:-1], zeros)

    @property
    def edges(self) -> Floats:
        """The exponents of ten at which the bins begin, and at which the last ends."""
        return (self.first + np.arange(len(self.counts) + 1, dtype=np.float64)) * self.width

    def span_with(self, span: tuple[float, float]) -> tuple[float, float]:
        """Widen a range of exponents so that it holds every bin."""
        if not len(self.counts):
            return span
        low, high = span
        return min(low, self.first * self.width), max(high, (self.first + len(self.counts)) * self.width)

    def widened(self, width: float) -> "Histogram":
        """Merge its bins into bins of that width, if they are narrower."""
        if width <= self.width or not len(self.counts):
            return self
        merged = (self.first + np.arange(len(self.counts))) // round(width / self.width)
        counts = np.bincount(merged - merged[0], self.counts).astype(np.int32)
        return Histogram(width, int(merged[0]), counts, self.zeros)


class Distribution(NamedTuple):
    """The runs' variances at one generation."""

    histogram: Histogram
    median: float
    mean: float
    span: tuple[float, float]  # exponents of ten that hold every generation's bins so far; infinite if there are none

    @property
    def runs(self) -> int:
        return int(self.histogram.counts.sum()) + self.histogram.zeros

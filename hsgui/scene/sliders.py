"""Where values lie along a slider, and the outcome to expect at each place."""

import math
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.parameters import Kind, Parameter, Value
from hsgui.support.arrays import Floats

_PERCENTS = (1e-4, 50.0)  # a width's slider, in per cent of the range
PLACES = np.linspace(0, 1, 17)  # at which a response is measured


class SliderScale(NamedTuple):
    """A place is a share of the slider's length."""

    parameter: Parameter
    span: float = 1.0  # the range of x₁, against which a plain length is placed
    in_percent: bool = False

    @property
    def ends(self) -> tuple[float, float]:
        return self.parameter.slider or (self.parameter.low, self.parameter.high)

    @property
    def _logarithmic(self) -> bool:
        return self.ends[0] > 0 and self.ends[1] / self.ends[0] > 200

    def place_of(self, value: Value) -> float:
        low, high = self.ends
        if self.parameter.kind is Kind.WIDTH:
            percent = float(value[:-1]) if isinstance(value, str) else 100 * value / self.span
            return (max(percent - _PERCENTS[0], 0) / _PERCENTS[1]) ** (1 / 3)
        if self._logarithmic:
            return math.log(max(float(value), low) / low) / math.log(high / low)
        return (float(value) - low) / (high - low)

    def value_at(self, place: float) -> Value:
        low, high = self.ends
        if self.parameter.kind is Kind.WIDTH:
            percent = _PERCENTS[0] + _PERCENTS[1] * place**3
            return f"{percent:.2g}%" if self.in_percent else float(f"{percent * self.span / 100:.2g}")
        value = low + place * (high - low)
        if self._logarithmic:
            value = float(f"{low * (high / low) ** place:.2g}")
        elif self.parameter.kind is Kind.REAL:
            value = round(value, 2 - math.floor(math.log10(high - low)))
        return round(value) if self.parameter.kind is Kind.COUNT else value

    def values(self) -> list[Value]:
        return [self.value_at(place) for place in PLACES.tolist()]


class Response(NamedTuple):
    """The typical outcome at each of the PLACES, with the other parameters held."""

    outcomes: Floats  # NaN where the value is not allowed
    heights: Floats  # from 0 to 1; better is higher
    measure: str  # "median f"
    seeds: int  # 0 for a theory
    current: bool = True


def heights_of(merits: Floats, least_span: float) -> Floats:
    """Differences smaller than `least_span` stay small, so that noise does not look like an effect."""
    known = merits[np.isfinite(merits)]
    low, high = (known.min(), known.max()) if len(known) else (0.0, 0.0)
    return np.clip(0.5 + (merits - low / 2 - high / 2) / max(high - low, least_span, 1e-300), 0, 1)

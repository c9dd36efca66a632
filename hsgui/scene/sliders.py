"""Where values lie along a slider, and the outcome to expect at each place."""

import math
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.parameters import Kind, Parameter, Value
from hsgui.support.arrays import Floats

PLACES = np.linspace(0, 1, 17)  # at which a response is measured

# A width's slider is in per cent of the range. It is cubic, so that small widths get most of its length.
_LEAST_PERCENT = 1e-4
_PERCENT_SPAN = 50.0
_LOGARITHMIC_RATIO = 200  # a slider whose ends differ by more than this factor is logarithmic
_TINY = 1e-300  # keeps a divisor above 0


class SliderScale(NamedTuple):
    """Converts between a parameter's values and places on its slider, which run from 0 to 1."""

    parameter: Parameter
    span: float = 1.0  # the range of x₁, against which a plain length is placed
    in_percent: bool = False  # give a width as text such as "2%", not as a plain length

    @property
    def ends(self) -> tuple[float, float]:
        return self.parameter.slider or (self.parameter.low, self.parameter.high)

    @property
    def _is_logarithmic(self) -> bool:
        low, high = self.ends
        return low > 0 and high / low > _LOGARITHMIC_RATIO

    def place_of(self, value: Value) -> float:
        low, high = self.ends
        if self.parameter.kind is Kind.WIDTH:
            percent = float(value.removesuffix("%")) if isinstance(value, str) else 100 * value / self.span
            return (max(percent - _LEAST_PERCENT, 0) / _PERCENT_SPAN) ** (1 / 3)
        if self._is_logarithmic:
            return math.log(max(float(value), low) / low) / math.log(high / low)
        return (float(value) - low) / (high - low)

    def value_at(self, place: float) -> Value:
        """Return the value at a place, rounded to a number that a person might have typed."""
        low, high = self.ends
        if self.parameter.kind is Kind.WIDTH:
            percent = _LEAST_PERCENT + _PERCENT_SPAN * place**3
            return f"{percent:.2g}%" if self.in_percent else _to_two_figures(percent * self.span / 100)
        value = low + place * (high - low)
        if self._is_logarithmic:
            value = _to_two_figures(low * (high / low) ** place)
        elif self.parameter.kind is Kind.REAL:
            decimals = 2 - math.floor(math.log10(high - low))  # between 100 and 1,000 steps
            value = round(value, decimals)
        return round(value) if self.parameter.kind is Kind.COUNT else value

    def values(self) -> list[Value]:
        """Return the value at each of the PLACES."""
        return [self.value_at(place) for place in PLACES.tolist()]


def _to_two_figures(value: float) -> float:
    return float(f"{value:.2g}")


class Response(NamedTuple):
    """The typical outcome at each of the PLACES, with the other parameters held."""

    outcomes: Floats  # NaN where the value is not allowed
    heights: Floats  # from 0 to 1; better is higher
    measure: str  # "median f"
    seeds: int  # 0 for a theory
    current: bool = True  # false once another setting has changed, until it is measured again


def heights_of(merits: Floats, least_span: float) -> Floats:
    """Scale the merits to heights from 0 to 1, centred on a half.

    Differences smaller than `least_span` stay small, so that noise does not look like an effect.
    """
    known = merits[np.isfinite(merits)]
    low = known.min() if len(known) else 0.0
    high = known.max() if len(known) else 0.0
    from_middle = merits - low / 2 - high / 2
    return np.clip(0.5 + from_middle / max(high - low, least_span, _TINY), 0, 1)

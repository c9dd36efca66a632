"""The settings that tuning may try, laid out as a unit cube.

Each free parameter has an axis from 0 to 1. The axes are stretched so that a step of one size matters about equally
everywhere: HMCR 0.98 and 0.99 differ as much as 0.5 and 0.7 do, and widths differ by their ratio.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from hsgui.algorithms.core.algorithm import Algorithm, Options
from hsgui.algorithms.core.parameters import Kind, Parameter, Value
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError

_WIDTH_DECADES = 8  # below the whole range of a variable
_WIDTH_CURVE = 1.5  # above 1, so that more of the axis goes to the larger widths
_CHANCE_CURVE = 2.5  # the larger, the more of the axis goes to chances near 0 and 1
_NEAR_AN_END = 0.05  # a chance this near 0 or 1 gets a third decimal


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _width_as_share(value: Value, span: float) -> float:
    """Return a width, given as a length or as text such as "4%", as a share of a variable's range."""
    return float(value[:-1]) / 100 if isinstance(value, str) else value / span


class _ChanceAxis:
    """A number from 0 to 1, in finer steps near both ends."""

    def value_at(self, place: float) -> Value:
        chance = 0.5 + 0.5 * math.tanh(_CHANCE_CURVE * (2 * place - 1)) / math.tanh(_CHANCE_CURVE)
        is_near_an_end = min(chance, 1 - chance) < _NEAR_AN_END
        return round(chance, 3 if is_near_an_end else 2) + 0.0  # adding 0.0 turns -0.0 into 0.0

    def place_of(self, value: Value) -> float:
        return 0.5 + 0.5 * math.atanh((2 * float(value) - 1) * math.tanh(_CHANCE_CURVE)) / _CHANCE_CURVE


@dataclass(frozen=True)
class _WidthAxis:
    """A width, over many powers of ten. It is given as a share of the range, which suits variables of any size."""

    parameter: Parameter
    span: float

    def value_at(self, place: float) -> Value:
        percent = _rounded(100 * 10 ** (-_WIDTH_DECADES * (1 - place) ** _WIDTH_CURVE), 2)
        length = percent / 100 * self.span
        low = self.parameter.low
        high = self.parameter.high
        if low <= min(percent, length) and max(percent, length) <= high:
            return f"{percent:g}%"
        return min(max(_rounded(length, 2), low), high)  # a variant has set limits, which may be meant as lengths

    def place_of(self, value: Value) -> float:
        share = min(max(_width_as_share(value, self.span), 10.0**-_WIDTH_DECADES), 1.0)
        return float(1 - (abs(math.log10(share)) / _WIDTH_DECADES) ** (1 / _WIDTH_CURVE))


@dataclass(frozen=True)
class _NumberAxis:
    """Any other number. Steps are even up to about `knee` above the low end, and then grow in proportion."""

    low: float
    high: float
    knee: float
    is_whole: bool

    @property
    def _stretch(self) -> float:
        """The length of the whole range, on the axis's logarithmic scale."""
        return math.log1p((self.high - self.low) / self.knee)

    def value_at(self, place: float) -> Value:
        value = self.low + self.knee * math.expm1(place * self._stretch)
        if self.is_whole:
            return round(value)
        step = self._stretch * (value - self.low + self.knee) / 100  # a hundredth of the axis, at this value
        decimals = -math.floor(math.log10(step))
        return self._within_range(round(value, decimals)) + 0.0  # adding 0.0 turns -0.0 into 0.0

    def _within_range(self, value: float) -> float:
        return min(max(value, self.low), self.high)

    def place_of(self, value: Value) -> float:
        if self.high == self.low:
            return 0.5
        return math.log1p((self._within_range(float(value)) - self.low) / self.knee) / self._stretch


def _number_axis(parameter: Parameter, known: Sequence[Value], limits: tuple[float, float]) -> _NumberAxis:
    """Return an axis over the slider's range, widened to hold the `known` values, and then kept within `limits`."""
    ends = [*(parameter.slider or (parameter.low, parameter.high)), *map(float, known)]
    least, most = limits
    low = max(min(ends), least)
    high = max(min(max(ends), most), low)
    is_whole = parameter.kind is Kind.COUNT
    if low < 0:
        knee = 100 * (high - low)  # no scale to speak of, so nearly even throughout
    elif is_whole:
        knee = low + 2
    else:  # the first of these that is not 0
        knee = low or float(parameter.default) or (high - low) / 10
    return _NumberAxis(low, high, knee, is_whole)


class Space:
    """Turns settings into points of the unit cube, and back. Settings that come back are rounded for the controls."""

    def __init__(
        self, algorithm: Algorithm, own: Options, locked: Collection[str], problem: Problem, evaluations: int
    ) -> None:
        """`own` are the user's settings, which the `locked` parameters keep."""
        self._algorithm = algorithm
        self._own = own
        self._span = float(np.ptp(problem.extent[0]))
        presets = [algorithm.watch, {}, *algorithm.presets.values()]
        self._known = [own, *map(algorithm.options, presets)]  # the empty preset gives the defaults
        # The memory must hold any given start points, and leave at least half of the budget for the search.
        self._memory_limits = len(problem.x0), max(evaluations // 2, int(own["hms"]))
        self._axes = {each.name: self._axis_for(each) for each in algorithm.parameters if each.name not in locked}

    def _axis_for(self, parameter: Parameter) -> _ChanceAxis | _WidthAxis | _NumberAxis:
        if parameter.kind is Kind.WIDTH:
            return _WidthAxis(parameter, self._span)
        if parameter.kind is Kind.REAL and (parameter.low, parameter.high) == (0, 1):
            return _ChanceAxis()
        limits = self._memory_limits if parameter.name == "hms" else (parameter.low, parameter.high)
        return _number_axis(parameter, [each[parameter.name] for each in self._known], limits)

    @property
    def dim(self) -> int:
        return len(self._axes)

    def starting_points(self) -> list[AlgorithmConfig]:
        """Return the user's settings, and then each preset with the locked values in it."""
        found = (self._valid({name: options[name] for name in self._axes}) for options in self._known)
        return list(dict.fromkeys(each for each in found if each is not None))

    def place_of(self, config: AlgorithmConfig) -> Floats:
        """Return the point of the cube at which these settings lie."""
        settings = dict(config.settings)
        return np.array([axis.place_of(settings[name]) for name, axis in self._axes.items()])

    def config_at(self, point: Floats) -> AlgorithmConfig | None:
        """Return the settings at the nearest point of the cube, or None if the algorithm does not allow them."""
        places = np.clip(point, 0, 1).tolist()
        axes = self._axes.items()
        return self._valid({name: axis.value_at(place) for (name, axis), place in zip(axes, places, strict=True)})

    def _valid(self, free: Options) -> AlgorithmConfig | None:
        """Return the user's settings with the `free` values in them, or None if those are not allowed."""
        options = self._own | free
        least, most = self._memory_limits
        if not least <= int(options["hms"]) <= most:
            return None
        try:
            if options != self._own:
                self._algorithm.check_together(self._with_widths_as_shares(options))
            return AlgorithmConfig.read(self._algorithm, options)
        except SettingError:
            return None

    def _with_widths_as_shares(self, options: Options) -> Options:
        """Return the options in a form in which a length and a percentage can be put in order."""
        widths = (each.name for each in self._algorithm.parameters if each.kind is Kind.WIDTH)
        return options | {name: _width_as_share(options[name], self._span) for name in widths}

"""Variables that are whole, chosen from a list, or fixed."""

import math
from collections.abc import Collection, Mapping, Set
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hsgui.support import checks
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError
from hsgui.support.compiling import compiled_noinline
from hsgui.support.numerals import variable

Choices = tuple[tuple[int, tuple[float, ...]], ...]  # a variable's index, and its values in rising order
Points = tuple[tuple[float, ...], ...]
CONTINUOUS, WHOLE = 0, -1
MOST_CHOICES = 100_000


class Lattice(NamedTuple):
    """The values that each variable may take, as a kernel receives them."""

    counts: NDArray[np.int64]  # CONTINUOUS, WHOLE, or how many of `values` are this variable's
    starts: NDArray[np.int64]
    values: Floats

    @classmethod
    def of(cls, bounds: Floats, whole: Collection[int] = (), choices: Choices = ()) -> tuple["Lattice", Floats]:
        """Also the bounds, drawn in to the outermost allowed values."""
        bounds, counts, starts = np.array(bounds), np.zeros(len(bounds), np.int64), np.zeros(len(bounds), np.int64)
        values: list[float] = []
        listed = {j: (low,) for j, (low, high) in enumerate(bounds.tolist()) if low == high} | dict(choices)
        for j in sorted({*whole, *listed}):
            low, high = bounds[j].tolist()
            if j in listed:
                allowed = [each for each in listed[j] if low <= each <= high and (j not in whole or each == int(each))]
                counts[j], starts[j] = len(allowed), len(values)
                values += allowed
            else:
                allowed, counts[j] = [math.ceil(low), math.floor(high)] * (math.ceil(low) <= high), WHOLE
            if not allowed:
                raise SettingError(f"{variable(j)} has no allowed value between its bounds, {low:g} and {high:g}")
            bounds[j] = allowed[0], allowed[-1]
        bounds.flags.writeable = False
        return cls(counts, starts, np.array(values, dtype=float)), bounds

    def within(self, j: int, low: float, high: float, most: int) -> Floats:
        """Variable j's allowed values in a range, or none if it is continuous or there are more than `most`."""
        found = self.values[self.starts[j] : self.starts[j] + max(0, self.counts[j])]
        if self.counts[j] == WHOLE and high - low <= most:
            found = np.arange(math.ceil(low), math.floor(high) + 1.0)
        found = found[(found >= low) & (found <= high)]
        return found[: most * (len(found) <= most)]


@compiled_noinline
def place_of(lattice: Lattice, j: int, value: float) -> float:
    """Where a value stands among variable j's allowed ones, counting each as one step."""
    count, start = lattice.counts[j], lattice.starts[j]
    if count <= 0:
        return value
    low, high = 0, count - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if lattice.values[start + middle] <= value else (low, middle)
    below, above = lattice.values[start + low], lattice.values[start + high]
    return low + ((value - below) / (above - below) if above > below else 0.0)


@compiled_noinline
def value_at_place(lattice: Lattice, j: int, place: float) -> float:
    """The nearest allowed value. That of a whole or a continuous variable may be out of bounds."""
    count = lattice.counts[j]
    if count == CONTINUOUS:
        return place
    nearest = np.floor(place + 0.5)
    if count == WHOLE:
        return nearest + 0.0
    return lattice.values[lattice.starts[j] + int(min(nearest, count - 1) if nearest > 0 else 0)]


@compiled_noinline
def nearest_allowed(lattice: Lattice, j: int, value: float) -> float:
    return value_at_place(lattice, j, place_of(lattice, j, value))


@compiled_noinline
def allowed_between(lattice: Lattice, j: int, low: float, high: float, share: float) -> float:
    """A uniform draw from a uniform `share`. The ends must be allowed values."""
    if lattice.counts[j] == CONTINUOUS:
        return low + share * (high - low)
    first, last = place_of(lattice, j, low), place_of(lattice, j, high)
    return value_at_place(lattice, j, min(last, first + np.floor(share * (last - first + 1))))


def read_choices(given: Any, first: int) -> Choices:
    """From a mapping whose keys count the variables from `first`."""
    if not isinstance(given, Mapping):
        raise SettingError(f"choices must map a variable's number to its values, not {checks.quoted(given)}")
    found = {}
    for key, values in given.items():
        j = (
            checks.count(
                "a variable in choices",
                str(key).removeprefix("x") if isinstance(key, str) else key,
                first,
                checks.MAX_VARIABLES,
            )
            - first
        )
        if j in found:
            raise SettingError(f"choices are given twice for {variable(j)}")
        listed = checks.items(
            f"the choices of {variable(j)}", list(values) if isinstance(values, range | Set) else values
        )
        checks.count(f"the number of choices of {variable(j)}", len(listed), 1, MOST_CHOICES)
        found[j] = tuple(
            sorted({checks.real("a choice", each, -checks.MAX_COORDINATE, checks.MAX_COORDINATE) for each in listed})
        )
    return tuple(sorted(found.items()))

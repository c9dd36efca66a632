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
# In `Lattice.counts`, these mark the variables that have no list of values.
CONTINUOUS = 0
WHOLE = -1
MOST_CHOICES = 100_000


class Lattice(NamedTuple):
    """The values that each variable may take, as a kernel receives them."""

    counts: NDArray[np.int64]  # CONTINUOUS, WHOLE, or how many of `values` are this variable's
    starts: NDArray[np.int64]  # where each variable's list begins in `values`
    values: Floats  # all the lists, one after another

    @classmethod
    def of(cls, bounds: Floats, whole: Collection[int] = (), choices: Choices = ()) -> tuple["Lattice", Floats]:
        """Return the lattice, and the bounds narrowed to each variable's least and greatest allowed values."""
        bounds = np.array(bounds)
        counts = np.full(len(bounds), CONTINUOUS, np.int64)
        starts = np.zeros(len(bounds), np.int64)
        values: list[float] = []
        fixed = {j: (low,) for j, (low, high) in enumerate(bounds.tolist()) if low == high}
        listed = fixed | dict(choices)
        for j in sorted({*whole, *listed}):
            low, high = bounds[j].tolist()
            if j in listed:
                allowed = [each for each in listed[j] if low <= each <= high and (j not in whole or each == int(each))]
                counts[j] = len(allowed)
                starts[j] = len(values)
                values += allowed
            else:
                counts[j] = WHOLE
                allowed = [math.ceil(low), math.floor(high)] if math.ceil(low) <= high else []  # only the two ends
            if not allowed:
                raise SettingError(f"{variable(j)} has no allowed value between its bounds, {low:g} and {high:g}")
            bounds[j] = allowed[0], allowed[-1]
        bounds.flags.writeable = False
        return cls(counts, starts, np.array(values, dtype=float)), bounds

    def within(self, j: int, low: float, high: float, most: int) -> Floats:
        """Return variable j's allowed values in a range, or none if it is continuous or has more than `most` there."""
        found = self.values[self.starts[j] : self.starts[j] + max(0, self.counts[j])]
        if self.counts[j] == WHOLE and high - low <= most:
            found = np.arange(math.ceil(low), math.floor(high) + 1.0)
        found = found[(found >= low) & (found <= high)]
        return found if len(found) <= most else found[:0]


@compiled_noinline
def place_of(lattice: Lattice, j: int, value: float) -> float:
    """Return a value's *place*: its index in variable j's list, with a fraction if it lies between two items.

    The place of a whole or a continuous variable is its value.
    """
    count = lattice.counts[j]
    start = lattice.starts[j]
    if count <= 0:  # CONTINUOUS or WHOLE
        return value
    low = 0
    high = count - 1
    while high - low > 1:
        middle = (low + high) // 2
        if lattice.values[start + middle] <= value:
            low = middle
        else:
            high = middle
    below = lattice.values[start + low]
    above = lattice.values[start + high]
    fraction = (value - below) / (above - below) if above > below else 0.0
    return low + fraction


@compiled_noinline
def value_at_place(lattice: Lattice, j: int, place: float) -> float:
    """Return the allowed value nearest to a place. That of a whole or a continuous variable may be out of bounds."""
    count = lattice.counts[j]
    if count == CONTINUOUS:
        return place
    nearest = np.floor(place + 0.5)
    if count == WHOLE:
        return nearest + 0.0  # never -0.0
    index = int(min(nearest, count - 1)) if nearest > 0 else 0
    return lattice.values[lattice.starts[j] + index]


@compiled_noinline
def nearest_allowed(lattice: Lattice, j: int, value: float) -> float:
    """Return the value nearest to `value` that variable j may take."""
    return value_at_place(lattice, j, place_of(lattice, j, value))


@compiled_noinline
def allowed_between(lattice: Lattice, j: int, low: float, high: float, share: float) -> float:
    """Turn a uniform `share` in [0, 1) into a uniform draw of the allowed values from `low` to `high`.

    The two ends must be allowed values.
    """
    if lattice.counts[j] == CONTINUOUS:
        return low + share * (high - low)
    first = place_of(lattice, j, low)
    last = place_of(lattice, j, high)
    return value_at_place(lattice, j, min(last, first + np.floor(share * (last - first + 1))))


def read_choices(given: Any, first: int) -> Choices:
    """Read a mapping from variables to their values. Its keys, such as 2 or "x2", count the variables from `first`."""
    if not isinstance(given, Mapping):
        raise SettingError(f"choices must map a variable's number to its values, not {checks.quoted(given)}")
    found = {}
    for key, values in given.items():
        number = key.removeprefix("x") if isinstance(key, str) else key
        j = checks.count("a variable in choices", number, first, checks.MAX_VARIABLES) - first
        if j in found:
            raise SettingError(f"choices are given twice for {variable(j)}")
        found[j] = _read_values(j, values)
    return tuple(sorted(found.items()))


def _read_values(j: int, values: Any) -> tuple[float, ...]:
    """Return the distinct choices of variable j, in rising order."""
    if isinstance(values, range | Set):
        values = list(values)
    listed = checks.items(f"the choices of {variable(j)}", values)
    checks.count(f"the number of choices of {variable(j)}", len(listed), 1, MOST_CHOICES)
    limit = checks.MAX_COORDINATE
    return tuple(sorted({checks.real("a choice", each, -limit, limit) for each in listed}))

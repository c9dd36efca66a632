"""Parameters: what an algorithm lets people set. Controls, validation and the reference page derive from these."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

import numpy as np

from hsgui.algorithms.core.search import dtype_of
from hsgui.support import checks
from hsgui.support.checks import SettingError

Value = int | float | str
Span = tuple[float, float] | None
T = TypeVar("T")


class Width:
    """The value of a WIDTH parameter, as a kernel receives it. One of the two fields is 0."""

    absolute: float  # in the variable's own units
    share: float  # of the variable's range


class Kind(Enum):
    """What sort of number a parameter is."""

    COUNT = auto()
    REAL = auto()
    WIDTH = auto()  # a length, or a share of each variable's range such as "5%"


@dataclass(frozen=True)
class Parameter(Generic[T]):
    """One setting of an algorithm, with its default, its limits and the words that describe it.

    It is declared as an attribute of the algorithm's `Parameters` class, which names it. `p.name` is then a T.
    """

    name: str
    label: str
    help: str
    default: Value
    low: float = 0.0
    high: float = 1.0
    kind: Kind = Kind.REAL
    slider: Span = None  # the useful part of the range, where that is narrower
    live: bool = True  # may change mid-run

    if TYPE_CHECKING:  # `p` is really a numpy record with the same fields

        def __get__(self, p: object, owner: type) -> T: ...

    def at(self, default: Value) -> Self:
        """Return a copy with another default."""
        return replace(self, default=default)

    def named(self, name: str) -> Self:
        """Return a copy with that name."""
        return replace(self, name=name)

    def read(self, value: object) -> Value:
        """Check a value as the user gave it, and return it in its standard form. A share stays text, such as "5%"."""
        if self.kind is Kind.COUNT:
            return checks.count(self.name, value, int(self.low), int(self.high))
        if self.kind is Kind.WIDTH and isinstance(value, str) and value.strip().endswith("%"):
            percent = checks.real(self.name, value.strip().removesuffix("%"), self.low, self.high)
            return repr(percent).removesuffix(".0") + "%"
        return checks.real(self.name, value, self.low, self.high)

    @property
    def dtype(self) -> np.dtype:
        """The type of its field in the record that a kernel receives."""
        if self.kind is Kind.WIDTH:
            return dtype_of(Width)
        return np.dtype("i8" if self.kind is Kind.COUNT else "f8")

    def packed(self, value: Value) -> object:
        """Return a value as that record holds it. A width becomes (absolute, share)."""
        if self.kind is not Kind.WIDTH:
            return value
        if isinstance(value, str):
            return (0.0, float(value.removesuffix("%")) / 100)
        return (value, 0.0)


def real(
    label: str, help: str, default: float, low: float = 0.0, high: float = 1.0, slider: Span = None, live: bool = True
) -> Parameter[float]:
    """Declare a real number. Without limits it is a probability."""
    return Parameter(
        name="", label=label, help=help, default=default, low=low, high=high, kind=Kind.REAL, slider=slider, live=live
    )


def whole(label: str, help: str, default: int, low: int, high: int, slider: Span, live: bool = True) -> Parameter[int]:
    """Declare a whole number."""
    return Parameter(
        name="", label=label, help=help, default=default, low=low, high=high, kind=Kind.COUNT, slider=slider, live=live
    )


def width(label: str, help: str, default: Value, low: float = 0.0) -> Parameter[Width]:
    """Declare a length, which may also be given as a share of each variable's range."""
    return Parameter(
        name="", label=label, help=help, default=default, low=low, high=checks.MAX_COORDINATE, kind=Kind.WIDTH
    )


def count(name: str, label: str, help: str, default: int, low: int, high: int, slider: Span) -> Parameter[int]:
    """Declare a whole number outside any `Parameters` class, where it needs a name of its own."""
    return whole(label, help, default, low, high, slider).named(name)


def memory_size(default: int, least: int = 1, population_label: str = "") -> Parameter[int]:
    """Declare `hms`, the number of members, which every algorithm has. It is HMS unless it has a `population_label`."""
    label = population_label or "HMS"
    explanation = (
        "How many members the population has." if population_label else "Harmony memory size: how many members."
    )
    return whole(label, explanation, default, least, checks.MAX_MEMORY, slider=(least, 100), live=False).named("hms")


def class_attributes(holder: object) -> dict[str, Any]:
    """Return the attributes of a class in the order declared, with inherited ones first. A non-class has none."""
    attributes: dict[str, Any] = {}
    for base in reversed(getattr(holder, "__mro__", ())):
        attributes.update(vars(base))
    return attributes


def require_order(options: dict[str, Value], low: str, high: str) -> None:
    """Raise SettingError if the option named `low` is above the one named `high`."""
    low_value = options[low]
    high_value = options[high]
    if isinstance(low_value, str) != isinstance(high_value, str):
        return  # a length and a share cannot be compared
    if float(str(low_value).rstrip("%")) > float(str(high_value).rstrip("%")):
        raise SettingError(f"{low} ({low_value}) must not be above {high} ({high_value})")


# Parameters that several algorithms share

_TINY = 1e-150  # a geometric schedule cannot start or end at 0
HMCR = real("HMCR", "Harmony memory considering rate: the chance to copy a value from the memory.", 0.9).named("hmcr")
PAR = real("PAR", "Pitch adjusting rate: chance to adjust a copy.", 0.3).named("par")
BW = width("bw", "Bandwidth: largest adjustment, a length or %.", 0.01).named("bw")
PAR_MIN = real("PAR min", "The pitch adjusting rate at the start.", 0.01)
PAR_MAX = real("PAR max", "The pitch adjusting rate at the end.", 0.99)
BW_MAX = width("bw max", "The bandwidth at the start.", "5%", _TINY)
BW_MIN = width("bw min", "The bandwidth at the end.", 1e-6, _TINY)
CROSSOVER = real("CR", "Crossover rate: the chance to change a value.", 0.9)
MAX_ELITES = 20
ELITES = whole("Elites", "How many of the best members always stay.", 2, 0, MAX_ELITES, (0, 10))
MUTATION = real("pm", "Mutation: the chance of a random value.", 0.01, slider=(0, 0.5))

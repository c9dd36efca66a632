"""Parameters: what an algorithm lets people set. Controls, validation and the reference page derive from these."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TYPE_CHECKING, Generic, Self, TypeVar

import numpy as np

from hsgui.algorithms.core.search import dtype_of
from hsgui.support import checks
from hsgui.support.checks import SettingError

Value = int | float | str
Span = tuple[float, float] | None
T = TypeVar("T")


class Width:
    """A width as a kernel receives it. One of the two is 0."""

    absolute: float
    share: float


class Kind(Enum):
    COUNT = auto()
    REAL = auto()
    WIDTH = auto()  # a length, or a share of each variable's range such as "5%"


@dataclass(frozen=True)
class Parameter(Generic[T]):
    """Declared as an attribute of an algorithm's `Parameters` class, which names it. `p.name` is then a T."""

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
        return replace(self, default=default)

    def named(self, name: str) -> Self:
        return replace(self, name=name)

    def read(self, value: object) -> Value:
        if self.kind is Kind.COUNT:
            return checks.count(self.name, value, int(self.low), int(self.high))
        if self.kind is Kind.WIDTH and isinstance(value, str) and value.strip().endswith("%"):
            return f"{checks.real(self.name, value.strip()[:-1], self.low, self.high)!r}".removesuffix(".0") + "%"
        return checks.real(self.name, value, self.low, self.high)

    @property
    def dtype(self) -> np.dtype:
        return dtype_of(Width) if self.kind is Kind.WIDTH else np.dtype("i8" if self.kind is Kind.COUNT else "f8")

    def packed(self, value: Value) -> object:
        if self.kind is not Kind.WIDTH:
            return value
        return (0.0, float(value[:-1]) / 100) if isinstance(value, str) else (value, 0.0)


def real(
    label: str, help: str, default: float, low: float = 0.0, high: float = 1.0, slider: Span = None, live: bool = True
) -> Parameter[float]:
    return Parameter("", label, help, default, low, high, Kind.REAL, slider, live)


def whole(label: str, help: str, default: int, low: int, high: int, slider: Span, live: bool = True) -> Parameter[int]:
    return Parameter("", label, help, default, low, high, Kind.COUNT, slider, live)


def width(label: str, help: str, default: Value, low: float = 0.0) -> Parameter[Width]:
    return Parameter("", label, help, default, low, checks.MAX_COORDINATE, Kind.WIDTH)


def count(name: str, label: str, help: str, default: int, low: int, high: int, slider: Span) -> Parameter[int]:
    """A whole number that stands outside any class."""
    return whole(label, help, default, low, high, slider).named(name)


def memory_size(default: int, least: int = 1, label: str = "HMS") -> Parameter[int]:
    explanation = "Harmony memory size: how many members." if label == "HMS" else "How many members the population has."
    return whole(label, explanation, default, least, checks.MAX_MEMORY, (least, 100), live=False).named("hms")


def require_order(options: dict[str, Value], low: str, high: str) -> None:
    """Refuse a schedule whose ends are swapped. A length and a share cannot be compared, and pass."""
    ends = options[low], options[high]
    if isinstance(ends[0], str) == isinstance(ends[1], str):
        first, second = (float(str(end).rstrip("%")) for end in ends)
        if first > second:
            raise SettingError(f"{low} ({ends[0]}) must not be above {high} ({ends[1]})")


_TINY = 1e-150  # a geometric schedule cannot start or end at 0
HMCR = real("HMCR", "Harmony memory considering rate: the chance to copy a value from the memory.", 0.9).named("hmcr")
PAR = real("PAR", "Pitch adjusting rate: chance to adjust a copy.", 0.3).named("par")
BW = width("bw", "Bandwidth: largest adjustment, a length or %.", 0.01).named("bw")
PAR_MIN = real("PAR min", "The pitch adjusting rate at the start.", 0.01)
PAR_MAX = real("PAR max", "The pitch adjusting rate at the end.", 0.99)
BW_MAX = width("bw max", "The bandwidth at the start.", "5%", _TINY)
BW_MIN = width("bw min", "The bandwidth at the end.", 1e-6, _TINY)
CROSSOVER = real("CR", "Crossover rate: the chance to change a value.", 0.9)
MOST_ELITES = 20
ELITES = whole("Elites", "How many of the best members always stay.", 2, 0, MOST_ELITES, (0, 10))
MUTATION = real("pm", "Mutation: the chance of a random value.", 0.01, slider=(0, 0.5))

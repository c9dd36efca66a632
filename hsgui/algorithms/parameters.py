"""Parameters: what an algorithm lets people set. Controls, validation and the reference page derive from these."""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from hsgui import checks
from hsgui.checks import SettingError

Value = int | float | str
_WIDTH = np.dtype([("absolute", "f8"), ("share", "f8")], align=True)


class Kind(Enum):
    COUNT = auto()
    REAL = auto()
    WIDTH = auto()  # a length, or a share of each variable's range such as "5%"


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    help: str
    default: Value
    low: float = 0.0
    high: float = 1.0
    kind: Kind = Kind.REAL
    slider: tuple[float, float] | None = None  # the useful part of the range, where that is narrower
    live: bool = True  # may change mid-run

    def at(self, default: Value) -> "Parameter":
        return replace(self, default=default)

    def read(self, value: object) -> Value:
        if self.kind is Kind.COUNT:
            return checks.count(self.name, value, int(self.low), int(self.high))
        if self.kind is Kind.WIDTH and isinstance(value, str) and value.strip().endswith("%"):
            return f"{checks.real(self.name, value.strip()[:-1], self.low, self.high)!r}".removesuffix(".0") + "%"
        return checks.real(self.name, value, self.low, self.high)

    @property
    def dtype(self) -> np.dtype:
        return {Kind.COUNT: np.dtype("i8"), Kind.REAL: np.dtype("f8"), Kind.WIDTH: _WIDTH}[self.kind]

    def packed(self, value: Value) -> object:
        if self.kind is not Kind.WIDTH:
            return value
        return (0.0, float(value[:-1]) / 100) if isinstance(value, str) else (value, 0.0)


def width(name: str, label: str, help: str, default: Value, low: float = 0.0) -> Parameter:
    return Parameter(name, label, help, default, low, checks.MAX_COORDINATE, Kind.WIDTH)


def count(
    name: str, label: str, help: str, default: int, low: int, high: int, slider: tuple[int, int], live: bool = True
) -> Parameter:
    return Parameter(name, label, help, default, low, high, Kind.COUNT, slider, live)


def memory_size(default: int, least: int = 1, label: str = "HMS") -> Parameter:
    explanation = "How many harmonies the memory holds." if label == "HMS" else "How many members the population has."
    return count("hms", label, explanation, default, least, checks.MAX_MEMORY, (least, 100), live=False)


def require_order(options: dict[str, Value], low: str, high: str) -> None:
    """Refuse a schedule whose ends are swapped. A length and a share cannot be compared, and pass."""
    ends = options[low], options[high]
    if isinstance(ends[0], str) == isinstance(ends[1], str):
        first, second = (float(str(end).rstrip("%")) for end in ends)
        if first > second:
            raise SettingError(f"{low} ({ends[0]}) must not be above {high} ({ends[1]})")


_TINY = 1e-150  # a geometric schedule cannot start or end at 0
HMCR = Parameter("hmcr", "HMCR", "Chance that a value is taken from memory.", 0.9)
PAR = Parameter("par", "PAR", "Chance that a remembered value is nudged.", 0.3)
BW = width("bw", "bw", "Largest nudge: a length, or % of the range.", 0.01)
PAR_MIN = Parameter("par_min", "PAR min", "The pitch-adjusting rate at the start.", 0.01)
PAR_MAX = Parameter("par_max", "PAR max", "The pitch-adjusting rate at the end.", 0.99)
BW_MAX = width("bw_max", "bw max", "The largest nudge at the start.", "5%", _TINY)
BW_MIN = width("bw_min", "bw min", "The largest nudge at the end.", 1e-6, _TINY)
CROSSOVER = Parameter("cr", "CR", "Chance that a value takes the new form.", 0.9)
MOST_ELITES = 20
ELITES = count("elites", "Elites", "Best members that outlive each generation.", 2, 0, MOST_ELITES, (0, 10))
MUTATION = Parameter("pm", "pm", "Chance that a value is drawn at random.", 0.01, slider=(0, 0.5))

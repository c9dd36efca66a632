"""A drawing of a design as data, in the design's own units with y running up."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hsgui.problems.labels import name_and_unit
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, bottom, right, top


class Style(Enum):
    """What kind of thing a part is, which decides how it is painted."""

    SOLID = auto()  # a part whose size is being chosen
    SHADED = auto()  # the same, further from the viewer
    CLEAR = auto()  # the same, with what lies behind it showing through
    DARK = auto()  # a small part that must stand out
    FIXED = auto()  # a part that is given
    GROUND = auto()  # what the design is fixed to
    CONTENTS = auto()
    HOLE = auto()
    CENTRE_LINE = auto()
    THIN_LINE = auto()
    FORCE = auto()  # an arrow from the first point to the second


class Side(Enum):
    """Where a callout's label goes. The value is the direction of y."""

    ABOVE = 1
    BELOW = -1


class Part(NamedTuple):
    """One outline or line of a sketch. It is `broken` if it fails one of the design's limits."""

    name: str
    points: Floats
    style: Style = Style.SOLID
    broken: bool = False


class Label(NamedTuple):
    """A named quantity that is written on a drawing."""

    name: str
    value: str
    unit: str = ""
    broken: bool = False
    is_variable: bool = False

    @property
    def quantity(self) -> str:
        return f"{self.value} {self.unit}".strip()


class Callout(NamedTuple):
    """A label above or below the drawing. It names the distance from `start` to `end`, or else the point `start`."""

    label: Label
    side: Side
    start: Point
    end: Point | None = None
    offset: Point = (0.0, 0.0)  # from the measured points to the dimension line

    @property
    def line(self) -> tuple[Point, Point]:
        """The two ends of the dimension line, which coincide if only a point is named."""
        x1, y1 = self.start
        x2, y2 = self.end or self.start
        across, up = self.offset
        return (x1 + across, y1 + up), (x2 + across, y2 + up)


class Tag(NamedTuple):
    """A label on the drawing itself."""

    label: Label
    at: Point
    widest_value: str  # room is kept for it, so that the lettering does not change during a run
    toward: Point = (0.0, 0.0)  # the side of `at` on which it lies; it is centred by default
    framed: bool = False


@dataclass
class Sketch:
    """The parts of a drawing, and its labels."""

    parts: list[Part] = field(default_factory=list)  # from back to front
    callouts: list[Callout] = field(default_factory=list)
    tags: list[Tag] = field(default_factory=list)
    least_size: Point = (0.0, 0.0)  # the view is never smaller, so that designs near the best share one scale
    remark: str = ""  # written beneath a design that has no limits

    def add(self, name: str, points: Floats | Sequence[Point], style: Style, broken: bool = False) -> None:
        self.parts.append(Part(name, np.asarray(points, dtype=float), style, broken))

    @cached_property
    def extent(self) -> Box:
        """The box around the parts and the dimension lines of the finished sketch."""
        lines = [np.array(callout.line) for callout in self.callouts]
        points = np.concatenate([part.points for part in self.parts] + lines)
        left, bottom = points.min(axis=0).tolist()
        right, top = points.max(axis=0).tolist()
        return left, bottom, right, top

    def frame(self, rivals: Sequence["Sketch"] = ()) -> Box:
        """Return a box about this sketch that could hold any of its rivals, so that a race is drawn at one scale."""
        width, height = self.least_size
        for sketch in (self, *rivals):
            left, bottom, right, top = sketch.extent
            width = max(width, right - left)
            height = max(height, top - bottom)
        left, bottom, right, top = self.extent
        return (
            (left + right - width) / 2,
            (bottom + top - height) / 2,
            (left + right + width) / 2,
            (bottom + top + height) / 2,
        )


@dataclass(frozen=True)
class Design:
    """One point of a design problem, with what its drawing needs to know."""

    x: tuple[float, ...]
    names: tuple[str, ...]  # of the variables, each with any unit in brackets
    g: tuple[float, ...] = ()  # the constraints' values
    limits: tuple[str, ...] = ()  # their names
    tolerance: float = 0.0
    aspect: float = 1.0  # the room's width over its height, for a diagram that has no true shape

    @property
    def broken(self) -> list[str]:
        return [name for name, g in zip(self.limits, self.g, strict=True) if not g <= self.tolerance]

    def g_of(self, limit: str) -> float:
        return self.g[self.limits.index(limit)]

    def breaks(self, *limits: str) -> bool:
        """Whether the design fails any of the limits of these names."""
        return any(self.g_of(limit) > self.tolerance for limit in limits)

    def label(self, j: int, broken: bool = False) -> Label:
        """Return the name, value and unit of variable j."""
        name, unit = name_and_unit(self.names[j])
        return Label(name, shown(self.x[j]), unit, broken, is_variable=True)

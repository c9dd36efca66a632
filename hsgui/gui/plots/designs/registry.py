"""Which problems have drawings."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hsgui.gui.plots.designs import beam, gear_train, network, reducer, spring, truss, vessel
from hsgui.gui.plots.designs.sketch import Design, Sketch
from hsgui.problems.function import Function

_LARGEST_VARIABLE = 1000  # widened bounds could otherwise ask for millions of teeth or turns


class DesignDrawing(NamedTuple):
    """How one design problem is drawn, and the note that explains its drawing."""

    sketch: Callable[[Design], Sketch]
    note: str
    shows_limits: bool = False  # the sketch itself says how near each limit is, so it needs no gauges


DRAWINGS = {
    "pressure-vessel": DesignDrawing(vessel.sketch, vessel.NOTE),
    "welded-beam": DesignDrawing(beam.sketch, beam.NOTE),
    "spring": DesignDrawing(spring.sketch, spring.NOTE),
    "gear-train": DesignDrawing(gear_train.sketch, gear_train.NOTE),
    "speed-reducer": DesignDrawing(reducer.sketch, reducer.NOTE),
    "truss-10": DesignDrawing(truss.sketch, truss.NOTE, shows_limits=True),
    "water-network": DesignDrawing(network.sketch, network.NOTE, shows_limits=True),
}


def drawing_for(function: Function) -> DesignDrawing | None:
    """Return a built-in design's drawing. A user's function has none, whatever it is called."""
    return DRAWINGS.get(function.name) if "design" in function.traits else None


def can_be_drawn(design: Design) -> bool:
    """Whether the design has a shape. With other bounds or a shift, a length may be negative."""
    return all(0 < value <= _LARGEST_VARIABLE for value in design.x) and bool(np.isfinite(design.g).all())

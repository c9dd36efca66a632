"""Outlines that several designs use, as arrays of points."""

import math

import numpy as np

from hsgui.gui.plots.designs.sketch import Point
from hsgui.support.arrays import Floats

# A standard tooth, from root to root: shares of the angle between teeth, and heights above the pitch circle in modules.
_TOOTH_ANGLES = np.array([-0.33, -0.24, -0.11, 0.11, 0.24, 0.33])
_TOOTH_HEIGHTS = np.array([-1.25, 0.0, 1.0, 1.0, 0.0, -1.25])


def rectangle(left: float, bottom: float, right: float, top: float) -> Floats:
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def _around(centre: Point | Floats, radii: float | Floats, angles: Floats) -> Floats:
    return np.column_stack([centre[0] + radii * np.cos(angles), centre[1] + radii * np.sin(angles)])


def arc(centre: Point | Floats, radius: float, start: float = 0.0, turn: float = math.tau, points: int = 49) -> Floats:
    """Return part of a circle, or by default all of it. Angles are in radians, anticlockwise from the right."""
    return _around(centre, radius, start + turn / (points - 1) * np.arange(points))


def rod(start: Point, end: Point, thickness: float) -> Floats:
    """Return a straight bar with round ends."""
    heading = math.atan2(end[1] - start[1], end[0] - start[0])
    first_cap = arc(start, thickness / 2, heading + math.pi / 2, math.pi, points=9)
    last_cap = arc(end, thickness / 2, heading - math.pi / 2, math.pi, points=9)
    return np.concatenate([first_cap, last_cap])


def gear(centre: Point, teeth: float, module: float, first_tooth: float = 0.0) -> Floats:
    """Return a spur gear, whose pitch diameter is its teeth times its module. `first_tooth` is that tooth's angle."""
    count = max(round(teeth), 1)
    angles = first_tooth + math.tau / count * (np.arange(count)[:, None] + _TOOTH_ANGLES).ravel()
    radii = module * np.maximum(teeth / 2 + np.tile(_TOOTH_HEIGHTS, count), 0)
    return _around(centre, radii, angles)


def driven_gear(centre: Point, teeth: float, module: float) -> Floats:
    """Return a gear with a gap on its left, to take the first tooth of the gear that drives it."""
    return gear(centre, teeth, module, first_tooth=math.pi + math.pi / teeth)

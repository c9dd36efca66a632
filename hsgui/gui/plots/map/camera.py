"""A camera that follows the memory as it shrinks."""

import numpy as np

from hsgui.gui.plots.base.motion import share_covered
from hsgui.support.arrays import Floats

_ROOM = 2.2  # a new view is this many times as wide as the memory
_TOO_LOOSE = 5.0
_CLOSEST = 1e-9
_EASE_SECONDS = 0.1  # in which the camera covers 63% of its way
_MOMENT_SECONDS = 0.005  # in less, a camera that is free to move may not be seen to


def framing(points: Floats, view: Floats, home: Floats) -> Floats:
    """`view` if it still suits the points, or else a view of the same shape as `home` that does."""
    spans = np.diff(home)[:, 0]
    low, high = points.min(axis=0), points.max(axis=0)
    closest = _CLOSEST * max(1.0, float((np.abs(home).max(axis=1) / spans).max()))
    size, share = max(float(((high - low) / spans).max()), closest), float(np.diff(view)[0, 0] / spans[0])
    if (low >= view[:, 0]).all() and (high <= view[:, 1]).all() and share < _TOO_LOOSE * size:
        return view
    half = min(1.0, _ROOM * size) * spans / 2
    centre = np.minimum(np.maximum((low + high) / 2, home[:, 0] + half), home[:, 1] - half)
    return np.column_stack([centre - half, centre + half])


def eased(view: Floats, goal: Floats, seconds: float) -> Floats:
    """Move the view toward `goal` for so many seconds, at an even rate of zoom. On arrival, returns `goal` itself."""
    share = share_covered(seconds, _EASE_SECONDS)
    width, goal_width = float(np.diff(view)[0, 0]), float(np.diff(goal)[0, 0])
    if share == 1 or np.abs(view - goal).max() < 0.01 * goal_width:
        return goal
    if abs(goal_width / width - 1) < 1e-3:
        return view + share * (goal - view)
    return view + (width * (goal_width / width) ** share - width) / (goal_width - width) * (goal - view)


def is_held(before: Floats, after: Floats, seconds: float) -> bool:
    """Return whether a plot's limits have kept its view from moving, although it had that long to move."""
    return seconds > _MOMENT_SECONDS and np.array_equal(before, after)

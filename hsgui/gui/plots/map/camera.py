"""A camera that follows the memory as it shrinks. A view is an array of [[left, right], [bottom, top]]."""

import numpy as np

from hsgui.gui.plots.base.motion import share_covered
from hsgui.support.arrays import Floats

_ROOM = 2.2  # a new view is this many times as wide as the memory
_TOO_LOOSE = 5.0  # a view this many times as wide as the memory is replaced
_CLOSEST = 1e-9  # the least size of the memory, as a share of the whole map
_EASE_SECONDS = 0.1  # in which the camera covers 63% of its way
_MOMENT_SECONDS = 0.005  # in less, a camera that is free to move may not be seen to


def framing(points: Floats, view: Floats, home: Floats) -> Floats:
    """Return `view` if it still suits the points, or else a new view of them.

    `home` is the whole map. A new view has its shape, and lies within it.
    """
    spans = np.diff(home)[:, 0]
    low = points.min(axis=0)
    high = points.max(axis=0)
    closest = _CLOSEST * max(1.0, float((np.abs(home).max(axis=1) / spans).max()))  # floats are coarser far from 0
    points_share = max(float(((high - low) / spans).max()), closest)
    view_share = float(np.diff(view)[0, 0] / spans[0])
    holds_all = (low >= view[:, 0]).all() and (high <= view[:, 1]).all()
    if holds_all and view_share < _TOO_LOOSE * points_share:
        return view
    half = min(1.0, _ROOM * points_share) * spans / 2
    centre = np.minimum(np.maximum((low + high) / 2, home[:, 0] + half), home[:, 1] - half)
    return np.column_stack([centre - half, centre + half])


def eased(view: Floats, goal: Floats, seconds: float) -> Floats:
    """Move the view toward `goal` for so many seconds, at an even rate of zoom. On arrival, returns `goal` itself."""
    share = share_covered(seconds, _EASE_SECONDS)
    width = float(np.diff(view)[0, 0])
    goal_width = float(np.diff(goal)[0, 0])
    if share == 1 or np.abs(view - goal).max() < 0.01 * goal_width:
        return goal
    if abs(goal_width / width - 1) < 1e-3:  # it only pans
        return view + share * (goal - view)
    new_width = width * (goal_width / width) ** share
    return view + (new_width - width) / (goal_width - width) * (goal - view)


def is_held(before: Floats, after: Floats, seconds: float) -> bool:
    """Return whether a plot's limits have kept its view from moving, although it had that long to move."""
    return seconds > _MOMENT_SECONDS and np.array_equal(before, after)

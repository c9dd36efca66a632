"""Where the camera of a cloud looks: at the wide view that all clouds share, or closely at one that has shrunk.

A view is [[left, right], [bottom, top]], in the problem's units.
"""

import numpy as np

from hsgui.gui.plots.map import camera
from hsgui.playback.variance import NamedCloud
from hsgui.support.arrays import Floats

ROOM = 1.15  # the wide view reaches this many times as far as the farthest member so far
_ROOM_AT_START = 1.3  # and at least this many times as far as the range
_MOST_ROOM_FOR_THEORY = 2.5  # a prediction further out than this would leave the members too small to see
_TOO_SMALL = 1 / 10  # of the wide view; the camera closes in on a cloud that is smaller
_LARGE_ENOUGH = 1 / 5  # and goes back once it is larger. The gap between the two keeps the camera calm.
_REMEMBERED_GENERATIONS = 15


def reach_for(named: NamedCloud, centre: Floats, predicted: float) -> Floats:
    """Return how far across and up the wide view must reach: to every member so far, and if it can to `predicted`."""
    settings = named.settings
    cloud = named.cloud
    farthest = np.abs(cloud.extent - centre[:, None]).max(axis=1)
    range_off_centre = abs(sum(settings.bounds) / 2 - centre[0])
    least = _ROOM_AT_START * settings.half_range + range_off_centre
    reach = np.fmax(ROOM * farthest, least)
    if settings.clamp:
        return reach
    to_prediction = ROOM * (np.abs(cloud.mean - centre) + predicted)
    return np.fmax(reach, np.minimum(to_prediction, _MOST_ROOM_FOR_THEORY * reach.max()))


def view_around(centre: Floats, reach: Floats) -> Floats:
    """Return the view that reaches so far across and up from a centre, both ways."""
    return np.column_stack([centre - reach, centre + reach])


def points_to_frame(named: NamedCloud, has_selection: bool) -> Floats:
    """Return the points that a close view must hold, or none if the cloud should never be magnified."""
    settings = named.settings
    if has_selection:
        return named.cloud.members
    if settings.hmcr == 1 and settings.par == 0:  # these members really become one point, which is best seen from afar
        return np.zeros((0, 2))
    if settings.hmcr == 1:
        return named.cloud.members
    # Random selection throws a member far away now and then. The camera must not jump out and in each time.
    return named.cloud.history[-_REMEMBERED_GENERATIONS:].reshape(-1, 2)


def close_view(points: Floats, wide: Floats, earlier: Floats | None) -> Floats | None:
    """Return a view that magnifies the points, or None if the wide view shows them well enough.

    `earlier` is the close view so far, if there is one. It is kept for as long as it suits the points.
    """
    if not len(points):
        return None
    size = (np.ptp(points, axis=0) / np.ptp(wide, axis=1)).max()
    size_limit = _TOO_SMALL if earlier is None else _LARGE_ENOUGH
    if not 0 < size < size_limit:
        return None
    low, high = wide.T
    if (points < low).any() or (points > high).any():
        return None
    return camera.framing(points, wide if earlier is None else earlier, wide)

"""Labels for members that lie so close together that they look like one."""

import numpy as np

from hsgui.gui.plots.map.end_points import bubbles_of, count_at_rim
from hsgui.gui.plots.map.landscape_map import MapPlot
from hsgui.support.arrays import Floats

_SAME_PLACE = 0.03  # as a share of the view
_FEWEST = 3
_LEAST_SHARE = 0.1  # of the memory
_MOST_MEMBERS = 500
_MARK_RADIUS = 13  # of the largest mark that may lie on a pile


def label_piles(plot: MapPlot, members: Floats) -> None:
    """Say how many members each large pile holds. `members` has a column for each of the map's two variables."""
    if len(members) > _MOST_MEMBERS:
        return
    reach = _SAME_PLACE * np.diff(plot.ranges)[:, 0]
    from_middle = np.abs((members - np.median(members, axis=0)) / reach).sum(axis=1)
    piles = bubbles_of(members, costs=from_middle, reach=reach)  # so piles form around the most central members
    for pile in piles:
        count = len(pile.seeds)
        # With more members just outside it, the count would be taken for that of the whole group.
        if count >= max(_FEWEST, _LEAST_SHARE * len(members)) and not count_at_rim(pile, piles, reach):
            text = f"all {count} members" if count == len(members) else f"{count} members"
            plot.labels.add_count(text, plot.to_pixels(pile.centre), plot.look.px(_MARK_RADIUS), plot.look.theme.ink)

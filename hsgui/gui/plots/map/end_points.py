"""Where other seeds ended. Those that ended close together share one bubble, whose area counts them."""

import math
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QPainter

from hsgui.gui.appearance.look import GREEN, Look, translucent
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.base.strokes import faded
from hsgui.gui.plots.map.landscape_map import MapPlot
from hsgui.playback.seeds.other_seeds import Spread
from hsgui.support.arrays import Floats

_SAME_PLACE = 0.03  # as a share of each variable's range, at the whole map's zoom
_FEWEST_LABELLED = 20  # seeds in a bubble
_LABELLED = 4  # of the largest bubbles
_MOST_AT_THE_RIM = 0.25  # seeds just outside a bubble, for each one inside. With more, its count is only an accident.


@lru_cache(maxsize=256)
def marker(look: Look, count: int = 1) -> markers.Marker:
    """Return the marker of a bubble of so many seeds."""
    fill = translucent(look.theme.seeds if look.theme.dark else GREEN, 0.3)
    return markers.Marker("circle", radius=round(2.5 + 1.5 * count**0.5), fill=fill, edge=look.theme.seeds, width=1.2)


class Bubble(NamedTuple):
    """A group of seeds that ended close together."""

    centre: Floats  # where the best of its seeds ended, in the problem's units
    seeds: np.ndarray


def bubbles_of(ends: Floats, costs: Floats, reach: Floats) -> list[Bubble]:
    """Group the seeds that ended within `reach` of a better one, and return the largest group first."""
    places = (ends / reach) @ (1, 1j)  # as complex numbers, so that `abs` gives distances
    waiting = np.argsort(costs, kind="stable")
    bubbles = []
    while len(waiting):
        near = np.abs(places[waiting] - places[waiting[0]]) < 1
        near[0] = True  # even if its place is undefined
        bubbles.append(Bubble(ends[waiting[0]], np.sort(waiting[near]) + 1))
        waiting = waiting[~near]
    return sorted(bubbles, key=lambda bubble: -len(bubble.seeds))


def count_at_rim(bubble: Bubble, bubbles: list[Bubble], reach: Floats) -> int:
    """Count what is in the bubbles that touch this one."""
    others = [other for other in bubbles if other is not bubble]
    return sum(len(other.seeds) for other in others if np.hypot(*(other.centre - bubble.centre) / reach) < 2)


def worth_counting(bubbles: list[Bubble], reach: Floats) -> list[Bubble]:
    """Return the bubbles that get a label: the largest ones, if each is a place of its own and not part of a smear."""
    chosen = []
    for bubble in bubbles[:_LABELLED]:
        count = len(bubble.seeds)
        if count < max(_FEWEST_LABELLED, len(bubbles[0].seeds) / 2):
            break
        if count_at_rim(bubble, bubbles, reach) <= _MOST_AT_THE_RIM * count:
            chosen.append(bubble)
    return chosen


class EndPoints:
    """The bubbles on one map: it groups the seeds, draws them, and finds those under the mouse."""

    def __init__(self, plot: MapPlot) -> None:
        self._plot = plot
        self.spread: Spread | None = None
        self.current = True  # otherwise the seeds are those of earlier settings, and are drawn faintly
        self._key: object = None  # what the bubbles were worked out for
        self._bubbles: list[Bubble] = []
        self._counted: list[Bubble] = []

    @property
    def bubbles(self) -> list[Bubble]:
        """Return the bubbles. They split each time that the zoom doubles, and do not depend on the map's size."""
        plot = self._plot
        if self.spread is None or plot.problem is None or self.spread.ends.shape[1] <= max(plot.variables):
            return []
        doublings = max(0, round(math.log2(plot.magnification)))
        reach = _SAME_PLACE * np.diff(plot.domain)[:, 0] / 2**doublings
        key = self.spread, plot.variables, reach.tobytes()
        if key != self._key:
            costs = -self.spread.values if plot.problem.maximize else self.spread.values
            self._key = key
            self._bubbles = bubbles_of(self.spread.ends[:, plot.variables], costs, reach)
            self._counted = worth_counting(self._bubbles, reach)
        return self._bubbles

    def draw(self, painter: QPainter, labelled: bool) -> None:
        """Draw the bubbles. If they are `labelled`, the largest get their counts."""
        plot = self._plot
        opacity = 1.0 if labelled else 0.8
        if not self.current:
            opacity *= 0.5
        with faded(painter, opacity):
            for kind, bubbles in groupby(self.bubbles, key=lambda bubble: marker(plot.look, len(bubble.seeds))):
                spots = plot.to_pixels([bubble.centre for bubble in bubbles])
                markers.stamp(painter, plot.look, kind, spots)
                plot.labels.avoid_discs(spots, kind.radius * plot.look.scale)
        if not (labelled and self.current and self.bubbles):
            return
        for rank, (centre, seeds) in enumerate(self._counted):
            radius = marker(plot.look, len(seeds)).radius * plot.look.scale
            plot.labels.add_count(f"{len(seeds)} seeds", plot.to_pixels(centre), radius, GREEN, is_minor=rank > 0)

    def seeds_at(self, pixel: Floats) -> list[int]:
        """Return the seeds of the smallest bubble under that pixel."""
        look = self._plot.look
        for centre, seeds in reversed(self.bubbles if self.current else []):
            if np.hypot(*(self._plot.to_pixels(centre) - pixel)) <= look.px(2 + marker(look, len(seeds)).radius):
                return seeds.tolist()
        return []

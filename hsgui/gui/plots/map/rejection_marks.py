"""Marks for the candidates that a niching rule rejects, so that a full peak is seen rejecting them."""

import numpy as np
from PySide6.QtGui import QPainter

from hsgui.algorithms.core.tracing import BELOW_NEIGHBOURS, CROWDED
from hsgui.engine.snapshot import Verdicts
from hsgui.gui.appearance.look import ORANGE, PURPLE, Look
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.base.strokes import faded
from hsgui.gui.plots.map.landscape_map import MapPlot

_SECONDS_SEEN = 0.5  # at the scene's speed
_FEWEST_EVALUATIONS_SEEN = 20
_MOST_SEEN = 12
_FADES = 4  # steps in which a mark fades out
_GROWTH = 5  # pixels that a mark's radius gains with each fade, so that it shows around a cluster of members
REASONS = {CROWDED: "too many neighbours", BELOW_NEIGHBOURS: "not better than neighbours"}


def rejection_marker(look: Look, reason: int) -> markers.Marker:
    """Return the marker for a candidate that was rejected for that reason."""
    return {
        CROWDED: markers.Marker("ring", radius=6, fill=None, edge=ORANGE, width=2.6, halo=look.theme.paper),
        BELOW_NEIGHBOURS: markers.Marker("down", radius=5.5, fill=None, edge=PURPLE, width=2.2, halo=look.theme.paper),
    }.get(reason, markers.rejected(look))


def draw_rejections(painter: QPainter, plot: MapPlot, verdicts: Verdicts, pace: float) -> None:
    """Mark the latest candidates that beat their rival and were still refused. Marks ripple outward and fade."""
    if not len(verdicts.ages):
        return
    oldest_seen = np.sort(verdicts.ages)[:_MOST_SEEN][-1] + 1
    lifetime = min(max(_FEWEST_EVALUATIONS_SEEN, pace * _SECONDS_SEEN), oldest_seen)
    fades = verdicts.ages * _FADES // lifetime
    spots = plot.locate(verdicts.points)
    for fade in reversed(range(_FADES)):
        with faded(painter, 1 - fade / _FADES):
            for reason in (CROWDED, BELOW_NEIGHBOURS):
                chosen = (fades == fade) & (verdicts.reasons == reason)
                marker = rejection_marker(plot.look, reason)
                markers.stamp(painter, plot.look, marker._replace(radius=marker.radius + _GROWTH * fade), spots[chosen])

"""Where the next harmony can land: a grid of dots if it can only be copied, and otherwise shading."""

from functools import cached_property

import numpy as np
from PySide6.QtGui import QImage, QPainter

from hsgui.gui.appearance.look import VERMILLION, Look, rgba, translucent
from hsgui.gui.plots.base import markers, strokes
from hsgui.gui.plots.base.rank_colours import image_of
from hsgui.gui.plots.map.landscape_map import MapPlot
from hsgui.support.arrays import Floats

_CELLS = 128  # along each side of the shading
_EVERYWHERE = 0.3  # the shade of a cell that gets its even share
_DARKEST = 0.65  # so that the marks of a step show through
_MOST_MEMBERS_FOR_DOTS = 8  # a larger memory has too many crossings to count


def crossing_marker(look: Look) -> markers.Marker:
    """Return the dot for a crossing. It is larger than a member, so that it shows around one."""
    return markers.Marker("circle", radius=7, fill=translucent(VERMILLION, 0.4), edge=VERMILLION, width=1.2)


def shading_marker(look: Look) -> markers.Marker:
    return markers.Marker("square", radius=7, fill=translucent(VERMILLION, 0.6), edge=look.theme.paper)


class Landings:
    """A sample of the next candidate's places. A crossing is a place whose two values are both some member's."""

    def __init__(self, sample: Floats, members: Floats) -> None:
        """Both have a row for each point, and a column for each of the map's two variables."""
        self._sample = sample
        self._members = members
        self._shading: QImage | None = None
        self._shaded_ranges = b""

    @cached_property
    def crossings(self) -> Floats | None:
        """Return the crossings on which the sample landed, or None if some of it landed elsewhere."""
        if len(self._members) > _MOST_MEMBERS_FOR_DOTS:
            return None
        across, up = (np.unique(values) for values in self._members.T)
        x, y = self._sample.T
        if not (np.isin(x, across).all() and np.isin(y, up).all()):
            return None
        is_hit = np.zeros((len(across), len(up)), bool)
        is_hit[np.searchsorted(across, x), np.searchsorted(up, y)] = True
        columns, rows = np.nonzero(is_hit)
        return np.column_stack([across[columns], up[rows]])

    def draw(self, painter: QPainter, plot: MapPlot) -> None:
        """Draw a dot and two lines through each crossing, or shading if the sample is not confined to those."""
        if self.crossings is None:
            self._draw_shading(painter, plot)
            return
        spots = plot.to_pixels(self.crossings)
        pen = plot.look.pen(VERMILLION, 1, alpha=0.5)
        for x in set(spots[:, 0].tolist()):
            strokes.line(painter, pen, (x, 0), (x, plot.area.height()))
        for y in set(spots[:, 1].tolist()):
            strokes.line(painter, pen, (0, y), (plot.area.width(), y))
        markers.stamp(painter, plot.look, crossing_marker(plot.look), spots)
        plot.labels.avoid(spots)

    def _draw_shading(self, painter: QPainter, plot: MapPlot) -> None:
        ranges = plot.ranges
        if self._shading is None or self._shaded_ranges != ranges.tobytes():
            self._shading = _density_image(self._sample, ranges)
            self._shaded_ranges = ranges.tobytes()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(plot.area, self._shading)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)


def _density_image(points: Floats, ranges: Floats) -> QImage:
    """Shade by the logarithm of the density, since copied values pile up on lines."""
    cells = np.floor((points - ranges[:, 0]) / np.diff(ranges)[:, 0] * _CELLS)
    across, up = cells[((cells >= 0) & (cells < _CELLS)).all(axis=1)].astype(int).T
    counts = np.bincount((_CELLS - 1 - up) * _CELLS + across, minlength=_CELLS**2).reshape(_CELLS, _CELLS)
    padded = np.pad(counts * _CELLS**2 / len(points), 1, mode="edge")
    # Blur each cell with its neighbours, first down the columns and then along the rows.
    padded = (padded[:-2] + 4 * padded[1:-1] + padded[2:]) / 6
    relative = (padded[:, :-2] + 4 * padded[:, 1:-1] + padded[:, 2:]) / 6
    pixels = np.empty((_CELLS, _CELLS, 4), np.uint8)
    pixels[:] = rgba(VERMILLION)
    pixels[..., 3] = 255 * np.minimum(_EVERYWHERE * np.log2(1 + relative) ** 0.8, _DARKEST)
    return image_of(pixels)

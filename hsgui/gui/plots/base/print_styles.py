"""Dashes and markers that tell curves apart on a page without colour."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base.markers import Marker
from hsgui.support.arrays import Floats

# Five dashes and twelve markers first pair up again at the sixty-first curve.
DASHES = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DotLine,
    Qt.PenStyle.DashDotLine,
    Qt.PenStyle.DashDotDotLine,
)
_SHAPES = ("circle", "square", "up", "diamond", "down", "hexagon")
_MARKERS_ON_A_CURVE = 5


def print_marker(look: Look, index: int, colour: str) -> Marker:
    """Return the marker of a chart's curve. Neighbours differ in shape, and in being filled or hollow."""
    rounds, shape = divmod(index, len(_SHAPES))
    is_hollow = (rounds + shape) % 2 == 1
    fill = look.theme.paper if is_hollow else colour
    return Marker(_SHAPES[shape], radius=3.2, fill=fill, edge=colour, width=1.1)


def marker_places(points: Floats, phase: float) -> Floats:
    """Return a few evenly spaced points on a curve of rising x.

    Curves with different phases, from 0 to 1, do not cover each other's markers where they coincide.
    """
    is_known = np.isfinite(points).all(axis=1)
    if not is_known.any():
        return points[:0]
    left, right = points[is_known, 0][[0, -1]]
    x = left + (right - left) * (np.arange(_MARKERS_ON_A_CURVE) + phase) / _MARKERS_ON_A_CURVE
    return np.column_stack([x, np.interp(x, points[:, 0], points[:, 1])])  # NaN in a gap, where none is drawn


def curve_numbers(colours: Sequence[str], labels: Sequence[str], styles: Sequence[Qt.PenStyle]) -> list[int]:
    """Give each curve the number of its marker.

    Curves of one colour belong together, as a run and the median of its other seeds do, and share a number. The
    exception is where colours have run out, so that two named curves would look the same.
    """
    numbers: dict[tuple[str, int], int] = {}
    named: list[tuple[str, Qt.PenStyle]] = []
    found = []
    for colour, label, style in zip(colours, labels, styles, strict=True):
        repeats = named.count((colour, style)) if label else 0
        found.append(numbers.setdefault((colour, repeats), len(numbers)))
        if label:
            named.append((colour, style))
    return found

"""Colouring a grid of costs by their rank, so that any landscape uses all the colours."""

from functools import cache

import numpy as np
from PySide6.QtGui import QImage

from hsgui.gui.appearance.look import Theme, rgba
from hsgui.support.arrays import Floats

LEVELS = 256  # of colour
_RANK_EXPONENT = 1.6  # gives the better ranks, where the search ends up, more of the colours


def ranked(costs: Floats) -> tuple[Floats, Floats]:
    """Return the level of each cost by its rank, and the cost that each of the LEVELS colours stands for.

    A level runs from 0 for the best to 1 for the worst, and is NaN where the cost is undefined.
    """
    finite = costs[np.isfinite(costs)]
    if not len(finite):
        return np.full(costs.shape, np.nan), finite
    ordered = np.sort(finite)
    scale = ordered[(np.linspace(0, 1, LEVELS) ** _RANK_EXPONENT * (len(ordered) - 1)).astype(int)]
    distinct, first, repeats = np.unique(scale, return_index=True, return_counts=True)
    distinct_levels = (first + (repeats - 1) / 2) / (LEVELS - 1)  # a repeated cost gets the middle of its levels
    # Interpolating between costs that are nearly zero would overflow, so they are first multiplied by a power of 2.
    _, largest_exponent = np.frexp(np.abs(distinct).max())
    doublings = -min(0, int(largest_exponent))
    levels = np.interp(np.ldexp(costs, doublings), np.ldexp(distinct, doublings), distinct_levels)
    return levels.clip(0, 1), scale


@cache
def colours(theme: Theme) -> np.ndarray:
    """Return the landscape's colours as LEVELS rows of RGBA, best first."""
    stops = np.array([rgba(stop) for stop in theme.ramp])
    levels = np.linspace(0, 1, LEVELS)
    stop_levels = np.linspace(0, 1, len(stops))
    channels = [np.interp(levels, stop_levels, channel) for channel in stops.T]
    return np.column_stack(channels).round().astype(np.uint8)


def image_of(channels: np.ndarray) -> QImage:
    """Convert an array of rows × columns × RGBA to an image."""
    pixels = np.ascontiguousarray(channels, dtype=np.uint8)
    return QImage(pixels.data, pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGBA8888).copy()


def heat_map(ranks: Floats, theme: Theme) -> QImage:
    """Colour a grid of levels from `ranked`, with a pixel for each cell. Undefined regions are hatched."""
    pixels = colours(theme)[(np.nan_to_num(ranks) * (LEVELS - 1)).astype(int)]
    if (undefined := np.isnan(ranks)).any():
        rows, columns = np.nonzero(undefined)
        stripe = (rows + columns) % max(4, len(ranks) // 45) < max(1, len(ranks) // 200)
        pixels[rows, columns] = np.array([rgba(theme.paper), rgba(theme.line)])[stripe.astype(int)]
    return image_of(pixels)

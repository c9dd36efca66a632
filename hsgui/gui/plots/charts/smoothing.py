"""Drawing a curve of many spikes as the median of each block of evaluations, within a band of its extremes."""

from dataclasses import replace

import numpy as np

from hsgui.gui.plots.charts.chart import Series
from hsgui.support.arrays import Floats

_SPIKE = 1e4  # a rise by this factor, from one point to the next
_MOST_SPIKES = 5  # that can be read one by one
_BLOCKS = 12


def is_spiky(values: Floats) -> bool:
    """Whether a curve leaps upward too often for each leap to be read."""
    return int((values[1:] / _SPIKE > values[:-1]).sum()) > _MOST_SPIKES


def block_length(evaluations: int) -> int:
    """Return a round number of evaluations for each block of a run."""
    return max(1, round(float(f"{evaluations / _BLOCKS:.1g}")))


def in_blocks(series: Series, length: int) -> Series:
    """Return the curve with one point for each block, and a band from the block's lowest value to its highest."""
    if not len(series.x):
        return series
    starts = np.flatnonzero(np.diff((series.x - 1) // length)) + 1  # the index at which each new block begins
    blocks = [np.sort(block) for block in np.split(series.y, starts)]
    lowest, medians, highest = np.array([block[[0, len(block) // 2, -1]] for block in blocks]).T
    x = np.array([(block[0] + block[-1]) / 2 for block in np.split(series.x, starts)])
    return replace(series, x=x, y=medians, band=(lowest, highest), shade=0.14)

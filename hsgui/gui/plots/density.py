"""Where the next harmony can land."""

import numpy as np
from PySide6.QtGui import QImage

from hsgui.gui.appearance.look import VERMILLION, rgba
from hsgui.gui.plots.backdrop import image_of
from hsgui.problems.native import Floats

_CELLS = 128
_EVERYWHERE = 0.3  # the shade of a cell that gets its even share


def density_image(landings: Floats, ranges: Floats) -> QImage:
    """Shaded by the logarithm of the density, since copied coordinates pile up on lines and points."""
    cells = np.floor((landings - ranges[:, 0]) / np.diff(ranges)[:, 0] * _CELLS)
    across, up = cells[((cells >= 0) & (cells < _CELLS)).all(axis=1)].astype(int).T
    counts = np.bincount((_CELLS - 1 - up) * _CELLS + across, minlength=_CELLS**2).reshape(_CELLS, _CELLS)
    padded = np.pad(counts * _CELLS**2 / len(landings), 1, mode="edge")
    padded = (padded[:-2] + 4 * padded[1:-1] + padded[2:]) / 6
    relative = (padded[:, :-2] + 4 * padded[:, 1:-1] + padded[:, 2:]) / 6
    pixels = np.empty((_CELLS, _CELLS, 4), np.uint8)
    pixels[:] = rgba(VERMILLION)
    pixels[..., 3] = 255 * np.minimum(_EVERYWHERE * np.log2(1 + relative) ** 0.8, 0.88)
    return image_of(pixels)

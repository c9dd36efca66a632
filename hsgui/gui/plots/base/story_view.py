"""What a story needs of the plot that it is drawn on, so that a map, a curve and a lens can all serve."""

from typing import Protocol

from PySide6.QtCore import QRectF

from hsgui.gui.appearance.look import Look
from hsgui.support.arrays import Floats


class View(Protocol):
    """A plot that can say where a point of the problem lies on it."""

    look: Look
    variables: tuple[int, ...]  # the first runs across, and any second one up

    @property
    def area(self) -> QRectF:
        """Its size in pixels, with the top left corner at the origin."""

    def locate(self, points: Floats) -> Floats:
        """Return the pixel positions of points, which have a row each and a column for every variable."""

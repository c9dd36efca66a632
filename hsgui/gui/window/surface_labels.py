"""The words and numbers on the 3-D surface. Import this only once OpenGL is known to work."""

from collections.abc import Sequence

from pyqtgraph.opengl import GLTextItem
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QVector3D

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.window.surface_geometry import Label

_FONT_SIZE = 13
_BOX_HEIGHT = 17
_PADDING = 6


class SurfaceLabels(GLTextItem):
    """Draws each label on a patch of the background colour, so that it can be read over the surface in either theme."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self._look = look
        self.texts: Sequence[Label] = ()  # the most important first
        self.drawn: list[tuple[str, QRectF]] = []

    def _placed(self) -> list[tuple[str, QRectF]]:
        """Return each text with its box in the view. One that would cover a more important one is left out."""
        projection = self.compute_projection()
        placed: list[tuple[str, QRectF]] = []
        for text, spot in self.texts:
            box = QRectF(0, 0, self._look.width_of(text, _FONT_SIZE) + _PADDING, _BOX_HEIGHT)
            box.moveCenter(projection.map(QVector3D(*spot)).toPointF())
            if not any(box.intersects(other) for _, other in placed):
                placed.append((text, box))
        return placed

    def paint(self) -> None:
        self.setupGLState()
        look = self._look
        self.drawn = self._placed()
        with QPainter(self.view()) as painter:
            painter.setRenderHint(QPainter.RenderHint.TextAntialiasing)
            painter.setFont(look.font(_FONT_SIZE))
            painter.setPen(look.pen(look.theme.ink))
            for text, box in self.drawn:
                painter.fillRect(box, tint(look.theme.paper, 0.85))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

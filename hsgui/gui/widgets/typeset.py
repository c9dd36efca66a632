"""Typeset mathematics."""

import re
import threading
from functools import lru_cache, partial

from PySide6.QtCore import QByteArray, QRectF, Slot
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.runtime.job import Job

SIZE = 17
_font_in_use = threading.Lock()  # ziamath reads glyphs through one cursor, and would keep a garbled one for good


@lru_cache(maxsize=256)
def typeset(latex: str, colour: str) -> bytes:
    """SVG for a formula. Empty if it cannot be set, as a lesson's author may have mistyped it."""
    if not latex:
        return b""
    import ziamath

    ziamath.config.svg2 = False  # Qt reads only SVG Tiny
    try:
        with _font_in_use:
            svg = ziamath.Latex(latex, size=SIZE, color=colour).svg()
    except Exception:  # ziamath and its LaTeX parser raise many unrelated types
        return b""
    # Qt's vector writers take a glyph's absent stroke for a solid one.
    return svg.replace("<svg ", '<svg stroke="#000" stroke-opacity="0" ', 1).encode()


def is_valid(latex: str) -> bool:
    """An unknown command is not refused by the typesetter, which would show it as it stands."""
    from latex2mathml.converter import convert

    try:
        return not re.search(r">\\[a-zA-Z]", convert(latex)) and latex.count("{") - latex.count("\\{") == latex.count(
            "}"
        ) - latex.count("\\}")
    except Exception:
        return False


def _typeset_with_source(latex: str, colour: str) -> tuple[str, bytes]:
    return latex, typeset(latex, colour)


class Typeset(QWidget):
    """A formula, shrunk if need be to fit. Until it is set, the one before stays."""

    def __init__(self, look: Look, height: int, size: float = SIZE) -> None:
        super().__init__()
        self.look, self.latex, self._size = look, "", size
        self._renderer, self._set_from = QSvgRenderer(self), ""
        self._job = Job(self, "typeset")
        self._job.done.connect(self._receive)
        self.setFixedHeight(look.px(height))
        self.setAccessibleName("Formula")

    def show_latex(self, latex: str) -> None:
        if latex != self.latex:
            self.latex = latex
            self.setAccessibleDescription(latex)
            self._job.ask(partial(_typeset_with_source, latex, self.look.theme.ink))

    @property
    def share_of_full_size(self) -> float:
        """How far the formula is shrunk to fit: 1 if not at all."""
        size = self._renderer.viewBoxF().size() * self._full_scale
        return 1.0 if size.isEmpty() else min(1.0, self.width() / size.width(), self.height() / size.height())

    @property
    def _full_scale(self) -> float:
        return self.look.scale * self._size / SIZE

    @Slot(object)
    def _receive(self, result: tuple[str, bytes]) -> None:
        self._set_from, svg = result
        self._renderer.deleteLater()
        self._renderer = QSvgRenderer(QByteArray(svg), self) if svg else QSvgRenderer(self)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            size = self._renderer.viewBoxF().size()
            if size.isEmpty():
                painter.setPen(self.look.pen(self.look.theme.muted))
                painter.drawText(QRectF(self.rect()), self._set_from[:200])
                return
            size *= self._full_scale * self.share_of_full_size
            target = QRectF(0, 0, size.width(), size.height())
            target.moveCenter(QRectF(self.rect()).center())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._renderer.render(painter, target)

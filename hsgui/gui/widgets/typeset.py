"""Typesetting LaTeX as SVG, and a widget that shows the result."""

import re
import threading
from functools import lru_cache, partial

from PySide6.QtCore import QByteArray, QRectF, Slot
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.runtime.job import Job

SIZE = 17  # of the type in the SVG
_LONGEST_FALLBACK = 200  # characters of LaTeX that are shown when it cannot be typeset
_font_in_use = threading.Lock()  # ziamath reads glyphs through one cursor, and would keep a garbled one for good


@lru_cache(maxsize=256)
def typeset(latex: str, colour: str) -> bytes:
    """Return a formula as SVG. That is empty if it cannot be typeset, as a lesson's author may have mistyped it."""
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
    """Return whether the LaTeX can be parsed, has only known commands, and closes as many braces as it opens.

    The typesetter does not refuse an unknown command, but would show it as it stands.
    """
    from latex2mathml.converter import convert

    try:
        mathml = convert(latex)
    except Exception:  # the parser raises many unrelated types
        return False
    has_unknown_command = re.search(r">\\[a-zA-Z]", mathml) is not None
    opened = latex.count("{") - latex.count("\\{")
    closed = latex.count("}") - latex.count("\\}")
    return opened == closed and not has_unknown_command


def _typeset_with_source(latex: str, colour: str) -> tuple[str, bytes]:
    return latex, typeset(latex, colour)


class Typeset(QWidget):
    """Shows a formula, shrunk if need be to fit. While another thread typesets a new one, the old one stays."""

    def __init__(self, look: Look, height: int, size: float = SIZE) -> None:
        super().__init__()
        self.look = look
        self.latex = ""  # the latest that was asked for
        self._shown_latex = ""
        self._size = size
        self._renderer = QSvgRenderer(self)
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
        self._shown_latex, svg = result
        self._renderer.deleteLater()
        self._renderer = QSvgRenderer(QByteArray(svg), self) if svg else QSvgRenderer(self)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            size = self._renderer.viewBoxF().size()
            if size.isEmpty():
                painter.setPen(self.look.pen(self.look.theme.muted))
                painter.drawText(QRectF(self.rect()), self._shown_latex[:_LONGEST_FALLBACK])
                return
            size *= self._full_scale * self.share_of_full_size
            target = QRectF(0, 0, size.width(), size.height())
            target.moveCenter(QRectF(self.rect()).center())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._renderer.render(painter, target)

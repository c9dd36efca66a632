"""The note in a plot's corner that says how much it is magnified."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import strokes
from hsgui.support.numerals import shown

LEAST_STATED = 1.5  # a smaller magnification gets no note


def state_magnification(painter: QPainter, look: Look, area: QRectF, magnification: float) -> QRectF:
    """Write the note at the top right of the area, and return the box that it takes."""
    times = float(f"{magnification:.2g}")  # rounded to two digits
    text = f"magnified {times:,.0f} times" if times >= 10 else f"magnified {times:g} times"
    if look.width_of(text, 12, bold=True) > area.width() - look.px(45):
        text = f"×{shown(times, 2)}"
    edge = look.theme.ink
    width, height = strokes.tag_size(look, text, edge)
    box = QRectF(area.width() - width - look.px(4), look.px(4), width, height)
    strokes.draw_tag(painter, look, text, box, edge)
    return box

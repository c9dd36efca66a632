"""The words under a plot. Text is only ever drawn, never interpreted."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.engine.caption import Caption, Phrase
from hsgui.gui.appearance.look import GREEN, VERMILLION, Look, tint
from hsgui.gui.plots.base import markers

_SIZES = (16, 15, 14, 13, 12, 11, 10)
_SMALLEST_PRINTED = 11  # it is drawn at 12, with lines as close as they can be read
_SMALLEST_UNBROKEN = 13  # down to this size, smaller type is better than a tinted phrase on two lines


def badge_of(look: Look, phrase: Phrase) -> markers.Marker | None:
    """Return the mark that stands before a phrase: a tick or a cross for a condition, or its role's shape."""
    if phrase.passed is not None:
        return markers.Marker(*(("tick", 6, None, GREEN) if phrase.passed else ("cross", 6, None, VERMILLION)), 2.4)
    return None if phrase.role is None else markers.for_role(look, phrase.role, 5)


class CaptionBox(QWidget):
    """Its text never changes its height, so that the plot above never jumps; long captions are set smaller."""

    def __init__(self, look: Look, lines: float = 3) -> None:
        super().__init__()
        self.look = look
        self.caption: Caption = []
        self.set_lines(lines)
        self.setAccessibleName("Caption")

    def set_lines(self, lines: float) -> None:
        self.setMinimumSize(self.look.px(150), self.look.px(10 + 24 * lines))

    def show_caption(self, caption: Caption) -> None:
        if caption != self.caption:
            self.caption = caption
            self.setAccessibleDescription(self.text())
            if self.look.printed:  # the type cannot shrink, so a figure that is too small must be refused
                bottoms = [box.bottom() for _, box, _ in self._places(_SMALLEST_PRINTED)]
                self.setMinimumHeight(round(max(bottoms, default=0)))
            self.update()

    def text(self) -> str:
        return "\n".join(" ".join(phrase.text for phrase in line) for line in self.caption)

    def _places(self, size: int) -> Iterator[tuple[Phrase, QRectF, bool]]:
        """Each piece of a phrase, its box, and whether it is the first."""
        look = self.look
        margin, height, gap = look.px(14), look.px(size * 1.5), look.px(size * 0.35)
        right, y = self.width() - margin, float(look.px(5))
        for line in self.caption:
            x = float(margin)
            for phrase in line:
                width_of = partial(look.width_of, size=size, bold=phrase.strong)
                padding = height + gap if badge_of(look, phrase) else 0
                words, first = phrase.text.split(" "), True
                whole = padding + width_of(phrase.text)
                if x > margin and x + whole > right and (padding or whole < (right - margin) * 0.75):
                    x, y = margin, y + height
                while words:
                    fit = len(words)
                    while fit > 1 and x + padding + width_of(" ".join(words[:fit])) > right:
                        fit -= 1
                    width = padding + width_of(" ".join(words[:fit]))
                    if x + width <= right or x == margin:
                        yield phrase._replace(text=" ".join(words[:fit])), QRectF(x, y, width, height), first
                        words, x, first = words[fit:], x + width + gap, False
                    if words:
                        x, y = margin, y + height
            y += height

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        badges = sum(bool(badge_of(look, phrase)) for line in self.caption for phrase in line)
        for size in _SIZES:
            places = list(self._places(size))
            unbroken = (
                sum(bool(badge_of(look, phrase)) for phrase, *_ in places) <= badges or size <= _SMALLEST_UNBROKEN
            )
            if not places or (unbroken and places[-1][1].bottom() <= self.height()):
                break
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for phrase, box, first in places:
                if badge := badge_of(look, phrase):
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(tint(badge.fill or badge.edge, 0.2 if badge.fill else 0.0))
                    painter.drawRoundedRect(box.adjusted(0, 1, 0, -1), look.px(5), look.px(5))
                    centre = box.topLeft() + QPointF(box.height() / 2, box.height() / 2)
                    if first:
                        markers.stamp(painter, look, badge, (centre.x(), centre.y()))
                painter.setFont(look.font(size, phrase.strong))
                painter.setPen(look.pen(look.theme.ink))
                text_box = box.adjusted(box.height() if badge else 0, 0, look.px(40), 0)
                painter.drawText(text_box, Qt.AlignmentFlag.AlignVCenter, phrase.text)

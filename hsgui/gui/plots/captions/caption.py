"""The words under a plot. Text is only ever drawn, never interpreted."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.engine.caption import Caption, Phrase
from hsgui.gui.appearance.look import GREEN, VERMILLION, Look, tint
from hsgui.gui.plots.base import markers

_SIZES = (16, 15, 14, 13, 12, 11, 10)
_SMALLEST_PRINTED = 11  # it is drawn at 12, with lines as close as they can be read
_SMALLEST_UNBROKEN = 13  # down to this size, smaller type is better than a tinted phrase on two lines


class _Piece(NamedTuple):
    """The part of a phrase that lies on one line."""

    phrase: Phrase  # with only that part of its text
    box: QRectF
    is_first: bool


def badge_of(look: Look, phrase: Phrase) -> markers.Marker | None:
    """Return the mark that stands before a phrase: a tick or a cross for a condition, or its role's shape."""
    if phrase.passed:
        return markers.Marker("tick", radius=6, fill=None, edge=GREEN, width=2.4)
    if phrase.passed is not None:
        return markers.Marker("cross", radius=6, fill=None, edge=VERMILLION, width=2.4)
    return None if phrase.role is None else markers.for_role(look, phrase.role, 5)


class CaptionBox(QWidget):
    """Draws a caption's phrases, wrapped, each with any badge and tint.

    Its text never changes its height, so that the plot above never jumps. Long captions are set smaller.
    """

    def __init__(self, look: Look, lines: float = 3) -> None:
        super().__init__()
        self.look = look
        self.caption: Caption = []
        self.set_lines(lines)
        self.setAccessibleName("Caption")

    def set_lines(self, lines: float) -> None:
        """Keep room for so many lines."""
        self.setMinimumSize(self.look.px(150), self.look.px(10 + 24 * lines))

    def show_caption(self, caption: Caption) -> None:
        if caption != self.caption:
            self.caption = caption
            self.setAccessibleDescription(self.text())
            if self.look.printed:  # the type cannot shrink, so a figure that is too small must be refused
                bottoms = [piece.box.bottom() for piece in self._pieces(_SMALLEST_PRINTED)]
                self.setMinimumHeight(round(max(bottoms, default=0)))
            self.update()

    def text(self) -> str:
        return "\n".join(" ".join(phrase.text for phrase in line) for line in self.caption)

    def _pieces(self, size: int) -> Iterator[_Piece]:
        """Lay the caption out in type of this size, breaking phrases between words where they must be broken."""
        look = self.look
        margin = look.px(14)
        height = look.px(size * 1.5)
        gap = look.px(size * 0.35)
        right = self.width() - margin
        y = float(look.px(5))
        for line in self.caption:
            x = float(margin)
            for phrase in line:
                width_of = partial(look.width_of, size=size, bold=phrase.strong)
                badge_room = height + gap if badge_of(look, phrase) else 0
                whole = badge_room + width_of(phrase.text)
                stays_whole = badge_room > 0 or whole < (right - margin) * 0.75
                if stays_whole and x > margin and x + whole > right:  # it starts on the next line
                    x = margin
                    y += height
                words = phrase.text.split(" ")
                is_first = True
                while words:
                    count = len(words)
                    while count > 1 and x + badge_room + width_of(" ".join(words[:count])) > right:
                        count -= 1
                    text = " ".join(words[:count])
                    width = badge_room + width_of(text)
                    if x + width <= right or x == margin:
                        yield _Piece(phrase._replace(text=text), QRectF(x, y, width, height), is_first)
                        words = words[count:]
                        x = x + width + gap
                        is_first = False
                    if words:
                        x = margin
                        y += height
            y += height

    def _largest_layout(self) -> tuple[int, list[_Piece]]:
        """Return the largest size of type that fits, or else the smallest, and the pieces at that size."""
        look = self.look
        badges = sum(1 for line in self.caption for phrase in line if badge_of(look, phrase))
        for size in _SIZES:
            pieces = list(self._pieces(size))
            if not pieces:
                break
            breaks_badged_phrase = sum(1 for piece in pieces if badge_of(look, piece.phrase)) > badges
            if breaks_badged_phrase and size > _SMALLEST_UNBROKEN:
                continue
            if pieces[-1].box.bottom() <= self.height():
                break
        return size, pieces

    def paintEvent(self, event: QPaintEvent) -> None:
        size, pieces = self._largest_layout()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for piece in pieces:
                self._draw_piece(painter, piece, size)

    def _draw_piece(self, painter: QPainter, piece: _Piece, size: int) -> None:
        look = self.look
        phrase, box, is_first = piece
        badge = badge_of(look, phrase)
        if badge:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(tint(badge.fill or badge.edge, 0.2 if badge.fill else 0.0))
            painter.drawRoundedRect(box.adjusted(0, 1, 0, -1), look.px(5), look.px(5))
            if is_first:
                centre = box.topLeft() + QPointF(box.height() / 2, box.height() / 2)
                markers.stamp(painter, look, badge, (centre.x(), centre.y()))
        painter.setFont(look.font(size, phrase.strong))
        painter.setPen(look.pen(look.theme.ink))
        text_box = box.adjusted(box.height() if badge else 0, 0, look.px(40), 0)  # wider, so that nothing is clipped
        painter.drawText(text_box, Qt.AlignmentFlag.AlignVCenter, phrase.text)

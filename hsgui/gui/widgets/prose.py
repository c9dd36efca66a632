"""Paragraphs with mathematics in them. Words go in as plain text, so none can become markup."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QByteArray, QRectF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextImageFormat,
    QTextOption,
)
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.widgets.typeset import SIZE, typeset

_SHARPNESS = 3  # picture pixels to one of the page
_MOST_SHARE = 0.45  # of the window's height, for words that share it with a scene
_SHRINKING = (1, 0.9, 0.8, 0.7, 0.6, 0.5)


class Paragraph(NamedTuple):
    pieces: Sequence[tuple[str, bool]]  # each with whether it is LaTeX
    size: float
    colour: str
    lead: str = ""  # a word in front, in the accent colour
    bold: bool = False
    centred: bool = False
    bullet: bool = False
    gap: float = 0  # above it


def _formula(latex: str, colour: str, pixels: int) -> QImage | None:
    """Padded so that its middle is the middle of the letters around it."""
    renderer = QSvgRenderer(QByteArray(svg)) if (svg := typeset(latex, colour)) else None
    if renderer is None or (box := renderer.viewBoxF()).isEmpty():
        return None
    scale, axis = _SHARPNESS * 1.08 * pixels / SIZE, -0.24 * SIZE
    reach = max(axis - box.top(), box.bottom() - axis)
    image = QImage(
        math.ceil(scale * box.width()), math.ceil(2 * scale * reach), QImage.Format.Format_ARGB32_Premultiplied
    )
    if image.isNull():
        return None
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        renderer.render(
            painter, QRectF(0, scale * (box.top() - axis + reach), scale * box.width(), scale * box.height())
        )
    return image


def _insert(cursor: QTextCursor, look: Look, paragraph: Paragraph, width: float) -> None:
    style = QTextCharFormat()
    style.setFont(look.font(paragraph.size, True))
    style.setForeground(QColor(look.theme.accent))
    cursor.insertText("•\t" if paragraph.bullet else f"{paragraph.lead} " if paragraph.lead else "", style)
    style.setFont(look.font(paragraph.size, paragraph.bold))
    style.setForeground(QColor(paragraph.colour))
    for text, is_math in paragraph.pieces:
        if (image := _formula(text, paragraph.colour, look.px(paragraph.size)) if is_math else None) is None:
            cursor.insertText(text, style)
            continue
        picture, shrink = QTextImageFormat(), min(1 / _SHARPNESS, (width - 4) / image.width())
        picture.setName(f"formula-{cursor.position()}")
        picture.setFont(style.font())
        picture.setWidth(image.width() * shrink)
        picture.setHeight(image.height() * shrink)
        picture.setVerticalAlignment(QTextCharFormat.VerticalAlignment.AlignMiddle)
        cursor.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), image)
        cursor.insertImage(picture)


def document(look: Look, paragraphs: Sequence[Paragraph], width: float) -> QTextDocument:
    made = QTextDocument()
    made.setDocumentMargin(0)
    cursor = QTextCursor(made)
    for index, paragraph in enumerate(paragraphs):
        block, indent = QTextBlockFormat(), look.px(paragraph.size) * paragraph.bullet
        block.setTopMargin(look.px(paragraph.gap))
        block.setAlignment(Qt.AlignmentFlag.AlignHCenter if paragraph.centred else Qt.AlignmentFlag.AlignLeft)
        block.setLeftMargin(indent)
        block.setTextIndent(-indent)
        block.setTabPositions([QTextOption.Tab(indent, QTextOption.TabType.LeftTab)])
        cursor.insertBlock(block) if index else cursor.setBlockFormat(block)
        _insert(cursor, look, paragraph, width)
    made.setTextWidth(width)
    return made


class Prose(QWidget):
    """It keeps room for the tallest of several wordings, so that nothing jumps when one replaces another."""

    def __init__(self, look: Look, name: str, fills: bool = False, enlarged_share: float = _MOST_SHARE) -> None:
        """Words that the lecturer has enlarged grow only until they take `enlarged_share` of the window's height."""
        super().__init__()
        self._enlarged_share = enlarged_share
        self.look, self._fills, self.top_aligned = look, fills, not fills
        self.wordings: Sequence[Sequence[Paragraph]] = ((),)
        self._document, self._needed = QTextDocument(), 0.0
        self.drawn_look = look  # smaller, if the words would not fit
        self.setAccessibleName(name)

    def show_words(self, shown: Sequence[Paragraph], *others: Sequence[Paragraph]) -> None:
        if (shown, *others) != self.wordings:
            self.wordings = shown, *others
            self.setAccessibleDescription(self.text())
            self._fit()

    def text(self) -> str:
        return "\n".join(f"{each.lead} {''.join(text for text, _ in each.pieces)}".strip() for each in self.wordings[0])

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fills or event.oldSize().width() != self.width():
            self._fit()

    @property
    def is_shrunk(self) -> bool:
        """Whether the words had to be set smaller than usual to fit."""
        return self.drawn_look.scale < self._usual_scale

    @property
    def _usual_scale(self) -> float:
        return self.look.scale / max(1.0, self.look.text_size)

    def _scales_and_rooms(self) -> Iterator[tuple[float, float]]:
        """Yield each scale to try, from the largest, with the height that the words may take at that scale."""
        whole = self.window().height()
        scale = self.look.scale
        while scale > self._usual_scale:
            yield scale, self.height() if self._fills else self._enlarged_share * whole
            scale *= 0.95
        for share in _SHRINKING:
            yield self._usual_scale * share, self.height() if self._fills else _MOST_SHARE * whole

    def _fit(self) -> None:
        shown, *others = self.wordings
        wordings = [shown, *(each for each in others if each != shown)]
        for scale, room in self._scales_and_rooms():
            self.drawn_look = replace(self.look, scale=scale)
            documents = [document(self.drawn_look, each, max(self.width(), 200)) for each in wordings]
            if (needed := max(each.size().height() for each in documents)) <= room:
                break
        self._document, self._needed = documents[0], needed
        if not self._fills:
            self.setFixedHeight(math.ceil(min(needed, room)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.translate(0, 0 if self.top_aligned else max(0, round(0.42 * (self.height() - self._needed))))
            self._document.drawContents(painter)

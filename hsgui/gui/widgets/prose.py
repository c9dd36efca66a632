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
_ENLARGED_STEP = 0.95  # enlarged words that do not fit shrink by this factor at a time, down to the usual size
_SHRUNK_SHARES = (1, 0.9, 0.8, 0.7, 0.6, 0.5)  # of the usual size, tried in turn after that
_FORMULA_ENLARGEMENT = 1.08  # over the size of the letters around it
_LETTER_MIDDLE = -0.24 * SIZE  # the y of the middle of a letter in a typeset formula, whose baseline is at 0
_FORMULA_MARGIN = 4  # pixels of the page's width that a formula leaves free
_LEAST_WIDTH = 200  # pixels
_SHARE_ABOVE = 0.42  # of the spare height, for words that stand a little above the middle


class Paragraph(NamedTuple):
    """One paragraph of text and formulas, with its style."""

    pieces: Sequence[tuple[str, bool]]  # each with whether it is LaTeX
    size: float
    colour: str
    lead: str = ""  # a word in front, in the accent colour
    bold: bool = False
    centred: bool = False
    bullet: bool = False
    gap: float = 0  # above it


def _formula_image(latex: str, colour: str, pixels: int) -> QImage | None:
    """Draw a formula to go with letters of that size, or return None if it cannot be typeset.

    The image is padded so that its middle is the middle of the letters around it.
    """
    svg = typeset(latex, colour)
    if not svg:
        return None
    renderer = QSvgRenderer(QByteArray(svg))
    box = renderer.viewBoxF()
    if box.isEmpty():
        return None
    scale = _SHARPNESS * _FORMULA_ENLARGEMENT * pixels / SIZE
    half_height = max(_LETTER_MIDDLE - box.top(), box.bottom() - _LETTER_MIDDLE)
    width = math.ceil(scale * box.width())
    height = math.ceil(2 * scale * half_height)
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    if image.isNull():
        return None
    image.fill(Qt.GlobalColor.transparent)
    top = scale * (box.top() - _LETTER_MIDDLE + half_height)
    with QPainter(image) as painter:
        renderer.render(painter, QRectF(0, top, scale * box.width(), scale * box.height()))
    return image


def _insert_formula(cursor: QTextCursor, image: QImage, style: QTextCharFormat, page_width: float) -> None:
    """Put a formula's image into the line, shrunk if it is wider than the page."""
    scale = min(1 / _SHARPNESS, (page_width - _FORMULA_MARGIN) / image.width())
    picture = QTextImageFormat()
    picture.setName(f"formula-{cursor.position()}")
    picture.setFont(style.font())
    picture.setWidth(image.width() * scale)
    picture.setHeight(image.height() * scale)
    picture.setVerticalAlignment(QTextCharFormat.VerticalAlignment.AlignMiddle)
    cursor.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), image)
    cursor.insertImage(picture)


def _insert_paragraph(cursor: QTextCursor, look: Look, paragraph: Paragraph, page_width: float) -> None:
    """Write a paragraph at the cursor. A formula that cannot be typeset is shown as its LaTeX."""
    style = QTextCharFormat()
    style.setFont(look.font(paragraph.size, bold=True))
    style.setForeground(QColor(look.theme.accent))
    if paragraph.bullet:
        cursor.insertText("•\t", style)
    elif paragraph.lead:
        cursor.insertText(f"{paragraph.lead} ", style)
    style.setFont(look.font(paragraph.size, paragraph.bold))
    style.setForeground(QColor(paragraph.colour))
    for text, is_math in paragraph.pieces:
        image = _formula_image(text, paragraph.colour, look.px(paragraph.size)) if is_math else None
        if image is None:
            cursor.insertText(text, style)
        else:
            _insert_formula(cursor, image, style, page_width)


def _block_format(look: Look, paragraph: Paragraph) -> QTextBlockFormat:
    """Return a paragraph's margins and alignment. A bullet hangs to the left of its lines."""
    indent = look.px(paragraph.size) if paragraph.bullet else 0
    block = QTextBlockFormat()
    block.setTopMargin(look.px(paragraph.gap))
    block.setAlignment(Qt.AlignmentFlag.AlignHCenter if paragraph.centred else Qt.AlignmentFlag.AlignLeft)
    block.setLeftMargin(indent)
    block.setTextIndent(-indent)
    block.setTabPositions([QTextOption.Tab(indent, QTextOption.TabType.LeftTab)])
    return block


def document(look: Look, paragraphs: Sequence[Paragraph], width: float) -> QTextDocument:
    """Lay the paragraphs out on a page of that width."""
    page = QTextDocument()
    page.setDocumentMargin(0)
    cursor = QTextCursor(page)
    for index, paragraph in enumerate(paragraphs):
        if index == 0:  # a new document already has one block
            cursor.setBlockFormat(_block_format(look, paragraph))
        else:
            cursor.insertBlock(_block_format(look, paragraph))
        _insert_paragraph(cursor, look, paragraph, width)
    page.setTextWidth(width)
    return page


class Prose(QWidget):
    """Shows paragraphs, in smaller type if they would not fit.

    It keeps room for the tallest of several wordings, so that nothing jumps when one replaces another.
    """

    def __init__(self, look: Look, name: str, fills: bool = False, enlarged_share: float = _MOST_SHARE) -> None:
        """With `fills`, the widget takes the height that its layout gives it. Otherwise it is as tall as its words.

        Words that the lecturer has enlarged grow only until they take `enlarged_share` of the window's height.
        """
        super().__init__()
        self._enlarged_share = enlarged_share
        self.look = look
        self._fills_its_room = fills
        self.top_aligned = not fills
        self.wordings: Sequence[Sequence[Paragraph]] = ((),)  # the first is on show
        self._document = QTextDocument()
        self._text_height = 0.0  # of the tallest wording
        self.drawn_look = look  # smaller, if the words would not fit
        self.setAccessibleName(name)

    def show_words(self, shown: Sequence[Paragraph], *others: Sequence[Paragraph]) -> None:
        """Show one wording, and keep room for the `others`."""
        if (shown, *others) != self.wordings:
            self.wordings = shown, *others
            self.setAccessibleDescription(self.text())
            self._fit()

    def text(self) -> str:
        """Return the words on show as plain text, with a line for each paragraph."""
        lines = []
        for paragraph in self.wordings[0]:
            words = "".join(text for text, _ in paragraph.pieces)
            lines.append(f"{paragraph.lead} {words}".strip())
        return "\n".join(lines)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fills_its_room or event.oldSize().width() != self.width():
            self._fit()

    @property
    def is_shrunk(self) -> bool:
        """Whether the words had to be set smaller than usual to fit."""
        return self.drawn_look.scale < self._usual_scale

    @property
    def _usual_scale(self) -> float:
        """The look's scale without any enlargement by the lecturer."""
        return self.look.scale / max(1.0, self.look.text_size)

    def _scales_and_rooms(self) -> Iterator[tuple[float, float]]:
        """Yield each scale to try, from the largest, with the height that the words may take at that scale."""
        window_height = self.window().height()
        scale = self.look.scale
        while scale > self._usual_scale:
            yield scale, self.height() if self._fills_its_room else self._enlarged_share * window_height
            scale *= _ENLARGED_STEP
        for share in _SHRUNK_SHARES:
            yield self._usual_scale * share, self.height() if self._fills_its_room else _MOST_SHARE * window_height

    def _fit(self) -> None:
        """Lay the words out at the largest scale at which every wording fits, or else at the smallest."""
        shown, *others = self.wordings
        wordings = [shown, *(each for each in others if each != shown)]
        for scale, room in self._scales_and_rooms():
            self.drawn_look = replace(self.look, scale=scale)
            documents = [document(self.drawn_look, each, max(self.width(), _LEAST_WIDTH)) for each in wordings]
            needed = max(each.size().height() for each in documents)
            if needed <= room:
                break
        self._document = documents[0]
        self._text_height = needed
        if not self._fills_its_room:
            self.setFixedHeight(math.ceil(min(needed, room)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            if not self.top_aligned:
                spare_height = self.height() - self._text_height
                painter.translate(0, max(0, round(_SHARE_ABOVE * spare_height)))
            self._document.drawContents(painter)

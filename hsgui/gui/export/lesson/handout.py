"""A lesson as a PDF to print. Without answers each scene is shown at its start, with room to write a prediction."""

from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QRectF
from PySide6.QtGui import QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument

from hsgui import __version__
from hsgui.gui.appearance.look import LIGHT, Look
from hsgui.gui.export.lesson.step_pictures import renderer_for, settings_in_words
from hsgui.gui.export.renderer import painting
from hsgui.gui.export.steps import Slow, Steps, seek
from hsgui.gui.teaching import wording
from hsgui.gui.widgets.prose import Paragraph, document
from hsgui.lessons.lesson import Lesson, Step
from hsgui.lessons.prose import pieces
from hsgui.lessons.slider import offered_values
from hsgui.playback.registry import playback_for
from hsgui.support import files

_LOOK = Look(LIGHT)
_MARGINS_MM = QMarginsF(18, 15, 18, 15)  # left, top, right and bottom
_RESOLUTION = 96  # pixels to the inch; the sizes below are in these pixels
_PICTURE_HEIGHT = 255
_WRITING_ROOM = 44
_GAP_BETWEEN_STEPS = 22
_GAP_BETWEEN_PARTS = 4
_GAP_ABOVE_QUESTION = 5
_LESSON_TITLE_SIZE = 26
_STEP_TITLE_SIZE = 17
_TEXT_SIZE = 13
_SMALL_PRINT_SIZE = 10


class _Space(NamedTuple):
    """Blank space between the parts of a page."""

    height: int  # if negative, the next part moves up


_Part = QTextDocument | QImage | _Space


def _height_of(part: _Part) -> float:
    if isinstance(part, QImage):
        return _PICTURE_HEIGHT
    if isinstance(part, _Space):
        return part.height
    return part.size().height()


class _Pages:
    """Sets parts one under another, and starts a new page when they no longer fit."""

    def __init__(self, writer: QPdfWriter, painter: QPainter) -> None:
        self._writer = writer
        self._painter = painter
        self._top = 0.0  # where the next part goes

    def text(self, paragraphs: list[Paragraph]) -> QTextDocument:
        """Lay out paragraphs to the width of the page."""
        return document(_LOOK, paragraphs, self._writer.width())

    def add(self, parts: list[_Part]) -> None:
        """Draw the parts, and leave a gap after them. They are kept on one page if they fit on one."""
        heights = [_height_of(part) for part in parts]
        self._make_room(sum(heights))
        for part, height in zip(parts, heights, strict=True):
            self._make_room(height)
            if isinstance(part, QImage):
                width = height * part.width() / part.height()
                self._painter.drawImage(QRectF((self._writer.width() - width) / 2, self._top, width, height), part)
            elif isinstance(part, QTextDocument):
                self._painter.translate(0, self._top)
                part.drawContents(self._painter)
                self._painter.resetTransform()
            self._top += height
        self._top += _GAP_BETWEEN_STEPS

    def _make_room(self, height: float) -> None:
        """Start a new page if this one has been drawn on and lacks that much room."""
        if self._top and self._top + height > self._writer.height():
            self._writer.newPage()
            self._top = 0


def write_handout(path: Path, lesson: Lesson, answers: bool) -> Steps[None]:
    """Write the lesson as a PDF of A4 pages, with or without the answers to its questions."""
    pictures = {}
    for index, step in enumerate(lesson.steps):
        if step.scene is not None:
            pictures[index] = yield from _picture(step, answers, share=index / len(lesson.steps))
    content = _as_pdf(lesson, pictures, answers)
    with files.replacing(path) as draft:
        draft.write_bytes(content)


def _picture(step: Step, answers: bool, share: float) -> Steps[QImage]:
    """Draw a step's scene: at its end if the answers are given, and otherwise as it opens."""
    assert step.scene is not None
    playback = yield Slow(partial(playback_for, step.scene))
    with closing(renderer_for(step.scene, LIGHT)) as renderer:
        try:
            frame = yield from seek(playback, playback.last if answers else step.scene.opening_position, share)
        finally:
            playback.rest()
        yield from renderer.show(frame.hiding(step.hidden(answers)))
        return renderer.image().convertToFormat(QImage.Format.Format_RGB32)


def _as_pdf(lesson: Lesson, pictures: dict[int, QImage], answers: bool) -> bytes:
    """Lay out the whole lesson. `pictures` are by the index of their step."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(_RESOLUTION)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(_MARGINS_MM, QPageLayout.Unit.Millimeter)
    writer.setTitle(lesson.title)
    writer.setCreator(f"hsgui {__version__}")
    with painting(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        pages = _Pages(writer, painter)
        title = Paragraph(_without_math(lesson.title), _LESSON_TITLE_SIZE, LIGHT.accent, bold=True)
        pages.add([pages.text([title]), _Space(-_GAP_BETWEEN_STEPS // 2)])  # only half a gap follows the title
        for index, step in enumerate(lesson.steps):
            if step.kind != "recap" or answers:  # a recap gives the answers
                pages.add(_parts(pages, step, pictures.get(index), answers, titled=step.title != lesson.title))
    return bytes(buffer.data().data())


def _without_math(text: str) -> list[tuple[str, bool]]:
    """Return the pieces of a paragraph in which nothing is taken for LaTeX."""
    return [(text, False)]


def _parts(pages: _Pages, step: Step, picture: QImage | None, answers: bool, titled: bool) -> list[_Part]:
    """Return a step from top to bottom: its words, its picture, its question, and room to write."""
    above = [Paragraph(pieces(step.title), _STEP_TITLE_SIZE, LIGHT.ink, bold=True)] if titled else []
    above += wording.text_and_points(step, _LOOK, _TEXT_SIZE, gap=_GAP_BETWEEN_PARTS)
    above += wording.formula(step, _LOOK, _TEXT_SIZE, revealed=answers, gap=_GAP_BETWEEN_PARTS)
    below = [Paragraph(_without_math(line), _SMALL_PRINT_SIZE, LIGHT.muted) for line in _small_print(step, answers)]
    below += wording.question_and_answer(step, _LOOK, _TEXT_SIZE, revealed=answers, gap=_GAP_ABOVE_QUESTION)
    pictures = [] if picture is None else [picture]
    writing_room = _WRITING_ROOM if step.question and not answers else 0
    return [pages.text(above), _Space(_GAP_BETWEEN_PARTS), *pictures, pages.text(below), _Space(writing_room)]


def _small_print(step: Step, answers: bool) -> list[str]:
    """Return the lines under a picture: the scene's settings, and where an exercise can be done."""
    if step.scene is None:
        return []
    lines = [settings_in_words(step.scene, step.hidden(answers))]
    if step.kind == "exercise":
        has_slider = bool(offered_values(step.scene, step.slider_values))
        place = "on the lesson’s web page, or in the hsgui app" if has_slider else "in the hsgui app"
        lines.append(f"Do this exercise {place}.")
    return lines

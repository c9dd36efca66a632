"""A lesson as a PDF to print. Without answers each scene is shown at its start, with room to write a prediction."""

from contextlib import closing
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF
from PySide6.QtGui import QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument

from hsgui import __version__
from hsgui.gui.appearance.look import LIGHT, Look
from hsgui.gui.export.lesson_pictures import renderer_for, settings_in_words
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
_RESOLUTION = 96
_PICTURE_HEIGHT = 255
_WRITING_ROOM = 44
_GAP = 22


class _Pages:
    def __init__(self, writer: QPdfWriter) -> None:
        self._writer = writer
        self._top = 0.0

    def text(self, paragraphs: list[Paragraph]) -> QTextDocument:
        return document(_LOOK, paragraphs, self._writer.width())

    def add(self, painter: QPainter, parts: list[QTextDocument | QImage | int]) -> None:
        """Keep the parts on one page if they fit on one. A number is so much room."""
        heights = [self._height(part) for part in parts]
        self._make_room(sum(heights))
        for part, height in zip(parts, heights, strict=True):
            self._make_room(height)
            if isinstance(part, QImage):
                width = height * part.width() / part.height()
                painter.drawImage(QRectF((self._writer.width() - width) / 2, self._top, width, height), part)
            elif isinstance(part, QTextDocument):
                painter.translate(0, self._top)
                part.drawContents(painter)
                painter.resetTransform()
            self._top += height
        self._top += _GAP

    def _height(self, part: QTextDocument | QImage | int) -> float:
        return _PICTURE_HEIGHT if isinstance(part, QImage) else part if isinstance(part, int) else part.size().height()

    def _make_room(self, height: float) -> None:
        if self._top and self._top + height > self._writer.height():
            self._writer.newPage()
            self._top = 0


def _picture(step: Step, answers: bool, share: float) -> Steps[QImage]:
    assert step.scene is not None
    playback = yield Slow(partial(playback_for, step.scene))
    with closing(renderer_for(step.scene, LIGHT)) as renderer:
        try:
            frame = yield from seek(playback, playback.last if answers else step.scene.opening_position, share)
        finally:
            playback.rest()
        yield from renderer.show(frame.hiding(step.hidden(answers)))
        return renderer.image().convertToFormat(QImage.Format.Format_RGB32)


def write_handout(path: Path, lesson: Lesson, answers: bool) -> Steps[None]:
    pictures = {}
    for index, step in enumerate(lesson.steps):
        if step.scene is not None:
            pictures[index] = yield from _picture(step, answers, index / len(lesson.steps))
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(_RESOLUTION)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(18, 15, 18, 15), QPageLayout.Unit.Millimeter)
    writer.setTitle(lesson.title)
    writer.setCreator(f"hsgui {__version__}")
    pages = _Pages(writer)
    with painting(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        pages.add(painter, [pages.text([Paragraph([(lesson.title, False)], 26, LIGHT.accent, bold=True)]), -_GAP // 2])
        for index, step in enumerate(lesson.steps):
            if step.kind != "recap" or answers:  # a recap gives the answers
                pages.add(painter, _parts(pages, step, pictures.get(index), answers, step.title != lesson.title))
    with files.replacing(path) as draft:
        draft.write_bytes(bytes(buffer.data().data()))


def _parts(
    pages: _Pages, step: Step, picture: QImage | None, answers: bool, titled: bool
) -> list[QTextDocument | QImage | int]:
    """Return a step from top to bottom: its words, its picture, its question, and room to write."""
    above = [Paragraph(pieces(step.title), 17, LIGHT.ink, bold=True)] if titled else []
    above += wording.setting_out(step, _LOOK, 13, 4)
    above += wording.formula(step, _LOOK, 13, answers, 4)
    below = [Paragraph([(line, False)], 10, LIGHT.muted) for line in _small_print(step, answers)]
    below += wording.question_and_answer(step, _LOOK, 13, answers, 5)
    pictures = [] if picture is None else [picture]
    room = _WRITING_ROOM if step.question and not answers else 0
    return [pages.text(above), 4, *pictures, pages.text(below), room]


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

"""The caption box, which in slow motion gives one stage at a time: a large sentence over a small diagram."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent

from hsgui.engine.caption import Phrase
from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.captions import diagrams
from hsgui.gui.plots.captions.caption import CaptionBox, badge_of
from hsgui.playback.story.model import Moment

_SIZES = (20, 18, 17, 16, 15, 14, 13, 12)
_WRAPPED = Qt.TextFlag.TextWordWrap


class StoryCaption(CaptionBox):
    """Shows the ordinary caption, except while a story is being told."""

    def __init__(self, look: Look, lines: float = 3) -> None:
        super().__init__(look, lines)
        self._moment: Moment | None = None

    def show_moment(self, moment: Moment | None) -> None:
        if moment is not None and moment.gives_outcome:  # the ordinary caption is the story's summary
            moment = None
        if moment != self._moment:
            self._moment = moment
            self.setAccessibleDescription(self.text())
            self.update()

    def text(self) -> str:
        return super().text() if self._moment is None else self._moment.stage.words

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._moment is None:
            super().paintEvent(event)
            return
        look = self.look
        room = QRectF(self.rect()).adjusted(look.px(14), look.px(8), -look.px(14), -look.px(2))
        diagram_height = look.px(diagrams.HEIGHT) if self._moment.stage.diagram else 0
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_progress(painter, self._moment, room)
            bottom = self._draw_words(painter, self._moment, room.adjusted(0, 0, 0, -diagram_height))
            top = min(bottom + look.px(6), room.bottom() - diagram_height)
            box = QRectF(room.left(), top, room.width(), diagram_height)
            diagrams.DiagramPainter(painter, look, box, self._moment).draw()

    def _draw_progress(self, painter: QPainter, moment: Moment, room: QRectF) -> None:
        """Draw a dash for each stage, dark up to the present one."""
        look = self.look
        count = moment.story.length - 1
        spacing = min(room.width() / count, look.px(26))
        for number in range(count):
            dash = QRectF(room.left() + number * spacing, look.px(2), spacing * 0.8, look.px(3))
            painter.fillRect(dash, QColor(look.theme.muted if number <= moment.number else look.theme.line))

    def _draw_words(self, painter: QPainter, moment: Moment, room: QRectF) -> float:
        """Write the stage's sentence as large as it fits, and return where it ends."""
        look = self.look
        stage = moment.stage
        badge = badge_of(look, Phrase(stage.words, stage.role, passed=stage.passed))
        box = room.adjusted(look.px(24) if badge else 0, 0, 0, 0)
        for size in _SIZES:
            metrics = QFontMetricsF(look.font(size, bold=True))
            needed = metrics.boundingRect(box, _WRAPPED, stage.words)
            if needed.height() <= box.height():
                break
        if badge is not None:
            centre = room.left() + look.px(9), room.top() + metrics.height() / 2
            markers.stamp(painter, look, badge._replace(radius=badge.radius * 1.3), centre)
        painter.setFont(look.font(size, bold=True))
        painter.setPen(look.pen(look.theme.ink))
        painter.drawText(box, _WRAPPED | Qt.TextFlag.TextDontClip, stage.words)
        return box.top() + needed.height()

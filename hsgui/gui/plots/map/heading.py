"""The name and the score above a map."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base.markers import Marker, stamp
from hsgui.playback.frame import Score

_DETAIL_SIZE = 12
_LINE_SPACING = 1.25  # times the size of the type
_DOT_ROOM = 16
_GAP = 12  # between the name and the score
_LONG_SCORE = "best f = 0.0001234"  # room is kept for this, whatever the score is


class MapHeading(QWidget):
    """A run's name and its score, side by side or stacked, over any detail of the score.

    Its height depends only on its width and the names, so that a changing score never moves the map.
    """

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.name = ""
        self.score = Score("")
        self.colour: str | None = None  # of the dot before the name, in a race
        self.chosen = False  # the name is underlined
        self.stacked = False  # the score is beneath the name
        self._name_size = 15 if look.slide else 13
        self._score_size = 25 if look.slide else 15

    def show_score(self, name: str, score: Score, colour: str | None, chosen: bool) -> None:
        if self.look.printed:  # nothing is chosen on paper, and nothing may be cut short
            chosen = False
            name_width = self._name_width(name) + (21 if colour else 5)
            self.setMinimumWidth(round(max(name_width, self._score_width(score.headline) + 4)))
        if (name, score, colour, chosen) != (self.name, self.score, self.colour, self.chosen):
            self.name = name
            self.score = score
            self.colour = colour
            self.chosen = chosen
            self.setAccessibleName(f"{name}: {score.text}")
            self.update()

    def _name_width(self, name: str) -> float:
        return self.look.width_of(name, self._name_size, bold=True)

    def _score_width(self, headline: str) -> float:
        return self.look.width_of(headline, self._score_size, bold=True)

    def fits_one_line(self, width: float) -> bool:
        return self._name_width(self.name) + self._score_width(_LONG_SCORE) + self.look.px(30) <= width

    def height_for(self, stacked: bool) -> int:
        """Return the height that the heading needs, stacked or not."""
        type_height = self._score_size
        if stacked:
            type_height += self._name_size
        if self.score.detail:
            type_height += _DETAIL_SIZE
        return self.look.px(5 + _LINE_SPACING * type_height)

    def stack(self, stacked: bool) -> None:
        """Put the score beneath the name, or beside it."""
        self.stacked = stacked
        self.setFixedHeight(self.height_for(stacked))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        dot_room = look.px(_DOT_ROOM) if self.colour else 0
        score_width = self._score_width(self.score.headline)
        if self.stacked:
            name_width = min(self._name_width(self.name), self.width() - dot_room - 4)
            left = (self.width() - dot_room - name_width) / 2
            name_baseline = look.px(3 + self._name_size)
            score_left = max(0, self.width() - score_width) / 2
            score_baseline = name_baseline + look.px(_LINE_SPACING * self._score_size)
        else:
            name_width = min(self._name_width(self.name), self.width() - dot_room - (score_width + look.px(_GAP + 2)))
            left = (self.width() - dot_room - name_width - (look.px(_GAP) + score_width)) / 2
            name_baseline = look.px(3 + self._score_size)
            score_left = left + (dot_room + name_width + look.px(_GAP))
            score_baseline = name_baseline
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.colour:
                dot = Marker("circle", radius=5.5, fill=self.colour, edge=look.theme.paper)
                stamp(painter, look, dot, (left + look.px(6), name_baseline - look.px(0.36 * self._name_size)))
            self._draw_name(painter, QPointF(left + dot_room, name_baseline), name_width)
            score_start = QPointF(score_left, score_baseline)
            self._write(painter, self.score.headline, self._score_size, score_start, self.width() - score_left)
            self._draw_detail(painter, score_baseline + look.px(17))

    def _draw_name(self, painter: QPainter, start: QPointF, width: float) -> None:
        look = self.look
        if self.chosen:
            underline = QRectF(start.x(), start.y() + look.px(2), width, look.px(2))
            painter.fillRect(underline, QColor(look.theme.accent))
        self._write(painter, self.name, self._name_size, start, width + 1)

    def _draw_detail(self, painter: QPainter, baseline: float) -> None:
        look = self.look
        detail = self.score.detail
        if not look.printed:
            detail = look.whole_clauses(detail, self.width(), _DETAIL_SIZE)
        left = max(0, self.width() - look.width_of(detail, _DETAIL_SIZE)) / 2
        if left > 0 or not look.printed:  # on paper, a detail that is cut short says nothing
            self._write(painter, detail, _DETAIL_SIZE, QPointF(left, baseline), self.width() - left, minor=True)

    def _write(
        self, painter: QPainter, text: str, size: float, start: QPointF, width: float, minor: bool = False
    ) -> None:
        """Write from the left end of the baseline, and cut the text short if it is wider than `width`."""
        painter.setFont(self.look.font(size, bold=not minor))
        painter.setPen(self.look.pen(self.look.theme.muted if minor else self.look.theme.ink))
        painter.drawText(start, self.look.fitted(text, width + 1, size, bold=not minor))

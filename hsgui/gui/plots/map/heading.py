"""The name and the score above a map."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base.markers import Marker, stamp
from hsgui.playback.frame import Score


class MapHeading(QWidget):
    """Its height depends on its width and the racers' names alone, so that a changing score never moves the map."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look, self.name, self.score = look, "", Score("")
        self.colour: str | None = None  # a racer's
        self.chosen = self.stacked = False
        self._sizes = (15, 25) if look.slide else (13, 15)

    def show_score(self, name: str, score: Score, colour: str | None, chosen: bool) -> None:
        if self.look.printed:  # nothing is chosen on paper, and nothing may be cut short
            chosen = False
            name_width = self.look.width_of(name, self._sizes[0], True) + (21 if colour else 5)
            self.setMinimumWidth(round(max(name_width, self.look.width_of(score.headline, self._sizes[1], True) + 4)))
        if (name, score, colour, chosen) != (self.name, self.score, self.colour, self.chosen):
            self.name, self.score, self.colour, self.chosen = name, score, colour, chosen
            self.setAccessibleName(f"{name}: {score.text}")
            self.update()

    def _widths(self, headline: str) -> list[float]:
        return [
            self.look.width_of(text, size, True) for text, size in zip((self.name, headline), self._sizes, strict=True)
        ]

    def fits_one_line(self, width: float) -> bool:
        return sum(self._widths("best f = 0.0001234")) + self.look.px(30) <= width

    def height_for(self, stacked: bool) -> int:
        name, score = self._sizes
        return self.look.px(5 + 1.25 * (score + name * stacked + 12 * bool(self.score.detail)))

    def stack(self, stacked: bool) -> None:
        self.stacked = stacked
        self.setFixedHeight(self.height_for(stacked))

    def paintEvent(self, event: QPaintEvent) -> None:
        look, (name_size, score_size) = self.look, self._sizes
        dot, (name_width, score_width) = look.px(16) * bool(self.colour), self._widths(self.score.headline)
        name_width = min(name_width, self.width() - dot - (4 if self.stacked else score_width + look.px(14)))
        left = (self.width() - dot - name_width - (0 if self.stacked else look.px(12) + score_width)) / 2
        base = look.px(3 + (name_size if self.stacked else score_size))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.colour:
                stamp(
                    painter,
                    look,
                    Marker("circle", 5.5, self.colour, look.theme.paper),
                    (left + look.px(6), base - look.px(0.36 * name_size)),
                )
            if self.chosen:
                painter.fillRect(
                    QRectF(left + dot, base + look.px(2), name_width, look.px(2)), QColor(look.theme.accent)
                )
            self._write(painter, self.name, name_size, left + dot, base, name_width + 1)
            left += dot + name_width + look.px(12)
            if self.stacked:
                left, base = max(0, self.width() - score_width) / 2, base + look.px(1.25 * score_size)
            self._write(painter, self.score.headline, score_size, left, base, self.width() - left)
            detail = self.score.detail if look.printed else look.whole_clauses(self.score.detail, self.width(), 12)
            left = max(0, self.width() - look.width_of(detail, 12)) / 2
            if left > 0 or not look.printed:  # on paper, a detail that is cut short says nothing
                self._write(painter, detail, 12, left, base + look.px(17), self.width() - left, minor=True)

    def _write(
        self, painter: QPainter, text: str, size: float, left: float, base: float, width: float, minor: bool = False
    ) -> None:
        painter.setFont(self.look.font(size, not minor))
        painter.setPen(self.look.pen(self.look.theme.muted if minor else self.look.theme.ink))
        painter.drawText(QPointF(left, base), self.look.fitted(text, width + 1, size, not minor))

"""The tally in the window: a sentence over a bar, in as little room as it can take."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import GREEN, Look
from hsgui.gui.plots.base.strokes import wrapped_height
from hsgui.playback.seeds.tally import Medians, PeaksHeld, Successes, Tally, Wins
from hsgui.support.numerals import counted

STALE_OPACITY = 0.45  # of the tally of a setting a moment ago
_SENTENCE_SIZE = 13
_REMARK_SIZE = 12
_BAR_ROOM = 14


class Bar(NamedTuple):
    """A sentence, and the coloured parts of the bar beneath it."""

    sentence: str
    parts: tuple[tuple[str, float], ...] = ()  # each part's colour, and its share of the length


def _with_count(label: str, count: int) -> str:
    """Join a label and a count. A label that ends in a number of its own is set off from the count."""
    return f"{label} ({count})" if label[-1] in "0123456789%" else f"{label} {count}"


def _bars_of(look: Look, tally: Tally) -> list[Bar]:
    """Return the bars that show a tally: one for each algorithm if it counts peaks, and otherwise just one."""
    match tally:
        case Wins():
            counts = list(map(_with_count, tally.labels, tally.counts))
            if tally.ties:
                counts.append(counted(tally.ties, "tie"))
            parts = tuple((look.series(index), won / tally.runs) for index, won in enumerate(tally.counts))
            return [Bar("Wins: " + " · ".join(counts), parts)]
        case Successes():
            return [Bar(tally.text, ((GREEN, tally.counts[0] / tally.runs),))]
        case Medians():
            return [Bar(tally.text)]
        case PeaksHeld():
            return [
                Bar(tally.average_in_words(index), ((look.series(index), share),))
                for index, share in enumerate(tally.shares)
            ]


class TallyBars(QWidget):
    """Shows the first of the tallies. It grows to hold its words and does not shrink, so that a drag moves nothing."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.bars: list[Bar] = []
        self.remarks = ""
        self._is_current = True
        self._reserved_bars = 1
        self._sentence_height = 0.0
        self._remarks_height = 0.0
        self._fit()

    def reserve(self, bars: int) -> None:
        """Make room for that many bars, before there is anything to show."""
        if bars != self._reserved_bars:
            self._reserved_bars = bars
            self._fit(afresh=True)

    def show_tallies(self, tallies: Sequence[Tally], is_current: bool, remark: str = "") -> None:
        """`remark` goes beneath a tally that has no remarks of its own."""
        first = tallies[0] if tallies else None
        self.bars = _bars_of(self.look, first) if first else []
        self.remarks = first.remarks if isinstance(first, Wins) else remark
        self._is_current = is_current
        self._fit(afresh=first is None)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().width() != self.width():
            self._fit(afresh=True)

    @property
    def _text_width(self) -> int:
        return self.width() - self.look.px(26)

    def _fit(self, afresh: bool = False) -> None:
        """Grow to hold the words. With `afresh`, also shrink if they need less room than before."""
        look = self.look
        if afresh:
            self._sentence_height = self._remarks_height = 0.0
        font = look.font(_SENTENCE_SIZE, bold=True)
        for sentence in [bar.sentence for bar in self.bars] or ["?"]:
            self._sentence_height = max(self._sentence_height, wrapped_height(font, sentence, self._text_width))
        if self.remarks:
            needed = wrapped_height(look.font(_REMARK_SIZE), self.remarks, self._text_width)
            self._remarks_height = max(self._remarks_height, needed)
        bars_height = self._reserved_bars * (self._sentence_height + look.px(_BAR_ROOM))
        self.setFixedHeight(round(bars_height + self._remarks_height) + look.px(3))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        box = QRectF(look.px(12), 0, self._text_width, self._sentence_height)
        with QPainter(self) as painter:
            painter.setOpacity(1 if self._is_current else STALE_OPACITY)
            painter.setFont(look.font(_SENTENCE_SIZE, bold=True))
            painter.setPen(look.pen(look.theme.ink))
            for bar in self.bars:
                painter.drawText(box, Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignBottom, bar.sentence)
                self._draw_parts(painter, QRectF(box.left(), box.bottom() + look.px(3), box.width(), look.px(7)), bar)
                box.translate(0, box.height() + look.px(_BAR_ROOM))
            box.setHeight(self._remarks_height)
            painter.setFont(look.font(_REMARK_SIZE))
            painter.setPen(look.pen(look.theme.muted))
            painter.drawText(box, Qt.TextFlag.TextWordWrap, self.remarks)

    def _draw_parts(self, painter: QPainter, groove: QRectF, bar: Bar) -> None:
        if bar.parts:
            painter.fillRect(groove, QColor(self.look.theme.line))
        left = groove.left()
        for colour, share in bar.parts:
            painter.fillRect(QRectF(left, groove.top(), share * groove.width(), groove.height()), QColor(colour))
            left += share * groove.width()

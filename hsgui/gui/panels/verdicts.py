"""A running count of the candidates that each run has kept, and of those that each condition has rejected."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from hsgui.algorithms.core.tracing import OUTDONE
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN, Look
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.map.rejection_marks import REASONS, rejection_marker
from hsgui.gui.widgets.basic import column
from hsgui.playback.frame import Frame
from hsgui.scene.views import RaceScene
from hsgui.support.numerals import shown

_LINE = 36  # the height of counts side by side, each over its name
_LIST_LINE = 19  # the height of one count in a list
_BAR = 10  # with its margin
_NUMBER_SIZE = 15
_NAME_WIDTH = 72
_NAME_LINE = 22  # on a slide, the name has a line of its own


class Count(NamedTuple):
    name: str
    number: int
    marker: markers.Marker
    colour: str


def counts_of(look: Look, run: Snapshot) -> list[Count]:
    """List what has become of the run's candidates, with the conditions in the order in which they are tested."""
    narration = run.algorithm.narration
    refused = run.verdicts.refused
    has_plain_rule = narration.verdict is None or narration.neighbours is not None
    outdone = f"not better than {narration.rival or 'the worst'}" if has_plain_rule else "not kept"
    counts = [Count(outdone, refused[OUTDONE], rejection_marker(look, OUTDONE), look.theme.line)]
    if narration.neighbours is not None:
        for reason, name in REASONS.items():
            marker = rejection_marker(look, reason)
            counts.append(Count(name, refused[reason], marker, marker.edge))
    return [*counts, Count("kept", run.verdicts.kept, markers.Marker("tick", 5, None, GREEN, 2.2), GREEN)]


def _numeral(number: int) -> str:
    return f"{number:,}" if number < 1e6 else shown(number, 3)


class VerdictBar(QWidget):
    """One run's counts, over a bar that shows their shares. The marks beside them are the key to those on the map."""

    def __init__(self, look: Look, colour: str) -> None:
        super().__init__()
        self.look = look
        self.name = ""
        self.colour = colour
        self.counts: list[Count] = []
        self._longest: list[Count] = []
        self._is_list = False
        self.setFixedHeight(look.px(_LINE + _BAR))
        self.setAccessibleName("Candidates")

    def show_counts(self, name: str, counts: list[Count], longest: list[Count]) -> None:
        """`longest` is the longest list of any run. It decides the arrangement, so that all runs have the same."""
        if (name, counts, longest) != (self.name, self.counts, self._longest):
            self._longest = longest
            self.name = name
            self.counts = counts
            self._fit()
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    @property
    def _left(self) -> int:
        return self.look.px(12 + _NAME_WIDTH if self.name and not self.look.slide else 12)

    @property
    def _top(self) -> int:
        return self.look.px(_NAME_LINE if self.name and self.look.slide else 0)

    def _width_of(self, count: Count) -> float:
        return max(self.look.width_of(count.name, 12), self.look.px(62)) + self.look.px(12)

    def _fit(self) -> None:
        """Put the counts side by side if they fit, and otherwise in a list."""
        self._is_list = self._left + sum(map(self._width_of, self._longest)) > self.width()
        height = len(self.counts) * _LIST_LINE + 2 if self._is_list else _LINE
        self.setFixedHeight(self._top + self.look.px(height + _BAR))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        box = QRectF(self.rect()).adjusted(look.px(12), 0, -look.px(14), -look.px(4))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_bar(painter, QRectF(box.left(), box.bottom() - look.px(5), box.width(), look.px(5)))
            self._draw_name(painter, box)
            if self._is_list:
                self._draw_list(painter)
            else:
                self._draw_side_by_side(painter)

    def _draw_bar(self, painter: QPainter, bar: QRectF) -> None:
        total = sum(count.number for count in self.counts)
        painter.fillRect(bar, QColor(self.look.theme.line))
        left = bar.left()
        for count in self.counts if total else ():
            width = bar.width() * count.number / total
            painter.fillRect(QRectF(left, bar.top(), width, bar.height()), QColor(count.colour))
            left += width

    def _draw_name(self, painter: QPainter, box: QRectF) -> None:
        look = self.look
        left = box.left()
        width = look.px(_NAME_WIDTH - 4)
        if self._top:
            markers.stamp(painter, look, markers.member(look, self.colour), (left + look.px(6), look.px(12)))
            left += look.px(17)
            width = round(box.right() - left)
        painter.setPen(look.pen(look.theme.ink))
        painter.setFont(look.font(13, bold=True))
        painter.drawText(QPointF(left, look.px(16)), look.fitted(self.name, width, 13, True))

    def _draw_side_by_side(self, painter: QPainter) -> None:
        look = self.look
        left = float(self._left)
        for count in self.counts:
            markers.stamp(painter, look, count.marker, (left + look.px(6), self._top + look.px(11)))
            self._write_number(painter, count, QPointF(left + look.px(17), self._top + look.px(16)))
            self._write_name(painter, count, QPointF(left, self._top + look.px(31)))
            left += self._width_of(count)

    def _draw_list(self, painter: QPainter) -> None:
        look = self.look
        widths = [look.width_of(_numeral(count.number), _NUMBER_SIZE, True) for count in self.counts]
        numbers_end = self._left + look.px(17) + max(*widths, look.width_of("10,000", _NUMBER_SIZE, True))
        for line, (count, width) in enumerate(zip(self.counts, widths, strict=True)):
            base = self._top + look.px(15 + line * _LIST_LINE)
            markers.stamp(painter, look, count.marker, (self._left + look.px(6), base - look.px(5)))
            self._write_number(painter, count, QPointF(numbers_end - width, base))
            self._write_name(painter, count, QPointF(numbers_end + look.px(7), base))

    def _write_number(self, painter: QPainter, count: Count, at: QPointF) -> None:
        painter.setPen(self.look.pen(self.look.theme.ink))
        painter.setFont(self.look.font(_NUMBER_SIZE, bold=True))
        painter.drawText(at, _numeral(count.number))

    def _write_name(self, painter: QPainter, count: Count, at: QPointF) -> None:
        look = self.look
        painter.setPen(look.pen(look.theme.ink if look.slide else look.theme.muted))
        painter.setFont(look.font(12))
        painter.drawText(at, look.fitted(count.name, self.width() - at.x(), 12))


class VerdictsPanel(Panel[RaceScene]):
    def __init__(self, context: StageContext) -> None:
        self.bars = [VerdictBar(context.look, context.look.series(racer)) for racer in range(RaceScene.most_algorithms)]
        super().__init__(context, column(*self.bars, QWidget(), stretching=len(self.bars)))

    def show_scene(self, scene: RaceScene) -> None:
        for index, bar in enumerate(self.bars):
            bar.setVisible(index < len(scene.configs))

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        # The window has room for a word only.
        names = [label.text if self.look.slide else label.name for label in frame.scene.label_parts()]
        if len(set(names)) < len(names):
            names = [f"Map {number}" for number in range(1, len(names) + 1)]
        every_count = [counts_of(self.look, run) for run in frame.snapshots]
        for bar, name, counts in zip(self.bars, names, every_count, strict=False):
            bar.show_counts(name if len(names) > 1 else "", counts, max(every_count, key=len))

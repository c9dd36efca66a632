"""A running count of the candidates that each run has kept, and of those that each condition has refused."""

import math
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from hsgui.algorithms.tracing import BELOW_NEIGHBOURS, CROWDED, OUTDONE
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN, Look
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots import markers
from hsgui.gui.plots.refusals import refusal_marker
from hsgui.gui.widgets.basic import column
from hsgui.numerals import shown
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene

_LINE, _BAR = 36, 10  # the heights of a line of counts, and of the bar with its margin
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
    outdone = f"lost to {narration.rival or 'the worst'}" if has_plain_rule else "not kept"
    counts = [Count(outdone, refused[OUTDONE], refusal_marker(look, OUTDONE), look.theme.line)]
    if narration.neighbours is not None:
        crowded, below = refusal_marker(look, CROWDED), refusal_marker(look, BELOW_NEIGHBOURS)
        counts.append(Count("too crowded", refused[CROWDED], crowded, crowded.edge))
        counts.append(Count("lost to neighbours", refused[BELOW_NEIGHBOURS], below, below.edge))
    return [*counts, Count("points kept", run.verdicts.kept, markers.Marker("tick", 5, None, GREEN, 2.2), GREEN)]


class VerdictBar(QWidget):
    """One run's counts, over a bar that shows their shares. The marks beside them are the key to those on the map."""

    def __init__(self, look: Look, colour: str) -> None:
        super().__init__()
        self.look = look
        self.name = ""
        self.colour = colour
        self.counts: list[Count] = []
        self._columns = 1
        self.setFixedHeight(look.px(_LINE + _BAR))
        self.setAccessibleName("Candidates")

    def show_counts(self, name: str, counts: list[Count]) -> None:
        if (name, counts) != (self.name, self.counts):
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
        """Put the counts on two lines if they do not fit on one."""
        fits = self._left + sum(map(self._width_of, self.counts)) <= self.width()
        lines = 1 if fits or len(self.counts) < 3 else 2
        self._columns = max(1, math.ceil(len(self.counts) / lines))
        self.setFixedHeight(self._top + self.look.px(lines * _LINE + _BAR))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        box = QRectF(self.rect()).adjusted(look.px(12), 0, -look.px(14), -look.px(4))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_bar(painter, QRectF(box.left(), box.bottom() - look.px(5), box.width(), look.px(5)))
            self._draw_counts(painter, box)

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

    def _draw_counts(self, painter: QPainter, box: QRectF) -> None:
        look = self.look
        self._draw_name(painter, box)
        left = float(self._left)
        for place in range(self._columns):
            counts = self.counts[place :: self._columns]
            for line, count in enumerate(counts):
                self._draw_count(painter, count, left, self._top + look.px(line * _LINE))
            left += max(map(self._width_of, counts), default=0)

    def _draw_count(self, painter: QPainter, count: Count, left: float, top: float) -> None:
        look = self.look
        markers.stamp(painter, look, count.marker, (left + look.px(6), top + look.px(11)))
        painter.setPen(look.pen(look.theme.ink))
        painter.setFont(look.font(17 if look.slide else 15, bold=True))
        number = f"{count.number:,}" if count.number < 1e6 else shown(count.number, 3)
        painter.drawText(QPointF(left + look.px(17), top + look.px(16)), number)
        painter.setPen(look.pen(look.theme.ink if look.slide else look.theme.muted))
        painter.setFont(look.font(12))
        painter.drawText(QPointF(left, top + look.px(31)), look.fitted(count.name, self.width() - left, 12))


class VerdictsPanel(Panel):
    def __init__(self, context: StageContext) -> None:
        self.bars = [VerdictBar(context.look, context.look.series(racer)) for racer in range(Scene.most_entrants)]
        super().__init__(context, column(*self.bars, QWidget(), stretching=len(self.bars)))

    def show_scene(self, scene: Scene) -> None:
        for index, bar in enumerate(self.bars):
            bar.setVisible(index < len(scene.entrants))

    def show_frame(self, frame: Frame) -> None:
        names = frame.scene.labels()
        if not self.look.slide:  # there is room for a word only
            names = [name.partition(", ")[0] for name in names]
        if len(set(names)) < len(names):
            names = [f"Map {number}" for number in range(1, len(names) + 1)]
        for bar, name, run in zip(self.bars, names, frame.snapshots, strict=False):
            bar.show_counts(name if len(names) > 1 else "", counts_of(self.look, run))

"""A running count of the candidates that each run has kept, and of those that each condition has rejected."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from hsgui.algorithms.core.tracing import LOST_TO_RIVAL
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN, Look
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.map.rejection_marks import REASONS, rejection_marker
from hsgui.gui.widgets.layouts import column
from hsgui.playback.frame import Frame
from hsgui.scene.views import RaceScene
from hsgui.support.numerals import shown

# Sizes in pixels, before scaling.
_SIDE_BY_SIDE_HEIGHT = 36  # of counts side by side, each over its name
_LIST_LINE_HEIGHT = 19  # of one count in a list
_BAR_ROOM = 10  # the bar's thickness with its margin
_BAR_THICKNESS = 5
_LEFT_MARGIN = 12
_MARKER_CENTRE = 6  # from the left of a count
_AFTER_MARKER = 17  # where the text begins, from the left of a count
_LEAST_COUNT_WIDTH = 62
_COUNT_GAP = 12
_RUN_NAME_WIDTH = 72
_RUN_NAME_HEIGHT = 22  # on a slide, the run's name has a line of its own

# Sizes of type.
_NUMBER_SIZE = 15
_COUNT_NAME_SIZE = 12
_RUN_NAME_SIZE = 13

_KEPT_MARKER = markers.Marker("tick", radius=5, fill=None, edge=GREEN, width=2.2)


class Count(NamedTuple):
    """How many of a run's candidates have had one verdict."""

    name: str
    number: int
    marker: markers.Marker  # as on the map
    colour: str  # of its part of the bar


def counts_of(look: Look, run: Snapshot) -> list[Count]:
    """List what has become of the run's candidates, with the conditions in the order in which they are tested."""
    narration = run.algorithm.narration
    refused = run.verdicts.refused
    has_plain_rule = narration.verdict is None or narration.neighbours is not None
    lost_name = f"not better than {narration.rival or 'the worst'}" if has_plain_rule else "not kept"
    counts = [Count(lost_name, refused[LOST_TO_RIVAL], rejection_marker(look, LOST_TO_RIVAL), look.theme.line)]
    if narration.neighbours is not None:
        for reason, name in REASONS.items():
            marker = rejection_marker(look, reason)
            counts.append(Count(name, refused[reason], marker, marker.edge))
    return [*counts, Count("kept", run.verdicts.kept, _KEPT_MARKER, GREEN)]


def _numeral(number: int) -> str:
    """Write a count in full, or to three figures from a million up."""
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
        self.setFixedHeight(look.px(_SIDE_BY_SIDE_HEIGHT + _BAR_ROOM))
        self.setAccessibleName("Candidates")

    def show_counts(self, name: str, counts: list[Count], longest: list[Count]) -> None:
        """Show a run's name, if it has one, and its counts.

        `longest` is the longest list of any run. It decides the arrangement, so that all runs have the same.
        """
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
        """Where the counts begin. In the window, they leave room for the run's name."""
        has_name_beside = self.name and not self.look.slide
        return self.look.px(_LEFT_MARGIN + _RUN_NAME_WIDTH if has_name_beside else _LEFT_MARGIN)

    @property
    def _top(self) -> int:
        """The top of the counts. On a slide, they leave a line for the run's name."""
        has_name_above = self.name and self.look.slide
        return self.look.px(_RUN_NAME_HEIGHT if has_name_above else 0)

    def _width_of(self, count: Count) -> float:
        """Return the width that a count takes when the counts are side by side."""
        look = self.look
        return max(look.width_of(count.name, _COUNT_NAME_SIZE), look.px(_LEAST_COUNT_WIDTH)) + look.px(_COUNT_GAP)

    def _fit(self) -> None:
        """Put the counts side by side if they fit, and otherwise in a list."""
        self._is_list = self._left + sum(map(self._width_of, self._longest)) > self.width()
        height = len(self.counts) * _LIST_LINE_HEIGHT + 2 if self._is_list else _SIDE_BY_SIDE_HEIGHT
        self.setFixedHeight(self._top + self.look.px(height + _BAR_ROOM))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self.look
        box = QRectF(self.rect()).adjusted(look.px(_LEFT_MARGIN), 0, -look.px(14), -look.px(4))
        thickness = look.px(_BAR_THICKNESS)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_bar(painter, QRectF(box.left(), box.bottom() - thickness, box.width(), thickness))
            self._draw_run_name(painter, box)
            if self._is_list:
                self._draw_list(painter)
            else:
                self._draw_side_by_side(painter)

    def _draw_bar(self, painter: QPainter, bar: QRectF) -> None:
        total = sum(count.number for count in self.counts)
        painter.fillRect(bar, QColor(self.look.theme.line))
        if not total:
            return
        left = bar.left()
        for count in self.counts:
            width = bar.width() * count.number / total
            painter.fillRect(QRectF(left, bar.top(), width, bar.height()), QColor(count.colour))
            left += width

    def _draw_run_name(self, painter: QPainter, box: QRectF) -> None:
        look = self.look
        left = box.left()
        width = look.px(_RUN_NAME_WIDTH - 4)
        if self._top:  # on a line of its own, the name follows a marker in the run's colour
            marker_centre = (left + look.px(_MARKER_CENTRE), look.px(12))
            markers.stamp(painter, look, markers.member(look, self.colour), marker_centre)
            left += look.px(_AFTER_MARKER)
            width = round(box.right() - left)
        painter.setPen(look.pen(look.theme.ink))
        painter.setFont(look.font(_RUN_NAME_SIZE, bold=True))
        painter.drawText(QPointF(left, look.px(16)), look.fitted(self.name, width, _RUN_NAME_SIZE, bold=True))

    def _draw_side_by_side(self, painter: QPainter) -> None:
        """Draw the counts in a row, each as its marker and number over its name."""
        look = self.look
        left = float(self._left)
        for count in self.counts:
            markers.stamp(painter, look, count.marker, (left + look.px(_MARKER_CENTRE), self._top + look.px(11)))
            self._write_number(painter, count, QPointF(left + look.px(_AFTER_MARKER), self._top + look.px(16)))
            self._write_name(painter, count, QPointF(left, self._top + look.px(31)))
            left += self._width_of(count)

    def _draw_list(self, painter: QPainter) -> None:
        """Draw a line for each count: its marker, its number aligned to the right, and its name."""
        look = self.look
        widths = [look.width_of(_numeral(count.number), _NUMBER_SIZE, bold=True) for count in self.counts]
        least_width = look.width_of("10,000", _NUMBER_SIZE, bold=True)  # so that the names stay still as numbers grow
        numbers_end = self._left + look.px(_AFTER_MARKER) + max(*widths, least_width)
        for line, (count, width) in enumerate(zip(self.counts, widths, strict=True)):
            baseline = self._top + look.px(15 + line * _LIST_LINE_HEIGHT)
            markers.stamp(painter, look, count.marker, (self._left + look.px(_MARKER_CENTRE), baseline - look.px(5)))
            self._write_number(painter, count, QPointF(numbers_end - width, baseline))
            self._write_name(painter, count, QPointF(numbers_end + look.px(7), baseline))

    def _write_number(self, painter: QPainter, count: Count, at: QPointF) -> None:
        painter.setPen(self.look.pen(self.look.theme.ink))
        painter.setFont(self.look.font(_NUMBER_SIZE, bold=True))
        painter.drawText(at, _numeral(count.number))

    def _write_name(self, painter: QPainter, count: Count, at: QPointF) -> None:
        look = self.look
        painter.setPen(look.pen(look.theme.ink if look.slide else look.theme.muted))
        painter.setFont(look.font(_COUNT_NAME_SIZE))
        painter.drawText(at, look.fitted(count.name, self.width() - at.x(), _COUNT_NAME_SIZE))


class VerdictsPanel(Panel[RaceScene]):
    """A `VerdictBar` for each racer."""

    def __init__(self, context: StageContext) -> None:
        self.bars = [VerdictBar(context.look, context.look.series(racer)) for racer in range(RaceScene.most_algorithms)]
        spare_room = QWidget()
        super().__init__(context, column(*self.bars, spare_room, stretching=len(self.bars)))

    def show_scene(self, scene: RaceScene) -> None:
        for index, bar in enumerate(self.bars):
            bar.setVisible(index < len(scene.configs))

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        counts_by_run = [counts_of(self.look, run) for run in frame.snapshots]
        longest = max(counts_by_run, key=len)
        for bar, name, counts in zip(self.bars, self._run_names(frame.scene), counts_by_run, strict=False):
            bar.show_counts(name, counts, longest)

    def _run_names(self, scene: RaceScene) -> list[str]:
        """Return names that tell the runs apart. A lone run needs none."""
        # The window has room for a word only.
        names = [label.text if self.look.slide else label.name for label in scene.label_parts()]
        if len(names) == 1:
            return [""]
        if len(set(names)) < len(names):
            return [f"Map {number}" for number in range(1, len(names) + 1)]
        return names

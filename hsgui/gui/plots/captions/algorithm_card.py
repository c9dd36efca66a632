"""An algorithm's card: its source, its idea, and pseudocode whose active lines light up."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from hsgui.algorithms.core.narration import Line
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up
from hsgui.playback.story.model import Moment

_LINE_HEIGHT = 19
_LEAST_LINE_SPACING = 1.25  # on a slide, lines close up to so many times the size of their type
_MOST_GROWTH = 1.6


class Pseudocode(QWidget):
    """An algorithm's pseudocode, with the lines that its latest step used lit up.

    In the window it is as tall as its lines. On a slide it fits them into the room that it is given.
    """

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.lines: list[tuple[Line, str | None]] = []  # with the colour of each that is active
        self._stage_lines: dict[int, str] | None = None  # the same in slow motion, by line number
        self.setAccessibleName("Pseudocode")

    def show_snapshot(self, snapshot: Snapshot) -> None:
        narration = snapshot.algorithm.narration
        self.lines = []
        for line, active in zip(narration.pseudocode, narration.active_lines(snapshot.featured), strict=True):
            colour = self.look.role(narration.rule(line.rules[0]).role) if line.rules else self.look.theme.muted
            self.lines.append((line, colour if active else None))
        if not self.look.slide:
            self.setFixedHeight(len(self.lines) * self.look.px(_LINE_HEIGHT))
        self.update()

    def show_moment(self, moment: Moment | None) -> None:
        """Light only the lines that a stage of slow motion is at, or go back to the usual ones."""
        lines = None
        if moment is not None and not moment.gives_outcome:
            role = moment.stage.role
            lines = dict.fromkeys(moment.stage.lines, self.look.role(role) if role else self.look.theme.muted)
        if lines != self._stage_lines:
            self._stage_lines = lines
            self.update()

    @property
    def lit(self) -> dict[int, str]:
        """The colour of each line that is lit, by its number."""
        if self._stage_lines is not None:
            return self._stage_lines
        return {number: colour for number, (_, colour) in enumerate(self.lines) if colour is not None}

    @property
    def is_cut(self) -> bool:
        """Whether there is no room for some line, or for the end of one."""
        return self._rows < len(self.lines) or self._width_at(12) > self.width()

    @property
    def _rows(self) -> int:
        """How many whole lines there is room for."""
        return min(len(self.lines), self.height() // self.look.px(_LEAST_LINE_SPACING * self.look.smallest_type))

    def _width_at(self, size: float) -> float:
        widths = (self._indent(line) + self.look.width_of(line.text.lstrip(), size) for line, _ in self.lines)
        return max(widths, default=0)

    def _line_height(self) -> float:
        """Return the height of a line. On a slide, short lines are set larger, and many lines close up."""
        usual = self.look.px(_LINE_HEIGHT)
        if not self.look.slide:
            return usual
        growth = min(max(1.0, 0.95 * self.width() / self._width_at(13)), _MOST_GROWTH)
        return min(usual * growth, self.height() / self._rows)

    def _indent(self, line: Line) -> int:
        spaces = len(line.text) - len(line.text.lstrip())
        return self.look.px(9 + 7 * spaces)

    def lines_in_sight(self) -> range:
        """Return the numbers of the lines that are drawn. If some are left out, the last row is kept to say so."""
        if self._rows == len(self.lines):
            return range(self._rows)
        count = max(0, self._rows - 1)
        last_needed = max(self._stage_lines or (), default=0)  # a stage's line stays in sight
        first = max(0, last_needed + 1 - count)
        return range(first, first + count)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._rows:
            return
        height = self._line_height()
        in_sight = self.lines_in_sight()
        with QPainter(self) as painter:
            for row, number in enumerate(in_sight):
                box = QRectF(0, row * height, self.width(), height)
                line, _ = self.lines[number]
                self._draw_line(painter, box, line, self.lit.get(number))
            if left_out := len(self.lines) - len(in_sight):
                box = QRectF(0, len(in_sight) * height, self.width(), height)
                self._draw_line(painter, box, Line(f"… and {left_out} more lines"), None)

    def _draw_line(self, painter: QPainter, box: QRectF, line: Line, colour: str | None) -> None:
        """Write a line in the largest type that fits, on a tint if it is lit with a colour."""
        look = self.look
        text = line.text.lstrip()
        growth = max(1.0, box.height() / look.px(_LINE_HEIGHT))
        if colour is not None:
            painter.fillRect(box, tint(colour, 0.18))
            painter.fillRect(QRectF(0, box.top(), look.px(3), box.height()), QColor(colour))
        box.setLeft(growth * self._indent(line))
        size = next((size for size in (13 * growth, 13, 12, 11) if look.width_of(text, size) <= box.width()), 10)
        painter.setFont(look.font(size))
        painter.setPen(look.pen(look.theme.muted if colour is None else look.theme.ink))
        alignment = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
        painter.drawText(box, alignment, look.fitted(text, box.width(), size))


class AlgorithmCard(QScrollArea):
    """An algorithm's title, pseudocode, idea and citation, in a column that scrolls."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.title = label("", "name", wrap=True)
        self.idea = label(wrap=True)
        self.citation = label("", "help", wrap=True)
        self.pseudocode = Pseudocode(look)
        content = QWidget()
        content.setObjectName("stage")
        parts = self.title, self.pseudocode, self.idea, self.citation
        column = line_up(QVBoxLayout(content), *parts, gap=5, margins=(12, 8, 12, 8))
        if look.slide:
            column.setStretchFactor(self.pseudocode, 1)
        else:
            column.addStretch(1)
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("Algorithm card")

    def show_snapshot(self, snapshot: Snapshot, named: bool = True, brief: bool = False) -> None:
        """Show the run's algorithm. A `brief` card has only its title and its pseudocode."""
        algorithm = snapshot.algorithm
        self.title.setVisible(named)
        self.idea.setVisible(named and not brief)
        self.citation.setVisible(named and not brief)
        self.title.setText(f"{algorithm.label}: {algorithm.title}")
        self.idea.setText(algorithm.idea)
        self.citation.setText(algorithm.citation + ".")
        self.pseudocode.show_snapshot(snapshot)

"""An algorithm's card: its source, its idea, and pseudocode whose active lines light up."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from hsgui.algorithms.narration import Line
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.widgets.basic import label, line_up
from hsgui.scene.story.model import Moment

_LINE_HEIGHT = 19
_MOST_GROWTH = 1.6


class Pseudocode(QWidget):
    def __init__(self, look: Look, card: QScrollArea) -> None:
        super().__init__()
        self.look, self._card = look, card
        self.lines: list[tuple[Line, str | None]] = []  # with the colour of each that is active
        self._stage_lines: dict[int, str] | None = None  # the same in slow motion, by line number
        self.setAccessibleName("Pseudocode")

    def show_snapshot(self, snapshot: Snapshot) -> None:
        narration = snapshot.algorithm.narration
        self.lines = []
        for line, active in zip(narration.pseudocode, narration.active_lines(snapshot.featured), strict=True):
            colour = self.look.role(narration.rule(line.rules[0]).role) if line.rules else self.look.theme.muted
            self.lines.append((line, colour if active else None))
        self.setFixedHeight(round(len(self.lines) * self.look.px(_LINE_HEIGHT) * self._growth()))
        self.update()

    def show_moment(self, moment: Moment | None) -> None:
        """During a story, only the line that its stage is at lights up."""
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

    def _growth(self) -> float:
        """On a slide, short lines are set larger, as far as the card has room."""
        if not self.look.slide or not self.lines:
            return 1.0
        metrics, room = QFontMetricsF(self.look.font(13)), self._card.viewport().size()
        widest = max(metrics.horizontalAdvance(line.text.lstrip()) + self._indent(line) for line, _ in self.lines)
        tallest = (len(self.lines) + 3) * self.look.px(_LINE_HEIGHT)
        return min(max(1.0, min(0.9 * room.width() / widest, room.height() / tallest)), _MOST_GROWTH)

    def _indent(self, line: Line) -> int:
        return self.look.px(9 + 7 * (len(line.text) - len(line.text.lstrip())))

    def paintEvent(self, event: QPaintEvent) -> None:
        look, height = self.look, self.height() / max(len(self.lines), 1)
        growth = height / look.px(_LINE_HEIGHT)
        with QPainter(self) as painter:
            lit = self.lit
            for number, (line, _) in enumerate(self.lines):
                colour = lit.get(number)
                box, text = QRectF(0, number * height, self.width(), height), line.text.lstrip()
                if colour is not None:
                    painter.fillRect(box, tint(colour, 0.18))
                    painter.fillRect(QRectF(0, box.top(), look.px(3), height), QColor(colour))
                box.setLeft(growth * self._indent(line))
                fitting = (size for size in (13 * growth, 13, 12, 11) if look.width_of(text, size) <= box.width())
                painter.setFont(look.font(next(fitting, 10)))
                painter.setPen(look.pen(look.theme.muted if colour is None else look.theme.ink))
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)


class AlgorithmCard(QScrollArea):
    def __init__(self, look: Look) -> None:
        super().__init__()
        self.title, self.idea, self.citation = label("", "name", True), label(wrap=True), label("", "help", True)
        self.pseudocode = Pseudocode(look, self)
        content = QWidget()
        content.setObjectName("stage")
        parts = self.title, self.pseudocode, self.idea, self.citation
        line_up(QVBoxLayout(content), *parts, gap=5, margins=(12, 8, 12, 8)).addStretch(1)
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("Algorithm card")

    def show_snapshot(self, snapshot: Snapshot, named: bool = True, brief: bool = False) -> None:
        """Show the run's algorithm. A `brief` card has only its title and its pseudocode."""
        algorithm = snapshot.algorithm
        for words in (self.title, self.idea, self.citation):
            words.setVisible(named and (words is self.title or not brief))
        self.title.setText(f"{algorithm.label}: {algorithm.title}")
        self.idea.setText(algorithm.idea)
        self.citation.setText(algorithm.citation + ".")
        self.pseudocode.show_snapshot(snapshot)

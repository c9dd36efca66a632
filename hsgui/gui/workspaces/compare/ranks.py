"""The `ranks` panel: a critical-difference diagram of the algorithms' mean ranks, from Friedman's test."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.analysis.batch.measures import SIGNIFICANCE, cliques
from hsgui.analysis.batch.significance import Friedman, p_in_words
from hsgui.gui.appearance.look import Look
from hsgui.gui.panels.panel import StageContext
from hsgui.gui.plots.base import strokes
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.workspaces.compare.findings import FindingsPanel
from hsgui.scene.views import CompareScene
from hsgui.studies.study import StudyFindings

_LETTERS_IN_A_LINE = 14  # of a name beside a small diagram
_MOST_TICKS = 13
# Sizes in pixels, before scaling.
_AXIS_Y = 62
_LEAST_TICK_SPACING = 20
_GROUP_SPACING = 9  # between the bars that join algorithms with no clear difference
_MOST_NAME_SPACING = 34


class _RankAxis(NamedTuple):
    """The horizontal axis, from rank 1 to the last. Its sizes are in pixels."""

    last_rank: int  # which is the number of algorithms
    margin: float  # on each side, for the names
    length: float
    y: int

    def x(self, rank: float) -> float:
        return self.margin + (rank - 1) / (self.last_rank - 1) * self.length


def _groups_of(friedman: Friedman) -> list[tuple[float, float]]:
    """Return the spans of ranks that cannot be told apart. Unless Friedman's test finds a difference, none can."""
    return cliques(friedman.ranks, math.inf if friedman.p >= SIGNIFICANCE else friedman.critical_difference)


class RankDiagram(QWidget):
    """An axis of mean ranks, with a line from each algorithm's rank to its name, and bars that join similar ranks."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.friedman: Friedman | None = None
        self.labels: list[str] = []
        self.setAccessibleName("Critical-difference diagram")
        self.setMinimumSize(look.px(200), look.px(120))

    def least_height(self, friedman: Friedman) -> int:
        """Return the height at which no names run together."""
        rows = math.ceil(len(self.labels) / 2)
        lines = 1 if max(map(len, self.labels)) < _LETTERS_IN_A_LINE else 2
        return self.look.px(92 + _GROUP_SPACING * len(_groups_of(friedman)) + (14 * lines + 1) * (rows - 1))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(self.look.font(12 if self.look.printed else 13))
            painter.setPen(self.look.pen(self.look.theme.muted))
            if self.friedman is None:
                painter.drawText(
                    self.rect(), Qt.AlignmentFlag.AlignCenter, "This needs finished runs of two algorithms or more."
                )
            else:
                self._draw(painter, self.friedman)

    def _draw(self, painter: QPainter, friedman: Friedman) -> None:
        names = [f"{label}  {rank:.2f}" for label, rank in zip(self.labels, friedman.ranks, strict=True)]
        axis = self._axis_between(painter, names)
        groups = _groups_of(friedman)
        self._draw_axis(painter, axis)
        self._draw_critical_difference(painter, axis, friedman.critical_difference)
        top_of_names = axis.y + self.look.px(22 + _GROUP_SPACING * len(groups))
        self._draw_algorithms(painter, axis, friedman, names, top_of_names)
        self._draw_groups(painter, axis, groups)

    def _axis_between(self, painter: QPainter, names: list[str]) -> _RankAxis:
        """Return an axis that leaves room for the names on both sides."""
        look = self.look
        longest = max(map(painter.fontMetrics().horizontalAdvance, names))
        wanted = longest + look.px(20 if look.printed else 28)
        allowed = self.width() * (0.39 if look.printed else 1 / 3)
        margin = min(allowed, wanted)
        return _RankAxis(last_rank=len(names), margin=margin, length=self.width() - 2 * margin, y=look.px(_AXIS_Y))

    def _draw_axis(self, painter: QPainter, axis: _RankAxis) -> None:
        look = self.look
        pen = look.pen(look.theme.ink, 1.5)
        strokes.line(painter, pen, (axis.x(1), axis.y), (axis.x(axis.last_rank), axis.y))
        step_that_fits = math.ceil(look.px(_LEAST_TICK_SPACING) * (axis.last_rank - 1) / axis.length)
        step = max(step_that_fits, 1 + axis.last_rank // _MOST_TICKS)
        for rank in range(1, axis.last_rank + 1, step):
            x = axis.x(rank)
            strokes.line(painter, pen, (x, axis.y), (x, axis.y - look.px(5)))
            box = QRectF(x - 30, axis.y - look.px(24), 60, look.px(18))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(rank))

    def _draw_critical_difference(self, painter: QPainter, axis: _RankAxis, difference: float) -> None:
        """Draw a bar above the axis, as long as the least difference in rank that is significant."""
        look = self.look
        left = axis.x(1)
        right = axis.x(min(axis.last_rank, 1 + difference))
        y = look.px(28)
        strokes.line(painter, look.pen(look.theme.muted, 3), (left, y), (right, y))
        painter.drawText(QPointF(left, look.px(20)), f"critical difference {difference:.2f}")

    def _draw_algorithms(
        self, painter: QPainter, axis: _RankAxis, friedman: Friedman, names: list[str], top: int
    ) -> None:
        """Draw a line from each rank down and out to its name. The better half are named on the left."""
        look = self.look
        rows = math.ceil(len(names) / 2)
        spacing = min(look.px(_MOST_NAME_SPACING), (self.height() - top - look.px(10)) / max(rows - 1, 1))
        best_first = np.argsort(friedman.ranks, kind="stable").tolist()
        for place, index in enumerate(best_first):
            if place < rows:
                row = place
                line_end = axis.x(1) - look.px(8)
                name_left = 0.0
                towards_line = Qt.AlignmentFlag.AlignRight
            else:
                row = len(names) - 1 - place
                line_end = axis.x(axis.last_rank) + look.px(8)
                name_left = line_end + look.px(6)
                towards_line = Qt.AlignmentFlag.AlignLeft
            x = axis.x(friedman.ranks[index])
            y = top + spacing * row
            pen = look.pen(look.series(index), 2)
            strokes.line(painter, pen, (x, axis.y), (x, y))
            strokes.line(painter, pen, (x, y), (line_end, y))
            painter.setPen(look.pen(look.theme.ink))
            box = QRectF(name_left, y - 20, axis.margin - look.px(14), 40)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | towards_line | Qt.TextFlag.TextWordWrap, names[index])

    def _draw_groups(self, painter: QPainter, axis: _RankAxis, groups: list[tuple[float, float]]) -> None:
        """Draw a bar under each span of ranks that cannot be told apart."""
        look = self.look
        pen = look.pen(look.theme.ink, 4)
        overhang = look.px(4)
        for level, (first, last) in enumerate(groups):
            y = axis.y + look.px(12 + _GROUP_SPACING * level)
            strokes.line(painter, pen, (axis.x(first) - overhang, y), (axis.x(last) + overhang, y))


class RanksPanel(FindingsPanel):
    """The diagram, under a title that gives the result of the test."""

    def __init__(self, context: StageContext) -> None:
        self.diagram = RankDiagram(context.look)
        super().__init__(context, self.diagram, "Mean ranks")

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        friedman = findings.friedman
        self.diagram.friedman = friedman
        self.diagram.labels = scene.labels()
        self.diagram.update()
        if self.look.printed and friedman is not None:
            self.diagram.setMinimumHeight(self.diagram.least_height(friedman))
        title = "Mean ranks"
        if friedman is not None:
            title += f" over {friedman.blocks}"
            if not math.isnan(friedman.p):
                title += f", {p_in_words(friedman)}"
        self.legend.show_keys([Key("no clear difference", colour=self.look.theme.ink)], title)

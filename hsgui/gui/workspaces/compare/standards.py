"""Two plots over all of a study's problems: the ECDF over targets, and the critical-difference diagram."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.analysis.batch.measures import SIGNIFICANCE, cliques, ecdf
from hsgui.analysis.batch.statistics import Friedman, p_in_words
from hsgui.gui.appearance.look import Look
from hsgui.gui.panels.panel import ChartPanel, StageContext
from hsgui.gui.plots.base import strokes
from hsgui.gui.plots.charts.chart import Series
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.workspaces.compare.findings import FindingsPanel
from hsgui.scene.views import CompareScene
from hsgui.studies.study import StudyFindings
from hsgui.support.numerals import counted

_LETTERS_IN_A_LINE = 14  # of a name beside a small diagram


class EcdfPanel(FindingsPanel, ChartPanel):
    def __init__(self, context: StageContext) -> None:
        super().__init__(
            context, "ECDF over 51 targets", "log₁₀(evaluations ÷ variables)", "share of targets reached", log=False
        )
        self.chart.whole_x, self.chart.if_empty = (
            False,
            "This needs finished runs, on a problem whose optimum is known.",
        )

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        longest = max(each.setting.evaluations / each.setting.problem.dim for each in findings.results)
        decades = np.linspace(0, max(math.log10(longest), 0.1), 200)
        curves = (
            ecdf([each.results for each in column], 10**decades * (1 + 1e-12))
            for column in zip(*findings.entries, strict=True)
        )
        series = [
            Series(label, decades, curve, self.look.series(index))
            for index, (label, curve) in enumerate(zip(scene.labels(), curves, strict=True))
        ]
        if self.look.printed:
            problems = counted(len(scene.problems), "problem") if scene.more_problems else scene.problem.label
            self.legend.show_keys([], f"ECDF over 51 targets on {problems}")
        self.plot([each for each in series if not np.isnan(each.y).any()], (0, decades[-1]))


def _groups_of(friedman: Friedman) -> list[tuple[float, float]]:
    """Return the spans of ranks that cannot be told apart. Unless Friedman's test finds a difference, none can."""
    return cliques(friedman.ranks, math.inf if friedman.p >= SIGNIFICANCE else friedman.critical_difference)


class RankDiagram(QWidget):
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
        return self.look.px(92 + 9 * len(_groups_of(friedman)) + (14 * lines + 1) * (rows - 1))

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
        look, ranks, count = self.look, friedman.ranks, len(friedman.ranks)
        names = [f"{label}  {rank:.2f}" for label, rank in zip(self.labels, ranks, strict=True)]
        longest = max(map(painter.fontMetrics().horizontalAdvance, names))
        side = min(self.width() * (0.39 if look.printed else 1 / 3), longest + look.px(20 if look.printed else 28))
        axis, ink = look.px(62), look.theme.ink
        ranks_in_a_tick = math.ceil(look.px(20) * (count - 1) / (self.width() - 2 * side))

        def x(rank: float) -> float:
            return side + (rank - 1) / (count - 1) * (self.width() - 2 * side)

        strokes.line(painter, look.pen(ink, 1.5), (x(1), axis), (x(count), axis))
        for tick in range(1, count + 1, max(ranks_in_a_tick, 1 + count // 13)):
            strokes.line(painter, look.pen(ink, 1.5), (x(tick), axis), (x(tick), axis - look.px(5)))
            painter.drawText(
                QRectF(x(tick) - 30, axis - look.px(24), 60, look.px(18)), Qt.AlignmentFlag.AlignCenter, str(tick)
            )
        strokes.line(
            painter,
            look.pen(look.theme.muted, 3),
            (x(1), look.px(28)),
            (x(min(count, 1 + friedman.critical_difference)), look.px(28)),
        )
        painter.drawText(QPointF(x(1), look.px(20)), f"critical difference {friedman.critical_difference:.2f}")
        groups = _groups_of(friedman)
        top, half = axis + look.px(22 + 9 * len(groups)), -(-count // 2)
        spacing = min(look.px(34), (self.height() - top - look.px(10)) / max(half - 1, 1))
        for place, index in enumerate(np.argsort(ranks, kind="stable").tolist()):
            left, pen = place < half, look.pen(look.series(index), 2)
            y, end = (
                top + spacing * (place if left else count - 1 - place),
                x(1) - look.px(8) if left else x(count) + look.px(8),
            )
            strokes.line(painter, pen, (x(ranks[index]), axis), (x(ranks[index]), y))
            strokes.line(painter, pen, (x(ranks[index]), y), (end, y))
            painter.setPen(look.pen(ink))
            box = QRectF(0 if left else end + look.px(6), y - 20, side - look.px(14), 40)
            towards_line = Qt.AlignmentFlag.AlignRight if left else Qt.AlignmentFlag.AlignLeft
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | towards_line | Qt.TextFlag.TextWordWrap, names[index])
        for level, (first, last) in enumerate(groups):
            y = axis + look.px(12 + 9 * level)
            strokes.line(painter, look.pen(ink, 4), (x(first) - look.px(4), y), (x(last) + look.px(4), y))


class RanksPanel(FindingsPanel):
    def __init__(self, context: StageContext) -> None:
        self.diagram = RankDiagram(context.look)
        super().__init__(context, self.diagram, "Mean ranks")

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        friedman = self.diagram.friedman = findings.friedman
        self.diagram.labels = scene.labels()
        self.diagram.update()
        if self.look.printed and friedman is not None:
            self.diagram.setMinimumHeight(self.diagram.least_height(friedman))
        test = f", {p_in_words(friedman)}" if friedman and not math.isnan(friedman.p) else ""
        self.legend.show_keys(
            [Key("no clear difference", None, self.look.theme.ink)],
            f"Mean ranks over {friedman.blocks}{test}" if friedman else "Mean ranks",
        )

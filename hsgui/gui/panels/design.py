"""The best design so far: a drawing if there is one, and how near it is to each of its limits."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN, VERMILLION, Look, tint
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.designs import DRAWINGS
from hsgui.gui.plots.legend import Key, Legend
from hsgui.gui.plots.markers import Marker
from hsgui.gui.widgets.basic import column, row
from hsgui.numerals import shown
from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.native import Floats
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene

_MOST_ROWS = 18
_LIMIT_AT = 0.75  # of a bar's length
Gauge = tuple[str, float, str, str]  # name, share of the bar, colour, figure


class DesignPicture(QWidget):
    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.snapshot: Snapshot | None = None
        self.g: Floats = np.zeros(0)
        self.setAccessibleName("Design")
        self.setMinimumSize(look.px(120), look.px(120))

    def show_snapshot(self, snapshot: Snapshot) -> None:
        problem, old = snapshot.problem, self.snapshot
        if old is None or old.problem is not problem or not np.array_equal(old.champion, snapshot.champion):
            self.snapshot = snapshot
            self.g = np.zeros(0) if problem.function.python else problem.constraints(snapshot.champion)[0]
            self.setAccessibleDescription(
                "; ".join(f"{name} is broken" for name, _, colour, _ in self._limits() if colour == VERMILLION)
            )
            self.update()

    def _variables(self) -> list[Gauge]:
        assert self.snapshot is not None
        problem, x = self.snapshot.problem, self.snapshot.champion[:_MOST_ROWS]
        shares = (x - problem.extent[: len(x), 0]) / np.ptp(problem.extent[: len(x)], axis=1)
        return [(problem.name_of(j), shares[j], self.look.theme.accent, shown(x[j], 5)) for j in range(len(x))]

    def _limits(self) -> list[Gauge]:
        if not (limits := self.snapshot and self.snapshot.problem.function.constraints):
            return []
        used = [1 / max(1 - g, 1e-9) if index in limits.inverted else 1 + g for index, g in enumerate(self.g)]
        return [
            (
                name,
                _LIMIT_AT * use,
                GREEN if g <= FEASIBILITY_TOLERANCE else VERMILLION,
                f"{min(max(use, 0), 9.99):.0%}",
            )
            for name, g, use in zip(limits.names, self.g, used, strict=False)
        ]

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.snapshot is None:
            return
        problem, margin = self.snapshot.problem, self.look.px(12)
        box = QRectF(self.rect()).adjusted(margin, 4, -margin, -4)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if problem.function.name in DRAWINGS and not problem.function.python and np.isfinite(self.g).all():
                DRAWINGS[problem.function.name][0](
                    painter, self.look, box, problem.placement.unplaced(self.snapshot.champion), self.g
                )
                return
            groups = [each for each in (self._variables(), self._limits()) if each]
            width = (box.width() - 2 * margin * (len(groups) - 1)) / len(groups)
            for index, gauges in enumerate(groups):
                self._draw_gauges(
                    painter,
                    QRectF(box.left() + index * (width + 2 * margin), box.top(), width, box.height()),
                    gauges,
                    bool(index),
                )

    def _draw_gauges(self, painter: QPainter, box: QRectF, gauges: list[Gauge], limited: bool) -> None:
        look = self.look
        height = min(look.px(38), box.height() / len(gauges))
        painter.setFont(look.font(min(13, max(8, height / look.scale - 3))))
        names = max(painter.fontMetrics().horizontalAdvance(name) for name, *_ in gauges) + look.px(10)
        for index, (name, share, colour, figure) in enumerate(gauges):
            line = QRectF(box.left(), box.center().y() + (index - len(gauges) / 2) * height, box.width(), height)
            track = line.adjusted(names, 0.3 * height, -look.px(44 if limited else 62), -0.3 * height)
            if track.width() > 0:
                painter.fillRect(track, tint(look.theme.line, 0.7))
                painter.fillRect(
                    QRectF(track.left(), track.top(), np.nan_to_num(share).clip(0, 1) * track.width(), track.height()),
                    tint(colour, 1),
                )
            painter.setPen(look.pen(look.theme.error if colour == VERMILLION else look.theme.ink))
            painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, name)
            painter.drawText(line, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, figure)
            if limited and track.width() > 0:
                x = track.left() + _LIMIT_AT * track.width()
                painter.drawLine(QPointF(x, line.top() + 0.15 * height), QPointF(x, line.bottom() - 0.15 * height))


class DesignPanel(Panel):
    leads = True

    def __init__(self, context: StageContext) -> None:
        self.pictures = [DesignPicture(context.look) for _ in range(Scene.most_entrants)]
        self.key = Legend(context.look, centred=True)
        super().__init__(context, column(row(*self.pictures, stretching=-1), self.key))

    def show_frame(self, frame: Frame) -> None:
        for index, picture in enumerate(self.pictures):
            picture.setVisible(index < len(frame.snapshots))
            if index < len(frame.snapshots):
                picture.show_snapshot(frame.snapshots[index])
        function = frame.scene.problem.function
        note = (
            DRAWINGS[function.name][1]
            if function.name in DRAWINGS
            else "The best so far" + ", and how much of each limit it uses" * bool(len(self.pictures[0].g))
        )
        keys = [Key(note)]
        if len(self.pictures[0].g):
            keys.append(Key("a limit is not met", Marker("square", 5, VERMILLION, VERMILLION)))
        self.key.show_keys(keys)

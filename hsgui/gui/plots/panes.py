"""One map for each racer, all looking at the same place."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QTimer, Signal, Slot
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.look import Look
from hsgui.gui.plots import camera, markers, steps
from hsgui.gui.plots.legend import Key, Legend, Titled
from hsgui.gui.plots.map import MapPlot
from hsgui.numerals import shown, variable
from hsgui.problems.native import Floats
from hsgui.scene.model import Scene

_HOVER_REACH = 9


class Pane(Titled):
    """A run on its map."""

    def __init__(self, look: Look) -> None:
        self.look, self.map = look, MapPlot(look)
        super().__init__(look, "", self.map)
        self.legend.centred = True
        self.snapshot: Snapshot | None = None
        self.explaining = True
        self.map.paint_content, self.map.describe = self.draw, self._describe

    def show_snapshot(self, scene: Scene, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.map.show_problem(scene.problem.build(), scene.variables, snapshot.champion)
        self.map.redraw()

    def draw(self, painter: QPainter) -> None:
        plot, snapshot = self.map, self.snapshot
        if snapshot is None or plot.problem is None:
            return
        markers.stamp(painter, self.look, markers.optimum(self.look), plot.locate(plot.problem.optimizers))
        steps.draw_past(painter, plot, snapshot)
        steps.draw_members(painter, plot, snapshot)
        if self.explaining:
            steps.draw_step(painter, plot, snapshot)
        steps.draw_extremes(painter, plot, snapshot)

    def member_at(self, pixel: Floats) -> int | None:
        if self.snapshot is None:
            return None
        distances = np.hypot(*(self.map.locate(self.snapshot.memory) - pixel).T)
        return int(distances.argmin()) if distances.min() <= self.look.px(_HOVER_REACH) else None

    def _describe(self, pixel: Floats) -> str:
        if (member := self.member_at(pixel)) is None or self.snapshot is None:
            return ""
        lines = [f"{variable(j)} = {shown(self.snapshot.memory[member, j], 10)}" for j in self.map.variables]
        return "\n".join([f"member #{member + 1}", *lines, f"f = {shown(self.snapshot.values[member], 10)}"])


class Panes(QWidget):
    focus_asked = Signal(int)
    moved_by_hand = Signal()

    def __init__(self, look: Look, kind: type[Pane] = Pane) -> None:
        super().__init__()
        self.look, self._kind = look, kind
        self.panes: list[Pane] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self._columns = 0
        self._following = self._linking = False
        self._goal: Floats | None = None
        self._glide = QTimer(self, interval=16)
        self._glide.timeout.connect(self.move_camera)

    def show_snapshots(self, scene: Scene, snapshots: Sequence[Snapshot], notes: Sequence[str]) -> None:
        self._set_count(len(snapshots))
        problem, racing = scene.problem.build(), len(snapshots) > 1
        self._linking = True
        for index, (pane, snapshot, label) in enumerate(zip(self.panes, snapshots, scene.labels(), strict=True)):
            pane.show_snapshot(scene, snapshot)
            title = label if racing else scene.title or f"{label} on {problem.function.title}"
            chosen = markers.Marker("circle", 6, self.look.series(index), self.look.theme.paper)
            pane.legend.underline(racing and index == scene.focus)
            pane.legend.show_keys([Key(notes[index], chosen)] if notes else [], title)
        self._linking = False
        if scene.display.follow and problem.dim > 1:
            points = np.concatenate([snapshot.memory[:, scene.variables] for snapshot in snapshots])
            plot = self.panes[0].map
            self._glide_to(camera.framing(points, plot.ranges if self._goal is None else self._goal, plot.home))
        elif self._following and self._goal is not None:
            self.reset_view()
        self._following = scene.display.follow

    def reset_view(self) -> None:
        if self.panes and self.panes[0].map.problem is not None:
            self._glide_to(self.panes[0].map.home)

    def zoom(self, factor: float) -> None:
        if self.panes:
            self.panes[0].map.box.scaleBy((1 / factor, 1 / factor))
            self._take_over()

    @Slot()
    def move_camera(self, jump: bool = False) -> None:
        if self._goal is None or not self._glide.isActive():
            self._glide.stop()
            return
        plot = self.panes[0].map
        before = plot.ranges
        view = self._goal if jump else camera.eased(before, self._goal)
        plot.show_ranges(view)
        if view is self._goal or np.array_equal(before, plot.ranges):
            self._glide.stop()

    def _glide_to(self, goal: Floats) -> None:
        self._goal = goal
        if not self._glide.isActive() and not np.array_equal(goal, self.panes[0].map.ranges):
            self._glide.start()

    @Slot()
    def _take_over(self) -> None:
        self._goal = None
        self.moved_by_hand.emit()

    def _link(self, _: Any, ranges: Any, *more: Any) -> None:
        if not self._linking:
            self._linking = True
            for pane in self.panes:
                pane.map.show_ranges(np.array(ranges))
            self._linking = False

    @Slot()
    def _choose(self) -> None:
        self.focus_asked.emit([pane.map is self.sender() for pane in self.panes].index(True))

    def _set_count(self, count: int) -> None:
        if count == len(self.panes):
            return
        for pane in self.panes:
            pane.hide()
            pane.deleteLater()
        self.panes, self._columns, self._goal = [self._kind(self.look) for _ in range(count)], 0, None
        for pane in self.panes:
            pane.map.box.sigRangeChanged.connect(self._link)
            pane.map.moved_by_hand.connect(self._take_over)
            pane.map.reset_asked.connect(self._take_over)
            pane.map.reset_asked.connect(self.reset_view)
            pane.map.clicked.connect(self._choose)
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """In as many columns as make the maps largest."""
        count = len(self.panes)

        def side(columns: int) -> float:
            return min(
                self.width() / columns - self.look.px(110), self.height() / -(-count // columns) - self.look.px(80)
            )

        columns = max(range(1, count + 1), key=side, default=0)
        if columns != self._columns:
            self._columns = columns
            for index, pane in enumerate(self.panes):
                self._grid.removeWidget(pane)
                self._grid.addWidget(pane, *divmod(index, columns))
            for line in range(4):
                self._grid.setColumnStretch(line, int(line < columns))
                self._grid.setRowStretch(line, int(line * columns < count))


def map_legend(look: Look) -> Legend:
    legend = Legend(look, centred=True)
    legend.show_keys(
        [
            Key("memory", markers.member(look)),
            Key("best", markers.best(look)),
            Key("worst", markers.worst(look)),
            Key("new, kept", markers.newcomer(look)),
            Key("new, rejected", markers.newcomer(look, kept=False)),
            Key("earlier rejects", markers.rejected(look)),
            Key("optimum", markers.optimum(look)),
        ]
    )
    return legend

"""One map for each racer, all looking at the same place."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QTimer, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import Look
from hsgui.gui.plots import camera, markers
from hsgui.gui.plots.handling import Ask
from hsgui.gui.plots.legend import Key
from hsgui.gui.plots.run_map import RunMap
from hsgui.problems.native import Floats
from hsgui.scene.model import Scene

_SMALLEST_WITH_BAR = 230  # smaller maps side by side need the room more than a colour bar


class LinkedMaps(QWidget):
    def __init__(self, look: Look, kind: type[RunMap], ask: Ask) -> None:
        super().__init__()
        self.look, self._kind, self._ask = look, kind, ask
        self.panes: list[RunMap] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self._columns = 0
        self._same_picture = True
        self._following = self._linking = False
        self._goal: Floats | None = None
        self._glide = QTimer(self, interval=16)
        self._glide.timeout.connect(self.move_camera)

    def show_snapshots(self, scene: Scene, snapshots: Sequence[Snapshot], notes: Sequence[str]) -> None:
        self._set_count(len(snapshots))
        problem, racing = scene.problem.build(), len(snapshots) > 1
        if self._same_picture != (problem.dim == 2):
            self._same_picture = not self._same_picture
            self._arrange()
        self._linking = True
        for index, (pane, snapshot, label) in enumerate(zip(self.panes, snapshots, scene.labels(), strict=True)):
            pane.show_snapshot(scene, snapshot)
            title = label if racing else scene.title or f"{label} on {problem.function.title}"
            chosen = markers.Marker("circle", 6, self.look.series(index), self.look.theme.paper)
            pane.legend.underline(racing and index == scene.focus)
            pane.legend.show_keys([Key(notes[index], chosen if racing else None)] if notes else [], title)
        self._linking = False
        if any(pane.map.drag is not None for pane in self.panes):
            self._glide.stop()  # the ground must not move under a drag
        elif scene.display.follow:
            points = np.concatenate([snapshot.memory[:, scene.variables] for snapshot in snapshots])
            plot = self.panes[0].map
            self._glide_to(camera.framing(points, plot.ranges if self._goal is None else self._goal, plot.home))
        elif self._following and self._goal is not None:
            self._glide_to(self.panes[0].map.home)
        self._following = scene.display.follow

    @property
    def ranges(self) -> Floats | None:
        """Where the user has zoomed and panned to."""
        return self.panes[0].map.ranges if self.panes and self.isVisible() else None

    def show_whole(self) -> None:
        self._take_over()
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
        self._ask(lambda scene: scene.with_display(follow=False), "camera")

    def _link(self, _: Any, ranges: Any, *more: Any) -> None:
        if not self._linking:
            self._linking = True
            for pane in self.panes:
                pane.map.show_ranges(np.array(ranges))
            self._linking = False

    @Slot()
    def _choose(self) -> None:
        number = 1 + [pane.map is self.sender() for pane in self.panes].index(True)
        self._ask(lambda scene: scene.with_display(focus=min(number, len(scene.entrants))), "focus")

    def _set_count(self, count: int) -> None:
        if count == len(self.panes):
            return
        look = self.look if count <= 2 else replace(self.look, scale=round(self.look.scale * 0.84, 2))
        for pane in self.panes:
            pane.hide()
            pane.deleteLater()
        self.panes = [self._kind(look, racer, self._ask) for racer in range(count)]
        self._columns, self._goal = 0, None
        for pane in self.panes:
            pane.map.box.sigRangeChanged.connect(self._link)
            pane.map.moved_by_hand.connect(self._take_over)
            pane.map.reset_asked.connect(self.show_whole)
            pane.legend.rewrapped.connect(self._level_titles)
            pane.map.clicked.connect(self._choose)
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    @Slot()
    def _level_titles(self) -> None:
        """A title that takes two lines would otherwise push its map below the others."""
        rows = max((pane.legend.rows for pane in self.panes), default=1)
        for pane in self.panes:
            pane.legend.reserve(rows)

    def _arrange(self) -> None:
        """In as many columns as make the maps largest."""
        count = len(self.panes)

        def across(columns: int) -> float:
            return (self.width() - self.look.px(80)) / columns - self.look.px(74)

        def down(columns: int) -> float:
            return self.height() / -(-count // columns) - self.look.px(80)

        columns = max(range(1, count + 1), key=lambda columns: min(across(columns), down(columns)), default=0)
        if columns != self._columns:
            self._columns = columns
            for index, pane in enumerate(self.panes):
                self._grid.removeWidget(pane)
                self._grid.addWidget(pane, *divmod(index, columns))
        # Maps of one picture need a colour bar only at the end of a row, and that column is wider by as much.
        cramped = count > 1 and across(columns) < min(down(columns), self.look.px(_SMALLEST_WITH_BAR))
        for index, pane in enumerate(self.panes):
            pane.map.show_bar(not cramped and (not self._same_picture or (index + 1) % columns == 0))
        bars = [pane.map.beside for pane in self.panes[:columns]]
        for line in range(4):
            width = max(1, (self.width() - sum(bars)) // columns + bars[line]) if line < columns else 0
            self._grid.setColumnStretch(line, width)
            self._grid.setRowStretch(line, int(line * columns < count))

"""One map for each racer, all looking at the same place."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Signal, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base.motion import MotionClock
from hsgui.gui.plots.map import camera
from hsgui.gui.plots.map.dragging import Ask
from hsgui.gui.plots.map.run_map import RunMap
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Moment
from hsgui.scene.views import RaceScene
from hsgui.support.arrays import Floats

_WORTH_THE_AXES = 1.15  # maps side by side go bare if that makes them this much larger
_SMALL_MAP = 260  # the side of a map that has little room beside its axes
_FRAMED_ENDS = (0.03, 0.97)  # quantiles, so that one stray seed does not undo the magnification


class LinkedMaps(QWidget):
    seed_chosen = Signal(int)

    def __init__(self, look: Look, kind: type[RunMap], ask: Ask[RaceScene], motion: MotionClock) -> None:
        super().__init__()
        self._motion = motion
        self._focus = 0
        self.look, self._kind, self._ask = look, kind, ask
        self.panes: list[RunMap] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self._columns = 0
        self._spares_axes = False
        self._same_picture = self.shows_ends = True
        self._arranged_for: object = None
        self._following = self._linking = False
        self._goal: Floats | None = None

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        scene, snapshots, seeds = frame.scene, frame.snapshots, frame.seeds
        self._set_count(len(snapshots))
        self._focus = scene.focus
        problem, racing, labels = scene.problem.build(), len(snapshots) > 1, scene.labels()
        self._linking = True
        for index, (pane, snapshot, label) in enumerate(zip(self.panes, snapshots, labels, strict=True)):
            if pane.show_snapshot(scene, snapshot):
                self._motion.start(self._move_members)
            pane.ends.spread = seeds.spreads[index] if seeds and seeds.spreads and self.shows_ends else None
            pane.ends.current = bool(seeds and seeds.current)
            name = label if racing else scene.title or f"{label} on {problem.function.title}"
            colour, chosen = self.look.series(index) if racing else None, racing and not self.look.slide
            pane.heading.show_score(name, frame.scores[index], colour, chosen and index == scene.focus)
        self._linking = False
        if self._arranged_for != (
            shape := (problem.dim == 2, [each.heading.name for each in self.panes], bool(frame.scores[0].detail))
        ):
            self._arranged_for, self._same_picture = shape, problem.dim == 2
            self._arrange()
        # In the window a finished run shows the whole map, which then stands still while a slider moves the seeds.
        shows_all_ends = frame.at_end and seeds is not None and self.shows_ends and not self.look.slide
        following = scene.display.follow and not shows_all_ends
        if following:
            self._follow(frame)
        elif self._following and self._goal is not None:
            self._glide_to(self.panes[0].map.home)
        self._following = following

    def _follow(self, frame: Frame[RaceScene]) -> None:
        """Frame every racer's memory. At the end, also frame most of the other seeds' ends and the optimum."""
        plot = self.panes[0].map
        variables = frame.scene.variables
        points = [snapshot.memory[:, variables] for snapshot in frame.snapshots]
        view = plot.ranges if self._goal is None else self._goal
        spreads = [pane.ends.spread for pane in self.panes if pane.ends.spread is not None]
        ends = [spread.ends[:, variables] for spread in spreads if spread.ends.shape[1] > max(variables)]
        if frame.at_end and ends:
            points += [np.quantile(each, _FRAMED_ENDS, axis=0) for each in ends]
            points.append(frame.explained.problem.optimizers[:, variables])
            view = plot.home  # so that the last picture does not depend on the way there
        self._glide_to(camera.framing(np.concatenate(points), view, plot.home))

    @property
    def ranges(self) -> Floats | None:
        """Where the user has zoomed and panned to."""
        return self.panes[0].map.ranges if self.panes and self.isVisible() else None

    def show_moment(self, moment: Moment | None) -> None:
        """A story is told on the map of the racer that is being explained."""
        for index, pane in enumerate(self.panes):
            pane.show_moment(moment if index == self._focus else None)

    def show_whole(self) -> None:
        self._take_over()
        if self.panes and self.panes[0].map.problem is not None:
            self._glide_to(self.panes[0].map.home)

    def zoom(self, factor: float) -> None:
        if self.panes:
            self.panes[0].map.box.scaleBy((1 / factor, 1 / factor))
            self._take_over()

    def _move_members(self, seconds: float) -> bool:
        still_moving = [pane.move_members(seconds) for pane in self.panes]
        return any(still_moving)

    def _move_camera(self, seconds: float) -> bool:
        is_dragged = any(pane.map.drag is not None for pane in self.panes)  # the ground must not move under a drag
        if self._goal is None or is_dragged:
            return False
        plot = self.panes[0].map
        before = plot.ranges
        view = camera.eased(before, self._goal, seconds)
        plot.show_ranges(view)
        return view is not self._goal and not camera.is_held(before, plot.ranges, seconds)

    def _glide_to(self, goal: Floats) -> None:
        self._goal = goal
        if not np.array_equal(goal, self.panes[0].map.ranges):
            self._motion.start(self._move_camera)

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
        self._ask(lambda scene: scene.with_display(focus=min(number, len(scene.configs))), "focus")

    def _set_count(self, count: int) -> None:
        if count == len(self.panes):
            return
        look = (
            self.look if count <= 2 or self.look.slide else replace(self.look, scale=round(self.look.scale * 0.84, 2))
        )
        for pane in self.panes:
            pane.hide()
            pane.deleteLater()
        self.panes = [self._kind(look, racer, self._ask) for racer in range(count)]
        self._columns, self._goal, self._arranged_for = 0, None, None
        for pane in self.panes:
            pane.map.tight = count > 2 or (self.look.slide and self.shows_ends)  # peaks often lie on the bounds
            pane.map.box.sigRangeChanged.connect(self._link)
            pane.map.moved_by_hand.connect(self._take_over)
            pane.map.reset_asked.connect(self.show_whole)
            pane.seed_chosen.connect(self.seed_chosen)
            pane.map.clicked.connect(self._choose)
        self._arrange()

    def spare_axes(self, spares: bool) -> None:
        """Set whether even a single map goes bare when it is small."""
        self._spares_axes = spares
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _side(self, columns: int, bare: bool) -> float:
        """How large each map would be."""
        px, headings = self.look.px, [pane.heading for pane in self.panes]
        stacked = not all(each.fits_one_line(self.width() / columns) for each in headings)
        across = self.width() / columns - 4 if bare else (self.width() - px(80)) / columns - px(74)
        down = self.height() / -(-len(headings) // columns) - headings[0].height_for(stacked) - (4 if bare else px(56))
        return min(across, down)

    def _arrange(self) -> None:
        """In as many columns as make the maps largest."""
        if not (count := len(self.panes)):
            return
        is_small = self._spares_axes and self._side(1, bare=False) < self.look.px(_SMALL_MAP)
        bonus = {False: _WORTH_THE_AXES, True: 1.0} if count > 1 or self.look.slide or is_small else {False: 1.0}
        ways = [(columns, bare) for columns in range(1, count + 1) for bare in bonus if bare or not self.look.slide]
        columns, bare = max(ways, key=lambda way: self._side(*way) * bonus[way[1]])
        if columns != self._columns:
            self._columns = columns
            for index, pane in enumerate(self.panes):
                self._grid.removeWidget(pane)
                self._grid.addWidget(pane, *divmod(index, columns))
        stacked = not all(pane.heading.fits_one_line(self.width() / columns) for pane in self.panes)
        self._linking = True
        for index, pane in enumerate(self.panes):
            pane.heading.stack(stacked)
            # Maps of one picture need a colour bar only at the end of a row, and that column is wider by as much.
            pane.map.show_surround(not bare and (not self._same_picture or (index + 1) % columns == 0), bare)
        self._linking = False
        bars = [pane.map.beside for pane in self.panes[:columns]]
        for line in range(4):
            width = max(1, (self.width() - sum(bars)) // columns + bars[line]) if line < columns else 0
            self._grid.setColumnStretch(line, width)
            self._grid.setRowStretch(line, int(line * columns < count))

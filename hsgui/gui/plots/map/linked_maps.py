"""One map for each algorithm in a race, all looking at the same place."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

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

_WORTH_THE_AXES = 1.15  # maps side by side lose their outer axes if that makes them this much larger
_SMALL_MAP = 260  # the side of a map that has little room beside its axes
_FRAMED_ENDS = (0.03, 0.97)  # quantiles, so that one stray seed does not undo the magnification
_MOST_MAPS = 4
_CROWDED_SCALE = 0.84  # of type and markers, where there are more than two maps
# What a map with outer axes needs besides its plotting area, when layouts are compared.
_COLOUR_BAR_WIDTH = 80  # once for a row
_AXES_WIDTH = 74
_AXES_HEIGHT = 56
_BARE_BORDER = 4  # all that a map without them needs


class _Layout(NamedTuple):
    """One way to arrange the maps."""

    columns: int
    bare: bool  # the maps have no outer axes


class LinkedMaps(QWidget):
    """A grid of maps, called panes, with one camera for them all."""

    seed_chosen = Signal(int)

    def __init__(self, look: Look, kind: type[RunMap], ask: Ask[RaceScene], motion: MotionClock) -> None:
        super().__init__()
        self._motion = motion
        self._focus = 0  # the pane whose run is being explained
        self.look = look
        self._pane_class = kind
        self._ask = ask
        self.panes: list[RunMap] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self._columns = 0
        self._spares_axes = False
        self._same_picture = True  # otherwise each map is a different slice, and needs its own colour bar
        self.shows_ends = True  # where other seeds ended
        self._arranged_for: object = None
        self._following = False  # the camera follows the memory
        self._linking = False  # while set, a change of one map's view is not passed to the others
        self._goal: Floats | None = None  # the view that the camera is moving to

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        """Show each of the frame's runs on its own map, and aim the camera."""
        scene = frame.scene
        self._set_count(len(frame.snapshots))
        self._focus = scene.focus
        problem = scene.problem.build()
        self._linking = True
        self._fill_panes(frame, problem.function.title)
        self._linking = False
        is_plane = problem.dim == 2
        layout_key = (is_plane, [pane.heading.name for pane in self.panes], bool(frame.scores[0].detail))
        if layout_key != self._arranged_for:
            self._arranged_for = layout_key
            self._same_picture = is_plane
            self._arrange()
        self._aim_camera(frame)

    def _fill_panes(self, frame: Frame[RaceScene], problem_title: str) -> None:
        """Give each pane its run, the ends of its other seeds, and its heading."""
        scene = frame.scene
        seeds = frame.seeds
        is_race = len(frame.snapshots) > 1
        for index, (pane, snapshot, label) in enumerate(zip(self.panes, frame.snapshots, scene.labels(), strict=True)):
            if pane.show_snapshot(scene, snapshot):
                self._motion.start(self._move_members)
            pane.ends.spread = seeds.spreads[index] if seeds and seeds.spreads and self.shows_ends else None
            pane.ends.current = bool(seeds and seeds.current)
            if is_race:
                is_chosen = not self.look.slide and index == scene.focus
                pane.heading.show_score(label, frame.scores[index], self.look.series(index), is_chosen)
            else:
                name = scene.title or f"{label} on {problem_title}"
                pane.heading.show_score(name, frame.scores[index], colour=None, chosen=False)

    def _aim_camera(self, frame: Frame[RaceScene]) -> None:
        # In the window a finished run shows the whole map, which then stands still while a slider moves the seeds.
        shows_all_ends = frame.at_end and frame.seeds is not None and self.shows_ends and not self.look.slide
        following = frame.scene.display.follow and not shows_all_ends
        if following:
            self._follow(frame)
        elif self._following and self._goal is not None:
            self._glide_to(self.panes[0].map.home)
        self._following = following

    def _follow(self, frame: Frame[RaceScene]) -> None:
        """Frame every run's memory. At the end, also frame most of the other seeds' ends and the optimum."""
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
        """Show a moment of slow motion, on the map of the run that is being explained."""
        for index, pane in enumerate(self.panes):
            pane.show_moment(moment if index == self._focus else None)

    def show_whole(self) -> None:
        """Stop following the memory, and zoom out to the whole map."""
        self._stop_following()
        if self.panes and self.panes[0].map.problem is not None:
            self._glide_to(self.panes[0].map.home)

    def zoom(self, factor: float) -> None:
        if self.panes:
            self.panes[0].map.box.scaleBy((1 / factor, 1 / factor))
            self._stop_following()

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
    def _stop_following(self) -> None:
        self._goal = None
        self._ask(lambda scene: scene.with_display(follow=False), "camera")

    def _share_view(self, _: Any, ranges: Any, *more: Any) -> None:
        """Give every map the view that one of them has moved to."""
        if not self._linking:
            self._linking = True
            for pane in self.panes:
                pane.map.show_ranges(np.array(ranges))
            self._linking = False

    @Slot()
    def _focus_clicked_pane(self) -> None:
        number = next(number for number, pane in enumerate(self.panes, start=1) if pane.map is self.sender())
        self._ask(lambda scene: scene.with_display(focus=min(number, len(scene.configs))), "focus")

    def _set_count(self, count: int) -> None:
        """Build the panes anew, if their number has changed."""
        if count == len(self.panes):
            return
        look = self.look
        if count > 2 and not look.slide:
            look = replace(look, scale=round(look.scale * _CROWDED_SCALE, 2))
        for pane in self.panes:
            pane.hide()
            pane.deleteLater()
        self.panes = [self._pane_class(look, index, self._ask) for index in range(count)]
        self._columns = 0
        self._goal = None
        self._arranged_for = None
        for pane in self.panes:
            pane.map.tight = count > 2 or (self.look.slide and self.shows_ends)  # peaks often lie on the bounds
            pane.map.box.sigRangeChanged.connect(self._share_view)
            pane.map.moved_by_hand.connect(self._stop_following)
            pane.map.reset_asked.connect(self.show_whole)
            pane.seed_chosen.connect(self.seed_chosen)
            pane.map.clicked.connect(self._focus_clicked_pane)
        self._arrange()

    def spare_axes(self, spares: bool) -> None:
        """Set whether even a single map loses its outer axes when it is small."""
        self._spares_axes = spares
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _stacks_headings(self, columns: int) -> bool:
        """Whether, in so many columns, the headings need two lines."""
        return not all(pane.heading.fits_one_line(self.width() / columns) for pane in self.panes)

    def _map_side(self, layout: _Layout) -> float:
        """Return the side, in pixels, that each map would have."""
        px = self.look.px
        rows = math.ceil(len(self.panes) / layout.columns)
        height = self.height() / rows - self.panes[0].heading.height_for(self._stacks_headings(layout.columns))
        if layout.bare:
            return min(self.width() / layout.columns, height) - _BARE_BORDER
        width = (self.width() - px(_COLOUR_BAR_WIDTH)) / layout.columns
        return min(width - px(_AXES_WIDTH), height - px(_AXES_HEIGHT))

    def _best_layout(self) -> _Layout:
        """Return the layout that makes the maps largest, with a preference for keeping their outer axes."""
        count = len(self.panes)
        is_small = self._spares_axes and self._map_side(_Layout(columns=1, bare=False)) < self.look.px(_SMALL_MAP)
        if self.look.slide:
            bare_choices = [True]
        elif count > 1 or is_small:
            bare_choices = [False, True]
        else:
            bare_choices = [False]
        layouts = [_Layout(columns, bare) for columns in range(1, count + 1) for bare in bare_choices]
        return max(layouts, key=lambda layout: self._map_side(layout) * (1.0 if layout.bare else _WORTH_THE_AXES))

    def _arrange(self) -> None:
        """Put the panes in the best layout for the present size."""
        if not self.panes:
            return
        columns, bare = self._best_layout()
        if columns != self._columns:
            self._columns = columns
            for index, pane in enumerate(self.panes):
                row, column = divmod(index, columns)
                self._grid.removeWidget(pane)
                self._grid.addWidget(pane, row, column)
        stacked = self._stacks_headings(columns)
        self._linking = True
        for index, pane in enumerate(self.panes):
            pane.heading.stack(stacked)
            ends_row = (index + 1) % columns == 0
            needs_bar = ends_row or not self._same_picture  # maps of one picture share the colour bar of their row
            pane.map.show_surround(bar=needs_bar and not bare, bare=bare)
        self._linking = False
        self._stretch_grid(columns)

    def _stretch_grid(self, columns: int) -> None:
        """Make the maps equally large. A column that has a colour bar is wider by as much."""
        bar_widths = [pane.map.beside for pane in self.panes[:columns]]
        map_width = (self.width() - sum(bar_widths)) // columns
        for column in range(_MOST_MAPS):
            self._grid.setColumnStretch(column, max(1, map_width + bar_widths[column]) if column < columns else 0)
        for row in range(_MOST_MAPS):
            self._grid.setRowStretch(row, 1 if row * columns < len(self.panes) else 0)

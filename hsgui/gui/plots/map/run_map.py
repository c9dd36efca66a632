"""One run on its map."""

import numpy as np
from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.base.labels import Labels
from hsgui.gui.plots.base.motion import FASTEST_GLIDING_PACE, LONGEST_GLIDE, Glide
from hsgui.gui.plots.base.story_view import View
from hsgui.gui.plots.base.strokes import faded
from hsgui.gui.plots.map import dragging, run_marks
from hsgui.gui.plots.map.end_points import EndPoints
from hsgui.gui.plots.map.heading import MapHeading
from hsgui.gui.plots.map.landings import Landings
from hsgui.gui.plots.map.landscape_map import MapPlot
from hsgui.gui.plots.map.map_keys import Layers, layers_for
from hsgui.gui.plots.map.pile_labels import label_piles
from hsgui.gui.plots.map.story.overlay import Ground, draw_story, story_strength
from hsgui.gui.widgets.layouts import line_up
from hsgui.playback.story.model import Moment
from hsgui.scene.views import RaceScene
from hsgui.support.arrays import Floats
from hsgui.support.numerals import counted, shown, stated

_MEMBER_REACH = 8  # pixels within which the mouse is on it
_OPTIMUM_REACH = 16


class RunMap(QWidget):
    """A heading over a map, which draws one run and lets its members be inspected and dragged."""

    seed_chosen = Signal(int)

    def __init__(self, look: Look, config_index: int, ask: dragging.Ask[RaceScene]) -> None:
        super().__init__()
        self.look = look
        self.map = MapPlot(look)
        self.heading = MapHeading(look)
        line_up(QVBoxLayout(self), self.heading, self.map, stretching=self.map)
        self.ends = EndPoints(self.map)
        self._seed = 0
        self.map.tapped.connect(self._choose_seed)
        self._config_index = config_index
        self._ask = ask
        self.snapshot: Snapshot | None = None
        self.explaining = True  # unset to leave out the latest step, when time is short or another run is in focus
        self.layers = Layers()
        self.landings: Landings | None = None
        self.pace = 1.0
        self.members = Glide()  # where they are drawn, in the map's two variables
        self._moment: Moment | None = None
        self._start: Floats | None = None  # the box that the memory starts in: its low corner, then its high one
        self.map.paint_content = self._draw
        self.map.describe = self._describe
        self.map.begin_drag = self._begin_drag

    def show_snapshot(self, scene: RaceScene, snapshot: Snapshot) -> bool:
        """Show the run. Returns whether members must now be moved to their new places, by `move_members`."""
        earlier = self.snapshot
        follows_on = earlier is not None and 0 < snapshot.generation - earlier.generation <= LONGEST_GLIDE
        glides = follows_on and 1 <= scene.pace <= FASTEST_GLIDING_PACE  # in slow motion, the story moves them
        self.snapshot = snapshot
        self._seed = scene.seed
        self.pace = scene.pace
        self.layers = layers_for(self.look, scene)
        members = snapshot.memory[:, scene.variables]
        if snapshot is not earlier:
            self.landings = None if snapshot.landings is None else Landings(snapshot.landings, members)
        self._start = None if scene.start is None else np.broadcast_to(scene.start, (scene.problem.dim, 2)).T
        self.map.show_problem(scene.problem.build(), scene.variables, snapshot.champion, scene.display.backdrop)
        self.map.redraw()
        return self.members.aim(members, glides)

    def move_members(self, seconds: float) -> bool:
        """Move the members on by so many seconds. Returns whether they have further to go."""
        self.map.redraw()
        return self.members.move(seconds)

    def show_moment(self, moment: Moment | None) -> None:
        if moment != self._moment:
            self._moment = moment
            self.map.redraw()

    def _draw(self, painter: QPainter) -> None:
        """Draw the run, or a moment of slow motion, or both while one fades into the other."""
        if self.snapshot is None:
            return
        if self.landings is not None:  # it stays beneath a story, which shows one of these landings
            self.landings.draw(painter, self.map)
        if self._moment is None:
            self._draw_ordinary(painter, self.snapshot)
            return
        strength = story_strength(self._moment)
        if strength < 1:
            with faded(painter, 1 - strength):
                self._draw_ordinary(painter, self.snapshot)
                self.map.labels.draw(painter, self.map.area)  # now, so that they fade too
            self.map.labels = Labels(self.look)
        draw_story(painter, self.map, self._moment, Ground(self.draw_landmarks, self.map.draw_close_up))

    def _draw_ordinary(self, painter: QPainter, snapshot: Snapshot) -> None:
        """Draw the run as it looks outside slow motion."""
        plot = self.map
        if self._start is not None:
            dragging.draw_box(painter, plot, self._start[:, plot.variables])
        self.draw_run(painter, snapshot)

    def draw_run(self, painter: QPainter, snapshot: Snapshot) -> None:
        """Draw the marks of the run, from back to front."""
        plot = self.map
        self.ends.draw(painter, labelled=snapshot.finished)
        plot.labels.avoid(self._optima(), large=True)
        self.draw_landmarks(painter, plot)
        if snapshot.algorithm.narration.bandwidth_from_spread and snapshot.generation > 0:
            run_marks.draw_bandwidth(painter, plot, snapshot.previous, snapshot.bandwidth)
        if self.layers.past:
            run_marks.draw_past(painter, plot, snapshot, briefly=not self.explaining)
        spots = plot.to_pixels(self.members.points)
        plot.labels.avoid(spots)
        run_marks.draw_members(painter, self.look, spots)
        if self.explaining and self.layers.step:
            run_marks.draw_step(painter, plot, snapshot)
        run_marks.draw_extremes(painter, plot, snapshot, spots)
        if self.look.slide and snapshot.finished and self.ends.spread is None:
            label_piles(plot, self.members.points)

    def draw_landmarks(self, painter: QPainter, view: View) -> None:
        """Draw what belongs to the problem, and stays in place beneath a story."""
        if self.map.problem is not None:
            markers.stamp(painter, self.look, markers.optimum(self.look), view.locate(self.map.problem.optimizers))

    def _optima(self) -> Floats:
        return np.zeros((0, 2)) if self.map.problem is None else self.map.locate(self.map.problem.optimizers)

    def member_at(self, pixel: Floats) -> int | None:
        """Return the index of the member under that pixel, if there is one."""
        if self.snapshot is None:
            return None
        distances = np.hypot(*(self.map.locate(self.snapshot.memory) - pixel).T)
        return int(distances.argmin()) if distances.min() <= self.look.px(_MEMBER_REACH) else None

    def _describe(self, pixel: Floats) -> str:
        """Return the text for the member or the seeds under that pixel, or "" if there are none."""
        member = self.member_at(pixel)
        if member is None or self.snapshot is None:
            return self._describe_seeds(pixel)
        lines = [
            f"{self.snapshot.problem.name_of(j)} = {shown(self.snapshot.memory[member, j], 10)}"
            for j in self.map.variables
        ]
        infeasible = self.snapshot.feasible is not None and not self.snapshot.feasible[member]
        title = f"member #{member + 1}{', infeasible' if infeasible else ''}"
        value = stated(self.snapshot.value_of(member), 10)
        if infeasible and self.snapshot.problem.is_penalised:
            value += ", with its penalty"
        return "\n".join([title, *lines, value])

    def _next_seed(self, seeds: list[int]) -> int:
        """Return the seed that a click on a bubble of these seeds chooses. Each further click gives the next."""
        if self._seed not in seeds:
            return seeds[0]
        return next((seed for seed in seeds if seed > self._seed), seeds[0])

    def _describe_seeds(self, pixel: Floats) -> str:
        seeds = self.ends.seeds_at(pixel)
        if not seeds or self.ends.spread is None:
            return ""
        seed = self._next_seed(seeds)
        value = shown(self.ends.spread.values[seed - 1])
        return f"{counted(len(seeds), 'seed')} ended near here\nclick to watch seed {seed}: f = {value}"

    @Slot(object)
    def _choose_seed(self, pixel: Floats) -> None:
        if seeds := self.ends.seeds_at(pixel):
            self.seed_chosen.emit(self._next_seed(seeds))

    def _begin_drag(self, pixel: Floats, modifiers: Qt.KeyboardModifier) -> dragging.Drag | None:
        """Return the drag that a press at that pixel begins, or None if it pans the map."""
        if self.snapshot is None:
            return None
        if modifiers & Qt.KeyboardModifier.ShiftModifier:
            return dragging.BoxDrag(self.map, pixel, self._ask)
        if modifiers & Qt.KeyboardModifier.ControlModifier:
            return dragging.LandscapeDrag(self.map, pixel, self._ask)
        member = self.member_at(pixel)
        if member is not None:
            point = self.snapshot.memory[member]
            return dragging.MemberDrag(
                self.map, pixel, self._ask, config_index=self._config_index, member=member, point=point
            )
        distances_to_optima = np.hypot(*(self._optima() - pixel).T)
        if (distances_to_optima <= self.look.px(_OPTIMUM_REACH)).any():
            return dragging.LandscapeDrag(self.map, pixel, self._ask)
        return None

"""One run on its map."""

import numpy as np
from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import Look
from hsgui.gui.plots import handling, markers, steps
from hsgui.gui.plots.density import density_image
from hsgui.gui.plots.end_points import EndPoints
from hsgui.gui.plots.heading import MapHeading
from hsgui.gui.plots.map import MapPlot
from hsgui.gui.widgets.basic import line_up
from hsgui.numerals import counted, shown, stated
from hsgui.problems.native import Floats
from hsgui.scene.model import Scene

_MEMBER_REACH = 8
_OPTIMUM_REACH = 16


class RunMap(QWidget):
    seed_chosen = Signal(int)

    def __init__(self, look: Look, racer: int, ask: handling.Ask) -> None:
        super().__init__()
        self.look, self.map, self.heading = look, MapPlot(look), MapHeading(look)
        line_up(QVBoxLayout(self), self.heading, self.map, stretching=self.map)
        self.ends, self._seed = EndPoints(self.map), 0
        self.map.tapped.connect(self._choose_seed)
        self._racer, self._ask = racer, ask
        self.snapshot: Snapshot | None = None
        self.explaining = True
        self._start: Floats | None = None
        self.map.paint_content, self.map.describe, self.map.begin_drag = self._draw, self._describe, self._begin_drag

    def show_snapshot(self, scene: Scene, snapshot: Snapshot) -> None:
        self.snapshot, self._seed = snapshot, scene.seed
        self._start = None if scene.start is None else np.broadcast_to(scene.start, (scene.problem.dim, 2)).T
        self.map.show_problem(scene.problem.build(), scene.variables, snapshot.champion, scene.display.backdrop)
        self.map.redraw()

    def _draw(self, painter: QPainter) -> None:
        plot, snapshot = self.map, self.snapshot
        if snapshot is None:
            return
        if snapshot.landings is not None:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(plot.area, density_image(snapshot.landings, plot.ranges))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
        if self._start is not None:
            handling.draw_box(painter, plot, self._start[:, plot.variables])
        self.draw_run(painter, snapshot)

    def draw_run(self, painter: QPainter, snapshot: Snapshot) -> None:
        plot = self.map
        self.ends.draw(painter, labelled=snapshot.finished)
        plot.labels.avoid(self._optima(), large=True)
        markers.stamp(painter, self.look, markers.optimum(self.look), self._optima())
        steps.draw_past(painter, plot, snapshot, briefly=not self.explaining)
        steps.draw_members(painter, plot, snapshot)
        if self.explaining:
            steps.draw_step(painter, plot, snapshot)
        steps.draw_extremes(painter, plot, snapshot)

    def _optima(self) -> Floats:
        return np.zeros((0, 2)) if self.map.problem is None else self.map.locate(self.map.problem.optimizers)

    def member_at(self, pixel: Floats) -> int | None:
        if self.snapshot is None:
            return None
        distances = np.hypot(*(self.map.locate(self.snapshot.memory) - pixel).T)
        return int(distances.argmin()) if distances.min() <= self.look.px(_MEMBER_REACH) else None

    def _describe(self, pixel: Floats) -> str:
        if (member := self.member_at(pixel)) is None or self.snapshot is None:
            return self._describe_seeds(pixel)
        lines = [
            f"{self.snapshot.problem.name_of(j)} = {shown(self.snapshot.memory[member, j], 10)}"
            for j in self.map.variables
        ]
        infeasible = self.snapshot.feasible is not None and not self.snapshot.feasible[member]
        title = f"member #{member + 1}{', infeasible' if infeasible else ''}"
        return "\n".join([title, *lines, stated(self.snapshot.value_of(member), 10)])

    def _next_seed(self, seeds: list[int]) -> int:
        """Clicking a bubble again gives another of its seeds."""
        return next((seed for seed in seeds if seed > self._seed), seeds[0]) if self._seed in seeds else seeds[0]

    def _describe_seeds(self, pixel: Floats) -> str:
        if not (seeds := self.ends.seeds_at(pixel)) or self.ends.spread is None:
            return ""
        seed = self._next_seed(seeds)
        value = shown(self.ends.spread.values[seed - 1])
        return f"{counted(len(seeds), 'seed')} ended near here\nclick to watch seed {seed}: f = {value}"

    @Slot(object)
    def _choose_seed(self, pixel: Floats) -> None:
        if seeds := self.ends.seeds_at(pixel):
            self.seed_chosen.emit(self._next_seed(seeds))

    def _begin_drag(self, pixel: Floats, modifiers: Qt.KeyboardModifier) -> handling.Drag | None:
        if self.snapshot is None:
            return None
        if modifiers & Qt.KeyboardModifier.ShiftModifier:
            return handling.BoxDrag(self.map, pixel, self._ask)
        whole = modifiers & Qt.KeyboardModifier.ControlModifier
        if not whole and (member := self.member_at(pixel)) is not None:
            return handling.MemberDrag(self.map, pixel, self._ask, self._racer, member, self.snapshot.memory[member])
        if whole or (np.hypot(*(self._optima() - pixel).T) <= self.look.px(_OPTIMUM_REACH)).any():
            return handling.LandscapeDrag(self.map, pixel, self._ask)
        return None

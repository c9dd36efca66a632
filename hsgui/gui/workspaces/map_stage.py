"""What the Landscape and Niching workspaces share."""

from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QWidget

from hsgui.engine.caption import Phrase, caption
from hsgui.gui.look import VERMILLION, Look
from hsgui.gui.plots import progress
from hsgui.gui.plots.caption import CaptionBox
from hsgui.gui.plots.legend import Key, Legend
from hsgui.gui.plots.markers import Marker
from hsgui.gui.plots.pane import Pane
from hsgui.gui.plots.panes import Panes
from hsgui.gui.workspaces.stage import Mode, Stage
from hsgui.numerals import shown
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene


class MapStage(Stage):
    """Linked maps over a caption."""

    def __init__(self, look: Look, mode: Mode, pane: type[Pane] = Pane) -> None:
        super().__init__(look, mode)
        self.maps = Panes(look, pane, self.ask_edit)
        self.key = Legend(look, centred=True)
        self.caption = CaptionBox(replace(look, scale=look.scale * 1.15) if mode is Mode.PRESENT else look)
        self.detail(self.caption, lambda frame: self._explain(frame) if self.rushing else None)
        self.maps.focus_asked.connect(self._focus)
        self.maps.moved_by_hand.connect(self._stop_following)

    def marker_keys(self) -> list[Key]:
        raise NotImplementedError

    def show_scene(self, scene: Scene) -> None:
        """What the maps have in common is said once, beneath them, where it hides nothing."""
        problem, keys, paper = scene.problem, self.marker_keys(), self.look.theme.paper
        if problem.dim > 1 and scene.display.landings:
            keys.append(Key("where the next harmony can land", Marker("square", 7, VERMILLION, paper)))
        if problem.dim > 1 and problem.function.constraints:
            keys.append(Key("striped: infeasible, so f includes a penalty", Marker("barred", 7, None, VERMILLION)))
        if problem.dim > 2:
            keys.append(Key("the map is a slice through the best point"))
        racing = len(scene.entrants) > 1 and problem.dim > 1
        self.key.show_keys(keys, scene.title or problem.label if racing else "")

    def notes(self, frame: Frame) -> list[str]:
        """A few words beside each pane's title."""
        notes = []
        for each in frame.snapshots:
            notes.append(f"best f = {shown(each.champion_value)}")
            if each.feasible is not None:
                verdict = "feasible" if each.feasible[each.best] else "infeasible"
                notes[-1] += f", {verdict} · {each.feasible.sum():,}/{len(each.feasible):,} feasible"
        return notes

    def draw_main(self, frame: Frame) -> None:
        self.draw_runs(frame)
        if not self.rushing:
            self._explain(frame)

    def draw_runs(self, frame: Frame) -> None:
        self.maps.show_snapshots(frame.scene, frame.snapshots, self.notes(frame))
        for pane in self.maps.panes:
            pane.explaining = not self.rushing

    def _explain(self, frame: Frame) -> None:
        scene = frame.scene
        lines = caption(frame.snapshots[scene.focus], scene.variables)
        if len(frame.snapshots) > 1 and lines:
            lines[0 if frame.snapshots[scene.focus].algorithm.narration.moves else -1].insert(
                0, Phrase(f"{scene.labels()[scene.focus]}:", strong=True)
            )
        self.caption.show_caption(lines)

    def run_figure(self, figure: progress.RunFigure) -> QWidget:
        return self.detail(figure, figure.show_frame)

    def settle(self) -> None:
        self.maps.move_camera(jump=True)
        super().settle()

    def reset_view(self) -> None:
        self._stop_following()
        self.maps.reset_view()

    def zoom(self, factor: float) -> None:
        self.maps.zoom(factor)

    @Slot(int)
    def _focus(self, index: int) -> None:
        self.ask_edit(lambda scene: scene.with_display(focus=min(index + 1, len(scene.entrants))), "focus")

    @Slot()
    def _stop_following(self) -> None:
        self.ask_edit(lambda scene: scene.with_display(follow=False), "camera")

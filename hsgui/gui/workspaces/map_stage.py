"""What the Landscape and Niching workspaces share."""

from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QWidget

from hsgui.engine.caption import Phrase, caption
from hsgui.gui.look import Look
from hsgui.gui.plots import progress
from hsgui.gui.plots.caption import CaptionBox
from hsgui.gui.plots.pane import Pane
from hsgui.gui.plots.panes import Panes
from hsgui.gui.workspaces.stage import Mode, Stage
from hsgui.numerals import shown
from hsgui.scene.frame import Frame


class MapStage(Stage):
    """Linked maps over a caption."""

    def __init__(self, look: Look, mode: Mode, pane: type[Pane] = Pane) -> None:
        super().__init__(look, mode)
        self.maps = Panes(look, pane, self.ask_edit)
        self.caption = CaptionBox(replace(look, scale=look.scale * 1.15) if mode is Mode.PRESENT else look)
        self.detail(self.caption, lambda frame: self._explain(frame) if self.rushing else None)
        self.maps.focus_asked.connect(self._focus)
        self.maps.moved_by_hand.connect(self._stop_following)

    def notes(self, frame: Frame) -> list[str]:
        """A few words beside each pane's title."""
        notes = []
        for each in frame.snapshots:
            notes.append(f"best f = {shown(each.champion_value)}")
            if each.feasible is not None:
                verdict = "feasible" if each.feasible[each.best] else "infeasible"
                notes[-1] += f", {verdict} · {each.feasible.sum():,} of {len(each.feasible):,} members feasible"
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

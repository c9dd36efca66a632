"""The Landscape workspace: the memory on its map, each step explained."""

from collections.abc import Sequence

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QWidget

from hsgui.engine.caption import Phrase, caption
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.controls.algorithm_panel import AlgorithmPanel
from hsgui.gui.controls.panel import Panel
from hsgui.gui.controls.problem_panel import ProblemPanel
from hsgui.gui.controls.run_panel import RunPanel
from hsgui.gui.look import Look
from hsgui.gui.plots import progress
from hsgui.gui.plots.caption import CaptionBox
from hsgui.gui.plots.legend import Titled
from hsgui.gui.plots.memory_table import MemoryTable
from hsgui.gui.plots.panes import Pane, Panes, map_legend
from hsgui.gui.session import Session
from hsgui.gui.workspaces.stage import Mode, Stage, column, split
from hsgui.numerals import shown
from hsgui.scene.frame import Frame


class MapStage(Stage):
    """Linked maps over a caption."""

    def __init__(self, look: Look, mode: Mode, pane: type[Pane] = Pane) -> None:
        super().__init__(look, mode)
        self.maps = Panes(look, pane)
        self.caption = CaptionBox(look)
        self.detail(self.caption, lambda frame: self._explain(frame) if self.rushing else None)
        self.maps.focus_asked.connect(self._focus)
        self.maps.moved_by_hand.connect(self._stop_following)

    def snapshots(self, frame: Frame) -> Sequence[Snapshot]:
        return frame.content

    def notes(self, frame: Frame) -> list[str]:
        """A few words beside each pane's title."""
        snapshots = self.snapshots(frame)
        return [f"best f = {shown(each.champion_value)}" for each in snapshots] if len(snapshots) > 1 else []

    def draw_main(self, frame: Frame) -> None:
        scene, snapshots = frame.scene, self.snapshots(frame)
        self.maps.show_snapshots(scene, snapshots, self.notes(frame))
        for pane in self.maps.panes:
            pane.explaining = not self.rushing
        if not self.rushing:
            self._explain(frame)

    def _explain(self, frame: Frame) -> None:
        scene, snapshots = frame.scene, self.snapshots(frame)
        lines = caption(snapshots[scene.focus], scene.variables)
        if len(snapshots) > 1 and lines:
            lines[0].insert(0, Phrase(f"{scene.labels()[scene.focus]}:", strong=True))
        self.caption.show_caption(lines)

    def run_figure(self, figure: progress.RunFigure) -> QWidget:
        return self.detail(figure, lambda frame: figure.show_frame(frame, self.snapshots(frame)))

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
        self.ask_edit(lambda scene: scene.with_display(follow=False))


class LandscapeStage(MapStage):
    def __init__(self, look: Look, mode: Mode) -> None:
        super().__init__(look, mode)
        main = column(self.maps, map_legend(look), self.caption)
        if mode is Mode.PRESENT:
            self.fill(main)
            return
        self.convergence = progress.Convergence(look)
        self.run_figure(self.convergence)
        if mode is Mode.FIGURE:
            variance = self.run_figure(progress.Variance(look, "Population variance"))
            side = split("figures", True, (self.convergence, 1), (variance, 1))
        else:
            side = split("panels", True, (self._memory(), 46), (self.convergence, 26), (self._curves(), 28))
        self.fill(split("sides", False, (main, 65), (side, 35)))

    def _memory(self) -> QWidget:
        self.table = MemoryTable(self.look)
        self.detail(self.table, lambda frame: self.table.show_snapshot(self._explained(frame), frame.scene.variables))
        return Titled(self.look, "Harmony memory", self.table)

    def _curves(self) -> QWidget:
        pages = {
            "Variance": progress.Variance(self.look),
            "Rates": progress.Gauges(self.look, lengths=False),
            "Bandwidth": progress.Gauges(self.look, lengths=True),
        }
        return self.tabs("curves", {title: self.run_figure(figure) for title, figure in pages.items()})

    def _explained(self, frame: Frame) -> Snapshot:
        return self.snapshots(frame)[frame.scene.focus]


def landscape_controls(session: Session, look: Look) -> list[Panel]:
    return [ProblemPanel(session, look), AlgorithmPanel(session, look), RunPanel(session, look)]

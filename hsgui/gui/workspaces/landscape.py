"""The Landscape workspace: the memory on its map, each step explained."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QStackedWidget, QWidget

from hsgui.engine.snapshot import Snapshot
from hsgui.gui.controls.algorithm_panel import AlgorithmPanel
from hsgui.gui.controls.panel import Panel
from hsgui.gui.controls.problem_panel import ProblemPanel
from hsgui.gui.controls.run_panel import RunPanel
from hsgui.gui.controls.widgets import column
from hsgui.gui.look import Look
from hsgui.gui.plots import markers, progress
from hsgui.gui.plots.card import AlgorithmCard
from hsgui.gui.plots.legend import Key, Titled
from hsgui.gui.plots.line_plot import LinePlot
from hsgui.gui.plots.memory_table import MemoryTable
from hsgui.gui.plots.parallel import ParallelPlot
from hsgui.gui.session import Session
from hsgui.gui.workspaces.map_stage import MapStage
from hsgui.gui.workspaces.stage import Mode, split
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene


def _explained(frame: Frame) -> Snapshot:
    return frame.snapshots[frame.scene.focus]


class LandscapeStage(MapStage):
    def __init__(self, look: Look, mode: Mode) -> None:
        super().__init__(look, mode)
        self.line, self.parallel = LinePlot(look), ParallelPlot(look)
        self._plots = QStackedWidget()
        self._plots.addWidget(self.maps)
        self._line_frame = Titled(look, "", self.line)
        self._line_frame.legend.centred = True
        self._plots.addWidget(self._line_frame)
        self._all_variables = Titled(look, "" if mode is Mode.WINDOW else "The whole memory", self.parallel)
        self.detail(self._all_variables, self._show_parallel)
        self._many_variables = False
        self.convergence = progress.Convergence(look)
        self.run_figure(self.convergence)
        main = QWidget()
        self._flow = QBoxLayout(QBoxLayout.Direction.TopToBottom, main)
        self._flow.setContentsMargins(0, 0, 0, 0)
        self._flow.setSpacing(0)
        self._flow.addWidget(column(self._plots, self.key), 60)
        self._flow.addWidget(self.caption, 40)
        self._scene = Scene()
        if mode is Mode.WINDOW:
            panels = (self._memory(), 46), (self.convergence, 26), (self._curves(), 28)
        else:
            variance = self.run_figure(progress.Variance(look, "Population variance"))
            panels = (self._all_variables, 1), (self.convergence, 1), (variance, 1)
        self.side = split("panels", True, *panels)
        share = 65 if mode is Mode.WINDOW else 70
        self.fill(split("sides", False, (main, share), (self.side, 100 - share)))

    def _memory(self) -> QWidget:
        self.table, self.card = MemoryTable(self.look), AlgorithmCard(self.look)
        self.detail(self.table, lambda frame: self.table.show_snapshot(_explained(frame), frame.scene.variables))
        self.detail(self.card, lambda frame: self.card.show_snapshot(_explained(frame)))
        pages = {"Memory": self.table, "All variables": self._all_variables, "Algorithm card": self.card}
        self.explanation = self.tabs("explanation", pages)
        return self.explanation

    def _curves(self) -> QWidget:
        pages = {
            "Variance": progress.Variance(self.look),
            "Rates": progress.Gauges(self.look, lengths=False),
            "Bandwidth": progress.Gauges(self.look, lengths=True),
        }
        return self.tabs("curves", {title: self.run_figure(figure) for title, figure in pages.items()})

    def marker_keys(self) -> list[Key]:
        look = self.look
        return [
            Key("memory", markers.member(look)),
            Key("best", markers.best(look)),
            Key("worst", markers.worst(look)),
            Key("kept", markers.newcomer(look)),
            Key("rejected", markers.newcomer(look, kept=False)),
            Key("past bests", markers.past_best(look)),
            Key("past rejects", markers.rejected(look)),
            Key("optimum", markers.optimum(look)),
        ]

    def show_scene(self, scene: Scene) -> None:
        super().show_scene(scene)
        many = scene.problem.dim > 2
        if self.mode is not Mode.WINDOW:
            self._all_variables.setVisible(many)
        elif many != self._many_variables and self.explanation.currentWidget() is not self.card:
            self.explanation.setCurrentWidget(self._all_variables if many else self.table)
        self._many_variables = many
        self.side.setVisible(self.mode is not Mode.PRESENT)
        self._scene = scene
        self._place_caption()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_caption()

    def _place_caption(self) -> None:
        """On a wide slide a lone map is larger with its caption beside it."""
        entrants = self._scene.entrants
        beside = self.mode is Mode.PRESENT and len(entrants) == 1 and self.width() > 1.7 * self.height()
        self._flow.setDirection(QBoxLayout.Direction.LeftToRight if beside else QBoxLayout.Direction.TopToBottom)
        lines = 3 + 0.7 * max(len(each.algorithm.narration.moves) for each in entrants)
        self.caption.set_lines(2.2 * lines if beside else lines - 0.8 * (self.mode is Mode.PRESENT))

    def draw_runs(self, frame: Frame) -> None:
        problem = frame.scene.problem.build()
        self._plots.setCurrentWidget(self._line_frame if problem.dim == 1 else self.maps)
        if problem.dim == 1:
            self.line.show_snapshots(problem, frame.snapshots, frame.scene.focus)
            labels = frame.scene.labels()
            keys = [
                Key(label, markers.member(self.look, self.look.series(index))) for index, label in enumerate(labels)
            ]
            title = frame.scene.title or f"{' and '.join(labels)} on {problem.function.title}"
            self._line_frame.legend.show_keys(keys if len(keys) > 1 else [], title)
        else:
            super().draw_runs(frame)

    def _show_parallel(self, frame: Frame) -> None:
        self.parallel.show_snapshot(frame.scene.problem.build(), _explained(frame))


def landscape_controls(session: Session, look: Look) -> list[Panel]:
    return [ProblemPanel(session, look), AlgorithmPanel(session, look), RunPanel(session, look)]

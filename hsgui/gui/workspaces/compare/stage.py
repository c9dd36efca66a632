"""The Compare stage shows whichever view suits the findings."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QStackedWidget

from hsgui.analysis.study.runs import Setting
from hsgui.engine.caption import Phrase
from hsgui.gui.controls.widgets import column
from hsgui.gui.look import Look
from hsgui.gui.plots.caption import CaptionBox
from hsgui.gui.workspaces.compare.paper_view import PaperView
from hsgui.gui.workspaces.compare.study_view import StudyView
from hsgui.gui.workspaces.compare.sweep_view import SweepView
from hsgui.gui.workspaces.stage import Mode, Stage
from hsgui.numerals import counted
from hsgui.scene.compare import sheets
from hsgui.scene.compare.work import StudyFindings, SweepFindings, scene_of_run
from hsgui.scene.frame import Frame


class CompareStage(Stage):
    def __init__(self, look: Look, mode: Mode) -> None:
        super().__init__(look, mode)
        self.study, self.sweep, self.paper = StudyView(self), SweepView(look), PaperView(look, mode)
        self.caption = CaptionBox(look, lines=1.6)
        self._views = QStackedWidget()
        for view in (self.study, self.sweep, self.paper):
            self._views.addWidget(view)
        for source in (self.study, self.sweep.curves, self.sweep.map, self.paper):
            source.run_chosen.connect(self._watch)
        self.fill(column(self._views, self.caption))

    def draw_main(self, frame: Frame) -> None:
        scene, findings = frame.scene, frame.content
        if isinstance(findings, StudyFindings):
            self._views.setCurrentWidget(self.study)
            self.study.show_findings(scene, findings)
        elif isinstance(findings, SweepFindings):
            self._views.setCurrentWidget(self.sweep)
            self.sweep.show_findings(scene, findings)
        else:
            self._views.setCurrentWidget(self.paper)
            self.paper.show_report(findings)
        extent = f"{counted(scene.runs, 'run')} a cell" if scene.table else sheets.heading(scene, findings)
        extent += "." if frame.at_end else f"; {frame.position / frame.last:.0%} done, so all is provisional."
        conclusion = sheets.conclusion(scene, findings)
        if self.mode is Mode.PRESENT and isinstance(findings, StudyFindings):
            conclusion = sheets.duels_in_words(scene, findings)  # a slide has no table, and plots one problem
        self.caption.show_caption([[Phrase(extent, strong=True), Phrase(conclusion)]])

    @Slot(object, int)
    def _watch(self, setting: Setting, run: int) -> None:
        self.ask_edit(lambda scene: scene_of_run(setting, run))

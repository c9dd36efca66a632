"""The panels of the Compare workspace, and which of them suit a study, a sweep and a paper's table."""

from functools import partial

from hsgui.analysis.papers.reproduction import Report
from hsgui.engine.caption import Phrase
from hsgui.gui.panels.layout import Layout, Tabbed, across, down, with_caption
from hsgui.gui.panels.panel import CaptionPanel, Mode
from hsgui.gui.panels.stage import Panels
from hsgui.gui.workspaces.compare.boxes import ResultsPanel
from hsgui.gui.workspaces.compare.curves import EcdfPanel, QuartilePanel
from hsgui.gui.workspaces.compare.findings import hides_winner
from hsgui.gui.workspaces.compare.paper import PaperPanel
from hsgui.gui.workspaces.compare.ranks import RanksPanel
from hsgui.gui.workspaces.compare.sweep import SweepPanel
from hsgui.gui.workspaces.compare.tables import RunsPanel, StatisticsPanel
from hsgui.playback.frame import Frame
from hsgui.scene.views import CompareScene
from hsgui.studies import findings_text
from hsgui.studies.study import Findings, StudyFindings
from hsgui.support.numerals import counted


class ConclusionPanel(CaptionPanel[CompareScene]):
    """The `caption` panel: what has been run, and what it shows."""

    def show_frame(self, frame: Frame[CompareScene]) -> None:
        recorded = _about_recorded_results(frame)
        if not (frame.position or recorded):
            self.box.show_caption([])
            return
        opening = f"{recorded}." if recorded else _about_progress(frame)
        self.box.show_caption([[Phrase(opening, strong=True), Phrase(self._conclusion(frame.scene, frame.content))]])

    def _conclusion(self, scene: CompareScene, findings: Findings) -> str:
        if hides_winner(scene):
            return ""
        if not isinstance(findings, StudyFindings):
            return findings_text.conclusion(scene, findings)
        if self.context.mode is Mode.PRESENT:  # a slide has no table, and plots one problem
            return findings_text.tests_in_words(scene, findings)
        # The remark explains the table's column of successes.
        return f"{findings_text.conclusion(scene, findings)} {findings_text.success_remark(scene)}".strip()


def _about_recorded_results(frame: Frame[CompareScene]) -> str:
    """Return a paper's table's note that it shows recorded results. It is "" for live ones, or if they are hidden."""
    if isinstance(frame.content, Report) and not frame.scene.display.hidden:
        return frame.content.recorded
    return ""


def _about_progress(frame: Frame[CompareScene]) -> str:
    """Say what is being run, and how much of it is done."""
    scene = frame.scene
    heading = f"{counted(scene.runs, 'run')} a cell" if scene.table else findings_text.heading(scene, frame.content)
    if frame.at_end:
        return f"{heading}."
    return f"{heading}; {frame.position / frame.last:.0%} done, so the results may still change."


PANELS: Panels[CompareScene] = {
    "convergence": partial(QuartilePanel, variance=False),
    "variance": partial(QuartilePanel, variance=True),
    "results": ResultsPanel,
    "statistics": StatisticsPanel,
    "runs": RunsPanel,
    "ecdf": EcdfPanel,
    "ranks": RanksPanel,
    "sweep": SweepPanel,
    "table": PaperPanel,
    "caption": partial(ConclusionPanel, lines=2),
}

_QUARTILES_TAB = ("Median and quartiles", "convergence")
_VARIANCE_TAB = ("Variance", "variance")
_ALL_PROBLEMS_TABS = (("ECDF", "ecdf"), ("Ranks", "ranks"))
_CURVES = Tabbed("study-curves", (_QUARTILES_TAB, _VARIANCE_TAB, *_ALL_PROBLEMS_TABS))
_CURVES_VARIANCE_FIRST = Tabbed("variance first", (_VARIANCE_TAB, _QUARTILES_TAB, *_ALL_PROBLEMS_TABS))
_TABLES = Tabbed("study-tables", (("Statistics", "statistics"), ("Every run", "runs")))


def layout(scene: CompareScene, mode: Mode) -> Layout:
    """Return the arrangement of panels. A table or a sweep fills the stage, and a study has plots over a table."""
    if scene.table:
        return with_caption("table")
    if scene.sweeps:
        return with_caption("sweep")
    curves: Layout = "convergence"
    tables: Layout = "statistics"
    if mode in (Mode.WINDOW, Mode.FOLDED):  # only the window has tabs
        curves = _CURVES_VARIANCE_FIRST if scene.display.panels[:1] == ("variance",) else _CURVES
        tables = _TABLES
    plots = across("study-plots", (curves, 56), ("results", 44))
    main = plots if mode is Mode.FOLDED else down("study", (plots, 58), (tables, 42))
    return down("", (main, 1), ("caption", 0))

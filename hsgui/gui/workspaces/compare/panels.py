"""The panels of the Compare workspace, and which of them suit a study, a sweep and a paper's table."""

from functools import partial

from hsgui.engine.caption import Phrase
from hsgui.gui.panels.layout import Layout, Tabbed, across, captioned, down
from hsgui.gui.panels.panel import CaptionPanel, Mode
from hsgui.gui.panels.stage import Panels
from hsgui.gui.workspaces.compare.paper import PaperPanel
from hsgui.gui.workspaces.compare.standards import EcdfPanel, RanksPanel
from hsgui.gui.workspaces.compare.study import QuartilePanel, ResultsPanel, RunsPanel, StatisticsPanel
from hsgui.gui.workspaces.compare.sweep import SweepPanel
from hsgui.playback.frame import Frame
from hsgui.scene.views import CompareScene
from hsgui.studies import sheets
from hsgui.studies.study import StudyFindings
from hsgui.support.numerals import counted


class ConclusionPanel(CaptionPanel[CompareScene]):
    def show_frame(self, frame: Frame[CompareScene]) -> None:
        scene, findings = frame.scene, frame.content
        extent = f"{counted(scene.runs, 'run')} a cell" if scene.table else sheets.heading(scene, findings)
        recorded = "" if scene.display.hidden else getattr(findings, "recorded", "")
        extent = recorded or extent
        extent += (
            "."
            if frame.at_end or recorded
            else f"; {frame.position / frame.last:.0%} done, so the results may still change."
        )
        conclusion = sheets.conclusion(scene, findings)
        if isinstance(findings, StudyFindings):  # its table has a column of successes
            conclusion = f"{conclusion} {sheets.success_remark(scene)}".strip()
        if self.context.mode is Mode.PRESENT and isinstance(findings, StudyFindings):
            conclusion = sheets.duels_in_words(scene, findings)  # a slide has no table, and plots one problem
        conclusion *= not {"names", "verdicts"} & set(scene.display.hidden)
        self.box.show_caption([[Phrase(extent, strong=True), Phrase(conclusion)]] if frame.position or recorded else [])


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
_CURVES = Tabbed(
    "study-curves",
    (("Median and quartiles", "convergence"), ("Variance", "variance"), ("ECDF", "ecdf"), ("Ranks", "ranks")),
)
_TABLES = Tabbed("study-tables", (("Statistics", "statistics"), ("Every run", "runs")))


def layout(scene: CompareScene, mode: Mode) -> Layout:
    if scene.table or scene.sweeps:
        return captioned("table" if scene.table else "sweep")
    curves, tables = (_CURVES, _TABLES) if mode in (Mode.WINDOW, Mode.FOLDED) else ("convergence", "statistics")
    if scene.display.panels[:1] == ("variance",) and curves is _CURVES:
        curves = Tabbed("variance first", (_CURVES.pages[1], _CURVES.pages[0], *_CURVES.pages[2:]))
    plots = across("study-plots", (curves, 56), ("results", 44))
    return down(
        "",
        (plots if mode is Mode.FOLDED else down("study", (plots, 58), (tables, 42)), 1),
        ("caption", 0),
    )

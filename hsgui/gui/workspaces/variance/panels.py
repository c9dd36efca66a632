"""The panels of the Variance workspace, and where they go."""

from hsgui.gui.panels.layout import Layout, Tabbed, across, down
from hsgui.gui.panels.panel import Mode
from hsgui.gui.panels.stage import Panels
from hsgui.gui.workspaces.variance.caption import LabCaption
from hsgui.gui.workspaces.variance.cloud_panel import CloudPanel
from hsgui.gui.workspaces.variance.curves import BestPanel, GrowthPanel
from hsgui.gui.workspaces.variance.histogram import HistogramPanel
from hsgui.gui.workspaces.variance.lemma import LemmaPanel
from hsgui.gui.workspaces.variance.members import MembersPanel
from hsgui.gui.workspaces.variance.phase_map import PhasePanel
from hsgui.gui.workspaces.variance.terms import TermsPanel
from hsgui.scene.views import VarianceScene

PANELS: Panels[VarianceScene] = {
    "cloud": CloudPanel,
    "histogram": HistogramPanel,
    "variance": GrowthPanel,
    "caption": LabCaption,
    "members": MembersPanel,
    "best": BestPanel,
    "lemma": LemmaPanel,
    "terms": TermsPanel,
    "phase": PhasePanel,
}


def layout(scene: VarianceScene, mode: Mode) -> Layout:
    """Put the cloud on the left, the lemma and the charts on the right, and the caption below."""
    if mode is Mode.FOLDED:
        plots = across("", ("cloud", 50), ("variance", 50))
        return down("", (plots, 1), ("caption", 0))
    charts = down("lab charts", ("variance", 50), (_details(scene, mode), 50))
    side = down("", ("lemma", 0), (charts, 1))
    if scene.variance.selection or scene.visible_pins:
        plots = across("lab sides, with several clouds", ("cloud", 58), (side, 42))
    else:
        plots = across("lab sides", ("cloud", 50), (side, 50))
    return down("", (plots, 1), ("caption", 0))


def _details(scene: VarianceScene, mode: Mode) -> Layout:
    """Return the tabs that go under the variance chart. An export has one panel in their place."""
    has_selection = scene.variance.selection
    if mode is Mode.EXPORT:
        return "best" if has_selection else "histogram"
    last_tab = ("Best value", "best") if has_selection else ("Theorem 1", "terms")
    return Tabbed("lab details", (("Histogram", "histogram"), ("Phase map", "phase"), last_tab))

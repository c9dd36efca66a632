"""The panels of the Niching workspace, and where they go."""

from functools import partial

from hsgui.gui.panels.layout import Layout, Tabbed, across, down
from hsgui.gui.panels.panel import Mode
from hsgui.gui.panels.stage import Panels
from hsgui.gui.panels.tally import TallyPanel
from hsgui.gui.panels.verdicts import VerdictsPanel
from hsgui.gui.workspaces import landscape
from hsgui.gui.workspaces.niching.map import NichingMapPanel
from hsgui.gui.workspaces.niching.peaks import HeldPanel, PeaksPanel
from hsgui.scene.views import RaceScene

PANELS: Panels[RaceScene] = {
    **landscape.PANELS,
    "map": NichingMapPanel,
    "held": HeldPanel,
    "peaks": PeaksPanel,
    "verdicts": VerdictsPanel,
    "tally": partial(TallyPanel, counts_peaks=True),
}


def layout(scene: RaceScene, mode: Mode) -> Layout:
    """Give the maps the whole width, and put the other panels below them."""
    if mode is Mode.FOLDED or scene.in_slow_motion:
        words = across("", ("caption", 50), ("verdicts", 50))
        return down("", ("map", 1), (words, 0))
    words = down("", ("caption", 1), ("verdicts", 0))
    below = across("below the maps", (words, 60), (_about_peaks(scene, mode), 40))
    return down("rows", ("map", 69), (below, 31))


def _about_peaks(scene: RaceScene, mode: Mode) -> Layout:
    """Arrange the panels that count the peaks. Only the window has tabs."""
    if mode is not Mode.WINDOW:
        return down("", ("tally", 0), ("held", 1))
    pages: list[tuple[str, Layout]] = [("Peaks held", "held"), ("Each peak", "peaks")]
    if scene.wants_seeds:
        pages.append(("Other seeds", down("", ("tally", 1))))
    return Tabbed("peaks", tuple(pages))

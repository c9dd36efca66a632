"""The Landscape workspace: the memory on its map, each step explained."""

from functools import partial

from hsgui.gui.controls.algorithm import AlgorithmControls
from hsgui.gui.controls.problem import ProblemControls
from hsgui.gui.controls.run import RunControls
from hsgui.gui.panels.curves import ConvergencePanel, GaugePanel, VariancePanel
from hsgui.gui.panels.explaining import MemoryPanel, PseudocodePanel, ScorePanel, StepCaption, VariablesPanel
from hsgui.gui.panels.layout import Layout, Tabbed, across, arranged, down
from hsgui.gui.panels.maps import MapPanel
from hsgui.gui.panels.panel import Mode
from hsgui.gui.panels.stage import Panels
from hsgui.scene.model import Scene

PANELS: Panels = {
    "map": MapPanel,
    "score": ScorePanel,
    "caption": StepCaption,
    "convergence": ConvergencePanel,
    "variance": VariancePanel,
    "rates": partial(GaugePanel, lengths=False),
    "bandwidth": partial(GaugePanel, lengths=True),
    "memory": MemoryPanel,
    "variables": VariablesPanel,
    "pseudocode": PseudocodePanel,
}
_EXPLANATION = Tabbed(
    "explanation", (("Memory", "memory"), ("All variables", "variables"), ("Algorithm card", "pseudocode"))
)
_CURVES = Tabbed("curves", (("Variance", "variance"), ("Rates", "rates"), ("Bandwidth", "bandwidth")))


def layout(scene: Scene, mode: Mode) -> Layout:
    main, many = arranged(("map", "caption")), scene.problem.dim > 2
    if mode is Mode.PRESENT:
        return main
    if mode is Mode.EXPORT:
        side = down("panels", *((name, 1) for name in ("variables", "convergence", "variance")[not many :]))
        return across("sides", (main, 70), (side, 30))
    return across("sides", (main, 65), (down("panels", (_EXPLANATION, 46), ("convergence", 26), (_CURVES, 28)), 35))


CONTROLS = (ProblemControls, AlgorithmControls, RunControls)

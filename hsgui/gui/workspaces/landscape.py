"""The Landscape workspace: the memory on its map, with each step explained.

This file lists its panels and controls, and says where the panels go. `gui/panels/layout.py` explains the notation.
"""

from functools import partial

from hsgui.gui.controls.algorithm import AlgorithmControls
from hsgui.gui.controls.problem import ProblemControls
from hsgui.gui.controls.run import RunControls
from hsgui.gui.panels.curves import ConvergencePanel, GaugePanel, VariancePanel
from hsgui.gui.panels.design import DesignPanel
from hsgui.gui.panels.explaining import MemoryPanel, PseudocodePanel, ScorePanel, StepCaption, VariablesPanel
from hsgui.gui.panels.layout import Layout, Tabbed, across, down, with_caption
from hsgui.gui.panels.maps import MapPanel
from hsgui.gui.panels.panel import Mode
from hsgui.gui.panels.stage import Panels
from hsgui.gui.panels.tally import TallyPanel
from hsgui.scene.views import RaceScene

PANELS: Panels[RaceScene] = {
    "map": MapPanel,
    "score": ScorePanel,
    "tally": TallyPanel,
    "caption": StepCaption,
    "convergence": ConvergencePanel,
    "variance": VariancePanel,
    "rates": partial(GaugePanel, lengths=False),
    "bandwidth": partial(GaugePanel, lengths=True),
    "memory": MemoryPanel,
    "variables": VariablesPanel,
    "pseudocode": PseudocodePanel,
    "design": DesignPanel,
}
CONTROLS = (ProblemControls, AlgorithmControls, RunControls)

_MEMORY_TAB = ("Memory", "memory")
_VARIABLES_TAB = ("All variables", "variables")
_CARD_TAB = ("Algorithm card", "pseudocode")
_SLICE_TAB = ("Slice", "map")
_EXPLANATION = Tabbed("explanation", (_MEMORY_TAB, _VARIABLES_TAB, _CARD_TAB))
_EXPLANATION_WITHOUT_VARIABLES = Tabbed("explanation of many", (_MEMORY_TAB, _CARD_TAB))
_CURVES = Tabbed("curves", (("Variance", "variance"), ("Rates", "rates"), ("Bandwidth", "bandwidth")))
_PROGRESS = down("", ("tally", 0), ("convergence", 1))


def layout(scene: RaceScene, mode: Mode) -> Layout:
    """Return the arrangement of panels that suits the scene. An export has no tabs, since nobody can click them."""
    if scene.in_slow_motion:
        return _in_slow_motion(mode)
    if scene.problem.is_design:
        return _with_design(mode)
    if scene.problem.dim > 2:
        return _with_many_variables(mode)
    if mode is Mode.FOLDED:
        return with_caption("map")
    if len(scene.configs) == 1:
        return _with_one_map(mode)
    if len(scene.configs) == 2:
        return _with_two_maps(mode)
    return _with_many_maps(mode)


def _with_one_map(mode: Mode) -> Layout:
    """Put all the other panels in a column beside the map."""
    main = with_caption("map")
    if mode is Mode.EXPORT:
        side = down("panels", (_PROGRESS, 60), ("variance", 40))
        return across("sides", (main, 68), (side, 32))
    side = down("panels", (_EXPLANATION, 34), (_PROGRESS, 43), (_CURVES, 23))
    return across("sides", (main, 65), (side, 35))


def _with_two_maps(mode: Mode) -> Layout:
    """Put the convergence under the two maps, and the rest in a column beside them."""
    maps_and_convergence = down("duel", ("map", 70), ("convergence", 30))
    main = down("", (maps_and_convergence, 1), ("caption", 0))
    if mode is Mode.EXPORT:
        details = down("duel panels", ("variance", 60))
    else:
        details = down("duel panels", (_EXPLANATION, 60), (_CURVES, 40))
    side = down("", ("tally", 0), (details, 1))
    return across("sides", (main, 67), (side, 33))


def _with_many_maps(mode: Mode) -> Layout:
    """Give the maps the whole width, and put the other panels in a row below them."""
    words = across("", ("caption", 60), ("tally", 40))
    main = down("", ("map", 1), (words, 0))
    if mode is Mode.EXPORT:
        below = across("below", ("convergence", 38), ("variance", 34))
    else:
        below = across("below", ("convergence", 38), (_EXPLANATION, 34), (_CURVES, 28))
    return down("race", (main, 65), (below, 35))


def _in_slow_motion(mode: Mode) -> Layout:
    """Put the memory's table and the pseudocode beside the map. One generation would not visibly change a curve."""
    main = with_caption("map")
    if mode is Mode.FOLDED:
        return main
    side = down("slow panels", ("memory", 58), ("pseudocode", 42))
    return across("sides", (main, 65), (side, 35))


def _with_design(mode: Mode) -> Layout:
    """Put the drawing of an engineering design in the map's place."""
    design = down("", ("score", 0), ("design", 1))
    if mode is Mode.EXPORT:
        return across("", (design, 64), (_PROGRESS, 36))
    tabs = Tabbed("design", (("Design", design), _VARIABLES_TAB, _SLICE_TAB))
    main = down("", (tabs, 1), ("caption", 0))
    if mode is Mode.FOLDED:
        return main
    side = down("design panels", (_PROGRESS, 58), (_EXPLANATION_WITHOUT_VARIABLES, 42))
    return across("sides", (main, 65), (side, 35))


def _with_many_variables(mode: Mode) -> Layout:
    """Put the progress in the map's place, since a slice through many variables shows little."""
    charts = down("progress", (_PROGRESS, 60), ("variables", 40))
    progress = down("", ("score", 0), (charts, 1))
    if mode is Mode.EXPORT:
        return progress
    tabs = Tabbed("many", (("Progress", progress), _SLICE_TAB))
    main = down("", (tabs, 1), ("caption", 0))
    if mode is Mode.FOLDED:
        return main
    side = down("few", (_EXPLANATION_WITHOUT_VARIABLES, 58), (_CURVES, 42))
    return across("sides", (main, 65), (side, 35))

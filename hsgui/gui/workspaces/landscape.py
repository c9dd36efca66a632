"""The Landscape workspace: the memory on its map, each step explained."""

from functools import partial

from hsgui.gui.controls.algorithm import AlgorithmControls
from hsgui.gui.controls.problem import ProblemControls
from hsgui.gui.controls.run import RunControls
from hsgui.gui.panels.curves import ConvergencePanel, GaugePanel, VariancePanel
from hsgui.gui.panels.design import DesignPanel
from hsgui.gui.panels.explaining import MemoryPanel, PseudocodePanel, ScorePanel, StepCaption, VariablesPanel
from hsgui.gui.panels.layout import Layout, Tabbed, across, captioned, down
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
_EXPLANATION = Tabbed(
    "explanation", (("Memory", "memory"), ("All variables", "variables"), ("Algorithm card", "pseudocode"))
)
_CURVES = Tabbed("curves", (("Variance", "variance"), ("Rates", "rates"), ("Bandwidth", "bandwidth")))


_PROGRESS = down("", ("tally", 0), ("convergence", 1))


def layout(scene: RaceScene, mode: Mode) -> Layout:
    if scene.in_slow_motion:
        return _in_slow_motion(mode)
    if scene.problem.is_design:
        return _with_design(mode)
    if scene.problem.dim > 2:
        return _without_map(mode)
    main = captioned("map")
    if mode is Mode.FOLDED:
        return main
    explanation, curves = ("variance", None) if mode is Mode.EXPORT else (_EXPLANATION, _CURVES)
    if len(scene.configs) > 2:  # the maps take the whole width
        below = across("below", ("convergence", 38), (explanation, 34), *([(curves, 28)] if curves else []))
        return down("race", (down("", ("map", 1), (across("", ("caption", 60), ("tally", 40)), 0)), 65), (below, 35))
    if len(scene.configs) == 2:
        main = down("", (down("duel", ("map", 70), ("convergence", 30)), 1), ("caption", 0))
        side = down("duel panels", (explanation, 60), *([(curves, 40)] if curves else []))
        return across("sides", (main, 67), (down("", ("tally", 0), (side, 1)), 33))
    if curves is None:
        return across("sides", (main, 68), (down("panels", (_PROGRESS, 60), (explanation, 40)), 32))
    return across("sides", (main, 65), (down("panels", (explanation, 34), (_PROGRESS, 43), (curves, 23)), 35))


def _in_slow_motion(mode: Mode) -> Layout:
    """One generation changes no curve, so the table and the pseudocode take their place."""
    main = captioned("map")
    if mode is Mode.FOLDED:
        return main
    side = down("slow panels", ("memory", 58), ("pseudocode", 42))
    return across("sides", (main, 65), (side, 35))


def _with_design(mode: Mode) -> Layout:
    design = down("", ("score", 0), ("design", 1))
    if mode is Mode.EXPORT:
        return across("", (design, 64), (_PROGRESS, 36))
    main = down(
        "",
        (Tabbed("design", (("Design", design), ("All variables", "variables"), ("Slice", "map"))), 1),
        ("caption", 0),
    )
    side = down("design panels", (_PROGRESS, 58), (Tabbed("explanation of many", _EXPLANATION.pages[::2]), 42))
    return main if mode is Mode.FOLDED else across("sides", (main, 65), (side, 35))


def _without_map(mode: Mode) -> Layout:
    """A slice of many variables shows little, so progress comes first."""
    progress = down("", ("score", 0), (down("progress", (_PROGRESS, 60), ("variables", 40)), 1))
    if mode is Mode.EXPORT:
        return progress
    main = down("", (Tabbed("many", (("Progress", progress), ("Slice", "map"))), 1), ("caption", 0))
    explanation = Tabbed("explanation of many", _EXPLANATION.pages[::2])
    return (
        main
        if mode is Mode.FOLDED
        else across("sides", (main, 65), (down("few", (explanation, 58), (_CURVES, 42)), 35))
    )


CONTROLS = (ProblemControls, AlgorithmControls, RunControls)

"""Every workspace, in the order of the tabs."""

from collections.abc import Callable
from typing import NamedTuple

from hsgui.gui.controls.panel import Panel
from hsgui.gui.look import Look
from hsgui.gui.session import Session
from hsgui.gui.workspaces.compare.controls import compare_controls
from hsgui.gui.workspaces.compare.stage import CompareStage
from hsgui.gui.workspaces.landscape import LandscapeStage, landscape_controls
from hsgui.gui.workspaces.niching import NichingStage, niching_controls
from hsgui.gui.workspaces.stage import Mode, Stage
from hsgui.gui.workspaces.variance.controls import variance_controls
from hsgui.gui.workspaces.variance.stage import VarianceStage


class Workspace(NamedTuple):
    title: str
    stage: Callable[[Look, Mode], Stage]
    controls: Callable[[Session, Look], list[Panel]]


WORKSPACES = {
    "landscape": Workspace("Landscape", LandscapeStage, landscape_controls),
    "niching": Workspace("Niching", NichingStage, niching_controls),
    "variance": Workspace("Variance", VarianceStage, variance_controls),
    "compare": Workspace("Compare", CompareStage, compare_controls),
}

"""What each view has in the window, in the order of the tabs."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple

from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.section import Section
from hsgui.gui.panels.compact import Compact
from hsgui.gui.panels.layout import Layout
from hsgui.gui.panels.panel import Mode
from hsgui.gui.panels.stage import Panels, Stage
from hsgui.gui.session.session import Session
from hsgui.gui.workspaces import compact, landscape, niching
from hsgui.gui.workspaces.compare import controls as compare_controls
from hsgui.gui.workspaces.compare import panels as compare
from hsgui.gui.workspaces.variance import controls as variance_controls
from hsgui.gui.workspaces.variance import panels as variance
from hsgui.scene.model import Scene, SceneT
from hsgui.scene.views import CompareScene, LandscapeScene, NichingScene, VarianceScene

# Menu actions that only some workspaces have.
TIMELINE_ACTIONS = (
    *("forward", "back", "rewind", "end", "faster", "slower", "replay", "extend", "pin", "unpin"),
    *("slow-motion", "stage-forward", "stage-back"),
)
SKIP_ACTIONS = ("next-kept", "next-best", "next-crowded")
MAP_ACTIONS = (
    *SKIP_ACTIONS,
    "follow",
    "landings",
    "surface",
    "zoom-in",
    "zoom-out",
    "whole",
    "problem",
    "formula",
    "race",
    "seeds",
    "branch",
)


class Workspace(NamedTuple, Generic[SceneT]):
    """The parts of one view. Its type parameter makes sure that each of them can show that view's scene."""

    panels: Panels[SceneT]
    layout: Callable[[SceneT, Mode], Layout]
    controls: Sequence[Callable[[Session, Look], Section[SceneT]]]
    compact: Callable[[SceneT], Compact | None]
    actions: tuple[str, ...] = TIMELINE_ACTIONS + MAP_ACTIONS

    def stage(self, look: Look, mode: Mode) -> Stage:
        return Stage(look, mode, self.panels, self.layout, self.compact)


WORKSPACES: dict[str, Workspace[Any]] = {
    "landscape": Workspace[LandscapeScene](landscape.PANELS, landscape.layout, landscape.CONTROLS, compact.landscape),
    "niching": Workspace[NichingScene](niching.PANELS, niching.layout, niching.CONTROLS, compact.niching),
    "variance": Workspace[VarianceScene](
        variance.PANELS, variance.layout, variance_controls.CONTROLS, compact.variance, TIMELINE_ACTIONS
    ),
    "compare": Workspace[CompareScene](compare.PANELS, compare.layout, compare_controls.CONTROLS, compact.compare, ()),
}


def workspace_of(scene: Scene) -> Workspace[Any]:
    return WORKSPACES[scene.view]

"""The four workspaces, in the order of the window's tabs, with the panels, controls and menu actions of each."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple

from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.section import Section
from hsgui.gui.panels.compact import Compact
from hsgui.gui.panels.layout import Layout
from hsgui.gui.panels.panel import Mode
from hsgui.gui.panels.stage import Panels, Stage
from hsgui.gui.session.session import Session
from hsgui.gui.workspaces import compact, landscape
from hsgui.gui.workspaces.compare import controls as compare_controls
from hsgui.gui.workspaces.compare import panels as compare
from hsgui.gui.workspaces.niching import controls as niching_controls
from hsgui.gui.workspaces.niching import panels as niching
from hsgui.gui.workspaces.variance import controls as variance_controls
from hsgui.gui.workspaces.variance import panels as variance
from hsgui.scene.model import Scene, SceneT
from hsgui.scene.views import CompareScene, LandscapeScene, NichingScene, VarianceScene

# Menu actions that only some workspaces have.
TIMELINE_ACTIONS = (
    "forward",
    "back",
    "rewind",
    "end",
    "faster",
    "slower",
    "replay",
    "extend",
    "pin",
    "unpin",
    "slow-motion",
    "stage-forward",
    "stage-back",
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
    compact: Callable[[SceneT], Compact | None]  # the arrangement for a small stage
    actions: tuple[str, ...] = TIMELINE_ACTIONS + MAP_ACTIONS

    def stage(self, look: Look, mode: Mode) -> Stage:
        """Make a stage that shows this workspace's panels."""
        return Stage(look, mode, self.panels, self.layout, self.compact)


WORKSPACES: dict[str, Workspace[Any]] = {
    "landscape": Workspace[LandscapeScene](
        panels=landscape.PANELS,
        layout=landscape.layout,
        controls=landscape.CONTROLS,
        compact=compact.landscape,
    ),
    "niching": Workspace[NichingScene](
        panels=niching.PANELS,
        layout=niching.layout,
        controls=niching_controls.CONTROLS,
        compact=compact.niching,
    ),
    "variance": Workspace[VarianceScene](
        panels=variance.PANELS,
        layout=variance.layout,
        controls=variance_controls.CONTROLS,
        compact=compact.variance,
        actions=TIMELINE_ACTIONS,
    ),
    "compare": Workspace[CompareScene](
        panels=compare.PANELS,
        layout=compare.layout,
        controls=compare_controls.CONTROLS,
        compact=compact.compare,
        actions=(),
    ),
}


def workspace_of(scene: Scene) -> Workspace[Any]:
    return WORKSPACES[scene.view]

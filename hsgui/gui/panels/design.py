"""The panel that draws the best engineering design so far, for each algorithm of a race."""

import numpy as np
from PySide6.QtGui import QResizeEvent

from hsgui.gui.appearance.look import VERMILLION
from hsgui.gui.panels.panel import Panel, StageContext
from hsgui.gui.plots.base.markers import Marker
from hsgui.gui.plots.charts.legend import Key, Legend
from hsgui.gui.plots.designs.picture import DesignPicture
from hsgui.gui.plots.designs.registry import can_be_drawn, drawing_for
from hsgui.gui.plots.designs.sketch import Design
from hsgui.gui.widgets.layouts import column, row
from hsgui.playback.frame import Frame
from hsgui.problems.problem import Problem
from hsgui.scene.views import RaceScene

_ROOM_FOR_BOTH_KEYS = 460  # pixels
_UNMET_LIMIT = Marker("square", radius=5, fill=VERMILLION, edge=VERMILLION)


def _note(problem: Problem, designs: list[Design]) -> str:
    """Return the line beneath the drawings that says how to read them."""
    drawing = drawing_for(problem.function)
    if drawing is None or not any(map(can_be_drawn, designs)):
        return "The best so far, within each variable’s range"
    if problem.placement.degrees or np.any(problem.placement.shift):
        return "Sizes are those before the shift or rotation."
    return drawing.note


def _figure_title(frame: Frame[RaceScene]) -> str:
    """Name the problem, and each racer with its score."""
    scores = [f"{label}, {score.headline}" for label, score in zip(frame.scene.labels(), frame.scores, strict=True)]
    order = ", from the left" if len(scores) > 1 else ""
    return f"{frame.scene.problem.label}{order}: {'; '.join(scores)}"


class DesignPanel(Panel[RaceScene]):
    """A drawing for each racer, side by side and to one scale, over a note and a key."""

    is_main = True

    def __init__(self, context: StageContext) -> None:
        self.pictures = [DesignPicture(context.look) for _ in range(RaceScene.most_algorithms)]
        self.key = Legend(context.look, centred=True)
        self._keys: list[Key] = []
        super().__init__(context, column(row(*self.pictures, stretching=-1), self.key))

    def show_frame(self, frame: Frame[RaceScene]) -> None:
        for index, picture in enumerate(self.pictures):
            picture.setVisible(index < len(frame.snapshots))
        in_use = self.pictures[: len(frame.snapshots)]
        for picture, snapshot in zip(in_use, frame.snapshots, strict=True):
            picture.show_point(snapshot.problem, snapshot.champion)
        designs = [picture.design for picture in in_use if picture.design is not None]
        for picture in in_use:
            picture.share_scale_with(designs)
        self._keys = [Key(_note(frame.snapshots[0].problem, designs))]
        if designs[0].limits:
            self._keys.append(Key("a limit is not met", _UNMET_LIMIT))
        self._show_keys()
        if self.look.printed:  # no scores stand above a figure to say whose designs these are
            self.legend.show_keys([], _figure_title(frame))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_keys()

    def _show_keys(self) -> None:
        """Show the note and the key. A narrow panel keeps only the note, as its pictures name the unmet limits."""
        is_narrow = self.width() < self.look.px(_ROOM_FOR_BOTH_KEYS)
        self.key.show_keys(self._keys[:1] if is_narrow else self._keys)

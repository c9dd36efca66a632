"""The label that says whose sliders are on show in a race."""

from PySide6.QtWidgets import QHBoxLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up
from hsgui.scene.views import RaceScene

_DOT_RADIUS = 5
_SIDES = ("left", "right")
_ORDINALS = ("1st", "2nd", "3rd", "4th")


def owner_name(scene: RaceScene) -> str:
    """Name the racer that the sliders set: by its algorithm, and by its place if another has that algorithm too.

    No setting is in the name, so it stays the same during a drag.
    """
    algorithm = scene.focused_config.algorithm
    if sum(config.algorithm is algorithm for config in scene.configs) == 1:
        return algorithm.label
    has_headings = "score" in scene.slide_panels or ("map" in scene.slide_panels and scene.problem.dim > 1)
    if len(scene.configs) == 2 and has_headings:
        return f"{algorithm.label} ({_SIDES[scene.focus]})"
    return f"{_ORDINALS[scene.focus]} racer"


class SliderOwner(QWidget):
    """The racer's coloured dot, as above its map, and its name."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self._look = look
        self.colour = ""
        self.name = label("", "name")
        self._dot = label()
        self._dot.setFixedSize(2 * look.px(_DOT_RADIUS), 2 * look.px(_DOT_RADIUS))
        line_up(QHBoxLayout(self), self._dot, self.name, stretching=self.name, gap=look.px(5))

    def show_scene(self, scene: RaceScene) -> None:
        """Name the racer in focus."""
        self.name.setText(f"{owner_name(scene)}:")
        colour = self._look.series(scene.focus)
        if colour != self.colour:
            self.colour = colour
            self._dot.setStyleSheet(f"background: {colour}; border-radius: {self._look.px(_DOT_RADIUS)}px;")

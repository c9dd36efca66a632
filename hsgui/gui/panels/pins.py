"""Curves kept for comparison: the previous curve, from before the last change, and pinned ones."""

from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from hsgui.gui.appearance.look import ORANGE, Look
from hsgui.gui.panels.panel import ChartPanel, Mode, StageContext
from hsgui.gui.plots.charts.chart import DASHED, DOTTED, SOLID, Series
from hsgui.gui.widgets.buttons import icon_button
from hsgui.gui.widgets.layouts import line_up
from hsgui.scene.views import TimelineScene, VarianceScene
from hsgui.support.arrays import Floats

# No racer has one of these, in either theme.
PIN_COLOURS = ("#9061E8", "#8A8F00", "#A9713C", ORANGE)
_PIN_STYLES = (DASHED, Qt.PenStyle.DashDotLine, Qt.PenStyle.DashDotDotLine, DASHED)


class Stroke(NamedTuple):
    """How a curve's line is drawn."""

    colour: str
    style: Qt.PenStyle


_PIN_STROKES = [Stroke(colour, style) for colour, style in zip(PIN_COLOURS, _PIN_STYLES, strict=True)]


def reference_strokes(look: Look, scene: TimelineScene) -> list[Stroke]:
    """Return how each of the scene's references is drawn: pins dashed, and the previous curve dotted and grey."""
    pins = _PIN_STROKES[: len(set(scene.visible_pins))]
    previous = Stroke("#8492A6" if look.theme.dark else "#8E9AAB", DOTTED)
    strokes = [*pins, previous][: len(scene.references())]  # there may be no previous curve
    if isinstance(scene, VarianceScene):  # there a broken line stands for theory
        return [Stroke(stroke.colour, SOLID) for stroke in strokes]
    return strokes


def reference_series(look: Look, scene: TimelineScene, curves: Iterable[tuple[Floats, Floats]]) -> list[Series]:
    """Return the pinned and previous curves. `curves` are the x and y of each of the scene's references."""
    references = scene.references(pin_prefix="") if look.slide else scene.references()
    return [
        Series(label, x, y, stroke.colour, width=2, style=stroke.style)
        for label, stroke, (x, y) in zip(references.values(), reference_strokes(look, scene), curves, strict=True)
    ]


TimelineSceneT = TypeVar("TimelineSceneT", bound=TimelineScene, contravariant=True)


class PinnablePanel(ChartPanel[TimelineSceneT]):
    """A chart with buttons, in the window, to pin its present curve and to clear the kept ones."""

    is_main_when_paused = True

    def __init__(self, context: StageContext, title: str, across: str, up: str, log: bool = True) -> None:
        super().__init__(context, title, across, up, log)
        accent = context.look.theme.accent
        self.pin = icon_button("pin", accent, "Pin", self._pin_curve, size=15)
        self.pin.setToolTip("Keep the present curve, to compare others with it (G)")
        self.clear = icon_button("close", accent, "Clear the previous curve and pins", self._clear_curves, size=13)
        for button in (self.pin, self.clear):
            button.setProperty("kind", "small")
        buttons = QWidget()
        line_up(QHBoxLayout(buttons), self.pin, self.clear, margins=(0, 0, 6, 0))
        self.add_to_heading(buttons)
        buttons.setVisible(context.mode is Mode.WINDOW)

    def _pin_curve(self) -> None:
        # An edit with a gesture's name is made even while the picture is still that of the setting before.
        self.ask_edit(lambda scene: scene.with_pin(), gesture="pin")

    def _clear_curves(self) -> None:
        self.ask_edit(lambda scene: scene.without_references(), gesture="unpin")

    def show_scene(self, scene: TimelineSceneT) -> None:
        if self.context.mode is Mode.WINDOW:
            self.clear.setVisible(bool(scene.references()))

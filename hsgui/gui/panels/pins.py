"""Curves kept for comparison: the previous curve, from before the last change, and pinned ones."""

from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from hsgui.gui.appearance.look import ORANGE, Look
from hsgui.gui.panels.panel import ChartPanel, Mode, StageContext
from hsgui.gui.plots.charts.chart import DASHED, DOTTED, SOLID, Series
from hsgui.gui.widgets.basic import line_up, tool
from hsgui.scene.views import TimelineScene, VarianceScene
from hsgui.support.arrays import Floats

# No racer has one of these, in either theme.
PIN_COLOURS = ("#9061E8", "#8A8F00", "#A9713C", ORANGE)
_PIN_STYLES = (DASHED, Qt.PenStyle.DashDotLine, Qt.PenStyle.DashDotDotLine, DASHED)


class Stroke(NamedTuple):
    colour: str
    style: Qt.PenStyle


def reference_strokes(look: Look, scene: TimelineScene) -> list[Stroke]:
    """Return how each of the scene's references is drawn: pins dashed, and the previous curve dotted and grey."""
    pins = list(map(Stroke, PIN_COLOURS, _PIN_STYLES))[: len(set(scene.visible_pins))]
    previous = Stroke("#8492A6" if look.theme.dark else "#8E9AAB", DOTTED)
    strokes = [*pins, previous][: len(scene.references())]
    if isinstance(scene, VarianceScene):  # there a broken line stands for theory
        return [Stroke(stroke.colour, SOLID) for stroke in strokes]
    return strokes


def reference_series(look: Look, scene: TimelineScene, curves: Iterable[tuple[Floats, Floats]]) -> list[Series]:
    """Return the pinned and previous curves. `curves` are the x and y of each of the scene's references."""
    labels = (scene.references(pin_prefix="") if look.slide else scene.references()).values()
    return [
        Series(label, x, y, stroke.colour, 2, stroke.style)
        for label, stroke, (x, y) in zip(labels, reference_strokes(look, scene), curves, strict=True)
    ]


TimelineSceneT = TypeVar("TimelineSceneT", bound=TimelineScene, contravariant=True)


class PinnablePanel(ChartPanel[TimelineSceneT]):
    is_main_when_paused = True

    def __init__(self, context: StageContext, title: str, across: str, up: str, log: bool = True) -> None:
        super().__init__(context, title, across, up, log)
        accent = context.look.theme.accent
        # An edit with a gesture's name is made even while the picture is still that of the setting before.
        self.pin = tool("pin", accent, "Pin", lambda: self.ask_edit(lambda scene: scene.with_pin(), "pin"), 15)
        self.pin.setToolTip("Keep the present curve, to compare others with it (G)")
        self.clear = tool(
            "close",
            accent,
            "Clear the previous curve and pins",
            lambda: self.ask_edit(lambda scene: scene.without_references(), "unpin"),
            13,
        )
        for each in (self.pin, self.clear):
            each.setProperty("kind", "small")
        line_up(QHBoxLayout(buttons := QWidget()), self.pin, self.clear, margins=(0, 0, 6, 0))
        self.add_to_heading(buttons)
        buttons.setVisible(context.mode is Mode.WINDOW)

    def show_scene(self, scene: TimelineSceneT) -> None:
        if self.context.mode is Mode.WINDOW:
            self.clear.setVisible(bool(scene.references()))

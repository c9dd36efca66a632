"""Curves kept for comparison: the previous curve, from before the last change, and pinned ones."""

from collections.abc import Iterable

from PySide6.QtWidgets import QHBoxLayout, QWidget

from hsgui.gui.appearance.look import ORANGE, PURPLE, SKY, Look
from hsgui.gui.panels.panel import ChartPanel, Mode, StageContext
from hsgui.gui.plots.chart import Series
from hsgui.gui.widgets.basic import line_up, tool
from hsgui.problems.native import Floats
from hsgui.scene.model import Scene

PIN_COLOURS = (PURPLE, ORANGE, "#8A8F00", SKY)


def reference_series(look: Look, scene: Scene, curves: Iterable[tuple[Floats, Floats]]) -> list[Series]:
    """`curves` are the x and y of each of the scene's references."""
    pinned, prefix = len(set(scene.kept)), "pinned: " * look.slide
    return [
        Series(label.removeprefix(prefix), x, y, PIN_COLOURS[index], 2)
        if index < pinned
        else Series(label, x, y, "#66758A" if look.theme.dark else "#A3AEBD", 2)
        for index, (label, (x, y)) in enumerate(zip(scene.references().values(), curves, strict=True))
    ]


class PinnablePanel(ChartPanel):
    leads_when_paused = True

    def __init__(self, context: StageContext, title: str, across: str, up: str, log: bool = True) -> None:
        super().__init__(context, title, across, up, log)
        accent = context.look.theme.accent
        self.pin = tool("pin", accent, "Pin", lambda: context.ask_edit(lambda scene: scene.with_pin(), ""), 15)
        self.clear = tool(
            "close",
            accent,
            "Clear the previous curve and pins",
            lambda: context.ask_edit(lambda scene: scene.keeping(()), ""),
            13,
        )
        for each in (self.pin, self.clear):
            each.setProperty("kind", "small")
        line_up(QHBoxLayout(buttons := QWidget()), self.pin, self.clear, margins=(0, 0, 6, 0))
        self.add_to_heading(buttons)
        buttons.setVisible(context.mode is Mode.WINDOW)

    def show_scene(self, scene: Scene) -> None:
        if self.context.mode is Mode.WINDOW:
            self.pin.setToolTip(
                "Keep the grey curve of the earlier setting (G)"
                if scene.ghost
                else "Keep this curve, to compare others with it (G)"
            )
            self.clear.setVisible(bool(scene.references()))

"""What every panel has in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.caption import CaptionBox
from hsgui.gui.plots.chart import Chart, Series
from hsgui.gui.plots.handling import Ask
from hsgui.gui.plots.legend import Key, Titled
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene


class Mode(Enum):
    WINDOW = auto()
    EXPORT = auto()
    PRESENT = auto()


@dataclass
class StageContext:
    """What a stage shares with its panels."""

    look: Look
    mode: Mode
    ask_edit: Ask
    rushing: bool = False  # generations go by too fast for single steps to be anything but flicker


class Panel(Titled):
    leads = False  # drawn at every frame; when frames come briskly the others take turns

    def __init__(self, context: StageContext, body: QWidget, title: str = "") -> None:
        super().__init__(context.look, title, body)
        self.context, self.look = context, context.look

    def show_scene(self, scene: Scene) -> None:
        """Called at once on an edit, before the worker's frame for it arrives."""

    def show_frame(self, frame: Frame) -> None:
        pass


class ChartPanel(Panel):
    """A chart whose legend keeps up with its curves."""

    def __init__(self, context: StageContext, title: str, across: str, up: str, log: bool = True) -> None:
        self.chart = Chart(context.look, title, across, up, log)
        super().__init__(context, self.chart, title)

    def plot(self, series: Sequence[Series], span: tuple[float, float]) -> None:
        self.chart.plot(series, span)
        named = [Key(each.label, None, each.colour, each.style) for each in series if each.label]
        self.legend.show_keys(named if len(named) > 1 else [])


class CaptionPanel(Panel):
    leads = True

    def __init__(self, context: StageContext, lines: float | None = 3) -> None:
        self.box = CaptionBox(context.look, lines)
        super().__init__(context, self.box)

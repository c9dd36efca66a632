"""What every panel has in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.plots.caption import CaptionBox
from hsgui.gui.plots.chart import Chart, Series
from hsgui.gui.plots.handling import Ask
from hsgui.gui.plots.legend import Key, Titled
from hsgui.gui.plots.markers import Marker
from hsgui.gui.widgets.basic import row
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene


class Mode(Enum):
    WINDOW = auto()
    FOLDED = auto()  # the window without its side panels
    EXPORT = auto()
    PRESENT = auto()


@dataclass
class StageContext:
    """What a stage shares with its panels."""

    look: Look
    mode: Mode
    ask_edit: Ask
    choose_seed: Callable[[int], None]
    start: Callable[[], None]  # the study that an edit has just set up
    rushing: bool = False  # generations go by too fast for single steps to be anything but flicker


class Panel(Titled):
    leads = False  # drawn at every frame, as the largest is; when frames come briskly the others take turns
    leads_when_paused = False  # it is what a drag is about
    shows_seeds = False

    def __init__(self, context: StageContext, body: QWidget, title: str = "") -> None:
        super().__init__(context.look, title, body)
        self.context, self.look = context, context.look

    def add_to_heading(self, widget: QWidget) -> None:
        self.column.insertWidget(0, row(self.legend, widget))

    def show_scene(self, scene: Scene) -> None:
        """Called at once on an edit, before the worker's frame for it arrives."""

    def show_frame(self, frame: Frame) -> None:
        pass


def _key(series: Series) -> Key:
    swatch = Marker("square", 6, tint(series.colour, 0.3).name(QColor.NameFormat.HexArgb), series.colour, 0.5)
    return Key(series.label, swatch if series.band and series.width <= 1 else None, series.colour, series.style)


class ChartPanel(Panel):
    """A chart whose legend keeps up with its curves."""

    def __init__(self, context: StageContext, title: str, across: str, up: str, log: bool = True) -> None:
        self.chart = Chart(context.look, title, across, up, log)
        super().__init__(context, self.chart, title)

    def plot(self, series: Sequence[Series], span: tuple[float, float], unlisted: Sequence[str] = ()) -> None:
        self.chart.plot(series, span)
        named = [_key(each) for each in series if each.label and each.label not in unlisted]
        self.legend.show_keys(named if len(named) > 1 or (named and unlisted and len(series) > 1) else [])


class CaptionPanel(Panel):
    leads = True

    def __init__(self, context: StageContext, lines: float = 3) -> None:
        self.box = CaptionBox(context.look, lines)
        super().__init__(context, self.box)

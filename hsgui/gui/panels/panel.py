"""The base classes of panels, and what a stage tells each panel about where it is shown."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Generic

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.plots.base.markers import Marker
from hsgui.gui.plots.base.motion import MotionClock
from hsgui.gui.plots.captions.story_caption import StoryCaption
from hsgui.gui.plots.charts.chart import Chart, Series
from hsgui.gui.plots.charts.legend import Key, Titled
from hsgui.gui.plots.map.dragging import Ask
from hsgui.gui.widgets.layouts import row
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Moment
from hsgui.scene.model import Scene, SceneT_contra

_WIDEST_KEY_LINE = 4


class Mode(Enum):
    """Where a stage is shown."""

    WINDOW = auto()
    FOLDED = auto()  # the window without its side panels
    EXPORT = auto()
    PRESENT = auto()  # on a slide


@dataclass
class StageContext:
    """What a stage shares with its panels."""

    look: Look
    mode: Mode
    ask_edit: Ask[Any]  # each panel knows its own kind of scene: see `Panel.ask_edit`
    choose_seed: Callable[[int], None]  # shows the run of that seed
    start: Callable[[], None]  # starts the study that an edit has just set up
    motion: MotionClock
    skipping_details: bool = False  # generations go by so fast that single steps would only flicker


class Panel(Titled, Generic[SceneT_contra]):
    """A part of a stage. Its type parameter is the kind of scene that it can show."""

    is_main = False  # drawn at every frame, as the largest is; when frames are frequent the others take turns
    is_main_when_paused = False  # drawn at every frame while paused, as the user watches it when dragging a slider

    def __init__(self, context: StageContext, body: QWidget, title: str = "") -> None:
        super().__init__(context.look, title, body)
        self.context = context
        self.look = context.look

    def ask_edit(self, change: Callable[[SceneT_contra], Scene], gesture: str = "") -> None:
        """Ask for the scene on show to be changed. Quick changes with one `gesture` undo as one."""
        self.context.ask_edit(change, gesture)

    def add_to_heading(self, widget: QWidget) -> None:
        """Put the widget at the right of the panel's title and key."""
        self.column.insertWidget(0, row(self.legend, widget))

    def show_scene(self, scene: SceneT_contra) -> None:
        """Prepare for the scene. It is called at once on an edit, before the worker's frame for it arrives.

        The scene comes without its position. Only a frame says where the timeline stands.
        """

    def show_frame(self, frame: Frame[SceneT_contra]) -> None:
        """Draw the frame. Until a story has told how its generation ends, this is the frame from before it."""

    def show_moment(self, moment: Moment | None) -> None:
        """Draw that moment of a story over the frame; with None, go back to the ordinary picture."""

    def forget_frame(self) -> None:
        """Drop any frame that is kept for redrawing, since another scene is about to be opened."""


def band_key(text: str, colour: str) -> Key:
    """Return the key to a shaded band."""
    pale = tint(colour, 0.3).name(QColor.NameFormat.HexArgb)
    return Key(text, Marker("square", radius=7, fill=pale, edge=colour, width=0.5))


def _keys_of(series: Series) -> list[Key]:
    """Return the key to a curve, and to its band if that has a label."""
    width = min(series.width, _WIDEST_KEY_LINE)
    keys = [Key(series.label, marker=series.marker, colour=series.colour, style=series.style, width=width)]
    if series.band_label:
        keys.append(band_key(series.band_label, series.colour))
    return keys


class ChartPanel(Panel[SceneT_contra]):
    """A chart whose legend keeps up with its curves."""

    def __init__(self, context: StageContext, title: str, across: str, up: str, log: bool = True) -> None:
        """`across` and `up` name the axes. With `log`, the vertical one is logarithmic."""
        self.chart = Chart(context.look, title, across, up, log)
        super().__init__(context, self.chart, title)

    def plot(
        self,
        series: Sequence[Series],
        span: tuple[float, float],
        unlisted: Sequence[str] = (),
        extra: Sequence[Key] = (),
    ) -> None:
        """Draw the curves, and list them in the key.

        `unlisted` holds labels that are explained elsewhere. `extra` holds keys that stand for several curves.
        """
        self.chart.plot(series, span)
        explained = {"", *unlisted, *(key.text for key in extra)}
        keys = [key for each in self.chart.series if each.label not in explained for key in _keys_of(each)]
        keys += extra
        if self.chart.events:
            bar = Marker("bar", radius=7, fill=None, edge=self.look.theme.muted, width=1)
            keys.append(Key("a change during the run", bar))
        needs_key = len(keys) > 1 or len(series) > 1
        self.legend.show_keys(keys if needs_key else [])


class CaptionPanel(Panel[SceneT_contra]):
    """A box of sentences, with room for a number of `lines`. In slow motion it tells the story."""

    is_main = True

    def __init__(self, context: StageContext, lines: float = 3) -> None:
        self.box = StoryCaption(context.look, lines)
        super().__init__(context, self.box)

    def show_moment(self, moment: Moment | None) -> None:
        self.box.show_moment(moment)

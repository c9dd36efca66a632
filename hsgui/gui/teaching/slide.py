"""What the class sees: a step's words, the panels that make its point, and a few sliders."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from hsgui.algorithms.core.parameters import Parameter
from hsgui.gui.appearance import style
from hsgui.gui.appearance.look import Look, Theme, slide_look, words_look
from hsgui.gui.controls.section import SliderSection
from hsgui.gui.controls.sliders import ParameterField, bands_note
from hsgui.gui.panels.panel import Mode, Panel, StageContext
from hsgui.gui.panels.stage import Stage
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.guide import Guide, Next
from hsgui.gui.teaching.owner import SliderOwner
from hsgui.gui.teaching.strip import LessonStrip
from hsgui.gui.teaching.wording import RESTORE_KEY
from hsgui.gui.widgets.buttons import icon_button, toggle
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up, row
from hsgui.gui.widgets.readout import Readout
from hsgui.gui.workspaces.page import Page
from hsgui.gui.workspaces.registry import workspace_of
from hsgui.lessons.exercise import MOST_CONTROLS, adjustable
from hsgui.playback.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.sliders import Response
from hsgui.scene.views import RaceScene
from hsgui.support.user_code import CodePlace

_TALL_ASPECT = 1.5  # a display whose width is less than this many heights gets the panels' tall layout
_FOOT_WIDTH = 540  # what the foot needs for its buttons, an owner, the readout and the hint
_SLIDER_WIDTH = 200  # what a slider needs, with its name and its box
_FULL_OF_TEXT = ("caption", "tally", "verdicts", "lemma")  # these panels would lose lines to larger text
# Nobody in a hall can scroll. Panels that know they have no bar show whole lines, and say what is left out.
_NO_SCROLL_BARS = """QAbstractScrollArea {
    qproperty-verticalScrollBarPolicy: ScrollBarAlwaysOff; qproperty-horizontalScrollBarPolicy: ScrollBarAlwaysOff;
}"""


def _panel_in_look(kind: Callable[[StageContext], Panel], look: Look, context: StageContext) -> Panel:
    """Make a panel that has another look than the rest of its stage."""
    panel = kind(replace(context, look=look))
    panel.context = context  # it keeps the look that it was made with, and hears all else from its stage
    return panel


class PickedControls(SliderSection):
    """The sliders that the scene chose for its slide, in a row. In a race they begin with whose they are."""

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "")
        self.heading.hide()
        self.owner = SliderOwner(look)
        self.band_key = label("", "help")  # the slide finds a place for it
        self.band_key.setMinimumWidth(1)
        self._row = line_up(QHBoxLayout(), gap=look.px(14))
        whole = line_up(QHBoxLayout(), self.owner, gap=look.px(8))
        whole.addLayout(self._row, 1)
        whole.addStretch(0)
        self.column.addLayout(whole)

    @property
    def are_shown(self) -> bool:
        """Whether there are sliders to see. While the racers' names are hidden so are they, as they would tell."""
        return bool(self.fields) and "names" not in self.session.hidden

    @property
    def have_bands(self) -> bool:
        """Whether the sliders get green bands, once other seeds may be shown."""
        return bool(self.fields) and self.session.scene.display.seeds

    def show_scene(self, scene: Scene) -> None:
        offered = adjustable(scene)
        picked = [offered[name] for name in scene.display.controls if name in offered]
        self.offer(picked[:MOST_CONTROLS], self._row)
        race = scene if isinstance(scene, RaceScene) and len(scene.configs) > 1 else None
        shared = () if race is None else race.shared_parameters
        for name, field in self.fields.items():
            field.name.setText(f"{field.parameter.label} of all" if name in shared else field.parameter.label)
            field.setVisible(self.are_shown)
        has_owner = race is not None and self.are_shown and not set(self.fields) <= set(shared)
        self.owner.setVisible(has_owner)
        if race is not None and has_owner:
            self.owner.show_scene(race)
        self.show_position(scene)

    def show_responses(self, responses: Mapping[str, Response]) -> None:
        shown = responses if self.have_bands else {}
        super().show_responses(shown)
        self.band_key.setText(bands_note(shown))

    def field_for(self, parameter: Parameter) -> ParameterField:
        field = super().field_for(parameter)
        field.help.hide()
        field.name.setMinimumWidth(1)
        field.entry.setFixedWidth(self.look.px(56))
        field.setMaximumWidth(self.look.px(330))
        return field


class Slide(QWidget):
    """A step's words, above the scene's panels, above a foot with the sliders.

    Its size and its text size are fixed. When either must change, a new slide is made.
    """

    def __init__(
        self,
        session: Session,
        guide: Guide,
        actions: Mapping[str, QAction],
        theme: Theme,
        size: QSize,
        text_size: float = 1.0,
    ) -> None:
        super().__init__()
        self._session = session
        self._guide = guide
        self.text_size = text_size
        self.look = slide_look(theme, size.width(), size.height(), text_size)
        self._unenlarged_look = slide_look(theme, size.width(), size.height(), min(1.0, text_size))
        self.setFixedSize(size)  # it is in no layout, so nothing in it can ask for more room than the display has
        small_type = f'QLabel[kind="help"] {{ font-size: {self.look.px(self.look.smallest_type)}px; }}'
        self.setStyleSheet(style.style_sheet(theme, self.look.scale) + small_type + _NO_SCROLL_BARS)
        self.page: Page | None = None  # the panels, which go between the words and the foot
        self.strip = LessonStrip(guide, words_look(theme, size.width(), size.height(), text_size))
        self.controls = PickedControls(session, self.look)
        self._column = line_up(QVBoxLayout(self), self.strip)
        self._add_foot(actions)
        self._add_footnote()
        self._connect_and_show()

    def _add_foot(self, actions: Mapping[str, QAction]) -> None:
        """Add the row with the run's buttons, the sliders, the run's progress and the hint."""
        look = self.look
        ink = look.theme.ink
        self._play = icon_button("play", ink, "Play or pause", actions["play"], size=look.px(16))
        self._slow = toggle(actions["slow-motion"], "slow-motion", ink, size=look.px(16))
        self._branch = toggle(actions["branch"], "branch", ink, size=look.px(16))
        self.error = label("", "error")
        self.error.setMinimumWidth(1)
        self._readout = Readout(look)
        self.hint = label("", "help")
        parts = [self._play, self._slow, self.controls, self._branch, self.error, self._readout]
        self._run_controls = row(*parts, stretching=parts.index(self.controls))
        margins = (look.px(8), 0, look.px(12), look.px(3))
        foot = line_up(
            QHBoxLayout(), self._run_controls, stretching=self._run_controls, gap=look.px(14), margins=margins
        )
        foot.addWidget(self.hint, 0, Qt.AlignmentFlag.AlignRight)
        self._column.addLayout(foot)

    def _add_footnote(self) -> None:
        """Add the line that explains the sliders' green bands and an exercise's keys."""
        px = self.look.px
        self.exercise_keys = label(f"Space: replay · {RESTORE_KEY}: original settings", "help")
        self._footnote = row(self.controls.band_key, self.exercise_keys)
        self._footnote.setContentsMargins(px(14), 0, px(12), px(3))
        self._column.addWidget(self._footnote)

    def _connect_and_show(self) -> None:
        """Follow the session and the guide from now on, and show what they hold at present."""
        session = self._session
        session.scene_changed.connect(self._show_scene)
        session.framed.connect(self._show_frame)
        session.playing_changed.connect(self._show_playing)
        session.busy_changed.connect(self._show_busy)
        session.failed.connect(self._show_failure)
        session.code_failed.connect(self._show_code_failure)
        self._guide.changed.connect(self._show_step)
        self.strip.show_step()
        self._show_scene(session.scene)
        self._show_playing(session.playing)
        if session.frame is not None:
            self._show_frame(session.frame)

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        if self.page is None or self.page.view != scene.view:
            if self.page is not None:
                self.page.retire()
            stage = self._stage_for(scene)
            stage.tall = self.width() < _TALL_ASPECT * self.height()
            self.page = Page(self._session, stage, [self.controls], None)
            self._column.insertWidget(1, self.page, 1)
        self._show_step()

    def _stage_for(self, scene: Scene) -> Stage:
        """Make a stage for the scene's view, on which only the panels that have room take the larger text."""
        workspace = workspace_of(scene)
        kinds = {
            name: partial(_panel_in_look, kind, self._unenlarged_look) if name in _FULL_OF_TEXT else kind
            for name, kind in workspace.panels.items()
        }
        return Stage(self.look, Mode.PRESENT, kinds, workspace.layout)

    @Slot()
    def _show_step(self) -> None:
        """Show or hide each part, to suit the step and the scene."""
        guide = self._guide
        session = self._session
        fills = self.strip.fills
        self._column.setStretchFactor(self.strip, int(fills))
        self._run_controls.setVisible(not fills)
        if self.page is not None:
            self.page.setVisible(not fills)
        self._slow.setVisible("slow-motion" in workspace_of(session.scene).actions)
        controls = self.controls
        controls.show_scene(session.scene)
        self._branch.setVisible(controls.are_shown and "branch" in workspace_of(session.scene).actions)
        self._readout.setVisible(guide.lesson is None or self._has_room_for_readout)
        is_exercise = guide.step is not None and guide.step.kind == "exercise" and bool(controls.fields)
        self.exercise_keys.setVisible(is_exercise)
        self._footnote.setVisible(not fills and (is_exercise or controls.have_bands))
        self.hint.setText(hint(guide))

    @property
    def _has_room_for_readout(self) -> bool:
        """Whether the sliders leave room in the foot. It goes by their number, so that nothing moves during a drag."""
        count = len(self.controls.fields)
        return count == 0 or self.look.px(_FOOT_WIDTH + _SLIDER_WIDTH * count) <= self.width()

    @Slot(object)
    def _show_frame(self, frame: Frame) -> None:
        self.error.clear()
        self._readout.show_text(frame.brief_progress)

    @Slot(bool)
    def _show_playing(self, playing: bool) -> None:
        self._play.setIcon(style.icon("pause" if playing else "play", self.look.theme.ink))

    @Slot(bool)
    def _show_busy(self, busy: bool) -> None:
        if busy:
            self._readout.show_text("compiling…")

    @Slot()
    def _show_failure(self) -> None:
        self.error.setText("Something went wrong. Press Escape for details.")

    @Slot(object, str)
    def _show_code_failure(self, place: CodePlace, details: str) -> None:
        self.error.setText(place.text)


def hint(guide: Guide) -> str:
    """Say where the class is in the lesson, and what Page Down does next."""
    if guide.lesson is None:
        return ""
    coming = guide.coming.value if guide.coming is Next.NOTHING else f"Page Down: {guide.coming.value}"
    return f"{guide.index + 1}/{len(guide.lesson.steps)} · {coming}"

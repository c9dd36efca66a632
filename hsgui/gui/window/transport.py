"""The transport bar, at the foot of the window: the buttons that play and step, the speed, and the timeline."""

from collections.abc import Mapping

from PySide6.QtCore import QPointF, QSize, Qt, Slot
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QStackedWidget, QToolButton, QWidget

from hsgui.gui.appearance.look import ORANGE, Look
from hsgui.gui.appearance.style import icon
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.buttons import icon_button, toggle
from hsgui.gui.widgets.choosers import Slider
from hsgui.gui.widgets.labels import attach_menu, label
from hsgui.gui.widgets.layouts import line_up
from hsgui.gui.widgets.readout import Readout
from hsgui.gui.window.study_bar import StudyBar
from hsgui.gui.workspaces.registry import SKIP_ACTIONS, workspace_of
from hsgui.playback.frame import Frame
from hsgui.scene.model import FLAT_OUT, SLOW_MOTION, SLOWEST, Scene
from hsgui.scene.views import AlgorithmScene

# The notches of the speed slider, in generations a second.
_SLOW_SPEEDS = (SLOWEST, SLOW_MOTION, 0.1)
SPEEDS = (*_SLOW_SPEEDS, 1, 2, 3, 5, 10, 20, 30, 60, 100, 200, 500, 1000, 3000, 10_000, 30_000, 100_000, FLAT_OUT)
_PAGE_STEPS_IN_A_RUN = 20

# As the bar gets narrower than each of these, it drops something so that the timeline keeps its room.
_WIDTH_FOR_BRANCH_TEXT = 1400
_WIDTH_FOR_SPEED_TEXT = 1020  # and for the text of the slow motion button
_WIDTH_FOR_FULL_PROGRESS = 960  # and for a long speed slider; beside the lesson editor the bar is narrower
_WIDTH_FOR_ALL_CONTROLS = 760  # below this, controls that are seldom needed are left to the Run menu


def notch_of_speed(speed: float) -> int:
    """Return the index of the first of SPEEDS that is at least this fast."""
    return next(notch for notch, notch_speed in enumerate(SPEEDS) if notch_speed >= speed)


def speed_at(notch: int) -> float:
    """Return the speed at an index of SPEEDS. An index beyond either end gives the speed at that end."""
    return SPEEDS[min(max(notch, 0), len(SPEEDS) - 1)]


def speed_in_words(scene: Scene) -> str:
    if scene.in_slow_motion:
        return f"{scene.stage_seconds:.2g} s a stage"
    return "full speed" if scene.pace == FLAT_OUT else f"{scene.pace:,.10g} gen/s"


class TimelineSlider(Slider):
    """The slider that moves through a run. A triangle marks each position at which the settings were changed."""

    def __init__(self) -> None:
        super().__init__("Timeline")
        self.marks: list[int] = []  # those positions
        self.setSingleStep(1)
        self.setFixedHeight(34)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(ORANGE))
            y = self.height() / 2 - 7  # a triangle's tip, just above the groove
            for x in {self.pixel_of(mark) for mark in self.marks}:
                painter.drawPolygon([QPointF(x, y), QPointF(x - 6, y - 10), QPointF(x + 6, y - 10)])


class RunBar(QWidget):
    """The controls that play a run, step through it and set its speed."""

    def __init__(self, session: Session, look: Look, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.session = session
        self.look = look
        self._progress = ""
        self._brief_progress = ""
        self._make_buttons(actions)
        self._make_sliders()
        self.readout = Readout(look)
        self._lay_out()
        session.scene_changed.connect(self._show_scene)
        session.leaving_view.connect(self._clear_progress)
        session.framed.connect(self._show_frame)
        session.playing_changed.connect(self._show_playing)
        self._show_scene(session.scene)
        self._show_playing(session.playing)
        if session.frame is not None:
            self._show_frame(session.frame)

    def _make_buttons(self, actions: Mapping[str, QAction]) -> None:
        look = self.look
        self.play = icon_button("play", look.theme.paper, "Play or pause", actions["play"])
        self.play.setProperty("primary", True)
        self.play.setIconSize(QSize(look.px(22), look.px(22)))
        self.play.setFixedSize(look.px(54), look.px(34))
        self._rewind = self._action_button(actions["rewind"], "to-start")
        self._back = self._action_button(actions["back"], "step-back")
        self._forward = self._action_button(actions["forward"], "step-forward")
        self._replay = self._action_button(actions["replay"], "replay")
        self._extend = self._action_button(actions["extend"], "extend")
        self.skip = self._skip_button(actions)
        self.slow = toggle(actions["slow-motion"], "slow-motion", look.theme.ink, "Slow motion")
        self.branch = toggle(actions["branch"], "branch", look.theme.ink, "Branch here")

    def _action_button(self, action: QAction, picture: str) -> QToolButton:
        name = action.text().replace("&", "")
        return icon_button(picture, self.look.theme.ink, name, action, size=self.look.px(20))

    def _skip_button(self, actions: Mapping[str, QAction]) -> QToolButton:
        """Make the button that opens a menu of the events to skip to."""
        button = icon_button("skip", self.look.theme.ink, "Skip to…", lambda: None, size=self.look.px(20))
        menu = QMenu(button)
        menu.addActions([actions[name] for name in SKIP_ACTIONS])
        attach_menu(button, menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return button

    def _make_sliders(self) -> None:
        self.speed = Slider("Speed", len(SPEEDS) - 1)
        self.speed.valueChanged.connect(self.choose_speed)
        self.speed_text = label()
        self.speed_text.setFixedWidth(self.look.px(92))
        self.timeline = TimelineSlider()
        self.timeline.valueChanged.connect(self.session.seek)
        self.timeline.sliderPressed.connect(self.session.pause)

    def _lay_out(self) -> None:
        buttons = [self._rewind, self._back, self.play, self._forward, self.skip, self._replay]
        others = [self.slow, self.speed, self.speed_text, self.timeline, self.readout, self.branch, self._extend]
        row = line_up(QHBoxLayout(self), *buttons, *others, stretching=self.timeline, gap=6, margins=(12, 6, 12, 6))
        row.insertSpacing(len(buttons), 14)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Drop words and controls from a narrow bar, so that the timeline keeps its room."""
        styles = Qt.ToolButtonStyle
        for button, least_width in ((self.slow, _WIDTH_FOR_SPEED_TEXT), (self.branch, _WIDTH_FOR_BRANCH_TEXT)):
            has_room = self.width() >= least_width
            button.setToolButtonStyle(styles.ToolButtonTextBesideIcon if has_room else styles.ToolButtonIconOnly)
        self.speed_text.setVisible(self.width() >= _WIDTH_FOR_SPEED_TEXT)
        self.speed.setFixedWidth(self.look.px(110 if self.width() >= _WIDTH_FOR_FULL_PROGRESS else 70))
        self._show_progress(self._progress, self._brief_progress)
        self._show_buttons(self.session.scene)

    def _show_buttons(self, scene: Scene) -> None:
        """Show the optional controls that the workspace has and that there is room for."""
        has_room = self.width() >= _WIDTH_FOR_ALL_CONTROLS
        actions = workspace_of(scene).actions
        self.skip.setVisible(has_room and "next-kept" in actions)
        self.branch.setVisible(has_room and "branch" in actions)
        for widget in (self._replay, self._extend, self.speed):
            widget.setVisible(has_room)

    def _show_progress(self, progress: str, brief: str) -> None:
        self._progress = progress
        self._brief_progress = brief
        self.readout.show_text(progress if self.width() >= _WIDTH_FOR_FULL_PROGRESS else brief)

    @Slot(int)
    def choose_speed(self, notch: int) -> None:
        self.session.set_speed(speed_at(notch))

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        self.speed.show_value(notch_of_speed(scene.pace))
        self.speed_text.setText(speed_in_words(scene))
        self._show_buttons(scene)
        marks = scene.change_times() if isinstance(scene, AlgorithmScene) else []
        if marks != self.timeline.marks:
            self.timeline.marks = marks
            self.timeline.update()

    @Slot(object)
    def _show_frame(self, frame: Frame) -> None:
        blocked = self.timeline.blockSignals(True)
        self.timeline.setRange(frame.first, frame.last)
        self.timeline.blockSignals(blocked)
        self.timeline.setPageStep(max(1, frame.last // _PAGE_STEPS_IN_A_RUN))
        self.timeline.show_value(frame.position)
        self._show_progress(frame.progress, frame.brief_progress)

    @Slot()
    def _clear_progress(self) -> None:
        self.timeline.show_value(self.timeline.minimum())
        self._show_progress("", "")

    @Slot(bool)
    def _show_playing(self, playing: bool) -> None:
        self.play.setIcon(icon("pause" if playing else "play", self.look.theme.paper))


class Transport(QStackedWidget):
    """Shows the RunBar in a workspace that has a timeline, and the StudyBar in one that has none."""

    def __init__(self, session: Session, look: Look, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.setObjectName("transport")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.runs = RunBar(session, look, actions)
        self.study = StudyBar(session, look, actions)
        self.addWidget(self.runs)
        self.addWidget(self.study)
        session.scene_changed.connect(self._show_scene)
        self._show_scene(session.scene)

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        has_timeline = "rewind" in workspace_of(scene).actions
        self.setCurrentWidget(self.runs if has_timeline else self.study)

"""The bar that plays, steps and scrubs."""

from collections.abc import Mapping

from PySide6.QtCore import QPointF, QSize, Qt, Slot
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QStackedWidget, QToolButton, QWidget

from hsgui.gui.appearance.look import ORANGE, Look
from hsgui.gui.appearance.style import icon
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import Slider, label, line_up, toggle, tool
from hsgui.gui.widgets.readout import Readout
from hsgui.gui.window.study_bar import StudyBar
from hsgui.gui.workspaces.registry import SKIP_ACTIONS, workspace_of
from hsgui.playback.frame import Frame
from hsgui.scene.model import FLAT_OUT, SLOW_MOTION, SLOWEST, Scene
from hsgui.scene.views import AlgorithmScene

_SLOW_SPEEDS = (SLOWEST, SLOW_MOTION, 0.1)
SPEEDS = (*_SLOW_SPEEDS, 1, 2, 3, 5, 10, 20, 30, 60, 100, 200, 500, 1000, 3000, 10_000, 30_000, 100_000, FLAT_OUT)
_ROOMY = 1020
_VERY_ROOMY = 1400
_NARROW = 960  # as it is beside the lesson editor
_CRAMPED = 760  # below this, controls that are seldom needed are left to the Run menu


def nearest_speed(speed: float) -> int:
    return next(index for index, notch in enumerate(SPEEDS) if notch >= speed)


def speed_in_words(scene: Scene) -> str:
    if scene.in_slow_motion:
        return f"{scene.stage_seconds:.2g} s a stage"
    return "full speed" if scene.pace == FLAT_OUT else f"{scene.pace:,.10g} gen/s"


def speed_at(notch: int) -> float:
    return SPEEDS[min(max(notch, 0), len(SPEEDS) - 1)]


class TimelineSlider(Slider):
    """Changes made mid-run are marked above the groove."""

    def __init__(self) -> None:
        super().__init__("Timeline")
        self.marks: list[int] = []
        self.setSingleStep(1)
        self.setFixedHeight(34)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(ORANGE))
            y = self.height() / 2 - 7
            for x in {self.pixel_of(mark) for mark in self.marks}:
                painter.drawPolygon([QPointF(x, y), QPointF(x - 6, y - 10), QPointF(x + 6, y - 10)])


class RunBar(QWidget):
    def __init__(self, session: Session, look: Look, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.session, self.look = session, look

        def action_tool(name: str, picture: str) -> QWidget:
            return tool(picture, look.theme.ink, actions[name].text().replace("&", ""), actions[name], look.px(20))

        self.play = tool("play", look.theme.paper, "Play or pause", actions["play"])
        self.play.setProperty("primary", True)
        self.play.setIconSize(QSize(look.px(22), look.px(22)))
        self.play.setFixedSize(look.px(54), look.px(34))
        self.speed = Slider("Speed", len(SPEEDS) - 1)
        self.speed.valueChanged.connect(self.choose_speed)
        self.speed_text = label()
        self.speed_text.setFixedWidth(look.px(92))
        self.timeline = TimelineSlider()
        self.timeline.valueChanged.connect(session.seek)
        self.timeline.sliderPressed.connect(session.pause)
        self.readout = Readout(look)
        self._progress = ""
        self._brief_progress = ""
        self.skip = self._skip_button(actions)
        buttons = [action_tool("rewind", "to-start"), action_tool("back", "step-back"), self.play]
        self._replay = action_tool("replay", "replay")
        self._extend = action_tool("extend", "extend")
        buttons += [action_tool("forward", "step-forward"), self.skip, self._replay]
        self.slow = toggle(actions["slow-motion"], "slow-motion", look.theme.ink, "Slow motion")
        self.branch = toggle(actions["branch"], "branch", look.theme.ink, "Branch here")
        rest = (
            self.slow,
            self.speed,
            self.speed_text,
            self.timeline,
            self.readout,
            self.branch,
            self._extend,
        )
        row = line_up(QHBoxLayout(self), *buttons, *rest, stretching=self.timeline, gap=6, margins=(12, 6, 12, 6))
        row.insertSpacing(len(buttons), 14)
        session.scene_changed.connect(self._show_scene)
        session.leaving_view.connect(self._forget)
        session.framed.connect(self._show_frame)
        session.playing_changed.connect(self._show_playing)
        self._show_scene(session.scene)
        self._show_playing(session.playing)
        if session.frame is not None:
            self._show_frame(session.frame)

    def _skip_button(self, actions: Mapping[str, QAction]) -> QToolButton:
        button = tool("skip", self.look.theme.ink, "Skip to…", lambda: None, self.look.px(20))
        menu = QMenu(button)
        menu.addActions([actions[name] for name in SKIP_ACTIONS])
        button.setMenu(menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return button

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Words give way before the timeline does."""
        styles = Qt.ToolButtonStyle
        for button, least_width in ((self.slow, _ROOMY), (self.branch, _VERY_ROOMY)):
            has_room = self.width() >= least_width
            button.setToolButtonStyle(styles.ToolButtonTextBesideIcon if has_room else styles.ToolButtonIconOnly)
        self.speed_text.setVisible(self.width() >= _ROOMY)
        self.speed.setFixedWidth(self.look.px(110 if self.width() >= _NARROW else 70))
        self._show_progress(self._progress, self._brief_progress)
        self._show_buttons(self.session.scene)

    def _show_buttons(self, scene: Scene) -> None:
        has_room = self.width() >= _CRAMPED
        actions = workspace_of(scene).actions
        self.skip.setVisible(has_room and "next-kept" in actions)
        self.branch.setVisible(has_room and "branch" in actions)
        for widget in (self._replay, self._extend, self.speed):
            widget.setVisible(has_room)

    def _show_progress(self, progress: str, brief: str) -> None:
        self._progress = progress
        self._brief_progress = brief
        self.readout.show_text(progress if self.width() >= _NARROW else brief)

    @Slot(int)
    def choose_speed(self, notch: int) -> None:
        self.session.set_speed(speed_at(notch))

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        self.speed.show_value(nearest_speed(scene.pace))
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
        self.timeline.setPageStep(max(1, frame.last // 20))
        self.timeline.show_value(frame.position)
        self._show_progress(frame.progress, frame.brief_progress)

    @Slot()
    def _forget(self) -> None:
        self.timeline.show_value(self.timeline.minimum())
        self._show_progress("", "")

    @Slot(bool)
    def _show_playing(self, playing: bool) -> None:
        self.play.setIcon(icon("pause" if playing else "play", self.look.theme.paper))


class Transport(QStackedWidget):
    """The bar that suits the scene's view."""

    def __init__(self, session: Session, look: Look, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.setObjectName("transport")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.runs, self.study = RunBar(session, look, actions), StudyBar(session, look, actions)
        self.addWidget(self.runs)
        self.addWidget(self.study)
        session.scene_changed.connect(self._show_scene)
        self._show_scene(session.scene)

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        self.setCurrentWidget(self.runs if "rewind" in workspace_of(scene).actions else self.study)

"""Panels, laid out and fed with frames. The window, the presenter and every export draw with one."""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer, Signal, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.panels.layout import Layout, arranged, build, dividers, restore_dividers
from hsgui.gui.panels.panel import Mode, Panel, StageContext
from hsgui.gui.plots.linked_maps import LinkedMaps
from hsgui.gui.plots.motion import MotionClock
from hsgui.gui.widgets.basic import column, line_up
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.story.model import Moment

_BRISK_SECONDS = 0.04
_LATE_SECONDS = 0.017  # a frame later than this has no time to spare for a side panel
_LONGEST_NEGLECT_SECONDS = 0.1
_REST_SECONDS = 0.1  # without a frame, after which everything is brought up to date
_RUSHING_PACE = 100

Panels = Mapping[str, Callable[[StageContext], Panel]]


class Stage(QWidget):
    edit_asked = Signal(object, str)  # a function from the scene to the wanted one, and the gesture's name
    seed_chosen = Signal(int)
    start_asked = Signal()

    def __init__(self, look: Look, mode: Mode, kinds: Panels, usual: Callable[[Scene, Mode], Layout]) -> None:
        super().__init__()
        self.look = look
        self.motion = MotionClock(self)
        signals = self.edit_asked.emit, self.seed_chosen.emit, self.start_asked.emit
        self.context = StageContext(look, mode, *signals, self.motion)
        self._kinds, self._usual = kinds, usual
        self.panels: dict[str, Panel] = {}
        self.frame: Frame | None = None
        self.folded = self.tall = False
        self.remembered: dict[str, list[int]] = {}  # the dividers of layouts that are not on show
        self._layout: Layout = ""
        self._content = QWidget(self)
        self._behind: list[Panel] = []
        self._shown_at = self._detailed_at = self._pace = 0.0
        self._catch_up_timer = QTimer(self, singleShot=True)
        self._catch_up_timer.timeout.connect(self.catch_up)
        self.setObjectName("stage")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._column = line_up(QVBoxLayout(self))

    @property
    def maps(self) -> LinkedMaps | None:
        return self._content.findChild(LinkedMaps)

    def show_scene(self, scene: Scene) -> None:
        self._pace = scene.pace
        mode = Mode.FOLDED if self.folded else self.context.mode
        if mode is Mode.PRESENT or (mode is Mode.EXPORT and scene.display.panels):
            layout = arranged(scene.slide_panels, len(scene.entrants), self.tall, scene.in_slow_motion)
        else:
            layout = self._usual(scene, mode)
        if layout != self._layout:
            self._lay_out(layout)
        without_position = replace(scene, position=0)
        for panel in self.panels.values():
            panel.show_scene(without_position)

    @Slot()
    def forget_frame(self) -> None:
        for panel in self.panels.values():
            panel.forget_frame()

    @Slot(bool)
    def set_smooth(self, smooth: bool) -> None:
        self.motion.smooth = smooth

    def _lay_out(self, layout: Layout) -> None:
        self.remembered |= dividers(self)
        self.motion.forget()
        self._content.hide()
        self._content.deleteLater()
        self._layout, self.panels, self._behind, self.context.rushing = layout, {}, [], False
        self.frame = None
        self._content = column(build(layout, self._panel))
        self._column.addWidget(self._content)
        self._content.show()
        restore_dividers(self._content, self.remembered)
        for tabs in self._content.findChildren(QTabWidget):
            tabs.currentChanged.connect(self.catch_up)

    def _panel(self, name: str) -> Panel:
        return self.panels.get(name) or self.panels.setdefault(name, self._kinds[name](self.context))

    def show_frame(self, frame: Frame, playing: bool = False) -> None:
        if self._is_only_news_of_seeds(frame):
            self.frame = frame
            self._behind += [each for each in self.panels.values() if each.shows_seeds and each not in self._behind]
            self.catch_up()
            return
        now, fast = time.perf_counter(), playing and self._pace > _RUSHING_PACE
        brisk = now - self._shown_at < (_REST_SECONDS if fast else _BRISK_SECONDS)
        pressed = not playing or now - self._shown_at > _LATE_SECONDS  # by a hand, or for time
        self.frame, self._shown_at, self.context.rushing = frame, now, brisk and fast and not frame.at_end
        self._behind += [panel for panel in self.panels.values() if panel not in self._behind]
        largest = max(due := self._due(), key=lambda panel: panel.width() * panel.height(), default=None)
        self._draw([each for each in due if each.leads or each is largest or (each.leads_when_paused and not playing)])
        self.motion.keep_up()
        if not brisk:
            self._detailed_at = now
            self._catch_up_timer.start(0)  # once those are on the screen
            return
        if not pressed or now - self._detailed_at > _LONGEST_NEGLECT_SECONDS:
            self._detailed_at = now
            self._draw(self._due()[:1])
        self._catch_up_timer.start(round(1000 * (_REST_SECONDS if playing else _BRISK_SECONDS)))

    def _is_only_news_of_seeds(self, frame: Frame) -> bool:
        shown = self.frame
        if shown is None or not frame.snapshots:
            return False
        is_same_picture = frame.moment == shown.moment and frame.scene.speed == shown.scene.speed
        return is_same_picture and frame.snapshots is shown.snapshots

    def show_moment(self, moment: Moment | None) -> None:
        """Move on within the story of the frame on show."""
        if self.frame is None:
            return
        showed_outcome = self.frame.shows_outcome
        self.frame = replace(self.frame, moment=moment)
        if self.frame.shows_outcome != showed_outcome:
            self._behind = list(self.panels.values())
            self.catch_up()
        for panel in self.panels.values():
            if panel not in self._behind:
                panel.show_moment(moment)

    @Slot()
    def catch_up(self) -> None:
        if self.context.rushing:
            self.context.rushing, self._behind = False, list(self.panels.values())
        self._draw(self._due())

    def _due(self) -> list[Panel]:
        return [panel for panel in self._behind if self.frame is not None and panel.isVisibleTo(self)]

    def _draw(self, panels: list[Panel]) -> None:
        for panel in panels:
            assert self.frame is not None
            self._behind.remove(panel)
            panel.show_frame(self.frame.background)
            panel.show_moment(self.frame.moment)

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()

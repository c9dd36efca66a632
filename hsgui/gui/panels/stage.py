"""Panels, laid out and fed with frames. The window, the presenter and every export draw with one."""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.panels.compact import Compact, fitted
from hsgui.gui.panels.layout import Layout, arranged, build, dividers, restore_dividers
from hsgui.gui.panels.panel import Mode, Panel, StageContext
from hsgui.gui.plots.base.motion import MotionClock
from hsgui.gui.plots.charts.folding_key import FoldingKey
from hsgui.gui.plots.map.linked_maps import LinkedMaps
from hsgui.gui.widgets.basic import column, line_up
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Moment
from hsgui.scene.model import Scene

_BRISK_SECONDS = 0.04
_LATE_SECONDS = 0.017  # a frame later than this has no time to spare for a side panel
_LONGEST_NEGLECT_SECONDS = 0.1
_REST_SECONDS = 0.1  # without a frame, after which everything is brought up to date
_RUSHING_PACE = 100
_SMALLEST = QSize(200, 120)  # of a stage in the window

Panels = Mapping[str, Callable[[StageContext], Panel]]


class Stage(QWidget):
    edit_asked = Signal(object, str)  # a function from the scene to the wanted one, and the gesture's name
    seed_chosen = Signal(int)
    start_asked = Signal()

    def __init__(
        self,
        look: Look,
        mode: Mode,
        kinds: Panels,
        usual: Callable[[Scene, Mode], Layout],
        compact: Callable[[Scene], Compact | None] = lambda scene: None,
    ) -> None:
        """`usual` lays out a scene. In the window, `compact` takes over when the stage is too small for that."""
        super().__init__()
        self.look = look
        self.motion = MotionClock(self)
        signals = self.edit_asked.emit, self.seed_chosen.emit, self.start_asked.emit
        self.context = StageContext(look, mode, *signals, self.motion)
        self._kinds, self._usual = kinds, usual
        self._compact = compact
        self._scene: Scene | None = None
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
        self._refit_timer = QTimer(self, singleShot=True)  # the room may change several times in one round of events
        self._refit_timer.timeout.connect(self._refit)
        if mode is Mode.WINDOW:
            self.setMinimumSize(_SMALLEST)  # its panels would otherwise push the window off a small screen
        self.setObjectName("stage")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._column = line_up(QVBoxLayout(self))

    @property
    def maps(self) -> LinkedMaps | None:
        return self._content.findChild(LinkedMaps)

    def show_scene(self, scene: Scene) -> None:
        self._pace = scene.pace
        self._scene = scene
        layout = self._layout_for(scene)
        if layout != self._layout:
            self._lay_out(layout)
        without_position = replace(scene, position=0)
        for panel in self.panels.values():
            panel.show_scene(without_position)

    def _layout_for(self, scene: Scene) -> Layout:
        mode = self.context.mode
        if mode is Mode.PRESENT or (mode is Mode.EXPORT and scene.display.panels):
            return arranged(scene.slide_panels, len(scene.configs), self.tall, scene.in_slow_motion)
        if (compact := self._compact_for(scene)) is not None:
            return fitted(compact, self.size(), self.folded)
        return self._usual(scene, Mode.FOLDED if self.folded else mode)

    def _compact_for(self, scene: Scene) -> Compact | None:
        """Return the scene's panels by importance, if the stage is too small for the usual layout."""
        has_size = self.testAttribute(Qt.WidgetAttribute.WA_Resized)
        if self.context.mode is not Mode.WINDOW or not has_size or (compact := self._compact(scene)) is None:
            return None
        has_room = self.width() >= compact.needs.width() and self.height() >= compact.needs.height()
        return None if has_room else compact

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.context.mode is Mode.WINDOW:
            self._refit_timer.start(0)

    @Slot()
    def _refit(self) -> None:
        """Lay the panels out anew, if the stage's size now calls for another layout."""
        if self._scene is None or (layout := self._layout_for(self._scene)) == self._layout:
            return
        frame = self.frame
        self._lay_out(layout, keeps_map=True)
        self.show_scene(self._scene)
        if frame is not None:
            self.show_frame(frame)

    @Slot()
    def forget_frame(self) -> None:
        for panel in self.panels.values():
            panel.forget_frame()

    @Slot(bool)
    def set_smooth(self, smooth: bool) -> None:
        self.motion.smooth = smooth

    def dividers(self) -> dict[str, list[int]]:
        """Return what the user has chosen in every layout so far."""
        return self.remembered | dividers(self._content)

    def _lay_out(self, layout: Layout, keeps_map: bool = False) -> None:
        """Make the layout's panels. With `keeps_map` the map panel is used again, so that it stays zoomed."""
        self.remembered = self.dividers()
        kept = {"map": self.panels["map"]} if keeps_map and "map" in self.panels else {}
        if self._content.isAncestorOf(self.window().focusWidget()):
            self.setFocus()  # or Qt would hand the keyboard to some control, which would then take Space
        self.motion.forget()
        self._content.hide()
        for panel in kept.values():
            panel.setParent(self._content)  # out of any tabs, which would go on hiding it
            panel.show()
        self._content.deleteLater()
        self._layout, self.panels, self._behind, self.context.rushing = layout, {}, [], False
        self.frame = None
        self._content = column(build(layout, partial(self._panel, kept)))
        self._column.addWidget(self._content)
        self._content.lower()  # beneath anything that covers the stage
        self._content.show()
        self._save_room()
        restore_dividers(self._content, self.remembered)
        for tabs in self._content.findChildren(QTabWidget):
            tabs.currentChanged.connect(self.catch_up)

    def _save_room(self) -> None:
        """On a small stage, the map's axes and key give way to the map itself."""
        is_compact = self._scene is not None and self._compact_for(self._scene) is not None
        if (maps := self.maps) is not None:
            maps.spare_axes(is_compact)
        for key in self._content.findChildren(FoldingKey):
            key.allow_folding(is_compact)

    def _panel(self, kept: Mapping[str, Panel], name: str) -> Panel:
        if name not in self.panels:
            self.panels[name] = kept.get(name) or self._kinds[name](self.context)
        return self.panels[name]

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

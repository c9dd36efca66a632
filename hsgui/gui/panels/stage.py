"""Panels, laid out and fed with frames. The window, the presenter and every export draw with one."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.panels.compact import Compact, compact_layout
from hsgui.gui.panels.layout import Layout, build, dividers, restore_dividers
from hsgui.gui.panels.panel import Mode, Panel, StageContext
from hsgui.gui.panels.slide_layout import slide_layout
from hsgui.gui.plots.base.motion import MotionClock
from hsgui.gui.plots.charts.folding_key import FoldingKey
from hsgui.gui.plots.map.linked_maps import LinkedMaps
from hsgui.gui.widgets.layouts import column, line_up
from hsgui.playback.frame import Frame
from hsgui.playback.scheduling.redrawing import RedrawPolicy
from hsgui.playback.story.model import Moment
from hsgui.scene.model import Scene, SceneT
from hsgui.scene.views import RaceScene

_SMALLEST = QSize(200, 120)  # of a stage in the window

Panels = Mapping[str, Callable[[StageContext], Panel[SceneT]]]


class Stage(QWidget):
    """Lays out the panels of a scene, and gives each the frames to draw.

    A panel that has yet to draw the latest frame is "behind". One that is out of sight stays behind until it is shown.
    """

    edit_asked = Signal(object, str)  # a function from the scene to the wanted one, and the gesture's name
    seed_chosen = Signal(int)
    start_asked = Signal()

    def __init__(
        self,
        look: Look,
        mode: Mode,
        kinds: Panels[Any],
        usual: Callable[[Any, Mode], Layout],
        compact: Callable[[Any], Compact | None] = lambda scene: None,
    ) -> None:
        """`usual` lays out a scene. In the window, `compact` takes over when the stage is too small for that."""
        super().__init__()
        self.look = look
        self.motion = MotionClock(self)
        self.context = StageContext(
            look=look,
            mode=mode,
            ask_edit=self.edit_asked.emit,
            choose_seed=self.seed_chosen.emit,
            start=self.start_asked.emit,
            motion=self.motion,
        )
        self.panels: dict[str, Panel] = {}
        self.frame: Frame | None = None
        self.folded = False  # the side panels are put away
        self.tall = False  # a slide is higher than it is wide
        self.remembered: dict[str, list[int]] = {}  # the dividers of layouts that are not on show
        self.redraw_policy = RedrawPolicy()
        self._kinds = kinds
        self._usual = usual
        self._compact = compact
        self._scene: Scene | None = None
        self._speed = 0.0  # of that scene, in generations a second
        self._layout: Layout = ""
        self._content = QWidget(self)
        self._behind: list[Panel] = []  # the one that has waited longest is first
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
        """Lay out the scene's panels, and tell them of it. Its first frame comes later."""
        self._speed = scene.pace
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
            maps = len(scene.configs) if isinstance(scene, RaceScene) else 1
            return slide_layout(scene.slide_panels, maps, self.tall, scene.in_slow_motion)
        if (compact := self._compact_for(scene)) is not None:
            return compact_layout(compact, self.size(), self.folded)
        return self._usual(scene, Mode.FOLDED if self.folded else mode)

    def _compact_for(self, scene: Scene) -> Compact | None:
        """Return the scene's panels by importance, if the stage is too small for the usual layout."""
        has_size = self.testAttribute(Qt.WidgetAttribute.WA_Resized)
        if self.context.mode is not Mode.WINDOW or not has_size:
            return None
        compact = self._compact(scene)
        if compact is None:
            return None
        has_room = self.width() >= compact.needs.width() and self.height() >= compact.needs.height()
        return None if has_room else compact

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.context.mode is Mode.WINDOW:
            self._refit_timer.start(0)

    @Slot()
    def _refit(self) -> None:
        """Lay the panels out again, if the stage's size now calls for another layout."""
        if self._scene is None:
            return
        layout = self._layout_for(self._scene)
        if layout == self._layout:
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
        self._layout = layout
        self.panels = {}
        self._behind = []
        self.context.skipping_details = False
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
        """Draw the frame on the main panels now, and on the others as time allows."""
        playing_speed = self._speed if playing and not frame.at_end else 0
        redraw = self.redraw_policy.for_frame(frame.generation, playing_speed)
        self.frame = frame
        self.context.skipping_details = redraw.skips_details
        self._behind += [panel for panel in self.panels.values() if panel not in self._behind]
        self._draw(self._main_panels(playing))
        self.motion.keep_up()
        if redraw.has_side_turn:
            self._draw(self._due()[:1])
        self._catch_up_timer.start(round(1000 * redraw.catch_up_seconds))

    def _main_panels(self, playing: bool) -> list[Panel]:
        """Return the panels that draw every frame: the largest, and those that ask to."""
        due = self._due()
        largest = max(due, key=lambda panel: panel.width() * panel.height(), default=None)
        return [each for each in due if each.is_main or each is largest or (each.is_main_when_paused and not playing)]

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
        """Bring every panel in sight up to date, with all its details."""
        if self.context.skipping_details:
            self.context.skipping_details = False
            self._behind = list(self.panels.values())
        self._draw(self._due())

    def _due(self) -> list[Panel]:
        """Return the panels that are behind and in sight."""
        return [panel for panel in self._behind if self.frame is not None and panel.isVisibleTo(self)]

    def _draw(self, panels: list[Panel]) -> None:
        for panel in panels:
            assert self.frame is not None
            self._behind.remove(panel)
            panel.show_frame(self.frame.background)
            panel.show_moment(self.frame.moment)

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()

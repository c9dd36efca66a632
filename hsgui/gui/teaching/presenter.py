"""Presenter mode: the plot, its caption and a few chosen controls, large, on a whole display."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal, Slot
from PySide6.QtGui import QAction, QCloseEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from hsgui.algorithms.parameters import Parameter
from hsgui.gui.appearance import style
from hsgui.gui.appearance.look import Look, Theme
from hsgui.gui.controls.section import SliderSection
from hsgui.gui.controls.sliders import ParameterField
from hsgui.gui.panels.panel import Mode
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.teaching.strip import LessonStrip
from hsgui.gui.widgets.basic import label, line_up, toggle, tool
from hsgui.gui.widgets.readout import Readout
from hsgui.gui.workspaces.page import Page
from hsgui.gui.workspaces.registry import workspace_of
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.sliders import Response

MOST_CONTROLS = 3
_DESIGN_SIZE = (840, 640)  # a display of this size would get the window's own sizes
_SHARED_ACTIONS = ("play", "forward", "back", "rewind", "end", "faster", "slower", "replay", "seed", "extend", "follow",
                   "landings", "seeds", "pin", "unpin", "branch", "undo", "redo",
                   "whole", "next-step", "previous-step", "present", "quit")  # fmt: skip


def adjustable(scene: Scene) -> dict[str, Parameter]:
    return {parameter.name: parameter for parameter in scene.settings() if "film" in scene.exports}


class PickedControls(SliderSection):
    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(session, look, "")
        self.heading.hide()
        self._row = line_up(QHBoxLayout(), gap=look.px(20))
        self.column.addLayout(self._row)

    def show_scene(self, scene: Scene) -> None:
        offered = adjustable(scene)
        self.offer([offered[name] for name in scene.display.controls if name in offered][:MOST_CONTROLS], self._row)
        self.show_position(scene)

    def show_responses(self, responses: Mapping[str, Response]) -> None:
        super().show_responses(responses if self.session.scene.display.seeds else {})

    def field_for(self, parameter: Parameter) -> ParameterField:
        field = super().field_for(parameter)
        field.help.hide()
        field.name.setMinimumWidth(1)
        field.entry.setFixedWidth(self.look.px(58))
        field.setMaximumWidth(self.look.px(330))
        return field


class _Slide(QWidget):
    """Everything at one size. A display of another size gets a new one."""

    def __init__(self, session: Session, guide: Guide, look: Look, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session, self.look = session, look
        self.setStyleSheet(style.style_sheet(look.theme, look.scale))
        self.page: Page | None = None
        self.strip, self.controls = LessonStrip(guide, look, presenting=True), PickedControls(session, look)
        self._play = tool("play", look.theme.ink, "Play or pause", actions["play"], look.px(20))
        self.trouble, self._readout = label("", "error"), Readout(look)
        self.trouble.setMinimumWidth(1)
        self._branch = toggle(actions["branch"], "branch", look.theme.ink, size=look.px(20))
        parts, margins = (
            (self._play, self.controls, self._branch, self.trouble, self._readout),
            (look.px(10), 0, look.px(14), look.px(4)),
        )
        self._column = line_up(QVBoxLayout(self), self.strip)
        self._column.addLayout(
            line_up(QHBoxLayout(), *parts, stretching=self.controls, gap=look.px(16), margins=margins)
        )
        self.strip.show_step()
        session.scene_changed.connect(self._show_scene)
        session.framed.connect(self._show_frame)
        session.playing_changed.connect(self._show_playing)
        session.busy_changed.connect(self._show_busy)
        session.failed.connect(self._show_failure)
        self._show_scene(session.scene)
        self._show_playing(session.playing)
        if session.frame is not None:
            self._show_frame(session.frame)

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        self._branch.setVisible(bool(scene.display.controls) and "branch" in workspace_of(scene).actions)
        if self.page is not None and self.page.view == scene.view:
            return
        if self.page is not None:
            self.page.retire()
        self.page = Page(self._session, workspace_of(scene).stage(self.look, Mode.PRESENT), [self.controls], None)
        self._column.insertWidget(1, self.page, 1)
        self.page.stage.setFocus()

    @Slot(object)
    def _show_frame(self, frame: Frame) -> None:
        self.trouble.clear()
        self._readout.show_text(frame.progress.split(" · evaluation")[0] if self.controls.fields else frame.progress)

    @Slot(bool)
    def _show_playing(self, playing: bool) -> None:
        self._play.setIcon(style.icon("pause" if playing else "play", self.look.theme.ink))

    @Slot(bool)
    def _show_busy(self, busy: bool) -> None:
        if busy:
            self._readout.show_text("compiling…")

    @Slot()
    def _show_failure(self) -> None:
        self.trouble.setText("Something went wrong. Press Escape for details.")


class Presenter(QWidget):
    left = Signal()

    def __init__(
        self, window: QWidget, session: Session, guide: Guide, theme: Theme, actions: Mapping[str, QAction]
    ) -> None:
        super().__init__(window, Qt.WindowType.Window)
        self.setObjectName("stage")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Presenting — hsgui")
        self._make = partial(_Slide, session, guide, actions=actions)
        self._theme = theme
        self.slide: _Slide | None = None
        self._resized = QTimer(self, singleShot=True, interval=0)
        self._resized.timeout.connect(self._fit)
        self.addActions([actions[name] for name in _SHARED_ACTIONS])
        # A clicker's third button sends B or a full stop. These are not shortcuts, which would take keys from a field.
        key = Qt.Key
        self._keys: dict[int, Callable[[], object]] = {
            key.Key_Escape: self.close,
            key.Key_B: session.toggle,
            key.Key_Period: session.toggle,
            key.Key_Return: guide.reveal,
            key.Key_Enter: guide.reveal,
        }

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._keys.get(event.key(), event.ignore)()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._resized.start()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.left.emit()

    @Slot()
    def _fit(self) -> None:
        scale = max(1.0, round(min(self.width() / _DESIGN_SIZE[0], self.height() / _DESIGN_SIZE[1]), 1))
        if self.slide is None or self.slide.look.scale != scale:
            if self.slide is not None:
                self.slide.hide()
                self.slide.deleteLater()
            self.slide = self._make(Look(self._theme, scale))
            self.slide.setParent(self)
        # It is in no layout, so nothing in it can ask for more room than the display has.
        self.slide.setFixedSize(self.size())
        self.slide.show()
        if self.slide.page is not None:
            self.slide.page.stage.setFocus()  # or a button would take the arrow keys

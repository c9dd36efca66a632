"""A stage and its controls, joined to the session."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QTabWidget, QWidget

from hsgui.checks import SettingError
from hsgui.gui.controls.panel import Panel
from hsgui.gui.controls.widgets import label
from hsgui.gui.session import Session
from hsgui.gui.workspaces.stage import Stage
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene


class Page(QWidget):
    """It listens only while the scene is of its own view."""

    def __init__(self, session: Session, stage: Stage, panels: list[Panel], side: QWidget | None) -> None:
        super().__init__()
        self.session, self.stage, self.panels, self.view = session, stage, panels, session.scene.view
        self._listening = True
        self.covered = False  # its stage cannot be seen, so frames are not drawn
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        if side is not None:
            row.addWidget(side)
        row.addWidget(stage, 1)
        self._veil = label("Getting ready…", "title")
        self._veil.setParent(stage)
        self._veil.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._veil.setStyleSheet(f"background: #D0{stage.look.theme.paper[1:]};")
        self._show_busy(session.busy)
        session.busy_changed.connect(self._show_busy)
        stage.edit_asked.connect(self._edit)
        session.scene_changed.connect(self._show_scene)
        session.framed.connect(self._show_frame)
        self.refresh()

    def refresh(self) -> None:
        self._show_scene(self.session.scene)
        if self.session.frame is not None:
            self._show_frame(self.session.frame)

    def retire(self) -> None:
        self._listening = False
        self.hide()
        self.deleteLater()

    def layout_state(self) -> dict[str, list[int]]:
        state = {splitter.objectName(): splitter.sizes() for splitter in self.findChildren(QSplitter)}
        return state | {tabs.objectName(): [tabs.currentIndex()] for tabs in self.findChildren(QTabWidget)}

    def restore_layout(self, state: dict[str, list[int]]) -> None:
        for name, numbers in state.items():
            if isinstance(numbers, list) and numbers and all(isinstance(n, int) and 0 <= n < 10**5 for n in numbers):
                splitter, tabs = self.findChild(QSplitter, name), self.findChild(QTabWidget, name)
                if splitter is not None and len(numbers) == splitter.count() and all(numbers):
                    splitter.setSizes([10 * number for number in numbers])
                if tabs is not None:
                    tabs.setCurrentIndex(numbers[0])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._veil.resize(self.stage.size())

    @Slot(bool)
    def _show_busy(self, busy: bool) -> None:
        """What is on the stage belongs to an earlier scene, and must not be taken for this one."""
        self._veil.resize(self.stage.size())
        self._veil.raise_()
        self._veil.setVisible(busy)

    @Slot(object, str)
    def _edit(self, change: Callable[[Scene], Scene], gesture: str) -> None:
        # Outside a drag, a click on a picture of an earlier scene may name things that no longer exist.
        current = gesture or self.stage.frame is self.session.frame
        if self.session.scene.view == self.view and current:
            try:
                scene = change(self.session.scene)
                self.session.edit(scene, gesture) if scene.view == self.view else self.session.open(scene)
            except SettingError as error:
                self.session.refused.emit(str(error))

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        if self._listening and scene.view == self.view:
            self.stage.pace = scene.pace
            self.stage.show_scene(scene)
            for panel in self.panels:
                panel.show_scene(scene)

    @Slot(object)
    def _show_frame(self, frame: Frame) -> None:
        if self._listening and not self.covered and frame.scene.view == self.view:
            self.stage.show_frame(frame)
            for panel in self.panels:
                panel.show_position(self.session.scene)

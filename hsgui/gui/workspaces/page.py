"""A stage and its controls, joined to the session."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from hsgui.gui.controls.fields import finish_typing
from hsgui.gui.controls.section import Section
from hsgui.gui.panels.stage import Stage
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import label, line_up
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Moment
from hsgui.scene.model import Scene
from hsgui.scene.views.compare import is_paper_table
from hsgui.support.checks import SettingError


class Page(QWidget):
    """It listens only while the scene is of its own view."""

    def __init__(self, session: Session, stage: Stage, sections: list[Section], side: QWidget | None) -> None:
        super().__init__()
        self.session, self.stage, self.sections, self.view = session, stage, sections, session.scene.view
        self.side, self._listening = side, True
        self.covered = False  # its stage cannot be seen, so frames are not drawn
        line_up(QHBoxLayout(self), *filter(None, [side]), stage, stretching=stage)
        self._veil = label("Getting ready…", "title")
        self._veil.setParent(stage)
        self._veil.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._veil.setStyleSheet(f"background: #D0{stage.look.theme.paper[1:]};")
        self._show_busy(session.busy)
        session.busy_changed.connect(self._show_busy)
        stage.edit_asked.connect(self._edit)
        stage.seed_chosen.connect(session.watch_seed)
        stage.start_asked.connect(self._start)
        session.scene_changed.connect(self._show_scene)
        session.framed.connect(self._show_frame)
        session.moment_changed.connect(self._show_moment)
        session.opened.connect(stage.forget_frame)
        session.smooth_changed.connect(stage.set_smooth)
        stage.set_smooth(session.slow_motion.smooth)
        session.hidden_changed.connect(self.refresh)
        self._scene_drawn: Scene | None = None  # that of the frame on the stage
        self.refresh()

    @Slot()
    def refresh(self) -> None:
        self.stage.frame = None
        self._show_scene(self.session.scene)
        if self.session.frame is not None:
            self._show_frame(self.session.frame)

    def retire(self) -> None:
        self._listening = False
        self.hide()
        self.deleteLater()

    def _is_mine(self, scene: Scene) -> bool:
        return self._listening and scene.view == self.view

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
        current = gesture or (self.session.frame is not None and self._scene_drawn is self.session.frame.scene)
        if self._is_mine(self.session.scene) and current:
            finish_typing()  # a click on a panel's button leaves the keyboard in its box
            try:
                scene = change(self.session.scene)
                self.session.edit(scene, gesture) if self._is_mine(scene) else self.session.open(scene)
            except SettingError as error:
                self.session.refused.emit(str(error))

    @Slot()
    def _start(self) -> None:
        if not is_paper_table(self.session.scene):
            self.session.play()

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        if self._is_mine(scene):
            self.stage.show_scene(scene.with_display(hidden=self.session.hidden))
            for section in self.sections:
                section.show_scene(scene)

    @Slot(object)
    def _show_frame(self, frame: Frame) -> None:
        if self._is_mine(frame.scene) and not self.covered:
            self._scene_drawn = frame.scene
            frame = frame.hiding(self.session.hidden)
            self.stage.show_frame(frame, self.session.playing)
            for section in self.sections:
                section.show_position(self.session.scene)
                section.show_responses(frame.responses)

    @Slot(object)
    def _show_moment(self, moment: Moment | None) -> None:
        if self._is_mine(self.session.scene) and not self.covered:
            self.stage.show_moment(moment)

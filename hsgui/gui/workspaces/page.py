"""A stage and its controls, joined to the session."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from hsgui.gui.controls.fields import finish_typing
from hsgui.gui.controls.section import Section
from hsgui.gui.panels.stage import Stage
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Moment
from hsgui.scene.model import Scene
from hsgui.scene.views.compare import is_paper_table
from hsgui.support.checks import SettingError

_NOTICE_OPACITY = "D0"  # out of FF, so that the stage shows faintly through


def _busy_notice_over(stage: Stage) -> QLabel:
    """Return a label that can cover the stage while the worker prepares a scene."""
    notice = label("Getting ready…", "title")
    notice.setParent(stage)
    notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
    paper = stage.look.theme.paper.removeprefix("#")
    notice.setStyleSheet(f"background: #{_NOTICE_OPACITY}{paper};")
    return notice


class Page(QWidget):
    """Passes the session's scenes and frames to a stage and its controls, and passes their edits back.

    A page belongs to the view that the session had when it was made, and ignores the scenes of any other view.
    """

    def __init__(self, session: Session, stage: Stage, sections: list[Section], side: QWidget | None) -> None:
        super().__init__()
        self.session = session
        self.stage = stage
        self.sections = sections
        self.side = side  # the sidebar that holds the sections, if the page has one
        self.view = session.scene.view
        self.covered = False  # its stage cannot be seen, so frames are not drawn
        self._listening = True
        self._scene_drawn: Scene | None = None  # that of the frame on the stage
        widgets = [stage] if side is None else [side, stage]
        line_up(QHBoxLayout(self), *widgets, stretching=stage)
        self._busy_notice = _busy_notice_over(stage)
        self._show_busy(session.busy)
        stage.set_smooth(session.slow_motion.smooth)
        self._connect_signals()
        self.refresh()

    def _connect_signals(self) -> None:
        self.stage.edit_asked.connect(self._edit)
        self.stage.seed_chosen.connect(self.session.watch_seed)
        self.stage.start_asked.connect(self._start)
        self.session.busy_changed.connect(self._show_busy)
        self.session.scene_changed.connect(self._show_scene)
        self.session.framed.connect(self._show_frame)
        self.session.moment_changed.connect(self._show_moment)
        self.session.opened.connect(self.stage.forget_frame)
        self.session.smooth_changed.connect(self.stage.set_smooth)
        self.session.hidden_changed.connect(self.refresh)

    @Slot()
    def refresh(self) -> None:
        """Draw the session's scene and its latest frame again."""
        self.stage.frame = None
        self._show_scene(self.session.scene)
        if self.session.frame is not None:
            self._show_frame(self.session.frame)

    def retire(self) -> None:
        """Stop following the session, and delete the page."""
        self._listening = False
        self.hide()
        self.deleteLater()

    def _is_mine(self, scene: Scene) -> bool:
        """Return whether this page should show the scene."""
        return self._listening and scene.view == self.view

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._busy_notice.resize(self.stage.size())

    @Slot(bool)
    def _show_busy(self, busy: bool) -> None:
        """Cover the stage while it shows an earlier scene, which must not be taken for the new one."""
        self._busy_notice.resize(self.stage.size())
        self._busy_notice.raise_()
        self._busy_notice.setVisible(busy)

    @Slot(object, str)
    def _edit(self, change: Callable[[Scene], Scene], gesture: str) -> None:
        """Apply a change that a panel asked for. If it gives a scene of another view, open that scene."""
        if not self._is_mine(self.session.scene):
            return
        frame = self.session.frame
        is_up_to_date = frame is not None and self._scene_drawn is frame.scene
        # Outside a drag, a click on a picture of an earlier scene may name things that no longer exist.
        if not (gesture or is_up_to_date):
            return
        finish_typing()  # a click on a panel's button leaves the keyboard in its box
        try:
            scene = change(self.session.scene)
            if self._is_mine(scene):
                self.session.edit(scene, gesture)
            else:
                self.session.open(scene)
        except SettingError as error:
            self.session.refused.emit(str(error))

    @Slot()
    def _start(self) -> None:
        """Start the study that a panel has just set up. A paper's table is never started in this way."""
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

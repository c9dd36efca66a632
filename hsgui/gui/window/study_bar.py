"""The bar at the foot of the Compare workspace, where a study has progress in place of a timeline."""

from collections.abc import Mapping

from PySide6.QtCore import Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QMenu, QProgressBar, QVBoxLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.buttons import button
from hsgui.gui.widgets.labels import attach_menu, label
from hsgui.gui.widgets.layouts import line_up
from hsgui.gui.window.race_study_bar import RaceStudyBar
from hsgui.playback.compare import StudyFrame
from hsgui.playback.frame import Frame

_EXPORTS = ("study", "summary", "runs", "curves", "latex", "ioh", "picture", "copy", "python")


class StudyBar(QWidget):
    """Starts or cancels a study, shows its progress, and offers its exports. Notes on the study stand above that."""

    def __init__(self, session: Session, look: Look, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session = session
        controls = self._make_controls(look, actions)
        self._note_row = self._make_note_row()
        self.from_race = RaceStudyBar(session, self)
        line_up(QVBoxLayout(self), self.from_race, self._note_row, controls)
        session.framed.connect(self._show_state)
        session.playing_changed.connect(self._show_state)
        self._show_state()

    def _make_controls(self, look: Look, actions: Mapping[str, QAction]) -> QWidget:
        self.start = button("Start or cancel", self._session.toggle, primary=True)
        self.start.setFixedSize(look.px(110), look.px(34))
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Runs finished")
        self.progress.setMinimumWidth(look.px(20))
        self.text = label()
        self.text.setMinimumWidth(look.px(270))
        export_menu = QMenu(self)
        export_menu.addActions([actions[f"export-{name}"] for name in _EXPORTS])
        export = button("Export…", lambda: None)
        attach_menu(export, export_menu)
        controls = QWidget()
        parts = [self.start, self.progress, self.text, export]
        line_up(QHBoxLayout(controls), *parts, stretching=self.progress, gap=14, margins=(12, 6, 12, 6))
        return controls

    def _make_note_row(self) -> QWidget:
        self.note = label(wrap=True)
        self.again = button("Run again", self._session.run_again)
        note_row = QWidget()
        line_up(QHBoxLayout(note_row), self.note, self.again, stretching=self.note, gap=14, margins=(12, 6, 12, 0))
        note_row.hide()
        return note_row

    @Slot()
    def _show_state(self) -> None:
        if self.isHidden() and self.parent() is not None:
            self._note_row.hide()  # or the bar that is on show would be as tall as this one
            return
        frame: Frame | None = self._session.frame
        self.start.setText(self._start_text(frame))
        self.start.setEnabled(frame is None or not frame.at_end)
        if frame is not None:
            self.progress.setRange(0, frame.last)
            self.progress.setValue(frame.position)
            self.text.setText(frame.progress)
        if isinstance(frame, StudyFrame):
            self._show_note(frame)

    def _start_text(self, frame: Frame | None) -> str:
        """Return the text of the button that starts and cancels."""
        if self._session.playing:
            return "Cancel"
        if frame is None:
            return "Start"
        if frame.at_end:
            return "Finished"
        if getattr(frame.content, "recorded", ""):  # a paper's table, showing runs that ship with the app
            return "Re-run live"
        return "Continue" if frame.position else "Start"

    def _show_note(self, frame: StudyFrame) -> None:
        """Say which runs came from storage, and whether new ones cannot be kept."""
        text = " ".join([*frame.reuse.sentences(), frame.saving_trouble]).strip()
        self.note.setText(text)
        self.again.setVisible(bool(frame.reuse.by_setting))
        self._note_row.setVisible(bool(text))

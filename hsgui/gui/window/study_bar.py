"""What stands in for the transport bar in the Compare workspace."""

from collections.abc import Mapping

from PySide6.QtCore import Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QMenu, QProgressBar, QVBoxLayout, QWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import button, label, line_up
from hsgui.gui.window.race_study_bar import RaceStudyBar
from hsgui.playback.compare import StudyFrame
from hsgui.playback.frame import Frame

_EXPORTS = ("study", "summary", "runs", "curves", "latex", "ioh", "picture", "copy", "python")


class StudyBar(QWidget):
    def __init__(self, session: Session, look: Look, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session = session
        self.start = button("Start or cancel", session.toggle, primary=True)
        self.start.setFixedSize(look.px(110), look.px(34))
        self.progress, self.text = QProgressBar(textVisible=False), label()
        self.progress.setAccessibleName("Runs finished")
        self.progress.setMinimumWidth(look.px(20))
        self.text.setMinimumWidth(look.px(270))
        export, menu = button("Export…", lambda: None), QMenu(self)
        menu.addActions([actions[f"export-{name}"] for name in _EXPORTS])
        export.setMenu(menu)
        parts = self.start, self.progress, self.text, export
        controls = QWidget()
        line_up(QHBoxLayout(controls), *parts, stretching=self.progress, gap=14, margins=(12, 6, 12, 6))
        self.note = label(wrap=True)
        self.again = button("Run again", session.run_again)
        self._note_row = QWidget()
        line_up(
            QHBoxLayout(self._note_row), self.note, self.again, stretching=self.note, gap=14, margins=(12, 6, 12, 0)
        )
        self._note_row.hide()
        self.from_race = RaceStudyBar(session, self)
        line_up(QVBoxLayout(self), self.from_race, self._note_row, controls, gap=0, margins=(0, 0, 0, 0))
        session.framed.connect(self._show_state)
        session.playing_changed.connect(self._show_state)
        self._show_state()

    @Slot()
    def _show_state(self) -> None:
        if self.isHidden() and self.parent() is not None:
            self._note_row.hide()  # or the bar that is on show would be as tall as this one
            return
        frame: Frame | None = self._session.frame
        begun, ended = bool(frame and frame.position), bool(frame and frame.at_end)
        recorded = frame is not None and bool(getattr(frame.content, "recorded", ""))
        idle = "Re-run live" if recorded else "Continue" if begun else "Start"
        self.start.setText("Cancel" if self._session.playing else "Finished" if ended else idle)
        self.start.setEnabled(not ended)
        if frame is not None:
            self.progress.setRange(0, frame.last)
            self.progress.setValue(frame.position)
            self.text.setText(frame.progress)
        if isinstance(frame, StudyFrame):
            self._show_note(frame)

    def _show_note(self, frame: StudyFrame) -> None:
        """Say which runs came from storage, and whether new ones cannot be kept."""
        text = " ".join([*frame.reuse.sentences(), frame.saving_trouble]).strip()
        self.note.setText(text)
        self.again.setVisible(bool(frame.reuse.by_setting))
        self._note_row.setVisible(bool(text))

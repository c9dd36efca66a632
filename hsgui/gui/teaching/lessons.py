"""The Lessons menu's work: opening lessons, and editing them."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from hsgui.checks import SettingError
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.editor import LESSON_FILES, LessonEditor
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.file_dialog import ask_path
from hsgui.scene.course import find_lesson, shipped
from hsgui.scene.lesson import Lesson, load_lesson


class Lessons(QObject):
    def __init__(self, window: QWidget, session: Session, preferences: Preferences, banner: Banner) -> None:
        super().__init__(window)
        self._window, self._preferences, self._banner = window, preferences, banner
        self.guide, self.editor = Guide(self, session), LessonEditor(session, preferences, banner)

    @property
    def at_hand(self) -> Lesson | None:
        """The one being edited, or else the one on show."""
        editing = self.editor.isVisible() and self.editor.draft.step is not None
        return self.editor.draft.lesson if editing else self.guide.lesson

    def open(self, which: Path | str) -> None:
        """A file, or a shipped lesson's name."""
        try:
            self.guide.begin(load_lesson(which) if isinstance(which, Path) else find_lesson(which))
        except SettingError as error:
            self._banner.say(f"Could not open {error}", error=True)
        else:
            self._banner.hide()

    def offer_first(self) -> None:
        if shipped() and not self._preferences.get("welcomed", False):
            self._preferences.set(welcomed=True)
            self._banner.say(
                "Space plays and pauses. New to Harmony Search?", offer=("Start lesson 1", partial(self.open, "1"))
            )

    def ask_open(self) -> None:
        last = Path(self._preferences.get("own-lesson", str(Path.home() / "my-lesson.toml")))
        ask_path(self._window, "Open a lesson", LESSON_FILES, last.parent, False, self.open)

    def edit(self) -> None:
        """Unsaved work comes before the lesson on show."""
        draft = self.editor.draft
        if self.guide.lesson is not None and (not draft.lesson.steps or draft.lesson == draft.saved):
            self.editor.edit(self.guide.lesson)
        self.editor.show()

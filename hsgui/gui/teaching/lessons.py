"""The Lessons menu's work: opening lessons, and editing them."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QWidget

from hsgui.gui.controls.code_files import CodeFiles
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.editor import LESSON_FILES, LessonEditor
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.file_dialog import ask_path
from hsgui.lessons.course import find_lesson, shipped
from hsgui.lessons.lesson import Lesson, load_lesson


class Lessons(QObject):
    def __init__(
        self, window: QWidget, session: Session, preferences: Preferences, banner: Banner, code: CodeFiles
    ) -> None:
        super().__init__(window)
        self._window, self._preferences, self._banner = window, preferences, banner
        self.guide, self.editor = Guide(self, session), LessonEditor(session, preferences, banner, code)
        self._code = code
        self.editor.changed.connect(self._follow_editor)
        self.editor.step_chosen.connect(self._show_step)
        self._previewed: object = None

    @property
    def at_hand(self) -> Lesson | None:
        """The one being edited, or else the one on show."""
        editing = self.editor.isVisible() and self.editor.draft.step is not None
        return self.editor.draft.lesson if editing else self.guide.lesson

    def open(self, which: Path | str) -> None:
        """A file, or a shipped lesson's name."""
        self._code.open(
            partial(load_lesson, which) if isinstance(which, Path) else partial(find_lesson, which), self.guide.begin
        )

    def preview(self, lesson: Lesson, index: int) -> None:
        self.guide.begin(lesson, index)
        self._previewed = lesson

    @Slot(int)
    def _show_step(self, index: int) -> None:
        self.preview(self.editor.draft.lesson, index)

    @Slot()
    def _follow_editor(self) -> None:
        """The words on show are the editor's, if that is where they came from."""
        draft = self.editor.draft
        if self.guide.lesson is None or self.guide.lesson is not self._previewed:
            return
        if draft.step is None:
            self.guide.leave()
        else:
            self.guide.reword(draft.lesson, draft.index)
            self._previewed = draft.lesson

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
            self.editor.edit(self.guide.lesson, self.guide.index)
            self._previewed = self.guide.lesson
            self._follow_editor()
        self.editor.show()

"""The Lessons menu's work: opening lessons, and editing them."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QWidget

from hsgui.gui.controls.code_files import CodeFiles
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.editor import LESSON_FILES, LessonEditor, last_lesson_path
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.file_dialog import ask_path
from hsgui.lessons.course import find_lesson, shipped
from hsgui.lessons.lesson import Lesson, load_lesson


class Lessons(QObject):
    """Owns the guide, which shows a lesson, and the editor. It keeps the lesson on show in step with its edits."""

    def __init__(
        self, window: QWidget, session: Session, preferences: Preferences, banner: Banner, code: CodeFiles
    ) -> None:
        super().__init__(window)
        self._window = window
        self._preferences = preferences
        self._banner = banner
        self._code = code
        self._previewed: Lesson | None = None  # the editor's lesson, as it was last given to the guide
        self.guide = Guide(self, session)
        self.editor = LessonEditor(session, preferences, banner, code)
        self.editor.changed.connect(self._follow_editor)
        self.editor.step_chosen.connect(self._preview_step)

    @property
    def current(self) -> Lesson | None:
        """The lesson that is being edited, or else the one on show."""
        editing = self.editor.isVisible() and self.editor.draft.step is not None
        return self.editor.draft.lesson if editing else self.guide.lesson

    def open(self, path_or_name: Path | str) -> None:
        """Begin the lesson in a file, or the lesson of that name that ships with the app."""
        if isinstance(path_or_name, Path):
            self._code.open(partial(load_lesson, path_or_name), self.guide.begin)
        else:
            self._code.open(partial(find_lesson, path_or_name), self.guide.begin)

    def ask_open(self) -> None:
        folder = last_lesson_path(self._preferences).parent
        ask_path(self._window, "Open a lesson", LESSON_FILES, folder, saving=False, act=self.open)

    def offer_first(self) -> None:
        """Invite the user to start lesson 1, unless that has been done at an earlier start."""
        if shipped() and not self._preferences.get("welcomed", False):
            self._preferences.set(welcomed=True)
            self._banner.say(
                "Space plays and pauses. New to Harmony Search?", offer=("Start lesson 1", partial(self.open, "1"))
            )

    def edit(self) -> None:
        """Open the editor on the lesson on show. If the editor holds unsaved work, it opens on that instead."""
        draft = self.editor.draft
        has_unsaved_work = bool(draft.lesson.steps) and draft.lesson != draft.saved
        if self.guide.lesson is not None and not has_unsaved_work:
            self.editor.edit(self.guide.lesson, self.guide.index)
            self._previewed = self.guide.lesson
            self._follow_editor()
        self.editor.show()

    def preview(self, lesson: Lesson, index: int) -> None:
        """Show a step of the editor's lesson, and follow the edits to it from now on."""
        self.guide.begin(lesson, index)
        self._previewed = lesson

    @Slot(int)
    def _preview_step(self, index: int) -> None:
        self.preview(self.editor.draft.lesson, index)

    @Slot()
    def _follow_editor(self) -> None:
        """Pass an edit on to the guide, if the lesson on show came from the editor."""
        draft = self.editor.draft
        if self.guide.lesson is None or self.guide.lesson is not self._previewed:
            return
        if draft.step is None:
            self.guide.leave()
        else:
            self.guide.show_edited(draft.lesson, draft.index)
            self._previewed = draft.lesson

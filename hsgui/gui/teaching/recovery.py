"""Keeps the lesson in the editor safe until it is saved, so that closing the window loses nothing."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from hsgui.gui.session.preferences import Preferences
from hsgui.gui.widgets.banner import Banner
from hsgui.lessons.draft import Draft
from hsgui.lessons.lesson import Lesson, load_lesson
from hsgui.lessons.writing import save_lesson
from hsgui.support import files
from hsgui.support.checks import SettingError
from hsgui.support.user_code import NeedsConsent


class RecoveryFile:
    """A file in the settings folder that holds this window's unsaved lesson.

    Each window has its own. A new window takes over the latest that a closed window left behind.
    """

    def __init__(self, preferences: Preferences, banner: Banner) -> None:
        self._file = preferences.own_file("unsaved-lesson")
        self._banner = banner
        self._lesson: Lesson | None = None  # what the file holds
        self._offered: set[Path] = set()  # the files of closed windows that the user has been told about

    def recover(self) -> Lesson | None:
        """Return the unsaved lesson that the latest window left behind, if there is one that can be opened now."""
        path = self._file.path
        if path is None or not path.is_file():
            return None
        try:
            self._lesson = load_lesson(path).without_file()
        except NeedsConsent:
            self._file.start_new_file()  # it runs code, so it is left behind, and offered when the editor is opened
        except SettingError as error:
            kept = files.set_aside(path) or path
            self._file.start_new_file()
            self._banner.say(f"The lesson that you had not saved is kept as {kept}. Could not open {error}", error=True)
        return self._lesson

    def update(self, draft: Draft) -> None:
        """Write the draft's lesson if it has unsaved changes. Otherwise delete the file."""
        lesson = draft.lesson
        if lesson.steps and lesson != draft.saved:
            if lesson is not self._lesson:
                self._write(lesson)
        elif self._lesson is not None:
            was_deleted = self._file.update(partial(Path.unlink, missing_ok=True))
            if was_deleted:
                self._lesson = None

    def _write(self, lesson: Lesson) -> None:
        if self._lesson is None and self._file.path and self._file.path.exists():
            self._file.start_new_file()  # an older hsgui, which claims no file as its own, has written there
        with suppress(SettingError):  # a step holds a function from Python, which no file can
            was_written = self._file.update(partial(save_lesson, lesson=lesson))
            if was_written:
                self._lesson = lesson

    def set_aside(self) -> None:
        """Make way for another lesson. An unsaved one is kept under a new name, which the banner gives."""
        if self._lesson is not None and self._file.path is not None:
            kept = files.set_aside(self._file.path, "earlier")
            if kept is not None:
                self._banner.say(f"The lesson that you had not saved is kept as {kept}.")
        self._lesson = None

    def next_left_behind(self) -> Path | None:
        """Return a recovery file that no open window owns. Each is returned only once."""
        for path in self._file.left_behind():
            if path not in self._offered:
                self._offered.add(path)
                return path
        return None

    def take_over(self, path: Path, lesson: Lesson) -> None:
        """Make a file that was left behind, and that holds `lesson`, this window's own."""
        if self._file.take_over(path):
            self._lesson = lesson

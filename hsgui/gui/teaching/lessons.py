"""The Lessons menu's work: opening lessons, and building one's own."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from hsgui.checks import SettingError
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.basic import button, label, row
from hsgui.gui.widgets.file_dialog import ask_path, cause
from hsgui.scene.lesson import LONGEST, Step, add_step, load_lesson, shipped

_KIND = "Lessons (*.toml);;All files (*)"
_PROMPTS = {
    "title": "Title",
    "text": "Text",
    "math": "Mathematics, in LaTeX",
    "question": "Question",
    "answer": "Answer",
}


class StepDialog(QDialog):
    """The window stays usable behind it, so the scene can still be adjusted."""

    def __init__(self, parent: QWidget, path: Path, add: Callable[[Path, dict[str, str]], None]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Add this scene to a lesson")
        self.setMinimumWidth(640)
        self._add, self.path, self.error = add, QLineEdit(str(path)), label("", "error", wrap=True)
        self.path.setAccessibleName("Lesson file")
        self.path.returnPressed.connect(self._submit)
        self.entries = {key: QLineEdit(maxLength=LONGEST[key]) for key in _PROMPTS}
        form = QFormLayout(self)
        form.addRow("Lesson file", row(self.path, button("Browse…", self._browse)))
        form.addRow("", label("A new file begins a lesson; an existing lesson gains a last step.", "help"))
        for key, entry in self.entries.items():
            entry.setAccessibleName(f"Step {key}")
            entry.returnPressed.connect(self._submit)
            form.addRow(_PROMPTS[key], entry)
        form.addRow(row(self.error, button("Cancel", self.reject), button("Add step", self._submit, primary=True)))
        self.entries["title"].setFocus()

    def _browse(self) -> None:
        ask_path(
            self,
            "Choose a lesson to add to",
            _KIND,
            Path(self.path.text()).parent,
            False,
            lambda path: self.path.setText(str(path)),
        )

    def _submit(self) -> None:
        path = Path(self.path.text().strip() or "lesson").expanduser()
        try:
            self._add(
                path if path.suffix else Path(f"{path}.toml"), {key: each.text() for key, each in self.entries.items()}
            )
        except (OSError, ValueError) as error:
            self.error.setText(cause(error))
        else:
            self.accept()


class Lessons(QObject):
    def __init__(self, window: QWidget, session: Session, preferences: Preferences, banner: Banner) -> None:
        super().__init__(window)
        self._window, self._session, self._preferences, self._banner = window, session, preferences, banner
        self.guide = Guide(self, session)

    @property
    def _own_lesson(self) -> Path:
        return Path(self._preferences.get("own-lesson", str(Path.home() / "my-lesson.toml")))

    def open(self, path: Path) -> None:
        try:
            self.guide.begin(load_lesson(path))
        except SettingError as error:
            self._banner.say(f"Could not open {error}", error=True)
        else:
            self._banner.hide()

    def offer_first(self) -> None:
        if shipped() and not self._preferences.get("welcomed", False):
            self._preferences.set(welcomed=True)
            first = next(iter(shipped().values()))
            self._banner.say(
                "Space plays and pauses. New to Harmony Search?",
                offer=("Start lesson 1", partial(self.open, first.path)),
            )

    def ask_open(self) -> None:
        ask_path(self._window, "Open a lesson", _KIND, self._own_lesson.parent, False, self.open)

    def ask_step(self) -> None:
        (self._window.findChild(StepDialog) or StepDialog(self._window, self._own_lesson, self._add)).show()

    def _add(self, path: Path, words: dict[str, str]) -> None:
        add_step(path, Step.read(self._session.scene, words))
        self._preferences.set(**{"own-lesson": str(path.absolute())})
        self._banner.say(f"Added a step to {path}", offer=("Open the lesson", partial(self.open, path)))

"""The lesson editor, beside the workspace in which a step's scene is set up."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, Signal, Slot
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QLineEdit,
    QListWidget,
    QScrollArea,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from hsgui.gui.controls.code_files import CodeFiles
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.rehearsal import Findings, Rehearsal, warning_for
from hsgui.gui.teaching.slide_form import SlideForm
from hsgui.gui.teaching.step_form import StepForm
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.basic import Choice, as_control, button, label, line_up, row, tick, tool
from hsgui.gui.widgets.file_dialog import ask_path
from hsgui.gui.widgets.saver import Saver
from hsgui.lessons.course import FOLDER
from hsgui.lessons.draft import Draft
from hsgui.lessons.lesson import KINDS, LONGEST, Lesson, Step, load_lesson
from hsgui.lessons.writing import save_lesson
from hsgui.scene.model import Scene
from hsgui.scene.views import TimelineScene
from hsgui.support import files
from hsgui.support.checks import SettingError
from hsgui.support.user_code import NeedsConsent

LESSON_FILES = "Lessons (*.toml);;All files (*)"
WIDTH = 350
_LESSON_TAB, _WORDS_TAB, _SLIDE_TAB = range(3)


def _scrolling(form: QWidget) -> QScrollArea:
    """Wrap a form so that a very low window can still reach all of it."""
    area = QScrollArea(widgetResizable=True)
    area.setWidget(form)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


class LessonEditor(QFrame):
    """Unsaved work is kept with the settings, and returns when the editor is next opened."""

    preview_asked = Signal(object, int)
    step_chosen = Signal(int)
    changed = Signal()

    def __init__(self, session: Session, preferences: Preferences, banner: Banner, code: CodeFiles) -> None:
        super().__init__()
        self.setObjectName("editor")
        self.setFixedWidth(WIDTH)
        self._session, self._preferences, self._banner = session, preferences, banner
        self._code = code
        self.draft = Draft()
        self._unsaved = preferences.own_file("unsaved-lesson")
        self._saver = Saver(banner, self._write, self._ask_save)
        self._offered: set[Path] = set()  # unsaved lessons that other windows left behind
        self._kept: Lesson | None = None  # what this window has in its recovery file
        self.title = QLineEdit(maxLength=LONGEST["title"])
        self.steps = QListWidget()
        self.chooser = Choice("Step being edited", self.steps.setCurrentRow)
        self.chooser.setPlaceholderText("No steps yet")
        self.tabs = QTabWidget()
        self.form = StepForm()
        self.slide_form = SlideForm()
        self.slide_form.changed.connect(self._change)
        self.warning = label("", "error", wrap=True)
        self.warning.hide()
        self.rehearsal = Rehearsal(self)
        self.rehearsal.judged.connect(self._warn)
        self.title.setAccessibleName("Lesson title")
        self.title.textEdited.connect(self._retitle)
        self.steps.setAccessibleName("Steps")
        self.steps.setMinimumHeight(30)  # or a banner would push a low window off its screen
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.currentRowChanged.connect(self._select)
        self.steps.doubleClicked.connect(lambda: self.tabs.setCurrentIndex(_WORDS_TAB))
        self.form.changed.connect(self._change)
        self.from_here = tick("Start at the present generation", lambda _: None)
        self.state = label("", "help")
        self.state.setMinimumWidth(1)
        self._lay_out()
        self._restore()
        self.hide()

    def _lay_out(self) -> None:
        draft = self.draft
        acts: dict[str, Callable[[], object]] = {
            "Add this scene": lambda: self._add(Step(self._scene())),
            "Up": partial(draft.move, -1),
            "Down": partial(draft.move, 1),
            "Delete": self._delete,
            "Undo": draft.undo,
            "Redo": draft.redo,
            "Take this scene": self._take_scene,
            "Preview": lambda: self.preview_asked.emit(draft.lesson, draft.index),
            "New": lambda: self.edit(Draft().lesson),
            "Open…": self._ask_open,
            "Save as…": self._ask_save,
            "Save": lambda: self.save(draft.lesson.path) if draft.lesson.path else self._ask_save(),
        }
        self.buttons = {
            name: button(name, partial(self._do, act), name in ("Save", "Add this scene")) for name, act in acts.items()
        }
        self.buttons["Take this scene"].setToolTip("Replace this step’s scene with the one in the window")
        words = Choice("Add words", lambda kind: self._do(lambda: self._add(Step(None, kind.capitalize(), kind=kind))))
        words.offer({"": [(kind, f"Add: {kind}") for kind in KINDS[1:]]})
        words.setPlaceholderText("Add a slide of words")
        words.show_value(None)
        words.activated.connect(lambda: words.show_value(None))

        def line(*names: str) -> QWidget:
            return row(*(self.buttons[name] for name in names), stretching=-1)

        def page(*parts: QWidget, stretching: QWidget) -> QWidget:
            line_up(QVBoxLayout(holder := QWidget()), *parts, stretching=stretching, gap=6, margins=(0, 8, 0, 0))
            return holder

        ordering = line("Up", "Down", "Delete")
        filing = line("New", "Open…", "Save as…")
        self.tabs.addTab(page(self.title, self.steps, ordering, filing, stretching=self.steps), "Lesson")
        self.tabs.addTab(_scrolling(self.form), "Words")
        spare = QWidget()
        self.tabs.addTab(_scrolling(page(self.slide_form, line("Take this scene"), spare, stretching=spare)), "Slide")
        as_control(self.tabs.tabBar(), "Editor pages")
        heading = row(self.chooser, tool("close", "#7C8898", "Close the editor", self.hide, 16))
        adding = row(self.buttons["Add this scene"], words, stretching=1)
        parts = heading, adding, self.from_here, self.tabs, self.warning, line("Undo", "Redo", "Preview", "Save")
        line_up(QVBoxLayout(self), *parts, self.state, stretching=self.tabs, gap=6, margins=(12, 10, 10, 6))

    def edit(self, lesson: Lesson, index: int = 0) -> None:
        """A shipped lesson is edited as a copy."""
        own = lesson.path is not None and lesson.path.parent != FOLDER
        self.keep()
        self._saver.withdraw_offers()
        if self._kept and self._unsaved.path and (kept := files.set_aside(self._unsaved.path, "earlier")):
            self._banner.say(f"The lesson that you had not saved is kept as {kept}.")
        self.draft.open(lesson if own else lesson.without_file(), index)
        self.draft.saved, self._kept = lesson, None
        self._show()

    def add_scene(self) -> None:
        self.show()
        self.buttons["Add this scene"].click()
        self.form.entries["title"].setFocus()

    def save(self, path: Path) -> None:
        """Save the lesson, unless `path` is its own file and has changed since the lesson was read."""
        lesson = self.draft.lesson
        is_own_file = lesson.path is not None and files.is_same_file(path, lesson.path)
        self._saver.save(path, lesson.version if is_own_file else None)

    def _write(self, path: Path, expected: str | None) -> None:
        version = save_lesson(path, self.draft.lesson, expected)
        self.draft.saved_as(path.absolute(), version)
        self._preferences.set(**{"own-lesson": str(path.absolute())})
        self._show()

    def keep(self) -> None:
        """Bring this window's recovery file up to date."""
        lesson = self.draft.lesson
        if lesson.steps and lesson != self.draft.saved:
            if lesson is not self._kept:
                self._write_recovery_file()
        elif self._kept is not None and self._unsaved.update(partial(Path.unlink, missing_ok=True)):
            self._kept = None

    def _write_recovery_file(self) -> None:
        if self._kept is None and self._unsaved.path and self._unsaved.path.exists():
            self._unsaved.start_afresh()  # an older hsgui, which claims nothing, has written there
        with suppress(SettingError):  # a step holds a function from Python, which no file can
            if self._unsaved.update(partial(save_lesson, lesson=self.draft.lesson)):
                self._kept = self.draft.lesson

    def _restore(self) -> None:
        """Take up the unsaved lesson that the latest window left behind."""
        path = self._unsaved.path
        if path is not None and path.is_file():
            try:
                self.draft.lesson = self._kept = load_lesson(path).without_file()
            except NeedsConsent:
                self._unsaved.start_afresh()  # it is offered when the editor is opened
            except SettingError as error:
                self._set_aside_unreadable(path, error)
        self._show()

    def _set_aside_unreadable(self, path: Path, error: SettingError) -> None:
        kept = files.set_aside(path) or path
        self._unsaved.start_afresh()
        self._banner.say(f"The lesson that you had not saved is kept as {kept}. Could not open {error}", error=True)

    def _offer_left_behind(self) -> None:
        """Offer one more unsaved lesson: one that needs consent, or that of another window that has closed."""
        path = next((each for each in self._unsaved.left_behind() if each not in self._offered), None)
        if path is None:
            return
        self._offered.add(path)
        recover = partial(self._code.open, partial(load_lesson, path), partial(self._take_over, path))
        if self.draft.lesson.steps:
            self._banner.say(
                "A window that is now closed left a lesson that was not saved.", offer=("Open it", recover)
            )
        else:
            recover()

    def _take_over(self, path: Path, lesson: Lesson) -> None:
        self.edit(lesson.without_file())
        self.draft.saved = Draft().lesson
        if self._unsaved.take_over(path):
            self._kept = self.draft.lesson
        self._show()

    @property
    def _usual_path(self) -> Path:
        return self.draft.lesson.path or Path(self._preferences.get("own-lesson", str(Path.home() / "my-lesson.toml")))

    def _ask_open(self) -> None:
        ask_path(self.window(), "Edit a lesson", LESSON_FILES, self._usual_path.parent, False, self._open)

    def _open(self, path: Path) -> None:
        self._code.open(partial(load_lesson, path), self.edit)

    def _ask_save(self) -> None:
        ask_path(self.window(), "Save the lesson", LESSON_FILES, self._usual_path, True, self.save)

    def _scene(self) -> Scene:
        scene = self._session.scene if self.from_here.isChecked() else replace(self._session.scene, position=0)
        scene = replace(scene, position=scene.opening_position)
        return replace(scene, ghost=None) if isinstance(scene, TimelineScene) else scene

    def _add(self, step: Step) -> None:
        self.draft.add(step)
        self.tabs.setCurrentIndex(_WORDS_TAB)

    def _delete(self) -> None:
        self.draft.delete()
        self.steps.setFocus()  # so that Undo's keys come here

    def takes(self, name: str) -> bool:
        """Press the button of that name, if the keyboard is in the editor."""
        if mine := self.isAncestorOf(QApplication.focusWidget() or self.window()):
            self.buttons[name].click()
        return mine

    def _take_scene(self) -> None:
        if (step := self.draft.step) is not None:
            scene = self._scene()
            if step.scene is not None and step.scene.view == scene.view:  # what was ticked for its slide stays
                chosen = step.scene.display
                scene = scene.with_display(panels=chosen.panels, controls=chosen.controls or scene.display.controls)
            self.draft.change(replace(step, scene=scene))

    def _do(self, act: Callable[[], object]) -> None:
        self._saver.withdraw_offers()  # Undo may bring another lesson back
        self._session.attempt(act)
        self._show()

    @Slot(str)
    def _retitle(self, title: str) -> None:
        self.draft.take(replace(self.draft.lesson, title=" ".join(title.split())), self.draft.index, "title")
        self._show(typing=True)

    @Slot(int)
    def _select(self, index: int) -> None:
        self.draft.index = max(0, index)
        if self.draft.step is not None:
            self.step_chosen.emit(self.draft.index)
        self._show()

    @Slot(object, str)
    def _change(self, step: Step, key: str) -> None:
        self.draft.change(step, key or None)
        self._show(typing=True)

    def _show(self, typing: bool = False) -> None:
        draft, step = self.draft, self.draft.step
        if not typing:
            self.title.setText(draft.lesson.title)
        names = [
            f"{number}. {each.title or (each.scene.problem.label if each.scene else each.kind)}"
            for number, each in enumerate(draft.lesson.steps, start=1)
        ]
        with QSignalBlocker(self.steps):
            while self.steps.count() != len(draft.lesson.steps):
                self.steps.addItem("") if self.steps.count() < len(draft.lesson.steps) else self.steps.takeItem(0)
            for index, name in enumerate(names):
                self.steps.item(index).setText(name)
            self.steps.setCurrentRow(draft.index)
        self.chooser.offer({"": enumerate(names)})
        self.chooser.show_value(draft.index)
        if step is None:
            self.tabs.setCurrentIndex(_LESSON_TAB)
        else:
            self.form.show_step(step, typing)
            self.slide_form.show_step(step)
        can_have_scene = step is not None and step.kind in ("run", "exercise")
        self.tabs.setTabEnabled(_WORDS_TAB, step is not None)
        self.tabs.setTabEnabled(_SLIDE_TAB, can_have_scene)
        self._rehearse()
        enabled = dict.fromkeys(("Up", "Down", "Delete", "Preview", "Save", "Save as…"), step is not None)
        enabled |= {
            "Undo": bool(draft.stack.past),
            "Redo": bool(draft.stack.future),
            "Take this scene": can_have_scene,
        }
        for name, wanted in enabled.items():
            self.buttons[name].setEnabled(wanted)
        name = draft.lesson.path.name if draft.lesson.path else "No file yet"
        self.state.setText(name if draft.lesson == draft.saved else f"{name} · not saved")
        self.changed.emit()

    def _rehearse(self) -> None:
        """Find out whether the step in hand fits its slide. A closed editor spends nothing on that."""
        step = self.draft.step
        if step is not None and self.isVisible():
            self.rehearsal.judge(replace(step, title=step.title or self.draft.lesson.title))
        else:
            self.rehearsal.close()
            self._warn({})

    @Slot(object)
    def _warn(self, findings: Findings) -> None:
        self.warning.setText(warning_for(findings))
        self.warning.setVisible(bool(findings))

    def setVisible(self, visible: bool) -> None:
        super().setVisible(visible)
        if visible:
            self._offer_left_behind()
        self._rehearse()

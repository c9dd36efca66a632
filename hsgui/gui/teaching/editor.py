"""The lesson editor, beside the workspace in which a step's scene is set up."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, Signal, Slot
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QLineEdit,
    QListWidget,
    QPushButton,
    QScrollArea,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from hsgui.gui.controls.code_files import CodeFiles
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.recovery import RecoveryFile
from hsgui.gui.teaching.rehearsal import Findings, Rehearsal, warning_for
from hsgui.gui.teaching.slide_form import SlideForm
from hsgui.gui.teaching.step_form import StepForm
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.buttons import button, check_box, icon_button
from hsgui.gui.widgets.choosers import Choice
from hsgui.gui.widgets.control import as_control
from hsgui.gui.widgets.file_dialog import ask_path
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up, row
from hsgui.gui.widgets.saver import Saver
from hsgui.lessons.course import FOLDER
from hsgui.lessons.draft import Draft
from hsgui.lessons.lesson import KINDS, LONGEST, Lesson, Step, load_lesson
from hsgui.lessons.writing import save_lesson
from hsgui.scene.model import Scene
from hsgui.scene.views import TimelineScene
from hsgui.support import files

LESSON_FILES = "Lessons (*.toml);;All files (*)"
WIDTH = 350
_LESSON_TAB = 0
_WORDS_TAB = 1
_SLIDE_TAB = 2
_CLOSE_ICON_COLOUR = "#7C8898"  # a grey that shows in both themes


def last_lesson_path(preferences: Preferences) -> Path:
    """Return the file to which the user last saved a lesson, or a suggestion if there is none."""
    return Path(preferences.get("own-lesson", str(Path.home() / "my-lesson.toml")))


def _scrolling(form: QWidget) -> QScrollArea:
    """Wrap a form so that a very low window can still reach all of it."""
    area = QScrollArea(widgetResizable=True)
    area.setWidget(form)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


def _tab_page(*parts: QWidget, stretching: QWidget) -> QWidget:
    page = QWidget()
    line_up(QVBoxLayout(page), *parts, stretching=stretching, gap=6, margins=(0, 8, 0, 0))
    return page


def _button_row(*buttons: QPushButton) -> QWidget:
    return row(*buttons, stretching=-1)  # none takes more of the spare room than another


def _step_name(step: Step) -> str:
    """Return a step's title, or else something else to know it by."""
    if step.title:
        return step.title
    return step.scene.problem.label if step.scene else step.kind


class LessonEditor(QFrame):
    """Edits a lesson: the list of its steps, and each step's words and slide, on three tabs.

    Unsaved work is kept in the settings folder, and returns when the editor is next opened.
    """

    preview_asked = Signal(object, int)  # the lesson, and the index of the step to present
    step_chosen = Signal(int)
    changed = Signal()

    def __init__(self, session: Session, preferences: Preferences, banner: Banner, code: CodeFiles) -> None:
        super().__init__()
        self.setObjectName("editor")
        self.setFixedWidth(WIDTH)
        self._session = session
        self._preferences = preferences
        self._banner = banner
        self._code = code
        self.draft = Draft()
        self._recovery = RecoveryFile(preferences, banner)
        self._saver = Saver(banner, self._write, self._ask_save)
        self.rehearsal = Rehearsal(self)
        self.rehearsal.judged.connect(self._show_warning)
        self._make_step_list()
        self._make_forms()
        self._make_buttons()
        self._lay_out()
        recovered = self._recovery.recover()
        if recovered is not None:
            self.draft.lesson = recovered
        self._show_draft()
        self.hide()

    def _make_step_list(self) -> None:
        """Make the list of steps on the first tab, and the drop-down list that chooses a step from any tab."""
        self.steps = QListWidget()
        self.steps.setAccessibleName("Steps")
        self.steps.setMinimumHeight(30)  # or a banner would push a low window off its screen
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.currentRowChanged.connect(self._select)
        self.steps.doubleClicked.connect(lambda: self.tabs.setCurrentIndex(_WORDS_TAB))
        self.chooser = Choice("Step being edited", self.steps.setCurrentRow)
        self.chooser.setPlaceholderText("No steps yet")

    def _make_forms(self) -> None:
        self.title = QLineEdit(maxLength=LONGEST["title"])
        self.title.setAccessibleName("Lesson title")
        self.title.textEdited.connect(self._retitle)
        self.form = StepForm()
        self.form.changed.connect(self._change_step)
        self.slide_form = SlideForm()
        self.slide_form.changed.connect(self._change_step)
        self.from_here = check_box("Start at the present generation", lambda _: None)
        self.warning = label("", "error", wrap=True)
        self.warning.hide()
        self.state = label("", "help")  # the file's name, and whether it is saved
        self.state.setMinimumWidth(1)

    def _make_buttons(self) -> None:
        draft = self.draft
        self._add_button = self._button("Add this scene", lambda: self._add(Step(self._scene_for_step())), primary=True)
        self._up_button = self._button("Up", partial(draft.move, -1))
        self._down_button = self._button("Down", partial(draft.move, 1))
        self._delete_button = self._button("Delete", self._delete)
        self.undo_button = self._button("Undo", draft.undo)
        self.redo_button = self._button("Redo", draft.redo)
        self._take_button = self._button("Take this scene", self._take_scene)
        self._take_button.setToolTip("Replace this step’s scene with the one in the window")
        self._preview_button = self._button("Preview", lambda: self.preview_asked.emit(draft.lesson, draft.index))
        self._new_button = self._button("New", lambda: self.edit(Draft().lesson))
        self._open_button = self._button("Open…", self._ask_open)
        self._save_as_button = self._button("Save as…", self._ask_save)
        self.save_button = self._button("Save", self._save_or_ask, primary=True)

    def _button(self, text: str, command: Callable[[], object], primary: bool = False) -> QPushButton:
        return button(text, partial(self._run, command), primary)

    def _make_words_menu(self) -> Choice:
        """Make the drop-down list that adds a step with no scene. It always returns to its placeholder."""
        menu = Choice("Add words", lambda kind: self._run(partial(self._add_words, kind)))
        menu.offer({"": [(kind, f"Add: {kind}") for kind in KINDS if kind != "run"]})
        menu.setPlaceholderText("Add a slide of words")
        menu.show_value(None)
        menu.activated.connect(lambda: menu.show_value(None))
        return menu

    def _make_tabs(self) -> QTabWidget:
        tabs = QTabWidget()
        order_buttons = _button_row(self._up_button, self._down_button, self._delete_button)
        file_buttons = _button_row(self._new_button, self._open_button, self._save_as_button)
        tabs.addTab(_tab_page(self.title, self.steps, order_buttons, file_buttons, stretching=self.steps), "Lesson")
        tabs.addTab(_scrolling(self.form), "Words")
        spare_room = QWidget()
        slide_page = _tab_page(self.slide_form, _button_row(self._take_button), spare_room, stretching=spare_room)
        tabs.addTab(_scrolling(slide_page), "Slide")
        as_control(tabs.tabBar(), "Editor pages")
        return tabs

    def _lay_out(self) -> None:
        self.tabs = self._make_tabs()
        parts = [
            row(self.chooser, icon_button("close", _CLOSE_ICON_COLOUR, "Close the editor", self.hide, size=16)),
            row(self._add_button, self._make_words_menu(), stretching=1),
            self.from_here,
            self.tabs,
            self.warning,
            _button_row(self.undo_button, self.redo_button, self._preview_button, self.save_button),
            self.state,
        ]
        line_up(QVBoxLayout(self), *parts, stretching=self.tabs, gap=6, margins=(12, 10, 10, 6))

    @property
    def has_keyboard(self) -> bool:
        """Whether the keyboard is in the editor, so that Save, Undo and Redo are meant for the lesson."""
        return self.isAncestorOf(QApplication.focusWidget() or self.window())

    def setVisible(self, visible: bool) -> None:
        super().setVisible(visible)
        if visible:
            self._offer_left_behind()
        self._rehearse()

    def _run(self, command: Callable[[], object]) -> None:
        """Carry out a button's command, and show the result."""
        self._saver.withdraw_offers()  # Undo may bring another lesson back
        self._session.attempt(command)
        self._show_draft()

    # Opening and saving

    def edit(self, lesson: Lesson, index: int = 0) -> None:
        """Begin editing a lesson, at one of its steps. A lesson that ships with the app is edited as a copy."""
        is_users_own = lesson.path is not None and lesson.path.parent != FOLDER
        self.keep()
        self._saver.withdraw_offers()
        self._recovery.set_aside()
        self.draft.open(lesson if is_users_own else lesson.without_file(), index)
        self.draft.saved = lesson
        self._show_draft()

    def _ask_open(self) -> None:
        folder = self._suggested_path.parent
        ask_path(self.window(), "Edit a lesson", LESSON_FILES, folder, saving=False, act=self._open)

    def _open(self, path: Path) -> None:
        self._code.open(partial(load_lesson, path), self.edit)

    @property
    def _suggested_path(self) -> Path:
        return self.draft.lesson.path or last_lesson_path(self._preferences)

    def _save_or_ask(self) -> None:
        if self.draft.lesson.path is None:
            self._ask_save()
        else:
            self.save(self.draft.lesson.path)

    def _ask_save(self) -> None:
        ask_path(self.window(), "Save the lesson", LESSON_FILES, self._suggested_path, saving=True, act=self.save)

    def save(self, path: Path) -> None:
        """Save the lesson, unless `path` is its own file and has changed since the lesson was read."""
        lesson = self.draft.lesson
        is_own_file = lesson.path is not None and files.is_same_file(path, lesson.path)
        self._saver.save(path, lesson.version if is_own_file else None)

    def _write(self, path: Path, expected_version: str | None) -> None:
        version = save_lesson(path, self.draft.lesson, expected_version)
        self.draft.saved_as(path.absolute(), version)
        self._preferences.set(**{"own-lesson": str(path.absolute())})
        self._show_draft()

    def keep(self) -> None:
        """Bring this window's recovery file up to date."""
        self._recovery.update(self.draft)

    def _offer_left_behind(self) -> None:
        """Offer one more unsaved lesson: one that needs consent, or that of another window that has closed."""
        path = self._recovery.next_left_behind()
        if path is None:
            return
        recover = partial(self._code.open, partial(load_lesson, path), partial(self._take_over, path))
        if self.draft.lesson.steps:
            self._banner.say(
                "A window that is now closed left a lesson that was not saved.", offer=("Open it", recover)
            )
        else:
            recover()

    def _take_over(self, path: Path, lesson: Lesson) -> None:
        """Go on editing a lesson that was left behind in the recovery file at `path`."""
        self.edit(lesson.without_file())
        self.draft.saved = Draft().lesson  # so that it counts as not saved
        self._recovery.take_over(path, self.draft.lesson)
        self._show_draft()

    # Edits

    def add_scene(self) -> None:
        """Open the editor, add the scene on show as a new step, and put the keyboard in the step's title."""
        self.show()
        self._add_button.click()
        self.form.entries["title"].setFocus()

    def _add_words(self, kind: str) -> None:
        self._add(Step(scene=None, title=kind.capitalize(), kind=kind))

    def _add(self, step: Step) -> None:
        self.draft.add(step)
        self.tabs.setCurrentIndex(_WORDS_TAB)

    def _delete(self) -> None:
        self.draft.delete()
        self.steps.setFocus()  # so that Undo's keys come here

    def _scene_for_step(self) -> Scene:
        """Return the scene on show without its previous curve, and rewound unless the author wants it from here."""
        scene = self._session.scene
        if not self.from_here.isChecked():
            scene = replace(scene, position=0)
        scene = replace(scene, position=scene.opening_position)
        return replace(scene, ghost=None) if isinstance(scene, TimelineScene) else scene

    def _take_scene(self) -> None:
        """Give the selected step the scene on show. The panels and sliders that were ticked for its slide stay."""
        step = self.draft.step
        if step is None:
            return
        scene = self._scene_for_step()
        if step.scene is not None and step.scene.view == scene.view:
            ticked = step.scene.display
            scene = scene.with_display(panels=ticked.panels, controls=ticked.controls or scene.display.controls)
        self.draft.change(replace(step, scene=scene))

    @Slot(str)
    def _retitle(self, title: str) -> None:
        lesson = replace(self.draft.lesson, title=" ".join(title.split()))
        self.draft.take(lesson, self.draft.index, typing="title")
        self._show_draft(typing=True)

    @Slot(int)
    def _select(self, index: int) -> None:
        self.draft.index = max(0, index)  # Qt gives -1 when no row is selected
        if self.draft.step is not None:
            self.step_chosen.emit(self.draft.index)
        self._show_draft()

    @Slot(object, str)
    def _change_step(self, step: Step, typed_field: str) -> None:
        self.draft.change(step, typed_field or None)
        self._show_draft(typing=True)

    # Showing the draft

    def _show_draft(self, typing: bool = False) -> None:
        """Bring every widget up to date. While the author is `typing`, the text boxes are left as they are."""
        draft = self.draft
        step = draft.step
        if not typing:
            self.title.setText(draft.lesson.title)
        self._show_step_names()
        if step is None:
            self.tabs.setCurrentIndex(_LESSON_TAB)
        else:
            self.form.show_step(step, typing)
            self.slide_form.show_step(step)
        self._enable_tabs_and_buttons()
        self._rehearse()
        name = draft.lesson.path.name if draft.lesson.path else "No file yet"
        self.state.setText(name if draft.lesson == draft.saved else f"{name} · not saved")
        self.changed.emit()

    def _show_step_names(self) -> None:
        names = [f"{number}. {_step_name(step)}" for number, step in enumerate(self.draft.lesson.steps, start=1)]
        with QSignalBlocker(self.steps):
            while self.steps.count() < len(names):
                self.steps.addItem("")
            while self.steps.count() > len(names):
                self.steps.takeItem(0)
            for index, name in enumerate(names):
                self.steps.item(index).setText(name)
            self.steps.setCurrentRow(self.draft.index)
        self.chooser.offer({"": enumerate(names)})
        self.chooser.show_value(self.draft.index)

    def _enable_tabs_and_buttons(self) -> None:
        step = self.draft.step
        can_have_scene = step is not None and step.kind in ("run", "exercise")
        self.tabs.setTabEnabled(_WORDS_TAB, step is not None)
        self.tabs.setTabEnabled(_SLIDE_TAB, can_have_scene)
        for needs_a_step in (
            self._up_button,
            self._down_button,
            self._delete_button,
            self._preview_button,
            self.save_button,
            self._save_as_button,
        ):
            needs_a_step.setEnabled(step is not None)
        self.undo_button.setEnabled(bool(self.draft.stack.past))
        self.redo_button.setEnabled(bool(self.draft.stack.future))
        self._take_button.setEnabled(can_have_scene)

    def _rehearse(self) -> None:
        """Find out whether the selected step fits its slide. A closed editor spends nothing on that."""
        step = self.draft.step
        if step is not None and self.isVisible():
            self.rehearsal.judge(replace(step, title=step.title or self.draft.lesson.title))
        else:
            self.rehearsal.close()
            self._show_warning({})

    @Slot(object)
    def _show_warning(self, findings: Findings) -> None:
        self.warning.setText(warning_for(findings))
        self.warning.setVisible(bool(findings))

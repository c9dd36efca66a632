"""Every action, with its place in the menus and its shortcut."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QPushButton

from hsgui.gui.controls.fields import finish_typing
from hsgui.gui.controls.problem import ProblemControls
from hsgui.gui.plots.map.linked_maps import LinkedMaps
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.lessons import Lessons
from hsgui.gui.teaching.presenting import Presenting
from hsgui.gui.teaching.wording import RESTORE_KEY
from hsgui.gui.window.exports import EXPORTS, LESSON_EXPORTS, Exports, can_export
from hsgui.gui.window.pages import Pages
from hsgui.gui.window.papers import fill_papers
from hsgui.gui.window.race_study_bar import change_and_run
from hsgui.gui.window.scene_files import SceneFiles
from hsgui.gui.window.transport import notch_of_speed, speed_at
from hsgui.gui.window.tuning_menu import LocksMenu
from hsgui.gui.workspaces.registry import MAP_ACTIONS, TIMELINE_ACTIONS, WORKSPACES, workspace_of
from hsgui.lessons.course import offered
from hsgui.playback.base import Event
from hsgui.scene.model import Scene
from hsgui.scene.paper_settings import lacks_paper_settings, with_paper_settings
from hsgui.scene.race_study import can_be_studied, study_of
from hsgui.scene.views import AlgorithmScene, RaceScene, TimelineScene
from hsgui.tuning.tuning import has_tally

THEMES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}
_ZOOM_FACTOR = 1.5

Command = Callable[[], object]


def _export_lesson(exports: Exports, lessons: Lessons, kind: str) -> None:
    exports.begin_lesson(lessons.current, kind)


def _racers_with_crowding_rule(scene: Scene) -> list[int]:
    """Return the indices of the scene's algorithms that reject a harmony with too many neighbours."""
    configs = scene.configs if isinstance(scene, AlgorithmScene) else ()
    return [index for index, config in enumerate(configs) if config.algorithm.narration.neighbours]


class Menus(QMenuBar):
    """The menu bar. `named` holds every action by its name, so that buttons and other windows can share it."""

    def __init__(
        self,
        session: Session,
        pages: Pages,
        files: SceneFiles,
        exports: Exports,
        lessons: Lessons,
        presenting: Presenting,
        window_commands: Mapping[str, Command],
    ) -> None:
        """Fill the menus. `window_commands` are those that the window carries out itself, by their actions' names."""
        super().__init__()
        self.named: dict[str, QAction] = {}
        self._session = session
        self._pages = pages
        self._guide = lessons.guide
        self._editor = lessons.editor
        self._window_commands = window_commands
        lessons.editor.changed.connect(self.show_state)
        self._fill_file_menu(self.addMenu("&File"), files, exports)
        self._fill_edit_menu(self.addMenu("&Edit"))
        self._fill_run_menu(self.addMenu("&Run"))
        self._fill_view_menu(self.addMenu("&View"), presenting)
        self._fill_lessons_menu(self.addMenu("&Lessons"), lessons, exports)
        self._fill_papers_menu(self.addMenu("&Papers"))
        self._fill_help_menu(self.addMenu("&Help"))

    def _add(
        self, menu: QMenu, name: str, text: str, keys: str = "", command: Command | None = None, checkable: bool = False
    ) -> QAction:
        """Add an action to a menu and to `named`.

        `keys` holds its shortcuts, with spaces between them. With no `command`, it runs the window's of that name.
        """
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(each) for each in keys.split()])
        action.setCheckable(checkable)
        action.triggered.connect(lambda: self._session.attempt(command or self._window_commands[name]))
        menu.addAction(action)
        self.named[name] = action
        return action

    # What each menu holds

    def _fill_file_menu(self, menu: QMenu, files: SceneFiles, exports: Exports) -> None:
        add = partial(self._add, menu)
        add("new", "&New scene", "Ctrl+N", files.new)
        add("new-problem", "New &problem file…", command=partial(self._ask_for_new_file, "problem"))
        add("new-variant", "New &variant file…", command=partial(self._ask_for_new_file, "variant"))
        add("open", "&Open…", "Ctrl+O", files.ask_open)
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(lambda: files.fill_recent(self.recent))
        add("save", "&Save", "Ctrl+S", partial(self._in_editor_or, self._editor.save_button, files.save))
        add("save-as", "Save &as…", "Ctrl+Shift+S", files.ask_save)
        menu.addSeparator()
        export_menu = menu.addMenu("&Export")
        for name, entry in EXPORTS.items():
            self._add(export_menu, f"export-{name}", entry.text, entry.keys, partial(exports.begin, name))
        menu.addSeparator()
        add("quit", "&Quit", "Ctrl+Q")

    def _fill_edit_menu(self, menu: QMenu) -> None:
        session = self._session
        add = partial(self._add, menu)
        add("undo", "&Undo", "Ctrl+Z", partial(self._in_editor_or, self._editor.undo_button, session.undo))
        add("redo", "&Redo", "Ctrl+Shift+Z Ctrl+Y", partial(self._in_editor_or, self._editor.redo_button, session.redo))
        menu.addSeparator()
        add("problem", "Choose a &problem…", "P", lambda: self._problem_controls().open_picker())
        add("formula", "Type your own &formula", "T", lambda: self._problem_controls().type_own())
        add("race", "Race &another algorithm", "A", self._race_another)
        add(
            "paper-settings", "Use the papers’ &settings", command=partial(change_and_run, session, with_paper_settings)
        )
        menu.addSeparator()
        pin = partial(self._edit_pins, TimelineScene.with_pin)
        pin_previous = partial(self._edit_pins, TimelineScene.with_previous_pinned)
        unpin = partial(self._edit_pins, TimelineScene.without_references)
        add("pin", "P&in the present curve", "G", pin)
        add("pin-previous", "Pin the previous (&grey) curve", "Ctrl+G", pin_previous)
        add("unpin", "&Clear the previous and pinned curves", "Shift+G", unpin)

    def _fill_run_menu(self, menu: QMenu) -> None:
        session = self._session
        add = partial(self._add, menu)
        add("play", "&Play or pause", "Space", session.toggle)
        add("forward", "Step &forward", "Right", partial(session.step, True))
        add("back", "Step &back", "Left", partial(session.step, False))
        add("rewind", "Go to the s&tart", "Home", partial(session.seek, 0))
        add("end", "Go to the en&d", "End", session.seek_end)
        menu.addSeparator()
        add("slow-motion", "Slow &motion", "M", self._toggle_slow_motion, checkable=True)
        add("stage-forward", "One sta&ge forward", "Shift+Right", partial(session.step_stage, True))
        add("stage-back", "One stage ba&ck", "Shift+Left", partial(session.step_stage, False))
        add("next-kept", "Skip to the next harmony that is &kept", "K", partial(session.skip_to, Event.KEPT))
        add("next-best", "Skip to the next ne&w best", "Shift+K", partial(session.skip_to, Event.NEW_BEST))
        add("next-crowded", "Skip to the next harmony with too many neighbo&urs", "C", self._skip_to_crowding)
        menu.addSeparator()
        add("faster", "F&aster", "]", partial(self._change_speed, notches=1))
        add("slower", "S&lower", "[", partial(self._change_speed, notches=-1))
        menu.addSeparator()
        add("replay", "&Replay with the same seed", "R", session.replay)
        add("seed", "&New seed", "N", session.new_seed)
        add("extend", "&Extend the run", "E", session.extend)
        add("branch", "Branch &here: changes apply from this generation", "H", self._toggle_branching, checkable=True)
        session.branching_changed.connect(self.named["branch"].setChecked)
        menu.addSeparator()
        add("tune", "Tune the sett&ings, or stop tuning", "U", self._toggle_tuning)
        self.locks = LocksMenu("L&ock for tuning", session, self)
        menu.addMenu(self.locks)
        add("study", "&Study this race", "Ctrl+T", self._study_race)

    def _fill_view_menu(self, menu: QMenu, presenting: Presenting) -> None:
        add = partial(self._add, menu)
        for number, view in enumerate(WORKSPACES, start=1):
            add(view, view.title(), f"Ctrl+{number}", partial(self._session.switch_to, view))
        menu.addSeparator()
        add("sidebar", "C&ontrols", "Ctrl+[", checkable=True)
        add("side-panels", "Sid&e panels", "Ctrl+]", checkable=True)
        menu.addSeparator()
        for name, text, keys in (
            ("seeds", "Other &seeds", "S"),
            ("follow", "&Camera follows the memory", "F"),
            ("landings", "Where can the next harmony &land?", "L"),
        ):
            add(name, text, keys, partial(self._toggle_display, name), checkable=True)
        add("smooth", "Smooth &movement", checkable=True)
        add("surface", "&3-D surface", "3")
        add("zoom-in", "Zoom &in", "+ =", partial(self._on_maps, lambda maps: maps.zoom(_ZOOM_FACTOR)))
        add("zoom-out", "Zoom &out", "-", partial(self._on_maps, lambda maps: maps.zoom(1 / _ZOOM_FACTOR)))
        add("whole", "Show the &whole landscape", "0", partial(self._on_maps, LinkedMaps.show_whole))
        menu.addSeparator()
        self._add_presenting(menu, presenting)
        menu.addSeparator()
        self._fill_theme_menu(menu.addMenu("&Theme"))

    def _add_presenting(self, menu: QMenu, presenting: Presenting) -> None:
        """Add Present, and the submenus that set a presentation up."""
        self._add(menu, "present", "&Present", "F5")
        self.displays = menu.addMenu("Present o&n")
        self.displays.aboutToShow.connect(lambda: presenting.fill_displays(self.displays))
        self.controls = menu.addMenu("Slide&rs on the slide")
        self.controls.aboutToShow.connect(lambda: presenting.fill_controls(self.controls))
        add_size = partial(self._add, menu.addMenu("Slide te&xt"))
        add_size("larger-text", "&Larger (+ while presenting)", command=partial(presenting.resize_text, 1))
        add_size("smaller-text", "&Smaller (− while presenting)", command=partial(presenting.resize_text, -1))

    def _fill_theme_menu(self, menu: QMenu) -> None:
        only_one_ticked = QActionGroup(self)
        for name, text in THEMES.items():
            only_one_ticked.addAction(self._add(menu, f"theme-{name}", text, checkable=True))

    def _fill_lessons_menu(self, menu: QMenu, lessons: Lessons, exports: Exports) -> None:
        add = partial(self._add, menu)
        for name, lesson in offered().items():
            text = f"{lesson.number}. {lesson.title}" if lesson.number else lesson.title
            add(f"lesson-{name}", text, command=partial(lessons.open, name))
        menu.addSeparator()
        add("next-step", "&Forward: play, answer, next step", "PgDown", lessons.guide.advance)
        add("previous-step", "&Back", "PgUp", lessons.guide.retreat)
        add("answer", "Show the answe&r", command=lessons.guide.reveal)
        add("restore", "Res&tore the step’s original settings", RESTORE_KEY, lessons.guide.restore_settings)
        add("leave-lesson", "&Leave the lesson", command=lessons.guide.leave)
        menu.addSeparator()
        add("open-lesson", "&Open a lesson…", command=lessons.ask_open)
        add("edit-lesson", "Lesson &editor", "Ctrl+L", lessons.edit)
        add("add-step", "&Add this scene to a lesson", command=lessons.editor.add_scene)
        students_menu = menu.addMenu("For &students")
        for kind, text in LESSON_EXPORTS.items():
            self._add(students_menu, f"lesson-as-{kind}", text, command=partial(_export_lesson, exports, lessons, kind))

    def _fill_papers_menu(self, menu: QMenu) -> None:
        self._add(menu, "claims", "What we &could reproduce")
        menu.addSeparator()
        fill_papers(menu, self._session)

    def _fill_help_menu(self, menu: QMenu) -> None:
        add = partial(self._add, menu)
        add("shortcuts", "&Shortcuts", "F1")
        add("glossary", "&Glossary", "Shift+F1")
        add("about", "&About hsgui")

    # The commands that take more than one call

    def _in_editor_or(self, editor_button: QPushButton, otherwise: Command) -> None:
        """Press the lesson editor's button if the keyboard is in the editor. Otherwise run the scene's command."""
        if self._editor.has_keyboard:
            editor_button.click()
        else:
            otherwise()

    def _ask_for_new_file(self, kind: str) -> None:
        is_new = True
        self._session.file_wanted.emit(kind, is_new)

    def _race_another(self) -> None:
        if isinstance(self._session.scene, RaceScene):
            self._session.edit(self._session.scene.with_another_algorithm())

    def _edit_pins(self, change: Callable[[TimelineScene], Scene]) -> None:
        if isinstance(self._session.scene, TimelineScene):
            self._session.edit(change(self._session.scene))

    def _study_race(self) -> None:
        """Open the race as a study of many seeds in the Compare workspace, and start it."""
        finish_typing()
        if isinstance(self._session.scene, RaceScene):
            self._session.open(study_of(self._session.scene))
            self._session.play()

    def _toggle_branching(self) -> None:
        self._session.set_branching(not self._session.branching)

    def _toggle_tuning(self) -> None:
        self._open_sidebar()  # where the progress and the report are
        finish_typing()
        self._session.tuner.toggle()

    def _open_sidebar(self) -> None:
        if not self.named["sidebar"].isChecked():
            self.named["sidebar"].trigger()

    def _problem_controls(self) -> ProblemControls:
        """Open the sidebar, and return its section that chooses the problem."""
        self._open_sidebar()
        return next(section for section in self._pages.current.sections if isinstance(section, ProblemControls))

    def _on_maps(self, act: Callable[[LinkedMaps], None]) -> None:
        """Call `act` on the workspace's maps, if it has any."""
        if (maps := self._pages.current.stage.maps) is not None:
            act(maps)

    def _change_speed(self, notches: int) -> None:
        notch = notch_of_speed(self._session.scene.pace)
        self._session.set_speed(speed_at(notch + notches))

    def _skip_to_crowding(self) -> None:
        """Skip to the next harmony with too many neighbours, first moving the focus to a racer that rejects those."""
        session = self._session
        racers = _racers_with_crowding_rule(session.scene)
        index_in_focus = session.scene.display.focus - 1  # the display counts from 1
        if index_in_focus not in racers:
            session.edit(session.scene.with_display(focus=racers[0] + 1))
        session.skip_to(Event.CROWDED)

    def _toggle_slow_motion(self) -> None:
        """Turn slow motion on or off. Turning it on also plays, since the picture would otherwise not change."""
        session = self._session
        session.set_slow_motion(not session.scene.in_slow_motion)
        if session.scene.in_slow_motion:
            session.play()

    def _toggle_display(self, name: str) -> None:
        """Turn one of the scene's display options on or off."""
        scene = self._session.scene
        is_on = getattr(scene.display, name)
        self._session.edit(scene.with_display(**{name: not is_on}))

    # Which actions are ticked and enabled

    def show_state(self) -> None:
        """Tick, enable and disable the actions to suit the scene and the lesson on show."""
        scene = self._session.scene
        for name in ("follow", "landings", "seeds"):
            self.named[name].setChecked(getattr(scene.display, name))
        self.named["slow-motion"].setChecked(scene.in_slow_motion)
        self._enable_undo_and_redo()
        self._enable_scene_actions(scene)
        self._enable_lesson_actions()
        for name in EXPORTS:
            self.named[f"export-{name}"].setEnabled(can_export(scene, name))

    def _enable_undo_and_redo(self) -> None:
        scene_edits = self._session.history.stack
        lesson_edits = self._editor.draft.stack
        self.named["undo"].setEnabled(bool(scene_edits.past or lesson_edits.past))
        self.named["redo"].setEnabled(bool(scene_edits.future or lesson_edits.future))

    def _enable_scene_actions(self, scene: Scene) -> None:
        for name in TIMELINE_ACTIONS + MAP_ACTIONS:
            self.named[name].setEnabled(name in workspace_of(scene).actions)
        if not _racers_with_crowding_rule(scene):
            self.named["next-crowded"].setEnabled(False)
        self.named["pin-previous"].setEnabled(isinstance(scene, TimelineScene) and scene.has_previous_curve)
        self.named["paper-settings"].setEnabled(lacks_paper_settings(scene))
        # A study or a tuning must not give away what a lesson hides until its answer.
        hidden = self._session.hidden
        self.named["study"].setEnabled(can_be_studied(scene.with_display(hidden=hidden)))
        can_tune = has_tally(scene) and "names" not in hidden
        self.named["tune"].setEnabled(can_tune)
        self.locks.menuAction().setEnabled(can_tune)

    def _enable_lesson_actions(self) -> None:
        for name in ("next-step", "previous-step", "answer", "leave-lesson"):
            self.named[name].setEnabled(self._guide.lesson is not None)
        self.named["restore"].setEnabled(self._guide.settings_changed)

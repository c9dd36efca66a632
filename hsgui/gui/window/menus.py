"""Every action, with its place in the menus and its shortcut."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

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
from hsgui.gui.window.transport import nearest_speed, speed_at
from hsgui.gui.window.tuning_menu import LocksMenu
from hsgui.gui.workspaces.registry import MAP_ACTIONS, TIMELINE_ACTIONS, WORKSPACES, workspace_of
from hsgui.lessons.course import offered
from hsgui.playback.frame import Event
from hsgui.scene.model import Scene
from hsgui.scene.paper_settings import lacks_paper_settings, with_paper_settings
from hsgui.scene.race_study import can_be_studied, study_of
from hsgui.scene.views import AlgorithmScene, RaceScene, TimelineScene
from hsgui.tuning.tuning import has_tally

THEMES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}


def _export_lesson(exports: Exports, lessons: Lessons, kind: str) -> None:
    exports.begin_lesson(lessons.at_hand, kind)


def _racers_that_refuse_crowds(scene: Scene) -> list[int]:
    configs = scene.configs if isinstance(scene, AlgorithmScene) else ()
    return [index for index, config in enumerate(configs) if config.algorithm.narration.neighbours]


class Menus(QMenuBar):
    def __init__(
        self,
        session: Session,
        pages: Pages,
        files: SceneFiles,
        exports: Exports,
        lessons: Lessons,
        presenting: Presenting,
        commands: Mapping[str, Callable[[], Any]],
    ) -> None:
        """`commands` are those that the window carries out itself, by name."""
        super().__init__()
        self.named: dict[str, QAction] = {}
        self._editor = lessons.editor
        lessons.editor.changed.connect(self.show_state)
        self._session, self._pages, self._guide, self._commands = session, pages, lessons.guide, commands
        self._file(self.addMenu("&File"), files, exports)
        self._edit(self.addMenu("&Edit"))
        self._run(self.addMenu("&Run"))
        self._view(self.addMenu("&View"), presenting)
        self._lessons(self.addMenu("&Lessons"), lessons, exports)
        self._add(papers := self.addMenu("&Papers"), "claims", "What we &could reproduce", "")
        papers.addSeparator()
        fill_papers(papers, session)
        add = partial(self._add, self.addMenu("&Help"))
        add("shortcuts", "&Shortcuts", "F1")
        add("glossary", "&Glossary", "Shift+F1")
        add("about", "&About hsgui", "")

    def _add(self, menu: QMenu, name: str, text: str, keys: str, act: Callable[[], Any] | None = None) -> QAction:
        action = self.named[name] = QAction(text, self)
        action.setShortcuts([QKeySequence(each) for each in keys.split()])
        action.triggered.connect(lambda: self._session.attempt(act or self._commands[name]))
        menu.addAction(action)
        return action

    def _file(self, menu: QMenu, files: SceneFiles, exports: Exports) -> None:
        add = partial(self._add, menu)
        add("new", "&New scene", "Ctrl+N", files.new)
        add("new-problem", "New &problem file…", "", partial(self._session.file_wanted.emit, "problem", True))
        add("new-variant", "New &variant file…", "", partial(self._session.file_wanted.emit, "variant", True))
        add("open", "&Open…", "Ctrl+O", files.ask_open)
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(lambda: files.fill_recent(self.recent))
        add("save", "&Save", "Ctrl+S", lambda: None if self._editor.takes("Save") else files.save())
        add("save-as", "Save &as…", "Ctrl+Shift+S", files.ask_save)
        menu.addSeparator()
        kinds = menu.addMenu("&Export")
        for name, (text, keys) in EXPORTS.items():
            self._add(kinds, f"export-{name}", text, keys, partial(exports.begin, name))
        menu.addSeparator()
        add("quit", "&Quit", "Ctrl+Q")

    def _edit(self, menu: QMenu) -> None:
        session, add = self._session, partial(self._add, menu)
        add("undo", "&Undo", "Ctrl+Z", lambda: None if self._editor.takes("Undo") else session.undo())
        add("redo", "&Redo", "Ctrl+Shift+Z Ctrl+Y", lambda: None if self._editor.takes("Redo") else session.redo())
        menu.addSeparator()
        add("problem", "Choose a &problem…", "P", lambda: self._problem_controls().open_picker())
        add("formula", "Type your own &formula", "T", lambda: self._problem_controls().type_own())
        add("race", "Race &another algorithm", "A", self._race_another)
        add("paper-settings", "Use the papers’ &settings", "", partial(change_and_run, session, with_paper_settings))
        menu.addSeparator()
        add("pin", "P&in the present curve", "G", partial(self._edit_pins, TimelineScene.with_pin))
        add(
            "pin-previous",
            "Pin the previous (&grey) curve",
            "Ctrl+G",
            partial(self._edit_pins, TimelineScene.with_previous_pinned),
        )
        add(
            "unpin",
            "&Clear the previous and pinned curves",
            "Shift+G",
            partial(self._edit_pins, TimelineScene.without_references),
        )

    def _run(self, menu: QMenu) -> None:
        session, add = self._session, partial(self._add, menu)
        add("play", "&Play or pause", "Space", session.toggle)
        add("forward", "Step &forward", "Right", partial(session.step, True))
        add("back", "Step &back", "Left", partial(session.step, False))
        add("rewind", "Go to the s&tart", "Home", partial(session.seek, 0))
        add("end", "Go to the en&d", "End", session.seek_end)
        menu.addSeparator()
        add("slow-motion", "Slow &motion", "M", self._toggle_slow_motion).setCheckable(True)
        add("stage-forward", "One sta&ge forward", "Shift+Right", partial(session.step_stage, True))
        add("stage-back", "One stage ba&ck", "Shift+Left", partial(session.step_stage, False))
        add("next-kept", "Skip to the next harmony that is &kept", "K", partial(session.skip_to, Event.KEPT))
        add("next-best", "Skip to the next ne&w best", "Shift+K", partial(session.skip_to, Event.NEW_BEST))
        add("next-crowded", "Skip to the next harmony with too many neighbo&urs", "C", self._skip_to_crowding)
        menu.addSeparator()
        add("faster", "F&aster", "]", partial(self._change_speed, 1))
        add("slower", "S&lower", "[", partial(self._change_speed, -1))
        menu.addSeparator()
        add("replay", "&Replay with the same seed", "R", session.replay)
        add("seed", "&New seed", "N", session.new_seed)
        add("extend", "&Extend the run", "E", session.extend)
        branch = add(
            "branch",
            "Branch &here: changes apply from this generation",
            "H",
            lambda: session.set_branching(not session.branching),
        )
        branch.setCheckable(True)
        session.branching_changed.connect(branch.setChecked)
        menu.addSeparator()
        add("tune", "Tune the sett&ings, or stop tuning", "U", self._toggle_tuning)
        self.locks = LocksMenu("L&ock for tuning", session, self)
        menu.addMenu(self.locks)
        add("study", "&Study this race", "Ctrl+T", self._study_race)

    def _view(self, menu: QMenu, presenting: Presenting) -> None:
        add = partial(self._add, menu)
        for number, view in enumerate(WORKSPACES, start=1):
            add(view, view.title(), f"Ctrl+{number}", partial(self._session.switch_to, view))
        menu.addSeparator()
        add("sidebar", "C&ontrols", "Ctrl+[").setCheckable(True)
        add("side-panels", "Sid&e panels", "Ctrl+]").setCheckable(True)
        menu.addSeparator()
        add("seeds", "Other &seeds", "S", partial(self._toggle, "seeds")).setCheckable(True)
        add("follow", "&Camera follows the memory", "F", partial(self._toggle, "follow")).setCheckable(True)
        add("landings", "Where can the next harmony &land?", "L", partial(self._toggle, "landings")).setCheckable(True)
        add("smooth", "Smooth &movement", "").setCheckable(True)
        add("surface", "&3-D surface", "3")
        add("zoom-in", "Zoom &in", "+ =", partial(self._on_maps, lambda maps: maps.zoom(1.5)))
        add("zoom-out", "Zoom &out", "-", partial(self._on_maps, lambda maps: maps.zoom(1 / 1.5)))
        add("whole", "Show the &whole landscape", "0", partial(self._on_maps, LinkedMaps.show_whole))
        menu.addSeparator()
        add("present", "&Present", "F5")
        self.displays, self.controls = menu.addMenu("Present o&n"), menu.addMenu("Slide&rs on the slide")
        sizes = menu.addMenu("Slide te&xt")
        self._add(sizes, "larger-text", "&Larger (+ while presenting)", "", partial(presenting.resize_text, 1))
        self._add(sizes, "smaller-text", "&Smaller (− while presenting)", "", partial(presenting.resize_text, -1))
        self.displays.aboutToShow.connect(lambda: presenting.fill_displays(self.displays))
        self.controls.aboutToShow.connect(lambda: presenting.fill_controls(self.controls))
        menu.addSeparator()
        themes, group = menu.addMenu("&Theme"), QActionGroup(self)
        for name, text in THEMES.items():
            action = self._add(themes, f"theme-{name}", text, "")
            action.setCheckable(True)
            group.addAction(action)

    def _lessons(self, menu: QMenu, lessons: Lessons, exports: Exports) -> None:
        add = partial(self._add, menu)
        for name, each in offered().items():
            add(f"lesson-{name}", f"{each.number}. " * bool(each.number) + each.title, "", partial(lessons.open, name))
        menu.addSeparator()
        add("next-step", "&Forward: play, answer, next step", "PgDown", lessons.guide.advance)
        add("previous-step", "&Back", "PgUp", lessons.guide.retreat)
        add("answer", "Show the answe&r", "", lessons.guide.reveal)
        add("restore", "Res&tore the step’s original settings", RESTORE_KEY, lessons.guide.restore_settings)
        add("leave-lesson", "&Leave the lesson", "", lessons.guide.leave)
        menu.addSeparator()
        add("open-lesson", "&Open a lesson…", "", lessons.ask_open)
        add("edit-lesson", "Lesson &editor", "Ctrl+L", lessons.edit)
        add("add-step", "&Add this scene to a lesson", "", lessons.editor.add_scene)
        students = menu.addMenu("For &students")
        for name, text in LESSON_EXPORTS.items():
            self._add(students, f"lesson-as-{name}", text, "", partial(_export_lesson, exports, lessons, name))

    def _race_another(self) -> None:
        if isinstance(self._session.scene, RaceScene):
            self._session.edit(self._session.scene.with_another_algorithm())

    def _edit_pins(self, change: Callable[[TimelineScene], Scene]) -> None:
        if isinstance(self._session.scene, TimelineScene):
            self._session.edit(change(self._session.scene))

    def _study_race(self) -> None:
        finish_typing()
        if isinstance(self._session.scene, RaceScene):
            self._session.open(study_of(self._session.scene))
            self._session.play()

    def _toggle_tuning(self) -> None:
        self._open_sidebar()  # where the progress and the report are
        finish_typing()
        self._session.tuner.toggle()

    def _open_sidebar(self) -> None:
        if not self.named["sidebar"].isChecked():
            self.named["sidebar"].trigger()

    def _problem_controls(self) -> ProblemControls:
        self._open_sidebar()
        return next(section for section in self._pages.current.sections if isinstance(section, ProblemControls))

    def _on_maps(self, act: Callable[[LinkedMaps], None]) -> None:
        if (maps := self._pages.current.stage.maps) is not None:
            act(maps)

    def _change_speed(self, notches: int) -> None:
        self._session.set_speed(speed_at(nearest_speed(self._session.scene.pace) + notches))

    def _skip_to_crowding(self) -> None:
        """If the racer in focus has no rule against crowds, turn first to one that has."""
        session = self._session
        racers = _racers_that_refuse_crowds(session.scene)
        if session.scene.display.focus - 1 not in racers:
            session.edit(session.scene.with_display(focus=racers[0] + 1))
        session.skip_to(Event.CROWDED)

    def _toggle_slow_motion(self) -> None:
        """Turning it on also plays, since the picture would otherwise not change."""
        session = self._session
        session.set_slow_motion(not session.scene.in_slow_motion)
        if session.scene.in_slow_motion:
            session.play()

    def _toggle(self, name: str) -> None:
        session = self._session
        session.edit(session.scene.with_display(**{name: not getattr(session.scene.display, name)}))

    def show_state(self) -> None:
        session = self._session
        self.named["undo"].setEnabled(bool(session.history.stack.past or self._editor.draft.stack.past))
        self.named["redo"].setEnabled(bool(session.history.stack.future or self._editor.draft.stack.future))
        for name in ("follow", "landings", "seeds"):
            self.named[name].setChecked(getattr(session.scene.display, name))
        for name in TIMELINE_ACTIONS + MAP_ACTIONS:
            self.named[name].setEnabled(name in workspace_of(session.scene).actions)
        has_previous_curve = isinstance(session.scene, TimelineScene) and session.scene.has_previous_curve
        self.named["pin-previous"].setEnabled(has_previous_curve)
        self.named["study"].setEnabled(can_be_studied(session.scene.with_display(hidden=session.hidden)))
        can_tune = has_tally(session.scene) and "names" not in session.hidden
        self.named["tune"].setEnabled(can_tune)
        self.locks.menuAction().setEnabled(can_tune)
        self.named["paper-settings"].setEnabled(lacks_paper_settings(session.scene))
        self.named["slow-motion"].setChecked(session.scene.in_slow_motion)
        if not _racers_that_refuse_crowds(session.scene):
            self.named["next-crowded"].setEnabled(False)
        for name in ("next-step", "previous-step", "answer", "leave-lesson"):
            self.named[name].setEnabled(self._guide.lesson is not None)
        self.named["restore"].setEnabled(self._guide.settings_changed)
        for name in EXPORTS:
            self.named[f"export-{name}"].setEnabled(can_export(session.scene, name))

"""Every action, with its place in the menus and its shortcut."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from hsgui.gui.controls.problem_panel import ProblemPanel
from hsgui.gui.export.exports import EXPORTS, can_export
from hsgui.gui.transport import nearest_speed
from hsgui.gui.workspaces.registry import WORKSPACES
from hsgui.scene.lesson import shipped

if TYPE_CHECKING:
    from hsgui.gui.window import Window

THEMES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}


class Menus(QMenuBar):
    def __init__(self, window: "Window") -> None:
        super().__init__()
        self.named: dict[str, QAction] = {}
        self._window = window
        self._file(self.addMenu("&File"))
        self._edit(self.addMenu("&Edit"))
        self._run(self.addMenu("&Run"))
        self._view(self.addMenu("&View"))
        self._lessons(self.addMenu("&Lessons"))
        self._help(self.addMenu("&Help"))

    def _add(self, menu: QMenu, name: str, text: str, keys: str, act: Callable[[], Any]) -> QAction:
        action = self.named[name] = QAction(text, self._window)
        action.setShortcuts([QKeySequence(each) for each in keys.split()])
        action.triggered.connect(lambda: self._window.attempt(act))
        menu.addAction(action)
        return action

    def _file(self, menu: QMenu) -> None:
        window, add = self._window, partial(self._add, menu)
        add("new", "&New scene", "Ctrl+N", window.new_scene)
        add("open", "&Open…", "Ctrl+O", window.files.ask_open)
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(lambda: window.files.fill_recent(self.recent))
        add("save", "&Save", "Ctrl+S", window.files.save)
        add("save-as", "Save &as…", "Ctrl+Shift+S", window.files.ask_save)
        menu.addSeparator()
        self._export(menu.addMenu("&Export"))
        menu.addSeparator()
        add("quit", "&Quit", "Ctrl+Q", window.close)

    def _export(self, menu: QMenu) -> None:
        for name, (text, keys) in EXPORTS.items():
            self._add(menu, f"export-{name}", text, keys, partial(self._window.exports.begin, name))

    def _edit(self, menu: QMenu) -> None:
        session, add = self._window.session, partial(self._add, menu)
        add("undo", "&Undo", "Ctrl+Z", session.undo)
        add("redo", "&Redo", "Ctrl+Shift+Z Ctrl+Y", session.redo)
        menu.addSeparator()
        add("problem", "Choose a &problem…", "P", lambda: self._problem_panel().open_picker())
        add("formula", "Type your own &formula", "T", lambda: self._problem_panel().type_own())
        add("race", "Race &another algorithm", "A", lambda: session.edit(session.scene.with_rival()))

    def _run(self, menu: QMenu) -> None:
        session, add = self._window.session, partial(self._add, menu)
        add("play", "&Play or pause", "Space", session.toggle)
        add("forward", "Step &forward", "Right", partial(session.step, True))
        add("back", "Step &back", "Left", partial(session.step, False))
        add("rewind", "Go to the s&tart", "Home", partial(session.seek, 0))
        add("end", "Go to the en&d", "End", session.seek_end)
        menu.addSeparator()
        add("faster", "F&aster", "]", partial(self._change_speed, 1))
        add("slower", "S&lower", "[", partial(self._change_speed, -1))
        menu.addSeparator()
        add("replay", "&Replay with the same seed", "R", session.replay)
        add("seed", "&New seed", "N", session.new_seed)
        add("extend", "&Extend the run", "E", session.extend)

    def _view(self, menu: QMenu) -> None:
        window, add = self._window, partial(self._add, menu)
        for number, (view, workspace) in enumerate(WORKSPACES.items(), start=1):
            add(view, workspace.title, f"Ctrl+{number}", partial(window.switch_to, view))
        menu.addSeparator()
        add("follow", "&Camera follows the memory", "F", partial(self._toggle, "follow")).setCheckable(True)
        add("landings", "Where can the next harmony &land?", "L", partial(self._toggle, "landings")).setCheckable(True)
        add("surface", "&3-D surface", "3", window.show_surface)
        add("zoom-in", "Zoom &in", "+ =", lambda: window.page.stage.zoom(1.5))
        add("zoom-out", "Zoom &out", "-", lambda: window.page.stage.zoom(1 / 1.5))
        add("whole", "Show the &whole landscape", "0", lambda: window.page.stage.reset_view())
        menu.addSeparator()
        add("present", "&Present", "F5", window.present)
        self.displays, self.controls = menu.addMenu("Present o&n"), menu.addMenu("Presente&r controls")
        self.displays.aboutToShow.connect(lambda: window.presenting.fill_displays(self.displays))
        self.controls.aboutToShow.connect(lambda: window.presenting.fill_controls(self.controls))
        menu.addSeparator()
        themes, group = menu.addMenu("&Theme"), QActionGroup(self)
        for name, text in THEMES.items():
            action = self._add(themes, f"theme-{name}", text, "", partial(window.choose_theme, name))
            action.setCheckable(True)
            action.setChecked(name == window.preferences.get("theme", "system"))
            group.addAction(action)

    def _lessons(self, menu: QMenu) -> None:
        lessons, add = self._window.lessons, partial(self._add, menu)
        for name, each in shipped().items():
            add(f"lesson-{name}", f"{each.number}. {each.title}", "", partial(lessons.open, each.path))
        menu.addSeparator()
        add("next-step", "&Next step", "PgDown", partial(lessons.guide.move, 1))
        add("previous-step", "&Previous step", "PgUp", partial(lessons.guide.move, -1))
        add("answer", "&Reveal the answer", "", lessons.guide.reveal)
        add("leave-lesson", "&Leave the lesson", "", lessons.guide.leave)
        menu.addSeparator()
        add("open-lesson", "&Open a lesson…", "", lessons.ask_open)
        add("add-step", "&Add this scene to a lesson…", "", lessons.ask_step)

    def _help(self, menu: QMenu) -> None:
        self._add(menu, "shortcuts", "&Shortcuts", "F1", partial(self._window.show_help, 0))
        self._add(menu, "glossary", "&Glossary", "Shift+F1", partial(self._window.show_help, 1))
        self._add(menu, "about", "&About hsgui", "", self._window.show_about)

    def _problem_panel(self) -> ProblemPanel:
        return next(panel for panel in self._window.page.panels if isinstance(panel, ProblemPanel))

    def _change_speed(self, notches: int) -> None:
        self._window.transport.runs.choose_speed(nearest_speed(self._window.session.scene.pace) + notches)

    def _toggle(self, name: str) -> None:
        session = self._window.session
        session.edit(session.scene.with_display(**{name: not getattr(session.scene.display, name)}))

    def show_state(self) -> None:
        session = self._window.session
        self.named["undo"].setEnabled(bool(session.history.past))
        self.named["redo"].setEnabled(bool(session.history.future))
        for name in ("follow", "landings"):
            self.named[name].setChecked(getattr(session.scene.display, name))
        for name in ("follow", "landings", "surface", "zoom-in", "zoom-out", "whole", "problem", "formula", "race"):
            self.named[name].setEnabled(session.scene.races)
        for name in ("next-step", "previous-step", "answer", "leave-lesson"):
            self.named[name].setEnabled(self._window.lessons.guide.lesson is not None)
        comparing = session.scene.view == "compare"
        for name in ("forward", "back", "rewind", "end", "faster", "slower", "replay", "extend"):
            self.named[name].setEnabled(not comparing)
        for name in EXPORTS:
            self.named[f"export-{name}"].setEnabled(can_export(name, session.scene))

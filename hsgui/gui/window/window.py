"""The main window: it joins the session to the workspace on show."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, QTimer, Slot
from PySide6.QtGui import QCloseEvent, QIcon, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QMainWindow,
    QProgressBar,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from hsgui import __version__
from hsgui.gui.appearance import style
from hsgui.gui.appearance.look import DARK, LIGHT, Look
from hsgui.gui.controls.code_files import CodeFiles
from hsgui.gui.controls.fields import finish_typing
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.lessons import Lessons
from hsgui.gui.teaching.presenting import Presenting
from hsgui.gui.teaching.strip import LessonStrip
from hsgui.gui.widgets.banner import Banner
from hsgui.gui.widgets.basic import as_control, label, line_up, row, toggle
from hsgui.gui.widgets.file_dialog import cause
from hsgui.gui.widgets.tab_order import move_focus
from hsgui.gui.widgets.windows import keep_on_screen
from hsgui.gui.window.caution_bar import CautionBar
from hsgui.gui.window.claims.dialog import ClaimsDialog
from hsgui.gui.window.exports import Exports
from hsgui.gui.window.help import HelpWindow
from hsgui.gui.window.menus import THEMES, Menus
from hsgui.gui.window.pages import FOLDING, Pages
from hsgui.gui.window.scene_files import SceneFiles
from hsgui.gui.window.surface import SurfaceWindow
from hsgui.gui.window.transport import Transport
from hsgui.gui.workspaces.page import Page
from hsgui.gui.workspaces.registry import WORKSPACES
from hsgui.lessons.lesson import Lesson
from hsgui.scene.model import Scene
from hsgui.scene.presets import opening_scene
from hsgui.support.compiling import is_compiling

_KEEP_EVERY_MS = 2000
_LEAST_FOR_PAGES = QSize(480, 120)
_LOW = 600  # in a window lower than this, a lesson's words give way to the map
_USUAL_SIZE = QSize(1500, 900)


class Window(QMainWindow):
    def __init__(self, scene: Scene | None = None, path: Path | None = None, allow_code: bool = False) -> None:
        super().__init__()
        self.preferences = Preferences()
        self.look, self._stage_scale = self._chosen_look(), 1.0
        style.apply_theme(self.look.theme)
        self.surface: SurfaceWindow | None = None
        view = self.preferences.get("view", "")
        first = scene or self._last_scene(view if view in WORKSPACES else "landscape")
        self.session = Session(first, self._last_scene, self)
        if scene is not None and (earlier := self.preferences.last_scene(scene.view)) is not None:
            self.session.history.replace(earlier, scene)
        self.banner, self.pages = Banner(), Pages(self.session, self.preferences)
        self.settings_warning = Banner()  # apart from the news, so that neither replaces the other
        self.cautions = CautionBar(self.session)
        self.code = CodeFiles(self, self.session, self.banner, allow_code)
        self.files = SceneFiles(self, self.session, self.preferences, self.banner, self.code)
        self.exports = Exports(self.pages, self.session, self.files, self.banner)
        self.lessons = Lessons(self, self.session, self.preferences, self.banner, self.code)
        self.presenting = Presenting(self, self.session, self.lessons.guide, self.preferences)
        self.menus = Menus(
            self.session, self.pages, self.files, self.exports, self.lessons, self.presenting, self._commands()
        )
        theme = self.preferences.get("theme", "")
        self.menus.named[f"theme-{theme if theme in THEMES else 'system'}"].setChecked(True)
        for name in FOLDING:
            self.menus.named[name].setChecked(self.preferences.get(name, True))
        self.menus.named["smooth"].setChecked(self.preferences.get("smooth", True))
        self.session.set_smooth(self.preferences.get("smooth", True))
        self._resized = QTimer(self, singleShot=True, interval=200)
        self._resized.timeout.connect(self._restyle)
        self._lay_out()
        self._stage_scale = self._fitting_scale()
        self.session.scene_changed.connect(self._show_scene)
        self.session.leaving_view.connect(finish_typing)
        self.session.leaving_view.connect(self._keep_scene)
        self.session.busy_changed.connect(self._show_busy)
        self.session.failed.connect(self.report_failure)
        self.session.refused.connect(self._refuse)
        self.presenting.changed.connect(self._rest_while_covered)
        self.lessons.guide.changed.connect(self.menus.show_state)
        self.files.lesson_opened.connect(self.lessons.open)
        self.lessons.guide.changed.connect(self._show_title)
        self.lessons.guide.changed.connect(self._make_room_for_words)
        self.lessons.editor.preview_asked.connect(self._preview)
        self.pages.sidebar_shown.connect(self.menus.named["sidebar"].setChecked)
        self.files.opening.connect(self.lessons.guide.leave)
        self.files.path_changed.connect(self._show_title)
        QApplication.styleHints().colorSchemeChanged.connect(self._restyle)
        self._keeper = QTimer(self, interval=_KEEP_EVERY_MS)
        self._keeper.timeout.connect(self._keep)
        self._keeper.start()
        self.files.remember(path)
        if scene is not None:
            self.preferences.waiting.clear()
        self._warn_about_settings()
        self.session.start()

    def _lay_out(self) -> None:
        self.tabs = as_control(QTabBar(), "Workspace")
        for view in WORKSPACES:
            self.tabs.addTab(view.title())
        self.tabs.currentChanged.connect(lambda index: self.session.switch_to(list(WORKSPACES)[index]))
        spinner = QProgressBar(minimum=0, maximum=0, textVisible=False)
        spinner.setMaximumWidth(90)
        spinner.setMinimumWidth(1)
        spinner.setAccessibleName("Compiling")
        self.compiling = row(label("Compiling…", "help"), spinner, stretching=1)
        self.compiling.setToolTip("This is needed only the first time")
        self.compiling.hide()
        bar = QFrame()
        bar.setObjectName("bar")
        top = QHBoxLayout(bar)
        top.setContentsMargins(4, 0, 14, 0)
        top.addWidget(self.menus, 0, Qt.AlignmentFlag.AlignVCenter)
        top.addSpacing(12)
        top.addWidget(self.tabs)
        top.addStretch(1)
        top.addWidget(self.compiling)
        for name, picture in zip(FOLDING, ("fold-left", "fold-right"), strict=True):
            top.addWidget(toggle(self.menus.named[name], picture, "#7C8898", size=18))
        self.pages.setMinimumSize(_LEAST_FOR_PAGES)
        self.strip, self.transport = self._make_bars()
        self.setCentralWidget(centre := QWidget())
        parts = self.strip, self.pages, self.transport
        self._column = line_up(QVBoxLayout(work := QWidget()), *parts, stretching=self.pages)
        line_up(QHBoxLayout(below := QWidget()), work, self.lessons.editor, stretching=work)
        line_up(QVBoxLayout(centre), bar, self.settings_warning, self.banner, self.cautions, below, stretching=below)
        self.setWindowIcon(QIcon(str(style.ICONS / "hsgui.svg")))
        self.resize(_USUAL_SIZE)
        self.restoreGeometry(QByteArray.fromBase64(self.preferences.get("geometry", "").encode("ascii", "ignore")))
        keep_on_screen(self)

    def _make_bars(self) -> tuple[LessonStrip, Transport]:
        return LessonStrip(self.lessons.guide, self.look), Transport(self.session, self.look, self.menus.named)

    @property
    def page(self) -> Page:
        return self.pages.current

    def _commands(self) -> dict[str, Callable[[], Any]]:
        return {
            "quit": self.close,
            **{name: partial(self._fold, name) for name in FOLDING},
            "present": self.present,
            "smooth": self._choose_smooth,
            "surface": self.show_surface,
            "shortcuts": partial(self.show_help, 0),
            "glossary": partial(self.show_help, 1),
            "about": self.show_about,
            "claims": self._show_claims,
            **{f"theme-{name}": partial(self.choose_theme, name) for name in THEMES},
        }

    def _show_claims(self) -> None:
        dialog = self.findChild(ClaimsDialog) or ClaimsDialog(self, self.session, self.look)
        dialog.show()

    def _choose_smooth(self) -> None:
        smooth = self.menus.named["smooth"].isChecked()
        self.preferences.set(smooth=smooth)
        self.session.set_smooth(smooth)

    def _fold(self, part: str) -> None:
        self.pages.choose(part, self.menus.named[part].isChecked())

    @Slot()
    def _make_room_for_words(self) -> None:
        self._column.setStretchFactor(self.strip, int(self.strip.fills))
        focused = self.focusWidget()
        for part in (self.pages, self.transport):
            if self.strip.fills and focused is not None and part.isAncestorOf(focused):
                self.setFocus()  # or Qt would hand the keyboard to some control, which would then take Space
            part.setVisible(not self.strip.fills)

    @Slot(object, int)
    def _preview(self, lesson: Lesson, index: int) -> None:
        self.lessons.preview(lesson, index)
        if self.presenting.presenter is None:
            self.present()

    def choose_theme(self, name: str) -> None:
        self.preferences.set(theme=name)
        self._restyle()

    def present(self) -> None:
        self.presenting.toggle(self.look.theme, self.menus.named)

    def show_help(self, page: int) -> None:
        help_window = self.findChild(HelpWindow) or HelpWindow(self, self.menus)
        help_window.tabs.setCurrentIndex(page)
        help_window.show()
        help_window.raise_()

    def show_surface(self) -> None:
        if self.surface is None:
            self.surface = SurfaceWindow(self.session, self.look)
            self.surface.addActions([self.menus.named[name] for name in ("play", "replay", "seed")])
        self.surface.show()
        self.surface.raise_()

    def show_about(self) -> None:
        self.banner.say(
            f"hsgui {__version__}: see, teach and test Harmony Search. Free software under the MIT licence."
        )

    @Slot(str)
    def report_failure(self, details: str) -> None:
        self.session.pause()
        summary = (details.strip().splitlines() or [""])[-1][:200]
        copy = ("Copy details", lambda: QApplication.clipboard().setText(f"hsgui {__version__}\n{details}"))
        self.banner.say(f"Something went wrong, so the run is paused. Your scene is kept. {summary}", True, copy)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._keeper.stop()
        self._resized.stop()
        self.code.stop()
        self._keep()
        self.preferences.close()
        self.presenting.stop()
        for other in self.findChildren(QWidget):
            if other.isWindow() and other.isVisible():
                other.close()
        if self.surface is not None:
            self.surface.close()
            self.surface.deleteLater()
            self.surface = None
        self.lessons.editor.rehearsal.close()
        self.lessons.guide.leave()
        self.exports.close()
        self.session.close()
        super().closeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange:
            self._rest_while_covered()
        super().changeEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        return move_focus(self, forward)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.strip.save_room(self.height() < _LOW)
        self._resized.start()

    def _fitting_scale(self) -> float:
        """A large window gets larger type and markers, not only more space."""
        return 1.2 if self.width() >= 1750 and self.height() >= 960 else 1.0

    def _last_scene(self, view: str) -> Scene:
        return self.preferences.last_scene(view) or opening_scene(view)

    def _chosen_look(self) -> Look:
        return Look({"light": LIGHT, "dark": DARK}.get(self.preferences.get("theme", "")) or style.system_theme())

    @Slot(bool)
    def _show_busy(self, busy: bool) -> None:
        self.compiling.setVisible(busy and (is_compiling() or not self.session.scene.runs_python))

    @Slot(str)
    def _refuse(self, message: str) -> None:
        self.banner.say(message[0].upper() + message[1:] + ".", error=True)

    @Slot()
    def _keep_scene(self) -> None:
        self.preferences.keep_scene(self.session.own_scene)

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        self.pages.show_scene(scene, Look(self.look.theme, self._stage_scale))
        self._rest_while_covered()
        self.tabs.setCurrentIndex(list(WORKSPACES).index(scene.view))
        self.menus.show_state()
        self._show_title()
        if scene.view in self.preferences.waiting:
            QTimer.singleShot(0, self, self.files.offer_last_scene)

    @Slot()
    def _rest_while_covered(self) -> None:
        self.pages.cover(self.presenting.covers_window)

    @Slot()
    def _show_title(self) -> None:
        lesson, path = self.lessons.guide.lesson, self.files.path
        name = lesson.title if lesson else self.session.scene.title or (path.name if path else "")
        self.setWindowTitle(f"{name} — hsgui".replace("[*]", "[*][*]") if name else "hsgui")

    @Slot()
    def _restyle(self) -> None:
        """Widgets take their colours and sizes when they are made, so a change makes them anew."""
        if (self._chosen_look(), self._fitting_scale()) == (self.look, self._stage_scale):
            return
        self._keep()
        self.look, self._stage_scale = self._chosen_look(), self._fitting_scale()
        self.pages.clear()
        style.apply_theme(self.look.theme)
        old_bars, (self.strip, self.transport) = (self.strip, self.transport), self._make_bars()
        for old, new in zip(old_bars, (self.strip, self.transport), strict=True):
            self._column.replaceWidget(old, new)
            old.hide()
            old.deleteLater()
        self.strip.save_room(self.height() < _LOW)
        self.strip.show_step()
        self._make_room_for_words()
        self._show_scene(self.session.scene)

    @Slot()
    def _keep(self) -> None:
        """Often enough that little is lost if the process is killed."""
        self._keep_scene()
        self.pages.keep_layouts()
        self.lessons.editor.keep()
        geometry = bytes(self.saveGeometry().toBase64().data()).decode()
        self.preferences.set(view=self.session.scene.view, geometry=geometry)
        self._warn_about_settings()

    def _warn_about_settings(self) -> None:
        """Say once that the settings folder cannot be written."""
        failure = self.preferences.failure
        if failure is not None and not self.settings_warning.message.text():
            self.settings_warning.say(
                f"Cannot write in {self.preferences.folder}: {cause(failure)}. Settings, scenes and unsaved lessons "
                "will not return at the next start, so save your work. HSGUI_SETTINGS can name another folder.",
                error=True,
            )

"""The main window. It makes the session and everything around it, and connects them to each other."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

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
from hsgui.gui.widgets.buttons import toggle
from hsgui.gui.widgets.control import as_control
from hsgui.gui.widgets.file_dialog import cause
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up, row
from hsgui.gui.widgets.tab_order import move_focus
from hsgui.gui.widgets.windows import keep_on_screen
from hsgui.gui.window.caution_bar import CautionBar
from hsgui.gui.window.claims.dialog import ClaimsDialog
from hsgui.gui.window.exports import Exports
from hsgui.gui.window.help import GLOSSARY_TAB, SHORTCUTS_TAB, HelpWindow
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

_AUTOSAVE_MS = 2000  # often enough that little is lost if the process is killed
_RESIZE_PAUSE_MS = 200  # the widgets are restyled only once the size has been still for this long
_SMALLEST_PAGES = QSize(480, 120)
_LOW_HEIGHT = 600  # in a window lower than this, a lesson's words shrink to leave room for the map
_USUAL_SIZE = QSize(1500, 900)
_LARGE_SIZE = QSize(1750, 960)  # from this size on, a window gets larger type and markers, not only more space
_LARGE_SCALE = 1.2
_LONGEST_FAILURE_SUMMARY = 200  # in characters
_FOLD_ICON_COLOUR = "#7C8898"  # a grey that shows in both themes


class Window(QMainWindow):
    """The app's main window: menus and tabs at the top, the current workspace, and the transport bar below it."""

    def __init__(self, scene: Scene | None = None, path: Path | None = None, allow_code: bool = False) -> None:
        """Show `scene`, which was read from `path`, or else the scene that was on show when the app last closed.

        With `allow_code`, files may run the user's Python code without asking first.
        """
        super().__init__()
        self.preferences = Preferences()
        self.look = self._chosen_look()
        self._stage_scale = 1.0
        style.apply_theme(self.look.theme)
        self.surface: SurfaceWindow | None = None
        self.session = self._make_session(scene)
        self._make_parts(allow_code)
        self._apply_preferences()
        self._restyle_timer = QTimer(self, singleShot=True, interval=_RESIZE_PAUSE_MS)
        self._restyle_timer.timeout.connect(self._restyle)
        self._lay_out()
        self._restore_geometry()
        self._stage_scale = self._scale_for_size()
        self._connect_signals()
        self._autosave_timer = QTimer(self, interval=_AUTOSAVE_MS)
        self._autosave_timer.timeout.connect(self._autosave)
        self._autosave_timer.start()
        self.files.remember(path)
        if scene is not None:
            self.preferences.waiting.clear()  # the user asked for this scene, so last time's are not offered
        self._warn_about_settings()
        self.session.start()

    def _make_session(self, scene: Scene | None) -> Session:
        """Make a session that begins with `scene`, or with the last scene of the workspace that was last used."""
        if scene is None:
            view = self.preferences.get("view", "")
            if view not in WORKSPACES:
                view = "landscape"
            return Session(self._last_scene(view), self._last_scene, self)
        session = Session(scene, self._last_scene, self)
        earlier = self.preferences.last_scene(scene.view)
        if earlier is not None:
            session.history.replace(earlier, scene)  # so that Undo brings last time's scene back
        return session

    def _make_parts(self, allow_code: bool) -> None:
        """Make the banners, the pages, the menus, and the objects that do the menus' work."""
        session = self.session
        preferences = self.preferences
        self.banner = Banner()
        self.pages = Pages(session, preferences)
        self.settings_warning = Banner()  # apart from the news, so that neither replaces the other
        self.cautions = CautionBar(session)
        self.code = CodeFiles(self, session, self.banner, allow_code)
        self.files = SceneFiles(self, session, preferences, self.banner, self.code)
        self.exports = Exports(self.pages, session, self.files, self.banner)
        self.lessons = Lessons(self, session, preferences, self.banner, self.code)
        self.presenting = Presenting(self, session, self.lessons.guide, preferences)
        self.menus = Menus(
            session=session,
            pages=self.pages,
            files=self.files,
            exports=self.exports,
            lessons=self.lessons,
            presenting=self.presenting,
            window_commands=self._commands(),
        )

    def _commands(self) -> dict[str, Callable[[], object]]:
        """Return the menu commands that the window carries out itself, by the names of their actions."""
        return {
            "quit": self.close,
            **{name: partial(self._fold, name) for name in FOLDING},
            "present": self.present,
            "smooth": self._choose_smooth,
            "surface": self.show_surface,
            "shortcuts": partial(self.show_help, SHORTCUTS_TAB),
            "glossary": partial(self.show_help, GLOSSARY_TAB),
            "about": self.show_about,
            "claims": self._show_claims,
            **{f"theme-{name}": partial(self.choose_theme, name) for name in THEMES},
        }

    def _apply_preferences(self) -> None:
        """Tick the View menu as the user last left it."""
        actions = self.menus.named
        theme = self.preferences.get("theme", "")
        if theme not in THEMES:
            theme = "system"
        actions[f"theme-{theme}"].setChecked(True)
        for name in FOLDING:
            actions[name].setChecked(self.preferences.get(name, True))
        smooth = self.preferences.get("smooth", True)
        actions["smooth"].setChecked(smooth)
        self.session.set_smooth(smooth)

    def _lay_out(self) -> None:
        """Stack the top bar and the banners above the work area, which has the lesson editor at its side."""
        top_bar = self._make_top_bar()
        self.pages.setMinimumSize(_SMALLEST_PAGES)
        self._make_strip_and_transport()
        centre = QWidget()
        self.setCentralWidget(centre)
        work_area = QWidget()
        self._work_column = QVBoxLayout(work_area)
        line_up(self._work_column, self.strip, self.pages, self.transport, stretching=self.pages)
        body = QWidget()
        line_up(QHBoxLayout(body), work_area, self.lessons.editor, stretching=work_area)
        line_up(QVBoxLayout(centre), top_bar, self.settings_warning, self.banner, self.cautions, body, stretching=body)
        self.setWindowIcon(QIcon(str(style.ICONS / "hsgui.svg")))

    def _make_top_bar(self) -> QFrame:
        """Make the bar with the menus, the workspaces' tabs, the compiling notice and the buttons that fold."""
        self.tabs = as_control(QTabBar(), "Workspace")
        for view in WORKSPACES:
            self.tabs.addTab(view.title())
        self.tabs.currentChanged.connect(lambda index: self.session.switch_to(list(WORKSPACES)[index]))
        self.compiling = _compiling_notice()
        bar = QFrame()
        bar.setObjectName("bar")
        layout = QHBoxLayout(bar)
        layout.setContentsMargins(4, 0, 14, 0)
        layout.addWidget(self.menus, 0, Qt.AlignmentFlag.AlignVCenter)
        layout.addSpacing(12)
        layout.addWidget(self.tabs)
        layout.addStretch(1)
        layout.addWidget(self.compiling)
        for name, picture in zip(FOLDING, ("fold-left", "fold-right"), strict=True):
            layout.addWidget(toggle(self.menus.named[name], picture, _FOLD_ICON_COLOUR, size=18))
        return bar

    def _make_strip_and_transport(self) -> None:
        self.strip = LessonStrip(self.lessons.guide, self.look)
        self.transport = Transport(self.session, self.look, self.menus.named)

    def _restore_geometry(self) -> None:
        """Take the size and the place that the window last had, as far as they fit today's screen."""
        self.resize(_USUAL_SIZE)
        saved = self.preferences.get("geometry", "").encode("ascii", "ignore")
        self.restoreGeometry(QByteArray.fromBase64(saved))
        keep_on_screen(self)

    def _connect_signals(self) -> None:
        session = self.session
        session.scene_changed.connect(self._show_scene)
        session.leaving_view.connect(finish_typing)
        session.leaving_view.connect(self._autosave_scene)
        session.busy_changed.connect(self._show_busy)
        session.failed.connect(self.report_failure)
        session.refused.connect(self._show_refusal)

        guide = self.lessons.guide
        guide.changed.connect(self.menus.show_state)
        guide.changed.connect(self._show_title)
        guide.changed.connect(self._make_room_for_words)
        self.lessons.editor.preview_asked.connect(self._preview)
        self.presenting.changed.connect(self._stop_drawing_while_covered)

        self.files.lesson_opened.connect(self.lessons.open)
        self.files.opening.connect(guide.leave)
        self.files.path_changed.connect(self._show_title)

        self.pages.sidebar_shown.connect(self.menus.named["sidebar"].setChecked)
        QApplication.styleHints().colorSchemeChanged.connect(self._restyle)

    @property
    def page(self) -> Page:
        """The page of the workspace on show."""
        return self.pages.current

    # The menus' commands

    def choose_theme(self, name: str) -> None:
        """Change to one of THEMES, and remember it."""
        self.preferences.set(theme=name)
        self._restyle()

    def present(self) -> None:
        """Enter presenter mode, or leave it."""
        self.presenting.toggle(self.look.theme, self.menus.named)

    def show_help(self, tab: int) -> None:
        help_window = self.findChild(HelpWindow) or HelpWindow(self, self.menus)
        help_window.tabs.setCurrentIndex(tab)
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

    def _show_claims(self) -> None:
        dialog = self.findChild(ClaimsDialog) or ClaimsDialog(self, self.session, self.look)
        dialog.show()

    def _choose_smooth(self) -> None:
        smooth = self.menus.named["smooth"].isChecked()
        self.preferences.set(smooth=smooth)
        self.session.set_smooth(smooth)

    def _fold(self, part: str) -> None:
        """Show or fold one of the parts in FOLDING, as its action is now ticked."""
        self.pages.choose(part, shown=self.menus.named[part].isChecked())

    @Slot(object, int)
    def _preview(self, lesson: Lesson, index: int) -> None:
        """Present a step of the lesson that is being edited."""
        self.lessons.preview(lesson, index)
        if self.presenting.presenter is None:
            self.present()

    # Qt's events

    def closeEvent(self, event: QCloseEvent) -> None:
        self._autosave_timer.stop()
        self._restyle_timer.stop()
        self.code.stop()
        self._autosave()
        self.preferences.close()
        self._close_other_windows()
        self.lessons.editor.rehearsal.close()
        self.lessons.guide.leave()
        self.exports.close()
        self.session.close()
        super().closeEvent(event)

    def _close_other_windows(self) -> None:
        self.presenting.stop()
        for child in self.findChildren(QWidget):
            if child.isWindow() and child.isVisible():
                child.close()
        if self.surface is not None:  # it has no parent, so it is not among the children
            self.surface.close()
            self.surface.deleteLater()
            self.surface = None

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange:
            self._stop_drawing_while_covered()
        super().changeEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        return move_focus(self, forward)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.strip.set_compact(self.height() < _LOW_HEIGHT)
        self._restyle_timer.start()

    # Following the session and the lesson

    @Slot(object)
    def _show_scene(self, scene: Scene) -> None:
        self.pages.show_scene(scene, Look(self.look.theme, self._stage_scale))
        self._stop_drawing_while_covered()
        self.tabs.setCurrentIndex(list(WORKSPACES).index(scene.view))
        self.menus.show_state()
        self._show_title()
        if scene.view in self.preferences.waiting:
            QTimer.singleShot(0, self, self.files.offer_last_scene)

    @Slot(bool)
    def _show_busy(self, busy: bool) -> None:
        """Show the compiling notice during a long wait, unless the wait may be for the user's own Python code."""
        self.compiling.setVisible(busy and (is_compiling() or not self.session.scene.runs_python))

    @Slot(str)
    def _show_refusal(self, message: str) -> None:
        """Show the message of a SettingError as a sentence."""
        self.banner.say(message[0].upper() + message[1:] + ".", error=True)

    @Slot(str)
    def report_failure(self, details: str) -> None:
        """Pause, show the last line of an unexpected error's traceback, and offer to copy all of it."""

        def copy_details() -> None:
            QApplication.clipboard().setText(f"hsgui {__version__}\n{details}")

        self.session.pause()
        lines = details.strip().splitlines()
        summary = lines[-1][:_LONGEST_FAILURE_SUMMARY] if lines else ""
        self.banner.say(
            f"Something went wrong, so the run is paused. Your scene is kept. {summary}",
            error=True,
            offer=("Copy details", copy_details),
        )

    @Slot()
    def _make_room_for_words(self) -> None:
        """Hide the workspace and the transport bar while a lesson's step has only words to show."""
        self._work_column.setStretchFactor(self.strip, int(self.strip.fills))
        focused = self.focusWidget()
        for part in (self.pages, self.transport):
            if self.strip.fills and focused is not None and part.isAncestorOf(focused):
                self.setFocus()  # or Qt would hand the keyboard to some control, which would then take Space
            part.setVisible(not self.strip.fills)

    @Slot()
    def _stop_drawing_while_covered(self) -> None:
        self.pages.set_covered(self.presenting.covers_window)

    @Slot()
    def _show_title(self) -> None:
        name = self._document_name().replace("[*]", "[*][*]")  # Qt takes a single [*] for its mark of unsaved changes
        self.setWindowTitle(f"{name} — hsgui" if name else "hsgui")

    def _document_name(self) -> str:
        """Return the title of the lesson, or else that of the scene, or else the name of the scene's file."""
        lesson = self.lessons.guide.lesson
        if lesson is not None:
            return lesson.title
        if self.session.scene.title:
            return self.session.scene.title
        return self.files.path.name if self.files.path else ""

    # Theme and scale

    def _chosen_look(self) -> Look:
        chosen_theme = {"light": LIGHT, "dark": DARK}.get(self.preferences.get("theme", ""))
        return Look(chosen_theme or style.system_theme())

    def _scale_for_size(self) -> float:
        """Return the scale of the plots' type and markers that suits the window's size."""
        is_large = self.width() >= _LARGE_SIZE.width() and self.height() >= _LARGE_SIZE.height()
        return _LARGE_SCALE if is_large else 1.0

    @Slot()
    def _restyle(self) -> None:
        """Make the pages and the bars anew if the theme or the scale has changed.

        Widgets take their colours and sizes when they are made, so the old ones cannot be updated.
        """
        if self._chosen_look() == self.look and self._scale_for_size() == self._stage_scale:
            return
        self._autosave()  # the new pages read their dividers from the preferences
        self.look = self._chosen_look()
        self._stage_scale = self._scale_for_size()
        self.pages.clear()
        style.apply_theme(self.look.theme)
        self._replace_strip_and_transport()
        self._show_scene(self.session.scene)

    def _replace_strip_and_transport(self) -> None:
        old_strip = self.strip
        old_transport = self.transport
        self._make_strip_and_transport()
        for old, new in ((old_strip, self.strip), (old_transport, self.transport)):
            self._work_column.replaceWidget(old, new)
            old.hide()
            old.deleteLater()
        self.strip.set_compact(self.height() < _LOW_HEIGHT)
        self.strip.show_step()
        self._make_room_for_words()

    # What returns at the next start

    def _last_scene(self, view: str) -> Scene:
        """Return the scene that a workspace had when the app last closed, or else its default scene."""
        return self.preferences.last_scene(view) or opening_scene(view)

    @Slot()
    def _autosave(self) -> None:
        """Write the scene, the dividers, any unsaved lesson and the window's place to the settings folder."""
        self._autosave_scene()
        self.pages.keep_layouts()
        self.lessons.editor.keep()
        geometry = bytes(self.saveGeometry().toBase64().data()).decode()
        self.preferences.set(view=self.session.scene.view, geometry=geometry)
        self._warn_about_settings()

    @Slot()
    def _autosave_scene(self) -> None:
        self.preferences.keep_scene(self.session.own_scene)

    def _warn_about_settings(self) -> None:
        """Say once that the settings folder cannot be written."""
        failure = self.preferences.failure
        if failure is not None and not self.settings_warning.message.text():
            self.settings_warning.say(
                f"Cannot write in {self.preferences.folder}: {cause(failure)}. Settings, scenes and unsaved lessons "
                "will not return at the next start, so save your work. HSGUI_SETTINGS can name another folder.",
                error=True,
            )


def _compiling_notice() -> QWidget:
    """Make the word “Compiling…” with a moving bar beside it. It begins hidden."""
    spinner = QProgressBar(minimum=0, maximum=0, textVisible=False)
    spinner.setMaximumWidth(90)
    spinner.setMinimumWidth(1)
    spinner.setAccessibleName("Compiling")
    notice = row(label("Compiling…", "help"), spinner, stretching=1)
    notice.setToolTip("This is needed only the first time")
    notice.hide()
    return notice

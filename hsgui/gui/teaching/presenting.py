"""Entering and leaving presenter mode, and the menus that set it up."""

import time
from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal, Slot
from PySide6.QtGui import QAction, QGuiApplication, QScreen
from PySide6.QtWidgets import QMenu, QWidget

from hsgui.gui.appearance.look import Theme
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.teaching.lectern import Lectern
from hsgui.gui.teaching.presenter import Presenter
from hsgui.lessons.exercise import MOST_CONTROLS, adjustable

_DISPLAY_SETTLING_MS = 150  # Qt tells of a display before it has moved windows off it, so ours are placed later
_NOTCH_FACTOR = 1.07  # how much larger one press of + makes the text of a slide
_SMALLEST_NOTCH = -2
_LARGEST_NOTCH = 4


def _show_full_screen(window: QWidget, screen: QScreen) -> None:
    window.hide()  # some systems will not move a full-screen window
    window.setScreen(screen)
    window.setGeometry(screen.geometry())
    window.showFullScreen()
    window.activateWindow()


class Presenting(QObject):
    """Opens and closes presenter mode's two windows.

    The `presenter` shows the slide to the audience. The lectern, on any second display, has the lecturer's notes and
    sliders.
    """

    changed = Signal()

    def __init__(self, window: QWidget, session: Session, guide: Guide, preferences: Preferences) -> None:
        super().__init__(window)
        self._window = window
        self._session = session
        self._guide = guide
        self._preferences = preferences
        self.presenter: Presenter | None = None
        self.lectern: Lectern | None = None
        self._make_lectern: Callable[[], Lectern] | None = None
        self._placing_timer = QTimer(self, singleShot=True, interval=_DISPLAY_SETTLING_MS)
        self._placing_timer.timeout.connect(self._place_windows)
        application = QGuiApplication.instance()
        assert isinstance(application, QGuiApplication)
        application.screenAdded.connect(self._displays_changed)
        application.screenRemoved.connect(self._displays_changed)

    @property
    def screen(self) -> QScreen:
        """The slide's display: the one that was chosen, if it is plugged in, or else one that the window is not on."""
        screens = QGuiApplication.screens()
        chosen_name = self._preferences.get("display", "")
        candidates = [each for each in screens if chosen_name and each.name() == chosen_name] or screens
        return next((each for each in candidates if each is not self._window.screen()), candidates[0])

    def _lectern_screen(self, slide_screen: QScreen) -> QScreen | None:
        """Return a display other than the slide's, and the main window's if possible."""
        others = [each for each in QGuiApplication.screens() if each is not slide_screen]
        if self._window.screen() in others:
            return self._window.screen()
        return others[0] if others else None

    @property
    def covers_window(self) -> bool:
        """Whether a presentation is going on, and the user has not turned to the main window, which then rests."""
        return self.presenter is not None and not self._window.isActiveWindow()

    def toggle(self, theme: Theme, actions: Mapping[str, QAction]) -> None:
        """Start presenting, or stop if a presentation is going on."""
        if self.presenter is not None:
            self.stop()
            return
        self.presenter = Presenter(self._window, self._session, self._guide, theme, actions)
        self.presenter.closed.connect(self._return_to_window)
        self.presenter.text_resized.connect(self.resize_text)
        self._make_lectern = partial(Lectern, self.presenter, self._session, self._guide, theme, began=time.monotonic())
        self.resize_text(0)  # to the size that was last chosen
        self._place_windows()

    def stop(self) -> None:
        if self.presenter is not None:
            self.presenter.close()

    @Slot()
    def _return_to_window(self) -> None:
        """Tidy up once the slide's window has closed."""
        self._close_lectern()
        self.presenter = None
        self._make_lectern = None
        self._guide.offer_scene()  # a step of text alone would leave the main window without one
        self._window.activateWindow()
        self.changed.emit()

    @Slot(int)
    def resize_text(self, notches: int) -> None:
        """Make the slides' text larger by so many notches, or smaller if that is negative, and remember the size."""
        notch = self._preferences.get("text-size", 0) + notches
        notch = min(max(notch, _SMALLEST_NOTCH), _LARGEST_NOTCH)
        self._preferences.set(**{"text-size": notch})
        if self.presenter is not None:
            self.presenter.set_text_size(_NOTCH_FACTOR**notch)

    @Slot()
    def _displays_changed(self) -> None:
        if self.lectern is not None:
            self.lectern.hide()  # at once, or the notes might be moved onto the projector
        self._placing_timer.start()

    @Slot()
    def _place_windows(self) -> None:
        """Put the slide on its display, and the lectern on another if there is one. They never share a display."""
        if self.presenter is None or self._make_lectern is None:
            return
        slide_screen = self.screen
        lectern_screen = self._lectern_screen(slide_screen)
        self._close_lectern()
        _show_full_screen(self.presenter, slide_screen)
        if lectern_screen is not None:
            self.lectern = self._make_lectern()
            self.lectern.destroyed.connect(self._forget_lectern)
            _show_full_screen(self.lectern, lectern_screen)
        self.changed.emit()

    @Slot()
    def _forget_lectern(self) -> None:
        self.lectern = None

    def _close_lectern(self) -> None:
        if self.lectern is not None:
            self.lectern.destroyed.disconnect(self._forget_lectern)
            self.lectern.close()
            self.lectern = None

    def fill_displays(self, menu: QMenu) -> None:
        """List the displays in the menu, with a tick beside the one that the slide goes to."""
        menu.clear()
        for number, screen in enumerate(QGuiApplication.screens(), start=1):
            text = f"Display {number}: {screen.name()} ({screen.size().width()} × {screen.size().height()})"
            action = menu.addAction(text.replace("&", "&&"), partial(self._preferences.set, display=screen.name()))
            action.setCheckable(True)
            action.setChecked(screen is self.screen)

    def fill_controls(self, menu: QMenu) -> None:
        """List the scene's parameters in the menu, with a tick beside each that has a slider on the slide."""
        menu.clear()
        scene = self._session.scene
        offered = adjustable(scene)
        picked = [name for name in scene.display.controls if name in offered]
        for name, parameter in offered.items():
            is_picked = name in picked
            after_click = tuple(other for other in picked if other != name) if is_picked else (*picked, name)
            action = menu.addAction(parameter.label, partial(self._pick_controls, after_click))
            action.setCheckable(True)
            action.setChecked(is_picked)
            action.setEnabled(is_picked or len(picked) < MOST_CONTROLS)
        if not offered:
            menu.addAction("This workspace has no sliders for a slide").setEnabled(False)

    def _pick_controls(self, controls: tuple[str, ...]) -> None:
        self._session.edit(self._session.scene.with_display(controls=controls))

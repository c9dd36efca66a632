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

_SETTLING_MS = 150
_NOTCH = 1.07  # how much larger one press of + makes the text of a slide


def _fill(window: QWidget, screen: QScreen) -> None:
    window.hide()  # some systems will not move a full-screen window
    window.setScreen(screen)
    window.setGeometry(screen.geometry())
    window.showFullScreen()
    window.activateWindow()


class Presenting(QObject):
    changed = Signal()

    def __init__(self, window: QWidget, session: Session, guide: Guide, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._session, self._guide, self._preferences = window, session, guide, preferences
        self.presenter: Presenter | None = None
        self.lectern: Lectern | None = None
        self._make_lectern: Callable[[], Lectern] | None = None
        # Qt tells of a display before it has moved windows off it, so they are placed a moment later.
        self._replacing = QTimer(self, singleShot=True, interval=_SETTLING_MS)
        self._replacing.timeout.connect(self._place)
        application = QGuiApplication.instance()
        assert isinstance(application, QGuiApplication)
        application.screenAdded.connect(self._displays_changed)
        application.screenRemoved.connect(self._displays_changed)

    @property
    def screen(self) -> QScreen:
        """The display that was chosen, if it is plugged in; or else one that the window is not on."""
        name, own = self._preferences.get("display", ""), self._window.screen()
        return min(QGuiApplication.screens(), key=lambda each: (not name or each.name() != name, each is own))

    @property
    def covers_window(self) -> bool:
        return self.presenter is not None and not self._window.isActiveWindow()

    def toggle(self, theme: Theme, actions: Mapping[str, QAction]) -> None:
        if self.presenter is not None:
            self.stop()
            return
        self.presenter = Presenter(self._window, self._session, self._guide, theme, actions)
        self.presenter.left.connect(self._forget)
        self.presenter.text_resized.connect(self.resize_text)
        self._make_lectern = partial(Lectern, self.presenter, self._session, self._guide, theme, time.monotonic())
        self.resize_text(0)
        self._place()

    def stop(self) -> None:
        if self.presenter is not None:
            self.presenter.close()

    @Slot(int)
    def resize_text(self, notches: int) -> None:
        notch = min(max(self._preferences.get("text-size", 0) + notches, -2), 4)
        self._preferences.set(**{"text-size": notch})
        if self.presenter is not None:
            self.presenter.set_text_size(_NOTCH**notch)

    @Slot()
    def _displays_changed(self) -> None:
        if self.lectern is not None:
            self.lectern.hide()  # at once, or the notes might be moved onto the projector
        self._replacing.start()

    @Slot()
    def _place(self) -> None:
        """The slide on its display, and the notes on another if there is one. Notes never share the slide's."""
        if self.presenter is None or self._make_lectern is None:
            return
        screen, own = self.screen, self._window.screen()
        others = sorted(
            (each for each in QGuiApplication.screens() if each is not screen), key=lambda each: each is not own
        )
        self._close_lectern()
        _fill(self.presenter, screen)
        if others:
            self.lectern = self._make_lectern()
            self.lectern.destroyed.connect(self._lose_lectern)
            _fill(self.lectern, others[0])
        self.changed.emit()

    @Slot()
    def _lose_lectern(self) -> None:
        self.lectern = None

    def _close_lectern(self) -> None:
        if self.lectern is not None:
            self.lectern.destroyed.disconnect(self._lose_lectern)
            self.lectern.close()
            self.lectern = None

    def fill_displays(self, menu: QMenu) -> None:
        menu.clear()
        for number, screen in enumerate(QGuiApplication.screens(), start=1):
            text = f"Display {number}: {screen.name()} ({screen.size().width()} × {screen.size().height()})"
            action = menu.addAction(text.replace("&", "&&"), partial(self._preferences.set, display=screen.name()))
            action.setCheckable(True)
            action.setChecked(screen is self.screen)

    def fill_controls(self, menu: QMenu) -> None:
        menu.clear()
        scene = self._session.scene
        offered = adjustable(scene)
        picked = [name for name in scene.display.controls if name in offered]
        for name, parameter in offered.items():
            toggled = tuple(other for other in picked if other != name) if name in picked else (*picked, name)
            action = menu.addAction(parameter.label, partial(self._pick, toggled))
            action.setCheckable(True)
            action.setChecked(name in picked)
            action.setEnabled(len(toggled) <= MOST_CONTROLS or name in picked)
        if not offered:
            menu.addAction("This workspace has no sliders for a slide").setEnabled(False)

    def _pick(self, controls: tuple[str, ...]) -> None:
        self._session.edit(self._session.scene.with_display(controls=controls))

    @Slot()
    def _forget(self) -> None:
        self._close_lectern()
        self.presenter = self._make_lectern = None
        self._guide.offer_scene()
        self._window.activateWindow()
        self.changed.emit()

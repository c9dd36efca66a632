"""Entering and leaving presenter mode, and the menus that set it up."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtGui import QAction, QGuiApplication, QScreen
from PySide6.QtWidgets import QMenu, QWidget

from hsgui.gui.appearance.look import Theme
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.teaching.guide import Guide
from hsgui.gui.teaching.presenter import MOST_CONTROLS, Presenter, adjustable


class Presenting(QObject):
    changed = Signal()

    def __init__(self, window: QWidget, session: Session, guide: Guide, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._session, self._guide, self._preferences = window, session, guide, preferences
        self.presenter: Presenter | None = None

    @property
    def screen(self) -> QScreen:
        """The display that was chosen, if it is plugged in, and otherwise the window's own."""
        name = self._preferences.get("display", "")
        return next((each for each in QGuiApplication.screens() if name and each.name() == name), self._window.screen())

    @property
    def covers_window(self) -> bool:
        same_display = self.presenter is not None and self.presenter.screen() is self._window.screen()
        return same_display and not self._window.isActiveWindow()

    def toggle(self, theme: Theme, actions: Mapping[str, QAction]) -> None:
        if self.presenter is not None:
            self.stop()
            return
        self.presenter = Presenter(self._window, self._session, self._guide, theme, actions)
        self.presenter.left.connect(self._forget)
        self.presenter.setScreen(self.screen)
        self.presenter.setGeometry(self.screen.geometry())
        self.presenter.showFullScreen()
        self.presenter.activateWindow()
        self.changed.emit()

    def stop(self) -> None:
        if self.presenter is not None:
            self.presenter.close()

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
            menu.addAction("This workspace has none").setEnabled(False)

    def _pick(self, controls: tuple[str, ...]) -> None:
        self._session.edit(self._session.scene.with_display(controls=controls))

    @Slot()
    def _forget(self) -> None:
        self.presenter = None
        self._window.activateWindow()
        self.changed.emit()

"""Keeps the keys of a clicker (a presenter's remote control) working, whichever control was last clicked."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QWidget

from hsgui.gui.controls.fields import TextBox

_CLICKER_KEYS = (Qt.Key.Key_PageDown, Qt.Key.Key_PageUp, Qt.Key.Key_Escape)


class ClickerKeys(QObject):
    """Passes Page Down, Page Up and Escape to `press` before any control in `window` can take them."""

    def __init__(self, window: QWidget, press: Callable[[QKeyEvent], None]) -> None:
        super().__init__(window)
        self._window = window
        self._press = press
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)

    @Slot(QWidget, QWidget)
    def _follow_focus(self, old: QWidget | None, new: QWidget | None) -> None:
        """Watch the keys of whichever of the window's controls has just been given the keyboard."""
        if new is not None and new is not self._window and new.window() is self._window:
            new.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent) or event.key() not in _CLICKER_KEYS:
            return False
        if event.key() == Qt.Key.Key_Escape and isinstance(watched, TextBox) and watched.has_unused_text:
            return False  # this press takes back the typing
        self._window.setFocus()  # so that Space plays again
        self._press(event)
        return True

"""How every control treats the keyboard, clicks and the wheel."""

from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QSlider, QWidget

from hsgui.gui.widgets.steady_area import hold_still

W = TypeVar("W", bound=QWidget)
_CLICKS = (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)
# These are shortcuts of the window, unless a control has the focus.
_CONTROL_KEYS = (Qt.Key.Key_Space, Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Home, Qt.Key.Key_End)


class _KeyAndWheelFilter(QObject):
    """Gives a focused control its keys, keeps a clicked one under the pointer, and passes the wheel on to its panel."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and event.key() in _CONTROL_KEYS:
            is_space_on_slider = event.key() == Qt.Key.Key_Space and isinstance(watched, QSlider)
            if not is_space_on_slider:
                event.accept()  # the key goes to the control, and not to the window's shortcut
        elif kind in _CLICKS and isinstance(watched, QWidget):
            hold_still(watched)
        elif kind == QEvent.Type.Wheel and not watched.property("scrolls"):
            event.ignore()  # the wheel scrolls the panel, and never changes a setting in passing
            return True
        return False


def as_control(widget: W, name: str, scrolls: bool = False) -> W:
    """Give a widget its accessible name and the behaviour that all our controls share, and return it.

    A click leaves the keyboard with the run, so Space still plays. Reached by Tab, the widget gets the keys.
    It gets the wheel only if it `scrolls`.
    """
    widget.setAccessibleName(name)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.setProperty("scrolls", scrolls)
    widget.installEventFilter(_KeyAndWheelFilter(widget))
    return widget

"""What all our windows have in common: they fit their screen, and Tab follows the visual order."""

from PySide6.QtCore import QMargins, QRect, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QWidget

from hsgui.gui.widgets.tab_order import move_focus

_USUAL_FRAME = QMargins(2, 32, 2, 2)  # a window's own frame is not known until it is on show


def _shrink_to_screen(window: QWidget) -> QRect:
    """Make the window small enough for its screen, and return the part of the screen that it may take."""
    room = window.screen().availableGeometry().marginsRemoved(_USUAL_FRAME)
    window.resize(window.size().boundedTo(room.size()))
    return room


def keep_on_screen(window: QWidget) -> None:
    """Shrink and move the window as little as needed for all of it, with its frame, to lie on its screen."""
    if window.windowState() & (Qt.WindowState.WindowMaximized | Qt.WindowState.WindowFullScreen):
        return
    room = _shrink_to_screen(window)
    place = QRect(window.geometry())
    place.moveLeft(max(room.left(), min(place.left(), room.right() + 1 - place.width())))
    place.moveTop(max(room.top(), min(place.top(), room.bottom() + 1 - place.height())))
    if place != window.geometry() and window.testAttribute(Qt.WidgetAttribute.WA_Moved):
        window.setGeometry(place)  # a window that was never placed is left to the system


class Dialog(QDialog):
    """A dialog that opens within its screen, and in which Tab follows the visual order."""

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            _shrink_to_screen(self)
        super().showEvent(event)  # which places it over its parent, within the screen

    def focusNextPrevChild(self, forward: bool) -> bool:
        return move_focus(self, forward)

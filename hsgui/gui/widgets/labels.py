"""Plain-text labels, and what sets the text and the style of a widget."""

import sys

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMenu, QPushButton, QToolButton, QWidget


def label(text: str = "", kind: str = "", wrap: bool = False) -> QLabel:
    """Make a label that shows plain text, even if that looks like HTML. `kind` picks a rule of the style sheet."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("kind", kind)
    widget.setWordWrap(wrap)
    if wrap:
        widget.setMinimumWidth(1)
    return widget


def in_native_keys(text: str) -> str:
    """Return the text with its keys named as on this system. Qt's Ctrl is the Command key on a Mac."""
    return text.replace("Ctrl", "Cmd") if sys.platform == "darwin" else text


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet selects on, and apply the style sheet again if that changed it."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def attach_menu(opener: QPushButton | QToolButton, menu: QMenu) -> None:
    """Have a button open a menu, and look idle again once the menu has closed."""

    def end_hover() -> None:
        # Qt does not tell the button that the pointer has left it for the menu, so it would stay highlighted.
        opener.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False)
        opener.update()

    opener.setMenu(menu)
    menu.aboutToHide.connect(end_hover)

"""Push buttons, icon buttons, toggles and check boxes."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QCheckBox, QPushButton, QToolButton

from hsgui.gui.appearance.style import icon
from hsgui.gui.widgets.control import as_control


def button(text: str, act: Callable[[], object], primary: bool = False) -> QPushButton:
    """Make a push button that calls `act`. A `primary` one is highlighted."""
    widget = as_control(QPushButton(text), text)
    widget.setProperty("primary", primary)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: act())
    return widget


def icon_button(
    picture: str, colour: str, name: str, act: Callable[[], object] | QAction, size: int = 20
) -> QToolButton:
    """Make a button that shows only the icon named `picture`. Its tooltip gives `name`, and any shortcut."""
    widget = as_control(QToolButton(), name)
    widget.setIcon(icon(picture, colour))
    widget.setIconSize(QSize(size, size))
    if isinstance(act, QAction):
        keys = act.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        widget.setToolTip(f"{name} ({keys})" if keys else name)
        widget.clicked.connect(act.trigger)
    else:
        widget.setToolTip(name)
        widget.clicked.connect(lambda: act())
    return widget


def toggle(action: QAction, picture: str, colour: str, text: str = "", size: int = 20) -> QToolButton:
    """Make a button that stays down while a checkable action is on."""
    widget = icon_button(picture, colour, action.text().replace("&", ""), action, size)
    widget.setText(text)
    widget.setProperty("kind", "toggle" if text else "")
    widget.setToolButtonStyle(
        Qt.ToolButtonStyle.ToolButtonTextBesideIcon if text else Qt.ToolButtonStyle.ToolButtonIconOnly
    )
    widget.setCheckable(True)
    widget.setChecked(action.isChecked())
    action.toggled.connect(widget.setChecked)
    return widget


def check_box(text: str, act: Callable[[bool], object]) -> QCheckBox:
    """Make a check box. `act` is called when the user clicks it, but not by `setChecked`."""
    widget = as_control(QCheckBox(text), text)
    widget.clicked.connect(lambda: act(widget.isChecked()))
    return widget

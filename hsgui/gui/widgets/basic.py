"""Labels, buttons, lists, sliders and tabs that all treat the keyboard and the wheel alike, and rows to put them in."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QMouseEvent, QStandardItemModel
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QMenu,
    QPushButton,
    QSizePolicy,
    QSlider,
    QStyle,
    QTabBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from hsgui.gui.appearance.style import icon
from hsgui.gui.widgets.steady_area import hold_still

W = TypeVar("W", bound=QWidget)
Margins = tuple[int, int, int, int]  # left, top, right, bottom
_HANDLE_RADIUS = 8  # of a slider, in pixels: the handle's centre stays this far from each end
_LIST_PADDING = 24  # pixels beside the longest entry of an open list
_HEADING = object()  # stands for the value of a list's heading, which cannot be chosen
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


def button(text: str, act: Callable[[], object], primary: bool = False) -> QPushButton:
    """Make a push button that calls `act`. A `primary` one is highlighted."""
    widget = as_control(QPushButton(text), text)
    widget.setProperty("primary", primary)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: act())
    return widget


def tool(picture: str, colour: str, name: str, act: Callable[[], object] | QAction, size: int = 20) -> QToolButton:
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
    widget = tool(picture, colour, action.text().replace("&", ""), action, size)
    widget.setText(text)
    widget.setProperty("kind", "toggle" if text else "")
    widget.setToolButtonStyle(
        Qt.ToolButtonStyle.ToolButtonTextBesideIcon if text else Qt.ToolButtonStyle.ToolButtonIconOnly
    )
    widget.setCheckable(True)
    widget.setChecked(action.isChecked())
    action.toggled.connect(widget.setChecked)
    return widget


def attach_menu(opener: QPushButton | QToolButton, menu: QMenu) -> None:
    """Have a button open a menu, and look idle again once the menu has closed."""

    def end_hover() -> None:
        # Qt does not tell the button that the pointer has left it for the menu, so it would stay highlighted.
        opener.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False)
        opener.update()

    opener.setMenu(menu)
    menu.aboutToHide.connect(end_hover)


def tick(text: str, act: Callable[[bool], object]) -> QCheckBox:
    """Make a check box. `act` is called when the user clicks it, but not by `setChecked`."""
    widget = as_control(QCheckBox(text), text)
    widget.clicked.connect(lambda: act(widget.isChecked()))
    return widget


def line_up(
    layout: QBoxLayout,
    *widgets: QWidget,
    stretching: QWidget | None = None,
    gap: int = 0,
    margins: Margins = (0, 0, 0, 0),
) -> QBoxLayout:
    """Add the widgets to a layout, and return it. The `stretching` one takes any spare room."""
    layout.setContentsMargins(*margins)
    layout.setSpacing(gap)
    for widget in widgets:
        layout.addWidget(widget, int(widget is stretching))
    return layout


def _holder_of(layout: QBoxLayout, widgets: Sequence[QWidget], stretching: int, gap: int) -> QWidget:
    holder = QWidget()
    holder.setLayout(layout)
    stretching_widget = widgets[stretching] if 0 <= stretching < len(widgets) else None
    line_up(layout, *widgets, stretching=stretching_widget, gap=gap)
    return holder


def row(*widgets: QWidget, stretching: int = 0) -> QWidget:
    """Put the widgets side by side. The one at index `stretching` takes any spare room; with -1 they share it."""
    return _holder_of(QHBoxLayout(), widgets, stretching, gap=6)


def column(*widgets: QWidget, stretching: int = 0) -> QWidget:
    """Put the widgets one below another. `stretching` is as for `row`."""
    return _holder_of(QVBoxLayout(), widgets, stretching, gap=0)


class Choice(QComboBox):
    """A drop-down list of (value, text) entries. `act` gets the value that the user chooses, but none set by code."""

    def __init__(self, name: str, act: Callable[[Any], Any], entries: Iterable[tuple[Any, str]] = ()) -> None:
        super().__init__()
        as_control(self, name)
        self.setMaxVisibleItems(24)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(64)
        self._values: list[Any] = []
        self._groups: dict[str, list[tuple[Any, str]]] = {}
        self.offer({"": entries})
        self.activated.connect(lambda index: act(self._values[index]))

    def offer(self, groups: Mapping[str, Iterable[tuple[Any, str]]]) -> None:
        """Replace the entries with these, which are given by heading. An empty heading is not shown."""
        listed = {heading: list(entries) for heading, entries in groups.items()}
        if listed == self._groups:
            return
        self.clear()
        self._groups = listed
        self._values = []
        for heading, entries in listed.items():
            if heading:
                self._add_entry(_HEADING, heading.upper())
            for value, text in entries:
                self._add_entry(value, text)

    def _add_entry(self, value: object, text: str) -> None:
        self.addItem(text)
        model = self.model()
        assert isinstance(model, QStandardItemModel)
        model.item(len(self._values)).setEnabled(value is not _HEADING)
        self._values.append(value)

    def show_value(self, value: Any) -> None:
        """Select the entry with that value, or none if it is not listed."""
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + _LIST_PADDING)
        super().showPopup()


class Slider(QSlider):
    """A horizontal slider whose handle jumps to where it is clicked."""

    def __init__(self, name: str, steps: int = 1000) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        as_control(self, name)
        self.setRange(0, steps)
        self.setSingleStep(max(1, steps // 100))

    def show_value(self, value: int) -> None:
        """Move the handle without sending a signal, unless the user is holding it."""
        if not self.isSliderDown():
            blocked = self.blockSignals(True)
            self.setValue(value)
            self.blockSignals(blocked)

    @property
    def _track_length(self) -> int:
        return self.width() - 2 * _HANDLE_RADIUS

    def pixel_of(self, value: int) -> int:
        """Return the x of the handle's centre at that value."""
        along = QStyle.sliderPositionFromValue(self.minimum(), self.maximum(), value, self._track_length)
        return _HANDLE_RADIUS + along

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            along = round(event.position().x()) - _HANDLE_RADIUS
            self.setValue(QStyle.sliderValueFromPosition(self.minimum(), self.maximum(), along, self._track_length))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)


class Tabs(QTabBar):
    """A bar of tabs. `act` gets the index that the user chooses, but none set by `show_tabs`."""

    def __init__(self, name: str, act: Callable[[int], object]) -> None:
        super().__init__()
        as_control(self, name)
        self.currentChanged.connect(act)

    def show_tabs(self, titles: Sequence[str], current: int) -> None:
        self.blockSignals(True)
        while self.count() > len(titles):
            self.removeTab(0)
        for index, title in enumerate(titles):
            if index < self.count():
                self.setTabText(index, title)
            else:
                self.addTab(title)
        self.setCurrentIndex(int(current))
        self.blockSignals(False)

"""Small widgets with the app's habits built in."""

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
Margins = tuple[int, int, int, int]
_CLICKS = (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)
_OWN_KEYS = (Qt.Key.Key_Space, Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Home, Qt.Key.Key_End)


class _KeyAndWheelFilter(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and event.key() in _OWN_KEYS:
            if event.key() != Qt.Key.Key_Space or not isinstance(watched, QSlider):
                event.accept()
        elif kind in _CLICKS and isinstance(watched, QWidget):
            hold_still(watched)
        elif kind == QEvent.Type.Wheel and not watched.property("scrolls"):
            event.ignore()  # the wheel scrolls the panel, and never changes a setting in passing
            return True
        return False


def as_control(widget: W, name: str, scrolls: bool = False) -> W:
    """A click leaves the keyboard with the run, so Space still plays. Reached by Tab, the widget gets the keys."""
    widget.setAccessibleName(name)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.setProperty("scrolls", scrolls)
    widget.installEventFilter(_KeyAndWheelFilter(widget))
    return widget


def label(text: str = "", kind: str = "", wrap: bool = False) -> QLabel:
    """Always plain text, whatever the text looks like."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("kind", kind)
    widget.setWordWrap(wrap)
    if wrap:
        widget.setMinimumWidth(1)
    return widget


def in_native_keys(text: str) -> str:
    """Qt's Ctrl is the Command key on a Mac."""
    return text.replace("Ctrl", "Cmd") if sys.platform == "darwin" else text


def restyle(widget: QWidget, name: str, value: object) -> None:
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def button(text: str, act: Callable[[], Any], primary: bool = False) -> QPushButton:
    widget = as_control(QPushButton(text), text)
    widget.setProperty("primary", primary)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: act())
    return widget


def tool(picture: str, colour: str, name: str, act: Callable[[], Any] | QAction, size: int = 20) -> QToolButton:
    widget = as_control(QToolButton(), name)
    widget.setIcon(icon(picture, colour))
    widget.setIconSize(QSize(size, size))
    keys = act.shortcut().toString(QKeySequence.SequenceFormat.NativeText) if isinstance(act, QAction) else ""
    widget.setToolTip(f"{name} ({keys})" if keys else name)
    widget.clicked.connect(act.trigger if isinstance(act, QAction) else lambda: act())
    return widget


def toggle(action: QAction, picture: str, colour: str, text: str = "", size: int = 20) -> QToolButton:
    """A button that stays down while a checkable action is on."""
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


def tick(text: str, act: Callable[[bool], Any]) -> QCheckBox:
    """`act` hears of the user's clicks alone, not of `setChecked`."""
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
    layout.setContentsMargins(*margins)
    layout.setSpacing(gap)
    for widget in widgets:
        layout.addWidget(widget, int(widget is stretching))
    return layout


def row(*widgets: QWidget, stretching: int = 0) -> QWidget:
    line_up(QHBoxLayout(holder := QWidget()), *widgets, stretching=dict(enumerate(widgets)).get(stretching), gap=6)
    return holder


def column(*widgets: QWidget, stretching: int = 0) -> QWidget:
    line_up(QVBoxLayout(holder := QWidget()), *widgets, stretching=dict(enumerate(widgets)).get(stretching))
    return holder


class Choice(QComboBox):
    """A list of (value, text), with optional headings. `act` hears of the user's choices alone."""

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
        listed = {heading: list(entries) for heading, entries in groups.items()}
        if listed == self._groups:
            return
        self.clear()
        self._groups, self._values = listed, []
        model = self.model()
        assert isinstance(model, QStandardItemModel)
        for heading, entries in listed.items():
            for value, text in ([(self, heading.upper())] if heading else []) + entries:
                self.addItem(text)
                model.item(len(self._values)).setEnabled(value is not self)
                self._values.append(value)

    def show_value(self, value: Any) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()


class Slider(QSlider):
    """It jumps to where it is clicked."""

    def __init__(self, name: str, steps: int = 1000) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        as_control(self, name)
        self.setRange(0, steps)
        self.setSingleStep(max(1, steps // 100))

    def show_value(self, value: int) -> None:
        if not self.isSliderDown():
            blocked = self.blockSignals(True)
            self.setValue(value)
            self.blockSignals(blocked)

    def pixel_of(self, value: int) -> int:
        return 8 + QStyle.sliderPositionFromValue(self.minimum(), self.maximum(), value, self.width() - 16)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            x = round(event.position().x()) - 8
            self.setValue(QStyle.sliderValueFromPosition(self.minimum(), self.maximum(), x, self.width() - 16))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)


class Tabs(QTabBar):
    """`act` hears of the user's choices alone."""

    def __init__(self, name: str, act: Callable[[int], Any]) -> None:
        super().__init__()
        as_control(self, name)
        self.currentChanged.connect(act)

    def show_tabs(self, titles: Sequence[str], current: int) -> None:
        self.blockSignals(True)
        while self.count() > len(titles):
            self.removeTab(0)
        for index, title in enumerate(titles):
            self.setTabText(index, title) if index < self.count() else self.addTab(title)
        self.setCurrentIndex(int(current))
        self.blockSignals(False)

"""Controls that choose one of several values: a drop-down list, a slider and tabs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QStandardItemModel
from PySide6.QtWidgets import QComboBox, QSizePolicy, QSlider, QStyle, QTabBar

from hsgui.gui.widgets.control import as_control

_HANDLE_RADIUS = 8  # of a slider, in pixels: the handle's centre stays this far from each end
_LIST_PADDING = 24  # pixels beside the longest entry of an open list
_HEADING = object()  # stands for the value of a list's heading, which cannot be chosen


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

"""A scrolling column in which the control that was just clicked stays under the pointer."""

from functools import partial

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtWidgets import QApplication, QHBoxLayout, QScrollArea, QSizePolicy, QSpacerItem, QWidget
from shiboken6 import isValid

_CORRECTION = QEvent.Type(QEvent.registerEventType())
_LAYOUT_MS = 30  # a new size passes up through nested layouts in several rounds of events


class _MoveWatcher(QObject):
    """Asks the area for a correction whenever a watched widget moves."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Move and (area := self.parent()) is not None:
            QCoreApplication.postEvent(area, QEvent(_CORRECTION))  # handled before the next painting
        return False


class SteadyArea(QScrollArea):
    """A scroll area that scrolls by as much as the things above the clicked control grow or shrink.

    Where it cannot scroll that far, it leaves a gap at that end until the pointer has left.
    """

    def __init__(self, column: QWidget) -> None:
        super().__init__()
        self._column = column
        self._held: QWidget | None = None
        self._held_y = 0  # within the column
        self._watcher: _MoveWatcher | None = None
        self._strut = QSpacerItem(0, 0)  # it keeps the content tall enough for the scrolled position
        self.content = QWidget()
        self._row = QHBoxLayout(self.content)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(0)
        self._row.addWidget(column, 1)
        self._row.addItem(self._strut)
        self.setWidget(self.content)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def hold(self, control: QWidget) -> None:
        """Keep that control where it is on the screen."""
        self._held_y = control.mapTo(self._column, QPoint()).y()
        self._scroll_to(self._offset)
        if control is self._held:  # a filter that is installed during an event makes Qt call the others again
            return
        self._stop_watching()
        self._held = control
        self._watcher = _MoveWatcher(self)
        widget: QWidget | None = control
        while widget is not None and widget is not self._column:
            widget.installEventFilter(self._watcher)
            widget = widget.parentWidget()

    def event(self, event: QEvent) -> bool:
        if event.type() == _CORRECTION:
            self._correct()
            return True
        return super().event(event)

    def leaveEvent(self, event: QEvent) -> None:
        if self._held is not None and QApplication.activePopupWidget() is None:
            self._stop_watching()
            self._make_room(gap=0, height=0)

    def _stop_watching(self) -> None:
        if self._watcher is not None:
            self._watcher.deleteLater()
        self._held = None
        self._watcher = None

    @property
    def _offset(self) -> int:
        """How much of the column is above the area. It is negative while there is a gap."""
        return self.verticalScrollBar().value() - self._row.contentsMargins().top()

    def _correct(self) -> None:
        """Scroll by as much as the held control has moved within the column."""
        control = self._held
        if control is None or not isValid(control) or not control.isVisible():
            return
        y = control.mapTo(self._column, QPoint()).y()
        shift = y - self._held_y
        self._held_y = y
        if shift:
            self._scroll_to(self._offset + shift)

    def _scroll_to(self, offset: int) -> None:
        """Put that many pixels of the column above the area, adding empty room if the column does not reach."""
        if offset > 0:
            self._make_room(gap=0, height=offset + self.viewport().height())
        else:
            self._make_room(gap=-offset, height=0)
        bar = self.verticalScrollBar()
        bar.setMaximum(max(bar.maximum(), offset))  # Qt works out the range only later
        bar.setValue(max(0, offset))

    def _make_room(self, gap: int, height: int) -> None:
        """Leave a `gap` above the column, and make the content at least `height` tall."""
        self._strut.changeSize(0, height, QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Minimum)
        self._row.setContentsMargins(0, gap, 0, 0)
        self._row.invalidate()


def bring_into_view(widget: QWidget) -> None:
    """Scroll a steady area just far enough to show the whole of a widget in it, once that has been laid out."""
    if (area := _area_of(widget)) is not None:
        QTimer.singleShot(_LAYOUT_MS, widget, partial(area.ensureWidgetVisible, widget, 0, 0))


def hold_still(control: QWidget) -> None:
    """Keep a control that is being clicked under the pointer, if it is in a steady area."""
    if (area := _area_of(control)) is not None:
        area.hold(control)


def _area_of(widget: QWidget) -> SteadyArea | None:
    parent = widget.parentWidget()
    while parent is not None and not parent.isWindow():
        if isinstance(parent, SteadyArea):
            return parent
        parent = parent.parentWidget()
    return None

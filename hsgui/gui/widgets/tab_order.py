"""The order of the Tab key, worked out from where the controls stand at the moment that it is pressed."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary, ref

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QWidget

# For each window, the widget that last gave the keyboard back to it.
_released: WeakKeyDictionary[QWidget, ref[QWidget]] = WeakKeyDictionary()


def _in_reading_order(siblings: list[QWidget]) -> Iterator[QWidget]:
    """Yield the widgets row by row, and each row from the left."""
    row: list[QWidget] = []
    for widget in sorted(siblings, key=QWidget.y):
        if row and widget.y() >= min(each.geometry().bottom() for each in row):
            yield from sorted(row, key=QWidget.x)
            row = []
        row.append(widget)
    yield from sorted(row, key=QWidget.x)


def _descendants(parent: QWidget) -> Iterator[QWidget]:
    """Yield what is on show within the widget. A group, such as the sidebar, is finished before the next begins."""
    children = parent.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
    for child in _in_reading_order([each for each in children if each.isVisible() and not each.isWindow()]):
        yield child
        yield from _descendants(child)


def _takes_tab(widget: QWidget) -> bool:
    wants_tab = widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value
    return bool(wants_tab) and widget.isEnabled() and widget.focusProxy() is None


def release_focus(widget: QWidget) -> None:
    """Give the keyboard back to the widget's window. The next Tab goes on from the widget.

    If nothing had the focus, Qt would hand it to the first control after any dialog, and that would then take Space.
    """
    window = widget.window()
    window.setFocus()
    _released[window] = ref(widget)


def move_focus(window: QWidget, forward: bool) -> bool:
    """Give the keyboard to the next or the previous control, and return whether there is one."""
    widgets = list(_descendants(window))
    if not forward:
        widgets.reverse()
    focused: QWidget | None = window.focusWidget()
    released = _released.pop(window, None)
    if focused is window and released is not None:
        focused = released()
    start = widgets.index(focused) + 1 if focused in widgets else 0
    for widget in widgets[start:] + widgets[:start]:
        if _takes_tab(widget):
            widget.setFocus(Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason)
            for area in window.findChildren(QScrollArea):
                if area.isAncestorOf(widget):
                    area.ensureWidgetVisible(widget)
            return True
    return False

"""Putting widgets in rows and columns."""

from collections.abc import Sequence

from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QVBoxLayout, QWidget

Margins = tuple[int, int, int, int]  # left, top, right, bottom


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

"""Where panels go. A layout is a panel's name, or a `Split` or `Tabbed` of further layouts."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from hsgui.gui.panels.panel import Panel
from hsgui.gui.widgets.basic import as_control, column, row


class Split(NamedTuple):
    name: str  # under which a dragged divider is remembered
    vertical: bool
    parts: tuple[tuple["Layout", int], ...]  # with their shares of the room; 0 is just what the part needs


class Tabbed(NamedTuple):
    name: str
    pages: tuple[tuple[str, "Layout"], ...]  # with their titles


Layout = str | Split | Tabbed


def across(name: str, *parts: tuple[Layout, int]) -> Split:
    return Split(name, False, parts)


def down(name: str, *parts: tuple[Layout, int]) -> Split:
    return Split(name, True, parts)


_GROUPS: dict[str, Layout] = {"schedules": down("schedules", ("bandwidth", 1), ("rates", 1))}


def arranged(names: Sequence[str]) -> Layout:
    """The first panel is largest, with the others beside it, a score above and a caption below."""
    parts: list[tuple[Layout, int]] = [
        (_GROUPS.get(name, name), 1) for name in names if name not in ("score", "caption")
    ]
    if len(parts) > 1:
        parts = [(across("chosen", (parts[0][0], 62), (down("others", *parts[1:]), 38)), 1)]
    return down("", *[("score", 0)] * ("score" in names), *parts, *[("caption", 0)] * ("caption" in names))


def build(layout: Layout, panel: Callable[[str], Panel]) -> QWidget:
    if isinstance(layout, str):
        return panel(layout)
    if isinstance(layout, Tabbed):
        tabs = QTabWidget()
        tabs.setObjectName(layout.name)
        as_control(tabs.tabBar(), ", ".join(title for title, _ in layout.pages))
        for title, page in layout.pages:
            tabs.addTab(build(page, panel), title)
            if isinstance(page, str):
                panel(page).legend.show_keys([], "")
        return tabs
    widgets, shares = [build(part, panel) for part, _ in layout.parts], [share for _, share in layout.parts]
    if not all(shares):
        return (column if layout.vertical else row)(*widgets, stretching=shares.index(max(shares)))
    return splitter(layout.name, layout.vertical, widgets, shares)


def splitter(name: str, vertical: bool, widgets: Sequence[QWidget], shares: Sequence[int]) -> QSplitter:
    split = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    split.setObjectName(name)
    split.setHandleWidth(1)
    split.setChildrenCollapsible(False)
    for index, widget in enumerate(widgets):
        split.addWidget(widget)
        split.setStretchFactor(index, 1)
    split.setSizes([share * 100 for share in shares])
    return split


def dividers(root: QWidget) -> dict[str, list[int]]:
    """Where each divider stands, and which tabs are chosen."""
    state = {split.objectName(): split.sizes() for split in root.findChildren(QSplitter) if split.objectName()}
    return state | {tabs.objectName(): [tabs.currentIndex()] for tabs in root.findChildren(QTabWidget)}


def restore_dividers(root: QWidget, state: Mapping[str, list[int]]) -> None:
    for name, numbers in state.items():
        if isinstance(numbers, list) and numbers and all(isinstance(n, int) and 0 <= n < 10**5 for n in numbers):
            split, tabs = root.findChild(QSplitter, name), root.findChild(QTabWidget, name)
            if split is not None and len(numbers) == split.count() and all(numbers):
                split.setSizes([10 * number for number in numbers])
            if tabs is not None:
                tabs.setCurrentIndex(numbers[0])

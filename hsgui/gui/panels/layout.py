"""Descriptions of where panels go, and the widgets that are built from them.

A layout is a panel's name, or a `Split` or `Tabbed` of further layouts.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from hsgui.gui.panels.panel import Panel
from hsgui.gui.widgets.control import as_control
from hsgui.gui.widgets.folding_tabs import FoldingTabs
from hsgui.gui.widgets.layouts import column, row

_SIZE_LIMIT = 10**5  # a remembered size as large as this is taken to be corrupt


class Split(NamedTuple):
    """Layouts side by side, or one above another. If every part has a share, the user can drag the dividers."""

    name: str  # under which a dragged divider is remembered; with "", it is not
    vertical: bool
    parts: tuple[tuple["Layout", int], ...]  # with their shares of the room; 0 is just what the part needs


class Tabbed(NamedTuple):
    """Layouts that take turns behind tabs."""

    name: str  # under which the chosen tab is remembered
    pages: tuple[tuple[str, "Layout"], ...]  # with their titles


Layout = str | Split | Tabbed


def across(name: str, *parts: tuple[Layout, int]) -> Split:
    """Put the parts side by side, each with its share of the width."""
    return Split(name, vertical=False, parts=parts)


def down(name: str, *parts: tuple[Layout, int]) -> Split:
    """Put the parts one above another, each with its share of the height."""
    return Split(name, vertical=True, parts=parts)


def with_caption(name: str) -> Layout:
    """Put the caption beneath a panel."""
    return down("", (name, 1), ("caption", 0))


def build(layout: Layout, panel: Callable[[str], Panel]) -> QWidget:
    """Make the widgets of a layout. `panel` returns the panel of a name, and the same one each time."""
    if isinstance(layout, str):
        return panel(layout)
    if isinstance(layout, Tabbed):
        return _build_tabs(layout, panel)
    widgets = [build(part, panel) for part, _ in layout.parts]
    shares = [share for _, share in layout.parts]
    if all(shares):
        return RememberingSplitter(layout.name, layout.vertical, widgets, shares)
    arrange = column if layout.vertical else row
    return arrange(*widgets, stretching=shares.index(max(shares)))


def _build_tabs(layout: Tabbed, panel: Callable[[str], Panel]) -> FoldingTabs:
    tabs = FoldingTabs()
    tabs.setObjectName(layout.name)
    as_control(tabs.tabBar(), ", ".join(title for title, _ in layout.pages))
    for title, page in layout.pages:
        tabs.addTab(build(page, panel), title)
        if isinstance(page, str):
            panel(page).legend.show_keys([], title="")  # its tab names it
    return tabs


class RememberingSplitter(QSplitter):
    """A splitter that knows where the user put its dividers, wherever a lack of room has pushed them since."""

    def __init__(self, name: str, vertical: bool, widgets: Sequence[QWidget], shares: Sequence[int]) -> None:
        super().__init__(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
        self.chosen: list[int] = []  # the parts' sizes after the last drag
        self.setObjectName(name)
        self.setHandleWidth(1)
        self.setChildrenCollapsible(False)
        for index, widget in enumerate(widgets):
            self.addWidget(widget)
            self.setStretchFactor(index, 1)
        self.setSizes([share * 100 for share in shares])  # more than there is, as in `choose`
        self.splitterMoved.connect(self._note_drag)

    def choose(self, sizes: list[int]) -> None:
        """Share the room in those proportions."""
        self.chosen = sizes
        self.setSizes([10 * size for size in sizes])  # more than there is, so that Qt scales them all alike

    @Slot()
    def _note_drag(self) -> None:
        self.chosen = self.sizes()


def dividers(root: QWidget) -> dict[str, list[int]]:
    """Return where the user has dragged dividers to, and which tabs are chosen."""
    state = {}
    for split in root.findChildren(RememberingSplitter):
        if split.objectName() and split.chosen:
            state[split.objectName()] = split.chosen
    for tabs in root.findChildren(QTabWidget):
        state[tabs.objectName()] = [tabs.currentIndex()]
    return state


def restore_dividers(root: QWidget, state: Mapping[str, list[int]]) -> None:
    """Put back what `dividers` returned. It may have come from a file, so entries that do not fit are skipped."""
    for name, numbers in state.items():
        if not _are_sizes(numbers):
            continue
        split = root.findChild(RememberingSplitter, name)
        if split is not None and len(numbers) == split.count() and all(numbers):
            split.choose(numbers)
        tabs = root.findChild(QTabWidget, name)
        if tabs is not None:
            tabs.setCurrentIndex(numbers[0])


def _are_sizes(numbers: object) -> bool:
    if not isinstance(numbers, list) or not numbers:
        return False
    return all(isinstance(number, int) and 0 <= number < _SIZE_LIMIT for number in numbers)

"""Where panels go. A layout is a panel's name, or a `Split` or `Tabbed` of further layouts."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from hsgui.gui.panels.panel import Panel
from hsgui.gui.widgets.basic import as_control, column, row
from hsgui.gui.widgets.folding_tabs import FoldingTabs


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


_OF_FIXED_HEIGHT = ("tally", "verdicts", "lemma")
_GROUPS: dict[str, Layout] = {"schedules": down("schedules", ("bandwidth", 1), ("rates", 1))}


def captioned(name: str) -> Layout:
    return down("", (name, 1), ("caption", 0))


def _stacked(names: Sequence[str]) -> Layout:
    """Stack panels. Those of a fixed height come first, and take only that height unless there are no others."""
    fixed = [name for name in names if name in _OF_FIXED_HEIGHT]
    rest = [(_GROUPS.get(name, name), 2 if name == "caption" else 3) for name in names if name not in fixed]
    if not rest:
        return down("", *((name, 0) for name in fixed[:-1]), (fixed[-1], 1))
    return down("", *((name, 0) for name in fixed), (down("", *rest), 1))


def _share_of_width(main: str, maps: int, tall: bool) -> int:
    """Return the percentage of the width that the main panel gets, when others stand beside it."""
    if main == "design":
        return 64
    if main == "cloud":
        return 54
    if main != "map":
        return 62
    if maps == 2:
        return 68
    return 60 if tall else 50


def arranged(names: Sequence[str], maps: int = 1, tall: bool = False, slow: bool = False) -> Layout:
    """The first panel is the largest, and the others go beside it. Maps get the width that squares need."""
    names = [name for name in names if "schedules" not in names or name not in ("bandwidth", "rates")]
    above = [name for name in names if name == "score"]
    main, *side = [name for name in names if name not in above] or [above.pop()]
    below = [name for name in side if name in ("caption", "tally")]
    if main in ("design", "cloud") or (main == "map" and not (tall and maps == 2)):
        below = []  # the pictures need the height
    if main == "map" and maps > 1 and slow:  # the caption leads, and so runs beneath the maps
        others = [name for name in side if name != "caption"]
        foot = across("", ("caption", 50), (_stacked(others), 50)) if others else "caption"
        return (
            down("", (main, 1), (foot, 0)) if set(others) <= set(_OF_FIXED_HEIGHT) else down("", (main, 68), (foot, 32))
        )
    side = [name for name in side if name not in below]
    body = _GROUPS.get(main, main)
    if main == "design" and above:  # each score stands over its own drawing
        body = down("", (above.pop(), 0), (main, 1))
    if side and main == "map" and maps > 2:
        body = down("", (body, 62), (across("", *((_stacked([name]), 1) for name in side)), 38))
    elif side:
        share = _share_of_width(main, maps, tall)
        body = across("", (body, share), (_stacked(side), 100 - share))
    return down("", *((name, 0) for name in above), (body, 1), *((name, 0) for name in below))


def build(layout: Layout, panel: Callable[[str], Panel]) -> QWidget:
    if isinstance(layout, str):
        return panel(layout)
    if isinstance(layout, Tabbed):
        tabs = FoldingTabs()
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
    return Divided(layout.name, layout.vertical, widgets, shares)


class Divided(QSplitter):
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
        self.setSizes([share * 100 for share in shares])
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
    splits = [split for split in root.findChildren(Divided) if split.objectName() and split.chosen]
    state = {split.objectName(): split.chosen for split in splits}
    return state | {tabs.objectName(): [tabs.currentIndex()] for tabs in root.findChildren(QTabWidget)}


def restore_dividers(root: QWidget, state: Mapping[str, list[int]]) -> None:
    for name, numbers in state.items():
        if isinstance(numbers, list) and numbers and all(isinstance(n, int) and 0 <= n < 10**5 for n in numbers):
            split, tabs = root.findChild(Divided, name), root.findChild(QTabWidget, name)
            if split is not None and len(numbers) == split.count() and all(numbers):
                split.choose(numbers)
            if tabs is not None:
                tabs.setCurrentIndex(numbers[0])

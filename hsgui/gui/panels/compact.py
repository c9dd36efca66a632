"""How a stage arranges its panels when it has too little room for all of them at once."""

import math
from typing import NamedTuple

from PySide6.QtCore import QSize

from hsgui.gui.panels.layout import Layout, Tabbed, across, down

# Rough sizes in pixels. They only choose between arrangements.
_COLUMN_WIDTH = 230  # the least that a column of tabs needs
_TABS_HEIGHT = 30
_TALLY_HEIGHT = 85
_CAPTION_HEIGHT = 130
_HEADING_HEIGHT = 28  # above each map
_KEY_HEIGHT = 26  # beneath all the maps
_GOOD_SIDE = 220  # of a map
_HEIGHT_FOR_HEADLINE = 400  # of a stage whose main picture is no map
_NEARLY_FULL_SIZE = 0.9  # a map may shrink to this share of its side, for the sake of another panel on show
_LEAST_BESIDE_COLUMN = 0.75  # the share of its side that a map must keep, if the tabs are to stand beside it

_HEADLINE_TITLES = {"tally": "Other seeds", "caption": "In words"}  # for a headline that has to go behind a tab

Pages = tuple[tuple[str, Layout], ...]  # each tab's title and content


class Compact(NamedTuple):
    """A scene's panels by importance. One picture keeps the room, and the others take turns behind tabs."""

    needs: QSize  # a stage smaller than this cannot show the usual layout
    title: str  # of the main picture's tab
    main: Layout
    pages: Pages  # the other panels
    maps: int = 1  # how many squares the main picture holds; 0 for one that needs the whole width
    headline: str = ""  # a panel that stays on show if that costs the main picture little
    keeps_headline: bool = False  # the main picture makes no sense without it


def map_side(maps: int, width: float, height: float) -> float:
    """Estimate the side of each of that many maps, in the number of columns that suits the room."""
    sides = []
    for columns in range(1, maps + 1):
        rows = math.ceil(maps / columns)
        sides.append(min(width / columns, (height - _KEY_HEIGHT) / rows - _HEADING_HEIGHT))
    return max(sides)


def compact_layout(compact: Compact, room: QSize, folded: bool) -> Layout:
    """Return the arrangement that shows the most, among those that leave the main picture large.

    With `folded`, the user has asked for the largest picture, so nothing that can wait stands beside it.
    """
    if not compact.maps:
        has_room = room.height() >= _HEIGHT_FOR_HEADLINE and not folded
        return _all_in_tabs(compact, shows_headline=compact.keeps_headline or has_room)

    # How large would each map be in each arrangement?
    column_width = room.width() * _column_share(compact) / 100
    height_under_tabs = room.height() - _TABS_HEIGHT
    headline_height = _CAPTION_HEIGHT if compact.headline == "caption" else _TALLY_HEIGHT
    side_beside_column = map_side(compact.maps, room.width() - column_width, room.height())
    side_over_headline = map_side(compact.maps, room.width(), height_under_tabs - headline_height)
    if compact.keeps_headline:
        largest_side = side_over_headline
    else:
        largest_side = map_side(compact.maps, room.width(), height_under_tabs)

    least_side = min(_GOOD_SIDE, _NEARLY_FULL_SIZE * largest_side)
    least_side_beside_column = max(least_side, _LEAST_BESIDE_COLUMN * side_over_headline)
    has_room_for_column = column_width >= _COLUMN_WIDTH and side_beside_column >= least_side_beside_column
    if has_room_for_column and not folded:
        return _tabs_beside(compact)
    has_room_for_headline = side_over_headline >= least_side and not folded
    return _all_in_tabs(compact, shows_headline=compact.keeps_headline or has_room_for_headline)


def _column_share(compact: Compact) -> int:
    """Return the percentage of the width that a column beside the main picture takes."""
    if compact.keeps_headline:
        return 50
    return 44 if compact.maps == 1 else 33


def _tabs_beside(compact: Compact) -> Layout:
    """Put the tabs in a column beside the main picture."""
    column: Layout = Tabbed(f"beside {compact.title}", compact.pages)
    if compact.keeps_headline:  # a caption, which needs more lines in a narrow column
        column = down("compact caption", (compact.headline, 48), (column, 52))
    elif compact.headline:
        column = down("", (compact.headline, 0), (column, 1))
    share = _column_share(compact)
    return across(f"compact {share}", (compact.main, 100 - share), (column, share))


def _all_in_tabs(compact: Compact, shows_headline: bool) -> Layout:
    """Make the main picture the first of the tabs. Any headline goes beneath them, or else becomes the second."""
    main_page = (compact.title, compact.main)
    if shows_headline and compact.headline:
        tabs = Tabbed(f"behind {compact.title}", (main_page, *compact.pages))
        return down("", (tabs, 1), (compact.headline, 0))
    other_pages = compact.pages
    if compact.headline:
        headline_page = (_HEADLINE_TITLES[compact.headline], down("", (compact.headline, 1)))
        other_pages = (headline_page, *other_pages)
    return Tabbed(f"all behind {compact.title}", (main_page, *other_pages))

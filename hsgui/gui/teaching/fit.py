"""Finds what does not fit on a slide that has been laid out."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QWidget

from hsgui.gui.plots.base.canvas import Canvas
from hsgui.gui.plots.captions.algorithm_card import Pseudocode
from hsgui.gui.plots.map.landscape_map import MapPlot
from hsgui.gui.plots.tables.live_table import LiveTable
from hsgui.gui.plots.tables.selectable_table import SelectableTable
from hsgui.gui.teaching.slide import Slide

# These are in the units of a slide's look: one is about 1.3 pixels at 1280 × 720.
_SMALLEST_MAP = 200
_SMALLEST_MAP_OF_MANY = 140  # with three or four racers
_SMALLEST_PLOT = 50
_SHORTEST_SLIDER = 45
_TABLE_ROW = 18
_FEWEST_TABLE_ROWS = 4  # the headings, and then the new harmony, the best member and the worst
_SMALLEST_FORMULA = 0.6  # as a share of its usual size


class Fault(Enum):
    """A way in which a slide does not fit."""

    WORDS_SHRUNK = "words shrunk"
    FORMULA_SHRUNK = "formula shrunk"
    PANEL_CUT = "panel cut"
    PANEL_SMALL = "panel small"
    SLIDERS_SHORT = "sliders short"


class Misfit(NamedTuple):
    """A fault, and the name of the panel that has it, if it is a panel's."""

    fault: Fault
    panel: str = ""


def misfits_of_words(slide: Slide) -> list[Misfit]:
    """Return what does not fit of the slide's title, text and formula."""
    strip = slide.strip
    misfits = []
    if any(prose.is_shrunk for prose in (strip.title, strip.words, strip.page) if prose.isVisible()):
        misfits.append(Misfit(Fault.WORDS_SHRUNK))
    if strip.math.isVisible() and strip.math.share_of_full_size < _SMALLEST_FORMULA:
        misfits.append(Misfit(Fault.FORMULA_SHRUNK))
    return misfits


def misfits_of_scene(slide: Slide) -> list[Misfit]:
    """Return what does not fit of the slide's panels and sliders."""
    if slide.page is None or not slide.page.isVisible():
        return []
    misfits = []
    for name, panel in slide.page.stage.panels.items():
        if panel.isVisible() and _is_cut(panel):
            misfits.append(Misfit(Fault.PANEL_CUT, name))
        elif panel.isVisible() and _is_small(panel, slide):
            misfits.append(Misfit(Fault.PANEL_SMALL, name))
    sliders = [field.slider for field in slide.controls.fields.values() if field.isVisible()]
    if any(slider.width() < slide.look.px(_SHORTEST_SLIDER) for slider in sliders):
        misfits.append(Misfit(Fault.SLIDERS_SHORT))
    return misfits


def _ancestors(widget: QWidget) -> Iterator[QWidget]:
    while (parent := widget.parentWidget()) is not None and not widget.isWindow():
        yield parent
        widget = parent


def _is_cut(panel: QWidget) -> bool:
    """Return whether part of the panel, or of what it has to show, is out of sight."""
    if panel.height() < panel.minimumSizeHint().height():
        return True
    if not all(each.rect().contains(QRect(panel.mapTo(each, QPoint()), panel.size())) for each in _ancestors(panel)):
        return True
    if any(code.is_cut for code in panel.findChildren(Pseudocode)):
        return True
    grids = [grid for grid in panel.findChildren(SelectableTable) if grid.isVisible()]
    return any(grid.verticalScrollBar().maximum() or grid.horizontalScrollBar().maximum() for grid in grids)


def _is_small(panel: QWidget, slide: Slide) -> bool:
    """Return whether the panel has too little room to be read in a hall."""
    px = slide.look.px
    plots = [plot for plot in panel.findChildren(Canvas) if plot.isVisible()]
    smallest_map = _SMALLEST_MAP if len(plots) <= 2 else _SMALLEST_MAP_OF_MANY
    for plot in plots:
        smallest = smallest_map if isinstance(plot, MapPlot) else _SMALLEST_PLOT
        if min(plot.area.width(), plot.area.height()) < px(smallest):
            return True
    tables = [table for table in panel.findChildren(LiveTable) if table.isVisible()]
    return any(table.height() < min(table.count + 1, _FEWEST_TABLE_ROWS) * px(_TABLE_ROW) for table in tables)

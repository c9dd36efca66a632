"""The column of sections beside a stage."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.gui.controls.section import Section
from hsgui.gui.widgets.layouts import line_up
from hsgui.gui.widgets.steady_area import SteadyArea

WIDTH = 300
_SCROLL_BAR_ROOM = 10  # always kept, so that no control moves when the scroll bar comes or goes


class Sidebar(SteadyArea):
    """A scrolling column of sections, of a fixed width."""

    def __init__(self, sections: list[Section]) -> None:
        column = QWidget()
        layout = line_up(QVBoxLayout(column), *sections, gap=16, margins=(14, 12, 6, 12))
        layout.addStretch(1)
        super().__init__(column)
        self.sections = sections
        self.content.setFixedWidth(WIDTH - _SCROLL_BAR_ROOM)
        self.setObjectName("sidebar")
        self.setFixedWidth(WIDTH)

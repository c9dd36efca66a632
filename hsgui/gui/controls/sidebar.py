"""The column of sections beside a stage."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from hsgui.gui.controls.section import Section
from hsgui.gui.widgets.basic import line_up

WIDTH = 300


class Sidebar(QScrollArea):
    def __init__(self, sections: list[Section]) -> None:
        super().__init__()
        self.sections = sections
        content = QWidget()
        line_up(QVBoxLayout(content), *sections, gap=16, margins=(14, 12, 12, 12)).addStretch(1)
        self.setObjectName("sidebar")
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFixedWidth(WIDTH)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

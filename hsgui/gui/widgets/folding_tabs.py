"""Tabs that fit any width."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QTabWidget, QToolButton

from hsgui.gui.widgets.control import as_control
from hsgui.gui.widgets.labels import attach_menu

_TAB_PADDING = 20  # as the style sheet has it, and a little to spare


class FoldingTabs(QTabWidget):
    """Tabs that lack room are listed under a button named More. The chosen tab is always on show."""

    def __init__(self) -> None:
        super().__init__()
        self.setUsesScrollButtons(False)
        self.more = as_control(QToolButton(), "More panels")
        self.more.setText("More…")
        self.more.setProperty("kind", "more")
        self.more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._menu = QMenu(self.more)
        self._menu.aboutToShow.connect(self._list_folded)
        attach_menu(self.more, self._menu)
        self.setCornerWidget(self.more, Qt.Corner.TopRightCorner)
        self.more.hide()
        self.currentChanged.connect(self._show_current)

    def minimumSizeHint(self) -> QSize:
        """Ask for the room of the pages alone, since the tabs fold."""
        pages = [page.minimumSizeHint() for index in range(self.count()) if (page := self.widget(index))]
        width = max((page.width() for page in pages), default=0)
        return QSize(width, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fold()
        super().resizeEvent(event)

    @Slot(int)
    def _show_current(self, index: int) -> None:
        if not self.isTabVisible(index):
            self._fold()

    def _fold(self) -> None:
        """Show the current tab, and as many others from the left as fit. Hide the rest."""
        metrics = self.tabBar().fontMetrics()
        widths = [metrics.horizontalAdvance(self.tabText(index)) + _TAB_PADDING for index in range(self.count())]
        all_fit = sum(widths) <= self.width()
        current = self.currentIndex()
        room = self.width()
        if not all_fit:
            room -= self.more.sizeHint().width()
        if widths:
            room -= widths[current]
        self.setTabVisible(current, True)
        for index, width in enumerate(widths):
            if index != current:
                room -= width
                self.setTabVisible(index, room >= 0)
        self.more.setVisible(not all_fit)
        self.tabBar().updateGeometry()

    @Slot()
    def _list_folded(self) -> None:
        """Fill the More menu with the tabs that are hidden."""
        self._menu.clear()
        for index in range(self.count()):
            if not self.isTabVisible(index):
                self._menu.addAction(self.tabText(index), partial(self.setCurrentIndex, index))

"""The part of a workspace that draws frames. The window, the presenter and every export use the same one."""

import time
from collections.abc import Callable
from enum import Enum, auto

from PySide6.QtCore import Qt, QTimer, Signal, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QTabWidget, QVBoxLayout, QWidget

from hsgui.gui.errand import Errand
from hsgui.gui.look import Look
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene

_BRISK_SECONDS = 0.04
_LATE_SECONDS = 0.017  # a frame later than this has no time to spare for a side panel
_LONGEST_NEGLECT_SECONDS = 0.1
_REST_SECONDS = 0.1  # without a frame, after which everything is brought up to date
_RUSHING_PACE = 100


class Mode(Enum):
    WINDOW = auto()  # everything
    FIGURE = auto()  # what belongs in an exported picture
    PRESENT = auto()  # the main plot and the caption


def split(name: str, vertical: bool, *parts: tuple[QWidget, int]) -> QSplitter:
    """Parts with their shares of the room. The name is the key under which a dragged layout is remembered."""
    splitter = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    splitter.setObjectName(name)
    splitter.setHandleWidth(1)
    splitter.setChildrenCollapsible(False)
    for index, (widget, _) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, 1)
    splitter.setSizes([share * 100 for _, share in parts])
    return splitter


class Stage(QWidget):
    edit_asked = Signal(object, str)  # a function from the scene to the wanted one, and the gesture's name

    def __init__(self, look: Look, mode: Mode) -> None:
        super().__init__()
        self.look, self.mode = look, mode
        self.frame: Frame | None = None
        self.pace = 0.0
        self.rushing = False  # generations go by too fast for single steps to be anything but flicker
        self._details: dict[QWidget, Callable[[Frame], None]] = {}
        self._behind: list[QWidget] = []
        self._shown_at = self._detailed_at = 0.0
        self._catch_up_timer = QTimer(self, singleShot=True, interval=round(1000 * _REST_SECONDS))
        self._catch_up_timer.timeout.connect(self.catch_up)
        self.setObjectName("stage")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def fill(self, content: QWidget) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(content)

    def detail(self, widget: QWidget, show: Callable[[Frame], None]) -> QWidget:
        """Register a side panel. When frames come briskly the panels take turns, to leave time for the main plot."""
        self._details[widget] = show
        return widget

    def tabs(self, name: str, pages: dict[str, QWidget]) -> QTabWidget:
        tabs = QTabWidget()
        tabs.setObjectName(name)
        tabs.tabBar().setAccessibleName(", ".join(pages))
        tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for title, page in pages.items():
            tabs.addTab(page, title)
        tabs.currentChanged.connect(self.catch_up)
        return tabs

    def ask_edit(self, change: Callable[[Scene], Scene], gesture: str = "") -> None:
        self.edit_asked.emit(change, gesture)

    def show_scene(self, scene: Scene) -> None:
        """Called at once on an edit, before the worker's frame for it arrives."""

    def draw_main(self, frame: Frame) -> None:
        raise NotImplementedError

    def show_frame(self, frame: Frame) -> None:
        now, fast = time.perf_counter(), self.pace > _RUSHING_PACE
        brisk = now - self._shown_at < (_REST_SECONDS if fast else _BRISK_SECONDS) and not frame.at_end
        late = now - self._shown_at > _LATE_SECONDS and now - self._detailed_at < _LONGEST_NEGLECT_SECONDS
        self.frame, self._shown_at, self.rushing = frame, now, brisk and fast
        self.draw_main(frame)
        self._behind += [widget for widget in self._details if widget not in self._behind]
        if not (brisk and late):
            self._detailed_at = now
            self._show_details(1 if brisk else None)
        if brisk:
            self._catch_up_timer.start()

    @Slot()
    def catch_up(self) -> None:
        if self.rushing and self.frame is not None:
            self.rushing = False
            self.draw_main(self.frame)
        self._show_details(None)

    def _show_details(self, most: int | None) -> None:
        if self.frame is not None:
            for widget in [widget for widget in self._behind if widget.isVisibleTo(self)][:most]:
                self._behind.remove(widget)
                self._details[widget](self.frame)

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()

    def settle(self) -> None:
        """Finish everything that is drawn late or gradually, as an export needs."""
        self.catch_up()
        for errand in self.findChildren(Errand):
            errand.finish()

    def reset_view(self) -> None:
        """Undo any zoom or pan."""

    def zoom(self, factor: float) -> None:
        """Zoom the main plot, if it can be."""

"""A page for each workspace that has been visited."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStackedWidget

from hsgui.gui.appearance.look import Look
from hsgui.gui.controls.sidebar import Sidebar
from hsgui.gui.panels.panel import Mode
from hsgui.gui.session.preferences import Preferences
from hsgui.gui.session.session import Session
from hsgui.gui.workspaces.page import Page
from hsgui.gui.workspaces.registry import workspace_of
from hsgui.scene.model import Scene

FOLDING = ("sidebar", "side-panels")  # each is an action, and a preference that is true while the part is on show
_ROOM_FOR_SIDEBAR = 720  # in less width than this, the sidebar would leave the map tiny


class Pages(QStackedWidget):
    sidebar_shown = Signal(bool)

    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__()
        self._session, self._preferences = session, preferences
        self._pages: dict[str, Page] = {}
        self._is_narrow = False
        self._sidebar_gives_way = False  # for lack of room, which is not remembered as the user's choice

    @property
    def current(self) -> Page:
        return self._pages[self._session.scene.view]

    def show_scene(self, scene: Scene, look: Look) -> None:
        if scene.view not in self._pages:
            workspace = workspace_of(scene)
            sections = [section(self._session, Look(look.theme)) for section in workspace.controls]
            stage = workspace.stage(look, Mode.WINDOW)
            stage.remembered = self._preferences.get(f"layout-{scene.view}", {})
            stage.folded = not self._preferences.get("side-panels", True)
            self.addWidget(self._pages.setdefault(scene.view, Page(self._session, stage, sections, Sidebar(sections))))
        elif self.currentWidget() is self.current:
            return
        self.setCurrentWidget(self.current)
        self.current.stage.setFocus()
        self.fold()

    def choose(self, part: str, shown: bool) -> None:
        """Show or fold one of the parts in FOLDING, as the user asks."""
        self._preferences.set(**{part: shown})
        if part == "sidebar":
            self._sidebar_gives_way = False
        self.fold()

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_narrow = self.width() < _ROOM_FOR_SIDEBAR
        if is_narrow != self._is_narrow:
            self._is_narrow = self._sidebar_gives_way = is_narrow
            if self._session.scene.view in self._pages:
                self.fold()

    def fold(self) -> None:
        page = self.current
        sidebar = self._preferences.get("sidebar", True) and not self._sidebar_gives_way
        panels = self._preferences.get("side-panels", True)
        self.sidebar_shown.emit(sidebar)
        if page.side is not None:
            page.side.setVisible(sidebar)
        if page.stage.folded == panels:
            page.stage.folded = not panels
            page.refresh()

    def cover(self, covered: bool) -> None:
        """Drawing what nobody can see would cost a presentation its frames."""
        for page in self._pages.values():
            if page.covered != covered:
                page.covered = covered
                page.refresh()

    def keep_layouts(self) -> None:
        stages = {f"layout-{view}": page.stage for view, page in self._pages.items()}
        self._preferences.set(**{key: stage.dividers() for key, stage in stages.items()})

    def clear(self) -> None:
        while self._pages:
            page = self._pages.popitem()[1]
            self.removeWidget(page)
            page.retire()

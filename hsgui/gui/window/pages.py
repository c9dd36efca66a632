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

# The parts of a page that can be folded away. Each is also an action, and a preference that is true while it shows.
FOLDING = ("sidebar", "side-panels")
_ROOM_FOR_SIDEBAR = 720  # in less width than this, the sidebar would leave the map tiny


class Pages(QStackedWidget):
    """Shows the page of the current workspace. Each page is made when its workspace is first visited."""

    sidebar_shown = Signal(bool)

    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__()
        self._session = session
        self._preferences = preferences
        self._pages: dict[str, Page] = {}  # by the name of the view
        self._is_narrow = False
        self._sidebar_lacks_room = False  # it is then folded, but that is not remembered as the user's choice

    @property
    def current(self) -> Page:
        return self._pages[self._session.scene.view]

    def show_scene(self, scene: Scene, look: Look) -> None:
        """Turn to the page of the scene's workspace, and make it in that look if there is none yet."""
        if scene.view not in self._pages:
            page = self._make_page(scene, look)
            self.addWidget(self._pages.setdefault(scene.view, page))
        elif self.currentWidget() is self.current:
            return
        self.setCurrentWidget(self.current)
        self.current.stage.setFocus()
        self._apply_folding()

    def _make_page(self, scene: Scene, look: Look) -> Page:
        workspace = workspace_of(scene)
        sections = [make_section(self._session, Look(look.theme)) for make_section in workspace.controls]
        stage = workspace.stage(look, Mode.WINDOW)
        stage.remembered = self._preferences.get(f"layout-{scene.view}", {})
        stage.folded = not self._preferences.get("side-panels", True)
        return Page(self._session, stage, sections, Sidebar(sections))

    def choose(self, part: str, shown: bool) -> None:
        """Show or fold one of the parts in FOLDING, as the user asks."""
        self._preferences.set(**{part: shown})
        if part == "sidebar":
            self._sidebar_lacks_room = False
        self._apply_folding()

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_narrow = self.width() < _ROOM_FOR_SIDEBAR
        if is_narrow != self._is_narrow:
            self._is_narrow = is_narrow
            self._sidebar_lacks_room = is_narrow
            if self._session.scene.view in self._pages:
                self._apply_folding()

    def _apply_folding(self) -> None:
        """Show or fold the current page's sidebar and side panels, by the preferences and the room."""
        page = self.current
        shows_sidebar = self._preferences.get("sidebar", True) and not self._sidebar_lacks_room
        folds_panels = not self._preferences.get("side-panels", True)
        self.sidebar_shown.emit(shows_sidebar)
        if page.side is not None:
            page.side.setVisible(shows_sidebar)
        if page.stage.folded != folds_panels:
            page.stage.folded = folds_panels
            page.refresh()

    def set_covered(self, covered: bool) -> None:
        """Stop or resume drawing. Drawing the pages behind a presentation would slow the presentation down."""
        for page in self._pages.values():
            if page.covered != covered:
                page.covered = covered
                page.refresh()

    def keep_layouts(self) -> None:
        """Put the positions of each page's dividers in the preferences."""
        layouts = {f"layout-{view}": page.stage.dividers() for view, page in self._pages.items()}
        self._preferences.set(**layouts)

    def clear(self) -> None:
        """Discard every page, so that each is made anew when it is next shown."""
        while self._pages:
            _, page = self._pages.popitem()
            self.removeWidget(page)
            page.retire()

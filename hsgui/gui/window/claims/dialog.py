"""The dialog of claims: their list, and in its place the page of the one that was chosen."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QPushButton, QStackedLayout, QVBoxLayout, QWidget

from hsgui.analysis.papers.claims.findings import RULE, Finding, recorded_findings
from hsgui.gui.appearance.look import Look
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up
from hsgui.gui.widgets.windows import Dialog
from hsgui.gui.window.claims.listing import ClaimList
from hsgui.gui.window.claims.page import ClaimPage
from hsgui.gui.window.papers import open_paper_scene
from hsgui.scene.model import Scene

_MARGIN = 12


class ClaimsDialog(Dialog):
    """Says what we could reproduce of each paper. A claim's table or figure opens in the main window."""

    def __init__(self, parent: QWidget, session: Session, look: Look) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("What we could reproduce")
        self._session = session
        self._look = look
        self.page: ClaimPage | None = None

        self.claims = ClaimList(look, recorded_findings())
        self.claims.chosen.connect(self._show_claim)
        note = label(f"Click a claim for its evidence. {RULE}", "help", wrap=True)
        overview = QWidget()
        line_up(QVBoxLayout(overview), self.claims, note, stretching=self.claims, gap=8)

        self.setContentsMargins(_MARGIN, _MARGIN, _MARGIN, _MARGIN)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(overview)
        self.resize(1120, 640)

    @Slot(Finding)
    def _show_claim(self, finding: Finding) -> None:
        self._show_list()
        self.page = ClaimPage(self._look, finding)
        self.page.back_wanted.connect(self._show_list)
        self.page.scene_wanted.connect(self._open)
        self._pages.setCurrentIndex(self._pages.addWidget(self.page))
        self.page.back.setFocus()

    @Slot()
    def _show_list(self) -> None:
        if self.page is not None:
            self._pages.removeWidget(self.page)
            self.page.deleteLater()
            self.page = None
            self.claims.setFocus()

    @Slot(Scene)
    def _open(self, scene: Scene) -> None:
        open_paper_scene(self._session, scene)
        self.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Escape leaves a claim's page before it closes the dialog. Enter presses the button that has the focus."""
        focused = self.focusWidget()
        if event.key() == Qt.Key.Key_Escape and self.page is not None:
            self._show_list()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(focused, QPushButton):
            focused.click()
        else:
            super().keyPressEvent(event)

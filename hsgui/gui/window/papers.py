"""The Papers menu: each paper's claims, tables and figures."""

from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Slot
from PySide6.QtWidgets import QMenu, QVBoxLayout, QWidget

from hsgui.analysis.papers.tables import PAPERS, TABLES
from hsgui.gui.appearance.look import GREEN, ORANGE, VERMILLION, Look
from hsgui.gui.plots.grid import Grid, Item
from hsgui.gui.session.session import Session
from hsgui.gui.widgets.basic import label, line_up
from hsgui.gui.widgets.windows import Dialog
from hsgui.scene.figures import FIGURES, scene_of_figure, scene_of_table

_TINTS = {"holds": GREEN, "partly holds": ORANGE, "does not hold": VERMILLION}


def open_evidence(session: Session, name: str, equal_evaluations: bool = False) -> None:
    """A table shows its records, and a figure is drawn afresh."""
    session.open(scene_of_table(name, equal_evaluations) if name in TABLES else scene_of_figure(name))
    if name not in TABLES:
        session.run_to_end()


def fill_papers(menu: QMenu, session: Session) -> None:
    for paper, title in PAPERS.items():
        part = menu.addMenu(title)
        for entries in (TABLES, FIGURES):
            for name in (name for name in entries if name.startswith(f"{paper}-")):
                part.addAction(entries[name].title.partition(", ")[2], partial(open_evidence, session, name))
            part.addSeparator()


class ClaimsWindow(Dialog):
    def __init__(self, parent: QWidget, session: Session, look: Look) -> None:
        from hsgui.analysis.papers import claims

        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Which claims hold?")
        self._session, self._findings = session, claims.findings()
        rows = [
            [
                Item(claim.paper.title(), strong=True),
                Item(claim.text),
                Item(verdict, _TINTS[verdict], True),
                Item(detail),
            ]
            for claim, verdict, detail in self._findings
        ]
        self.table = Grid(look, "Claims", widest=600)
        self.table.show_items(
            ("Paper", "Claim", "Verdict", "We find it on"), len(rows), lambda row, column: rows[row][column], 4
        )
        self.table.clicked.connect(self._show_evidence)
        self.table.activated.connect(self._show_evidence)
        note = label(
            f"Click a claim for its evidence. All were run as the papers describe them. {claims.RULE}",
            "help",
            wrap=True,
        )
        line_up(QVBoxLayout(self), self.table, note, stretching=self.table, gap=8, margins=(12, 12, 12, 12))
        self.resize(1020, 570)

    @Slot(QModelIndex)
    def _show_evidence(self, index: QModelIndex) -> None:
        claim = self._findings[index.row()].claim
        open_evidence(self._session, claim.evidence, claim.equal_evaluations)
        self.accept()

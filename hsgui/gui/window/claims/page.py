"""One claim, restated, with its verdict and its evidence."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.analysis.papers.claims.claim import Test
from hsgui.analysis.papers.claims.evidence import Evidence
from hsgui.analysis.papers.claims.findings import Finding
from hsgui.analysis.papers.claims.from_tables import TableTest
from hsgui.analysis.papers.fitted import WARNING
from hsgui.analysis.papers.tables import TABLES
from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.widgets.buttons import button
from hsgui.gui.widgets.choosers import Tabs
from hsgui.gui.widgets.labels import label
from hsgui.gui.widgets.layouts import line_up, row
from hsgui.gui.window.claims.evidence_table import EvidenceTable
from hsgui.gui.window.claims.listing import verdict_tint
from hsgui.scene.figures import FIGURES, scene_of_figure, scene_of_table
from hsgui.scene.model import Scene

_FIRST_TEST = "As judged"


class ClaimPage(QWidget):
    """Shows one finding. Where a claim has other tests, tabs choose whose evidence is in the table."""

    back_wanted = Signal()
    scene_wanted = Signal(Scene)

    def __init__(self, look: Look, finding: Finding) -> None:
        super().__init__()
        self._finding = finding
        claim = finding.claim
        self._tests = [(claim.test, finding.evidence)]
        self._tests += [(claim.other_tests[title], evidence) for title, evidence in finding.other_evidence.items()]

        self.back = button("‹ All claims", self.back_wanted.emit)
        self._openers = [
            button("", partial(self._open_source, index)) for index in range(len(self._sources(claim.test)))
        ]
        place = claim.heading if claim.is_our_own else f"{claim.heading}, section {claim.section}"
        statement = label(claim.text, "title", wrap=True)
        counts = label(f"We find it on {finding.counts_in_words}.", wrap=True)
        verdict = row(_badge(look, finding.verdict), counts, stretching=1)
        rests_on = label(f"This rests on {finding.rests_on}.", wrap=True)
        self.tabs = Tabs("Test of the claim", self._show_test)
        self.tabs.show_tabs([_FIRST_TEST, *finding.other_evidence], 0)
        self.table = EvidenceTable(look, claim)
        self.method = label("", "help", wrap=True)

        top = row(self.back, label(place, "name"), *self._openers, stretching=1)
        parts = top, statement, verdict, rests_on, self.tabs, self.method, self.table
        line_up(QVBoxLayout(self), *parts, stretching=self.table, gap=8)
        self.tabs.setVisible(bool(finding.other_evidence))
        self._show_test(0)

    def _show_test(self, index: int) -> None:
        test, evidence = self._tests[index]
        self.table.show_evidence(evidence)
        self.method.setText(" ".join([self._finding.claim.method, *_footnotes(test, evidence)]))
        for opener, source in zip(self._openers, self._sources(test), strict=True):
            opener.setText(f"Open {_short_title(source)}")
            opener.setAccessibleName(opener.text())

    def _sources(self, test: Test) -> tuple[str, ...]:
        """Return the names of the paper's tables that a test reads, or else of the claim's figure."""
        return test.tables if isinstance(test, TableTest) else (self._finding.claim.source,)

    def _open_source(self, index: int) -> None:
        test, _ = self._tests[self.tabs.currentIndex()]
        source = self._sources(test)[index]
        if isinstance(test, TableTest):
            self.scene_wanted.emit(scene_of_table(source, test.equal_evaluations, test.fitted))
        else:
            self.scene_wanted.emit(scene_of_figure(source))


def _short_title(source: str) -> str:
    """Return the paper's own name for a table or figure, such as "Table II"."""
    return TABLES[source].label if source in TABLES else FIGURES[source].label


def _badge(look: Look, verdict: str) -> QWidget:
    badge = label(verdict, "name")
    colour = tint(verdict_tint(verdict, look) or look.theme.accent, 0.2)
    badge.setStyleSheet(f"background: {colour.name(colour.NameFormat.HexArgb)}; padding: 4px 8px; border-radius: 4px;")
    return badge


def _footnotes(test: Test, evidence: Evidence) -> list[str]:
    notes = []
    if len(evidence.counted_cases) < len(evidence.cases):
        notes.append("A row is undecided if the methods tie, or none succeeds. It is then left out of both counts.")
    if any(case.own_instance for case in evidence.cases):
        notes.append("° marks our own shift or rotation.")
    if isinstance(test, TableTest) and test.fitted:
        notes.append(WARNING)
    return notes

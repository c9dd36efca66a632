"""One claim's evidence: a row for each case, with the paper's two figures and then ours."""

import math

from hsgui.analysis.papers.claims.claim import Claim
from hsgui.analysis.papers.claims.evidence import Case, Comparison, Evidence, Figure
from hsgui.gui.appearance.look import GREEN, ORANGE, Look
from hsgui.gui.plots.tables.selectable_table import SelectableTable, TableItem
from hsgui.support.numerals import digits_to_tell_apart, shown


class EvidenceTable(SelectableTable):
    """Shows only the figures that a claim compares."""

    def __init__(self, look: Look, claim: Claim) -> None:
        super().__init__(look, "Evidence")
        self._claim = claim

    def show_evidence(self, evidence: Evidence) -> None:
        sides = ("Paper", "Ours") if evidence.is_printed else ("Ours",)
        headings = (evidence.favoured, evidence.rival, self._claim.question)
        header = ["", *(f"{side}\n{heading}" for side in sides for heading in headings)]
        rows = [self._row(case, evidence) for case in evidence.cases]
        self.show_items(header, len(rows), lambda row, column: rows[row][column], text_columns=1)

    def _row(self, case: Case, evidence: Evidence) -> list[TableItem]:
        items = [TableItem(f"{case.name}°" if case.own_instance else case.name, strong=True)]
        for comparison in (case.printed, case.ours):
            if comparison is not None:
                items += [*_figures(comparison, evidence), self._answer(comparison, case.is_counted)]
        return items

    def _answer(self, comparison: Comparison, is_counted: bool) -> TableItem:
        if comparison.supports is None:
            return TableItem("undecided")
        if not is_counted:
            return TableItem("yes: left out" if comparison.supports else "no: left out")
        if comparison.supports:
            return TableItem("yes", GREEN, strong=True)
        # Where one case is enough, no single case speaks against the claim.
        return TableItem("no") if self._claim.needs_one_case else TableItem("no", ORANGE, strong=True)


def _figures(comparison: Comparison, evidence: Evidence) -> list[TableItem]:
    digits = digits_to_tell_apart(comparison.favoured.value, comparison.rival.value)
    return [
        TableItem(_written(comparison.favoured, evidence.favoured, digits)),
        TableItem(_written(comparison.rival, evidence.rival, digits)),
    ]


def _written(figure: Figure, heading: str, digits: int) -> str:
    """Return a figure as text, with its name if the column's heading does not give that."""
    if math.isnan(figure.value):
        return "–"
    number = shown(figure.value, digits)
    return number if figure.name in ("", heading) else f"{number} ({figure.name})"

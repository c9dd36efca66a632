"""Gathering a claim's evidence from the papers' tables and our recorded runs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from hsgui.analysis.papers.claims.criteria import Criterion
from hsgui.analysis.papers.claims.evidence import Case, Evidence
from hsgui.analysis.papers.reproduction import recorded_report
from hsgui.analysis.papers.rows import Cell


@dataclass(frozen=True)
class TableTest:
    """A criterion, put to some rows of one or more tables."""

    tables: tuple[str, ...]
    criterion: Criterion
    statistic: str = "mean"  # a table may print several for each function
    functions: tuple[str, ...] = ()  # as the paper numbers them; all of them, if none is given
    fitted: bool = False
    equal_evaluations: bool = False  # the paper has no such experiment, so its figures are left out

    def __call__(self) -> Evidence:
        cases = tuple(self._case(cells) for table in self.tables for cells in self._rows(table))
        rivals = self.criterion.rivals
        return Evidence(_named(self.criterion.favoured), rivals[0] if len(rivals) == 1 else "Best rival", cases)

    def _rows(self, table: str) -> Iterator[list[Cell]]:
        """Yield the cells of each row that bears on the claim, and that we ran."""
        report = recorded_report(table, self.equal_evaluations, self.fitted)
        for _, group in groupby(report.cells, key=lambda cell: cell.row):
            cells = [cell for cell in group if cell.runs]
            if not cells or cells[0].statistic != self.statistic:
                continue
            if not self.functions or cells[0].function in self.functions:
                yield cells

    def _case(self, cells: Sequence[Cell]) -> Case:
        first = cells[0]
        # Ours are not divided by the least of their row, which may be 0.
        measured = {cell.column: cell.undivided for cell in cells}
        ours = self.criterion.compare(measured, higher_is_better=first.is_rate)
        printed = None
        if not self.equal_evaluations:
            published = {cell.column: cell.published for cell in cells}
            printed = self.criterion.compare(published, higher_is_better=first.is_rate)
        return Case(self._name(first), ours, printed, first.own_instance)

    def _name(self, cell: Cell) -> str:
        if len(self.tables) > 1:
            return f"{cell.function_title}, {cell.settings[0].problem.dim}-D"
        return cell.function_title


def _named(columns: Sequence[str]) -> str:
    """Return a short name for neighbouring columns, such as "HMS 5 or 10" or "r 0.5 to 0.7"."""
    if len(columns) == 1:
        return columns[0]
    word = "or" if len(columns) == 2 else "to"
    return f"{columns[0]} {word} {columns[-1].split()[-1]}"

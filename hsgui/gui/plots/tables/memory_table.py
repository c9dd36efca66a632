"""The harmony memory, best first, with the latest step's donors tinted."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent

from hsgui.algorithms.core.narration import Role, Trial
from hsgui.engine.caption import source_variable
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import Look
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.tables.live_table import LiveTable, TableCell
from hsgui.gui.plots.tables.memory_columns import SMALLEST_TYPE_SHARE, MemoryColumns, memory_columns
from hsgui.support.numerals import Violation, shown

BLANK = TableCell("")


def number_cell(value: float) -> TableCell:
    """Return the cell of a number, which is rounded but shows in full on hovering."""
    if isinstance(value, Violation):
        return TableCell(f"violation {shown(float(value), 2)}", exact=shown(value, 17))
    return TableCell(shown(value, 5 if 1e-3 <= abs(value) < 1e6 else 3), exact=repr(float(value)))


def member_cells(look: Look, snapshot: Snapshot, member: int, variables: Sequence[int]) -> list[TableCell]:
    """Return a member's row: its number, marked if it is the best or the worst, its coordinates and its value."""
    badge = None
    if member == snapshot.best:
        badge = markers.best(look)._replace(radius=7)
    elif member == snapshot.worst:
        badge = markers.worst(look)._replace(radius=4.5, width=2)
    coordinates = [number_cell(snapshot.memory.item(member, j)) for j in variables]
    return [TableCell(str(member + 1), marker=badge), *coordinates, number_cell(snapshot.value_of(member))]


def with_role(look: Look, cell: TableCell, role: Role) -> TableCell:
    """Return the cell with the colour and marker of one way of setting a value."""
    return cell._replace(tint=look.role(role), marker=markers.for_role(look, role, 4))


def rows_of(snapshot: Snapshot, members: Sequence[int]) -> list[int]:
    """Return the indices of those members' rows, which follow the candidate's."""
    return (np.flatnonzero(np.isin(snapshot.order, members)) + 1).tolist()


class MemoryTable(LiveTable):
    """A row for the latest candidate, and then one for each member, best first.

    A member that the candidate has just replaced is listed last, as it may have been a donor.
    """

    left_out_changed = Signal(str)  # a sentence that says which named variables have no column

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Harmony memory")
        self.pinned = (2, 2)
        self._mapped: tuple[int, ...] = ()
        self._chosen = MemoryColumns((), [])

    @property
    def _cell_look(self) -> Look:
        """The look of the cells, whose type shrinks a little to show more of a design's variables."""
        look = super()._cell_look
        if look.slide or look.printed or not self._chosen.needed_width:
            return look
        share = max(self.viewport().width() / self._chosen.needed_width, SMALLEST_TYPE_SHARE)
        scale = self.look.scale * math.floor(20 * share) / 20  # in steps of 5%
        return replace(look, scale=min(look.scale, scale))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._mapped:
            self.show_snapshot(self._snapshot, self._mapped)

    def show_snapshot(self, snapshot: Snapshot, mapped: Sequence[int]) -> None:
        """Show the memory. The variables that are `mapped` always have columns."""
        self._snapshot = snapshot
        self._mapped = tuple(mapped)
        # The scroll bar always counts, or its coming and going could change the columns.
        width = self.width() - self.verticalScrollBar().sizeHint().width()
        left_out_before = self._chosen.left_out
        self._chosen = memory_columns(self.look, snapshot.problem, self._mapped, width)
        self._variables = self._chosen.variables
        self._trial: Trial | None = snapshot.featured[0] if snapshot.featured else None
        self._donors = self._trial.origins["donor"][list(self._variables)].tolist() if self._trial else []
        involved = [self._trial.slot, *self._donors] if self._trial else []
        self.wanted = rows_of(snapshot, involved)
        count = len(snapshot.memory) + 2  # with the candidate and the replaced member
        self.show_rows(self._chosen.headings, count, self._row)
        if self._chosen.left_out != left_out_before:
            self.left_out_changed.emit(self._chosen.left_out)

    def _from_rule(self, cell: TableCell, trial: Trial, j: int) -> TableCell:
        """Return the cell, marked with the rule that set the candidate's variable j."""
        role = self._snapshot.algorithm.narration.rule(int(trial.origins[j]["rule"])).role
        return with_role(self.look, cell, role)

    def _coordinates(self, point: np.ndarray, member: int) -> list[TableCell]:
        """Return the cells of a member's coordinates, with those marked that the candidate copied."""
        trial = self._trial
        cells = {j: number_cell(point.item(j)) for j in self._variables}
        for j in self._variables:
            if trial is not None and trial.origins[j]["donor"] == member:
                source = source_variable(self._snapshot, trial, j)
                # A later trial of the same generation may have moved the donor.
                if source in cells and point[source] == trial.origins[j]["base"]:
                    cells[source] = self._from_rule(cells[source], trial, j)
        return list(cells.values())

    def _row(self, index: int) -> list[TableCell]:
        if index == 0:
            return self._candidate_row()
        if index > len(self._snapshot.memory):
            return self._replaced_row()
        return self._member_row(int(self._snapshot.order[index - 1]))

    def _candidate_row(self) -> list[TableCell]:
        trial = self._trial
        if trial is None:
            return [BLANK] * len(self.columns)
        verdict = markers.newcomer(self.look, trial.kept)._replace(radius=5, width=1.4)
        coordinates = [self._from_rule(number_cell(trial.x[j]), trial, j) for j in self._variables]
        cells = [TableCell("new", marker=verdict), *coordinates, number_cell(trial.value)]
        return [cell._replace(strong=True) for cell in cells]

    def _replaced_row(self) -> list[TableCell]:
        trial = self._trial
        if trial is None or not trial.kept:
            return [BLANK] * len(self.columns)
        coordinates = self._coordinates(self._snapshot.previous[trial.slot], trial.slot)
        value = number_cell(trial.rival_value) if trial.rival == trial.slot else BLANK
        return [TableCell(f"old {trial.slot + 1}"), *coordinates, value]

    def _member_row(self, member: int) -> list[TableCell]:
        cells = member_cells(self.look, self._snapshot, member, self._variables)
        if self._trial is None:
            return cells
        if member == self._trial.slot:  # it has just arrived
            return [cell._replace(strong=True, tint=self.look.theme.line) for cell in cells]
        if member in self._donors:
            cells[1:-1] = self._coordinates(self._snapshot.memory[member], member)
        return cells

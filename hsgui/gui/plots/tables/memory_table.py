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
from hsgui.gui.plots.tables.memory_columns import SMALLEST_TYPE_SHARE, MemoryColumns, memory_columns
from hsgui.gui.plots.tables.table import LiveTable, TableCell
from hsgui.support.numerals import Violation, shown

BLANK = TableCell("")


def number_cell(value: float) -> TableCell:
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
    return cell._replace(tint=look.role(role), marker=markers.for_role(look, role, 4))


def rows_of(snapshot: Snapshot, members: Sequence[int]) -> list[int]:
    """Return the indices of those members' rows, which follow the candidate's."""
    return (np.flatnonzero(np.isin(snapshot.order, members)) + 1).tolist()


class MemoryTable(LiveTable):
    """The candidate heads the table. A member that it has just replaced is listed last, as it may have been a donor."""

    left_out_changed = Signal(str)  # a sentence that says which named variables have no column

    def __init__(self, look: Look) -> None:
        super().__init__(look, "Harmony memory")
        self.pinned = (2, 2)
        self._mapped: tuple[int, ...] = ()
        self._chosen = MemoryColumns((), [])

    @property
    def _cell_look(self) -> Look:
        """The type shrinks a little to show more of a design's variables."""
        look = super()._cell_look
        if look.slide or look.printed or not self._chosen.needed_width:
            return look
        share = max(self.viewport().width() / self._chosen.needed_width, SMALLEST_TYPE_SHARE)
        return replace(look, scale=min(look.scale, self.look.scale * math.floor(20 * share) / 20))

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
        variables = self._variables = self._chosen.variables
        self._trial: Trial | None = snapshot.featured[0] if snapshot.featured else None
        self._donors = self._trial.origins["donor"][list(variables)].tolist() if self._trial else []
        involved = [self._trial.slot, *self._donors] if self._trial else []
        self.wanted = rows_of(snapshot, involved)
        self.show_rows(self._chosen.headings, len(snapshot.memory) + 2, self._row)
        if self._chosen.left_out != left_out_before:
            self.left_out_changed.emit(self._chosen.left_out)

    def _from_rule(self, cell: TableCell, trial: Trial, j: int) -> TableCell:
        role = self._snapshot.algorithm.narration.rule(int(trial.origins[j]["rule"])).role
        return with_role(self.look, cell, role)

    def _coordinates(self, point: np.ndarray, member: int) -> list[TableCell]:
        trial, cells = self._trial, {j: number_cell(point.item(j)) for j in self._variables}
        for j in self._variables:
            if trial is not None and trial.origins[j]["donor"] == member:
                source = source_variable(self._snapshot, trial, j)
                # A later trial of the same generation may have moved the donor.
                if source in cells and point[source] == trial.origins[j]["base"]:
                    cells[source] = self._from_rule(cells[source], trial, j)
        return list(cells.values())

    def _row(self, index: int) -> list[TableCell]:
        snapshot, trial, look = self._snapshot, self._trial, self.look
        if index == 0:
            if trial is None:
                return [BLANK] * len(self.columns)
            made = [self._from_rule(number_cell(trial.x[j]), trial, j) for j in self._variables]
            sign = markers.newcomer(look, trial.kept)._replace(radius=5, width=1.4)
            return [
                cell._replace(strong=True) for cell in (TableCell("new", marker=sign), *made, number_cell(trial.value))
            ]
        if index > len(snapshot.memory):
            if trial is None or not trial.kept:
                return [BLANK] * len(self.columns)
            old = self._coordinates(snapshot.previous[trial.slot], trial.slot)
            return [
                TableCell(f"old {trial.slot + 1}"),
                *old,
                number_cell(trial.rival_value) if trial.rival == trial.slot else BLANK,
            ]
        member = int(snapshot.order[index - 1])
        is_new = trial is not None and trial.slot == member
        cells = member_cells(look, snapshot, member, self._variables)
        if trial is not None and not is_new and member in self._donors:
            cells[1:-1] = self._coordinates(snapshot.memory[member], member)
        return [cell._replace(strong=True, tint=look.theme.line) for cell in cells] if is_new else cells

"""The memory table in slow motion: values leave their rows for the new one, and rows slide into their new order."""

import numpy as np

from hsgui.algorithms.core.narration import Role
from hsgui.algorithms.core.search import NOBODY
from hsgui.engine.caption import source_variable
from hsgui.engine.records import TrialRecord
from hsgui.engine.snapshot import Snapshot
from hsgui.gui.appearance.look import GREEN, VERMILLION, Look
from hsgui.gui.plots.map.story.trial import DIMMED, role_at
from hsgui.gui.plots.tables.live_table import RowPainter, TableCell
from hsgui.gui.plots.tables.memory_table import BLANK, MemoryTable, member_cells, number_cell, rows_of, with_role
from hsgui.playback.story.model import Act, Moment


class StoryTable(MemoryTable):
    """Shows the ordinary table, except while a trial is being told."""

    def __init__(self, look: Look) -> None:
        super().__init__(look)
        self._moment: Moment | None = None

    def show_moment(self, moment: Moment | None) -> None:
        if moment != self._moment:
            self._moment = moment
            self.viewport().update()

    def draw_rows(self, painter: RowPainter) -> None:
        moment = self._moment
        record = None if moment is None else moment.latest_record
        if moment is None or record is None or moment.gives_outcome:
            super().draw_rows(painter)
        elif moment.stage.record is None:
            self._draw_waiting(painter, record)
        elif moment.stage.act is Act.VERDICT and record.trial.kept:
            self._draw_reordering(painter, moment, record)
        else:
            self._draw_trial(painter, moment, record)

    def _draw_waiting(self, painter: RowPainter, record: TrialRecord) -> None:
        """While trials move together there is no one new row, so show the memory as the last trial left it."""
        lines = self._lines(record.after, record)
        self._mark_gaps(painter, record.after, lines)
        for member, line in lines.items():
            painter.draw_row(line, member_cells(self.look, record.after, member, self._variables), DIMMED)

    def _lines(self, memory: Snapshot, record: TrialRecord) -> dict[int, int]:
        """Return the line of each member in sight. Those that take part in the trial always are."""
        trial = record.trial
        involved = [trial.rival, trial.slot, *trial.origins["donor"][list(self._variables)]]
        rows = self._visible_rows(rows_of(memory, involved))
        return {int(memory.order[row - 1]): line for line, row in enumerate(rows) if 0 < row <= len(memory.order)}

    def _new_row(self, moment: Moment, record: TrialRecord) -> list[TableCell]:
        """Return the candidate's row, as far as it is filled in."""
        stage = moment.stage
        cells = [TableCell("new"), *[BLANK] * (len(self._variables) + 1)]
        for column, j in enumerate(self._variables, start=1):
            is_travelling = stage.act is Act.DONOR and stage.index == j and moment.progress < 1
            if stage.end is not None and not np.isnan(stage.end[j]) and not is_travelling:
                value = float(moment.candidate[j])
                cells[column] = with_role(self.look, number_cell(value), role_at(moment, record, j))
        if moment.is_evaluated:
            cells[-1] = number_cell(record.trial.value)
        return [cell._replace(strong=True) for cell in cells]

    def _source_column(self, record: TrialRecord, j: int) -> int | None:
        """Return the column that variable j was copied from, if that is on show."""
        source = source_variable(record.after, record.trial, j)
        return 1 + list(self._variables).index(source) if source in self._variables else None

    def _draw_trial(self, painter: RowPainter, moment: Moment, record: TrialRecord) -> None:
        """Draw the memory dimmed, but for the rows that take part, under the candidate's row so far."""
        stage = moment.stage
        trial = record.trial
        lines = self._lines(record.before, record)
        rows = {member: member_cells(self.look, record.before, member, self._variables) for member in lines}
        lit = set(lines) if stage.act is Act.SPREAD else set()
        if stage.end is not None and not moment.is_evaluated:  # mark the values that have been copied so far
            for j in self._variables:
                donor = int(trial.origins["donor"][j])
                column = self._source_column(record, j)
                if donor in rows and column and not np.isnan(stage.end[j]):
                    rows[donor][column] = with_role(self.look, rows[donor][column], Role.MEMORY)
                    lit.add(donor)
        if stage.act is Act.COMPARE and trial.rival in rows:
            rows[trial.rival] = [cell._replace(tint=VERMILLION, strong=True) for cell in rows[trial.rival]]
            lit.add(trial.rival)
        self._mark_gaps(painter, record.before, lines)
        for member, cells in rows.items():
            painter.draw_row(lines[member], cells, 1.0 if member in lit else DIMMED)
        fading = moment.eased() if stage.act is Act.VERDICT else 0.0
        painter.draw_row(0, self._new_row(moment, record), 1 - 0.7 * fading)
        if stage.act is Act.DONOR and moment.progress < 1:
            self._draw_travelling_value(painter, moment, record, lines)

    @staticmethod
    def _mark_gaps(painter: RowPainter, memory: Snapshot, lines: dict[int, int]) -> None:
        """Mark each place where rows that are out of sight have been skipped."""
        ranks = np.argsort(memory.order)[list(lines)]
        for line, skipped in zip(list(lines.values())[1:], np.diff(ranks) > 1, strict=True):
            if skipped:
                painter.mark_gap(line)

    def _draw_travelling_value(
        self, painter: RowPainter, moment: Moment, record: TrialRecord, lines: dict[int, int]
    ) -> None:
        """Draw a copied value on its way from its donor's row to the candidate's."""
        j = moment.stage.index
        origin = record.trial.origins[j]
        column = 1 + list(self._variables).index(j)
        source = self._source_column(record, j) or column
        way_left = 1 - moment.slid
        cell = with_role(self.look, number_cell(float(origin["base"])), Role.MEMORY)._replace(strong=True)
        donor_line = lines.get(int(origin["donor"]), 0)
        painter.draw_loose_cell(donor_line * way_left, column + (source - column) * way_left, cell)

    def _draw_reordering(self, painter: RowPainter, moment: Moment, record: TrialRecord) -> None:
        """Draw the replaced member's row fading, the new row moving to its rank, and the others making room."""
        slot = record.trial.slot
        assert slot != NOBODY
        old_lines = self._lines(record.before, record)
        new_lines = self._lines(record.after, record)
        gone = moment.eased(0, 0.4)
        moved = moment.eased(0.3, 1)
        for member in (old_lines.keys() | new_lines.keys()) - {slot}:
            start = old_lines.get(member)
            end = new_lines.get(member)
            cells = member_cells(self.look, record.after if moved > 0.5 else record.before, member, self._variables)
            if start is not None and end is not None:
                painter.draw_row(start + moved * (end - start), cells, DIMMED)
            elif start is not None:
                painter.draw_row(start, cells, DIMMED * (1 - gone))
            elif end is not None:
                painter.draw_row(end, cells, DIMMED * moved)
        if slot in old_lines:
            leaving = member_cells(self.look, record.before, slot, self._variables)
            painter.draw_row(old_lines[slot], [cell._replace(tint=VERMILLION) for cell in leaving], 1 - gone)
        arriving = member_cells(self.look, record.after, slot, self._variables)
        if moved < 1:
            arriving[0] = TableCell("new")
        cells = [cell._replace(tint=GREEN, strong=True) for cell in arriving]
        painter.draw_row(moved * new_lines.get(slot, 0), cells, backed=True)

"""The tally on a slide: a row for each algorithm, and a column for each thing that is counted."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from hsgui.gui.appearance.look import GREEN, Look
from hsgui.gui.plots.base import markers
from hsgui.gui.plots.base.strokes import wrapped_height
from hsgui.gui.plots.charts.tally_bars import STALE_OPACITY
from hsgui.playback.seeds.tally import Medians, PeaksHeld, Successes, Tally, Wins, result_in_words
from hsgui.support.numerals import counted

_MARGIN = 12
_GAP = 12
_DOT_ROOM = 16
_HEADING_SIZE = 13
_NAME_SIZE = 14
_NARROW = 520  # a table narrower than this has its bars beneath its numbers
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.TextFlag.TextDontClip


class Column(NamedTuple):
    """One thing that is counted, with a cell for each algorithm."""

    heading: str
    cells: Sequence[str]
    shares: Sequence[float] | None = None  # of each row's bar; None for a column that has no bars


def columns_of(tally: Tally) -> list[Column]:
    """Return the columns that show a tally."""
    match tally:
        case Wins():
            return [_counts("Wins", tally.counts, tally.runs)]
        case Successes():
            return [_counts(tally.heading, tally.counts, tally.runs)]
        case Medians():
            return [Column("Median\N{NO-BREAK SPACE}f", tally.numerals)]
        case PeaksHeld():
            return [
                Column(f"Average held, of {counted(tally.peaks, 'peak')}", tally.numerals, tally.shares),
                _counts("Runs that hold every peak", tally.complete, tally.runs),
            ]


def _counts(heading: str, counts: Sequence[int], runs: int) -> Column:
    cells = [f"{counts[0]} of {runs}"] if len(counts) == 1 else [str(count) for count in counts]
    return Column(heading, cells, [count / runs for count in counts])


class TallyTable(QWidget):
    """Draws tallies as numbers with bars.

    It takes its room before there is anything to show, so that the answer does not move the maps.
    """

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.title = ""
        self._labels: Sequence[str] = ()
        self._short_labels: Sequence[str] = ()
        self.names: Sequence[str] = ()  # the labels as they are written
        self.columns: list[Column] = []
        self.remarks = ""
        self._is_current = True
        self._has_remarks = False
        self._edges: list[float] = []  # the left edge of each column, and then the right edge of the last
        self._heading_height = 0.0

    def reserve(self, rows: int, has_remarks: bool) -> None:
        """Make room for a row for each algorithm, and for remarks beneath them."""
        if (rows, has_remarks) != (len(self._labels), self._has_remarks):
            self._labels = [""] * rows
            self._short_labels = self._labels
            self.columns = []
            self._has_remarks = has_remarks
            self._fit()

    def show_tallies(self, tallies: Sequence[Tally], is_current: bool, title: str, short_labels: Sequence[str]) -> None:
        """Show the tallies. `short_labels` stand in for their labels where the table is narrow."""
        self.title = title
        if tallies:
            self._labels = tallies[0].labels
            self._short_labels = short_labels
        self.columns = [column for tally in tallies for column in columns_of(tally)]
        match tallies:
            case (Medians() as medians,):  # nothing else is known, so there is room for more
                self.columns.append(Column("Best f of all seeds", [result_in_words(best) for best in medians.bests]))
        self.remarks = "".join(tally.remarks for tally in tallies if isinstance(tally, Wins))
        self._is_current = is_current
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().width() != self.width():
            self._fit()

    @property
    def _is_narrow(self) -> bool:
        return self.width() < self.look.px(_NARROW)

    @property
    def _number_size(self) -> int:
        return 16 if self._is_narrow or len(self.names) > 2 else 20

    @property
    def _row_height(self) -> int:
        return self.look.px(32 if self._is_narrow else self._number_size + 4)

    def _fit(self) -> None:
        """Lay out the columns, and take the height that the headings, rows and remarks need."""
        look = self.look
        self.names = self._short_labels if self._is_narrow else self._labels
        self._edges = self._column_edges()
        font = look.font(_HEADING_SIZE)
        line = wrapped_height(font, "?", self.width())
        widths = [right - left - look.px(_GAP) for left, right in zip(self._edges, self._edges[1:], strict=False)]
        heights = [wrapped_height(font, each.heading, width) for each, width in zip(self.columns, widths, strict=True)]
        self._heading_height = look.px(5) + max([line * (2 if self._is_narrow else 1), *heights])
        remarks_height = 0.0
        if self._has_remarks:
            needed = wrapped_height(font, self.remarks, self.width() - 2 * look.px(_MARGIN))
            remarks_height = look.px(3) + max(needed, line * (2 if self._is_narrow else 1))
        rows_height = len(self.names) * self._row_height
        self.setFixedHeight(round(self._heading_height + rows_height + remarks_height) + look.px(4))
        self.update()

    def _column_edges(self) -> list[float]:
        """Give names and plain numbers the width that they need, and share the rest among the columns with bars."""
        look = self.look
        gap = look.px(_GAP)
        room = self.width() - 2 * look.px(_MARGIN) + gap
        longest_name = max((look.width_of(name, _NAME_SIZE, bold=True) for name in self.names), default=0)
        names_width = max(longest_name + look.px(_DOT_ROOM), look.px(56 if self._is_narrow else 110)) + gap
        names_width = min(names_width, 0.3 * room)
        needs = [self._least_width(column) + gap for column in self.columns]
        weights = [self._spare_room_weight(column) for column in self.columns]
        spare = room - names_width - sum(needs)
        edges = [look.px(_MARGIN) + names_width]
        for need, weight in zip(needs, weights, strict=True):
            edges.append(edges[-1] + need + spare * weight / (sum(weights) or 1))
        return edges

    def _least_width(self, column: Column) -> float:
        look = self.look
        numbers = [look.width_of(cell, self._number_size, bold=True) for cell in (*column.cells, "200")]
        words = column.heading.split(" ") if self._is_narrow else [column.heading]
        return max(*numbers, *(look.width_of(word, _HEADING_SIZE) + 1 for word in words))

    def _spare_room_weight(self, column: Column) -> float:
        """Return the column's weight in sharing spare room. Where room is short, long headings need it most."""
        if column.shares is None:
            return 0 if any(each.shares is not None for each in self.columns) else 1
        if self._is_narrow:
            return len(column.heading) ** 2
        return 1 / self._least_width(column)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.columns:
            return
        look = self.look
        margin = look.px(_MARGIN)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1 if self._is_current else STALE_OPACITY)
            painter.setPen(look.pen(look.theme.ink))
            self._draw_heading(painter, self.title, margin, self._edges[0], bold=True)
            for row, name in enumerate(self.names):
                self._draw_name(painter, row, name)
            for column, left, right in zip(self.columns, self._edges, self._edges[1:], strict=False):
                self._draw_heading(painter, column.heading, left, right)
                for row in range(len(column.cells)):
                    self._draw_cell(painter, column, row, self._box(row, left, right))
            below = self._box(len(self.names), margin, self._edges[-1]).translated(0, look.px(3))
            below.setRight(self.width() - margin)
            painter.setFont(look.font(_HEADING_SIZE))
            painter.drawText(below, _WRAPPED, self.remarks)

    def _box(self, row: int, left: float, right: float) -> QRectF:
        top = self._heading_height + row * self._row_height
        return QRectF(left, top, right - left - self.look.px(_GAP), self._row_height)

    def _colour(self, row: int) -> str:
        return self.look.series(row) if len(self.names) > 1 else GREEN

    def _draw_heading(self, painter: QPainter, text: str, left: float, right: float, bold: bool = False) -> None:
        box = QRectF(left, 0, right - left - self.look.px(_GAP), self._heading_height - self.look.px(1))
        painter.setFont(self.look.font(_HEADING_SIZE, bold))
        painter.drawText(box, _WRAPPED | Qt.AlignmentFlag.AlignBottom, text)

    def _draw_name(self, painter: QPainter, row: int, name: str) -> None:
        look = self.look
        box = self._box(row, look.px(_MARGIN), self._edges[0])
        dot = markers.member(look, self._colour(row))
        markers.stamp(painter, look, dot, (box.left() + look.px(6), box.center().y()))
        box.adjust(look.px(_DOT_ROOM), 0, look.px(_GAP / 2), 0)
        size = _NAME_SIZE if look.width_of(name, _NAME_SIZE, bold=True) <= box.width() else 12
        lines = 1.7 if self._is_narrow else 1  # a little is lost where a line breaks
        painter.setFont(look.font(size, bold=True))
        painter.setPen(look.pen(look.theme.ink))
        fitted = look.fitted(name, lines * box.width(), size, bold=True)
        painter.drawText(box, _WRAPPED | Qt.AlignmentFlag.AlignVCenter, fitted)

    def _draw_cell(self, painter: QPainter, column: Column, row: int, box: QRectF) -> None:
        """Write a cell's number, and draw any bar beside it or, in a narrow table, beneath it."""
        look = self.look
        painter.setFont(look.font(self._number_size, bold=True))
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, column.cells[row])
        if column.shares is None:
            return
        if self._is_narrow:
            groove = QRectF(box.left(), box.bottom() - look.px(6), box.width(), look.px(5))
        else:
            widest = "200 " if len(column.cells) > 1 else "200 of 200 "
            left = box.left() + look.width_of(widest, self._number_size, bold=True)
            groove = QRectF(left, box.center().y() - look.px(6), box.right() - left - look.px(_GAP), look.px(12))
        painter.fillRect(groove, QColor(look.theme.line))
        groove.setWidth(groove.width() * column.shares[row])
        painter.fillRect(groove, QColor(self._colour(row)))

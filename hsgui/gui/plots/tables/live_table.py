"""A table that can be redrawn at every frame: it asks only for the rows that are in sight."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import QEvent, QLineF, QPoint, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.plots.base import markers

_ROW_HEIGHT = 20
_SLIDE_ROW_HEIGHT = 26
_LEAST_ROW_HEIGHT = 14  # if all the rows cannot fit at this height, the table scrolls
_SCROLLING_ROW_HEIGHT = 18
_ROOMY_WIDTH = 290  # a narrower table has smaller type
_UNSCROLLABLE = Qt.ScrollBarPolicy.ScrollBarAlwaysOff  # as in an exported picture
_RIGHT = int(Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight)


class TableCell(NamedTuple):
    """A cell's text, and how it is marked."""

    text: str
    tint: str | None = None
    marker: markers.Marker | None = None
    strong: bool = False
    exact: str = ""  # shown on hovering


class _Column(NamedTuple):
    """The place of a column's cell, in a row whose top is at 0."""

    box: QRectF
    text_box: QRectF
    letters: float  # as many as surely fit

    @classmethod
    def of(cls, look: Look, box: QRectF) -> "_Column":
        return cls(box, box.adjusted(0, 0, -look.px(5), 0), box.width() / look.px(7))


def _draw_cell(painter: QPainter, look: Look, cell: TableCell, column: _Column) -> None:
    """Draw one cell. The painter must have the plain font and pen, and keeps them, so a plain cell costs one call."""
    box = column.box
    text = cell.text
    if cell.tint is not None:
        painter.fillRect(box, tint(cell.tint, 0.24))
    if cell.marker is not None:
        painter.save()
        markers.stamp(painter, look, cell.marker, (box.left() + look.px(9), box.center().y()))
        painter.restore()
    if cell.strong:
        painter.setFont(look.font(12, bold=True))
    if len(text) > column.letters:
        text = look.fitted(text, box.width() - look.px(6), 12, cell.strong)
    if text:
        painter.drawText(column.text_box, _RIGHT, text)
    if cell.strong:
        painter.setFont(look.font(12))


class RowPainter:
    """Draws rows on the lines of a table, which count from 0 beneath the headings. A row may be between two lines."""

    def __init__(self, painter: QPainter, look: Look, columns: Sequence[_Column], height: float) -> None:
        self._painter = painter
        self._look = look
        self._columns = columns
        self._height = height
        self._whole = columns[0].box.united(columns[-1].box)

    @contextmanager
    def _on_line(self, line: float, opacity: float = 1.0) -> Iterator[None]:
        self._painter.translate(0, (line + 1) * self._height)
        self._painter.setOpacity(opacity)
        yield
        self._painter.setOpacity(1)
        self._painter.translate(0, -(line + 1) * self._height)

    def draw_row(self, line: float, cells: Sequence[TableCell], opacity: float = 1.0, backed: bool = False) -> None:
        """Draw a row. One that is `backed` hides whatever it passes over."""
        with self._on_line(line, opacity):
            if backed:
                self._painter.fillRect(self._whole, QColor(self._look.theme.paper))
            for cell, column in zip(cells, self._columns, strict=True):
                _draw_cell(self._painter, self._look, cell, column)

    def draw_loose_cell(self, line: float, column: float, cell: TableCell) -> None:
        """Draw a cell that is on its way from one place to another."""
        first = self._columns[math.floor(column)].box
        last = self._columns[math.ceil(column)].box
        box = first.translated((column % 1) * (last.left() - first.left()), 0)
        with self._on_line(line):
            self._painter.fillRect(box, QColor(self._look.theme.paper))
            _draw_cell(self._painter, self._look, cell, _Column.of(self._look, box))

    def draw_remark(self, line: int, text: str) -> None:
        """Write a text across a whole line."""
        with self._on_line(line):
            _draw_cell(self._painter, self._look, TableCell(text), _Column.of(self._look, self._whole))

    def mark_gap(self, line: int) -> None:
        """Show that rows are skipped just above that line."""
        ink = self._painter.pen()
        y = (line + 1) * self._height
        self._painter.setPen(self._look.pen(self._look.theme.muted, 1, Qt.PenStyle.DotLine))
        self._painter.drawLine(QLineF(self._whole.left(), y, self._whole.right(), y))
        self._painter.setPen(ink)


class LiveTable(QAbstractScrollArea):
    """A painted table that scrolls by rows, and can keep chosen rows in sight."""

    def __init__(self, look: Look, name: str) -> None:
        super().__init__()
        self.look = look
        self.count = 0
        self.pinned = (0, 0)  # how many rows at the top and at the bottom stay in sight while the rest scroll
        self.wanted: list[int] = []  # further rows to keep in sight
        self.columns: Sequence[tuple[str, float]] = ()  # heading and share of the width
        self.row: Callable[[int], Sequence[TableCell]] = lambda index: ()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(name)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMinimumHeight(look.px(3 * _ROW_HEIGHT))

    def show_rows(
        self, columns: Sequence[tuple[str, float]], count: int, row: Callable[[int], Sequence[TableCell]]
    ) -> None:
        """Show `count` rows. `row` gives the cells for an index, and is called only for the rows in sight."""
        self.columns = columns
        self.count = count
        self.row = row
        self._fit_scroll_bar()
        self.viewport().update()

    @property
    def _row_height(self) -> float:
        """The height of a row. Rows close up a little, if that brings them all into sight."""
        look = self.look
        fitting = self.viewport().height() / (self.count + 1)
        if fitting < look.px(_LEAST_ROW_HEIGHT):
            return look.px(_SCROLLING_ROW_HEIGHT)
        return min(fitting, look.px(_SLIDE_ROW_HEIGHT if look.slide else _ROW_HEIGHT))

    @property
    def _cell_look(self) -> Look:
        """The look of the cells. In a narrow table, smaller type is better than a number cut short."""
        share = round(max(0.7, self.viewport().width() / self.look.px(_ROOMY_WIDTH)), 1)
        return self.look if share >= 1 or self.look.slide else replace(self.look, scale=self.look.scale * share)

    @property
    def _rows_in_sight(self) -> int:
        """How many rows fit beneath the headings."""
        return max(1, int(self.viewport().height() / self._row_height + 1e-6) - 1)

    def _visible_rows(self, wanted: Sequence[int] | None = None) -> list[int]:
        """Return the indices of the rows in sight, from the top: now, or if other rows were `wanted`."""
        wanted = self.wanted if wanted is None else wanted
        room = min(self.count, self._rows_in_sight)
        head, tail = self.pinned
        if room <= head + tail:
            head = tail = 0
        first = head + self.verticalScrollBar().value()
        pinned = {*range(head), *range(self.count - tail, self.count)}
        room_for_wanted = max(0, room - len(pinned) - 2)  # two rows are left to scroll
        pinned |= set(wanted[:room_for_wanted])
        scrolled = (index for index in range(first, self.count) if index not in pinned)
        return sorted([*pinned, *islice(scrolled, room - len(pinned))])

    def _fit_scroll_bar(self) -> None:
        self.verticalScrollBar().setRange(0, max(0, self.count - self._rows_in_sight))
        self.verticalScrollBar().setPageStep(self._rows_in_sight)

    def _heading_boxes(self) -> list[QRectF]:
        """Return the box of each column in the top row."""
        x = float(self.look.px(10))
        height = self._row_height
        unit = (self.viewport().width() - 2 * x) / (sum(share for _, share in self.columns) or 1)
        boxes = []
        for _, share in self.columns:
            boxes.append(QRectF(x, 0, share * unit, height))
            x += share * unit
        return boxes

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), self._exact_text_at(event.pos()))
            return True
        return super().viewportEvent(event)

    def _exact_text_at(self, position: QPoint) -> str:
        """Return the unrounded text of the cell at that position, or "" if there is none."""
        line = int(position.y() / self._row_height) - 1  # the headings take one
        rows = self._visible_rows()
        if not 0 <= line < len(rows):
            return ""
        cells = zip(self.row(rows[line]), self._heading_boxes(), strict=True)
        return "".join(cell.exact for cell, box in cells if box.contains(position.x(), 1))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = self._cell_look
        boxes = self._heading_boxes()
        height = self._row_height
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(look.theme.paper))
            if not boxes:
                return
            whole = boxes[0].united(boxes[-1])
            columns = [_Column.of(look, box) for box in boxes]
            painter.fillRect(QRectF(whole.left(), height - 1, whole.width() + 1, 1), QColor(look.theme.line))
            painter.setFont(look.font(12, bold=True))
            painter.setPen(look.pen(look.theme.muted))
            for (heading, _), column in zip(self.columns, columns, strict=True):
                painter.drawText(column.text_box, _RIGHT, heading)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(look.font(12))
            painter.setPen(look.pen(look.theme.ink))
            self.draw_rows(RowPainter(painter, look, columns, height))

    def draw_rows(self, painter: RowPainter) -> None:
        """Draw the rows that are in sight."""
        rows = self._visible_rows()
        is_cut_short = len(rows) < self.count and self.verticalScrollBarPolicy() == _UNSCROLLABLE
        _, pinned_at_bottom = self.pinned
        says_so = is_cut_short and not pinned_at_bottom
        for line, index in enumerate(rows):
            if line and index > rows[line - 1] + 1:
                painter.mark_gap(line)
            if says_so and line == len(rows) - 1:
                painter.draw_remark(line, f"and {self.count - line:,} more")
            else:
                painter.draw_row(line, self.row(index))

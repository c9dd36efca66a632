"""A table that can be selected from, copied from and reached by keyboard."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QFontMetrics, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QTableView

from hsgui.gui.appearance.look import Look, tint
from hsgui.gui.widgets.control import as_control
from hsgui.support.numerals import counted

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_SHRINKING = [size / 12 for size in (12, 11, 10, 9, 8, 7, 6)]  # the scales that a picture of a table tries in turn
_MEASURED_ROWS = 80  # the first so many decide the columns' widths


class TableItem(NamedTuple):
    """A cell's text, and how it is marked."""

    text: str
    tint: str | None = None
    strong: bool = False


class _Model(QAbstractTableModel):
    """Gives Qt the cells, which it gets from a function of the row and the column."""

    def __init__(self, look: Look, parent: QTableView) -> None:
        super().__init__(parent)
        self.look = look
        self.count = 0
        self.text_columns = 0
        self.header: Sequence[str] = ()
        self.item: Callable[[int, int], TableItem] = lambda row, column: TableItem("")

    def rowCount(self, parent: Index | None = None) -> int:
        return self.count

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.header)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignLeft if column < self.text_columns else Qt.AlignmentFlag.AlignRight
        return side | Qt.AlignmentFlag.AlignVCenter

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.header):
            return None
        if role == _Role.FontRole:
            return self.look.font(12, bold=True)
        if role == _Role.TextAlignmentRole:
            return self._alignment(section)
        return self.header[section] if role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role not in (_Role.DisplayRole, _Role.BackgroundRole, _Role.FontRole):
            return None
        item = self.item(index.row(), index.column())
        if role == _Role.FontRole:
            return self.look.font(12, item.strong)
        if role == _Role.DisplayRole:
            return item.text
        return tint(item.tint, 0.2) if item.tint else None


class SelectableTable(QTableView):
    """A read-only table whose columns fit their text. A row has `lines` lines, and no column needs over `widest`."""

    def __init__(self, look: Look, name: str, lines: int = 1, widest: int = 260) -> None:
        super().__init__()
        as_control(self, name, scrolls=True)
        self.look = look
        self.rows = _Model(look, self)
        self.lines = lines
        self._needed_widths: list[int] = []
        self._widest = widest
        self._least_scale = look.scale
        self._filled_size = QSize()
        self.setModel(self.rows)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(lines > 1)
        self.setWordWrap(False)
        if lines == 1:
            self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.horizontalHeader().setMinimumSectionSize(1)
        self._set_look(look)
        if look.slide:
            self.setStyleSheet(f"QTableView {{ padding: 0 {look.px(10)}px; }}")

    def set_lines(self, lines: int) -> None:
        """Make each row high enough for that many lines of text."""
        if lines != self.lines:
            self.lines = lines
            self._set_look(self.look)

    def _set_look(self, look: Look) -> None:
        self.look = self.rows.look = look
        self.verticalHeader().setDefaultSectionSize(self._row_height(look))

    def _row_height(self, look: Look) -> int:
        return look.px(7 + 15 * self.lines)

    def show_items(
        self, header: Sequence[str], count: int, item: Callable[[int, int], TableItem], text_columns: int
    ) -> None:
        """Show `count` rows, whose cells come from `item(row, column)`.

        The first `text_columns` columns are aligned left. The selection and the scrolling stay, unless the table
        changes shape.
        """
        rows = self.rows
        reshaped = (list(header), count) != (list(rows.header), rows.count)
        if reshaped:
            rows.beginResetModel()
        rows.header = header
        rows.count = count
        rows.item = item
        rows.text_columns = text_columns
        if reshaped:
            rows.endResetModel()
        look = replace(self.look, scale=self._least_scale) if self.look.slide else self.look
        self._needed_widths = [self._needed_width(look, column) for column in range(len(header))]
        if self.look.slide and count:
            self._fill_slide(look)
        self._fit_columns()
        self.viewport().update()

    def _needed_width(self, look: Look, column: int) -> int:
        """Return the width that a column's heading and its first rows need."""
        rows = self.rows
        metrics = QFontMetrics(look.font(12, bold=True))
        cells = [rows.item(row, column).text for row in range(min(rows.count, _MEASURED_ROWS))]
        lines = [line for text in (rows.header[column], *cells) for line in text.split("\n")]
        padding = look.px(10 if look.printed else 18)
        return min(look.px(self._widest), padding + max(metrics.horizontalAdvance(line) for line in lines))

    def _fill_slide(self, least: Look) -> None:
        """Enlarge the type and spread the rows, each up to twice, to use the room on a slide.

        It goes by the outer size alone. The viewport's depends on the result, and the two would chase each other.
        """
        header = self.horizontalHeader()
        self._filled_size = self.size()
        height = 2 * least.px(25) + self.rows.count * self._row_height(least)
        growth = min((self.width() - least.px(36)) / sum(self._needed_widths), self.height() / height)
        scale = min(max(round(least.scale * growth - 0.05, 1), least.scale), 2 * least.scale)
        self._needed_widths = [round(need * scale / least.scale) for need in self._needed_widths]
        self._set_look(replace(self.look, scale=scale))
        header.setFixedHeight(self._header_height)
        usual = self.verticalHeader().defaultSectionSize()
        filling = (self.height() - header.height() - 2) // self.rows.count
        self.verticalHeader().setDefaultSectionSize(min(max(usual, filling), 2 * usual))

    @property
    def whole_height(self) -> int:
        """The height at which every row would be in sight."""
        return self._header_height + self.rows.count * self.verticalHeader().defaultSectionSize()

    @property
    def _header_height(self) -> int:
        return self.look.px(18) + 7  # the style sheet's padding is not scaled

    @property
    def _least_row_height(self) -> int:
        return self.look.px(1 + 14 * self.lines)

    def show_whole(self) -> None:
        """Fit the table into a picture, which cannot scroll: shrink the type, and count any rows still left out."""
        rows = self.rows
        full = self.look.scale
        header = rows.header
        count = rows.count
        item = rows.item
        if not count:
            return
        if self.look.printed:
            self._show_what_fits()
            return
        for share in _SHRINKING:
            self._set_look(replace(self.look, scale=full * share))
            self.horizontalHeader().setFixedHeight(self._header_height)
            self.updateGeometries()
            self.show_items(header, count, item, rows.text_columns)
            row_height = (self.height() - self._header_height) // count
            if sum(self._needed_widths) <= self.viewport().width() and row_height >= self._least_row_height:
                self.verticalHeader().setDefaultSectionSize(min(row_height, self.rowHeight(0)))
                return
        self.verticalHeader().setDefaultSectionSize(self._least_row_height)
        room = self.viewport().height() // self.rowHeight(0)
        if room < count:
            note = [TableItem(f"and {count - room + 1:,} more rows", strong=True), *[TableItem("")] * len(header)]
            self.show_items(
                header,
                room,
                lambda row, column: item(row, column) if row < room - 1 else note[column],
                rows.text_columns,
            )

    def _show_what_fits(self) -> None:
        """Leave out the last rows and columns, and say how many. This is for print, whose type may not shrink."""
        rows = self.rows
        header = rows.header
        count = rows.count
        item = rows.item
        self.horizontalHeader().setFixedHeight(self._header_height)
        self.verticalHeader().setDefaultSectionSize(17 * self.lines + 3 * (self.lines - 1))
        self.updateGeometries()
        columns = max(1, sum(edge <= self.viewport().width() for edge in accumulate(self._needed_widths)))
        room = self.viewport().height() // self.rowHeight(0)
        if columns == len(header) and room >= count:
            self._fit_columns()
            return
        shown = max(0, min(count, room - 1))
        missing = {"row": count - shown, "column": len(header) - columns}
        note = "Not shown: " + " and ".join(counted(number, noun) for noun, number in missing.items() if number)
        self.show_items(
            header[:columns],
            shown + 1,
            lambda row, column: item(row, column) if row < shown else TableItem(""),
            rows.text_columns,
        )
        rows.item = lambda row, column: item(row, column) if row < shown else TableItem(note)  # it widens no column
        if columns > 1:
            self.setSpan(shown, 0, 1, columns)

    def _fit_columns(self) -> None:
        """Give each column the width that it needs, and an equal share of what is left."""
        spare = max(0, self.viewport().width() - sum(self._needed_widths)) // max(1, len(self._needed_widths))
        for column, need in enumerate(self._needed_widths):
            self.setColumnWidth(column, need + spare)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()
        if self.look.slide and self.rows.count and self.size() != self._filled_size:
            self.show_items(self.rows.header, self.rows.count, self.rows.item, self.rows.text_columns)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Copy the selection as lines of tab-separated cells, with minus signs that a spreadsheet can read."""
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        lines: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda index: (index.row(), index.column())):
            lines.setdefault(index.row(), []).append(index.data().replace("\n", " ").replace("−", "-"))
        QApplication.clipboard().setText("\n".join("\t".join(cells) for cells in lines.values()))

"""A table for people to read, and its form in a terminal. A `Sheet` is its counterpart for programs."""

import math
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

TERMINAL_WIDTH = 100
BLANK = "–"
_GAP = "  "
_WIDEST_KEYS = 44  # in a terminal, for all the key columns together
_LEAST_DIGITS = 3
_MOST_DIGITS = 6
# Numbers need no exponents if they all lie in this range, and within this factor of each other.
_SMALLEST_PLAIN = 0.001
_LARGEST_PLAIN = 1e6
_PLAIN_FACTOR = 2000
_TO_ASCII = str.maketrans({"−": "-", BLANK: "-"})


class Entry(NamedTuple):
    """What one cell of a table shows."""

    text: str
    is_best: bool = False  # if so it is set in bold, where that is possible
    mark: str = ""  # in LaTeX, a sign after a number, which takes no part in lining up its digits


class Column(NamedTuple):
    """A column's heading, and how the column is laid out."""

    name: str
    drop_order: int = 0  # where room is short, the highest numbers are left out first; 0 is never left out
    is_text: bool = False  # text is aligned to the left, and numbers to the right


class Group(NamedTuple):
    """Rows that belong together, such as those of one problem."""

    title: str
    rows: Sequence[Sequence[Entry]]


@dataclass(frozen=True)
class Table:
    """Columns, and groups of rows whose entries are already written as text."""

    columns: Sequence[Column]
    groups: Sequence[Group]
    keys: int = 1  # how many columns at the left say what a row is about

    @property
    def header(self) -> list[str]:
        return [column.name for column in self.columns]

    def entries(self, column: int) -> list[Entry]:
        """Return a column's entries, from all the groups."""
        return [row[column] for group in self.groups for row in group.rows]

    def texts(self, column: int) -> list[str]:
        """Return the column's name and then the text of each of its entries."""
        return [self.columns[column].name, *(entry.text for entry in self.entries(column))]

    def with_columns(self, kept: Sequence[int]) -> "Table":
        """Return a table of only the columns with these indices."""
        groups = [Group(title, [[row[index] for index in kept] for row in rows]) for title, rows in self.groups]
        return replace(self, columns=[self.columns[index] for index in kept], groups=groups)

    def without_blank_columns(self) -> "Table":
        """Return the table without the columns that have nothing in them. Key columns stay."""

        def has_content(column: int) -> bool:
            return column < self.keys or any(entry.text not in ("", BLANK) for entry in self.entries(column))

        return self.with_columns(list(filter(has_content, range(len(self.columns)))))

    def narrowed(self, width_of: Callable[[int], float], room: float) -> "Table":
        """Leave out the least needed columns until the rest fit. `width_of` is given a column's index."""
        widths = {index: width_of(index) for index in range(len(self.columns))}
        for order in sorted({column.drop_order for column in self.columns} - {0}, reverse=True):
            if sum(widths.values()) > room:
                widths = {index: width for index, width in widths.items() if self.columns[index].drop_order != order}
        return self.with_columns(list(widths))

    def side_by_side(self, widths: Sequence[float], room: float) -> list[list[int]]:
        """Divide the columns among as few tables as fit the room, and return the indices for each table.

        Each table repeats the key columns.
        """
        keys = list(range(self.keys))
        parts = [list(keys)]
        for index in range(self.keys, len(self.columns)):
            has_only_keys = len(parts[-1]) == self.keys
            width_with_it = sum(widths[each] for each in (*parts[-1], index))
            if width_with_it > room and not has_only_keys:
                parts.append(list(keys))
            parts[-1].append(index)
        return parts


class NumberFormat(NamedTuple):
    """One way to write all the numbers of a table, so that their digits line up."""

    decimals: int
    has_exponent: bool

    def __call__(self, value: float) -> str:
        if math.isnan(value):
            return BLANK
        if math.isinf(value):
            return "∞" if value > 0 else "−∞"
        style = "e" if self.has_exponent else "f"
        value += 0.0  # turns −0.0 into 0.0
        return f"{value:.{self.decimals}{style}}".replace("-", "−")

    @classmethod
    def for_values(cls, values: Iterable[float], close_pairs: Iterable[tuple[float, float]] = ()) -> "NumberFormat":
        """Choose a format with three significant digits, or up to six if that tells each of `close_pairs` apart."""
        sizes = [abs(value) for value in values if math.isfinite(value) and value]
        smallest = min(sizes, default=1)
        largest = max(sizes, default=1)
        digit_counts = range(_LEAST_DIGITS, _MOST_DIGITS + 1)
        if smallest >= _SMALLEST_PLAIN and largest < min(_LARGEST_PLAIN, _PLAIN_FACTOR * smallest):
            before_point = math.floor(math.log10(smallest)) + 1
            formats = [cls(max(0, digits - before_point), has_exponent=False) for digits in digit_counts]
        else:
            formats = [cls(digits - 1, has_exponent=True) for digits in digit_counts]
        longest = formats[-1]
        separable = [(one, other) for one, other in close_pairs if longest(one) != longest(other)]
        return next(written for written in formats if all(written(one) != written(other) for one, other in separable))


def terminal_width(text: str) -> int:
    """Return how many columns of a terminal the text takes."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    accents = sum(bool(unicodedata.combining(letter)) for letter in text)
    return len(text) + wide - accents


def wrapped(text: str, width: int = TERMINAL_WIDTH) -> list[str]:
    """Break a text into lines, between words where that is enough."""
    lines = [""]
    for word in text.split():
        if lines[-1] and terminal_width(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if terminal_width(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def _terminal_lines(texts: Sequence[str], table: Table, widths: Sequence[int]) -> list[str]:
    """Return the lines of one row. There are several if a long name has to be broken."""
    cells = [
        wrapped(text if column.is_text else text.translate(_TO_ASCII), width)
        for column, text, width in zip(table.columns, texts, widths, strict=True)
    ]
    lines = []
    for depth in range(max(map(len, cells))):
        padded = []
        for column, cell, width in zip(table.columns, cells, widths, strict=True):
            text = cell[depth] if depth < len(cell) else ""
            padding = " " * (width - terminal_width(text))
            padded.append(text + padding if column.is_text else padding + text)
        lines.append(_GAP.join(padded).rstrip())
    return lines


def _terminal_widths(table: Table) -> list[int]:
    """Return each column's width in a terminal. If the key columns are too wide together, the widest gives way."""
    widths = [max(map(terminal_width, table.texts(index))) for index in range(len(table.columns))]
    while sum(widths[: table.keys]) > _WIDEST_KEYS:
        widest_key = widths.index(max(widths[: table.keys]))
        widths[widest_key] -= 1
    return [min(width, _WIDEST_KEYS) for width in widths]


def for_terminal(table: Table) -> Table:
    """Return the table without those of its less needed columns for which a terminal has no room."""
    widths = _terminal_widths(table)
    return table.narrowed(lambda index: widths[index] + len(_GAP), TERMINAL_WIDTH + len(_GAP))


def plain_text(table: Table) -> str:
    """Format the table for a terminal of 100 columns. Columns that do not fit follow in a second table."""
    room = TERMINAL_WIDTH + len(_GAP)
    blocks = []
    for columns in table.side_by_side([width + len(_GAP) for width in _terminal_widths(table)], room):
        part = table.with_columns(columns)
        widths = _terminal_widths(part)
        lines = _terminal_lines(part.header, part, widths)
        lines.append(_GAP.join("-" * width for width in widths))
        for number, (title, rows) in enumerate(part.groups):
            if number > 0:
                lines.append("")
            lines += wrapped(title)
            for row in rows:
                lines += _terminal_lines([entry.text for entry in row], part, widths)
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks)

"""Formatting a table as LaTeX that needs no extra package, and fits the text block of the plain article class.

A table that is too wide or too long for a page is written as several floats with one number.
"""

import math
from collections.abc import Callable, Iterator, Sequence

from hsgui.tables.latex_text import latex_text, printed_width
from hsgui.tables.table import Column, Entry, Group, Table

# Widths are in points. A column's width includes the gap after it.
_TEXT_WIDTH = 345.0
_GAP = 6.0
_ROOM = _TEXT_WIDTH + _GAP  # the last column's gap is not printed
_SLACK = 0.01  # allows for rounding when widths are compared
_LEAST_KEY_WIDTH = 72.0  # the first column may be squeezed to this
_MOST_COLUMN_WIDTH = 150.0
_MARK_WIDTH = 5.5
_CAPTION_LINE = 210.0  # a caption's type is larger than the table's, so its lines count as shorter
_LONGEST_CAPTION = 6500.0  # as one line; the rest follows the table as a paragraph
_WRAPPING_WASTE = 1.4  # a broken text takes more lines than its width alone needs, as each may be left partly empty

# Heights are in lines of the table.
_LINES_ON_A_PAGE = 51
_LINES_ON_A_LATER_PAGE = _LINES_ON_A_PAGE - 4  # under the "continued" line and the header
_HEADER_LINES = 2
_LINES_ABOVE_A_TITLE = 0.3  # for its rule and its strut

_FLOATS_AT_ONCE = 12  # LaTeX can keep only so many waiting for a page
_STRUT = r"\rule{0pt}{9pt}"  # keeps a line clear of the rule above it
_SETUP = r"\centering\fontsize{8}{10}\selectfont\setlength{\tabcolsep}{3pt}"


def _room_for_marks(table: Table, column: int) -> float:
    """Return the width that a column keeps free after its numbers, for marks such as †."""
    return max(_MARK_WIDTH * len(entry.mark) for entry in table.entries(column))


def _natural_width(table: Table, column: int) -> float:
    """Return the width that a column needs if none of its entries is broken."""
    entries = [Entry(table.columns[column].name), *table.entries(column)]
    widest = max(printed_width(entry.text, entry.is_best) for entry in set(entries))
    return widest + _room_for_marks(table, column) + _GAP


def _fitted(table: Table) -> tuple[Table, list[float]]:
    """Return the columns that are to be shown, and their widths. Long names are broken to make room for numbers."""

    def squeezed_width(column: int) -> float:
        return min(_natural_width(table, column), _LEAST_KEY_WIDTH if column == 0 else _MOST_COLUMN_WIDTH)

    narrow = table.narrowed(squeezed_width, _ROOM)
    widths = [min(_natural_width(narrow, column), _MOST_COLUMN_WIDTH) for column in range(len(narrow.columns))]
    left_for_first = _ROOM - sum(widths[1:])
    widths[0] = min(widths[0], max(left_for_first, _LEAST_KEY_WIDTH))
    return narrow, widths


def _entry(entry: Entry, room_for_marks: float) -> str:
    """Return the LaTeX for an entry. Its mark hangs into the room after it, so that the digits line up."""
    text = latex_text(entry.text)
    if entry.is_best:
        text = rf"\textbf{{\boldmath {text}}}" if "$" in text else rf"\textbf{{{text}}}"
    if entry.mark:
        text += rf"\rlap{{\textsuperscript{{{latex_text(entry.mark)}}}}}"
    return text + (rf"\kern{room_for_marks:g}pt" if room_for_marks else "")


def _lines_of(text: str, width: float, bold: bool = False) -> int:
    """Return how many lines a text may take in that width."""
    share = printed_width(text, bold) / width
    return 1 if share <= 1 else math.ceil(_WRAPPING_WASTE * share)


def _row_height(row: Sequence[Entry], widths: Sequence[float]) -> int:
    return max(
        _lines_of(entry.text, width - _GAP + _SLACK, entry.is_best) for entry, width in zip(row, widths, strict=True)
    )


def _pages(table: Table, widths: Sequence[float], lines_on_first_page: int) -> Iterator[list[Group]]:
    """Yield the groups of rows for each page. A group is divided only if it is too long for a page of its own."""
    page: list[Group] = []
    lines_left: float = lines_on_first_page
    for title, rows in table.groups:
        title_height = _lines_of(title, sum(widths) - _GAP) + _LINES_ABOVE_A_TITLE
        heights = [_row_height(row, widths) for row in rows]
        group_height = title_height + sum(heights)
        if page and lines_left < group_height <= _LINES_ON_A_LATER_PAGE:
            yield page
            page = []
            lines_left = _LINES_ON_A_LATER_PAGE
        rows_on_page: list[Sequence[Entry]] = []
        for row, height in zip(rows, heights, strict=True):
            needed = height if rows_on_page else height + title_height  # each page repeats the group's title
            if needed > lines_left and (page or rows_on_page):
                if rows_on_page:
                    page.append(Group(title, rows_on_page))
                yield page
                page = []
                rows_on_page = []
                lines_left = _LINES_ON_A_LATER_PAGE
                needed = height + title_height
            lines_left -= needed
            rows_on_page.append(row)
        page.append(Group(title, rows_on_page))
    yield page


def _column_type(column: Column, width: float, is_broken: bool) -> str:
    """Return a column's part in the argument of `tabular`. One with broken entries is a paragraph of fixed width."""
    if is_broken:
        return f"p{{{width - _GAP:.0f}pt}}"
    return "l" if column.is_text else "r"


def _title_row(title: str, widths: Sequence[float]) -> str:
    """Return a row that holds a group's title, across all the columns."""
    width = sum(widths) - _GAP
    column_type = "l" if printed_width(title) <= width else f"p{{{width:.0f}pt}}"
    heading = rf"{_STRUT}\emph{{{latex_text(title)}}}"
    return rf"\multicolumn{{{len(widths)}}}{{@{{}}{column_type}@{{}}}}{{{heading}}} \\"


def _tabular(table: Table, widths: Sequence[float], groups: Sequence[Group]) -> list[str]:
    """Return the lines of a `tabular` environment that holds the table's header and one page's groups."""
    is_broken = [_natural_width(table, column) > width + _SLACK for column, width in enumerate(widths)]
    column_types = "".join(map(_column_type, table.columns, widths, is_broken))
    rooms_for_marks = [_room_for_marks(table, column) for column in range(len(widths))]

    def line(entries: Sequence[Entry], strut: str = "") -> str:
        texts = list(map(_entry, entries, rooms_for_marks))
        texts[-1] = strut + texts[-1]
        if is_broken[0]:  # only there: in the last column it would change the meaning of the row's end
            texts[0] = rf"\raggedright {texts[0]}"
        return " & ".join(texts) + r" \\"

    header = line([Entry(name) for name in table.header], _STRUT)
    lines = [rf"\begin{{tabular}}{{@{{}}{column_types}@{{}}}}", r"\hline", header]
    for title, rows in groups:
        lines += [r"\hline", _title_row(title, widths), *map(line, rows)]
    return [*lines, r"\hline", r"\end{tabular}"]


def _tabulars(table: Table, widths: Sequence[float], lines_on_first_page: int) -> list[list[str]]:
    """Divide a table by its columns and then by its rows, and return the lines of a `tabular` for each page."""
    tabulars = []
    lines = lines_on_first_page
    for columns in table.side_by_side(widths, _ROOM + _SLACK):
        part = table.with_columns(columns)
        part_widths = [widths[column] for column in columns]
        tabulars += [_tabular(part, part_widths, page) for page in _pages(part, part_widths, lines)]
        lines = _LINES_ON_A_LATER_PAGE
    return tabulars


def _split_caption(sentences: Sequence[str]) -> tuple[str, Sequence[str]]:
    """Return a caption of as many sentences as fit above the table, and the sentences that are left over."""
    fitting = 0
    while fitting < len(sentences) and sum(map(printed_width, sentences[: fitting + 1])) <= _LONGEST_CAPTION:
        fitting += 1
    caption = list(sentences[:fitting])
    left_over = sentences[fitting:]
    if left_over:
        caption.append("More follows the table.")
    return " ".join(caption), left_over


def latex(table: Table, caption_for: Callable[[Sequence[str]], Sequence[str]]) -> str:
    """Format the table as LaTeX.

    `caption_for` is given the names of the columns that fit, and returns the caption's sentences. Those that would
    crowd the page follow the table as a paragraph.
    """
    table, widths = _fitted(table)
    caption, left_over = _split_caption(caption_for(table.header))
    caption_lines = math.ceil(printed_width(caption) / _CAPTION_LINE)
    tabulars = _tabulars(table, widths, lines_on_first_page=_LINES_ON_A_PAGE - _HEADER_LINES - caption_lines)
    lines = ["% Written by hsgui. It needs no package."]
    for number, tabular in enumerate(tabulars):
        if number == 0:
            heading = rf"\sloppy\caption{{{latex_text(caption)}}}"
        else:
            heading = r"\centerline{\tablename~\thetable, continued}"
            if number % _FLOATS_AT_ONCE == 0:
                lines.append(r"\clearpage")
        lines += [r"\begin{table}[tbp]", heading, r"\smallskip", _SETUP, *tabular, r"\end{table}"]
    if left_over:
        lines += ["", rf"{{\small\raggedright {latex_text(' '.join(left_over))}\par}}"]
    return "\n".join([*lines, ""])

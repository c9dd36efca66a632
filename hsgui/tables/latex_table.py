"""A table as LaTeX that needs no package, and fits the text block of the plain article class.

A table that is too wide or too long for a page is written as several floats with one number.
"""

import math
from collections.abc import Callable, Iterator, Sequence

from hsgui.tables.latex_text import latex_text, printed_width
from hsgui.tables.table import Entry, Group, Table

_TEXT_WIDTH = 345.0  # in points, as is every width here
_GAP = 6.0
_KEY_WIDTHS = (72.0, 150.0)  # the least and the most room for a column of long names
_LINES_ON_A_PAGE = 51
_CAPTION_LINE = 210.0  # a caption's type is larger than the table's, so its lines count as shorter
_LONGEST_CAPTION = 6500.0  # in points, as one line; the rest follows the table as a paragraph
_HEADING_LINES = 4
_FLOATS_AT_ONCE = 12  # LaTeX can keep only so many waiting for a page
_MARK_WIDTH = 5.5
_STRUT = r"\rule{0pt}{9pt}"  # keeps a line clear of the rule above it
_SETUP = r"\centering\fontsize{8}{10}\selectfont\setlength{\tabcolsep}{3pt}"


def _room_for_marks(table: Table, column: int) -> float:
    return max(_MARK_WIDTH * len(entry.mark) for entry in table.entries(column))


def _natural_width(table: Table, column: int) -> float:
    entries = [Entry(table.columns[column].name), *table.entries(column)]
    widest = max(printed_width(entry.text, entry.is_best) for entry in set(entries))
    return widest + _room_for_marks(table, column) + _GAP


def _fitted(table: Table) -> tuple[Table, list[float]]:
    """Return the columns that are to be shown, and their widths. Long names are broken to make room for numbers."""
    least, most = _KEY_WIDTHS
    room = _TEXT_WIDTH + _GAP

    def modest_width(column: int) -> float:
        width = _natural_width(table, column)
        return min(width, least if column == 0 else most)

    narrow = table.narrowed(modest_width, room)
    widths = [min(_natural_width(narrow, column), most) for column in range(len(narrow.columns))]
    spare = room - sum(widths[1:])
    widths[0] = min(widths[0], max(spare, least))
    return narrow, widths


def _entry(entry: Entry, room_for_marks: float) -> str:
    text = latex_text(entry.text)
    if entry.is_best:
        text = rf"\textbf{{\boldmath {text}}}" if "$" in text else rf"\textbf{{{text}}}"
    if entry.mark:
        text += rf"\rlap{{\textsuperscript{{{latex_text(entry.mark)}}}}}"
    return text + (rf"\kern{room_for_marks:g}pt" if room_for_marks else "")


def _lines_of(text: str, width: float, bold: bool = False) -> int:
    """Return how many lines a text may take. Each but the last may be left partly empty."""
    share = printed_width(text, bold) / width
    return 1 if share <= 1 else math.ceil(1.4 * share)


def _pages(table: Table, widths: Sequence[float], first_room: int) -> Iterator[list[Group]]:
    """Share out the rows among pages. A group is divided only if it is too long for a page of its own."""
    page: list[Group] = []
    room: float = first_room
    for title, rows in table.groups:
        title_lines = _lines_of(title, sum(widths) - _GAP) + 0.3
        heights = [
            max(
                _lines_of(entry.text, width - _GAP + 0.01, entry.is_best)
                for entry, width in zip(row, widths, strict=True)
            )
            for row in rows
        ]
        whole = title_lines + sum(heights)
        if page and room < whole <= _LINES_ON_A_PAGE - _HEADING_LINES:
            yield page
            page, room = [], _LINES_ON_A_PAGE - _HEADING_LINES
        kept: list[Sequence[Entry]] = []
        for row, height in zip(rows, heights, strict=True):
            if height + (0 if kept else title_lines) > room and (page or kept):
                yield [*page, Group(title, kept)] if kept else page
                page, kept, room = [], [], _LINES_ON_A_PAGE - _HEADING_LINES
            room -= height + (0 if kept else title_lines)
            kept.append(row)
        page.append(Group(title, kept))
    yield page


def _tabular(table: Table, widths: Sequence[float], groups: Sequence[Group]) -> list[str]:
    is_broken = [_natural_width(table, column) > width + 0.01 for column, width in enumerate(widths)]
    kinds = "".join(
        f"p{{{width - _GAP:.0f}pt}}" if broken else "l" if column.is_text else "r"
        for column, width, broken in zip(table.columns, widths, is_broken, strict=True)
    )
    rooms_for_marks = [_room_for_marks(table, column) for column in range(len(widths))]

    def line(entries: Sequence[Entry], strut: str = "") -> str:
        texts = list(map(_entry, entries, rooms_for_marks))
        texts[-1] = strut + texts[-1]
        if is_broken[0]:  # only there: in the last column it would change the meaning of the row's end
            texts[0] = rf"\raggedright {texts[0]}"
        return " & ".join(texts) + r" \\"

    lines = [rf"\begin{{tabular}}{{@{{}}{kinds}@{{}}}}", r"\hline", line(list(map(Entry, table.header)), _STRUT)]
    for title, rows in groups:
        width = sum(widths) - _GAP
        kind = "l" if printed_width(title) <= width else f"p{{{width:.0f}pt}}"
        heading = rf"{_STRUT}\emph{{{latex_text(title)}}}"
        lines += [r"\hline", rf"\multicolumn{{{len(widths)}}}{{@{{}}{kind}@{{}}}}{{{heading}}} \\", *map(line, rows)]
    return [*lines, r"\hline", r"\end{tabular}"]


def latex(table: Table, caption_for: Callable[[Sequence[str]], Sequence[str]]) -> str:
    """Format the table as LaTeX.

    `caption_for` is given the names of the columns that fit, and returns the caption's sentences. Those that would
    crowd the page follow the table as a paragraph.
    """
    table, widths = _fitted(table)
    caption = caption_for(table.header)
    kept = 0
    while kept < len(caption) and sum(map(printed_width, caption[: kept + 1])) <= _LONGEST_CAPTION:
        kept += 1
    above = " ".join([*caption[:kept], *(["More follows the table."] if caption[kept:] else [])])
    written = latex_text(above)
    room = _LINES_ON_A_PAGE - 2 - math.ceil(printed_width(above) / _CAPTION_LINE)
    tabulars = []
    for columns in table.side_by_side(widths, _TEXT_WIDTH + _GAP + 0.01):
        part, part_widths = table.with_columns(columns), [widths[column] for column in columns]
        tabulars += [_tabular(part, part_widths, page) for page in _pages(part, part_widths, room)]
        room = _LINES_ON_A_PAGE - _HEADING_LINES
    lines = ["% Written by hsgui. It needs no package."]
    for number, tabular in enumerate(tabulars):
        if number and number % _FLOATS_AT_ONCE == 0:
            lines.append(r"\clearpage")
        heading = rf"\sloppy\caption{{{written}}}" if not number else r"\centerline{\tablename~\thetable, continued}"
        lines += [r"\begin{table}[tbp]", heading, r"\smallskip", _SETUP, *tabular, r"\end{table}"]
    if caption[kept:]:
        lines += ["", rf"{{\small\raggedright {latex_text(' '.join(caption[kept:]))}\par}}"]
    return "\n".join([*lines, ""])

"""The text of a cell in a paper's table. It reads as a sentence: "ours 130", "worse than", "paper 0.0012"."""

import math

from hsgui.analysis.papers.rows import Cell, Extra
from hsgui.analysis.papers.verdict import AGREES, BETTER, CANNOT_TELL, NOT_RUN, SOLVED, WORSE
from hsgui.gui.workspaces.compare.findings import number_or_dash
from hsgui.support.numerals import shown

_FEW_COLUMNS = 3
_RELATIONS = {AGREES: "agrees with", BETTER: "better than", WORSE: "worse than", CANNOT_TELL: "cannot tell from"}


def lines_in_a_cell(columns: int, on_slide: bool) -> int:
    """Return how many lines each cell takes. The more columns there are, the narrower they must be."""
    if columns <= _FEW_COLUMNS:
        return 1 if on_slide else 2
    if on_slide and columns == _FEW_COLUMNS + 1:  # a slide has no controls beside it, and no deviations
        return 2
    return 3


def cell_text(cell: Cell, lines: int, with_deviation: bool) -> str:
    """Return our figure, how it compares, and the paper's figure, in that many lines."""
    ours = _our_figure(cell, with_deviation)
    relation = _relation(cell)
    printed = _printed_figure(cell, with_deviation)
    if lines == 3 and relation:  # an empty line would pair each figure with one from the next row
        return f"{ours}\n{relation}\n{printed}"
    between = "   ·   " if lines == 1 else "\n"
    return ours + between + f"{relation} {printed}".lstrip()


def _relation(cell: Cell) -> str:
    """Return the words between the two figures. Tiny ones agree however far apart they look, so that is spelt out."""
    if cell.verdict == AGREES and 0 < max(abs(cell.measured), abs(cell.published)) < SOLVED:
        return f"under {shown(SOLVED)}, like"
    return _RELATIONS.get(cell.verdict, "")


def _our_figure(cell: Cell, with_deviation: bool) -> str:
    if cell.verdict == NOT_RUN:
        return "not run by us"
    if math.isnan(cell.measured):
        return "ours  –" if cell.runs else "ours  …"
    instance = "°" if cell.own_instance else ""
    deviation = _plus_or_minus(_deviations(cell).measured) if with_deviation else ""
    return f"ours  {number_or_dash(cell.measured)}{instance}{deviation}{cell.marks.measured}"


def _printed_figure(cell: Cell, with_deviation: bool) -> str:
    deviation = _plus_or_minus(_deviations(cell).published) if with_deviation else ""
    remark = "*" if cell.remark else ""
    return f"paper  {number_or_dash(cell.published)}{deviation}{cell.marks.published}{remark}"


def _deviations(cell: Cell) -> Extra:
    """Return the paper's deviation and ours. Each is NaN if there is none."""
    for extra in cell.extras:
        if extra.name == "deviation":
            return extra
    return Extra("deviation", published=math.nan, measured=math.nan)


def _plus_or_minus(deviation: float) -> str:
    return "" if math.isnan(deviation) else f" ± {shown(deviation, 2)}"

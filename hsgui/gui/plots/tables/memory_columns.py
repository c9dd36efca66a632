"""Which variables the memory table has room for."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hsgui.gui.appearance.look import Look
from hsgui.problems.labels import name_and_unit
from hsgui.problems.problem import Problem
from hsgui.support.numerals import shown

SMALLEST_TYPE_SHARE = 0.85  # type may shrink this far to show another variable
_MARGINS = 20
_NUMBER_COLUMN = 46
_VALUE_COLUMN = 80
_MARKER_ROOM = 19
_LONGEST_HEADING = 90
_MOST_COLUMNS = 30
_MOST_MEASURED = 100  # of a variable's allowed values


class MemoryColumns(NamedTuple):
    """The columns that the memory table shows."""

    variables: tuple[int, ...]
    headings: list[tuple[str, float]]  # each with its share of the width
    needed_width: float = 0.0  # in full-sized type
    left_out: str = ""  # a sentence about the variables that have no column


def _name(problem: Problem, j: int) -> str:
    return name_and_unit(problem.name_of(j))[0]


def _column_width(look: Look, problem: Problem, j: int) -> float:
    """Return the room for a variable's name and its values, which are short if they are whole or from a list."""
    if problem.lattice.counts[j]:
        low, high = problem.bounds[j]
        allowed = problem.lattice.within(j, low, high, _MOST_MEASURED)
        values = [shown(value, 5) for value in np.append(allowed, problem.bounds[j]).tolist()]
    else:
        values = ["−0.000000" if problem.bounds[j, 0] < 0 else "0.000000"]
    value_width = max(look.width_of(value, 12, bold=True) for value in values) + look.px(_MARKER_ROOM)
    heading_width = look.width_of(_heading(look, problem, j), 12, bold=True) + look.px(8)
    return max(value_width, heading_width)


def _heading(look: Look, problem: Problem, j: int) -> str:
    return look.fitted(_name(problem, j), look.px(_LONGEST_HEADING), 12, bold=True)


def _left_out(problem: Problem, variables: list[int]) -> str:
    """Return a sentence about the variables that are not among these, or "" if all are."""
    missing = [j for j in range(problem.dim) if j not in variables]
    if not missing:
        return ""
    if len(missing) <= 3:
        return f"Not shown: {', '.join(_name(problem, j) for j in missing)}"
    if missing[-1] - missing[0] == len(missing) - 1:
        return f"Not shown: {_name(problem, missing[0])} to {_name(problem, missing[-1])}"
    return f"Not shown: {len(missing):,} of the {problem.dim:,} variables"


@lru_cache(maxsize=8)
def memory_columns(look: Look, problem: Problem, mapped: tuple[int, ...], width: int) -> MemoryColumns:
    """Choose the columns: the variables on the map, and as many others as fit if the variables have names."""
    value_heading = "f + penalty" if problem.is_penalised else "f"
    if not problem.instance.names:
        value_share = 1.2 if problem.is_penalised else 1.0
        coordinates = [(_name(problem, j), 1.15) for j in mapped]
        return MemoryColumns(variables=mapped, headings=[("#", 0.72), *coordinates, (value_heading, value_share)])
    widths = {j: _column_width(look, problem, j) for j in mapped}
    fixed = look.px(_MARGINS + _NUMBER_COLUMN + _VALUE_COLUMN)
    room = width if look.slide or look.printed else width / SMALLEST_TYPE_SHARE
    for j in range(min(problem.dim, _MOST_COLUMNS)):
        wider = widths | {j: _column_width(look, problem, j)}
        if fixed + sum(wider.values()) > room:
            break
        widths = wider
    variables = sorted(widths)
    headings = [(_heading(look, problem, j), widths[j]) for j in variables]
    return MemoryColumns(
        variables=tuple(variables),
        headings=[("#", look.px(_NUMBER_COLUMN)), *headings, (value_heading, look.px(_VALUE_COLUMN))],
        needed_width=fixed + sum(widths.values()),
        left_out=_left_out(problem, variables),
    )

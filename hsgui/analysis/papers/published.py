"""Reading the figures that the papers print, from a CSV file for each table in resources/published.

A line holds a function, a statistic, and a figure for each algorithm. A statistic that begins with "+", such as
"+deviation", is printed beside the figures of the row before it. A line that begins with "#" is a comment.
"""

import csv
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from math import nan

from hsgui.support import files


@dataclass(frozen=True)
class Printed:
    """A number as a paper prints it. Its value is NaN where the paper prints none."""

    value: float = nan
    rounding: float = 0.0  # half a unit of the last printed digit

    @classmethod
    def read(cls, text: str) -> "Printed":
        if not text:
            return cls()
        last_digit_exponent = int(Decimal(text).as_tuple().exponent)
        return cls(float(text), rounding=10.0**last_digit_exponent / 2)


@dataclass(frozen=True)
class PrintedRow:
    """One statistic of one function, as printed for each algorithm."""

    function: str  # as the paper numbers it
    statistic: str
    figures: dict[str, Printed]  # by the algorithm's label
    extras: dict[str, dict[str, str]] = field(default_factory=dict)  # shown but not judged; by name, then label


@cache
def printed_rows(table: str) -> list[PrintedRow]:
    """Return the rows of the table with that name, such as "das-2"."""
    lines = (files.RESOURCES / "published" / f"{table}.csv").read_text(encoding="utf-8").splitlines()
    header, *body = csv.reader(line for line in lines if not line.startswith("#"))
    columns = header[2:]  # after the function and the statistic
    rows: list[PrintedRow] = []
    for function, statistic, *texts in body:
        by_column = dict(zip(columns, texts, strict=True))
        if statistic.startswith("+"):
            rows[-1].extras[statistic.removeprefix("+")] = by_column
        else:
            figures = {column: Printed.read(text) for column, text in by_column.items()}
            rows.append(PrintedRow(function, statistic, figures))
    return rows

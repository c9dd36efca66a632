"""A table of results for programs to read, and its form as CSV."""

import csv
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from hsgui.support import files

Datum = str | int | float
_FORMULA_STARTS = ("=", "+", "-", "@")  # a spreadsheet runs text that begins so


class Sheet(NamedTuple):
    """Rows of unformatted values under a header. A `Table` is its counterpart for people to read."""

    header: Sequence[str]
    rows: Iterable[Sequence[Datum]]  # NaN stands for a blank


def _csv_field(datum: Datum) -> Datum:
    if isinstance(datum, float) and math.isnan(datum):
        return ""
    if isinstance(datum, str) and datum.lstrip().startswith(_FORMULA_STARTS):
        return f"'{datum}"
    return datum


def csv_row(row: Sequence[Datum]) -> list[Datum]:
    """Prepare a row for a CSV file: NaN becomes a blank, and text that looks like a formula gets an apostrophe."""
    return [_csv_field(datum) for datum in row]


def write_csv(path: Path, sheet: Sheet) -> None:
    with files.replacing(path, rescue=True) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(csv_row(sheet.header))
        writer.writerows(map(csv_row, sheet.rows))

"""A table of results for programs to read, and its form as CSV."""

import csv
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from hsgui.support import files

Datum = str | int | float


class Sheet(NamedTuple):
    header: Sequence[str]
    rows: Iterable[Sequence[Datum]]  # NaN stands for a blank


def _blank(datum: Datum) -> bool:
    return isinstance(datum, float) and math.isnan(datum)


def csv_row(row: Sequence[Datum]) -> list[Datum]:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    return [
        ""
        if _blank(datum)
        else f"'{datum}"
        if isinstance(datum, str) and datum.lstrip()[:1] in tuple("=+-@")
        else datum
        for datum in row
    ]


def write_csv(path: Path, sheet: Sheet) -> None:
    with files.replacing(path, rescue=True) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(csv_row(sheet.header))
        writer.writerows(map(csv_row, sheet.rows))

"""The papers' figures, from resources/published."""

import csv
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from math import nan

from hsgui.support import files


@dataclass(frozen=True)
class Printed:
    value: float = nan
    rounding: float = 0.0  # half a unit of the last printed digit

    @classmethod
    def read(cls, text: str) -> "Printed":
        return cls(float(text), 10.0 ** int(Decimal(text).as_tuple().exponent) / 2) if text else cls()


@dataclass(frozen=True)
class PrintedRow:
    function: str  # as the paper numbers it
    statistic: str
    figures: dict[str, Printed]  # by the algorithm's label
    extras: dict[str, dict[str, str]] = field(default_factory=dict)  # shown but not judged; by name, then label


@cache
def printed_rows(table: str) -> list[PrintedRow]:
    lines = (files.RESOURCES / "published" / f"{table}.csv").read_text(encoding="utf-8").splitlines()
    (_, _, *columns), *rows = csv.reader(line for line in lines if not line.startswith("#"))
    found: list[PrintedRow] = []
    for function, statistic, *figures in rows:
        if statistic.startswith("+"):
            found[-1].extras[statistic[1:]] = dict(zip(columns, figures, strict=True))
        else:
            found.append(PrintedRow(function, statistic, dict(zip(columns, map(Printed.read, figures), strict=True))))
    return found

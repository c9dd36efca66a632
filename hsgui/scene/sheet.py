"""A table of results, as CSV, LaTeX or plain text."""

import csv
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from hsgui import files

Datum = str | int | float
_LATEX = {mark: f"\\{mark}" for mark in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "\n": " ",
    "\r": " ",
    "−": "$-$",
    "²": "$^2$",
    "³": "$^3$",
    "·": r"$\cdot$",
    "×": r"$\times$",
    "ᵥ": "$_V$",
    "₁": "$_1$",
    "₂": "$_2$",
}
_GREEK = {
    "α": "alpha",
    "γ": "gamma",
    "δ": "delta",
    "ε": "epsilon",
    "λ": "lambda",
    "μ": "mu",
    "ξ": "xi",
    "π": "pi",
    "σ": "sigma",
}
_LATEX |= {letter: f"$\\{name}$" for letter, name in _GREEK.items()}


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


def _latex_cell(datum: Datum) -> str:
    if isinstance(datum, str):
        return "".join(_LATEX.get(letter, letter) for letter in datum)
    if _blank(datum):
        return "--"
    if math.isinf(datum):
        return r"$\infty$" if datum > 0 else r"$-\infty$"
    digits, _, exponent = (f"{datum:.5g}" if isinstance(datum, float) else str(datum)).partition("e")
    return f"${digits}\\times10^{{{int(exponent)}}}$" if exponent else f"${digits}$"


def _without_empty_columns(sheet: Sheet) -> list[list[Datum]]:
    columns = zip(sheet.header, *sheet.rows, strict=True)
    kept = [column for column in columns if not all(datum == "" or _blank(datum) for datum in column[1:])]
    return [list(row) for row in zip(*kept, strict=True)] or [list(sheet.header)]


def latex(sheet: Sheet, caption: str) -> str:
    """It needs no package."""
    header, *rows = _without_empty_columns(sheet)
    alignment = "".join("l" if isinstance(datum, str) else "r" for datum in (rows or [header])[0])
    header = [str(name).replace("_", " ") for name in header]
    lines = [" & ".join(map(_latex_cell, row)) + r" \\" for row in (header, *rows)]
    opening = [r"\begin{table}", r"\centering\footnotesize", rf"\caption{{{_latex_cell(caption)}}}"]
    body = [rf"\begin{{tabular}}{{{alignment}}}", r"\hline", lines[0], r"\hline", *lines[1:], r"\hline"]
    return "\n".join([*opening, *body, r"\end{tabular}", r"\end{table}", ""])


def plain_text(sheet: Sheet) -> str:
    def text(datum: Datum) -> str:
        return "" if _blank(datum) else f"{datum:.6g}" if isinstance(datum, float) else " ".join(str(datum).split())

    rows = [list(map(text, row)) for row in _without_empty_columns(sheet)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows
    )

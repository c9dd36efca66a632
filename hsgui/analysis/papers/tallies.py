"""Sentences that count a table's verdicts, and say what the fitted readings gain."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from hsgui.analysis.papers.fitted import Reading
from hsgui.analysis.papers.reproduction import Report, recorded_report
from hsgui.analysis.papers.rows import Cell
from hsgui.analysis.papers.tables import TABLES
from hsgui.analysis.papers.verdict import AGREES, VERDICTS
from hsgui.support.numerals import shown


def _counted_verdicts(cells: Iterable[Cell]) -> str:
    """Return a phrase such as "12 agree, 3 worse", or "" if no cell has a verdict."""
    counts = Counter(cell.verdict for cell in cells)
    phrases = []
    for verdict in VERDICTS:
        if counts[verdict]:
            plural = "agree" if verdict == AGREES else verdict
            phrases.append(f"{counts[verdict]} {plural}")
    return ", ".join(phrases)


def _friedman_winner(figures: Sequence[float], columns: Sequence[str]) -> str | None:
    """Say which column ranks first in figures that are given row by row. Return None if any is missing."""
    from scipy import stats

    ranks = stats.rankdata(np.reshape(figures, (-1, len(columns))), axis=1)
    if np.isnan(ranks).any():
        return None
    winner = int(ranks.mean(axis=0).argmin())
    p = float(stats.friedmanchisquare(*ranks.T).pvalue)
    return f"{columns[winner]} ranks first at {ranks[:, winner].mean():.2f} (p = {shown(p, 2)})"


def _friedman_in_words(report: Report) -> str:
    """Return a sentence on Friedman's test of the printed figures and of ours, or "" while any figure is missing."""
    columns = list(dict.fromkeys(cell.column for cell in report.cells))
    printed = _friedman_winner([cell.published for cell in report.cells], columns)
    ours = _friedman_winner([cell.measured for cell in report.cells], columns)
    if printed is None or ours is None:
        return ""
    return f"Our Friedman test: on the printed figures, {printed}; on ours, {ours}."


def verdicts_in_words(report: Report, equal_evaluations: bool) -> str:
    """Count the verdicts in words. Those of a fitted reading always come after those of our first reading."""
    sentences = []
    counts = _counted_verdicts(report.cells)
    if counts and report.fitted:
        unfitted = _counted_verdicts(recorded_report(report.table.name, equal_evaluations).cells)
        sentences += [f"Ours against the printed figures: {unfitted}.", f"As probably run (fitted): {counts}."]
    elif counts:
        sentences.append(f"Ours against the printed figures: {counts}.")
    if report.ranked:
        sentences.append(_friedman_in_words(report))
    return " ".join(filter(None, sentences))


class _ChangedCell(NamedTuple):
    """One cell, without the fitted readings and with them."""

    unfitted: Cell
    fitted: Cell


def _cells_changed_by(reading: Reading) -> list[_ChangedCell]:
    """Return the recorded cells, of all tables, that are run under a reading and have a verdict."""
    changed = []
    for table in TABLES:
        if not reading.concerns(table) or table == "tuo-9":  # that table only averages tuo-8
            continue
        pairs = zip(recorded_report(table).cells, recorded_report(table, False, True).cells, strict=True)
        for unfitted, fitted in pairs:
            if reading in fitted.readings and fitted.verdict:
                changed.append(_ChangedCell(unfitted, fitted))
    return changed


def _agreement_in_words(cells: Sequence[_ChangedCell]) -> str:
    if not cells:
        return "none"
    before = sum(cell.unfitted.verdict == AGREES for cell in cells)
    after = sum(cell.fitted.verdict == AGREES for cell in cells)
    return f"{after} of {len(cells)} agree, from {before}"


def agreement_under(reading: Reading) -> tuple[str, str]:
    """Say how many recorded cells agree under a reading, in a phrase such as "5 of 6 agree, from 1".

    The first phrase is for the cells that were used to find the reading, and the second for the others that it changes.
    """
    cells = _cells_changed_by(reading)
    used = [cell for cell in cells if reading.was_fitted_to(cell.unfitted.name)]
    others = [cell for cell in cells if not reading.was_fitted_to(cell.unfitted.name)]
    return _agreement_in_words(used), _agreement_in_words(others)


def readings_in_words(report: Report) -> list[str]:
    """Return a note for each fitted reading in a report, which says how many cells agree under it."""
    notes = []
    for reading in report.readings:
        where_found, elsewhere = agreement_under(reading)
        notes.append(f"{reading.text}. Where it was found, {where_found}; on other cells, {elsewhere}.")
    return notes

"""What a table comes to, in words."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from hsgui.analysis.papers.fitted import Reading
from hsgui.analysis.papers.reproduction import Report, recorded_report
from hsgui.analysis.papers.rows import Cell
from hsgui.analysis.papers.tables import TABLES
from hsgui.analysis.papers.verdict import AGREES, VERDICTS
from hsgui.support.numerals import shown


def tally(cells: Iterable[Cell]) -> str:
    counts = Counter(cell.verdict for cell in cells)
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict]).replace(
        "agrees", "agree"
    )


def _friedman(report: Report) -> str:
    from scipy import stats

    columns, parts = list(dict.fromkeys(cell.column for cell in report.cells)), []
    for side, words in (("published", "on the printed figures"), ("measured", "on ours")):
        ranks = stats.rankdata(np.reshape([getattr(cell, side) for cell in report.cells], (-1, len(columns))), axis=1)
        if np.isnan(ranks).any():
            return ""
        first, p = int(ranks.mean(axis=0).argmin()), stats.friedmanchisquare(*ranks.T).pvalue
        rank = ranks[:, first].mean()
        parts.append(f"{words}, {columns[first]} ranks first at {rank:.2f} (p = {shown(float(p), 2)})")
    return f"Our Friedman test: {'; '.join(parts)}."


def summing_up(report: Report, equal_evaluations: bool) -> str:
    """Count the verdicts in words. Those of a fitted reading always come after those of our first reading."""
    sentences = []
    counts = tally(report.cells)
    if counts and report.fitted:
        unfitted = tally(recorded_report(report.table.name, equal_evaluations).cells)
        sentences += [f"Ours against the printed figures: {unfitted}.", f"As probably run (fitted): {counts}."]
    elif counts:
        sentences.append(f"Ours against the printed figures: {counts}.")
    if report.ranked:
        sentences.append(_friedman(report))
    return " ".join(filter(None, sentences))


def _agreement(cells: Sequence[tuple[Cell, Cell]]) -> str:
    before, after = (sum(pair[side].verdict == AGREES for pair in cells) for side in (0, 1))
    return f"{after} of {len(cells)} agree, from {before}" if cells else "none"


def trial_of(reading: Reading) -> tuple[str, str]:
    """How a reading does in the records: on the cells that were used to find it, and on the others that it changes."""
    tables = [name for name in TABLES if reading.concerns(name) and name != "tuo-9"]  # which only repeats tuo-8
    pairs = [
        (printed, fitted)
        for name in tables
        for printed, fitted in zip(recorded_report(name).cells, recorded_report(name, False, True).cells, strict=True)
        if reading in fitted.readings and fitted.verdict
    ]
    used, others = (
        [pair for pair in pairs if reading.was_fitted_to(pair[0].name) == wanted] for wanted in (True, False)
    )
    return _agreement(used), _agreement(others)


def trials_of(report: Report) -> list[str]:
    readings = dict.fromkeys(each for cell in report.cells for each in cell.readings)
    return ["{}. Where it was found, {}; on other cells, {}.".format(each.text, *trial_of(each)) for each in readings]

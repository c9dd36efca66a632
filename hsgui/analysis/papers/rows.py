"""One row of a paper's table, judged cell by cell."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf, isnan, nan
from typing import NamedTuple

import numpy as np

from hsgui.analysis.batch.runs import Results, Setting
from hsgui.analysis.batch.statistics import duels, summarise
from hsgui.analysis.papers.design import Case, Design
from hsgui.analysis.papers.estimates import RATES, VALUES, Estimate, averaged, beside, measure, normalised
from hsgui.analysis.papers.fitted import Reading
from hsgui.analysis.papers.published import PrintedRow
from hsgui.analysis.papers.tables import Table
from hsgui.analysis.papers.verdict import CANNOT_TELL, NOT_RUN, judge, judge_evaluations, judge_rate


class Extra(NamedTuple):
    """Printed beside a figure, such as its deviation."""

    name: str
    published: float
    measured: float


@dataclass(frozen=True)
class Cell:
    row: str
    column: str
    published: float  # NaN if none; rates are in per cent
    measured: float  # NaN if none yet
    runs: int  # finished
    verdict: str  # one of VERDICTS, or "" if there is nothing to judge by
    own_instance: bool
    remark: str
    setting: Setting | None
    name: str = ""  # table/function/column
    readings: tuple[Reading, ...] = ()  # the fitted ones that it was run under
    extras: tuple[Extra, ...] = ()
    marks: tuple[str, str] = ("", "")  # of significance: the paper's, and ours
    is_rate: bool = False  # so that higher is better
    settings: tuple[Setting, ...] = ()  # of all its runs; an average has several, and then no `setting`
    verdict_by_rule: str = ""  # also in our own experiment, where none is shown; programs read it from CSV and JSON
    function: str = ""  # as the paper numbers it
    function_title: str = ""  # that number, and our name for the function
    statistic: str = ""
    undivided: float = nan  # `measured`, before a table of ratios divides it by the least of its row


class Source(NamedTuple):
    """The runs behind a cell. That of an average has several."""

    case: Case
    results: Results
    readings: tuple[Reading, ...]


class Row:
    """One statistic of one function. It is judged again only when more of its runs have finished."""

    def __init__(
        self, table: Table, design: Design, printed: PrintedRow, sources: Mapping[str, Sequence[Source]], named: bool
    ) -> None:
        self._table, self._design, self._printed, self._sources = table, design, printed, sources
        case = design.cases.get(printed.function)
        self._function_title = f"{printed.function} {case.problem.name if case else 'functions'}"
        self._label = self._function_title
        if named:
            self._label += f", {printed.statistic}{' %' if printed.statistic in RATES else ''}"
        self.own_instance = case is not None and case.problem.build().instance.note.startswith("Our own")
        self._judged: tuple[list[int], list[Cell]] | None = None

    def cells(self) -> list[Cell]:
        counts = [len(source.results.finished) for each in self._sources.values() for source in each]
        if self._judged is None or self._judged[0] != counts:
            columns = list(self._printed.figures)
            undivided = list(map(self._estimate, columns))
            figures = normalised(undivided) if self._design.normalised else undivided
            self._judged = counts, list(map(self._cell, columns, figures, undivided))
        return self._judged[1]

    def _estimate(self, column: str) -> Estimate:
        parts = [
            measure(self._printed.statistic, each.results.finished, self._table.runs) for each in self._sources[column]
        ]
        return averaged(parts) if parts else Estimate()

    def _cell(self, column: str, figure: Estimate, undivided: Estimate) -> Cell:
        row, sources = self._printed, self._sources[column]
        printed, measured, verdict = row.figures[column], figure.value, NOT_RUN
        records = sources[0].results.finished if sources else np.zeros(0)
        bias, runs = (
            sources[0].case.bias if sources else 0.0,
            min((len(each.results.finished) for each in sources), default=0),
        )
        if sources and row.statistic in RATES:
            verdict = judge_rate(printed, self._table.runs * len(sources), measured, runs * len(sources))
        elif sources and row.statistic in VALUES:
            case, measured = sources[0].case, measured + bias
            verdict = judge(
                printed, measured, figure.error, case.optimum, bool(bias) or "shifted" in case.problem.function.traits
            )
        elif sources:
            verdict = judge_evaluations(printed, measured, figure.error, self._design.evaluations)
        remark = self._design.remark(row.function, column)
        if self._design.normalised and measured == inf:
            remark = f"{remark} Our least result in this row is exactly 0, so the ratio is infinite.".lstrip()
            verdict = CANNOT_TELL
        extras = tuple(
            Extra(
                name,
                float(values[column] or "nan"),
                beside(name, row.statistic, records, bias) if len(sources) == 1 else np.nan,
            )
            for name, values in row.extras.items()
            if name != "mark"
        )
        return Cell(
            row=self._label,
            column=column,
            published=printed.value,
            measured=measured,
            runs=runs,
            verdict="" if self._design.is_our_own else verdict,
            verdict_by_rule=verdict,
            own_instance=self.own_instance and bool(sources),
            remark=remark,
            setting=sources[0].results.setting if len(sources) == 1 else None,
            name=f"{self._table.name}/{row.function}/{column}",
            readings=tuple(dict.fromkeys(reading for each in sources for reading in each.readings)),
            extras=extras,
            marks=(row.extras.get("mark", {}).get(column, ""), "" if isnan(measured) else self._mark(column)),
            is_rate=row.statistic in RATES,
            settings=tuple(each.results.setting for each in sources),
            function=row.function,
            function_title=self._function_title,
            statistic=row.statistic,
            undivided=undivided.value if self._design.normalised else measured,
        )

    def _mark(self, column: str) -> str:
        if "mark" in self._printed.extras:
            return {"worse": "†", "better": "‡"}.get(self._against(column, "EHS"), "") * (column != "EHS")
        if self._table.paper != "lin":
            return ""
        best, second = sorted(self._sources, key=lambda each: np.nan_to_num(self._estimate(each).value, nan=inf))[:2]
        return "†" * (column == best and self._against(best, second) == "better")

    def _against(self, column: str, other: str) -> str:
        """The papers rank raw values, with no floor."""
        duel = duels([summarise(self._sources[each][0].results) for each in (other, column)], floor=0.0)[1]
        return duel.verdict if duel else ""

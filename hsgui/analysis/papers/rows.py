"""One row of a paper's table, judged cell by cell."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf, isnan, nan
from typing import NamedTuple

import numpy as np

from hsgui.analysis.batch.runs import Results, Setting
from hsgui.analysis.batch.significance import rank_sum_tests
from hsgui.analysis.batch.statistics import summarise
from hsgui.analysis.papers.design import Case, Design
from hsgui.analysis.papers.estimates import RATES, VALUES, Estimate, averaged, measure, measure_extra, normalised
from hsgui.analysis.papers.fitted import Reading
from hsgui.analysis.papers.published import Printed, PrintedRow
from hsgui.analysis.papers.tables import Table
from hsgui.analysis.papers.verdict import CANNOT_TELL, NOT_RUN, judge, judge_evaluations, judge_rate
from hsgui.problems.function import DataSource

_MARK = "mark"  # the extra in which a paper prints its marks of significance
_MARKS_AGAINST_EHS = {"worse": "†", "better": "‡"}


class Extra(NamedTuple):
    """A number that is shown beside a cell's figure and is not judged, such as its deviation."""

    name: str
    published: float
    measured: float


class SignificanceMarks(NamedTuple):
    """The signs, such as †, that follow the paper's figure and ours."""

    published: str
    measured: str


UNMARKED = SignificanceMarks("", "")


@dataclass(frozen=True)
class Cell:
    """One printed figure, our own measurement of it, and the verdict on whether they agree."""

    row: str  # the row's heading
    column: str
    published: float  # NaN if none; rates are in per cent
    measured: float  # NaN if none yet
    runs: int  # how many have finished
    verdict: str  # one of VERDICTS, or "" if there is nothing to judge by
    own_instance: bool  # our shift or rotation stands in for the paper's
    remark: str
    setting: Setting | None  # None if the cell is not run, or is an average over several settings
    table: str = ""  # the name of its table
    name: str = ""  # table/function/column
    readings: tuple[Reading, ...] = ()  # the fitted ones that it was run under
    extras: tuple[Extra, ...] = ()
    marks: SignificanceMarks = UNMARKED
    is_rate: bool = False  # so that higher is better
    settings: tuple[Setting, ...] = ()  # those of all its runs
    verdict_by_rule: str = ""  # as `verdict`, but also given in our own experiment, for the CSV and JSON files
    function: str = ""  # as the paper numbers it
    function_title: str = ""  # that number, and our name for the function
    statistic: str = ""
    undivided: float = nan  # `measured`, before a table of ratios divides it by the least of its row


class CellRuns(NamedTuple):
    """The runs behind a cell. An average over functions has several of these, and a cell that is not run has none."""

    case: Case
    results: Results
    readings: tuple[Reading, ...]


class Row:
    """One statistic of one function, for each algorithm. It is judged again only when more runs have finished."""

    def __init__(
        self,
        table: Table,
        design: Design,
        printed: PrintedRow,
        runs_by_column: Mapping[str, Sequence[CellRuns]],
        shows_statistic: bool,
    ) -> None:
        self._table = table
        self._design = design
        self._printed = printed
        self._runs_by_column = runs_by_column
        case = design.cases.get(printed.function)
        self._function_title = f"{printed.function} {case.problem.name if case else 'functions'}"
        self._label = self._function_title
        if shows_statistic:
            unit = " %" if printed.statistic in RATES else ""
            self._label += f", {printed.statistic}{unit}"
        self.own_instance = case is not None and case.problem.build().instance.data_source is not DataSource.PUBLISHED
        self._cells: list[Cell] = []
        self._counts_when_judged: list[int] | None = None

    def cells(self) -> list[Cell]:
        """Return the row's cells, as they stand with the runs that have finished."""
        counts = [len(each.results.finished) for runs in self._runs_by_column.values() for each in runs]
        if counts != self._counts_when_judged:
            columns = list(self._printed.figures)
            undivided = list(map(self._estimate, columns))
            estimates = normalised(undivided) if self._design.normalised else undivided
            self._cells = list(map(self._cell, columns, estimates, undivided))
            self._counts_when_judged = counts
        return self._cells

    def _estimate(self, column: str) -> Estimate:
        """Return the row's statistic of a column's runs, before any bias is added or any ratio is taken."""
        parts = [
            measure(self._printed.statistic, each.results.finished, self._table.runs)
            for each in self._runs_by_column[column]
        ]
        return averaged(parts) if parts else Estimate()

    def _cell(self, column: str, estimate: Estimate, undivided: Estimate) -> Cell:
        """Judge one column. In a table of ratios, `undivided` is the estimate before it was divided by the least."""
        row = self._printed
        runs = self._runs_by_column[column]
        finished = min((len(each.results.finished) for each in runs), default=0)
        if runs and row.statistic in VALUES:
            estimate = estimate._replace(value=estimate.value + runs[0].case.bias)
        verdict = self._verdict(row.figures[column], estimate, runs, finished)
        remark = self._design.remark(row.function, column)
        if self._design.normalised and estimate.value == inf:
            remark = f"{remark} Our least result in this row is exactly 0, so the ratio is infinite.".lstrip()
            verdict = CANNOT_TELL
        return Cell(
            row=self._label,
            column=column,
            published=row.figures[column].value,
            measured=estimate.value,
            runs=finished,
            verdict="" if self._design.is_our_own else verdict,
            verdict_by_rule=verdict,
            own_instance=self.own_instance and bool(runs),
            remark=remark,
            setting=runs[0].results.setting if len(runs) == 1 else None,
            table=self._table.name,
            name=f"{self._table.name}/{row.function}/{column}",
            readings=tuple(dict.fromkeys(reading for each in runs for reading in each.readings)),
            extras=self._extras(column),
            marks=SignificanceMarks(
                published=row.extras.get(_MARK, {}).get(column, ""),
                measured="" if isnan(estimate.value) else self._our_mark(column),
            ),
            is_rate=row.statistic in RATES,
            settings=tuple(each.results.setting for each in runs),
            function=row.function,
            function_title=self._function_title,
            statistic=row.statistic,
            undivided=undivided.value if self._design.normalised else estimate.value,
        )

    def _verdict(self, printed: Printed, estimate: Estimate, runs: Sequence[CellRuns], finished: int) -> str:
        """Judge our figure by the rule for the row's statistic. Each of `runs` has at least `finished` runs."""
        if not runs:
            return NOT_RUN
        if self._printed.statistic in RATES:
            return judge_rate(printed, self._table.runs * len(runs), estimate.value, finished * len(runs))
        if self._printed.statistic in VALUES:
            case = runs[0].case
            has_offset = bool(case.bias) or "shifted" in case.problem.function.traits
            return judge(printed, estimate.value, estimate.error, case.optimum, has_offset)
        return judge_evaluations(printed, estimate.value, estimate.error, self._design.evaluations)

    def _extras(self, column: str) -> tuple[Extra, ...]:
        """Return the numbers that the paper prints beside a figure, with ours if the cell has just one setting."""
        runs = self._runs_by_column[column]
        extras = []
        for name, texts in self._printed.extras.items():
            if name == _MARK:
                continue
            measured = nan
            if len(runs) == 1:
                measured = measure_extra(name, self._printed.statistic, runs[0].results.finished, runs[0].case.bias)
            extras.append(Extra(name, published=float(texts[column] or "nan"), measured=measured))
        return tuple(extras)

    def _our_mark(self, column: str) -> str:
        """Return the mark of significance for our figure, by the paper's own scheme, or "" if it has none."""
        if _MARK in self._printed.extras:  # Das marks each rival that differs from EHS
            return "" if column == "EHS" else _MARKS_AGAINST_EHS.get(self._rank_sum_verdict(column, "EHS"), "")
        if self._table.paper == "lin":  # Lin marks the best, if it differs from the second best
            best_first = sorted(
                self._runs_by_column, key=lambda each: np.nan_to_num(self._estimate(each).value, nan=inf)
            )
            best, second = best_first[:2]
            if column == best and self._rank_sum_verdict(best, second) == "better":
                return "†"
        return ""

    def _rank_sum_verdict(self, column: str, other: str) -> str:
        """Return how a column's runs compare with another's, such as "better", or "" if they cannot be tested."""
        summaries = [summarise(self._runs_by_column[each][0].results) for each in (other, column)]
        _, result = rank_sum_tests(summaries, floor=0.0)  # the papers rank raw values, with no floor
        return result.verdict if result else ""

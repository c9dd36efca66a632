"""A paper's table, with our measurements beside it."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

import numpy as np

from hsgui import checks
from hsgui.analysis.papers import das, gao, lin, tuo, wang
from hsgui.analysis.papers.design import Design
from hsgui.analysis.papers.estimates import RATES, VALUES, Estimate, measure, normalised
from hsgui.analysis.papers.published import PrintedRow, printed_rows
from hsgui.analysis.papers.saved import SavedRuns
from hsgui.analysis.papers.tables import TABLES, Table
from hsgui.analysis.papers.verdict import RULE, judge, judge_rate
from hsgui.analysis.study.runs import RECORD, Results, Setting
from hsgui.checks import SettingError

__all__ = ["RULE", "Cell", "Report", "Reproduction"]


@dataclass(frozen=True)
class Cell:
    row: str
    column: str
    published: float  # NaN if none; rates are in per cent
    measured: float  # NaN if none yet
    runs: int  # finished
    verdict: str  # "agrees", "better", "worse", "not run", or "" if there is nothing to judge by
    own_instance: bool
    remark: str
    setting: Setting | None


@dataclass(frozen=True)
class Report:
    table: Table
    runs: int
    notes: tuple[str, ...]
    cells: tuple[Cell, ...]  # row by row


def _design(name: str, equal_evaluations: bool, data_dir: str | None) -> Design:
    designs: dict[str, Callable[[], Design]] = {
        "das-2": lambda: das.final_errors(data_dir),
        "das-3": lambda: das.success(data_dir),
        "das-4": das.constrained,
        "lin-3": lambda: lin.means(30),
        "lin-4": lambda: lin.means(100),
        "tuo-5": lambda: tuo.means(50, data_dir),
        "tuo-6": lambda: tuo.means(100, data_dir),
        "tuo-7": lambda: tuo.means(200, data_dir),
        "tuo-8": lambda: tuo.success(data_dir),
        "wang-3": lambda: wang.ratios("mean", equal_evaluations),
        "wang-4": lambda: wang.ratios("best", equal_evaluations),
        "gao-1": gao.means,
    }
    return designs[name]()


class _Row:
    """One statistic of one function. It is judged again only when more of its runs have finished."""

    def __init__(
        self, table: Table, design: Design, printed: PrintedRow, results: dict[str, Results], named: bool
    ) -> None:
        self._table, self._design, self._printed, self._results = table, design, printed, results
        self._case = design.cases[printed.function]
        self._label = f"{printed.function} {self._case.problem.name}"
        if named:
            self._label += f", {printed.statistic}{' %' if printed.statistic in RATES else ''}"

        self.own_instance = self._case.problem.build().instance.note.startswith("Our own")
        self._judged: tuple[list[int], list[Cell]] | None = None

    def cells(self) -> list[Cell]:
        counts = [int(np.count_nonzero(each.records["done"])) for each in self._results.values()]
        if self._judged is None or self._judged[0] != counts:
            columns = list(self._printed.figures)
            records = [self._results[c].finished if c in self._results else np.zeros(0, RECORD) for c in columns]
            figures = [measure(self._printed.statistic, each, self._table.runs) for each in records]
            if self._design.normalised:
                figures = normalised(figures)
            self._judged = counts, list(map(self._cell, columns, figures, map(len, records)))
        return self._judged[1]

    def _cell(self, column: str, figure: Estimate, runs: int) -> Cell:
        printed, statistic, measured = self._printed.figures[column], self._printed.statistic, figure.value
        setting = self._results[column].setting if column in self._results else None
        if setting is None:
            verdict = "not run"
        elif statistic in RATES:
            verdict = judge_rate(printed, self._table.runs, measured, runs)
        elif statistic in VALUES:
            measured += self._case.bias
            verdict = judge(printed, measured, figure.error, self._case.optimum)
        else:
            verdict = judge(printed, measured, figure.error, 0.0)
        remark = self._design.remark(self._printed.function, column)
        if self._design.normalised and measured == inf:
            remark = f"{remark} Our least result in this row is exactly 0, so the ratio is infinite.".lstrip()
        own = self.own_instance and setting is not None
        return Cell(self._label, column, printed.value, measured, runs, verdict, own, remark, setting)


class Reproduction:
    """Give `results` to a RunQueue. Runs that were saved earlier are already in them."""

    def __init__(
        self,
        name: str,
        runs: int | None = None,
        seed: int = 1,
        equal_evaluations: bool = False,
        data_dir: str | None = None,
    ) -> None:
        self.table = table = TABLES[checks.choice("table", name, TABLES)]
        self.runs = table.runs if runs is None else checks.count("runs", runs, 1, checks.MAX_RUNS)
        seed = checks.count("seed", seed, 0, checks.MAX_SEED)
        if equal_evaluations and not table.by_generations:
            raise SettingError(f"{table.name} already gives every algorithm equal evaluations")
        design, printed = _design(table.name, equal_evaluations, data_dir), printed_rows(table.name)
        by_function = {
            function: {
                column: Results(setting, self.runs)
                for column in printed[0].figures
                if (setting := design.setting(function, column, seed))
            }
            for function in dict.fromkeys(row.function for row in printed)
        }
        self.results = [each for row in by_function.values() for each in row.values()]
        named = len(printed) > len(by_function)
        self._rows = [_Row(table, design, row, by_function[row.function], named) for row in printed]
        self._notes = (*self._cautions(), *design.notes)
        self._saved = SavedRuns(f"{table.paper}-seed-{seed}", self.results)

    def save(self) -> None:
        self._saved.save()

    def report(self) -> Report:
        return Report(self.table, self.runs, self._notes, tuple(cell for row in self._rows for cell in row.cells()))

    def _cautions(self) -> list[str]:
        cautions = []
        if self.runs < self.table.runs:
            effect = "Verdicts are less sure, and a best or worst of fewer runs is less extreme."
            if self.runs == 1:
                effect = "One run shows no spread, so only rates are allowed any sampling noise."
            counted = "1 run" if self.runs == 1 else f"{self.runs:,} runs"
            cautions.append(f"Quick mode: {counted} in place of the paper’s {self.table.runs:,}. {effect}")
        if any(row.own_instance for row in self._rows):
            cautions.append(
                "Marked cells use our own shifts and matrices, so they compare only loosely with the paper."
            )
        return cautions

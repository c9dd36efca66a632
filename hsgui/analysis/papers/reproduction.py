"""A paper's table, with our measurements beside it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

from hsgui.analysis.batch.runs import Results, Setting
from hsgui.analysis.papers import das, gao, lin, tuo, wang
from hsgui.analysis.papers.design import Design
from hsgui.analysis.papers.fitted import READINGS, WARNING, has_readings
from hsgui.analysis.papers.published import printed_rows
from hsgui.analysis.papers.records import SEED, fill_from_records
from hsgui.analysis.papers.rows import Cell, Row, Source
from hsgui.analysis.papers.saved import SavedRuns
from hsgui.analysis.papers.tables import TABLES, Table
from hsgui.support import checks
from hsgui.support.checks import SettingError


@dataclass(frozen=True)
class Report:
    table: Table
    runs: int
    notes: tuple[str, ...]
    cells: tuple[Cell, ...]  # row by row
    fitted: bool = False
    recorded: str = ""  # how its runs were made, if they came with the app
    ranked: bool = False


@lru_cache(maxsize=64)
def design_of(name: str, equal_evaluations: bool, data_dir: str | None) -> Design:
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
        "tuo-9": lambda: tuo.averages(data_dir),
        "tuo-10": lambda: tuo.memory_sizes(data_dir),
        **{f"wang-{number}": partial(wang.sweep, number, equal_evaluations) for number in range(5, 13)},
        "wang-3": lambda: wang.ratios("mean", equal_evaluations),
        "wang-4": lambda: wang.ratios("best", equal_evaluations),
        "gao-1": gao.means,
    }
    return designs[name]()


class Reproduction:
    """Give `results` to a RunQueue. Runs that were saved earlier are already in them."""

    def __init__(
        self,
        name: str,
        runs: int | None = None,
        seed: int = 1,
        equal_evaluations: bool = False,
        data_dir: str | None = None,
        fitted: bool = False,
        recorded: bool = False,
    ) -> None:
        """A `recorded` one has the runs that came with the app, and no others."""
        self.table = table = TABLES[checks.choice("table", name, TABLES)]
        self.runs = table.runs if runs is None else checks.count("runs", runs, 1, checks.MAX_RUNS)
        seed = checks.count("seed", seed, 0, checks.MAX_SEED)
        if equal_evaluations and not table.by_generations:
            raise SettingError(f"{table.name} already gives every algorithm equal evaluations")
        if fitted and not has_readings(table.name):
            raise SettingError(f"no second reading has been found for {table.name}")
        self._design, self._fitted, self._seed = design_of(table.name, equal_evaluations, data_dir), fitted, seed
        self._results: dict[Setting, Results] = {}
        printed = printed_rows(table.name)
        named = len(printed) > len({row.function for row in printed})
        self._rows = [
            Row(
                table, self._design, row, {column: self._sources(row.function, column) for column in row.figures}, named
            )
            for row in printed
        ]
        self.results = list(self._results.values())
        self.saved = None if recorded else SavedRuns(f"{table.paper}-seed-{seed}", self.results)
        self._made = fill_from_records(table.paper, self.results) if recorded else ""

    def _sources(self, function: str, column: str) -> list[Source]:
        """A function that the design does not have stands for all that it has."""
        cases, sources = self._design.cases, []
        for name in [function] if function in cases else cases:
            case, config = cases[name], self._design.configs.get(column)
            if config is None or not case.runnable:
                continue
            readings = tuple(
                each for each in READINGS if self._fitted and each.applies(f"{self.table.name}/{name}/{column}")
            )
            for reading in readings:
                case, config = reading.change(case, config)
            setting = self._design.setting(case, config, self._seed)
            sources.append(Source(case, self._results.setdefault(setting, Results(setting, self.runs)), readings))
        return sources

    def save(self) -> None:
        if self.saved is not None:
            self.saved.save()

    def report(self) -> Report:
        cells = tuple(cell for row in self._rows for cell in row.cells())
        readings = dict.fromkeys(
            f"Fitted after seeing the table: {each.text}." for cell in cells for each in cell.readings
        )
        notes = (*[WARNING] * self._fitted, *readings, *self._cautions(), *self._design.notes)
        return Report(self.table, self.runs, notes, cells, self._fitted, self._made, self._design.ranked)

    def _cautions(self) -> list[str]:
        cautions = []
        if self.runs < self.table.runs:
            effect = "Verdicts are less sure, and a best or worst of fewer runs is less extreme."
            if self.runs == 1:
                effect = "One run shows no spread, so only rates are allowed any sampling noise."
            counted = "1 run" if self.runs == 1 else f"{self.runs:,} runs"
            mode = "Recorded with" if self._made else "Quick mode:"
            cautions.append(f"{mode} {counted} in place of the paper’s {self.table.runs:,}. {effect}")
        if any(row.own_instance for row in self._rows):
            cautions.append(
                "Marked cells use our own shifts and matrices, so they compare only loosely with the paper."
            )
        return cautions


@lru_cache(maxsize=64)
def recorded_report(name: str, equal_evaluations: bool = False, fitted: bool = False) -> Report:
    return Reproduction(
        name, TABLES[name].recorded_runs, SEED, equal_evaluations, fitted=fitted, recorded=True
    ).report()

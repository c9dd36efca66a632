"""A paper's table, with our measurements beside it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache, partial

from hsgui.analysis.batch.runs import Results, Setting
from hsgui.analysis.papers import das, gao, lin, tuo, wang
from hsgui.analysis.papers.design import Case, Design
from hsgui.analysis.papers.fitted import READINGS, WARNING, Reading, has_readings
from hsgui.analysis.papers.published import printed_rows
from hsgui.analysis.papers.records import SEED, fill_from_records
from hsgui.analysis.papers.rows import Cell, CellRuns, Row
from hsgui.analysis.papers.saved import SavedRuns
from hsgui.analysis.papers.tables import TABLES, WANG_SWEEPS, Table
from hsgui.engine.plan import AlgorithmConfig
from hsgui.support import checks
from hsgui.support.checks import SettingError


@dataclass(frozen=True)
class Report:
    """A paper's table with our figures and verdicts, as it stands at one moment."""

    table: Table
    runs: int  # how many are wanted for each cell
    notes: tuple[str, ...]
    cells: tuple[Cell, ...]  # row by row
    fitted: bool = False  # it was run under the fitted readings
    recorded: str = ""  # how its runs were made, if they came with the app
    ranked: bool = False  # the paper reports Friedman's test

    @property
    def readings(self) -> list[Reading]:
        """The fitted readings that its cells were run under."""
        return _readings_of(self.cells)


def _readings_of(cells: Iterable[Cell]) -> list[Reading]:
    return list(dict.fromkeys(reading for cell in cells for reading in cell.readings))


@lru_cache(maxsize=64)
def design_of(name: str, equal_evaluations: bool, data_dir: str | None) -> Design:
    """Return the experiment behind the table with that name. `data_dir` holds any official CEC data."""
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
        **{f"wang-{number}": partial(wang.sweep, number, equal_evaluations) for number in WANG_SWEEPS},
        "wang-3": lambda: wang.ratios("mean", equal_evaluations),
        "wang-4": lambda: wang.ratios("best", equal_evaluations),
        "gao-1": gao.means,
    }
    return designs[name]()


class Reproduction:
    """The runs that one table needs, and the report on those that have finished.

    Give `results` to a RunQueue to make the runs. Those that were saved earlier are already in them.
    """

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
        """Set up the table with that name, or raise SettingError if the options do not suit it.

        `equal_evaluations` asks for our own experiment in place of a paper's equal generations, and `fitted` for the
        fitted readings. With `recorded`, the results hold the runs that came with the app, and nothing is saved.
        """
        table = TABLES[checks.choice("table", name, TABLES)]
        self.table = table
        self.runs = table.runs if runs is None else checks.count("runs", runs, 1, checks.MAX_RUNS)
        self._seed = checks.count("seed", seed, 0, checks.MAX_SEED)
        if equal_evaluations and not table.by_generations:
            raise SettingError(f"{table.name} already gives every algorithm equal evaluations")
        if fitted and not has_readings(table.name):
            raise SettingError(f"no second reading has been found for {table.name}")
        self._design = design_of(table.name, equal_evaluations, data_dir)
        self._fitted = fitted
        self._results_by_setting: dict[Setting, Results] = {}  # cells with the same setting share their runs
        self._rows = self._make_rows()
        self.results = list(self._results_by_setting.values())
        self.saved = None if recorded else SavedRuns(f"{table.paper}-seed-{self._seed}", self.results)
        self._how_recorded = fill_from_records(table.paper, self.results) if recorded else ""

    def _make_rows(self) -> list[Row]:
        printed_table = printed_rows(self.table.name)
        has_several_statistics = len(printed_table) > len({printed.function for printed in printed_table})
        rows = []
        for printed in printed_table:
            runs = {column: self._runs_for(printed.function, column) for column in printed.figures}
            rows.append(Row(self.table, self._design, printed, runs, shows_statistic=has_several_statistics))
        return rows

    def _runs_for(self, function: str, column: str) -> list[CellRuns]:
        """Return the runs behind a cell. A row that names none of the design's functions averages all of them."""
        config = self._design.configs.get(column)
        if config is None:
            return []
        cases = self._design.cases
        names = [function] if function in cases else list(cases)
        return [
            self._runs_of(cases[name], config, cell_name=f"{self.table.name}/{name}/{column}")
            for name in names
            if cases[name].runnable
        ]

    def _runs_of(self, case: Case, config: AlgorithmConfig, cell_name: str) -> CellRuns:
        """Return the runs of one algorithm on one function, after any fitted readings have changed the two."""
        readings = tuple(reading for reading in READINGS if self._fitted and reading.applies(cell_name))
        for reading in readings:
            case, config = reading.change(case, config)
        setting = self._design.setting(case, config, self._seed)
        results = self._results_by_setting.setdefault(setting, Results(setting, self.runs))
        return CellRuns(case, results, readings)

    def save(self) -> None:
        """Keep the finished runs on disk, unless they are the recorded ones."""
        if self.saved is not None:
            self.saved.save()

    def report(self) -> Report:
        """Judge the table by the runs that have finished so far."""
        cells = tuple(cell for row in self._rows for cell in row.cells())
        notes = [WARNING] if self._fitted else []
        notes += [f"Fitted after seeing the table: {reading.text}." for reading in _readings_of(cells)]
        notes += self._cautions()
        notes += self._design.notes
        return Report(
            table=self.table,
            runs=self.runs,
            notes=tuple(notes),
            cells=cells,
            fitted=self._fitted,
            recorded=self._how_recorded,
            ranked=self._design.ranked,
        )

    def _cautions(self) -> list[str]:
        """Return notes on what makes the verdicts less sure: fewer runs than the paper's, and our own instances."""
        cautions = []
        if self.runs < self.table.runs:
            if self.runs == 1:
                counted = "1 run"
                effect = "One run shows no spread, so only rates are allowed any sampling noise."
            else:
                counted = f"{self.runs:,} runs"
                effect = "Verdicts are less sure, and a best or worst of fewer runs is less extreme."
            mode = "Recorded with" if self._how_recorded else "Quick mode:"
            cautions.append(f"{mode} {counted} in place of the paper’s {self.table.runs:,}. {effect}")
        if any(row.own_instance for row in self._rows):
            cautions.append(
                "Marked cells use our own shifts and matrices, so they compare only loosely with the paper."
            )
        return cautions


@lru_cache(maxsize=64)
def recorded_report(name: str, equal_evaluations: bool = False, fitted: bool = False) -> Report:
    """Return a table's report from the runs that came with the app, without making any."""
    reproduction = Reproduction(
        name,
        runs=TABLES[name].recorded_runs,
        seed=SEED,
        equal_evaluations=equal_evaluations,
        fitted=fitted,
        recorded=True,
    )
    return reproduction.report()

"""The runs that a compare scene asks for, and what they have shown so far."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from hsgui.analysis.batch import significance, statistics
from hsgui.analysis.batch.runs import Results, Setting, budget_for
from hsgui.analysis.batch.significance import Friedman, RankSumResult
from hsgui.analysis.batch.statistics import Summary
from hsgui.analysis.batch.sweep import sweep_configs
from hsgui.analysis.papers.reproduction import Report, Reproduction
from hsgui.analysis.papers.rows import Cell
from hsgui.analysis.papers.tables import TABLES
from hsgui.engine.plan import AlgorithmConfig
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.views import CompareScene, LandscapeScene
from hsgui.studies.keeper import NO_STORAGE, Keeper, RunKeeper, Storage, TableKeeper
from hsgui.studies.reuse import NOTHING_REUSED, Reuse
from hsgui.support.arrays import Floats
from hsgui.support.checks import SettingError


@dataclass(frozen=True, eq=False)
class AlgorithmResults:
    """The runs of one algorithm on one problem, and their statistics."""

    label: str
    summary: Summary
    quartiles: Floats  # [lower quartile, median or upper quartile][best value or variance][mark]
    against_first: RankSumResult | None  # its test against the first algorithm, if one was made
    results: Results


@dataclass(frozen=True, eq=False)
class StudyFindings:
    """What a comparison of algorithms has shown so far."""

    entries: tuple[tuple[AlgorithmResults, ...], ...]  # [problem][algorithm]
    friedman: Friedman | None
    results: list[Results]

    @property
    def all_entries(self) -> list[AlgorithmResults]:
        """The entries of the first problem, then those of the second, and so on."""
        return [entry for row in self.entries for entry in row]


@dataclass(frozen=True, eq=False)
class SweepFindings:
    """What a sweep over one algorithm's parameters has shown so far."""

    cells: tuple[dict[tuple[int, ...], Summary], ...]  # [problem][cell]; a cell has an index into each sweep's values
    results: list[Results]


Findings = StudyFindings | SweepFindings | Report


class _Statistics(NamedTuple):
    """What has been worked out from one setting's runs."""

    finished: int  # how many runs went into it
    summary: Summary
    quartiles: Floats


class Study:
    """The settings that a compare scene asks for, each with its results.

    `earlier` results are taken over wherever their setting is wanted again. `reuse` tells which of those had come from
    storage.

    Attributes:
        results: Those of each distinct setting. A RunQueue fills them in.
        keeper: What saves the results.
    """

    def __init__(
        self,
        scene: CompareScene,
        earlier: list[Results] | None = None,
        storage: Storage = NO_STORAGE,
        reuse: Reuse = NOTHING_REUSED,
    ) -> None:
        self.scene = scene
        self._reproduction: Reproduction | None = None
        self._results_by_setting = {results.setting: results for results in earlier or []}
        # Findings are asked for at every frame, so these two are worked out again only when more runs have finished.
        self._statistics: dict[Setting, _Statistics] = {}
        self._tests: dict[tuple[Summary, ...], list[RankSumResult | None]] = {}
        if scene.table:
            self._reproduction = Reproduction(
                scene.table,
                runs=scene.runs,
                seed=scene.seed,
                equal_evaluations=scene.equal_evaluations,
                data_dir=scene.problem.data_dir,
                fitted=scene.fitted,
            )
            self.results = self._reproduction.results
            self.keeper: Keeper = TableKeeper(self._reproduction, storage)
            return
        configs = sweep_configs(scene.configs[0], scene.sweeps).values() if scene.sweeps else scene.configs
        # A row for each problem, and a column for each algorithm or cell of the sweep.
        self._rows = [[self._results_for(problem, config) for config in configs] for problem in scene.problems]
        # Column by column, so that the coarse cells of a sweep come first on every problem.
        distinct = {results.setting: results for column in zip(*self._rows, strict=True) for results in column}
        self.results = list(distinct.values())
        self.keeper = RunKeeper(scene, self.results, storage, reuse)

    def _results_for(self, problem: ProblemSpec, config: AlgorithmConfig) -> Results:
        """Return the results of an algorithm on a problem, with any earlier runs, and room for all the scene's."""
        scene = self.scene
        setting = Setting(
            problem=problem,
            config=replace(config, tuned_for=()),  # it may name a problem that cannot be sent to another process
            evaluations=scene.evaluations if scene.generations is None else budget_for(config, scene.generations),
            seed=scene.seed,
            start=scene.start,
            threshold=scene.threshold_of(problem),
            generations=scene.generations,
            curves=not scene.sweeps,
        )
        results = self._results_by_setting.get(setting)
        if results is None:
            results = Results(setting, scene.runs)
        elif len(results.records) != scene.runs:
            results = results.resized(scene.runs)
        self._results_by_setting[setting] = results
        return results

    def findings(self) -> Findings:
        """Return what the runs that have finished so far show."""
        if self._reproduction is not None:
            return self._reproduction.report()
        return self._sweep_findings() if self.scene.sweeps else self._comparison_findings()

    def _sweep_findings(self) -> SweepFindings:
        cells = sweep_configs(self.scene.configs[0], self.scene.sweeps)
        by_problem = tuple(
            {cell: self._statistics_of(results).summary for cell, results in zip(cells, row, strict=True)}
            for row in self._rows
        )
        return SweepFindings(by_problem, self.results)

    def _comparison_findings(self) -> StudyFindings:
        """Summarise each algorithm on each problem, test each against the first, and rank them all."""
        statistics_rows = [[self._statistics_of(results) for results in row] for row in self._rows]
        summary_rows = [tuple(each.summary for each in row) for row in statistics_rows]
        floors = [self.scene.floor_of(problem) for problem in self.scene.problems]
        self._tests = {
            summaries: self._tests.get(summaries) or significance.rank_sum_tests(summaries, floor)
            for summaries, floor in zip(summary_rows, floors, strict=True)
        }
        labels = self.scene.labels()
        entries = []
        for results_row, statistics_row, summaries in zip(self._rows, statistics_rows, summary_rows, strict=True):
            columns = zip(labels, results_row, statistics_row, self._tests[summaries], strict=True)
            row = tuple(
                AlgorithmResults(
                    label, summary=known.summary, quartiles=known.quartiles, against_first=test, results=results
                )
                for label, results, known, test in columns
            )
            entries.append(row)
        return StudyFindings(tuple(entries), significance.friedman(summary_rows, floors), self.results)

    def _statistics_of(self, results: Results) -> _Statistics:
        finished = int(results.records["done"].sum())
        known = self._statistics.get(results.setting)
        if known is None or known.finished != finished:
            no_curves = results.curves[:0]
            quartiles = statistics.quartile_curves(results) if results.setting.curves else no_curves
            known = _Statistics(finished, statistics.summarise(results), quartiles)
            self._statistics[results.setting] = known
        return known


def scene_of_run(setting: Setting, run: int) -> LandscapeScene:
    """Return the landscape scene that replays one of a setting's runs exactly."""
    plan = setting.plan(run)
    scene = LandscapeScene(seed=plan.seed, evaluations=plan.evaluations, start=plan.start, problem=setting.problem)
    return replace(scene, configs=(plan.config,), threshold=setting.threshold)


def scene_of_row(cells: Sequence[Cell], runs: int) -> CompareScene:
    """Return a study that draws the convergence curves of one row of a paper's table.

    It has the algorithms of those cells that share the first cell's problem.
    """
    settings = [cell.setting for cell in cells if cell.setting is not None]
    if not settings:
        raise SettingError("that row has no runs of its own to draw")
    first = settings[0]
    table = TABLES[cells[0].table]
    return CompareScene(
        title=f"{table.reference}, {cells[0].function_title}",
        seed=first.seed,
        evaluations=max(each.evaluations for each in settings),
        generations=first.generations,
        start=first.start,
        problem=first.problem,
        configs=tuple(each.config for each in settings if each.problem == first.problem),
        runs=runs,
        threshold=first.threshold,
    ).checked()

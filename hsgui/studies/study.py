"""The runs that a compare scene asks for, and what they have shown so far."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from hsgui.analysis.batch import statistics
from hsgui.analysis.batch.runs import Results, Setting, budget_for
from hsgui.analysis.batch.statistics import Friedman, RankSumResult, Summary
from hsgui.analysis.batch.sweep import swept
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
    """One algorithm on one problem."""

    label: str
    summary: Summary
    quartiles: Floats
    duel: RankSumResult | None
    results: Results


@dataclass(frozen=True, eq=False)
class StudyFindings:
    entries: tuple[tuple[AlgorithmResults, ...], ...]  # [problem][algorithm]
    friedman: Friedman | None
    results: list[Results]


@dataclass(frozen=True, eq=False)
class SweepFindings:
    cells: tuple[dict[tuple[int, ...], Summary], ...]  # [problem][cell]
    results: list[Results]


Findings = StudyFindings | SweepFindings | Report


class Study:
    """A scene's settings, each with its results.

    `earlier` results are taken over wherever their setting is wanted again. `reuse` tells which of those had come from
    storage.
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
        self._known = {results.setting: results for results in earlier or []}
        self._digests: dict[Setting, tuple[int, Summary, Floats]] = {}
        self._duels: dict[tuple[Summary, ...], list[RankSumResult | None]] = {}
        if scene.table:
            self._reproduction = Reproduction(
                scene.table, scene.runs, scene.seed, scene.equal_evaluations, scene.problem.data_dir, scene.fitted
            )
            self.results = self._reproduction.results
            self.keeper: Keeper = TableKeeper(self._reproduction, storage)
            return
        configs = swept(scene.configs[0], scene.sweeps).values() if scene.sweeps else scene.configs
        self._rows = [[self._results_for(problem, config) for config in configs] for problem in scene.problems]
        self.results = list(
            {each.setting: each for column in zip(*self._rows, strict=True) for each in column}.values()
        )
        self.keeper = RunKeeper(scene, self.results, storage, reuse)

    def _results_for(self, problem: ProblemSpec, config: AlgorithmConfig) -> Results:
        scene = self.scene
        budget = scene.evaluations if scene.generations is None else budget_for(config, scene.generations)
        setting = Setting(
            problem,
            replace(config, tuned_for=()),  # it may name a problem that cannot travel to another process
            budget,
            scene.seed,
            scene.start,
            scene.threshold_of(problem),
            False,
            scene.generations,
            not scene.sweeps,
        )
        known = self._known.get(setting) or Results(setting, scene.runs)
        self._known[setting] = known if len(known.records) == scene.runs else known.resized(scene.runs)
        return self._known[setting]

    def findings(self) -> Findings:
        if self._reproduction is not None:
            return self._reproduction.report()
        digests = [[self._digest(results) for results in row] for row in self._rows]
        summaries = [tuple(summary for summary, _ in row) for row in digests]
        if self.scene.sweeps:
            cells = swept(self.scene.configs[0], self.scene.sweeps)
            return SweepFindings(tuple(dict(zip(cells, row, strict=True)) for row in summaries), self.results)
        floors = list(map(self.scene.floor_of, self.scene.problems))
        self._duels = {
            row: self._duels.get(row) or statistics.duels(row, floor)
            for row, floor in zip(summaries, floors, strict=True)
        }
        labels = self.scene.labels()
        entries = tuple(
            tuple(
                AlgorithmResults(label, *digest, duel, each)
                for label, digest, duel, each in zip(labels, row, self._duels[key], results, strict=True)
            )
            for row, key, results in zip(digests, summaries, self._rows, strict=True)
        )
        return StudyFindings(entries, statistics.friedman(summaries, floors), self.results)

    def _digest(self, results: Results) -> tuple[Summary, Floats]:
        done, kept = int(results.records["done"].sum()), self._digests.get(results.setting)
        if kept is None or kept[0] != done:
            curves = statistics.quartile_curves(results) if results.setting.curves else results.curves[:0]
            kept = self._digests[results.setting] = done, statistics.summarise(results), curves
        return kept[1], kept[2]


def scene_of_run(setting: Setting, run: int) -> LandscapeScene:
    """The Landscape scene that replays one run exactly."""
    plan = setting.plan(run)
    scene = LandscapeScene(seed=plan.seed, evaluations=plan.evaluations, start=plan.start, problem=setting.problem)
    return replace(scene, configs=(plan.config,), threshold=setting.threshold)


def scene_of_row(cells: Sequence[Cell], runs: int) -> CompareScene:
    """A study of the cells that share the first one's problem, for their convergence curves."""
    settings = [cell.setting for cell in cells if cell.setting is not None]
    if not settings:
        raise SettingError("that row has no runs of its own to draw")
    first = settings[0]
    return CompareScene(
        title=f"{TABLES[cells[0].name.partition('/')[0]].reference}, {cells[0].row.partition(',')[0]}",
        seed=first.seed,
        evaluations=max(each.evaluations for each in settings),
        generations=first.generations,
        start=first.start,
        problem=first.problem,
        configs=tuple(each.config for each in settings if each.problem == first.problem),
        runs=runs,
        threshold=first.threshold,
    ).checked()

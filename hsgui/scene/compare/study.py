"""The runs that a compare scene asks for, and what they have shown so far."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from hsgui.analysis.papers.reproduction import Report, Reproduction
from hsgui.analysis.papers.rows import Cell
from hsgui.analysis.papers.tables import TABLES
from hsgui.analysis.study import statistics
from hsgui.analysis.study.runs import Results, Setting, budget_for
from hsgui.analysis.study.statistics import Duel, Friedman, Summary
from hsgui.analysis.study.sweep import swept
from hsgui.checks import SettingError
from hsgui.engine.plan import Entrant
from hsgui.problems.native import Floats
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.compare import study_file
from hsgui.scene.model import Scene
from hsgui.scene.views import CompareScene


@dataclass(frozen=True, eq=False)
class AlgorithmResults:
    """One algorithm on one problem."""

    label: str
    summary: Summary
    quartiles: Floats
    duel: Duel | None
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


_WORTH_KEEPING_SECONDS = 2.0
Findings = StudyFindings | SweepFindings | Report


class Study:
    """`earlier` results are taken over wherever their setting is wanted again."""

    def __init__(self, scene: Scene, earlier: list[Results] | None = None, file: Path | None = None) -> None:
        """Its runs are kept in `file`. Without one, those of a long study wait in the cache until it is finished."""
        self.scene, self._file, self._saved = scene, file, -1
        self._reproduction: Reproduction | None = None
        self._known = {results.setting: results for results in earlier or []}
        self._digests: dict[Setting, tuple[int, Summary, Floats]] = {}
        self._duels: dict[tuple[Summary, ...], list[Duel | None]] = {}
        if scene.table:
            self._reproduction = Reproduction(
                scene.table, scene.runs, scene.seed, scene.equal_evaluations, scene.problem.data_dir, scene.fitted
            )
            self.results = self._reproduction.results
            return
        entrants = swept(scene.entrants[0], scene.sweeps).values() if scene.sweeps else scene.entrants
        self._rows = [[self._results_for(problem, entrant) for entrant in entrants] for problem in scene.problems]
        self.results = list(
            {each.setting: each for column in zip(*self._rows, strict=True) for each in column}.values()
        )
        self._spare, self._began = None if file else study_file.spare_file(scene), time.monotonic()
        for source in dict.fromkeys(filter(None, [self._spare, scene.results, file])):
            if source.exists():
                study_file.fill(source, self.results, whole=source == file, needed=source != self._spare)

    def _results_for(self, problem: ProblemSpec, entrant: Entrant) -> Results:
        scene = self.scene
        budget = scene.evaluations if scene.generations is None else budget_for(entrant, scene.generations)
        setting = Setting(
            problem,
            entrant,
            budget,
            scene.seed,
            scene.start,
            scene.threshold,
            False,
            scene.generations,
            not scene.sweeps,
        )
        known = self._known.get(setting) or Results(setting, scene.runs)
        self._known[setting] = known if len(known.records) == scene.runs else known.resized(scene.runs)
        return self._known[setting]

    def save(self) -> None:
        if self._reproduction is not None:
            self._reproduction.save()
            return
        done, finished = (
            sum(len(each.finished) for each in self.results),
            all(each.records["done"].all() for each in self.results),
        )
        if self._file is not None and done != self._saved:
            study_file.save(self._file, self.scene, self.results)
        elif self._spare is not None:
            with suppress(OSError):
                if finished:
                    self._spare.unlink(missing_ok=True)
                elif done != self._saved and time.monotonic() - self._began > _WORTH_KEEPING_SECONDS:
                    self._spare.parent.mkdir(parents=True, exist_ok=True)
                    study_file.save(self._spare, self.scene, self.results)
                else:
                    return
        self._saved = done

    def findings(self) -> Findings:
        if self._reproduction is not None:
            return self._reproduction.report()
        digests = [[self._digest(results) for results in row] for row in self._rows]
        summaries = [tuple(summary for summary, _ in row) for row in digests]
        if self.scene.sweeps:
            cells = swept(self.scene.entrants[0], self.scene.sweeps)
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


def scene_of_run(setting: Setting, run: int) -> Scene:
    """The Landscape scene that replays one run exactly."""
    plan = setting.plan(run)
    scene = Scene(seed=plan.seed, evaluations=plan.evaluations, start=plan.start, problem=setting.problem)
    return replace(scene, entrants=(plan.entrant,))


def scene_of_row(cells: Sequence[Cell], runs: int) -> Scene:
    """A study of the cells that share the first one's problem, for their convergence curves."""
    settings = [cell.setting for cell in cells if cell.setting is not None]
    if not settings:
        raise SettingError("that row has no runs of its own to draw")
    first = settings[0]
    return CompareScene(
        title=f"{TABLES[cells[0].name.partition('/')[0]].title.partition(':')[0]}, {cells[0].row.partition(',')[0]}",
        seed=first.seed,
        evaluations=max(each.evaluations for each in settings),
        generations=first.generations,
        start=first.start,
        problem=first.problem,
        entrants=tuple(each.entrant for each in settings if each.problem == first.problem),
        runs=runs,
        threshold=first.threshold or Scene.threshold,
    ).checked()

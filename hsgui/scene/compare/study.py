"""The runs that a compare scene asks for, and what they have shown so far."""

from dataclasses import dataclass, replace

from hsgui.analysis.papers.reproduction import Report, Reproduction
from hsgui.analysis.study import statistics
from hsgui.analysis.study.runs import Results, Setting
from hsgui.analysis.study.statistics import Duel, Friedman, Summary
from hsgui.analysis.study.sweep import swept
from hsgui.engine.plan import Entrant
from hsgui.problems.native import Floats
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.model import Scene


@dataclass(frozen=True, eq=False)
class AlgorithmResults:
    """One algorithm on one problem."""

    label: str
    summary: Summary
    quartiles: Floats
    duel: Duel | None


@dataclass(frozen=True, eq=False)
class StudyFindings:
    entries: tuple[tuple[AlgorithmResults, ...], ...]  # [problem][algorithm]
    friedman: Friedman | None


@dataclass(frozen=True, eq=False)
class SweepFindings:
    cells: tuple[dict[tuple[int, ...], Summary], ...]  # [problem][cell]


Findings = StudyFindings | SweepFindings | Report


class Study:
    """`earlier` results are taken over wherever their setting is wanted again."""

    def __init__(self, scene: Scene, earlier: list[Results] | None = None) -> None:
        self.scene = scene
        self._reproduction: Reproduction | None = None
        self._known = {results.setting: results for results in earlier or []}
        self._digests: dict[Setting, tuple[int, Summary, Floats]] = {}
        self._duels: dict[tuple[Summary, ...], list[Duel | None]] = {}
        if scene.table:
            self._reproduction = Reproduction(
                scene.table, scene.runs, scene.seed, scene.equal_evaluations, scene.problem.data_dir
            )
            self.results = self._reproduction.results
            return
        entrants = swept(scene.entrants[0], scene.sweeps).values() if scene.sweeps else scene.entrants
        self._rows = [[self._results_for(problem, entrant) for entrant in entrants] for problem in scene.problems]
        self.results = list(
            {each.setting: each for column in zip(*self._rows, strict=True) for each in column}.values()
        )

    def _results_for(self, problem: ProblemSpec, entrant: Entrant) -> Results:
        scene = self.scene
        setting = Setting(
            problem, entrant, scene.evaluations, scene.seed, scene.start, scene.threshold, curves=not scene.sweeps
        )
        known = self._known.get(setting) or Results(setting, scene.runs)
        self._known[setting] = known if len(known.records) == scene.runs else known.resized(scene.runs)
        return self._known[setting]

    def save(self) -> None:
        if self._reproduction is not None:
            self._reproduction.save()

    def findings(self) -> Findings:
        if self._reproduction is not None:
            return self._reproduction.report()
        digests = [[self._digest(results) for results in row] for row in self._rows]
        summaries = [tuple(summary for summary, _ in row) for row in digests]
        if self.scene.sweeps:
            cells = swept(self.scene.entrants[0], self.scene.sweeps)
            return SweepFindings(tuple(dict(zip(cells, row, strict=True)) for row in summaries))
        floors = list(map(self.scene.floor_of, self.scene.problems))
        self._duels = {
            row: self._duels.get(row) or statistics.duels(row, floor)
            for row, floor in zip(summaries, floors, strict=True)
        }
        labels = self.scene.labels()
        entries = tuple(
            tuple(
                AlgorithmResults(label, *digest, duel)
                for label, digest, duel in zip(labels, row, self._duels[key], strict=True)
            )
            for row, key in zip(digests, summaries, strict=True)
        )
        return StudyFindings(entries, statistics.friedman(summaries, floors))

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

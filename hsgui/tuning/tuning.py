"""One tuning of a scene's algorithm, from the search to the report. The window and the command line both drive this."""

import math
import time
from collections.abc import Collection, Generator, Iterator
from dataclasses import replace
from typing import NamedTuple

from hsgui.analysis.peaks import peaks_of
from hsgui.analysis.seeds import SeedRuns
from hsgui.engine.plan import AlgorithmConfig
from hsgui.playback.seeds.other_seeds import SEEDS
from hsgui.problems.thresholds import success_in_words
from hsgui.scene.model import Scene
from hsgui.scene.views import AlgorithmScene, CompareScene, NichingScene, RaceScene
from hsgui.support import checks
from hsgui.support.checks import SettingError
from hsgui.support.numerals import counted
from hsgui.tuning.losses import Goal
from hsgui.tuning.moving import with_optimum_moved
from hsgui.tuning.report import Comparison, Measure, Report, compare
from hsgui.tuning.search import SLICE_SECONDS, Search
from hsgui.tuning.space import Space

FEWEST_RUNS = 40
MOST_RUNS = 1_000_000
_FEWEST_SEEDS = 20  # of the check

# The work is counted, and never timed, so that every machine finds the same settings. Its unit is roughly the time that
# compiled code spends on one variable in one evaluation.
_EVALUATION_WORK = 3  # beside that on its variables
_PYTHON_WORK = 3000  # more for each evaluation, where the problem or the algorithm is uncompiled Python
_QUICK_RUN_WORK = 3000  # of a run as short as the opening scene's
_QUICK_RUNS = 22_000  # how many such runs the search makes
_FEWEST_USUAL_RUNS = 400


def usual_runs(scene: AlgorithmScene) -> int:
    """Return how many runs the search makes. A run that is 100 times the work gets a tenth as many."""
    variant = scene.focused_config.variant
    is_python = scene.problem.function.python is not None or (variant is not None and not variant.wants_compiling)
    work_each = scene.problem.dim + _EVALUATION_WORK + (_PYTHON_WORK if is_python else 0)
    run_work = (scene.evaluations + scene.extension) * work_each
    runs = _QUICK_RUNS * math.sqrt(_QUICK_RUN_WORK / run_work)
    runs = min(max(runs, _FEWEST_USUAL_RUNS), _QUICK_RUNS)
    return int(float(f"{runs:.2g}"))  # to two significant digits


def shared_parameters(scene: Scene) -> tuple[str, ...]:
    """Return the parameters that tuning leaves alone, because changing them would change the other racers too."""
    return scene.shared_parameters if isinstance(scene, AlgorithmScene) and len(scene.configs) > 1 else ()


def has_tally(scene: Scene) -> bool:
    """Return whether the scene's view shows what other seeds do. The window offers tuning in those views."""
    return isinstance(scene, RaceScene)


def task_of(scene: AlgorithmScene) -> object:
    """Return all that a tuning and its report depend on, apart from the algorithm and the seed of the search."""
    problem = scene.problem
    judging = scene.threshold_of(problem), scene.floor_of(problem)
    return scene.view, problem, scene.evaluations, scene.extension, scene.start, judging


def require_tunable(scene: Scene) -> AlgorithmScene:
    """Raise SettingError unless the scene has one problem and one budget to tune for; otherwise return it."""
    if not isinstance(scene, AlgorithmScene) or not scene.has_algorithms:
        raise SettingError("this scene has no algorithm whose settings could be tuned")
    if isinstance(scene, CompareScene) and (scene.more_problems or scene.sweeps or scene.generations is not None):
        raise SettingError("tuning needs one problem and a budget in evaluations, with no sweep")
    return scene


class Progress(NamedTuple):
    """How far a tuning has got."""

    runs_made: int
    runs: int  # in all, with those of the check
    seconds_left: float | None = None  # None until there is enough to go by
    is_checking: bool = False

    @property
    def text(self) -> str:
        done = f"{self.runs_made:,} of {counted(self.runs, 'run')}"
        return done if self.seconds_left is None else f"{done}, about {duration_in_words(self.seconds_left)} left"


def duration_in_words(seconds: float) -> str:
    """Return words such as "3 minutes", in the largest unit of which there are at least two."""
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 2 * length:
            return counted(round(seconds / length), unit)
    return counted(math.ceil(seconds), "second")


class Tuning:
    """Searches for better settings of the algorithm in focus, and then checks them on new seeds.

    Call `work` until there is a `report`. Nothing is run before the first call.
    """

    def __init__(self, scene: Scene, locked: Collection[str] = (), runs: int | None = None) -> None:
        """The `locked` parameters keep their values. `runs` is the work of the search, by default `usual_runs`."""
        scene = require_tunable(scene)
        self.scene = scene
        self.report: Report | None = None
        self.search_runs = usual_runs(scene) if runs is None else checks.count("runs", runs, FEWEST_RUNS, MOST_RUNS)
        self._check_seeds = min(max(self.search_runs // 2, _FEWEST_SEEDS), SEEDS)
        algorithm = scene.focused_config.algorithm
        names = [each.name for each in algorithm.parameters]
        self.locked = {checks.choice("parameter to lock", name, names) for name in locked}
        fixed = self.locked.union(shared_parameters(scene))
        if fixed >= set(names):
            raise SettingError(f"{algorithm.label} has nothing to tune, as each of its parameters is locked or shared")
        own = {parameter.name: value for parameter, value in scene.settings().items()}
        self._own = AlgorithmConfig.read(algorithm, own)
        self._space = Space(algorithm, own, fixed, scene.problem.build(), scene.evaluations)
        self._counts_peaks = isinstance(scene, NichingScene)
        self._moved_problem = None if self._counts_peaks else with_optimum_moved(scene.problem)
        self._search: Search | None = None
        self._checks: list[SeedRuns] = []
        self._is_stopped = False
        self._seconds = 0.0  # spent on the runs that were timed
        self._untimed_runs = 0.0  # those of the first step, which may have waited for the compiler
        self._steps = self._search_and_check()

    @property
    def best(self) -> AlgorithmConfig | None:
        """The best settings so far, or None while those are the user's own."""
        if self._search is None or self._search.leader == self._own:
            return None
        if self.report is not None and not self.report.is_adopted:
            return None
        return self._search.leader

    def applied_to(self, scene: AlgorithmScene, best: AlgorithmConfig | None) -> AlgorithmScene:
        """Return `scene` with these tuned settings, or with the user's."""
        configs = list(self.scene.configs)
        if best is not None:
            configs[self.scene.focus] = self.scene.marked_as_tuned(best)
        # A run that has not begun stays at its start, which a smaller memory moves.
        is_at_start = scene.position <= min(each.hms for each in scene.configs)
        position = 0 if is_at_start and tuple(configs) != scene.configs else scene.position
        return replace(scene, configs=tuple(configs), position=position)

    def progress(self) -> Progress:
        made = self._runs_made()
        checked_problems = 1 if self._moved_problem is None else 2
        check_runs = 2 * checked_problems * self._check_seeds  # for the user's settings and the tuned ones
        search_runs = self._search.runs_made if self._search and self._checks else self.search_runs
        runs = search_runs + check_runs
        timed_runs = made - self._untimed_runs
        seconds_left = (runs - made) * self._seconds / timed_runs if timed_runs > 0 else None
        return Progress(int(made), runs, seconds_left, is_checking=bool(self._checks))

    def _runs_made(self) -> float:
        searched = 0.0 if self._search is None else self._search.progress
        return searched + sum(each.progress for each in self._checks)

    def work(self, seconds: float) -> None:
        """Go on for about `seconds`, or until there is a report."""
        started = time.perf_counter()
        for _ in self._steps:
            if not self._untimed_runs:
                self._untimed_runs = self._runs_made()
                started = time.perf_counter()
            if time.perf_counter() - started >= seconds:
                break
        self._seconds += time.perf_counter() - started

    def stop_search(self) -> None:
        """Make `work` go straight on to checking the best settings so far."""
        if not self._checks:
            self._is_stopped = True

    def _search_and_check(self) -> Iterator[None]:
        """Search, check the result, check it again with the optimum moved, and set `report`. Pause after each slice."""
        scene = self.scene
        problem = scene.problem.build()
        peaks = peaks_of(problem) if self._counts_peaks else None
        threshold = scene.threshold_of(scene.problem)
        goal = Goal(problem, threshold, scene.floor_of(scene.problem), peaks)
        search = Search(goal, scene.plan_for(self._own), self._space, runs=self.search_runs, seed=scene.seed)
        self._search = search
        for _ in search.steps():
            yield
            if self._is_stopped:
                break
        report = Report(
            seeds=0,
            search_runs=search.runs_made,
            success=success_in_words(threshold, scene.problem),
            was_stopped=self._is_stopped,
            has_new_settings=self.best is not None,
            failures=tuple(search.failures.values()),
        )
        if report.has_new_settings:
            comparisons = yield from self._check(goal, search.leader)
            report = replace(report, seeds=self._check_seeds, comparisons=tuple(comparisons.values()))
        if report.is_adopted and report.deciding is not None and self._moved_problem is not None:
            comparisons = yield from self._check(replace(goal, problem=self._moved_problem.build()), search.leader)
            report = replace(report, moved=comparisons[report.deciding.measure])
        self.report = report

    def _check(self, goal: Goal, tuned: AlgorithmConfig) -> Generator[None, None, dict[Measure, Comparison]]:
        """Compare the user's settings with the tuned ones on seeds 1, 2, 3 and so on, which are the tally's too."""
        plans = map(self.scene.plan_for, (self.scene.focused_config, tuned))
        before, after = (SeedRuns(goal.problem, plan, self._check_seeds, goal.peaks) for plan in plans)
        self._checks += [before, after]
        for runs in (before, after):
            while not runs.work(self._check_seeds, SLICE_SECONDS):
                yield
        return compare(goal, before, after)

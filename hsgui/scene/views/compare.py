"""The scene of the Compare view."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.analysis.batch.sweep import Sweep, sweep_configs
from hsgui.analysis.papers.fitted import has_readings
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.thresholds import ABSOLUTE_THRESHOLD, default_threshold, optimum_scale, read_threshold
from hsgui.scene.model import FLAT_OUT, MOST_PROBLEMS, CodeVersion, Scene, reloaded_problem
from hsgui.scene.views.algorithms import AlgorithmScene
from hsgui.scene.views.race import RaceScene
from hsgui.support import checks
from hsgui.support.checks import SettingError

MOST_STUDY_RUNS = 500_000  # over all of a study's settings
MOST_SWEEPS = 2


@dataclass(frozen=True, kw_only=True)
class CompareScene(AlgorithmScene):
    """Many runs of each setting: a study of several algorithms, a sweep of one, or a paper's table."""

    view = "compare"
    most_algorithms = 32
    panels = ("convergence", "variance", "results", "statistics", "runs", "sweep", "table", "caption", "ecdf", "ranks")

    more_problems: tuple[ProblemSpec, ...] = ()
    runs: int = 30
    generations: int | None = None  # a budget in place of `evaluations`
    sweeps: tuple[Sweep, ...] = ()  # of the first algorithm's parameters
    table: str = ""  # a paper's table, which brings its own problems and algorithms
    equal_evaluations: bool = False  # give the table's algorithms equal evaluations, not equal generations
    fitted: bool = False  # use the table's second readings
    results: Path | None = field(default=None, compare=False)  # the study's file, whose runs it takes over; not saved
    race: RaceScene | None = field(default=None, compare=False, repr=False)  # that it was made from; not saved

    @classmethod
    def with_defaults(cls, **given: Any) -> Self:
        """Build a study. That of test functions alone states its threshold, so that its file does too."""
        scene = cls(**given)
        if scene.threshold is None and all(optimum_scale(each) is None for each in scene.problems):
            return replace(scene, threshold=ABSOLUTE_THRESHOLD)
        return scene

    @property
    def problems(self) -> tuple[ProblemSpec, ...]:
        return (self.problem, *self.more_problems)

    @property
    def has_algorithms(self) -> bool:
        return not self.table

    @property
    def pace(self) -> float:
        return FLAT_OUT

    @property
    def opening_position(self) -> int:
        """Always 0. A scene's file holds no results, so opening one never starts its runs."""
        return 0

    @property
    def exports(self) -> tuple[str, ...]:
        summaries = ("picture", "copy", "python", "summary", "latex")
        if self.table:
            return summaries
        if self.sweeps:
            return *summaries, "runs", "study"
        return *summaries, "runs", "curves", "study", "ioh"

    def _usual_panels(self) -> tuple[str, ...]:
        if self.table:
            return "table", "caption"
        if self.sweeps:
            return "sweep", "caption"
        return "convergence", "results", "caption"

    def settings(self) -> dict[Parameter, Value]:
        """Return the values with which each run starts. A study's position counts runs, not evaluations."""
        config = self.focused_config
        return {config.algorithm.parameter(name): value for name, value in config.settings}

    # Checks

    @property
    def _pinned_configs(self) -> tuple[AlgorithmConfig, ...]:
        return tuple(self.unused_keys.get("pinned", ()))

    def _check_settings(self) -> None:
        super()._check_settings()
        if self.fitted and not has_readings(self.table):
            raise SettingError(f"no second reading has been found for {self.table or 'anything but a paper’s table'}")
        configs = self._checked_swept_configs() if self.sweeps else self.configs
        checks.count("the number of runs in all", len(configs) * len(self.problems) * self.runs, 1, MOST_STUDY_RUNS)

    def _checked_swept_configs(self) -> Sequence[AlgorithmConfig]:
        parameters = {sweep.parameter for sweep in self.sweeps}
        if self.table or len(self.sweeps) > MOST_SWEEPS or len(parameters) < len(self.sweeps):
            raise SettingError("a scene sweeps one parameter or two different ones, and then has no table")
        configs = list(sweep_configs(self.configs[0], self.sweeps).values())
        largest = max(configs, key=lambda config: config.hms)
        Plan(largest, self.seed, self.evaluations)  # it checks that the budget can fill that memory
        return configs

    # Edits of the problems

    def restarted(self) -> Self:
        pinned = tuple(replace(pin, moves=()) for pin in self._pinned_configs)
        return replace(super().restarted(), unused_keys=self.unused_keys.replacing("pinned", pinned))

    def with_problem(self, problem: ProblemSpec) -> Self:
        index = self.display.problem - 1
        return self.with_problems((*self.problems[:index], problem, *self.problems[index + 1 :]), index)

    def with_problems(self, problems: tuple[ProblemSpec, ...], chosen: int) -> Self:
        """Replace all the problems, and restart. `chosen` is the index of the one to plot."""
        checks.count("the number of problems", len(problems), 1, MOST_PROBLEMS)
        scene = self.restarted()._holding(problems)
        scene = scene._without_unsuited_threshold(old_problems=self.problems)
        return replace(scene, start=None).with_display(problem=chosen + 1, axes=(1, 2))

    def _holding(self, problems: Sequence[ProblemSpec]) -> Self:
        """Replace the problems, and change nothing else."""
        return replace(self, problem=problems[0], more_problems=tuple(problems[1:]))

    def _without_unsuited_threshold(self, old_problems: Sequence[ProblemSpec]) -> Self:
        """Keep the study's threshold from passing to a new problem whose values have another scale.

        The problems that it does suit then have it as their own.
        """
        scales = {optimum_scale(each) for each in old_problems if each.threshold is None}
        suits_all = all(optimum_scale(each) in scales or each.threshold is not None for each in self.problems)
        if self.threshold is None or suits_all:
            return self

        def keeping_threshold(problem: ProblemSpec) -> ProblemSpec:
            had_it = problem.threshold is None and optimum_scale(problem) in scales
            differs = self.threshold != default_threshold(problem)
            return replace(problem, threshold=self.threshold) if had_it and differs else problem

        return replace(self, threshold=None)._holding([keeping_threshold(each) for each in self.problems])

    def with_threshold(self, text: str) -> Self:
        """Set the threshold of the chosen problem, and of the others whose values have the same scale."""
        threshold = read_threshold(text, self.chosen_problem) if text.strip() else None
        scale = optimum_scale(self.chosen_problem)
        is_share = text.strip().endswith("%")  # of this problem's optimum, so that it fits no other

        def is_meant(problem: ProblemSpec) -> bool:
            return problem == self.chosen_problem if is_share else optimum_scale(problem) == scale

        def own_threshold(problem: ProblemSpec) -> float | None:
            if is_meant(problem):
                return threshold
            return self.threshold if problem.threshold is None else problem.threshold

        if all(map(is_meant, self.problems)):
            problems = [replace(each, threshold=None) for each in self.problems]
            return replace(self, threshold=threshold)._holding(problems)
        problems = [replace(each, threshold=own_threshold(each)) for each in self.problems]
        return replace(self, threshold=None)._holding(problems)

    def _with_reloaded_problems(self, newer: Mapping[CodeVersion, CodeVersion]) -> Self:
        if not self.more_problems:
            return super()._with_reloaded_problems(newer)
        return self._holding([reloaded_problem(each, newer) for each in self.problems])

    # Edits of the algorithms

    def config_for(self, name: str) -> AlgorithmConfig:
        return AlgorithmConfig.read(name)

    def _sized_to_join(self, config: AlgorithmConfig, other: AlgorithmConfig) -> AlgorithmConfig:
        return config  # in a study, each algorithm has its own size

    def with_setting(self, name: str, value: object, branch: bool = False) -> Self:
        return self.with_focused(self.focused_config.set_throughout({name: value}))

    def with_configs(self, configs: tuple[AlgorithmConfig, ...], focus: int = 0) -> Self:
        """Replace all the algorithms. If the swept one is now another, it gets a sweep of its own."""
        scene = super().with_configs(configs, focus)
        if self.generations is not None:  # `evaluations` is not the budget then, and has no field
            scene = scene.with_room_for_memory()
        if self.sweeps and configs[0].algorithm is not self.configs[0].algorithm:
            return scene.with_usual_sweep()
        return scene

    def with_sweep(self, index: int, table: object) -> Self:
        """Set the first or second sweep, or with no table remove it."""
        sweep = [Sweep.read(self.configs[0].algorithm, table)] if table else []
        return replace(self, sweeps=(*self.sweeps[:index], *sweep, *self.sweeps[index + 1 :]))

    def with_usual_sweep(self) -> Self:
        """Replace any sweeps by the one that the first algorithm begins with."""
        return replace(self, sweeps=()).with_sweep(0, {"parameter": _first_to_sweep(self.configs[0].algorithm).name})


def is_paper_table(scene: Scene) -> bool:
    return isinstance(scene, CompareScene) and bool(scene.table)


def _first_to_sweep(algorithm: Algorithm) -> Parameter:
    """Return the parameter after the memory's size, or the size itself if there is no other."""
    size, *others = algorithm.parameters
    return others[0] if others else size

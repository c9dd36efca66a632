"""What races and studies share: algorithms, a budget, and the rule by which their results are judged."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import ClassVar, Self, TypeVar

from hsgui.algorithms.registry import ALGORITHMS
from hsgui.algorithms.user.variant_file import Variant
from hsgui.engine.plan import AlgorithmConfig, Plan, TuningTask
from hsgui.problems.spec import Intervals, ProblemSpec
from hsgui.problems.thresholds import default_threshold
from hsgui.scene.labels import ConfigLabel, config_labels, letters
from hsgui.scene.model import CodeVersion, Scene
from hsgui.scene.views import limits
from hsgui.support.checks import SettingError


def default_configs() -> tuple[AlgorithmConfig, ...]:
    return (AlgorithmConfig.read("ehs"),)


def tuning_tasks(problems: Sequence[ProblemSpec], evaluations: int, start: Intervals | None) -> tuple[TuningTask, ...]:
    """Return what settings count as tuned for. A floor is no part of it, since it changes no run."""
    return tuple(TuningTask(replace(each, floor=None), evaluations, start) for each in problems)


def is_tuned_for(config: AlgorithmConfig, tasks: Sequence[TuningTask]) -> bool:
    """Return whether the config still has the settings that were tuned for one of the tasks."""
    return not config.changes and any(task in config.tuned_for for task in tasks)


@dataclass(frozen=True, kw_only=True)
class AlgorithmScene(Scene):
    """A scene that runs algorithms. One of them is *in focus*: the sliders set it, and captions explain it."""

    most_algorithms: ClassVar[int]
    shared_parameters: ClassVar[tuple[str, ...]] = ()  # those that have one value for all its algorithms

    configs: tuple[AlgorithmConfig, ...] = field(default_factory=default_configs)
    evaluations: int = 2000
    extension: int = 0  # further evaluations, which do not stretch the algorithms' schedules
    start: Intervals | None = None  # where the initial memory is drawn, if not in the whole problem
    threshold: float | None = None  # as the user set it; `threshold_of` gives the one in force
    floor: float | None = None  # errors below it tie; `floor_of` gives the one in force

    @property
    def focus(self) -> int:
        """The index of the algorithm in focus."""
        return self.display.focus - 1

    @property
    def focused_config(self) -> AlgorithmConfig:
        return self.configs[self.focus]

    @property
    def has_algorithms(self) -> bool:
        """Whether its `configs` are what it runs."""
        return True

    def plans(self) -> list[Plan]:
        return [self.plan_for(config) for config in self.configs]

    def plan_for(self, config: AlgorithmConfig) -> Plan:
        return Plan(config, self.seed, self.evaluations, self.extension, self.start)

    def change_times(self) -> list[int]:
        """Return the evaluations at which a setting is changed or a member is moved."""
        return [event.at for config in self.configs for event in config.events]

    def threshold_of(self, problem: ProblemSpec) -> float:
        """Return how near in f to the problem's optimum a run must come to be a success."""
        if problem.threshold is not None:
            return problem.threshold
        return default_threshold(problem) if self.threshold is None else self.threshold

    def floor_of(self, problem: ProblemSpec) -> float:
        """Return the error below which results on the problem tie."""
        return next(each for each in (problem.floor, self.floor, problem.function.floor) if each is not None)

    @property
    def span(self) -> float:
        low, high = self.chosen_problem.build().extent[0]
        return float(high - low)

    @property
    def code(self) -> dict[CodeVersion, Path]:
        return super().code | {each.variant: each.file for each in self.configs if each.variant and each.file}

    @property
    def runs_python(self) -> bool:
        return super().runs_python or any(each.variant for each in self.configs)

    # Labels

    def label_parts(self) -> list[ConfigLabel]:
        """Return a name for each algorithm, with whatever settings tell two of a kind apart."""
        if "names" in self.display.hidden:
            return letters(len(self.configs))
        return config_labels(self.configs, self.is_tuned)

    def labels(self) -> list[str]:
        return [label.text for label in self.label_parts()]

    def is_tuned(self, config: AlgorithmConfig) -> bool:
        """Return whether the config still has the settings that were tuned for this budget and one of its problems."""
        if not config.tuned_for:  # the usual case, which needs no tasks to be built
            return False
        return is_tuned_for(config, tuning_tasks(self.problems, self.evaluations, self.start))

    def marked_as_tuned(self, config: AlgorithmConfig) -> AlgorithmConfig:
        """Return the config, labelled as tuned for this scene's problems and budget."""
        return replace(config, tuned_for=tuning_tasks(self.problems, self.evaluations, self.start))

    # Checks

    @property
    @abstractmethod
    def _pinned_configs(self) -> tuple[AlgorithmConfig, ...]:
        """The configs under the file's key `pinned`, which must fit the budget and the problems like the others."""

    def _check_settings(self) -> None:
        limits.check_algorithm_count(self.view, self.configs, self.most_algorithms)
        if self.fixed_dim not in (None, self.problem.dim):
            raise SettingError(
                f"the {self.view} view needs a problem of {self.fixed_dim} variables, not {self.problem.dim}"
            )
        limits.check_pin_counts(self._pinned_configs, self.unused_keys.get("pin", ()))
        for config in (*self.configs, *self._pinned_configs):
            self.plan_for(config)  # a plan checks itself

    def _check_against_problems(self) -> None:
        for problem in self.problems:
            limits.check_start(problem, self.start, self.configs)
            limits.check_moves(problem, (*self.configs, *self._pinned_configs))
        self.display.check_axes_and_focus(self.problem.dim, len(self.configs))

    # Edits

    @abstractmethod
    def with_threshold(self, text: str) -> Self:
        """Set the threshold from typed text. No text brings back the one that suits the problem."""

    def with_changes_from_start(self) -> Self:
        """Put the values that are on the sliders in force from the start. Scripted changes stay."""
        return replace(self, configs=tuple(config.with_changes_from_start(self.position) for config in self.configs))

    def restarted(self) -> Self:
        """Go back to the start, with nothing done by hand along the way."""
        configs = tuple(config.until(0) for config in self.with_changes_from_start().configs)
        return replace(self, position=0, extension=0, configs=configs)

    def reloaded(self, newer: Mapping[CodeVersion, CodeVersion]) -> Self:
        scene = replace(self._with_reloaded_problems(newer), extension=self.extension)
        configs = tuple(_reloaded_config(config, newer) for config in self.configs)
        return scene if configs == self.configs else replace(scene, configs=configs)

    def _with_reloaded_problems(self, newer: Mapping[CodeVersion, CodeVersion]) -> Self:
        return super().reloaded(newer)

    def with_room_for_memory(self) -> Self:
        """Raise the budget to at least twice the largest memory. It is not for a budget that the user can see."""
        return replace(self, evaluations=max(self.evaluations, *(2 * config.hms for config in self.configs)))

    # Edits of the list of algorithms

    @abstractmethod
    def config_for(self, name: str) -> AlgorithmConfig:
        """Return an algorithm as it first appears when chosen here."""

    @abstractmethod
    def _sized_to_join(self, config: AlgorithmConfig, other: AlgorithmConfig) -> AlgorithmConfig:
        """Return a config that is being added, with the size that it should have beside `other`."""

    def with_configs(self, configs: tuple[AlgorithmConfig, ...], focus: int = 0) -> Self:
        """Replace all the algorithms, and restart. `focus` is an index into them."""
        return replace(self, configs=configs, display=replace(self.display, focus=focus + 1)).restarted()

    def with_focused(self, config: AlgorithmConfig) -> Self:
        """Put the config in place of the one in focus."""
        return self.with_configs((*self.configs[: self.focus], config, *self.configs[self.focus + 1 :]), self.focus)

    def with_variant(self, variant: Variant) -> Self:
        """Put the user's variant in place of the algorithm in focus."""
        return self.with_focused(AlgorithmConfig.read(variant))

    def with_algorithm(self, name: str) -> Self:
        """Put another algorithm in place of the one in focus. The budget stays."""
        config = self.config_for(name)
        if len(self.configs) > 1:
            config = self._sized_to_join(config, self.focused_config)
        return self.with_focused(config)

    def with_another_algorithm(self) -> Self:
        """Add the first algorithm that is not yet running, and put it in focus."""
        running = [config.name for config in self.configs]
        name = min(ALGORITHMS, key=running.count)
        added = self._sized_to_join(self.config_for(name), self.configs[0])
        return self.with_configs((*self.configs, added), len(self.configs))

    def without_algorithm(self, index: int) -> Self:
        return self.with_configs(self.configs[:index] + self.configs[index + 1 :], max(0, index - 1))


AlgorithmSceneT = TypeVar("AlgorithmSceneT", bound=AlgorithmScene, contravariant=True)  # as `model.SceneT_contra`


def _reloaded_config(config: AlgorithmConfig, newer: Mapping[CodeVersion, CodeVersion]) -> AlgorithmConfig:
    variant = None if config.variant is None else newer.get(config.variant)
    return config.reloaded(variant) if isinstance(variant, Variant) else config

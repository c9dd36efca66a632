"""What the Landscape and Niching views share: up to four algorithms, each making one run, watched side by side."""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar, Self

from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.engine.plan import AlgorithmConfig, Move
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.thresholds import WINDOW_THRESHOLD, optimum_scale, read_threshold
from hsgui.scene.labels import reference_label, with_named_settings
from hsgui.scene.views import limits
from hsgui.scene.views.algorithms import AlgorithmScene
from hsgui.scene.views.timeline import SECONDS_TO_WATCH, TimelineScene, round_pace
from hsgui.support.checks import SettingError


@dataclass(frozen=True, kw_only=True)
class RaceScene(AlgorithmScene, TimelineScene[AlgorithmConfig]):
    """A race, whose algorithms are its *racers*. There may be only one."""

    most_algorithms = limits.MOST_RACERS
    position_unit = "evaluations"
    panels: ClassVar[tuple[str, ...]] = (
        *("map", "score", "tally", "caption"),
        *("convergence", "variance", "schedules", "bandwidth", "rates"),
        *("memory", "variables", "pseudocode", "design"),
    )

    @property
    def exports(self) -> tuple[str, ...]:
        return "picture", "copy", "python", "film", "generations", "memory"

    @property
    def wants_seeds(self) -> bool:
        """Whether it shows what other seeds do."""
        return self.display.seeds or "tally" in self.display.panels

    def _usual_panels(self) -> tuple[str, ...]:
        if self.wants_seeds and not self.in_slow_motion:
            return *self._panels_of_run(), "tally"
        return self._panels_of_run()

    @abstractmethod
    def _panels_of_run(self) -> tuple[str, ...]:
        """Return the usual panels of a slide, apart from the tally of other seeds."""

    @property
    def variables(self) -> tuple[int, ...]:
        """The indices of the variables on the map."""
        return (0,) if self.problem.dim == 1 else tuple(axis - 1 for axis in self.display.axes)

    @property
    def code_files(self) -> set[Path]:
        return super().code_files | {pin.file for pin in self.pinned if pin.file}

    def settings(self) -> dict[Parameter, Value]:
        config = self.focused_config
        return {config.algorithm.parameter(name): value for name, value in config.options_at(self.position).items()}

    # The timeline

    def position_range(self) -> tuple[int, int]:
        return min(config.hms for config in self.configs), self.evaluations + self.extension

    @property
    def generation_length(self) -> int:
        """The evaluations in a generation, of the racer that makes fewest."""
        return min(map(_evaluations_in_generation, self.configs))

    @property
    def pace(self) -> float:
        return self.speed or round_pace(self.evaluations / self.generation_length / SECONDS_TO_WATCH)

    def extended(self) -> Self:
        return replace(self, extension=self.extension + self.evaluations)

    # Curves kept for comparison: the pins and the ghost

    @property
    def present_curve(self) -> AlgorithmConfig:
        return self.focused_config

    @property
    def _pinned_configs(self) -> tuple[AlgorithmConfig, ...]:
        return self.pinned

    def _pin_label(self, pin: AlgorithmConfig) -> str:
        return reference_label(pin, self.configs, self.pinned, self.is_tuned(pin))

    def _previous_label(self, previous: AlgorithmConfig) -> str:
        return reference_label(previous, self.configs, (), self.is_tuned(previous))

    def with_ghost_from(self, earlier: Self) -> Self:
        """Make the config that `earlier` had in focus the ghost, if the scene has changed its settings.

        A pin's label goes on naming every setting that it named in `earlier`.
        """
        curves = [*earlier.configs, *self.configs, *self.pinned]
        if self.ghost is not None:
            curves.append(self.ghost)
        scene = replace(self, pinned=tuple(with_named_settings(pin, curves) for pin in self.pinned))
        if earlier.problem != self.problem or len(earlier.configs) != len(self.configs):
            return replace(scene, ghost=None)
        is_same_racer = earlier.focus == self.focus and earlier.seed == self.seed
        has_changed = is_same_racer and earlier.focused_config != self.focused_config
        ghost = earlier.focused_config if has_changed else self.ghost
        fits_budget = ghost is not None and ghost.hms <= self.evaluations
        return replace(scene, ghost=ghost if fits_budget else None)

    # Edits

    def restarted(self) -> Self:
        pinned = tuple(replace(pin, moves=()) for pin in self.pinned)
        ghost = None if self.ghost is None else replace(self.ghost, moves=())
        return replace(super().restarted(), pinned=pinned, ghost=ghost)

    def _sized_to_join(self, config: AlgorithmConfig, other: AlgorithmConfig) -> AlgorithmConfig:
        """A new racer takes the size of `other`, so that both start from the same points."""
        return config.with_size_of(other)

    def with_setting(self, name: str, value: object, branch: bool = False) -> Self:
        """Change a parameter, and run again to the same generation.

        With `branch`, the value applies only from the present position on, if the parameter can change during a run.
        """
        configs = list(self.configs)
        if branch and self.focused_config.algorithm.parameter(name).live:
            configs[self.focus] = self.focused_config.changed(self.position, {name: value})
            return replace(self, configs=tuple(configs))
        indices = range(len(configs)) if name in self.shared_parameters else [self.focus]
        for index in indices:
            configs[index] = configs[index].with_changes_from_start(self.position).set_throughout({name: value})
        scene = replace(self, configs=tuple(configs))
        return replace(scene, position=self._same_generation_in(scene))

    def _same_generation_in(self, other: Self) -> int:
        """Return the position at which the racer in focus in `other` has made as many generations as it has here."""
        _, last = other.position_range()
        if self.finished:
            return last
        old = self.focused_config
        new = other.focused_config
        old_length = _evaluations_in_generation(old)
        new_length = _evaluations_in_generation(new)
        if old.hms == new.hms and old_length == new_length:
            return self.position
        generation = math.ceil((self.position - old.hms) / old_length)
        return min(new.hms + generation * new_length, last) if generation > 0 else 0

    def with_problem(self, problem: ProblemSpec) -> Self:
        """Replace the problem. A landscape that is only moved or turned is run again to the same generation."""
        old = self.problem
        start = self.start if limits.have_same_bounds(old, problem) else None
        display = self.display.for_other_problem(old, problem)
        scene = replace(self.restarted(), problem=problem, display=display, start=start)
        is_same_function = problem.name == old.name and problem.file == old.file
        if not is_same_function or optimum_scale(problem) != optimum_scale(old):
            scene = scene.with_threshold("")  # the old one was set for another problem
        if replace(problem, shift=None, rotation=None) == replace(old, shift=None, rotation=None):
            return replace(scene, position=self.position, extension=self.extension)
        if problem.name == old.name:
            return scene
        return replace(scene, configs=tuple(_suited_to_problem(config, old, problem) for config in scene.configs))

    def with_threshold(self, text: str) -> Self:
        if text.strip():
            threshold: float | None = read_threshold(text, self.problem)
        else:  # None stands for the default, which is then a share of the optimum
            threshold = WINDOW_THRESHOLD if optimum_scale(self.problem) is None else None
        return replace(self, threshold=threshold, problem=replace(self.problem, threshold=None))

    def with_member_at(self, racer: int, member: int, point: list[float]) -> Self:
        """Move a member of a racer's memory to a point, now. Both indices count from 0."""
        if self.finished:
            raise SettingError("moving a member costs an evaluation, and none is left: extend the run first")
        configs = list(self.configs)
        at = max(self.position, configs[racer].hms)
        configs[racer] = configs[racer].moved(Move(at, member + 1, tuple(point)))
        return replace(self, configs=tuple(configs), position=at + 1)


def _evaluations_in_generation(config: AlgorithmConfig) -> int:
    return config.algorithm.trials(dict(config.settings))


def _suited_to_problem(config: AlgorithmConfig, old: ProblemSpec, new: ProblemSpec) -> AlgorithmConfig:
    """Make the settings that a paper gives for each function, such as Gao's V, follow the function.

    One that the user has set stays.
    """
    algorithm = config.algorithm
    by_problem = algorithm.for_problems
    defaults = {name: algorithm.parameter(name).default for options in by_problem.values() for name in options}
    ready_made = (defaults, algorithm.watch, by_problem.get(old.name, {}))
    own = dict(config.settings)
    wanted = {
        name: value
        for name, value in by_problem.get(new.name, defaults).items()
        if any(options.get(name) == own[name] for options in ready_made)
    }
    return config.set_throughout(wanted)

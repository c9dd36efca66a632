"""The scene of the variance lab."""

from dataclasses import dataclass, field, replace
from typing import Self

from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.analysis.variance.settings import PARAMETERS, VarianceSettings
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.views import limits
from hsgui.scene.views.algorithms import AlgorithmScene, default_configs
from hsgui.scene.views.timeline import SECONDS_TO_WATCH, TimelineScene, round_pace


@dataclass(frozen=True, kw_only=True)
class VarianceScene(TimelineScene[VarianceSettings]):
    """An experiment on how the variance of a memory changes. It uses its problem only when selection is on."""

    view = "variance"
    position_unit = "generations"
    panels = ("cloud", "histogram", "variance", "caption", "members", "best", "lemma", "terms", "phase")

    variance: VarianceSettings = field(default_factory=VarianceSettings)

    @property
    def exports(self) -> tuple[str, ...]:
        return "picture", "copy", "python", "film", "generations"

    def _usual_panels(self) -> tuple[str, ...]:
        return ("cloud", "lemma", "variance", "caption") if self.in_slow_motion else ("cloud", "variance", "caption")

    def settings(self) -> dict[Parameter, Value]:
        return {PARAMETERS[name]: value for name, value in vars(self.variance).items() if name in PARAMETERS}

    @property
    def span(self) -> float:
        return 2 * self.variance.half_range

    # The timeline

    def position_range(self) -> tuple[int, int]:
        return 0, self.variance.generations

    @property
    def generation_length(self) -> int:
        return 1

    @property
    def pace(self) -> float:
        """The generations that it plays in a second. By default the lab takes half as long as a race."""
        return self.speed or round_pace(self.variance.generations / SECONDS_TO_WATCH * 2)

    def extended(self) -> Self:
        return replace(self, variance=self.variance.edited(generations=max(1, 2 * self.variance.generations)))

    # References

    @property
    def present_curve(self) -> VarianceSettings:
        return self.variance

    @property
    def visible_pins(self) -> tuple[VarianceSettings, ...]:
        """While selection is on, the pins that were made without it are hidden."""
        return tuple(pin for pin in self.pinned if pin.selection or not self.variance.selection)

    def _pin_label(self, pin: VarianceSettings) -> str:
        return pin.difference_from(self.variance, *self.visible_pins)

    def _previous_label(self, previous: VarianceSettings) -> str:
        return previous.difference_from(self.variance)

    def with_ghost_from(self, earlier: Self) -> Self:
        old = earlier.variance
        if old.selection != self.variance.selection:
            return replace(self, ghost=None)
        is_same_curve = replace(old, generations=self.variance.generations) == self.variance
        return self if is_same_curve else replace(self, ghost=old)

    # Edits

    def restarted(self) -> Self:
        return self  # the lab redraws its curves as far as they went

    def with_setting(self, name: str, value: object, branch: bool = False) -> Self:
        """Change a setting for all generations. A timeline that stood at the end stays at the end."""
        variance = self.variance.edited(**{name: value})
        return replace(self, variance=variance, position=variance.generations if self.finished else self.position)

    def with_problem(self, problem: ProblemSpec) -> Self:
        unused = self.unused_keys
        if not limits.have_same_bounds(self.problem, problem):
            unused = unused.without("start")
        display = self.display.for_other_problem(self.problem, problem)
        return replace(self, problem=problem, display=display, unused_keys=unused)

    # Checks. The lab runs no algorithms, but any that its file lists must be fit to race.

    @property
    def _unused_configs(self) -> tuple[AlgorithmConfig, ...]:
        configs: tuple[AlgorithmConfig, ...] | None = self.unused_keys.get("algorithm")
        return default_configs() if configs is None else configs

    def _check_settings(self) -> None:
        unused = self.unused_keys
        configs = self._unused_configs
        pinned_configs = unused.get("pinned", ())
        limits.check_algorithm_count(self.view, configs, limits.MOST_RACERS)
        limits.check_pin_counts(self.pinned, pinned_configs)
        evaluations = unused.get("evaluations", AlgorithmScene.evaluations)
        for config in (*configs, *pinned_configs):
            Plan(config, self.seed, evaluations, unused.get("extension", 0), unused.get("start"))  # it checks itself

    def _check_against_problems(self) -> None:
        configs = self._unused_configs
        limits.check_start(self.problem, self.unused_keys.get("start"), configs)
        limits.check_moves(self.problem, (*configs, *self.unused_keys.get("pinned", ())))
        self.display.check_axes_and_focus(self.problem.dim, len(configs))

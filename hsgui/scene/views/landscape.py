"""The scene of the Landscape view."""

from dataclasses import dataclass

from hsgui.engine.plan import AlgorithmConfig, algorithm_named
from hsgui.scene.views.race import RaceScene

_READABLE_PACE = 20  # generations a second, up to which a slide explains single steps


@dataclass(frozen=True, kw_only=True)
class LandscapeScene(RaceScene):
    """A race for the best value of any problem."""

    view = "landscape"

    def config_for(self, name: str) -> AlgorithmConfig:
        return AlgorithmConfig.read(name, algorithm_named(name).watch)

    def _panels_of_run(self) -> tuple[str, ...]:
        is_alone = len(self.configs) == 1
        if self.in_slow_motion:
            return "map", "caption", "memory"
        if self.problem.is_design:
            return "score", "design", "convergence"
        if self.problem.dim > 2:
            return ("score", "convergence", "variables") if is_alone else ("score", "convergence")
        if is_alone and self.pace <= _READABLE_PACE:
            return "map", "caption", "memory"
        has_bandwidth_schedule = any("bw_min" in dict(config.settings) for config in self.configs)
        return ("map", "convergence", "bandwidth") if has_bandwidth_schedule else ("map", "convergence")

"""The scene of the Niching view."""

from dataclasses import dataclass, replace
from typing import Any, Self

from hsgui.algorithms.harmony.hs import MANY_PEAKS
from hsgui.algorithms.user.variant_file import Variant
from hsgui.engine.plan import AlgorithmConfig, algorithm_named
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.views.race import RaceScene
from hsgui.support.checks import SettingError


@dataclass(frozen=True, kw_only=True)
class NichingScene(RaceScene):
    """A race to hold the most peaks of a function of two variables. All racers start from one memory."""

    view = "niching"
    panels = (*RaceScene.panels, "held", "peaks", "verdicts")
    fixed_dim = 2
    shared_parameters = ("hms",)

    @classmethod
    def with_defaults(cls, **given: Any) -> Self:
        """Build a scene that, unless told otherwise, races HS against niching HS on Himmelblau's function."""
        given = {"problem": ProblemSpec.read("himmelblau"), "evaluations": 20_000, **given}
        blank = cls(problem=given["problem"], configs=(AlgorithmConfig.read("niching"),))
        given.setdefault("configs", (blank.config_for("hs"), blank.config_for("niching")))
        return cls(**given)

    def _check_settings(self) -> None:
        super()._check_settings()
        problem = self.problem.build()
        if problem.function.python or problem.lattice.counts.any():
            raise SettingError("peaks are counted only for built-in functions and formulas, with continuous variables")

    def _panels_of_run(self) -> tuple[str, ...]:
        return ("map", "verdicts") if self.in_slow_motion else ("map", "held")

    def config_for(self, name: str) -> AlgorithmConfig:
        """Return the algorithm with the size that all share. Only an edit notes that as inherited."""
        algorithm = algorithm_named(name)
        options = algorithm.presets.get(MANY_PEAKS) or algorithm.for_problems.get(self.problem.name) or {}
        config = AlgorithmConfig.read(name, options).with_size_of(self.configs[0])
        return replace(config, size_from="")

    def with_configs(self, configs: tuple[AlgorithmConfig, ...], focus: int = 0) -> Self:
        """Replace the racers, and give them all the size of the one in focus."""
        leader = configs[focus]
        resized = tuple(each if each.hms == leader.hms else each.with_size_of(leader) for each in configs)
        return super().with_configs(resized, focus)

    def with_algorithm(self, name: str) -> Self:
        return self.with_focused(self.config_for(name).with_size_of(self.focused_config))

    def with_variant(self, variant: Variant) -> Self:
        return self.with_focused(AlgorithmConfig.read(variant).with_size_of(self.focused_config))

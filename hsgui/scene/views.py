"""How the scenes of the other views differ from the Landscape's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Self

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.algorithms.harmony.hs import MANY_PEAKS
from hsgui.algorithms.user.variant_file import Variant
from hsgui.analysis.batch.sweep import swept
from hsgui.analysis.papers.fitted import has_readings
from hsgui.analysis.variance.settings import PARAMETERS, VarianceSettings
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.problems.spec import ProblemSpec
from hsgui.problems.thresholds import ABSOLUTE_THRESHOLD, read_threshold, scale_of, suited_threshold
from hsgui.scene.model import FLAT_OUT, SECONDS_TO_WATCH, Scene
from hsgui.support import checks
from hsgui.support.checks import SettingError

MOST_COMPARED = 32
MOST_STUDY_RUNS = 500_000  # over all of a study's settings


class NichingScene(Scene):
    view, fixed_dim, shared = "niching", 2, ("hms",)

    @classmethod
    def with_defaults(cls, **given: Any) -> Scene:
        given = {"problem": ProblemSpec.read("himmelblau"), "evaluations": 20_000, **given}
        blank = cls(problem=given["problem"], configs=(AlgorithmConfig.read("niching"),))
        given.setdefault("configs", (blank.config_for("hs"), blank.config_for("niching")))
        return cls(**given)

    @property
    def panels(self) -> tuple[str, ...]:
        return *super().panels, "held", "peaks", "verdicts"

    def _check_study(self) -> None:
        super()._check_study()
        problem = self.problem.build()
        if problem.function.python or problem.lattice.counts.any():
            raise SettingError("peaks are counted only for built-in functions and formulas, with continuous variables")

    def _usual_panels(self) -> tuple[str, ...]:
        return "map", "verdicts" if self.in_slow_motion else "held"

    def with_configs(self, configs: tuple[AlgorithmConfig, ...], focus: int = 0) -> Scene:
        """Give all the configs the size of the one in focus, since the maps start from one memory."""
        leader = configs[focus]
        resized = tuple(each if each.hms == leader.hms else each.with_size_of(leader) for each in configs)
        return super().with_configs(resized, focus)

    def config_for(self, name: str) -> AlgorithmConfig:
        """Return the algorithm with the size that all share. Only an edit notes that as inherited."""
        return replace(super().config_for(name).with_size_of(self.configs[0]), size_from="")

    def with_algorithm(self, name: str) -> Scene:
        return self.with_focused(self.config_for(name).with_size_of(self.subject))

    def with_variant(self, variant: Variant) -> Scene:
        return self.with_focused(AlgorithmConfig.read(variant).with_size_of(self.subject))

    def _usual_options(self, algorithm: Algorithm) -> Mapping[str, Value]:
        return algorithm.presets.get(MANY_PEAKS) or algorithm.for_problems.get(self.problem.name) or {}


class VarianceScene(Scene):
    view, unit, essential = "variance", "generations", ("variance",)
    panels = "cloud", "histogram", "variance", "caption", "members", "best", "lemma", "terms", "phase"
    exports = "picture", "copy", "python", "film", "generations"
    wants_seeds = False
    generation_length = 1

    def _usual_panels(self) -> tuple[str, ...]:
        return ("cloud", "lemma", "variance", "caption") if self.in_slow_motion else ("cloud", "variance", "caption")

    @property
    def pace(self) -> float:
        return self.speed or max(1.0, float(f"{self.variance.generations / SECONDS_TO_WATCH * 2:.1g}"))

    @property
    def span(self) -> float:
        return 2 * self.variance.half_range

    def timeline(self) -> tuple[int, int]:
        return 0, self.variance.generations

    def settings(self) -> dict[Parameter, Value]:
        return {PARAMETERS[name]: value for name, value in vars(self.variance).items() if name in PARAMETERS}

    def restarted(self) -> Self:
        return self  # the lab redraws its curves as far as they went

    @property
    def subject(self) -> VarianceSettings:
        return self.variance

    @property
    def kept(self) -> tuple[VarianceSettings, ...]:
        return tuple(pin for pin in self.pins if pin.selection or not self.variance.selection)

    def keeping(self, kept: tuple[Any, ...]) -> Scene:
        return replace(self, pins=(*(pin for pin in self.pins if pin not in self.kept), *kept), ghost=None)

    def _pin_label(self, pin: VarianceSettings) -> str:
        return pin.difference_from(self.variance, *self.kept)

    def _previous_label(self) -> str:
        return str(self.ghost.difference_from(self.variance))

    def with_ghost_from(self, earlier: Scene) -> Scene:
        old, new = earlier.variance, self.variance
        if old.selection != new.selection:
            return replace(self, ghost=None)
        return self if replace(old, generations=new.generations) == new else replace(self, ghost=old)

    def with_setting(self, name: str, value: object, branch: bool = False) -> Scene:
        """A timeline that stood at the end stays at the end."""
        variance = self.variance.edited(**{name: value})
        at_end = self.position >= self.variance.generations
        return replace(self, variance=variance, position=variance.generations if at_end else self.position)

    def extended(self) -> Scene:
        return replace(self, variance=self.variance.edited(generations=max(1, 2 * self.variance.generations)))


class CompareScene(Scene):
    view, most_algorithms, essential = "compare", MOST_COMPARED, (*Scene.essential, "runs", "threshold")
    panels = "convergence", "variance", "results", "statistics", "runs", "sweep", "table", "caption", "ecdf", "ranks"
    pace, finished, wants_seeds = FLAT_OUT, False, False
    opening_position = 0  # a study's results are not stored, so opening one never sets it going

    @classmethod
    def with_defaults(cls, **given: Any) -> Scene:
        """Build a study. That of test functions alone states its threshold, so that its file does too."""
        scene = cls(**given)
        if scene.threshold is None and all(scale_of(each) is None for each in scene.problems):
            return replace(scene, threshold=ABSOLUTE_THRESHOLD)
        return scene

    @property
    def exports(self) -> tuple[str, ...]:
        runs = () if self.table else ("runs", "study") if self.sweeps else ("runs", "curves", "study", "ioh")
        return "picture", "copy", "python", "summary", "latex", *runs

    def _usual_panels(self) -> tuple[str, ...]:
        return *(["table"] if self.table else ["sweep"] if self.sweeps else ["convergence", "results"]), "caption"

    def timeline(self) -> tuple[int, int]:
        raise SettingError("a compare scene has no timeline to film: export a picture or a table")

    def _check_study(self) -> None:
        settings = len(self.configs)
        if self.fitted and not has_readings(self.table):
            raise SettingError(f"no second reading has been found for {self.table or 'anything but a paper’s table'}")
        if self.sweeps:
            if self.table or len({sweep.parameter for sweep in self.sweeps[:2]}) < len(self.sweeps):
                raise SettingError("a scene sweeps one parameter or two different ones, and then has no table")
            cells = swept(self.configs[0], self.sweeps)
            Plan(max(cells.values(), key=lambda config: config.hms), self.seed, self.evaluations)
            settings = len(cells)
        checks.count("the number of runs in all", settings * len(self.problems) * self.runs, 1, MOST_STUDY_RUNS)

    def with_problem(self, problem: ProblemSpec) -> Scene:
        index = self.display.problem - 1
        return self.with_problems((*self.problems[:index], problem, *self.problems[index + 1 :]), index)

    def with_problems(self, problems: tuple[ProblemSpec, ...], chosen: int) -> Scene:
        """Set the problems. The study's threshold does not pass to a problem whose values have another scale."""
        scales = {scale_of(each) for each in self.problems if each.threshold is None}
        if self.threshold is None or all(scale_of(each) in scales or each.threshold is not None for each in problems):
            return super().with_problems(problems, chosen)

        def keeping_threshold(problem: ProblemSpec) -> ProblemSpec:
            had_it = problem.threshold is None and scale_of(problem) in scales
            differs = self.threshold != suited_threshold(problem)
            return replace(problem, threshold=self.threshold) if had_it and differs else problem

        return replace(self, threshold=None).with_problems(tuple(map(keeping_threshold, problems)), chosen)

    def with_threshold(self, text: str) -> Scene:
        """Set the threshold of the chosen problem, and of the others whose values have the same scale."""
        threshold = read_threshold(text, self.chosen_problem) if text.strip() else None
        scale = scale_of(self.chosen_problem)
        is_share = text.strip().endswith("%")  # of this problem's optimum, so that it fits no other

        def is_meant(problem: ProblemSpec) -> bool:
            return problem == self.chosen_problem if is_share else scale_of(problem) == scale

        if all(map(is_meant, self.problems)):
            shared = threshold
            problems = [replace(each, threshold=None) for each in self.problems]
        else:
            shared = None
            kept = [self.threshold if each.threshold is None else each.threshold for each in self.problems]
            problems = [
                replace(each, threshold=threshold if is_meant(each) else old)
                for each, old in zip(self.problems, kept, strict=True)
            ]
        return replace(self, threshold=shared, problem=problems[0], more_problems=tuple(problems[1:]))

    def with_configs(self, configs: tuple[AlgorithmConfig, ...], focus: int = 0) -> Scene:
        scene = super().with_configs(configs, focus)
        if self.generations is not None:  # `evaluations` is not the budget then, and has no field
            scene = scene.with_room_for_memory()
        if not self.sweeps or configs[0].algorithm is self.configs[0].algorithm:
            return scene
        return replace(scene, sweeps=()).with_sweep(0, {"parameter": configs[0].algorithm.parameters[:2][-1].name})

    def config_for(self, name: str) -> AlgorithmConfig:
        return AlgorithmConfig.read(name)

    def _joining(self, config: AlgorithmConfig, other: AlgorithmConfig) -> AlgorithmConfig:
        return config  # in a study, each algorithm has its own size

    def settings(self) -> dict[Parameter, Value]:
        """Return the values with which each run starts. A study's position counts runs, not evaluations."""
        return {self.subject.algorithm.parameter(name): value for name, value in self.subject.settings}

    def with_setting(self, name: str, value: object, branch: bool = False) -> Scene:
        return self.with_focused(self.subject.set_throughout({name: value}))


VIEWS = {kind.view: kind for kind in (Scene, NichingScene, VarianceScene, CompareScene)}

"""The scene: frozen, checked, and enough to reproduce everything on screen. `views` has the other kinds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar, Self

from hsgui.algorithms.core.algorithm import Algorithm
from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.algorithms.user.variant_file import Variant
from hsgui.analysis.batch.sweep import Sweep
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine.plan import AlgorithmConfig, Move, Plan, TuningTask, algorithm_named
from hsgui.engine.run import start_box, start_points
from hsgui.formula import is_only_foreign
from hsgui.problems.spec import Intervals, ProblemSpec
from hsgui.problems.thresholds import WATCHING_THRESHOLD, read_threshold, scale_of, suited_threshold
from hsgui.scene.display import Display
from hsgui.scene.reference_labels import reference_label, with_named_settings
from hsgui.support import checks
from hsgui.support.checks import SettingError

MOST_PROBLEMS = 100
MOST_PINS = 4
FLAT_OUT = math.inf
SECONDS_TO_WATCH = 30
# Below one generation a second, generations unfold in stages. A speed then counts ten stages as a generation.
SLOWEST, SLOW_MOTION = 0.025, 0.05
_STAGES_IN_A_GENERATION = 10
_READABLE_PACE = 20  # generations a second, up to which a slide explains single steps


@dataclass(frozen=True)
class Scene:
    view: ClassVar[str] = "landscape"
    most_algorithms: ClassVar[int] = 4
    fixed_dim: ClassVar[int | None] = None
    unit: ClassVar[str] = "evaluations"  # of a position
    shared: ClassVar[tuple[str, ...]] = ()  # parameters that all its algorithms have alike
    # These are written in full, so that a file means the same even if a default is ever corrected.
    essential: ClassVar[tuple[str, ...]] = ("evaluations", "problem", "configs")

    title: str = ""
    seed: int = 7
    evaluations: int = 2000
    extension: int = 0
    start: Intervals | None = None
    position: int = 0  # where the timeline stands, in evaluations; in the variance lab, in generations
    speed: float | None = None  # generations a second; None makes the run last about half a minute
    problem: ProblemSpec = field(default_factory=ProblemSpec)
    configs: tuple[AlgorithmConfig, ...] = field(default_factory=lambda: (AlgorithmConfig.read("ehs"),))
    display: Display = field(default_factory=Display)
    variance: VarianceSettings = field(default_factory=VarianceSettings)
    pins: tuple[VarianceSettings, ...] = ()  # kept in the variance lab for comparison
    pinned: tuple[AlgorithmConfig, ...] = ()  # the same for the other views
    ghost: Any = field(default=None, compare=False)  # the config or the lab's settings before the last change; unsaved
    more_problems: tuple[ProblemSpec, ...] = ()  # from here on, for the compare view
    runs: int = 30
    threshold: float | None = None  # as the user set it; `threshold_of` gives the one in force
    floor: float | None = None  # errors below it tie, unless a problem has its own
    sweeps: tuple[Sweep, ...] = ()  # of the first algorithm's parameters
    table: str = ""  # a paper's table, which brings its own problems and algorithms
    equal_evaluations: bool = False
    results: Path | None = field(default=None, compare=False)  # a study's file, whose runs it takes over; unsaved
    race: "Scene | None" = field(default=None, compare=False, repr=False)  # that a study was made from; unsaved
    was_saved: bool = field(default=False, compare=False)  # its file has every key that Save writes; unsaved
    fitted: bool = False  # the table's second readings
    generations: int | None = None  # a study's budget, in place of `evaluations`

    @classmethod
    def with_defaults(cls, **given: Any) -> "Scene":
        return cls(**given)

    def plans(self) -> list[Plan]:
        return list(map(self.plan_for, self.configs))

    def plan_for(self, config: AlgorithmConfig) -> Plan:
        return Plan(config, self.seed, self.evaluations, self.extension, self.start)

    def references(self) -> dict[Any, str]:
        """Return what is pinned, and then any ghost, each with a label."""
        labels = {pin: f"pinned: {self._pin_label(pin)}" for pin in self.kept}
        if self.has_previous_curve:
            labels[self.ghost] = f"before: {self._previous_label()}"
        return labels

    @property
    def has_previous_curve(self) -> bool:
        return self.ghost not in (None, self.subject, *self.kept)

    def _pin_label(self, pin: Any) -> str:
        return reference_label(pin, self.configs, self.pinned, self.is_tuned(pin))

    def _previous_label(self) -> str:
        return reference_label(self.ghost, self.configs, (), self.is_tuned(self.ghost))

    @property
    def subject(self) -> Any:
        """What the sliders set."""
        return self.configs[self.focus]

    @property
    def kept(self) -> tuple[Any, ...]:
        return self.pinned

    def checked(self) -> "Scene":
        """Itself, once the parts, each valid alone, are seen to fit together."""
        if not 1 <= len(self.configs) <= self.most_algorithms:
            raise SettingError(
                f"a {self.view} scene takes 1 to {self.most_algorithms} algorithms, not {len(self.configs)}"
            )
        if self.fixed_dim not in (None, dim := self.problem.dim):
            raise SettingError(f"the {self.view} view needs a problem of {self.fixed_dim} variables, not {dim}")
        if max(len(self.pins), len(self.pinned)) > MOST_PINS:
            raise SettingError(f"at most {MOST_PINS} curves can be pinned")
        for config in (*self.configs, *self.pinned):
            self.plan_for(config)
        self._check_study()
        checks.count("the display's problem", self.display.problem, 1, len(self.problems))
        for name in self.display.panels:
            checks.choice(f"panel of this {self.view} scene", name, self.panels)
        for problem in self.problems:
            start_box(problem.build(), self.start)
            start_points(problem.build(), min(config.hms for config in self.configs))
            self._check_moves(problem)
        across, up = self.display.axes
        if across == up or max(across, up) > max(2, self.problem.dim):
            raise SettingError(f"axes must be two different variables out of {self.problem.dim}, not {across} and {up}")
        if self.display.focus > len(self.configs):
            raise SettingError(f"focus is {self.display.focus}, but there are only {len(self.configs)} algorithms")
        return self

    def require_unambiguous(self) -> "Scene":
        """Raise SettingError if a formula is ambiguous; otherwise return the scene.

        A saved scene that release 1.1.0 ran keeps running, with a caution, since its reading may be the one meant.
        """
        for doubt in (problem.doubt for problem in self.problems if problem.doubt is not None):
            if not (self.was_saved and is_only_foreign(doubt.formula, doubt.constraints)):
                raise SettingError(doubt.message)
        return self

    def _check_study(self) -> None:
        if self.more_problems or self.sweeps or self.table or self.generations:
            raise SettingError(
                f'several problems, generations, a sweep or a table need view = "compare", not "{self.view}"'
            )

    def _check_moves(self, problem: ProblemSpec) -> None:
        bounds = problem.build().bounds.tolist()
        for config in (*self.configs, *self.pinned):
            for move in config.moves:
                checks.count("a move's member", move.member, 1, config.hms)
                if len(move.to) != len(bounds):
                    raise SettingError(f"a move's `to` needs {len(bounds)} numbers, not {len(move.to)}")
                for value, (low, high) in zip(move.to, bounds, strict=True):
                    checks.real("a move's `to`", value, low, high)

    @property
    def panels(self) -> tuple[str, ...]:
        """The names of those that can show this scene."""
        curves = "convergence", "variance", "schedules", "bandwidth", "rates"
        return "map", "score", "tally", "caption", *curves, "memory", "variables", "pseudocode", "design"

    @property
    def slide_panels(self) -> tuple[str, ...]:
        """The panels of its slide. Stages are never shown without their captions."""
        panels = self.display.panels or self._usual_panels()
        if self.wants_seeds and not (self.display.panels or self.in_slow_motion):
            panels = (*panels, "tally")
        if self.in_slow_motion and "caption" not in panels:
            return *panels, "caption"
        return panels

    def _usual_panels(self) -> tuple[str, ...]:
        if self.in_slow_motion:
            return "map", "caption", "memory"
        if self.problem.is_design:
            return "score", "design", "convergence"
        if self.problem.dim > 2:
            return "score", "convergence", *["variables"] * (len(self.configs) == 1)
        if len(self.configs) == 1 and self.pace <= _READABLE_PACE:
            return "map", "caption", "memory"
        scheduled = any(name == "bw_min" for config in self.configs for name, _ in config.settings)
        return "map", "convergence", *["bandwidth"] * scheduled

    @property
    def wants_seeds(self) -> bool:
        return self.display.seeds or "tally" in self.display.panels

    @property
    def finished(self) -> bool:
        return self.position >= self.timeline()[1]

    @property
    def exports(self) -> tuple[str, ...]:
        return "picture", "copy", "python", "film", "generations", "memory"

    @property
    def problems(self) -> tuple[ProblemSpec, ...]:
        return (self.problem, *self.more_problems)

    @property
    def code(self) -> dict[Any, Path]:
        """What it runs of the user's, each with its file: problems' functions, and variants."""
        variants = {each.variant: each.file for each in self.configs if each.file}
        return {each.loaded: Path(each.file) for each in self.problems if each.file} | variants

    @property
    def has_algorithms(self) -> bool:
        return "configs" in self.essential and not self.table

    @property
    def runs_python(self) -> bool:
        return any(each.function.python for each in self.problems) or any(each.variant for each in self.configs)

    @property
    def code_files(self) -> set[Path]:
        return {*self.code.values(), *(each.file for each in self.pinned if each.file)}

    def reloaded(self, newer: Mapping[Any, Any]) -> "Scene":
        """With other versions of some of its `code`, at the same position."""
        problem, *more = (each.reloaded(newer[each.loaded]) if each.loaded in newer else each for each in self.problems)
        configs = tuple(each.reloaded(newer[each.variant]) if each.variant in newer else each for each in self.configs)
        scene = self if problem == self.problem or more else self.with_problem(problem)
        scene = replace(
            scene, problem=problem, more_problems=tuple(more), position=self.position, extension=self.extension
        )
        return scene if configs == self.configs else replace(scene, configs=configs)

    def threshold_of(self, problem: ProblemSpec) -> float:
        """Return how near in f to the problem's optimum a run must come to be a success."""
        if problem.threshold is not None:
            return problem.threshold
        return suited_threshold(problem) if self.threshold is None else self.threshold

    def floor_of(self, problem: ProblemSpec) -> float:
        return next(each for each in (problem.floor, self.floor, problem.function.floor) if each is not None)

    @property
    def chosen_problem(self) -> ProblemSpec:
        return self.problems[self.display.problem - 1]

    @property
    def opening_position(self) -> int:
        return self.position

    def timeline(self) -> tuple[int, int]:
        """Its first and last positions, found without running anything."""
        return min(config.hms for config in self.configs), self.evaluations + self.extension

    def settings(self) -> dict[Parameter, Value]:
        """What sliders can change, with the values in force."""
        config = self.configs[self.focus]
        return {config.algorithm.parameter(name): value for name, value in config.options_at(self.position).items()}

    @property
    def span(self) -> float:
        """The range of x₁, against which a plain length is placed on a slider."""
        low, high = self.chosen_problem.build().extent[0]
        return float(high - low)

    @property
    def focus(self) -> int:
        return self.display.focus - 1

    @property
    def variables(self) -> tuple[int, ...]:
        """The indices of the variables on the map."""
        return (0,) if self.problem.dim == 1 else tuple(axis - 1 for axis in self.display.axes)

    @property
    def pace(self) -> float:
        """Generations a second."""
        return self.speed or max(1.0, float(f"{self.evaluations / self.generation_length / SECONDS_TO_WATCH:.1g}"))

    @property
    def generation_length(self) -> int:
        """The positions that a generation takes on the timeline. In a race, it is the shortest."""
        return min(config.algorithm.trials(dict(config.settings)) for config in self.configs)

    @property
    def in_slow_motion(self) -> bool:
        return self.pace < 1

    @property
    def stage_seconds(self) -> float:
        """How long each stage of a generation takes in slow motion."""
        return 1 / (self.pace * _STAGES_IN_A_GENERATION)

    def labels(self) -> list[str]:
        """A name for each algorithm, with whatever settings tell two of a kind apart."""
        if "names" in self.display.hidden:
            return [chr(ord("A") + index) for index in range(len(self.configs))]
        labels = []
        for index, config in enumerate(self.configs):
            is_tuned = self.is_tuned(config)
            twins = [
                other
                for other in self.configs
                if other.algorithm is config.algorithm and self.is_tuned(other) == is_tuned
            ]
            differing = [
                f"{config.algorithm.parameter(name).label} {value}"
                for name, value in config.settings
                if any(dict(twin.settings)[name] != value for twin in twins)
            ]
            title = f"{config.algorithm.label} (tuned)" if is_tuned else config.algorithm.label
            labels.append(", ".join([title, *differing[:2]]))
            if labels[-1] in labels[:-1]:
                labels[-1] += f" ({index + 1})"
        return labels

    def is_tuned(self, config: AlgorithmConfig) -> bool:
        """Return whether the config still has the settings that were tuned for this budget and one of its problems."""
        if not config.tuned_for or config.changes:
            return False
        return any(task in config.tuned_for for task in self._tuning_tasks())

    def marked_as_tuned(self, config: AlgorithmConfig) -> AlgorithmConfig:
        """Return the config, labelled as tuned for this scene's problems and budget."""
        return replace(config, tuned_for=self._tuning_tasks())

    def _tuning_tasks(self) -> tuple[TuningTask, ...]:
        # A floor changes how results are compared, and not the runs.
        return tuple(TuningTask(replace(each, floor=None), self.evaluations, self.start) for each in self.problems)

    def change_times(self) -> list[int]:
        return [event.at for config in self.configs for event in config.events]

    # Edits

    def with_changes_from_start(self) -> Self:
        """With the values that are on the sliders in force from the start. Scripted changes stay."""
        return replace(self, configs=tuple(config.with_changes_from_start(self.position) for config in self.configs))

    def restarted(self) -> Self:
        """Back to the start, with nothing done by hand along the way."""
        configs = tuple(config.until(0) for config in self.with_changes_from_start().configs)
        pinned = tuple(replace(config, moves=()) for config in self.pinned)
        ghost = self.ghost and replace(self.ghost, moves=())
        return replace(self, position=0, extension=0, configs=configs, pinned=pinned, ghost=ghost)

    def with_ghost_from(self, earlier: "Scene") -> "Scene":
        """Return the scene with a ghost of whatever setting of `earlier` it has changed.

        A pin's label goes on naming every setting that it named in `earlier`.
        """
        curves = (*earlier.configs, *self.configs, *self.pinned, *filter(None, [self.ghost]))
        scene = replace(self, pinned=tuple(with_named_settings(pin, curves) for pin in self.pinned))
        if (earlier.problem, len(earlier.configs)) != (self.problem, len(self.configs)):
            return replace(scene, ghost=None)
        changed = earlier.focus == self.focus and earlier.subject != self.subject and earlier.seed == self.seed
        ghost = earlier.subject if changed else self.ghost
        return replace(scene, ghost=ghost if ghost and ghost.hms <= self.evaluations else None)

    def with_pin(self) -> "Scene":
        """Pin the present curve. The previous curve stays."""
        return replace(self.keeping(tuple(dict.fromkeys((*self.kept, self.subject)))), ghost=self.ghost)

    def with_previous_pinned(self) -> "Scene":
        return self.keeping((*self.kept, self.ghost)) if self.has_previous_curve else self

    def keeping(self, kept: tuple[Any, ...]) -> "Scene":
        return replace(self, pinned=kept, ghost=None)

    def with_problem(self, problem: ProblemSpec) -> "Scene":
        """A landscape that is only moved or turned is run again to the same generation."""
        same_space = problem.build().bounds.tolist() == self.problem.build().bounds.tolist()
        display = self.display if problem.dim == self.problem.dim else replace(self.display, axes=(1, 2))
        if problem.function.python and not self.problem.function.python:  # 200 runs of it must be asked for
            display = replace(display, seeds=False, landings=False)
        scene = replace(self.restarted(), problem=problem, display=display, start=self.start if same_space else None)
        is_same_function = (problem.name, problem.file) == (self.problem.name, self.problem.file)
        if not is_same_function or scale_of(problem) != scale_of(self.problem):
            scene = scene.with_threshold("")  # the old one was set for another problem
        if replace(problem, shift=None, rotation=None) == replace(self.problem, shift=None, rotation=None):
            return replace(scene, position=self.position, extension=self.extension)
        return scene if problem.name == self.problem.name else scene._suited_to_problem(self.problem)

    def with_problems(self, problems: tuple[ProblemSpec, ...], chosen: int) -> "Scene":
        checks.count("the number of problems", len(problems), 1, MOST_PROBLEMS)
        scene = replace(self.restarted(), problem=problems[0], more_problems=problems[1:], start=None)
        return scene.with_display(problem=chosen + 1, axes=(1, 2))

    def with_threshold(self, text: str) -> "Scene":
        """Set the threshold from typed text. No text brings back the one that suits the problem."""
        if text.strip():
            threshold: float | None = read_threshold(text, self.problem)
        else:
            threshold = WATCHING_THRESHOLD if scale_of(self.problem) is None else None
        return replace(self, threshold=threshold, problem=replace(self.problem, threshold=None))

    def with_sweep(self, index: int, table: object) -> "Scene":
        """Set the first or second sweep, or with no table remove it."""
        sweep = [Sweep.read(self.configs[0].algorithm, table)] if table else []
        return replace(self, sweeps=(*self.sweeps[:index], *sweep, *self.sweeps[index + 1 :]))

    def _suited_to_problem(self, earlier: ProblemSpec) -> "Scene":
        """Make settings that a paper gives for each function, such as Gao's V, follow the function.

        One that the user has set stays.
        """
        configs = []
        for config in self.configs:
            algorithm = config.algorithm
            tied = algorithm.for_problems
            usual = {name: algorithm.parameter(name).default for options in tied.values() for name in options}
            ready_made = (usual, algorithm.watch, tied.get(earlier.name, {}))
            own = dict(config.settings)
            wanted = {
                name: value
                for name, value in tied.get(self.problem.name, usual).items()
                if any(options.get(name) == own[name] for options in ready_made)
            }
            configs.append(config.set_throughout(wanted))
        return replace(self, configs=tuple(configs))

    def with_configs(self, configs: tuple[AlgorithmConfig, ...], focus: int = 0) -> "Scene":
        return replace(self, configs=configs, display=replace(self.display, focus=focus + 1)).restarted()

    def with_room_for_memory(self) -> "Scene":
        """Return the scene with a budget of at least twice its largest memory. It is not for a budget on show."""
        return replace(self, evaluations=max(self.evaluations, *(2 * config.hms for config in self.configs)))

    def config_for(self, name: str) -> AlgorithmConfig:
        """Return an algorithm as it first appears when chosen here."""
        return AlgorithmConfig.read(name, self._usual_options(algorithm_named(name)))

    def _joining(self, config: AlgorithmConfig, other: AlgorithmConfig) -> AlgorithmConfig:
        """Return a newcomer to the race. It takes the size of `other`, so that both start from the same points."""
        return config.with_size_of(other)

    def _usual_options(self, algorithm: Algorithm) -> Mapping[str, Value]:
        return algorithm.watch

    def with_focused(self, config: AlgorithmConfig) -> "Scene":
        return self.with_configs((*self.configs[: self.focus], config, *self.configs[self.focus + 1 :]), self.focus)

    def with_variant(self, variant: Variant) -> "Scene":
        return self.with_focused(AlgorithmConfig.read(variant))

    def with_algorithm(self, name: str) -> "Scene":
        """Put another algorithm in place of the one in focus. The budget stays."""
        config = self.config_for(name)
        return self.with_focused(self._joining(config, self.subject) if len(self.configs) > 1 else config)

    def with_setting(self, name: str, value: object, branch: bool = False) -> "Scene":
        """Run again with a new value, to the same generation; or `branch` from here, if the parameter allows."""
        configs = list(self.configs)
        if branch and self.subject.algorithm.parameter(name).live:
            configs[self.focus] = self.subject.changed(self.position, {name: value})
            return replace(self, configs=tuple(configs))
        for index in range(len(configs)) if name in self.shared else [self.focus]:
            configs[index] = configs[index].with_changes_from_start(self.position).set_throughout({name: value})
        old, new = self.subject, configs[self.focus]
        scene = replace(self, configs=tuple(configs))
        strides = [each.algorithm.trials(dict(each.settings)) for each in (old, new)]
        if self.finished:
            return replace(scene, position=scene.timeline()[1])
        if (old.hms, strides[0]) == (new.hms, strides[1]):
            return scene
        generation = max(0, math.ceil((self.position - old.hms) / strides[0]))
        return replace(scene, position=min(new.hms + generation * strides[1], scene.timeline()[1]) * (generation > 0))

    def with_rival(self) -> "Scene":
        """One more racer, from the same initial memory: the first algorithm that is not yet running."""
        name = min(ALGORITHMS, key=[config.name for config in self.configs].count)
        rival = self._joining(self.config_for(name), self.configs[0])
        return self.with_configs((*self.configs, rival), len(self.configs))

    def without_racer(self, index: int) -> "Scene":
        return self.with_configs(self.configs[:index] + self.configs[index + 1 :], max(0, index - 1))

    def with_member_at(self, index: int, member: int, point: list[float]) -> "Scene":
        if self.position >= self.evaluations + self.extension:
            raise SettingError("moving a member costs an evaluation, and none is left: extend the run first")
        configs = list(self.configs)
        at = max(self.position, configs[index].hms)
        configs[index] = configs[index].moved(Move(at, member + 1, tuple(point)))
        return replace(self, configs=tuple(configs), position=at + 1)

    def with_axis(self, value: object, which: int) -> "Scene":
        """Choosing the variable that the other axis shows swaps the two."""
        chosen, axes = checks.count("the variable", value, 1, self.problem.dim), list(self.display.axes)
        axes[1 - which] = axes[which] if axes[1 - which] == chosen else axes[1 - which]
        axes[which] = chosen
        return self.with_display(axes=tuple(axes))

    def with_display(self, **changes: Any) -> Self:
        return replace(self, display=replace(self.display, **changes))

    def extended(self) -> "Scene":
        return replace(self, extension=self.extension + self.evaluations)

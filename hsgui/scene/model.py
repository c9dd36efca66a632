"""The scene: frozen, checked, and enough to reproduce everything on screen."""

import math
from dataclasses import dataclass, field, replace

from hsgui import checks
from hsgui.algorithms.hs import MANY_PEAKS
from hsgui.algorithms.registry import ALGORITHMS
from hsgui.analysis.study.sweep import Sweep, swept
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.checks import SettingError
from hsgui.engine.plan import Entrant, Move, Plan
from hsgui.engine.run import start_box
from hsgui.problems.spec import Intervals, ProblemSpec

VIEWS = ("landscape", "niching", "variance", "compare")
MEASURES = {"median": "Median result", "mean": "Mean result", "success": "Success rate"}
MOST_RACERS = 4
MOST_COMPARED = 32
MOST_PROBLEMS = 100
MOST_STUDY_RUNS = 500_000  # over all of a study's settings
MOST_PINS = 4
FLAT_OUT = math.inf
_SECONDS_TO_WATCH = 30


@dataclass(frozen=True)
class Display:
    """How a run is drawn. None of it changes the run."""

    follow: bool = False
    axes: tuple[int, int] = (1, 2)  # the variables on the map, counted from 1
    focus: int = 1  # the racer that the caption and the table explain, counted from 1
    controls: tuple[str, ...] = ()  # the parameters that presenter mode shows
    landings: bool = False  # shade where the next candidate can fall
    accuracy: float = 1e-4  # of the peak ratio
    linear: bool = False  # the variance lab's scale
    es_sigma: float | None = None  # overlays eq. 23 in the variance lab
    problem: int = 1  # the one of a study's problems that is plotted, counted from 1
    measure: str = "median"  # what a sweep plots


@dataclass(frozen=True)
class Scene:
    view: str = "landscape"
    title: str = ""
    seed: int = 7
    evaluations: int = 2000
    extension: int = 0
    start: Intervals | None = None
    position: int = 0  # where the timeline stands, in evaluations; in the variance lab, in generations
    speed: float | None = None  # generations a second; None makes the run last about half a minute
    problem: ProblemSpec = field(default_factory=ProblemSpec)
    entrants: tuple[Entrant, ...] = field(default_factory=lambda: (Entrant.read("ehs"),))
    display: Display = Display()
    variance: VarianceSettings = field(default_factory=VarianceSettings)
    pins: tuple[VarianceSettings, ...] = ()  # kept in the variance lab for comparison
    more_problems: tuple[ProblemSpec, ...] = ()  # from here on, for the compare view
    runs: int = 30
    threshold: float = 1e-4  # a run succeeds when it comes this near the optimum
    sweeps: tuple[Sweep, ...] = ()  # of the first algorithm's parameters
    table: str = ""  # a paper's table, which brings its own problems and algorithms
    equal_evaluations: bool = False

    def plans(self) -> list[Plan]:
        return [Plan(entrant, self.seed, self.evaluations, self.extension, self.start) for entrant in self.entrants]

    def checked(self) -> "Scene":
        """Itself, once the parts, each valid alone, are seen to fit together."""
        if not 1 <= len(self.entrants) <= self.most_entrants:
            raise SettingError(
                f"a {self.view} scene takes 1 to {self.most_entrants} algorithms, not {len(self.entrants)}"
            )
        if self.view == "niching" and self.problem.dim != 2:
            raise SettingError(f"the niching view needs a problem of 2 variables, not {self.problem.dim}")
        if len(self.pins) > MOST_PINS:
            raise SettingError(f"at most {MOST_PINS} curves can be pinned")
        self.plans()
        self._check_study()
        for problem in self.problems:
            start_box(problem.build().bounds, self.start)
            self._check_moves(problem)
        across, up = self.display.axes
        if across == up or max(across, up) > max(2, self.problem.dim):
            raise SettingError(f"axes must be two different variables out of {self.problem.dim}, not {across} and {up}")
        if self.display.focus > len(self.entrants):
            raise SettingError(f"focus is {self.display.focus}, but there are only {len(self.entrants)} algorithms")
        return self

    def _check_study(self) -> None:
        if self.view != "compare" and (self.more_problems or self.sweeps or self.table):
            raise SettingError(f'several problems, a sweep or a table need view = "compare", not "{self.view}"')
        checks.count("the display's problem", self.display.problem, 1, len(self.problems))
        settings = len(self.entrants)
        if self.sweeps:
            if self.table or len({sweep.parameter for sweep in self.sweeps[:2]}) < len(self.sweeps):
                raise SettingError("a scene sweeps one parameter or two different ones, and then has no table")
            cells = swept(self.entrants[0], self.sweeps)
            Plan(max(cells.values(), key=lambda entrant: entrant.hms), self.seed, self.evaluations)
            settings = len(cells)
        checks.count("the number of runs in all", settings * len(self.problems) * self.runs, 1, MOST_STUDY_RUNS)

    def _check_moves(self, problem: ProblemSpec) -> None:
        bounds = problem.build().bounds.tolist()
        for entrant in self.entrants:
            for move in entrant.moves:
                checks.count("a move's member", move.member, 1, entrant.hms)
                if len(move.to) != len(bounds):
                    raise SettingError(f"a move's `to` needs {len(bounds)} numbers, not {len(move.to)}")
                for value, (low, high) in zip(move.to, bounds, strict=True):
                    checks.real("a move's `to`", value, low, high)

    @property
    def most_entrants(self) -> int:
        return MOST_COMPARED if self.view == "compare" else MOST_RACERS

    @property
    def problems(self) -> tuple[ProblemSpec, ...]:
        return (self.problem, *self.more_problems)

    @property
    def chosen_problem(self) -> ProblemSpec:
        return self.problems[self.display.problem - 1]

    @property
    def opening_position(self) -> int:
        """A study's results are not stored, so opening one never sets it going."""
        return 0 if self.view == "compare" else self.position

    @property
    def races(self) -> bool:
        """Whether its frames hold runs on a map."""
        return self.view in ("landscape", "niching")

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
        if self.view == "compare":
            return FLAT_OUT
        if self.speed is not None:
            return self.speed
        if self.view == "variance":
            return max(1.0, float(f"{self.variance.generations / _SECONDS_TO_WATCH * 2:.1g}"))
        shortest = min(entrant.algorithm.trials(dict(entrant.settings)) for entrant in self.entrants)
        return max(1.0, float(f"{self.evaluations / shortest / _SECONDS_TO_WATCH:.1g}"))

    def labels(self) -> list[str]:
        """A name for each algorithm, with whatever settings tell two of a kind apart."""
        labels = []
        for index, entrant in enumerate(self.entrants):
            twins = [other for other in self.entrants if other.name == entrant.name]
            differing = [
                f"{entrant.algorithm.parameter(name).label} {value}"
                for name, value in entrant.settings
                if any(dict(twin.settings)[name] != value for twin in twins)
            ]
            labels.append(", ".join([entrant.algorithm.label, *differing[:2]]))
            if labels[-1] in labels[:-1]:
                labels[-1] += f" ({index + 1})"
        return labels

    def change_times(self) -> list[int]:
        return [event.at for entrant in self.entrants for event in entrant.events]

    # Edits

    def restarted(self) -> "Scene":
        """Back to the start of a run without mid-run changes, keeping the settings now in force."""
        if self.view == "variance":
            return self  # the lab redraws its curves as far as they went
        entrants = tuple(entrant.restarted({}, self.position) for entrant in self.entrants)
        return replace(self, position=0, extension=0, entrants=entrants)

    def with_problem(self, problem: ProblemSpec) -> "Scene":
        if self.view == "compare":
            index = self.display.problem - 1
            return self.with_problems((*self.problems[:index], problem, *self.problems[index + 1 :]), index)
        same_space = problem.build().bounds.tolist() == self.problem.build().bounds.tolist()
        display = self.display if problem.dim == self.problem.dim else replace(self.display, axes=(1, 2))
        scene = replace(self.restarted(), problem=problem, display=display, start=self.start if same_space else None)
        return scene if problem.name == self.problem.name else scene._suited_to_problem()

    def with_problems(self, problems: tuple[ProblemSpec, ...], chosen: int) -> "Scene":
        checks.count("the number of problems", len(problems), 1, MOST_PROBLEMS)
        scene = replace(self.restarted(), problem=problems[0], more_problems=problems[1:], start=None)
        return scene.with_display(problem=chosen + 1, axes=(1, 2))

    def with_sweep(self, index: int, table: object) -> "Scene":
        """Set the first or second sweep, or with no table remove it."""
        sweep = [Sweep.read(self.entrants[0].algorithm, table)] if table else []
        return replace(self, sweeps=(*self.sweeps[:index], *sweep, *self.sweeps[index + 1 :]))

    def _suited_to_problem(self) -> "Scene":
        """Settings that a paper gives function by function, such as Gao's V, follow the function."""
        entrants = []
        for entrant in self.entrants:
            tied = entrant.algorithm.for_problems
            usual = {name: entrant.algorithm.parameter(name).default for options in tied.values() for name in options}
            entrants.append(entrant.restarted(tied.get(self.problem.name, usual)))
        return replace(self, entrants=tuple(entrants))

    def with_entrants(self, entrants: tuple[Entrant, ...], focus: int = 0) -> "Scene":
        if self.view == "niching":  # its panes start from one memory
            entrants = tuple(each.restarted({"hms": entrants[focus].hms}, self.position) for each in entrants)
        scene = replace(self, entrants=entrants, display=replace(self.display, focus=focus + 1)).restarted()
        if self.sweeps and entrants[0].name != self.entrants[0].name:
            scene = replace(scene, sweeps=()).with_sweep(
                0, {"parameter": entrants[0].algorithm.parameters[:2][-1].name}
            )
        return replace(scene, evaluations=max(self.evaluations, *(2 * entrant.hms for entrant in entrants)))

    def entrant_for(self, name: str, alongside: Entrant | None = None) -> Entrant:
        """An algorithm as it first appears when chosen here. Beside another it takes the same memory size."""
        algorithm = ALGORITHMS[name]
        if self.view == "compare":
            return Entrant.read(name)
        options = algorithm.watch
        if self.view == "niching":
            options = algorithm.presets.get(MANY_PEAKS) or algorithm.for_problems.get(self.problem.name) or {}
            alongside = self.entrants[0]
        size = {} if alongside is None else {"hms": max(alongside.hms, algorithm.parameter("hms").low)}
        return Entrant.read(name, {**options, **size})

    def with_option(self, index: int, name: str, value: object) -> "Scene":
        """Change a parameter from here on, or restart if it cannot change mid-run."""
        entrant = self.entrants[index]
        before, after = self.entrants[:index], self.entrants[index + 1 :]
        if entrant.algorithm.parameter(name).live and self.races:
            return replace(self, entrants=(*before, entrant.changed(self.position, {name: value}), *after))
        return self.with_entrants((*before, entrant.restarted({name: value}, self.position), *after), index)

    def with_rival(self) -> "Scene":
        """One more racer, from the same initial memory: the first algorithm that is not yet running."""
        name = min(ALGORITHMS, key=[entrant.name for entrant in self.entrants].count)
        return self.with_entrants(
            (*self.entrants, self.entrant_for(name, alongside=self.entrants[0])), len(self.entrants)
        )

    def without_racer(self, index: int) -> "Scene":
        return self.with_entrants(self.entrants[:index] + self.entrants[index + 1 :], max(0, index - 1))

    def with_member_at(self, index: int, member: int, point: list[float]) -> "Scene":
        if self.position >= self.evaluations + self.extension:
            raise SettingError("moving a member costs an evaluation, and none is left: extend the run first")
        entrants = list(self.entrants)
        at = max(self.position, entrants[index].hms)
        entrants[index] = entrants[index].moved(Move(at, member + 1, tuple(point)))
        return replace(self, entrants=tuple(entrants), position=at + 1)

    def with_axis(self, value: object, which: int) -> "Scene":
        """Choosing the variable that the other axis shows swaps the two."""
        chosen, axes = checks.count("the variable", value, 1, self.problem.dim), list(self.display.axes)
        axes[1 - which] = axes[which] if axes[1 - which] == chosen else axes[1 - which]
        axes[which] = chosen
        return self.with_display(axes=tuple(axes))

    def with_display(self, **changes: object) -> "Scene":
        return replace(self, display=replace(self.display, **changes))  # type: ignore[arg-type]

    def with_variance(self, **changes: object) -> "Scene":
        """A timeline that stood at the end stays at the end."""
        variance = self.variance.edited(**changes)
        at_end = self.position >= self.variance.generations
        return replace(self, variance=variance, position=variance.generations if at_end else self.position)

    def extended(self) -> "Scene":
        if self.view == "variance":
            return replace(self, variance=self.variance.edited(generations=max(1, 2 * self.variance.generations)))
        return replace(self, extension=self.extension + self.evaluations)

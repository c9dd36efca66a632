"""What the scenes of all views share. Each view's own class is in `views`.

A scene is frozen, and holds enough to reproduce everything on screen. An edit returns a new scene.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias

from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.algorithms.user.variant_file import Variant
from hsgui.formula import is_only_foreign
from hsgui.problems.function import Function
from hsgui.problems.spec import ProblemSpec
from hsgui.scene.display import Display
from hsgui.scene.unused_keys import UnusedKeys
from hsgui.support import checks
from hsgui.support.checks import SettingError

# Speeds, in generations a second. Below 1 a generation unfolds in stages, and ten stages count as a generation.
FLAT_OUT = math.inf
SLOW_MOTION = 0.05
SLOWEST = 0.025
_STAGES_IN_A_GENERATION = 10

MOST_PROBLEMS = 100

CodeVersion: TypeAlias = Variant | Function  # one version of an algorithm or a problem in a file of the user's


@dataclass(frozen=True, kw_only=True)
class Scene(ABC):
    """A problem, a seed, and how they are being watched."""

    view: ClassVar[str]
    panels: ClassVar[tuple[str, ...]]  # the names of the panels that can show it
    fixed_dim: ClassVar[int | None] = None  # the number of variables, if the view can show no other

    title: str = ""
    seed: int = 7
    problem: ProblemSpec = field(default_factory=ProblemSpec)
    position: int = 0  # how far it has been played: in a race's evaluations, the lab's generations or a study's runs
    speed: float | None = None  # as the user set it; `pace` gives the one in force
    display: Display = field(default_factory=Display)
    unused_keys: UnusedKeys = field(default_factory=UnusedKeys)
    was_saved: bool = field(default=False, compare=False)  # its file has every key that Save writes

    @classmethod
    def with_defaults(cls, **given: Any) -> Self:
        """Build a scene from the fields that a file gives. The others get the values that suit the view."""
        return cls(**given)

    # Checks

    def checked(self) -> Self:
        """Raise SettingError if the parts, each valid alone, do not fit together; otherwise return the scene."""
        self._check_settings()
        self.unused_keys.check_none_needs_study(self.view)
        checks.count("the display's problem", self.display.problem, 1, len(self.problems))
        for name in self.display.panels:
            checks.choice(f"panel of this {self.view} scene", name, self.panels)
        self._check_against_problems()
        return self

    @abstractmethod
    def _check_settings(self) -> None:
        """Raise SettingError if the view's own settings do not fit each other."""

    @abstractmethod
    def _check_against_problems(self) -> None:
        """Raise SettingError if a setting lies outside a problem, or the display points at something not there."""

    def require_unambiguous(self) -> Self:
        """Raise SettingError if a formula is ambiguous; otherwise return the scene.

        A saved scene that release 1.1.0 ran keeps running, with a caution, since its reading may be the one meant.
        """
        for doubt in (problem.doubt for problem in self.problems if problem.doubt is not None):
            if not (self.was_saved and is_only_foreign(doubt.formula, doubt.constraints)):
                raise SettingError(doubt.message)
        return self

    # Problems, and the user's code

    @property
    def problems(self) -> tuple[ProblemSpec, ...]:
        return (self.problem,)

    @property
    def chosen_problem(self) -> ProblemSpec:
        """The problem that is plotted, and that the controls edit."""
        return self.problems[self.display.problem - 1]

    @property
    def code(self) -> dict[CodeVersion, Path]:
        """The user's code that it runs, each piece with its file."""
        return {each.loaded: Path(each.file) for each in self.problems if each.loaded and each.file}

    @property
    def code_files(self) -> set[Path]:
        """Every Python file that its own file would name. Opening that needs consent for them all."""
        return {*self.code.values(), *self.unused_keys.code_files}

    @property
    def runs_python(self) -> bool:
        """Whether it runs any of the user's Python."""
        return any(each.function.python for each in self.problems)

    # Showing

    @property
    @abstractmethod
    def exports(self) -> tuple[str, ...]:
        """The names of the exports that it offers."""

    @property
    def slide_panels(self) -> tuple[str, ...]:
        """The panels of its slide. Stages are never shown without their captions."""
        panels = self.display.panels or self._usual_panels()
        if self.in_slow_motion and "caption" not in panels:
            return *panels, "caption"
        return panels

    @abstractmethod
    def _usual_panels(self) -> tuple[str, ...]:
        """Return the panels of a slide whose author has chosen none."""

    @property
    def opening_position(self) -> int:
        """The position at which it is shown when it is opened."""
        return self.position

    @property
    @abstractmethod
    def pace(self) -> float:
        """The generations that it plays in a second."""

    @property
    def in_slow_motion(self) -> bool:
        return self.pace < 1

    @property
    def stage_seconds(self) -> float:
        """How long each stage of a generation takes in slow motion."""
        return 1 / (self.pace * _STAGES_IN_A_GENERATION)

    # Sliders

    @abstractmethod
    def settings(self) -> dict[Parameter, Value]:
        """Return the parameters that sliders can change, with the values in force."""

    @property
    @abstractmethod
    def span(self) -> float:
        """The range of x₁, against which a plain length is placed on a slider."""

    # Edits

    @abstractmethod
    def with_setting(self, name: str, value: object, branch: bool = False) -> Self:
        """Give one of the `settings` a new value. With `branch`, a race applies it only from its position on."""

    @abstractmethod
    def with_problem(self, problem: ProblemSpec) -> Self:
        """Replace the chosen problem, and drop the settings that made sense only for the old one."""

    @abstractmethod
    def restarted(self) -> Self:
        """Return the scene as it should stand after a change that makes its runs anew, such as a new seed."""

    def with_display(self, **changes: Any) -> Self:
        return replace(self, display=replace(self.display, **changes))

    def with_axis(self, value: object, which: int) -> Self:
        """Put a variable on the map's first (0) or second (1) axis. If the other axis shows it, the two swap."""
        chosen = checks.count("the variable", value, 1, self.problem.dim)
        axes = list(self.display.axes)
        other = 1 - which
        if axes[other] == chosen:
            axes[other] = axes[which]
        axes[which] = chosen
        return self.with_display(axes=tuple(axes))

    def reloaded(self, newer: Mapping[CodeVersion, CodeVersion]) -> Self:
        """Replace some of its `code` by other versions, and stay at the same position."""
        problem = reloaded_problem(self.problem, newer)
        scene = self if problem == self.problem else self.with_problem(problem)
        return replace(scene, problem=problem, position=self.position)


def reloaded_problem(problem: ProblemSpec, newer: Mapping[CodeVersion, CodeVersion]) -> ProblemSpec:
    """Return the problem with the version of its function that `newer` gives, if there is one."""
    function = None if problem.loaded is None else newer.get(problem.loaded)
    return problem.reloaded(function) if isinstance(function, Function) else problem


# The kind of scene that a frame, a playback, a panel or a group of controls is for. Left out, it is any Scene.
if TYPE_CHECKING:
    from typing_extensions import TypeVar  # `typing` has defaults only from Python 3.13

    SceneT = TypeVar("SceneT", bound=Scene, default=Scene)
    SceneT_co = TypeVar("SceneT_co", bound=Scene, default=Scene, covariant=True)
    SceneT_contra = TypeVar("SceneT_contra", bound=Scene, default=Scene, contravariant=True)
else:
    from typing import TypeVar

    SceneT = TypeVar("SceneT", bound=Scene)
    SceneT_co = TypeVar("SceneT_co", bound=Scene, covariant=True)
    SceneT_contra = TypeVar("SceneT_contra", bound=Scene, contravariant=True)

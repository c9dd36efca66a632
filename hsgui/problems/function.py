"""The declaration of a function to optimise: its code, bounds, optimum and constraints."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hsgui.problems.variables import Choices, Points
from hsgui.support.arrays import Floats
from hsgui.support.checks import MAX_VARIABLES, SettingError


class DataSource(Enum):
    """Where an instance's constants come from."""

    PUBLISHED = auto()  # the function's authors
    OURS = auto()  # a fixed seed of ours, since none were published
    STAND_IN = auto()  # the same, in place of official files that `data_dir` could give


@dataclass(frozen=True, eq=False)
class Instance:
    """A function's bounds, optimum and constants, for one number of variables."""

    bounds: ArrayLike  # one (low, high), or one for each variable
    optimum: float | None = None
    optimizers: ArrayLike = ()  # one row for each point that reaches the optimum
    data: Floats = field(default_factory=lambda: np.zeros(0))  # reaches the function as context.data
    note: str = ""  # for the user, such as where the data came from
    peaks: ArrayLike | None = None  # every local optimum, where they are known
    niche_radius: float | None = None  # the niching competition's ρ; it counts the optimisers as the peaks
    whole: tuple[int, ...] = ()  # the indices of the variables that are whole numbers
    choices: Choices = ()
    names: tuple[str, ...] = ()  # of the variables, each with any unit in brackets
    x0: Points = ()  # a memory's first members
    data_source: DataSource = DataSource.PUBLISHED


EQUALITY_TOLERANCE = 1e-4  # an equality is met if |h| is within this: the δ of Das et al.
FEASIBILITY_TOLERANCE = 1e-8  # on the sum of all violations, which rounding alone leaves near 1e-14
# Where feasible points rank first, an infeasible one's cost is its violation times this, and so above any objective.
INFEASIBLE = 1e100
LEAST_INFEASIBLE = INFEASIBLE * FEASIBILITY_TOLERANCE  # a cost above this is that of an infeasible point
FLOOR = 1e-8  # errors below it count as 0, as in CEC 2017


@dataclass(frozen=True, eq=False)
class Constraints:
    """A function's constraints. A point is feasible where every g <= 0 and every h == 0."""

    fill: Callable[..., float]  # @compiled, of (x, context): writes every g, then every h, to context.work; returns 0.0
    inequalities: int
    equalities: int
    penalty: float  # charged for each unit by which a constraint is broken
    ranked: bool = False  # feasible points come first, unless a scene asks for the penalty
    names: tuple[str, ...] = ()  # for a design's constraints, each of which has the form load / limit - 1
    inverted: tuple[int, ...] = ()  # the indices of those that have the form 1 - limit / load instead

    @property
    def count(self) -> int:
        return self.inequalities + self.equalities


# Makes an instance from the number of variables and the folder of official data, if there is one.
Instantiate = Callable[[int, Path | None], Instance]


@dataclass(frozen=True, eq=False)
class Function:
    """An objective for any number of variables that it allows, and what is known about it."""

    name: str
    title: str
    latex: str
    value: Callable[..., float]  # @compiled, of (x) or (x, context)
    instance: Instantiate
    traits: tuple[str, ...] = ()  # such as "multimodal"
    maximize: bool = False
    min_dim: int = 1
    max_dim: int = MAX_VARIABLES
    dim_step: int = 1  # the number of variables is a multiple of this
    better_outside: bool = False  # beyond its own range it has values that beat the stated optimum
    constraints: Constraints | None = None
    floor: float = FLOOR  # errors below it count as 0
    scratch: int = 0  # further room that it needs in context.work
    python: Any = None  # if it is not compiled, the PythonCode that is called in place of `value`
    recipe: tuple[Any, ...] | None = None  # a function and its arguments, by which another process can make it

    def __reduce_ex__(self, protocol: Any) -> Any:
        """Pickle it as its recipe, if it has one."""
        return self.recipe or super().__reduce_ex__(protocol)

    @property
    def default_dim(self) -> int:
        """The number of variables nearest to 2 that it can have."""
        return min(max(2, self.min_dim), self.max_dim)

    def check_dim(self, dim: int) -> None:
        """Raise SettingError if it cannot have `dim` variables."""
        if self.min_dim == self.max_dim and dim != self.min_dim:
            raise SettingError(f"{self.name} has exactly {self.min_dim} variables, so dim cannot be {dim}")
        if not self.min_dim <= dim <= self.max_dim:
            raise SettingError(f"{self.name} needs a dim between {self.min_dim} and {self.max_dim:,}, not {dim}")
        if dim % self.dim_step:
            raise SettingError(f"{self.name} needs a dim that is a multiple of {self.dim_step}, not {dim}")


def cube(low: float, high: float, best_at: float = 0.0, optimum: float = 0.0) -> Instantiate:
    """Return the `Function.instance` for one range in every variable, and an optimum at (best_at, ..., best_at)."""
    return lambda dim, folder: Instance(bounds=(low, high), optimum=optimum, optimizers=np.full((1, dim), best_at))


def always(instance: Instance) -> Instantiate:
    """Return the `Function.instance` of a function that has only this one."""
    return lambda dim, folder: instance

"""How a test function declares itself."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hsgui.problems.variables import Choices, Points
from hsgui.support.arrays import Floats
from hsgui.support.checks import MAX_VARIABLES, SettingError


@dataclass(frozen=True, eq=False)
class Instance:
    """What a function is in one dimension."""

    bounds: ArrayLike  # one (low, high), or one for each variable
    optimum: float | None = None
    optimizers: ArrayLike = ()  # one row for each point that reaches the optimum
    data: Floats = field(default_factory=lambda: np.zeros(0))  # reaches the function as context.data
    note: str = ""
    peaks: ArrayLike | None = None  # every local optimum, where they are known
    niche_radius: float | None = None  # the niching competition's ρ; it counts the optimisers as the peaks
    whole: tuple[int, ...] = ()
    choices: Choices = ()
    names: tuple[str, ...] = ()  # of the variables, each with any unit in brackets
    x0: Points = ()  # a memory's first members


EQUALITY_TOLERANCE = 1e-4  # Das's δ
FEASIBILITY_TOLERANCE = 1e-8  # on the sum of all violations, which rounding alone leaves near 1e-14
# Where feasible points rank first, an infeasible one's cost is its violation times this, and so above any objective.
INFEASIBLE = 1e100
LEAST_INFEASIBLE = INFEASIBLE * FEASIBILITY_TOLERANCE
FLOOR = 1e-8  # errors below it count as 0, as in CEC 2017


@dataclass(frozen=True, eq=False)
class Constraints:
    fill: Callable[..., float]  # @compiled, of (x, context): writes every g, then every h, to context.work; returns 0.0
    inequalities: int
    equalities: int
    penalty: float  # charged for each unit by which a constraint is broken
    ranked: bool = False  # feasible points come first, unless a scene asks for the penalty
    names: tuple[str, ...] = ()  # each of these is a load over its limit, less 1
    inverted: tuple[int, ...] = ()  # except these, which are 1 less the limit over the load

    @property
    def count(self) -> int:
        return self.inequalities + self.equalities


Instantiate = Callable[[int, Path | None], Instance]


@dataclass(frozen=True, eq=False)
class Function:
    name: str
    title: str
    latex: str
    value: Callable[..., float]  # @compiled, of (x) or (x, context)
    instance: Instantiate  # of the dimension and the folder of official data, if any
    traits: tuple[str, ...] = ()
    maximize: bool = False
    min_dim: int = 1
    max_dim: int = MAX_VARIABLES
    dim_step: int = 1
    better_outside: bool = False  # beyond its own range it has values that beat the stated optimum
    constraints: Constraints | None = None
    floor: float = FLOOR
    scratch: int = 0  # further room that it needs in context.work
    python: Any = None  # for a function of the user's, what evaluates it in place of `value`
    recipe: Any = None  # a function and its arguments, by which another process can make it

    def __reduce_ex__(self, protocol: Any) -> Any:
        return self.recipe or super().__reduce_ex__(protocol)

    @property
    def default_dim(self) -> int:
        return min(max(2, self.min_dim), self.max_dim)

    def check_dim(self, dim: int) -> None:
        if self.min_dim == self.max_dim != dim:
            raise SettingError(f"{self.name} has exactly {self.min_dim} variables, so dim cannot be {dim}")
        if not self.min_dim <= dim <= self.max_dim:
            raise SettingError(f"{self.name} needs a dim between {self.min_dim} and {self.max_dim:,}, not {dim}")
        if dim % self.dim_step:
            raise SettingError(f"{self.name} needs a dim that is a multiple of {self.dim_step}, not {dim}")


def cube(low: float, high: float, best_at: float = 0.0, optimum: float = 0.0) -> Instantiate:
    """The same range for every variable, and one optimum whose coordinates are all equal."""
    return lambda dim, _: Instance((low, high), optimum, np.full((1, dim), best_at))

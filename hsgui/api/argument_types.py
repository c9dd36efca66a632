"""The types of the public functions' arguments, for editors and type checkers.

They check nothing when the program runs: `arguments.py` and `support/checks.py` do that. scipy's and Dask's objects
are described by their attributes, so that neither library has to be imported.
"""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hsgui.algorithms.user.variant_file import Variant
from hsgui.engine.optimize import Result
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats


class HasLimits(Protocol):
    """scipy's Bounds, LinearConstraint or NonlinearConstraint."""

    @property
    def lb(self) -> Any: ...

    @property
    def ub(self) -> Any: ...


class Executor(Protocol):
    """An executor from `concurrent.futures`, or a Dask client."""

    def submit(self, *args: Any, **keywords: Any) -> Any: ...


class TakesResultByName(Protocol):
    """A callback whose one parameter is keyword-only."""

    def __call__(self, *, intermediate_result: Result) -> object: ...


class TakesConvergenceByName(Protocol):
    """A callback whose second parameter is keyword-only."""

    def __call__(self, xk: Floats, /, *, convergence: float) -> object: ...


Number: TypeAlias = float | np.floating[Any] | np.integer[Any]
WholeNumber: TypeAlias = int | Number  # a float will do if it is whole, as 5e4 is
Flag: TypeAlias = bool | np.bool_ | Literal[0, 1]
FilePath: TypeAlias = str | os.PathLike[str]

Seed: TypeAlias = (
    WholeNumber | np.random.Generator | np.random.RandomState | np.random.BitGenerator | np.random.SeedSequence
)
Rng: TypeAlias = Seed | Sequence[int] | NDArray[np.integer[Any]]

Objective: TypeAlias = Callable[..., object]  # fun(x, *args)
Pair: TypeAlias = Sequence[Number | None] | NDArray[Any]  # (low, high); None stands for an end of the choices
Bounds: TypeAlias = Iterable[Pair | None] | Pair | HasLimits
Choices: TypeAlias = Mapping[Any, Collection[Number]]  # the keys are variables' indices, of any whole type
Constraint: TypeAlias = Callable[..., object] | HasLimits
Constraints: TypeAlias = Constraint | Sequence[Constraint]

Method: TypeAlias = str | Variant
Options: TypeAlias = Mapping[str, object]
Callback: TypeAlias = (
    Callable[[Result], object] | Callable[[Floats, float], object] | TakesResultByName | TakesConvergenceByName
)

# What `compare` takes. Its lists may mix these forms, and a pair may be a list, so a list's items can be anything.
OneProblem: TypeAlias = FilePath | Problem | tuple[Objective, Bounds | None] | Mapping[str, object]
Problems: TypeAlias = OneProblem | tuple[OneProblem, ...] | list[Any]
OneAlgorithm: TypeAlias = Method | tuple[Method, Options]
Algorithms: TypeAlias = OneAlgorithm | tuple[OneAlgorithm, ...] | list[Any]

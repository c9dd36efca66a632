"""The description of a problem, as a scene stores it, and `hsgui.problem`."""

import os
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from hsgui import checks
from hsgui.checks import SettingError
from hsgui.problems.catalogue import FUNCTIONS
from hsgui.problems.function import Function, Instance
from hsgui.problems.problem import Problem, per_variable

Intervals = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class ProblemSpec:
    """Make one with `read`, which checks it. None stands for the function's own choice."""

    name: str = "rastrigin"
    dim: int = 2
    bounds: Intervals | None = None
    maximize: bool | None = None
    shift: tuple[float, ...] | None = None
    data_dir: str | None = None
    rotation: float | None = None  # in degrees

    @classmethod
    def read(
        cls,
        name: Any = "rastrigin",
        dim: Any = None,
        bounds: Any = None,
        maximize: Any = None,
        shift: Any = None,
        data_dir: Any = None,
        rotation: Any = None,
    ) -> "ProblemSpec":
        function = FUNCTIONS[checks.choice("problem", name, FUNCTIONS)]
        bounds = None if bounds is None else checks.intervals("bounds", bounds)
        if shift is not None:
            limit = checks.MAX_COORDINATE
            shift = tuple(checks.real("shift", s, -limit, limit) for s in (shift if checks.is_list(shift) else [shift]))
        if dim is None:
            dim = next((len(given) for given in (bounds, shift) if given and len(given) > 1), function.default_dim)
        if isinstance(data_dir, os.PathLike):
            data_dir = os.fspath(data_dir)
        spec = cls(
            function.name,
            checks.count("dim", dim, 1, checks.MAX_VARIABLES),
            bounds,
            None if maximize is None else checks.flag("maximize", maximize),
            shift,
            None if data_dir is None else checks.text("data_dir", data_dir),
            None if rotation is None else checks.real("rotation", rotation, -360, 360) or None,
        )
        spec.build()
        return spec

    def edited(self, **changes: Any) -> "ProblemSpec":
        return self.read(**(vars(self) | changes))

    def build(self) -> Problem:
        """The problem itself, shared between callers. Nothing is compiled until it is evaluated."""
        return _shared(self)

    def build_anew(self) -> Problem:
        function = FUNCTIONS[self.name]
        function.check_dim(self.dim)
        instance = _instance(function, self.dim, self.data_dir)
        if self.shift is not None and len(self.shift) not in (1, self.dim):
            raise SettingError(f"shift gives {len(self.shift)} variables, but dim is {self.dim}")
        bounds = per_variable("bounds", self.bounds or instance.bounds, self.dim)
        shift = np.zeros(self.dim) + (self.shift or 0.0)
        return Problem(function, instance, bounds, shift, self.maximize, self.rotation or 0.0)


@lru_cache(maxsize=32)
def _instance(function: Function, dim: int, data_dir: str | None) -> Instance:
    return function.instance(dim, None if data_dir is None else Path(data_dir))


_shared = lru_cache(maxsize=64)(ProblemSpec.build_anew)


def problem(name: str, dim: int | None = None, bounds: Any = None, shift: Any = None, data_dir: Any = None) -> Problem:
    """A built-in test function.

    `dim` is 2 unless the function, `bounds` or `shift` settles it. `bounds` is one (low, high) or one a variable.
    `shift` moves the function by a vector or a scalar. `data_dir` holds the official instances of the benchmark suites.

    >>> round(problem("ackley")([2, 2]), 4)
    6.5936
    """
    return ProblemSpec.read(name, dim, bounds, shift=shift, data_dir=data_dir).build_anew()

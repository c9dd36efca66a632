"""`hsgui.problem`: a built-in problem."""

from typing import Any

from hsgui.problems.problem import Problem
from hsgui.problems.spec import ProblemSpec


def problem(name: str, dim: int | None = None, bounds: Any = None, shift: Any = None, data_dir: Any = None) -> Problem:
    """A built-in test function.

    `dim` is 2 unless the function, `bounds` or `shift` settles it. `bounds` is one (low, high) or one each.
    `shift` moves the function by a vector or a scalar. `data_dir` holds the official instances of the benchmark suites.

    >>> round(problem("ackley")([2, 2]), 4)
    6.5936
    """
    return ProblemSpec.read(name, dim, bounds, shift=shift, data_dir=data_dir).build_anew()

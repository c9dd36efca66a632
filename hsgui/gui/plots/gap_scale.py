"""The scale on which results are drawn."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.problem import Problem

_ROUNDING = 1e-9  # how far past a stated optimum rounding alone may carry a value


class GapScale(NamedTuple):
    """Values are drawn as gaps to the optimum on a log scale where the optimum is known, and otherwise as they are."""

    optimum: float | None
    sign: float
    log: bool
    problem: Problem

    @classmethod
    def fitting(cls, problem: Problem, best_values: Sequence[float]) -> "GapScale":
        optimum, sign = problem.optimum, -1.0 if problem.maximize else 1.0
        lowest = min(
            (sign * value for value in problem.readable(np.array(best_values)).tolist() if not np.isnan(value)),
            default=np.inf,
        )
        slack = 100 * FEASIBILITY_TOLERANCE if problem.ranked else _ROUNDING
        if optimum is not None and lowest < sign * optimum - slack * max(1, abs(optimum)):
            optimum = None  # a tolerance on constraints, or a weak penalty, lets a run pass the stated optimum
        return cls(optimum, sign, optimum is not None or (sign > 0 and lowest > 0), problem)

    @property
    def name(self) -> str:
        return "gap to best possible f" if self.optimum or (self.optimum == 0 and self.sign < 0) else "best f"

    def is_log_for(self, curves: Sequence[np.ndarray]) -> bool:
        """A cost that falls by less than a decade would be a flat line on a log scale."""
        if not self.log or self.optimum is not None:
            return self.log
        values = np.concatenate([[], *curves])
        values = values[np.isfinite(values)]
        return bool(values.max(initial=0) / 10 > values.min(initial=np.inf))

    def drawn(self, values: np.ndarray) -> np.ndarray:
        values = self.problem.readable(values, blank=True)
        return values if self.optimum is None else np.maximum(self.sign * (values - self.optimum), 0)

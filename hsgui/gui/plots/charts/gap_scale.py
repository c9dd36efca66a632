"""The scale on which results are drawn."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.problem import Problem
from hsgui.problems.thresholds import scale_of

_ROUNDING = 1e-9  # how far past a stated optimum rounding alone may carry a value
_SAMPLED_POINTS = 256


@lru_cache(maxsize=8)
def _sampled_ceiling(problem: Problem) -> float:
    """Return a cost well beyond any that the bare objective has at a sample of points."""
    shares = np.random.default_rng(0).random((_SAMPLED_POINTS, problem.dim))
    values = problem.objectives(problem.snapped(problem.bounds[:, 0] + shares * np.ptp(problem.bounds, axis=1)))
    costs = (-values if problem.maximize else values)[np.isfinite(values)]
    return float(costs.max() + np.ptp(costs)) if len(costs) else np.inf


class GapScale(NamedTuple):
    """Values are drawn as gaps to the optimum on a log scale where the optimum is known, and otherwise as they are."""

    optimum: float | None
    sign: float
    log: bool
    problem: Problem
    ceiling: float = np.inf  # a cost above it is mostly penalty, and is not drawn
    has_penalty: bool = False  # some of the results that are drawn are those of infeasible points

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

    def for_runs(self, costs: Sequence[float], are_feasible: bool) -> "GapScale":
        """Keep early penalties from flattening a linear axis, given the cost at which each run now stands.

        While a run has found nothing feasible, its penalty is the only sign of progress, and stays.
        """
        if not self.problem.is_penalised:
            return self
        if not are_feasible:
            return self._replace(has_penalty=True)
        if self.optimum is not None:
            return self
        return self._replace(ceiling=max(_sampled_ceiling(self.problem), *costs))

    @property
    def name(self) -> str:
        is_gap = self.optimum or (self.optimum == 0 and self.sign < 0)
        if self.has_penalty:
            return "gap, with penalty" if is_gap else "best f + penalty"
        if not is_gap:
            return "best f"
        return "gap to best possible f" if scale_of(self.problem.spec) is None else "gap to best known f"

    def is_log_for(self, curves: Sequence[np.ndarray]) -> bool:
        """A cost that falls by less than a decade would be a flat line on a log scale."""
        if not self.log or self.optimum is not None:
            return self.log
        values = np.concatenate([[], *curves])
        values = values[np.isfinite(values)]
        return bool(values.max(initial=0) / 10 > values.min(initial=np.inf))

    def drawn(self, values: np.ndarray) -> np.ndarray:
        values = self.problem.readable(values, blank=True)
        if self.ceiling < np.inf:
            values = np.where(self.sign * values > self.ceiling, np.nan, values)
        return values if self.optimum is None else np.maximum(self.sign * (values - self.optimum), 0)

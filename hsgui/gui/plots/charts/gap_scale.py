"""The scale on which results are drawn."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hsgui.problems.function import FEASIBILITY_TOLERANCE
from hsgui.problems.problem import Problem
from hsgui.problems.thresholds import optimum_scale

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
    """How values are drawn: as gaps to the optimum on a log scale if it is known, and otherwise as they are."""

    optimum: float | None
    sign: float  # a value times this is a cost: 1 when minimising, −1 when maximising
    log: bool
    problem: Problem
    ceiling: float = np.inf  # a cost above it is mostly penalty, and is not drawn
    has_penalty: bool = False  # some of the results that are drawn are those of infeasible points

    @classmethod
    def fitting(cls, problem: Problem, best_values: Sequence[float]) -> "GapScale":
        """Choose the scale for runs that have reached these values."""
        optimum = problem.optimum
        sign = -1.0 if problem.maximize else 1.0
        values = problem.readable(np.array(best_values)).tolist()
        lowest_cost = min((sign * value for value in values if not np.isnan(value)), default=np.inf)
        slack = 100 * FEASIBILITY_TOLERANCE if problem.ranked else _ROUNDING
        if optimum is not None and lowest_cost < sign * optimum - slack * max(1, abs(optimum)):
            optimum = None  # a tolerance on constraints, or a weak penalty, lets a run pass the stated optimum
        is_log = optimum is not None or (sign > 0 and lowest_cost > 0)
        return cls(optimum=optimum, sign=sign, log=is_log, problem=problem)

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
        """The name of the axis."""
        is_gap = self.optimum is not None and (self.optimum != 0 or self.sign < 0)  # the gap to a minimum of 0 is f
        if self.has_penalty:
            return "gap, with penalty" if is_gap else "best f + penalty"
        if not is_gap:
            return "best f"
        return "gap to best possible f" if optimum_scale(self.problem.spec) is None else "gap to best known f"

    def is_log_for(self, curves: Sequence[np.ndarray]) -> bool:
        """Whether these curves get a log scale. On one, a cost that falls by less than a decade would look flat."""
        if not self.log or self.optimum is not None:
            return self.log
        values = np.concatenate([[], *curves])
        values = values[np.isfinite(values)]
        return bool(values.max(initial=0) / 10 > values.min(initial=np.inf))

    def drawn(self, values: np.ndarray) -> np.ndarray:
        """Convert values to the heights at which they are drawn, with NaN for those that are left out."""
        values = self.problem.readable(values, blank=True)
        if self.ceiling < np.inf:
            values = np.where(self.sign * values > self.ceiling, np.nan, values)
        return values if self.optimum is None else np.maximum(self.sign * (values - self.optimum), 0)

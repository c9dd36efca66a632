"""Standard measures for comparing optimisers: expected running time, the ECDF over targets, the critical difference."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from hsgui.analysis.batch.runs import Results
from hsgui.support.arrays import Floats

SIGNIFICANCE = 0.05


def expected_running_time(records: np.ndarray) -> float:
    """Return the evaluations spent for each success, or infinity if no run succeeded.

    A successful run counts its evaluations up to the threshold, and a failed run counts all of them.
    """
    reached = records["hit"] > 0
    spent = np.where(reached, records["hit"], records["nfev"]).sum()
    return float(spent / reached.sum()) if reached.any() else math.inf


def ecdf(results: Sequence[Results], budgets: Floats) -> Floats:
    """Return the share of all (problem, run, target) triples in which the target was reached within each budget.

    This is the empirical cumulative distribution function of running times. Budgets are in evaluations per variable.
    A problem with no known optimum has no targets, and is left out.
    """
    scored = [each for each in results if each.setting.problem.build().optimum is not None]
    times = np.concatenate([np.zeros(0), *map(_times_to_targets, scored)])
    if not len(times):
        return np.full(len(budgets), np.nan)
    reached = np.sort(times[times > 0])
    return np.searchsorted(reached, budgets, side="right") / len(times)


def _times_to_targets(results: Results) -> Floats:
    """Return the evaluations per variable that each finished run took to reach each target, or 0 if it did not."""
    arrivals = results.arrivals[results.records["done"]]
    evaluations = arrivals[:, 1:, 0]  # a run's first arrival is its start, which is no target
    return evaluations.ravel() / results.setting.problem.dim


def critical_difference(algorithms: int, blocks: int) -> float:
    """Return how far apart two mean ranks must be to differ significantly, by Nemenyi's test (Demšar, 2006).

    `blocks` is the number of problems, or of runs, on which the algorithms were ranked.
    """
    return _nemenyi_critical_value(algorithms) * math.sqrt(algorithms * (algorithms + 1) / (6 * blocks))


@cache
def _nemenyi_critical_value(algorithms: int) -> float:
    from scipy import stats

    return float(stats.studentized_range.ppf(1 - SIGNIFICANCE, algorithms, np.inf)) / math.sqrt(2)


def cliques(ranks: Sequence[float], difference: float) -> list[tuple[float, float]]:
    """Return the first and last rank of each group of algorithms whose ranks lie within `difference` of each other.

    These are the bars of a critical difference diagram. A group of one is left out, as is a group inside another.
    """
    ordered = sorted(ranks)
    first_by_last: dict[float, float] = {}
    for rank in ordered:
        last = max(other for other in ordered if other - rank <= difference)
        first_by_last.setdefault(last, rank)  # of the groups that end there, the earliest holds the others
    return sorted((first, last) for last, first in first_by_last.items() if first < last or ordered.count(first) > 1)

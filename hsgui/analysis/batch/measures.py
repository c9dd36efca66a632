"""The field's measures of speed and of rank: expected running time, the ECDF over targets, the critical difference."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from hsgui.analysis.batch.runs import Results
from hsgui.support.arrays import Floats

SIGNIFICANCE = 0.05


def expected_running_time(records: np.ndarray) -> float:
    """The evaluations of all runs, up to the threshold or to their end, over the number that reached it."""
    reached = records["hit"] > 0
    spent = np.where(reached, records["hit"], records["nfev"]).sum()
    return float(spent / reached.sum()) if reached.any() else math.inf


def ecdf(results: Sequence[Results], budgets: Floats) -> Floats:
    """The share of (problem, run, target) reached within each budget, in evaluations for each variable.

    A problem with no known optimum has no targets, and is left out.
    """
    scored = [each for each in results if each.setting.problem.build().optimum is not None]
    times = np.concatenate(
        [[], *(each.arrivals[each.records["done"], 1:, 0].ravel() / each.setting.problem.dim for each in scored)]
    )
    if not len(times):
        return np.full(len(budgets), np.nan)
    return np.searchsorted(np.sort(times[times > 0]), budgets, side="right") / len(times)


def critical_difference(algorithms: int, blocks: int) -> float:
    """Nemenyi's: mean ranks that differ by more than this differ significantly (Demšar, 2006)."""
    return _studentised(algorithms) * math.sqrt(algorithms * (algorithms + 1) / (6 * blocks))


@cache
def _studentised(groups: int) -> float:
    from scipy import stats

    return float(stats.studentized_range.ppf(1 - SIGNIFICANCE, groups, np.inf)) / math.sqrt(2)


def cliques(ranks: Sequence[float], difference: float) -> list[tuple[float, float]]:
    """The first and last rank of each largest group that cannot be told apart."""
    ordered = sorted(ranks)
    reach = {max(other for other in ordered if other - rank <= difference): rank for rank in reversed(ordered)}
    return sorted((first, last) for last, first in reach.items() if first < last or ordered.count(first) > 1)

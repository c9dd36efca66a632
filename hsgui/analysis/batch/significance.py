"""Significance tests of the differences between algorithms. The tests themselves are scipy's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import nan
from typing import Any, NamedTuple

import numpy as np

from hsgui.analysis.batch.measures import SIGNIFICANCE, critical_difference
from hsgui.analysis.batch.statistics import Summary, is_feasible, standings
from hsgui.problems.function import FLOOR
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

TOO_FEW = "too few runs"
_SMALL_SAMPLE = 10  # up to this many runs, the rank-sum test does not use the normal approximation
_RESAMPLES = 19_999  # with fewer orderings than this, all are tried, and the test is exact
_RESAMPLES_AT_ONCE = 1000
_MOST_PERMUTED_BLOCKS = 100
# If no random ordering is as extreme as the data, the test reports 1 in 20,000, which is its floor and not its value.
# All that is known, with 95% confidence, is that p is under three times that.
_PERMUTATION_FLOOR = 1 / (_RESAMPLES + 1)
_FLOOR_TO_BOUND = 3
_LEAST_P = 1e-300  # below it, a tail of χ² or of the normal distribution rounds to 0
_ROUNDING_SLACK = 1e-9  # keeps a number that is round already from being rounded to its neighbour


@dataclass(frozen=True)
class RankSumResult:
    """The result of testing an algorithm against the first one, on one problem."""

    p: float  # two-sided, after Holm's correction over that problem's comparisons
    verdict: str  # "better", "worse", "unclear" or TOO_FEW
    bound: float | None = None  # if `p` is only the least that its test can report, the true value is below this


@dataclass(frozen=True)
class Friedman:
    """The result of Friedman's test of whether several algorithms rank alike."""

    ranks: tuple[float, ...]  # each algorithm's mean rank; 1 is best
    p: float  # NaN with fewer than three algorithms
    blocks: str  # what the algorithms were ranked on, such as "6 problems" or "30 runs"
    critical_difference: float
    bound: float | None = None  # as in a RankSumResult


def p_as_text(test: RankSumResult | Friedman) -> str:
    """Return a p-value to two digits, or "< " and its bound, rounded up to one digit."""
    if test.bound is None:
        return shown(test.p, 2)
    unit = 10.0 ** math.floor(math.log10(test.bound) + _ROUNDING_SLACK)
    rounded_up = math.ceil(test.bound / unit - _ROUNDING_SLACK) * unit
    return f"< {shown(rounded_up, 1)}"


def p_in_words(test: RankSumResult | Friedman) -> str:
    """Return "p = 0.012", or "p < 0.0002" where the test cannot say how small it is."""
    return f"p = {p_as_text(test)}" if test.bound is None else f"p {p_as_text(test)}"


def _bound_of(p: float, permutation_floor: float | None) -> float | None:
    """Return what the true p is below, if `p` is only the least that its test can report."""
    if permutation_floor is not None and math.isclose(p, permutation_floor):
        return _FLOOR_TO_BOUND * p
    return _LEAST_P if p < _LEAST_P else None


def holm(p_values: Sequence[float]) -> Floats:
    """Correct p-values for the number of tests by Holm's step-down method, which scipy does not have."""
    order = np.argsort(p_values)
    tests_remaining = np.arange(len(order), 0, -1)
    scaled = np.array(p_values)[order] * tests_remaining
    adjusted = np.empty(len(p_values))
    adjusted[order] = np.minimum(np.maximum.accumulate(scaled), 1)
    return adjusted


def _run_standings(row: Sequence[Summary], floor: float) -> list[Floats]:
    """Return, for each algorithm on one problem, the places of its runs among the runs of all the algorithms."""
    costs = np.concatenate([each.costs for each in row])
    feasible = np.concatenate([each.records["feasible"] for each in row])
    places = standings(row[0].setting.problem.build(), costs, feasible, floor)
    return np.split(places, np.cumsum([each.runs for each in row])[:-1])


class _MannWhitney(NamedTuple):
    """One rank-sum test, before any correction for the number of tests."""

    u: float  # the number of pairs of runs that the first algorithm wins, where a tie counts half
    p: float
    bound: float | None


def _mann_whitney(other: Floats, first: Floats) -> _MannWhitney:
    """Test one sample against the first. For small samples, p is exact or, if there are ties, found by permutation."""
    from scipy import stats

    total = len(other) + len(first)
    method: Any
    permutation_floor = None
    if min(len(other), len(first)) > _SMALL_SAMPLE:
        method = "asymptotic"
    elif len(np.unique([*other, *first])) == total:
        method = "exact"
    else:
        method = stats.PermutationMethod(_RESAMPLES, batch=_RESAMPLES_AT_ONCE, rng=0)
        if math.comb(total, len(first)) > _RESAMPLES:
            permutation_floor = 2 * _PERMUTATION_FLOOR  # the test is two-sided
    test = stats.mannwhitneyu(other, first, method=method)
    p = 1.0 if np.isnan(test.pvalue) else float(test.pvalue)
    return _MannWhitney(u=float(test.statistic), p=p, bound=_bound_of(p, permutation_floor))


def _rank_sum_verdict(u: float, corrected_p: float, runs: int, first_runs: int, comparisons: int) -> str:
    if corrected_p < SIGNIFICANCE:
        return "better" if u < runs * first_runs / 2 else "worse"
    p_if_every_pair_is_won = 2 * comparisons / math.comb(runs + first_runs, runs)
    return TOO_FEW if p_if_every_pair_is_won >= SIGNIFICANCE else "unclear"


def rank_sum_tests(summaries: Sequence[Summary], floor: float = FLOOR) -> list[RankSumResult | None]:
    """Test each algorithm against the first, on one problem, by Wilcoxon's rank-sum test.

    The list has None for the first itself, and wherever either side has fewer than two runs.
    """
    samples = _run_standings(summaries, floor)
    first = samples[0]
    tests = {
        index: _mann_whitney(sample, first)
        for index, sample in enumerate(samples)
        if index > 0 and min(len(first), len(sample)) > 1
    }
    corrected = holm([test.p for test in tests.values()])
    # A corrected p is a true value only if it does not depend on where, under their bounds, the others lie.
    lowest = holm([test.p if test.bound is None else 0.0 for test in tests.values()])
    highest = holm([test.p if test.bound is None else test.bound for test in tests.values()])
    results: list[RankSumResult | None] = [None] * len(summaries)
    for (index, test), p, low, high in zip(tests.items(), corrected, lowest, highest, strict=True):
        verdict = _rank_sum_verdict(test.u, p, runs=len(samples[index]), first_runs=len(first), comparisons=len(tests))
        results[index] = RankSumResult(float(p), verdict, bound=None if low == high else float(high))
    return results


def friedman(table: Sequence[Sequence[Summary]], floors: Sequence[float] = ()) -> Friedman | None:
    """Rank the algorithms by Friedman's test. Return None if there are not two of them, and two blocks to rank on.

    The table has a row for each problem, and a column for each algorithm. A block is a problem, on which their median
    results are ranked. If there is only one problem, a block is a run, since runs with one number share their seed.
    """
    from scipy import stats

    floors = floors or [FLOOR] * len(table)
    if len(table) > 1:
        places = _standings_by_problem(table, floors)
        block_name = "problems"
    else:
        places = _standings_by_run(table[0], floors[0])
        block_name = "runs"
    if len(places) < 2 or places.shape[1] < 2:
        return None
    ranks = stats.rankdata(places, axis=1)
    blocks, algorithms = ranks.shape
    p, bound = _friedman_p(tuple(map(tuple, ranks.tolist()))) if algorithms > 2 else (nan, None)
    return Friedman(
        ranks=tuple(ranks.mean(axis=0).tolist()),
        p=p,
        blocks=f"{blocks:,} {block_name}",
        critical_difference=critical_difference(algorithms, blocks),
        bound=bound,
    )


def _standings_by_problem(table: Sequence[Sequence[Summary]], floors: Sequence[float]) -> Floats:
    """Return the places of the algorithms' medians, with a row for each problem on which all of them have runs."""
    places = []
    for row, floor in zip(table, floors, strict=True):
        if all(each.runs for each in row):
            medians = np.array([np.median(each.costs) for each in row])
            feasible = np.array([is_feasible(each, "median") for each in row])
            places.append(standings(row[0].setting.problem.build(), medians, feasible, floor))
    return np.array(places)


def _standings_by_run(row: Sequence[Summary], floor: float) -> Floats:
    """Return the algorithms' places on one problem, with a row for each run that all of them have finished."""
    shared = sorted(set.intersection(*(set(each.numbers.tolist()) for each in row)))
    by_algorithm = zip(row, _run_standings(row, floor), strict=True)
    return np.array([places[np.isin(each.numbers, shared)] for each, places in by_algorithm]).T


@lru_cache(maxsize=8)
def _friedman_p(ranks_by_block: tuple[tuple[float, ...], ...]) -> tuple[float, float | None]:
    """Return the p-value, and its bound if that is only the test's floor."""
    from scipy import stats

    ranks = np.array(ranks_by_block)
    blocks, algorithms = ranks.shape
    if np.ptp(ranks) == 0:  # every block is a tie
        return 1.0, None
    scipy_trusts_chi_squared = blocks > 10 and algorithms > 6
    if blocks > _MOST_PERMUTED_BLOCKS or scipy_trusts_chi_squared:
        p = float(stats.friedmanchisquare(*ranks.T).pvalue)
        return p, _bound_of(p, permutation_floor=None)

    def squared_rank_sums(*other_blocks: Floats, axis: int) -> Floats:
        """Return a number that rises with Friedman's statistic. By symmetry, the first block need not be permuted."""
        return np.square(ranks[0] + sum(other_blocks)).sum(axis=axis)

    test = stats.permutation_test(
        ranks[1:],
        squared_rank_sums,
        permutation_type="pairings",
        n_resamples=_RESAMPLES,
        batch=_RESAMPLES_AT_ONCE,
        alternative="greater",
        rng=0,
    )
    p = float(test.pvalue)
    return p, _bound_of(p, _PERMUTATION_FLOOR)

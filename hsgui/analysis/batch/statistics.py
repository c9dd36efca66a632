"""Summaries and significance tests. The tests themselves are scipy's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import nan
from typing import Any

import numpy as np

from hsgui.analysis.batch.measures import SIGNIFICANCE, critical_difference, expected_running_time
from hsgui.analysis.batch.runs import Results, Setting
from hsgui.problems.function import FLOOR
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

TOO_FEW = "too few runs"
_SMALL_SAMPLE = 10
_RESAMPLES = 19_999  # with fewer orderings than this, all are tried, and the test is exact
_MOST_PERMUTED_BLOCKS = 100
# If no random ordering is as extreme as the data, the test reports 1 in 20,000, which is its floor and not its value.
# All that is known, with 95% confidence, is that p is under three times that.
_PERMUTATION_FLOOR = 1 / (_RESAMPLES + 1)
_FLOOR_TO_BOUND = 3
_LEAST_P = 1e-300  # below it, a tail of χ² or of the normal distribution rounds to 0


@dataclass(frozen=True, eq=False)
class Summary:
    setting: Setting
    numbers: np.ndarray  # of the finished runs
    records: np.ndarray
    best: float = nan
    median: float = nan
    mean: float = nan
    worst: float = nan
    deviation: float = nan
    success_rate: float = nan  # NaN where there is no known optimum to come near
    evaluations_to_hit: float = nan  # the mean over the successful runs
    feasible_share: float = nan  # NaN without constraints
    ert: float = nan

    @property
    def runs(self) -> int:
        return len(self.numbers)

    @property
    def costs(self) -> Floats:
        """Lower is better, and an undefined result is worst of all."""
        values = self.records["value"]
        return np.where(np.isnan(values), np.inf, -values if self.setting.problem.build().maximize else values)


def summarise(results: Results) -> Summary:
    setting, records, problem = results.setting, results.finished, results.setting.problem.build()
    numbers = np.flatnonzero(results.records["done"])
    if not len(records):
        return Summary(setting, numbers, records)
    sign = -1.0 if problem.maximize else 1.0
    values = sign * np.sort(sign * records["value"])
    hits = records["hit"][(records["hit"] > 0) & records["feasible"]]
    scored = setting.threshold is not None and problem.optimum is not None
    with np.errstate(all="ignore"):
        return Summary(
            setting,
            numbers,
            records,
            best=float(values[0]),
            median=float(values[(len(values) - 1) // 2] / 2 + values[len(values) // 2] / 2),
            mean=float(values.mean()),
            worst=float(values[-1]),
            deviation=float(values.std(ddof=1)) if len(values) > 1 else nan,
            success_rate=len(hits) / len(records) if scored else nan,
            evaluations_to_hit=float(hits.mean()) if len(hits) else nan,
            feasible_share=float(records["feasible"].mean()) if problem.function.constraints else nan,
            ert=expected_running_time(records) if scored else nan,
        )


def quartile_curves(results: Results) -> Floats:
    """[lower quartile, median, upper quartile][best value, variance][mark], over the finished runs."""
    curves = results.curves[results.records["done"]]
    if not len(curves):
        return np.full((3, *curves.shape[1:]), nan)
    with np.errstate(all="ignore"):
        if results.setting.problem.build().ranked:  # between a value and an infeasible run there is nothing
            return np.quantile(curves, (0.25, 0.5, 0.75), axis=0, method="nearest")
        return np.quantile(curves, (0.25, 0.5, 0.75), axis=0)


def holm(p_values: Sequence[float]) -> Floats:
    """Holm's step-down adjustment, which scipy does not have."""
    order, adjusted = np.argsort(p_values), np.empty(len(p_values))
    adjusted[order] = np.minimum(np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1)), 1)
    return adjusted


def errors(problem: Problem, costs: Floats, floor: float) -> Floats:
    """Gaps to the optimum, or if that is unknown to the best of these. Undefined results are worst."""
    costs = np.where(np.isnan(costs), np.inf, costs)
    best = (
        costs[np.isfinite(costs)].min(initial=1e300)
        if problem.optimum is None
        else (-1) ** problem.maximize * problem.optimum
    )
    with np.errstate(over="ignore"):
        return np.where(costs - best < floor, 0.0, costs - best)


def standings(problem: Problem, costs: Floats, feasible: np.ndarray, floor: float) -> Floats:
    """Each result's place among all these, from 0: errors under the floor tie, and the infeasible come last."""
    places = np.zeros(costs.shape)
    for group, offset in ((feasible, 0), (~feasible, costs.size)):
        measured = errors(problem, costs[group], floor) if offset == 0 else np.nan_to_num(costs[group], nan=np.inf)
        places[group] = offset + np.unique(measured, return_inverse=True)[1]
    return places


def _standings(row: Sequence[Summary], floor: float) -> list[Floats]:
    costs, feasible = (
        np.concatenate(parts) for parts in zip(*((each.costs, each.records["feasible"]) for each in row), strict=True)
    )
    places = standings(row[0].setting.problem.build(), costs, feasible, floor)
    return np.split(places, np.cumsum([each.runs for each in row])[:-1])


@dataclass(frozen=True)
class RankSumResult:
    """An algorithm against the first one, on one problem."""

    p: float  # two-sided, after Holm's correction over that problem's comparisons
    verdict: str  # "better", "worse", "unclear" or TOO_FEW
    bound: float | None = None  # where `p` is only the floor of its test: what the true value is below


def _bound_of(p: float, permutation_floor: float | None) -> float | None:
    """Return what the true p is below, if `p` is only the least that its test can report."""
    if permutation_floor is not None and math.isclose(p, permutation_floor):
        return _FLOOR_TO_BOUND * p
    return _LEAST_P if p < _LEAST_P else None


def p_as_text(test: "RankSumResult | Friedman") -> str:
    """Return a p-value to two digits, or "< " and its bound, rounded up."""
    if test.bound is None:
        return shown(test.p, 2)
    unit = 10.0 ** math.floor(math.log10(test.bound) + 1e-9)
    return f"< {shown(math.ceil(test.bound / unit - 1e-9) * unit, 1)}"


def p_in_words(test: "RankSumResult | Friedman") -> str:
    """Return "p = 0.012", or "p < 0.0002" where the test cannot say how small it is."""
    return f"p = {p_as_text(test)}" if test.bound is None else f"p {p_as_text(test)}"


def _rank_sum(other: Floats, first: Floats) -> tuple[float, float, float | None]:
    """Return Mann and Whitney's U, its p-value, and any bound. For small samples p is exact or by permutation."""
    from scipy import stats

    method: Any = "asymptotic"
    if min(len(other), len(first)) <= _SMALL_SAMPLE:
        tied = len(np.unique([*other, *first])) < len(other) + len(first)
        method = stats.PermutationMethod(_RESAMPLES, batch=1000, rng=0) if tied else "exact"
    test = stats.mannwhitneyu(other, first, method=method)
    p = 1.0 if np.isnan(test.pvalue) else float(test.pvalue)
    is_sampled = not isinstance(method, str) and math.comb(len(other) + len(first), len(first)) > _RESAMPLES
    return float(test.statistic), p, _bound_of(p, 2 * _PERMUTATION_FLOOR if is_sampled else None)


def duels(summaries: Sequence[Summary], floor: float = FLOOR) -> list[RankSumResult | None]:
    """Wilcoxon's rank-sum test."""
    first, *_ = samples = _standings(summaries, floor)
    tested = {
        index: _rank_sum(other, first)
        for index, other in enumerate(samples)
        if index and min(len(first), len(other)) > 1
    }
    found: list[RankSumResult | None] = [None] * len(summaries)
    adjusted = holm([p for _, p, _ in tested.values()])
    # A corrected p is a true value only if it does not depend on where, under their bounds, the others lie.
    lowest = holm([0.0 if bound else p for _, p, bound in tested.values()])
    highest = holm([bound or p for _, p, bound in tested.values()])
    for (index, (u, _, _)), p, low, high in zip(tested.items(), adjusted, lowest, highest, strict=True):
        runs = len(samples[index])
        verdict = "better" if u < runs * len(first) / 2 else "worse"
        if p >= SIGNIFICANCE:  # perhaps not even a clean sweep would have done
            verdict = TOO_FEW if 2 * len(tested) / math.comb(runs + len(first), runs) >= SIGNIFICANCE else "unclear"
        found[index] = RankSumResult(float(p), verdict, None if low == high else float(high))
    return found


@dataclass(frozen=True)
class Friedman:
    ranks: tuple[float, ...]  # each algorithm's mean rank; 1 is best
    p: float  # NaN with fewer than three algorithms
    blocks: str  # what was ranked over
    critical_difference: float
    bound: float | None = None  # as in a RankSumResult


@lru_cache(maxsize=8)
def _friedman_p(blocks: tuple[tuple[float, ...], ...]) -> tuple[float, float | None]:
    """Return the p-value, and its bound if that is only the test's floor."""
    from scipy import stats

    ranks = np.array(blocks)
    if not np.ptp(ranks):
        return 1.0, None
    if len(ranks) > _MOST_PERMUTED_BLOCKS or (len(ranks) > 10 and ranks.shape[1] > 6):  # where scipy trusts χ²
        p = float(stats.friedmanchisquare(*ranks.T).pvalue)
        return p, _bound_of(p, None)

    def spread(*others: Floats, axis: int) -> Floats:
        """Friedman's statistic rises with this. The first block can stay as it is, by symmetry."""
        return np.square(ranks[0] + sum(others)).sum(axis=axis)

    test = stats.permutation_test(
        ranks[1:], spread, permutation_type="pairings", n_resamples=_RESAMPLES, batch=1000, alternative="greater", rng=0
    )
    return float(test.pvalue), _bound_of(float(test.pvalue), _PERMUTATION_FLOOR)


def friedman(table: Sequence[Sequence[Summary]], floors: Sequence[float] = ()) -> Friedman | None:
    """Over the problems' median results; with one problem, over the runs, which share their seeds."""
    from scipy import stats

    floors = floors or [FLOOR] * len(table)
    if len(table) > 1:
        complete = [(row, floor) for row, floor in zip(table, floors, strict=True) if all(each.runs for each in row)]
        costs, kind = np.array([_median_standings(*pair) for pair in complete]), "problems"
    else:
        shared = sorted(set.intersection(*(set(each.numbers.tolist()) for each in table[0])))
        samples = zip(table[0], _standings(table[0], floors[0]), strict=True)
        costs, kind = np.array([places[np.isin(each.numbers, shared)] for each, places in samples]).T, "runs"
    if len(costs) < 2 or costs.shape[1] < 2:
        return None
    ranks = stats.rankdata(costs, axis=1)
    p, bound = _friedman_p(tuple(map(tuple, ranks.tolist()))) if ranks.shape[1] > 2 else (nan, None)
    return Friedman(
        tuple(ranks.mean(axis=0).tolist()), p, f"{len(costs):,} {kind}", critical_difference(*ranks.shape[::-1]), bound
    )


def is_feasible(summary: Summary, statistic: str) -> bool:
    """Return whether the best, median, mean or worst result stands for feasible runs."""
    feasible = summary.records["feasible"]
    if statistic == "best":  # a penalty that is too weak lets an infeasible run have the best value
        return bool(feasible[summary.costs == summary.costs.min()].any())
    return bool(feasible.mean() > 0.5 if statistic == "median" else feasible.all())


def leaders(row: Sequence[Summary], statistic: str, floor: float) -> list[bool]:
    """Return which summaries have the best value of a statistic, on one problem.

    Errors under the floor tie. A value that is infeasible or undefined never leads.
    """
    problem = row[0].setting.problem.build()
    sign = -1.0 if problem.maximize else 1.0
    costs = np.array(
        [sign * getattr(each, statistic) if each.runs and is_feasible(each, statistic) else nan for each in row]
    )
    gaps = errors(problem, costs, floor)
    return [bool(np.isfinite(cost) and gap == gaps.min()) for cost, gap in zip(costs, gaps, strict=True)]


def _median_standings(row: Sequence[Summary], floor: float) -> Floats:
    """An algorithm's median counts as feasible if most of its runs are."""
    medians = np.array([np.median(each.costs) for each in row])
    return standings(
        row[0].setting.problem.build(),
        medians,
        np.array([is_feasible(each, "median") for each in row]),
        floor,
    )

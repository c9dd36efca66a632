"""Summaries and significance tests. The tests themselves are scipy's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import nan
from typing import Any

import numpy as np

from hsgui.analysis.study.measures import SIGNIFICANCE, critical_difference, expected_running_time
from hsgui.analysis.study.runs import Results, Setting
from hsgui.problems.function import FLOOR
from hsgui.problems.native import Floats
from hsgui.problems.problem import Problem

TOO_FEW = "too few runs"
_SMALL_SAMPLE = 10
_RESAMPLES = 19_999  # with fewer orderings than this, all are tried, and the test is exact
_MOST_PERMUTED_BLOCKS = 100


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
class Duel:
    """An algorithm against the first one, on one problem."""

    p: float  # two-sided, after Holm's correction over that problem's comparisons
    verdict: str  # "better", "worse", "unclear" or TOO_FEW


def _rank_sum(other: Floats, first: Floats) -> tuple[float, float]:
    """Mann and Whitney's U, and its p-value: exact or by permutation for small samples."""
    from scipy import stats

    method: Any = "asymptotic"
    if min(len(other), len(first)) <= _SMALL_SAMPLE:
        tied = len(np.unique([*other, *first])) < len(other) + len(first)
        method = stats.PermutationMethod(_RESAMPLES, batch=1000, rng=0) if tied else "exact"
    test = stats.mannwhitneyu(other, first, method=method)
    return float(test.statistic), 1.0 if np.isnan(test.pvalue) else float(test.pvalue)


def duels(summaries: Sequence[Summary], floor: float = FLOOR) -> list[Duel | None]:
    """Wilcoxon's rank-sum test."""
    first, *_ = samples = _standings(summaries, floor)
    tested = {
        index: _rank_sum(other, first)
        for index, other in enumerate(samples)
        if index and min(len(first), len(other)) > 1
    }
    found: list[Duel | None] = [None] * len(summaries)
    for (index, (u, _)), p in zip(tested.items(), holm([p for _, p in tested.values()]), strict=True):
        runs = len(samples[index])
        verdict = "better" if u < runs * len(first) / 2 else "worse"
        if p >= SIGNIFICANCE:  # perhaps not even a clean sweep would have done
            verdict = TOO_FEW if 2 * len(tested) / math.comb(runs + len(first), runs) >= SIGNIFICANCE else "unclear"
        found[index] = Duel(float(p), verdict)
    return found


@dataclass(frozen=True)
class Friedman:
    ranks: tuple[float, ...]  # each algorithm's mean rank; 1 is best
    p: float  # NaN with fewer than three algorithms
    blocks: str  # what was ranked over
    critical_difference: float


@lru_cache(maxsize=8)
def _friedman_p(blocks: tuple[tuple[float, ...], ...]) -> float:
    from scipy import stats

    ranks = np.array(blocks)
    if not np.ptp(ranks):
        return 1.0
    if len(ranks) > _MOST_PERMUTED_BLOCKS or (len(ranks) > 10 and ranks.shape[1] > 6):  # where scipy trusts χ²
        return float(stats.friedmanchisquare(*ranks.T).pvalue)

    def spread(*others: Floats, axis: int) -> Floats:
        """Friedman's statistic rises with this. The first block can stay as it is, by symmetry."""
        return np.square(ranks[0] + sum(others)).sum(axis=axis)

    test = stats.permutation_test(
        ranks[1:], spread, permutation_type="pairings", n_resamples=_RESAMPLES, batch=1000, alternative="greater", rng=0
    )
    return float(test.pvalue)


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
    p = _friedman_p(tuple(map(tuple, ranks.tolist()))) if ranks.shape[1] > 2 else nan
    return Friedman(
        tuple(ranks.mean(axis=0).tolist()), p, f"{len(costs):,} {kind}", critical_difference(*ranks.shape[::-1])
    )


def _median_standings(row: Sequence[Summary], floor: float) -> Floats:
    """An algorithm's median counts as feasible if most of its runs are."""
    medians = np.array([np.median(each.costs) for each in row])
    return standings(
        row[0].setting.problem.build(),
        medians,
        np.array([each.records["feasible"].mean() > 0.5 for each in row]),
        floor,
    )

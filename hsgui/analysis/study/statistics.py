"""Summaries and significance tests. The tests themselves are scipy's."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import nan

import numpy as np

from hsgui.analysis.study.runs import Results, Setting
from hsgui.problems.native import Floats

SIGNIFICANCE = 0.05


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
        )


def quartile_curves(results: Results) -> Floats:
    """[lower quartile, median, upper quartile][best value, variance][mark], over the finished runs."""
    curves = results.curves[results.records["done"]]
    if not len(curves):
        return np.full((3, *curves.shape[1:]), nan)
    with np.errstate(all="ignore"):
        return np.quantile(curves, (0.25, 0.5, 0.75), axis=0)


def holm(p_values: Sequence[float]) -> Floats:
    """Holm's step-down adjustment, which scipy does not have."""
    order, adjusted = np.argsort(p_values), np.empty(len(p_values))
    adjusted[order] = np.minimum(np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1)), 1)
    return adjusted


@dataclass(frozen=True)
class Duel:
    """An algorithm against the first one, on one problem."""

    p: float  # two-sided, after Holm's correction over that problem's comparisons
    verdict: str  # "better", "worse" or "unclear"


def duels(summaries: Sequence[Summary]) -> list[Duel | None]:
    """Wilcoxon's rank-sum test, in the form of Mann and Whitney's U, which allows for ties."""
    from scipy import stats

    first = summaries[0]
    tested = {
        index: stats.mannwhitneyu(other.costs, first.costs)
        for index, other in enumerate(summaries)
        if index and min(first.runs, other.runs) > 1
    }
    found: list[Duel | None] = [None] * len(summaries)
    adjusted = holm([1.0 if np.isnan(test.pvalue) else test.pvalue for test in tested.values()])
    for (index, test), p in zip(tested.items(), adjusted, strict=True):
        direction = "better" if test.statistic < summaries[index].runs * first.runs / 2 else "worse"
        found[index] = Duel(float(p), direction if p < SIGNIFICANCE else "unclear")
    return found


@dataclass(frozen=True)
class Friedman:
    ranks: tuple[float, ...]  # each algorithm's mean rank; 1 is best
    p: float  # NaN with fewer than three algorithms
    blocks: str  # what was ranked over


def friedman(table: Sequence[Sequence[Summary]]) -> Friedman | None:
    """Over the problems' median results; with one problem, over the runs, which share their seeds."""
    from scipy import stats

    if len(table) > 1:
        blocks = [[np.median(each.costs) for each in row] for row in table if all(each.runs for each in row)]
        costs, kind = np.array(blocks), "problems"
    else:
        shared = sorted(set.intersection(*(set(each.numbers.tolist()) for each in table[0])))
        costs, kind = np.array([each.costs[np.isin(each.numbers, shared)] for each in table[0]]).T, "runs"
    if len(costs) < 2 or costs.shape[1] < 2:
        return None
    ranks, p = stats.rankdata(costs, axis=1), nan
    if ranks.shape[1] > 2:
        p = float(stats.friedmanchisquare(*ranks.T).pvalue) if np.ptp(ranks) else 1.0
    return Friedman(tuple(ranks.mean(axis=0).tolist()), p, f"{len(costs):,} {kind}")

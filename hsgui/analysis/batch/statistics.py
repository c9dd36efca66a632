"""Summaries of repeated runs, and the order of their results."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import nan

import numpy as np

from hsgui.analysis.batch.measures import expected_running_time
from hsgui.analysis.batch.runs import Results, Setting
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats

_QUARTILES = (0.25, 0.5, 0.75)
_HUGE_COST = 1e300  # stands in for the best cost where none is finite


@dataclass(frozen=True, eq=False)
class Summary:
    """The statistics of one setting's finished runs. One that cannot be worked out is NaN."""

    setting: Setting
    numbers: np.ndarray  # the number of each finished run
    records: np.ndarray  # the record of each finished run
    best: float = nan
    median: float = nan
    mean: float = nan
    worst: float = nan
    deviation: float = nan
    success_rate: float = nan  # NaN where there is no known optimum to come near
    evaluations_to_hit: float = nan  # the mean over the successful runs
    feasible_share: float = nan  # NaN without constraints
    ert: float = nan  # the expected running time

    @property
    def runs(self) -> int:
        return len(self.numbers)

    @property
    def costs(self) -> Floats:
        """Each run's result, signed so that lower is better. An undefined result is infinite, and so worst of all."""
        values = self.records["value"]
        signed = -values if self.setting.problem.build().maximize else values
        return np.where(np.isnan(values), np.inf, signed)


def summarise(results: Results) -> Summary:
    """Work out the statistics of the runs that have finished."""
    setting = results.setting
    problem = setting.problem.build()
    records = results.finished
    numbers = np.flatnonzero(results.records["done"])
    if not len(records):
        return Summary(setting, numbers, records)
    sign = -1.0 if problem.maximize else 1.0
    values = sign * np.sort(sign * records["value"])  # best first
    lower_middle = values[(len(values) - 1) // 2]
    upper_middle = values[len(values) // 2]
    hits = records["hit"][(records["hit"] > 0) & records["feasible"]]
    can_succeed = setting.threshold is not None and problem.optimum is not None
    with np.errstate(all="ignore"):
        return Summary(
            setting,
            numbers,
            records,
            best=float(values[0]),
            median=float(lower_middle / 2 + upper_middle / 2),  # their sum could overflow
            mean=float(values.mean()),
            worst=float(values[-1]),
            deviation=float(values.std(ddof=1)) if len(values) > 1 else nan,
            success_rate=len(hits) / len(records) if can_succeed else nan,
            evaluations_to_hit=float(hits.mean()) if len(hits) else nan,
            feasible_share=float(records["feasible"].mean()) if problem.function.constraints else nan,
            ert=expected_running_time(records) if can_succeed else nan,
        )


def quartile_curves(results: Results) -> Floats:
    """Return the quartiles of the finished runs' curves.

    The array's axes are [lower quartile, median or upper quartile][best value or variance][mark].
    """
    curves = results.curves[results.records["done"]]
    if not len(curves):
        return np.full((len(_QUARTILES), *curves.shape[1:]), nan)
    with np.errstate(all="ignore"):
        if results.setting.problem.build().ranked:  # nothing can be interpolated between a value and an infeasible run
            return np.quantile(curves, _QUARTILES, axis=0, method="nearest")
        return np.quantile(curves, _QUARTILES, axis=0)


def errors(problem: Problem, costs: Floats, floor: float) -> Floats:
    """Return how far each cost lies above the optimum or, if that is unknown, above the best of these costs.

    An error under `floor` counts as 0, and that of an undefined cost is infinite.
    """
    costs = np.where(np.isnan(costs), np.inf, costs)
    if problem.optimum is None:
        best = costs[np.isfinite(costs)].min(initial=_HUGE_COST)
    else:
        best = -problem.optimum if problem.maximize else problem.optimum
    with np.errstate(over="ignore"):
        return np.where(costs - best < floor, 0.0, costs - best)


def standings(problem: Problem, costs: Floats, feasible: np.ndarray, floor: float) -> Floats:
    """Return each result's place among all of these, where 0 is the best and equal results share a place.

    Errors under `floor` are equal. Every infeasible result comes after every feasible one.
    """
    places = np.zeros(costs.shape)
    places[feasible] = _dense_ranks(errors(problem, costs[feasible], floor))
    places[~feasible] = costs.size + _dense_ranks(np.nan_to_num(costs[~feasible], nan=np.inf))
    return places


def _dense_ranks(values: Floats) -> np.ndarray:
    """Return, for each value, how many distinct values are smaller."""
    _, ranks = np.unique(values, return_inverse=True)
    return ranks


def is_feasible(summary: Summary, statistic: str) -> bool:
    """Return whether the best, median, mean or worst result stands for feasible runs."""
    feasible = summary.records["feasible"]
    if statistic == "best":  # a penalty that is too weak lets an infeasible run have the best value
        return bool(feasible[summary.costs == summary.costs.min()].any())
    if statistic == "median":
        return bool(feasible.mean() > 0.5)
    return bool(feasible.all())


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

"""The statistics that the papers print, taken from our runs."""

from collections.abc import Sequence
from math import hypot, inf, isfinite, isnan, nan, sqrt
from typing import NamedTuple

import numpy as np

from hsgui.support.arrays import Floats

RATES = ("success", "feasible")  # in per cent
VALUES = ("mean", "best", "worst")  # of the objective; the remaining statistics count evaluations


class Estimate(NamedTuple):
    value: float = nan
    error: float = 0.0  # the standard error of its difference from the paper's, were both from one algorithm


def measure(statistic: str, records: np.ndarray, paper_runs: int) -> Estimate:
    """From the records of finished runs."""
    if not len(records):
        return Estimate()
    match statistic:
        case "mean":
            return _mean(records["value"], paper_runs)
        case "best":
            return _extreme(np.sort(records["value"]))
        case "worst":
            return _extreme(np.sort(records["value"])[::-1])
        case "success":
            return Estimate(100 * int(np.count_nonzero(records["hit"])) / len(records))
        case "feasible":
            return Estimate(100 * int(np.count_nonzero(records["feasible"])) / len(records))
        case "evaluations":
            return _mean(records["nfev"], paper_runs)
        case "evaluations to succeed":
            return _mean(records["hit"][records["hit"] > 0], paper_runs)
    raise ValueError(f"unknown statistic {statistic!r}")


def averaged(parts: Sequence[Estimate]) -> Estimate:
    return Estimate(sum(each.value for each in parts) / len(parts), hypot(*(each.error for each in parts)) / len(parts))


def beside(name: str, statistic: str, records: np.ndarray, bias: float) -> float:
    """Our value of something that a paper prints beside `statistic`. Times belong to other machines, and have none."""
    sample = records["hit"][records["hit"] > 0] if statistic == "evaluations to succeed" else records["value"]
    if name == "deviation" and len(sample) > 1:
        scale = float(np.abs(sample).max()) or 1.0
        return scale * float((sample / scale).std(ddof=1)) if isfinite(scale) else nan
    if name in ("best", "worst", "evaluations"):
        return measure(name, records, 1).value + bias * (name != "evaluations")
    return nan


def normalised(row: Sequence[Estimate]) -> list[Estimate]:
    """Divided by the least, which is not known until every entry is."""
    if any(isnan(figure.value) for figure in row):
        return [Estimate()] * len(row)
    least = min(row)
    if least.value == 0:
        return [Estimate(inf if figure.value else 1.0) for figure in row]
    ratios = [figure.value / least.value for figure in row]
    return [
        Estimate(ratio, hypot(figure.error, ratio * least.error) / least.value)
        for figure, ratio in zip(row, ratios, strict=True)
    ]


def _mean(sample: Floats, paper_runs: int) -> Estimate:
    """Our spread stands for the paper's too: some print none, and some print one that their mean rules out."""
    if not len(sample):
        return Estimate()
    mean, scale = float(sample.mean()), float(np.abs(sample).max())
    if len(sample) < 2 or not scale or not isfinite(scale):
        return Estimate(mean)
    deviation = scale * float((sample / scale).std(ddof=1))  # the squares of Perm's values would overflow
    return Estimate(mean, deviation * sqrt(1 / len(sample) + 1 / paper_runs))


def _extreme(ordered: Floats) -> Estimate:
    """An extreme varies between samples by about its distance from the runner-up."""
    first, second = float(ordered[0]), float(ordered[:2][-1])
    return Estimate(first, abs(first - second) if isfinite(first - second) else 0.0)

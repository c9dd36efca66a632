"""The statistics that the papers print, taken from our runs."""

from collections.abc import Sequence
from math import hypot, inf, isfinite, isnan, nan, sqrt
from typing import NamedTuple

import numpy as np

from hsgui.support.arrays import Floats

RATES = ("success", "feasible")  # in per cent
VALUES = ("mean", "best", "worst")  # of the objective; the remaining statistics count evaluations


class Estimate(NamedTuple):
    """Our value of a statistic, with the allowance to be made for sampling. The value is NaN if we have none."""

    value: float = nan
    error: float = 0.0  # the standard error of its difference from the paper's, were both from one algorithm


def measure(statistic: str, records: np.ndarray, paper_runs: int) -> Estimate:
    """Return a statistic of the records of finished runs. `paper_runs` is how many runs the paper's figure rests on."""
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
            return _mean(_evaluations_to_succeed(records), paper_runs)
    raise ValueError(f"unknown statistic {statistic!r}")


def averaged(parts: Sequence[Estimate]) -> Estimate:
    """Return the mean of independent estimates."""
    value = sum(each.value for each in parts) / len(parts)
    error = hypot(*(each.error for each in parts)) / len(parts)
    return Estimate(value, error)


def measure_extra(name: str, statistic: str, records: np.ndarray, bias: float) -> float:
    """Return our value of a number that a paper prints beside `statistic`, such as its deviation.

    It is NaN for a running time, which belongs to the authors' machine.
    """
    if name == "deviation":
        sample = _evaluations_to_succeed(records) if statistic == "evaluations to succeed" else records["value"]
        return _deviation(sample)
    if name in ("best", "worst"):
        return measure(name, records, paper_runs=1).value + bias
    if name == "evaluations":
        return measure(name, records, paper_runs=1).value
    return nan


def normalised(row: Sequence[Estimate]) -> list[Estimate]:
    """Divide each estimate by the least of its row. While any is missing the least is unknown, so all are missing."""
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


def _evaluations_to_succeed(records: np.ndarray) -> np.ndarray:
    """Return the evaluation at which each successful run reached the threshold."""
    return records["hit"][records["hit"] > 0]


def _deviation(sample: Floats) -> float:
    """Return the sample standard deviation, or NaN if there are fewer than two values or one is not finite."""
    if len(sample) < 2:
        return nan
    scale = float(np.abs(sample).max()) or 1.0
    if not isfinite(scale):
        return nan
    return scale * float((sample / scale).std(ddof=1))  # unscaled, the squares of Perm's values would overflow


def _mean(sample: Floats, paper_runs: int) -> Estimate:
    """Estimate a mean.

    Our deviation stands for the paper's too: some print none, and some print one that their mean rules out.
    """
    if not len(sample):
        return Estimate()
    mean = float(sample.mean())
    deviation = _deviation(sample)
    if isnan(deviation):
        return Estimate(mean)
    return Estimate(mean, deviation * sqrt(1 / len(sample) + 1 / paper_runs))


def _extreme(ordered: Floats) -> Estimate:
    """Estimate a best or worst value, which is the first of `ordered`.

    An extreme varies between samples by about its distance from the next value, so that is taken as its error.
    """
    first = float(ordered[0])
    second = float(ordered[1]) if len(ordered) > 1 else first
    distance = abs(first - second)
    return Estimate(first, distance if isfinite(distance) else 0.0)

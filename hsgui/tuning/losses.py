"""Ranking several settings by their runs on the same seeds.

What tuning is for, such as the number of successes, is noisy, and is flat while no run succeeds. So a loss adds a
smooth guide to it: the average rank of a setting's results among all the results. Ranks suit a problem of any scale.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hsgui.analysis.batch.statistics import standings
from hsgui.analysis.peaks import Peaks
from hsgui.analysis.seeds import SeedRuns, succeeded
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats

_TIE_BREAK = 1e-4  # too light to outweigh one success in thousands of runs


@dataclass(frozen=True)
class Goal:
    """What to tune for: peaks held if there are `peaks`, else successes, or with no known optimum the median."""

    problem: Problem
    threshold: float  # a run that ends this near the optimum is a success
    floor: float  # results this near the optimum count as equal
    peaks: Peaks | None = None


def _share_of_better_results(ranks: Floats) -> Floats:
    """Return, for each result, the share of all results that are better. Equal results count as half."""
    ordered = np.sort(ranks, axis=None)
    return (np.searchsorted(ordered, ranks, "left") + np.searchsorted(ordered, ranks, "right")) / (2 * ranks.size)


def losses(goal: Goal, runs_by_setting: Sequence[SeedRuns], guidance: float) -> Floats:
    """Return a loss for each setting, where lower is better.

    `guidance` is the weight of the smooth guide. It is ignored when tuning for peaks.
    """
    count = min(each.count for each in runs_by_setting)
    costs = np.array([each.costs[:count] for each in runs_by_setting])
    feasible = np.array([each.feasible[:count] for each in runs_by_setting])
    ranks = standings(goal.problem, costs, feasible, goal.floor)
    shares = _share_of_better_results(ranks)
    tie_break = _TIE_BREAK * shares.mean(axis=1)
    if goal.peaks is not None:
        return tie_break - np.array([each.held[:count].mean() for each in runs_by_setting])
    if goal.problem.optimum is None:
        return np.median(shares, axis=1) + guidance * shares.mean(axis=1)
    successes = succeeded(goal.problem, costs, feasible, goal.threshold)
    # All successes are equal to the guide, or it would trade some of them for precision that nobody asked for.
    guide = _share_of_better_results(np.where(successes, -1.0, ranks)).mean(axis=1)
    return guidance * guide - successes.mean(axis=1) + tie_break

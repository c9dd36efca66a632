"""Ranking several settings by their runs on the same seeds.

What tuning is for, such as the number of successes, is noisy, and is flat while no run succeeds. So a loss adds a
smooth guide to it: the average place of a setting's results among all the results. Places suit a problem of any scale.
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


def _shares_beating(places: Floats) -> Floats:
    """Return, for each result, the share of all results that are better. Equal results count as half."""
    ordered = np.sort(places, axis=None)
    return (np.searchsorted(ordered, places, "left") + np.searchsorted(ordered, places, "right")) / (2 * places.size)


def losses(goal: Goal, candidates: Sequence[SeedRuns], guidance: float) -> Floats:
    """Return a loss for each candidate's runs, where lower is better. `guidance` is the weight of the smooth guide."""
    count = min(each.count for each in candidates)
    costs = np.array([each.costs[:count] for each in candidates])
    feasible = np.array([each.feasible[:count] for each in candidates])
    places = standings(goal.problem, costs, feasible, goal.floor)
    shares = _shares_beating(places)
    tie_break = _TIE_BREAK * shares.mean(axis=1)
    if goal.peaks is not None:
        return tie_break - np.array([each.held[:count].mean() for each in candidates])
    if goal.problem.optimum is None:
        return np.median(shares, axis=1) + guidance * shares.mean(axis=1)
    successes = succeeded(goal.problem, costs, feasible, goal.threshold)
    # All successes are equal to the guide, or it would trade some of them for precision that nobody asked for.
    guide = _shares_beating(np.where(successes, -1.0, places)).mean(axis=1)
    return guidance * guide - successes.mean(axis=1) + tie_break

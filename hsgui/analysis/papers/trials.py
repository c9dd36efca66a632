"""Tests of those claims that the papers make in figures rather than in tables."""

from functools import cache

import numpy as np

from hsgui.algorithms.hs import HS, MANY_PEAKS
from hsgui.algorithms.niching import NICHING
from hsgui.analysis.peaks import peaks_of
from hsgui.analysis.seeds import SeedRuns
from hsgui.analysis.variance.simulation import variance_growth
from hsgui.engine.plan import Entrant, Plan
from hsgui.problems.spec import ProblemSpec

_SEEDS, _EVALUATIONS = 11, 100_000


def lemma_holds() -> list[bool]:
    """For Example 1 and Figure 4: the mean of 10,000 runs has grown by generation 15, within 1.5 times the lemma's."""
    settings = (1.0, 0.67, 1.17), (0.99, 0.5, 1.17), (0.99, 0.5, 1.2)
    growths = [
        variance_growth(hms=10, hmcr=hmcr, par=par, k=k, generations=15, runs=10_000, seed=1)
        for hmcr, par, k in settings
    ]
    return [bool(each.mean[-1] > each.mean[0] and 1 / 1.5 < each.mean[-1] / each.lemma[-1] < 1.5) for each in growths]


@cache
def _share_held(name: str, entrant: Entrant) -> float:
    """Of the peaks, in the median run."""
    problem = ProblemSpec.read(name).build()
    runs = SeedRuns(problem, Plan(entrant, 0, _EVALUATIONS), _SEEDS, peaks := peaks_of(problem))
    while not runs.work(_SEEDS, 1.0):
        pass
    return float(np.median(runs.held)) / len(peaks.points)


def niching_holds_most() -> list[bool]:
    plain = Entrant.read("hs", HS.presets[MANY_PEAKS])
    tuned = NICHING.for_problems.items()
    return [
        _share_held(name, Entrant.read("niching", options)) > 0.5 >= _share_held(name, plain) for name, options in tuned
    ]


def vicinity_matters() -> list[bool]:
    usual = Entrant.read("niching", NICHING.for_problems["sine-peaks"])
    return [
        _share_held("sine-peaks", usual.restarted({"vicinity": v})) < _share_held("sine-peaks", usual)
        for v in (0.01, 1.0)
    ]

"""The population variance of whole runs of HS and EHS, with selection (Das et al., Figs. 5 and 7)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hsgui.analysis.variance.cloud import CloudRecorder
from hsgui.analysis.variance.histogram import EMPTY_SPAN, Distribution, Histogram
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.run import Run
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.rng import run_seed

_MOST_KEPT_VARIANCES = 10_000_000  # for the histogram, which otherwise counts the first runs only


class SelectedCurve(NamedTuple):
    """One algorithm's population variance and best value at each generation, as means over its finished runs."""

    label: str
    runs: int
    variance: Floats
    best: Floats


@dataclass
class _Totals:
    """One algorithm, and the sums of its finished runs' curves."""

    label: str
    config: AlgorithmConfig
    variance: Floats
    best: Floats
    runs: int = 0


def _ehs_label(k: float) -> str:
    return f"EHS, k {k:.10g}"


class WithSelection:
    """Runs of HS, and of EHS with each k, on a real problem. `work` makes them a little at a time.

    A generation is HMS improvisations, as it is without selection.
    """

    def __init__(self, settings: VarianceSettings, problem: Problem, seed: int) -> None:
        self._settings = settings
        self._problem = problem
        self._seed = seed
        self.hs_label = f"HS, bw {settings.bw}"
        self.ehs_label = _ehs_label(settings.k)
        shared = {"hms": settings.hms, "hmcr": settings.hmcr, "par": settings.par}
        configs = {self.hs_label: AlgorithmConfig.read("hs", shared | {"bw": settings.bw})}
        for k in sorted({settings.k, *settings.other_k}):
            configs[_ehs_label(k)] = AlgorithmConfig.read("ehs", shared | {"k": k})
        # The evaluations by the end of each generation, of which the initial memory is the first.
        self._marks = settings.hms * np.arange(1, settings.generations + 2, dtype=np.int64)
        self._totals = [
            _Totals(label, config, variance=np.zeros(len(self._marks)), best=np.zeros(len(self._marks)))
            for label, config in configs.items()
        ]
        # The first run of HS, and of EHS with the main k.
        self.clouds = {
            label: CloudRecorder(settings.hms, settings.generations) for label in (self.hs_label, self.ehs_label)
        }
        self._ehs_variances: list[Floats] = []  # a curve for each run with the main k
        self._run: Run | None = None

    @property
    def finished(self) -> bool:
        return all(totals.runs >= self._settings.runs for totals in self._totals)

    def work(self, seconds: float) -> None:
        """Go on for up to about `seconds` with a run of whichever algorithm has had the fewest."""
        totals = min(self._totals, key=lambda each: each.runs)
        budget = int(self._marks[-1])
        if self._run is None:
            plan = Plan(totals.config, run_seed(self._seed, totals.runs), budget)
            self._run = Run(self._problem, plan, self._marks)
            self._run.begin()
        if totals.runs == 0 and totals.label in self.clouds:
            self._advance_with_cloud(self._run, self.clouds[totals.label], seconds)
        else:
            self._run.advance_briefly(budget, seconds)
        if self._run.finished:
            self._add_run(totals, self._run)
            self._run = None

    def _add_run(self, totals: _Totals, run: Run) -> None:
        with np.errstate(all="ignore"):
            totals.variance += run.history["variance"]
            totals.best += run.sign * run.history["best"]
        totals.runs += 1
        if totals.label == self.ehs_label and len(self._ehs_variances) * len(self._marks) < _MOST_KEPT_VARIANCES:
            self._ehs_variances.append(run.history["variance"].copy())

    def _advance_with_cloud(self, run: Run, cloud: CloudRecorder, seconds: float) -> None:
        """Go on to the end of a generation at most, and note the memory at each one's start and end."""
        hms = self._settings.hms
        if run.nfev == hms:
            cloud.note(0, run.search)
        run.advance_briefly((run.nfev // hms + 1) * hms, seconds)
        if run.nfev % hms == 0:  # a mark of the history, at which the run has just measured its memory
            cloud.note(run.nfev // hms - 1, run.search)

    def distribution_at(self, generation: int) -> Distribution | None:
        """Return the variances of the runs of EHS at that generation, or None before the first run has ended."""
        variances = np.sort([curve[generation] for curve in self._ehs_variances])
        if not len(variances) or not np.isfinite(variances).all():
            return None
        histogram = Histogram.of(variances)
        at_start = Histogram.of(np.sort([curve[0] for curve in self._ehs_variances]))
        span = histogram.span_with(at_start.span_with(EMPTY_SPAN))
        return Distribution(histogram, float(np.median(variances)), float(variances.mean()), span)

    def curves(self) -> tuple[SelectedCurve, ...]:
        """Return the mean curves of each algorithm that has finished a run."""
        return tuple(
            SelectedCurve(each.label, each.runs, variance=each.variance / each.runs, best=each.best / each.runs)
            for each in self._totals
            if each.runs
        )

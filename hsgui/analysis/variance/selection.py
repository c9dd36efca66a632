"""The population variance of whole runs of HS and EHS, with selection (Das et al., Figs. 5 and 7)."""

import math
from typing import NamedTuple

import numpy as np

from hsgui.analysis.variance.cloud import CloudRecorder
from hsgui.analysis.variance.histogram import Distribution, Histogram
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.engine.run import Run
from hsgui.problems.problem import Problem
from hsgui.support.arrays import Floats
from hsgui.support.rng import run_seed

_MOST_KEPT_VARIANCES = 10_000_000  # for the histogram, which otherwise counts the first runs only


class SelectedCurve(NamedTuple):
    label: str
    runs: int
    variance: Floats  # means over those runs, at each generation
    best: Floats


class WithSelection:
    """A generation is HMS improvisations, as it is without selection."""

    def __init__(self, settings: VarianceSettings, problem: Problem, seed: int) -> None:
        self._settings, self._problem, self._seed = settings, problem, seed
        shared = {"hms": settings.hms, "hmcr": settings.hmcr, "par": settings.par}
        self._configs = {f"HS, bw {settings.bw}": AlgorithmConfig.read("hs", shared | {"bw": settings.bw})}
        for k in sorted({settings.k, *settings.other_k}):
            self._configs[f"EHS, k {k:.10g}"] = AlgorithmConfig.read("ehs", shared | {"k": k})
        self.ehs_label = f"EHS, k {settings.k:.10g}"
        self.hs_label = next(iter(self._configs))
        # The first run of HS, and of EHS with the main k.
        self.clouds = {
            label: CloudRecorder(settings.hms, settings.generations) for label in (self.hs_label, self.ehs_label)
        }
        self._ehs_variances: list[Floats] = []  # a curve for each run
        self._marks = settings.hms * np.arange(1, settings.generations + 2, dtype=np.int64)
        self._totals = np.zeros((len(self._configs), 2, len(self._marks)))
        self._counts = np.zeros(len(self._configs), int)
        self._run: Run | None = None

    @property
    def finished(self) -> bool:
        return bool(self._counts.min() >= self._settings.runs)

    def work(self, seconds: float) -> None:
        index, budget = int(self._counts.argmin()), int(self._marks[-1])
        label = list(self._configs)[index]
        cloud = self.clouds.get(label) if self._counts[index] == 0 else None
        if self._run is None:
            plan = Plan(self._configs[label], run_seed(self._seed, int(self._counts[index])), budget)
            self._run = Run(self._problem, plan, self._marks)
            self._run.begin()
        if cloud is None:
            self._run.advance_briefly(budget, seconds)
        else:
            self._follow(self._run, cloud, seconds)
        if self._run.finished:
            with np.errstate(all="ignore"):
                self._totals[index] += self._run.history["variance"], self._run.sign * self._run.history["best"]
            if label == self.ehs_label and len(self._ehs_variances) * len(self._marks) < _MOST_KEPT_VARIANCES:
                self._ehs_variances.append(self._run.history["variance"].copy())
            self._counts[index] += 1
            self._run = None

    def _follow(self, run: Run, cloud: CloudRecorder, seconds: float) -> None:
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
        opening = Histogram.of(np.sort([curve[0] for curve in self._ehs_variances]))
        span = histogram.span_with(opening.span_with((math.inf, -math.inf)))
        return Distribution(histogram, float(np.median(variances)), float(variances.mean()), span)

    def curves(self) -> tuple[SelectedCurve, ...]:
        return tuple(
            SelectedCurve(label, int(runs), variance / runs, best / runs)
            for label, runs, (variance, best) in zip(self._configs, self._counts, self._totals, strict=True)
            if runs
        )

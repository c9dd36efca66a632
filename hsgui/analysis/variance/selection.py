"""The population variance of whole runs of HS and EHS, with selection (Das et al., Figs. 5 and 7)."""

from typing import NamedTuple

import numpy as np

from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine.plan import Entrant, Plan
from hsgui.engine.run import Run
from hsgui.problems.native import Floats
from hsgui.problems.problem import Problem
from hsgui.rng import run_seed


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
        self._entrants = {f"HS, bw {settings.bw}": Entrant.read("hs", shared | {"bw": settings.bw})}
        for k in sorted({settings.k, *settings.other_k}):
            self._entrants[f"EHS, k {k:.10g}"] = Entrant.read("ehs", shared | {"k": k})
        self._marks = settings.hms * np.arange(1, settings.generations + 2, dtype=np.int64)
        self._totals = np.zeros((len(self._entrants), 2, len(self._marks)))
        self._counts = np.zeros(len(self._entrants), int)
        self._run: Run | None = None

    @property
    def finished(self) -> bool:
        return bool(self._counts.min() >= self._settings.runs)

    def work(self, seconds: float) -> None:
        index, budget = int(self._counts.argmin()), int(self._marks[-1])
        if self._run is None:
            plan = Plan(list(self._entrants.values())[index], run_seed(self._seed, int(self._counts[index])), budget)
            self._run = Run(self._problem, plan, self._marks)
            self._run.begin()
        self._run.advance_briefly(budget, seconds)
        if self._run.finished:
            with np.errstate(all="ignore"):
                self._totals[index] += self._run.history["variance"], self._run.sign * self._run.history["best"]
            self._counts[index] += 1
            self._run = None

    def curves(self) -> tuple[SelectedCurve, ...]:
        return tuple(
            SelectedCurve(label, int(runs), variance / runs, best / runs)
            for label, runs, (variance, best) in zip(self._entrants, self._counts, self._totals, strict=True)
            if runs
        )

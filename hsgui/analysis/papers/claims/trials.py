"""Trials of the claims that the papers make in figures, where there are no printed numbers to compare with."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from hsgui.algorithms.harmony.hs import HS, MANY_PEAKS
from hsgui.algorithms.niching.gao import NICHING
from hsgui.analysis.batch.queue import RunQueue
from hsgui.analysis.batch.runs import Results
from hsgui.analysis.papers.claims.evidence import Case, Comparison, Evidence, Figure
from hsgui.analysis.papers.estimates import measure
from hsgui.analysis.papers.records import SEED
from hsgui.analysis.papers.reproduction import design_of
from hsgui.analysis.papers.tables import TABLES
from hsgui.analysis.peaks import Peaks, peaks_of
from hsgui.analysis.seeds import SeedRuns
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import simulate_growth
from hsgui.engine.plan import AlgorithmConfig, Plan
from hsgui.problems.spec import ProblemSpec

_CLEAR_FACTOR = 1.5  # figures within this factor of each other agree, as in the tables' own rule
_NICHING_SEEDS = 11
_NICHING_EVALUATIONS = 100_000


@dataclass(frozen=True)
class Trial:
    """Runs that test a claim. Each case is a function that makes its own runs."""

    favoured: str
    rival: str
    cases: Mapping[str, Callable[[], Comparison]]

    def __call__(self) -> Evidence:
        return Evidence(self.favoured, self.rival, tuple(Case(name, run()) for name, run in self.cases.items()))


def _variance_against_lemma(hmcr: float, par: float, k: float) -> Comparison:
    """Compare the growth of the mean variance of 10,000 runs, over 15 generations, with the lemma's."""
    settings = VarianceSettings(hms=10, hmcr=hmcr, par=par, k=k, generations=15, runs=10_000)
    growth = simulate_growth(settings, SEED)
    measured = float(growth.mean[-1] / growth.mean[0])
    predicted = float(growth.lemma[-1] / growth.lemma[0])
    agrees = 1 / _CLEAR_FACTOR < measured / predicted < _CLEAR_FACTOR
    return Comparison(Figure("", measured), Figure("", predicted), supports=measured > 1 and agrees)


LEMMA = Trial(
    "Growth of the mean",
    "Growth by the lemma",
    {
        f"HMCR {hmcr:g}, PAR {par:g}, k {k:g}": partial(_variance_against_lemma, hmcr, par, k)
        for hmcr, par, k in ((1.0, 0.67, 1.17), (0.99, 0.5, 1.17), (0.99, 0.5, 1.2))  # Example 1, and Figure 4
    },
)


@cache
def _rerun_cell(table: str, function: str, column: str, statistic: str, **changes: float) -> float:
    """Return a statistic of one cell of a table, run again with some of its algorithm's settings changed."""
    design = design_of(table, False, None)
    setting = design.setting(design.cases[function], design.configs[column].restarted(changes), SEED)
    results = Results(replace(setting, stop_at_threshold=statistic == "success"), TABLES[table].recorded_runs)
    RunQueue([results]).finish()
    return measure(statistic, results.finished, TABLES[table].runs).value


def _success_against_k(function: str, k: float) -> Comparison:
    """See whether over half of the runs succeed with k = 1.2, and fewer with the other k."""
    usual = _rerun_cell("das-3", function, "EHS", "success", k=1.2)
    other = _rerun_cell("das-3", function, "EHS", "success", k=k)
    supports = None if usual == other == 100 else usual > max(other, 50)
    return Comparison(Figure("", usual), Figure("", other), supports)


BEST_K = Trial(
    "k 1.2",
    "The other k",
    {
        f"{number} {name}, k {k:g}": partial(_success_against_k, number, k)
        for number, name in (("f1", "sphere"), ("f3", "step"), ("f6", "griewank"), ("f7", "ackley"))
        for k in (0.5, 3.0)  # the two ends of Figure 8
    },
)


def _error_against_weights(lambda1: float, lambda2: float) -> Comparison:
    """See whether HS-DE is clearly worse on Rosenbrock with these weights than with Gao's usual ones."""
    usual = _rerun_cell("gao-1", "eq. 13", "HS-DE", "mean", lambda1=0.7, lambda2=0.3)
    other = _rerun_cell("gao-1", "eq. 13", "HS-DE", "mean", lambda1=lambda1, lambda2=lambda2)
    return Comparison(Figure("", usual), Figure("", other), supports=other > _CLEAR_FACTOR * usual)


_FIGURE_6_PAIR = {"λ 0.9 and 0.1, as in Figure 6": partial(_error_against_weights, 0.9, 0.1)}
_OUR_PAIRS = {
    "λ 0.9 and 0.5, our choice": partial(_error_against_weights, 0.9, 0.5),
    "λ 1 and 0.3, our choice": partial(_error_against_weights, 1.0, 0.3),
}
WEIGHTS = Trial("λ 0.7 and 0.3", "The other pair", _FIGURE_6_PAIR | _OUR_PAIRS)
FIGURE_6_WEIGHTS = replace(WEIGHTS, cases=_FIGURE_6_PAIR)


@cache
def _peaks(function: str, inside_only: bool = False) -> Peaks:
    problem = ProblemSpec.read(function).build()
    peaks = peaks_of(problem)
    if not inside_only:
        return peaks
    on_a_bound = np.isclose(peaks.points[:, :, None], problem.bounds).any(axis=(1, 2))
    return replace(peaks, points=peaks.points[~on_a_bound], values=peaks.values[~on_a_bound])


@cache
def _median_held(peaks: Peaks, config: AlgorithmConfig) -> float:
    """Return how many of the peaks the median run holds at its end."""
    runs = SeedRuns(peaks.problem, Plan(config, 0, _NICHING_EVALUATIONS), _NICHING_SEEDS, peaks)
    while not runs.work(_NICHING_SEEDS, 1.0):
        pass
    return float(np.median(runs.held))


def _gaos_rule(function: str) -> AlgorithmConfig:
    return AlgorithmConfig.read("niching", NICHING.for_problems[function])


def _peaks_against_hs(function: str, inside_only: bool = False) -> Comparison:
    """See whether Gao's rule holds over half of the peaks, and plain HS does not."""
    peaks = _peaks(function, inside_only)
    by_rule = _median_held(peaks, _gaos_rule(function))
    by_hs = _median_held(peaks, AlgorithmConfig.read("hs", HS.presets[MANY_PEAKS]))
    return Comparison(Figure("", by_rule), Figure("", by_hs), supports=by_rule > len(peaks.points) / 2 >= by_hs)


def _peaks_against_vicinity(vicinity: float) -> Comparison:
    peaks = _peaks("sine-peaks")
    rule = _gaos_rule("sine-peaks")
    usual = _median_held(peaks, rule)
    other = _median_held(peaks, rule.restarted({"vicinity": vicinity}))
    return Comparison(Figure("", usual), Figure("", other), supports=other < usual)


_HIMMELBLAU = {"himmelblau, 4 peaks": partial(_peaks_against_hs, "himmelblau")}
_NEEDLE = {"needle, 5 peaks": partial(_peaks_against_hs, "needle")}
ALL_PEAKS = Trial(
    "Gao’s rule", "HS", _HIMMELBLAU | {"sine-peaks, 36 peaks": partial(_peaks_against_hs, "sine-peaks")} | _NEEDLE
)
INNER_PEAKS = Trial(
    "Gao’s rule",
    "HS",
    _HIMMELBLAU | {"sine-peaks, the 16 inside": partial(_peaks_against_hs, "sine-peaks", inside_only=True)} | _NEEDLE,
)
VICINITY = Trial(
    "V 0.075",
    "The other V",
    {f"sine-peaks, V {vicinity:g}": partial(_peaks_against_vicinity, vicinity) for vicinity in (0.01, 1.0)},
)

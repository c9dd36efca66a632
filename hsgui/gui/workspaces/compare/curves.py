"""A study's curves: the median and quartiles of its runs, and the ECDF over targets."""

import math

import numpy as np

from hsgui.analysis.batch.measures import ecdf
from hsgui.gui.panels.panel import ChartPanel, StageContext, band_key
from hsgui.gui.plots.charts.chart import Series
from hsgui.gui.plots.charts.gap_scale import GapScale
from hsgui.gui.workspaces.compare.findings import (
    NOTHING_YET,
    FindingsPanel,
    chosen_entries,
    scale_for,
)
from hsgui.scene.views import CompareScene
from hsgui.studies.study import AlgorithmResults, StudyFindings
from hsgui.support.numerals import counted

_BEST_VALUE = 0  # the places of the two curves in `AlgorithmResults.quartiles`, which is [quartile, curve, mark]
_VARIANCE = 1
_ECDF_POINTS = 200
_ROUNDING_ALLOWANCE = 1 + 1e-12  # 10 to the power of a budget's logarithm may fall just short of the budget


class QuartilePanel(FindingsPanel, ChartPanel):
    """Each algorithm's median best value, or its median variance, within a band that holds half of its runs."""

    def __init__(self, context: StageContext, variance: bool) -> None:
        title = "Variance" if variance else "Median and quartiles"
        quantity = "mean variance" if variance else "best f"
        super().__init__(context, title, "evaluations", quantity)
        self._shows_variance = variance
        self.chart.if_empty = NOTHING_YET

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        entries = chosen_entries(scene, findings)
        scale = _scale_for_curves(scene, entries)
        series = [self._series(entry, index, scale) for index, entry in enumerate(entries) if entry.summary.runs]
        if not self._shows_variance:
            self.chart.log = scale.is_log_for([each.y for each in series])
            self.chart.up.name(scale.name)
        self.chart.across.name("generations" if scene.generations else "evaluations")
        if self.look.printed:
            runs = counted(min(entry.summary.runs for entry in entries), "run")
            self.legend.show_keys([], f"{scene.chosen_problem.label}: median of {runs}")
        bands = [band_key("middle half of the runs", self.look.theme.muted)] if series else []
        self.plot(series, (0, scene.generations or scene.evaluations), extra=bands)

    def _series(self, entry: AlgorithmResults, index: int, scale: GapScale) -> Series:
        if self._shows_variance:
            low, median, high = entry.quartiles[:, _VARIANCE]
        else:
            low, median, high = scale.drawn(entry.quartiles[:, _BEST_VALUE])
        marks = entry.summary.setting.marks.astype(float)
        return Series(entry.label, marks, median, self.look.series(index), band=(low, high))


def _scale_for_curves(scene: CompareScene, entries: list[AlgorithmResults]) -> GapScale:
    """Return a scale that suits the finished runs, so that early penalties do not flatten the curves."""
    scale = scale_for(scene, entries)
    summaries = [entry.summary for entry in entries if entry.summary.runs]
    if not summaries:
        return scale
    worst_costs = [float(each.costs.max()) for each in summaries]
    are_feasible = all(each.records["feasible"].all() for each in summaries)
    return scale.for_runs(worst_costs, are_feasible)


class EcdfPanel(FindingsPanel, ChartPanel):
    """The share of targets that each algorithm reaches within a budget, over all of the study's problems."""

    def __init__(self, context: StageContext) -> None:
        super().__init__(
            context,
            title="ECDF over 51 targets",
            across="log₁₀(evaluations ÷ variables)",
            up="share of targets reached",
            log=False,
        )
        self.chart.whole_x = False
        self.chart.if_empty = "This needs finished runs, on a problem whose optimum is known."

    def show_findings(self, scene: CompareScene, findings: StudyFindings) -> None:
        # Budgets are in evaluations for each variable.
        largest_budget = max(each.setting.evaluations / each.setting.problem.dim for each in findings.results)
        exponents = np.linspace(0, max(math.log10(largest_budget), 0.1), _ECDF_POINTS)
        budgets = 10**exponents * _ROUNDING_ALLOWANCE
        by_algorithm = zip(*findings.entries, strict=True)
        series = []
        for index, (label, entries) in enumerate(zip(scene.labels(), by_algorithm, strict=True)):
            shares = ecdf([entry.results for entry in entries], budgets)
            if not np.isnan(shares).any():
                series.append(Series(label, exponents, shares, self.look.series(index)))
        if self.look.printed:
            problems = counted(len(scene.problems), "problem") if scene.more_problems else scene.problem.label
            self.legend.show_keys([], f"ECDF over 51 targets on {problems}")
        self.plot(series, (0, exponents[-1]))

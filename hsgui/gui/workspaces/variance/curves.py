"""The lab's two charts against generations: the population's variance, and with selection its best value."""

from dataclasses import replace
from typing import Any

import numpy as np

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import BAND
from hsgui.gui.appearance.look import VERMILLION
from hsgui.gui.panels.panel import ChartPanel, Mode, StageContext
from hsgui.gui.panels.pins import PinnablePanel, reference_series
from hsgui.gui.plots.charts.chart import DASHED, Series
from hsgui.gui.workspaces.variance.lab_panel import LabPanel, exact_theory, hides_verdicts, mean_colour
from hsgui.playback.frame import Frame
from hsgui.scene.views import VarianceScene
from hsgui.support.arrays import Floats


def _curve(label: str, y: Floats, colour: str, **style: Any) -> Series:
    """Return a curve with one point for each generation. `style` holds further fields of `Series`."""
    return Series(label, np.arange(len(y), dtype=float), y, colour, **style)


def _first_points(series: Series, count: int) -> Series:
    """Cut a curve short. One with a band is the simulation's, which ends there already."""
    if series.band:
        return series
    return replace(series, x=series.x[:count], y=series.y[:count])


class GrowthPanel(LabPanel, PinnablePanel[VarianceScene]):
    """The `variance` panel: the simulated variance, what theory predicts, and the same for any pinned settings."""

    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Population variance", "generation", "variance")

    def show_scene(self, scene: VarianceScene) -> None:
        PinnablePanel.show_scene(self, scene)
        super().show_scene(scene)
        if self.context.mode is not Mode.EXPORT:
            self.chart.viewport().repaint()  # now, before the simulation begins to compete for time

    def draw(self, settings: VarianceSettings, frame: Frame[VarianceScene] | None) -> None:
        self.chart.log = not self.scene.display.linear
        series = []
        if frame is not None:
            series += self._with_selection(frame) if settings.selection else self._without_selection(frame)
        if not settings.selection:
            series += self._predicted()
        series += self._references(frame)
        if hides_verdicts(self.scene):  # theory must not run ahead of the simulation
            generation = frame.position if frame else 0
            series = [_first_points(each, generation + 1) for each in series]
        self.plot(series, (0, settings.generations))

    def _with_selection(self, frame: Frame[VarianceScene]) -> list[Series]:
        """Return each algorithm's simulated variance."""
        return [
            _curve(curve.label, curve.variance, self.look.series(number), width=2.5, tip=True)
            for number, curve in enumerate(frame.content.selected, start=1)
        ]

    def _without_selection(self, frame: Frame[VarianceScene]) -> list[Series]:
        """Return a few single runs, the median run within a band, and the mean. A slide may leave some out."""
        statistics = frame.content.statistics
        theme = self.look.theme
        on_slide = self.look.slide
        pins = self.scene.visible_pins
        mean = _curve("mean of the runs", statistics["mean"], mean_colour(self.look), width=6, tip=True)
        if pins and on_slide:  # the means are being compared
            return [replace(mean, label=f"mean, {self.scene.variance.difference_from(pins[0])}")]
        median = _curve(
            "median run",
            statistics["median"],
            theme.accent,
            width=2.2 if on_slide else 1.2,
            style=DASHED,
            band=(statistics["low"], statistics["high"]),
            band_label=f"{BAND[1] - BAND[0]:.0%} of runs",
        )
        if on_slide and self.scene.slide_panels[0] != "variance":  # a small chart has no room for more
            return [median, mean]
        alpha = 0.9 if on_slide else 0.4
        singles = [_curve("", y, theme.muted, width=1, alpha=alpha, sets_scale=False) for y in statistics["singles"].T]
        singles[0] = replace(singles[0], label="single runs")  # one entry in the key stands for all
        return [*singles, median, mean]

    def _theory(self, settings: VarianceSettings) -> list[Series]:
        """Return the lemma's line and the theorem's, or only one where they are the same. The exact one is last."""
        no_bounds = ", with no bounds" if settings.clamp else ""
        sets_scale = not (settings.clamp and self.scene.display.linear)  # or it would flatten the runs
        exact = exact_theory(settings).variance
        theorem = _curve(f"Theorem 1{no_bounds}", exact, self.look.theme.ink, width=1.5, sets_scale=sets_scale)
        if not settings.adaptive:
            return [theorem]
        lemma = _curve(f"Lemma 1.1{no_bounds}", theory.lemma(settings), VERMILLION, width=3, style=DASHED)
        if settings.hmcr == 1:
            return [replace(lemma, sets_scale=sets_scale)]
        left_out = "random selection and bounds" if settings.clamp else "random selection"
        return [
            replace(lemma, label=f"Lemma 1.1: leaves out {left_out}", sets_scale=False),
            replace(theorem, label=f"Theorem 1: all three rules{', but no bounds' if settings.clamp else ''}"),
        ]

    def _predicted(self) -> list[Series]:
        """Return theory's curves for the present settings, and an evolution strategy's if it is asked for."""
        series = self._theory(self.scene.variance)
        sigma = self.scene.display.es_sigma
        if sigma is not None:
            strategy = theory.evolution_strategy(self.scene.variance, sigma)
            series.append(_curve("evolution strategy, eq. 23", strategy, self.look.theme.muted, style=DASHED))
        return series

    def _references(self, frame: Frame[VarianceScene] | None) -> list[Series]:
        """Return the mean of the runs for each pinned or earlier setting, and then each one's exact theory."""
        references = self.scene.references()
        simulated = frame.content.references if frame else {}
        means = [simulated.get(each, np.zeros(0)) for each in references]
        lines = reference_series(self.look, self.scene, ((np.arange(len(y), dtype=float), y) for y in means))
        if self.look.slide:
            series = [replace(line, label=f"mean, {line.label}", width=6, alpha=0.6) for line in lines]
        else:
            series = [replace(line, width=3) for line in lines]
        if self.scene.variance.selection:
            return series
        colours_in_key = {line.colour for line in self._theory(self.scene.variance)}
        for settings in references:
            exact = self._theory(settings)[-1]
            label = "" if exact.colour in colours_in_key else exact.label
            colours_in_key.add(exact.colour)
            series.append(replace(exact, label=label, width=exact.width if self.look.slide else 1))
        return series


class BestPanel(ChartPanel[VarianceScene]):
    """The `best` panel: with selection, each algorithm's best value, averaged over its runs."""

    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Mean best value", "generation", "mean best f")

    def show_frame(self, frame: Frame[VarianceScene]) -> None:
        curves = frame.content.selected
        self.chart.log = all((curve.best >= 0).all() for curve in curves)
        series = [
            _curve(curve.label, curve.best, self.look.series(number)) for number, curve in enumerate(curves, start=1)
        ]
        # On screen, the key of the `variance` panel already names the curves.
        unlisted = [] if self.look.printed else [each.label for each in series]
        self.plot(series, (0, frame.last), unlisted=unlisted)

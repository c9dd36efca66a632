"""The lab's plots. Theory is drawn from the scene at once; the simulation follows in the worker's frames."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import Slot

from hsgui.algorithms.core.narration import Role
from hsgui.analysis.variance import remarks, theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import BAND
from hsgui.engine.caption import Phrase
from hsgui.gui.appearance.look import VERMILLION
from hsgui.gui.panels.layout import Layout, Tabbed, across, down
from hsgui.gui.panels.panel import CaptionPanel, ChartPanel, Mode, Panel, StageContext
from hsgui.gui.panels.pins import PIN_COLOURS, PinnablePanel, reference_series
from hsgui.gui.panels.stage import Panels
from hsgui.gui.plots.base.enlarged_widget import Enlarged
from hsgui.gui.plots.charts.chart import DASHED, Series
from hsgui.gui.plots.charts.legend import Key
from hsgui.gui.workspaces.variance.cloud_panel import CloudPanel
from hsgui.gui.workspaces.variance.formula import TermShares, WorkedFactor, WorkedLemma
from hsgui.gui.workspaces.variance.histogram import HistogramPanel, mean_colour
from hsgui.gui.workspaces.variance.phase_map import PhaseMap, Setting
from hsgui.gui.workspaces.variance.population import PopulationPlot
from hsgui.playback.frame import Frame
from hsgui.playback.story.model import Moment
from hsgui.scene.views import VarianceScene
from hsgui.support.arrays import Floats
from hsgui.support.numerals import shown

_MOST_MEMBERS_IN_STRIP = 60
_exact = lru_cache(maxsize=16)(theory.exact)


def _curve(label: str, y: Floats, colour: str, **style: Any) -> Series:
    return Series(label, np.arange(len(y), dtype=float), y, colour, **style)


class _LabPanel(Panel[VarianceScene]):
    """One that `draw`s from the scene at once, and again with each frame that suits it."""

    is_main = True
    scene = VarianceScene()
    frame: Frame[VarianceScene] | None = None

    def show_scene(self, scene: VarianceScene) -> None:
        self.scene = scene
        if self.frame is not None and self.frame.scene.variance.selection != scene.variance.selection:
            self.frame = None
        self.draw(scene.variance, self.frame)

    def show_frame(self, frame: Frame[VarianceScene]) -> None:
        self.frame = frame
        self.draw(self.scene.variance, frame)

    def forget_frame(self) -> None:
        self.frame = None

    def draw(self, settings: VarianceSettings, frame: Frame[VarianceScene] | None) -> None:
        raise NotImplementedError


class GrowthPanel(_LabPanel, PinnablePanel[VarianceScene]):
    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Population variance", "generation", "variance")

    def show_scene(self, scene: VarianceScene) -> None:
        PinnablePanel.show_scene(self, scene)
        super().show_scene(scene)
        if self.context.mode is not Mode.EXPORT:
            self.chart.viewport().repaint()  # now, before the simulation begins to compete for time

    def draw(self, settings: VarianceSettings, frame: Frame[VarianceScene] | None) -> None:
        self.chart.log = not self.scene.display.linear
        if settings.selection:
            curves = enumerate(frame.content.selected if frame else (), start=1)
            series = [_curve(c.label, c.variance, self.look.series(i), width=2.5, tip=True) for i, c in curves]
        else:
            series = [*(self._simulated(frame) if frame else ()), *self._predicted()]
        series += self._kept(frame)
        if "verdicts" in self.scene.display.hidden:  # theory must not run ahead
            end = 1 + (frame.position if frame else 0)
            series = [each if each.band else replace(each, x=each.x[:end], y=each.y[:end]) for each in series]
        self.plot(series, (0, settings.generations))

    def _simulated(self, frame: Frame[VarianceScene]) -> list[Series]:
        rows, theme = frame.content.statistics, self.look.theme
        pins, slide = self.scene.visible_pins, self.look.slide
        own = f", {self.scene.variance.difference_from(pins[0])}" if pins else ""
        mean = _curve(
            f"mean{own}" if pins and slide else "mean of the runs",
            rows["mean"],
            mean_colour(self.look),
            width=6,
            tip=True,
        )
        if pins and slide:  # the means are being compared
            return [mean]
        median = _curve("median run", rows["median"], theme.accent, width=1.2 + slide, style=DASHED)
        median = replace(median, band=(rows["low"], rows["high"]), band_label=f"{BAND[1] - BAND[0]:.0%} of runs")
        if slide and self.scene.slide_panels[0] != "variance":  # a small chart has no room for more
            return [median, mean]
        alpha = 0.9 if slide else 0.4
        first, *others = (_curve("", y, theme.muted, width=1, alpha=alpha, sets_scale=False) for y in rows["singles"].T)
        return [replace(first, label="single runs"), *others, median, mean]

    def _theory(self, settings: VarianceSettings) -> list[Series]:
        """Return the lemma's line and the theorem's, or only one where they are the same. The exact one is last."""
        no_bounds = ", with no bounds" if settings.clamp else ""
        sets_scale = not (settings.clamp and self.scene.display.linear)  # or it would flatten the runs
        theorem = _curve(
            f"Theorem 1{no_bounds}", _exact(settings)[0], self.look.theme.ink, width=1.5, sets_scale=sets_scale
        )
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
        series = self._theory(self.scene.variance)
        if (sigma := self.scene.display.es_sigma) is not None:
            strategy = theory.evolution_strategy(self.scene.variance, sigma)
            series.append(_curve("evolution strategy, eq. 23", strategy, self.look.theme.muted, style=DASHED))
        return series

    def _kept(self, frame: Frame[VarianceScene] | None) -> list[Series]:
        """Return the mean of the runs for each pinned or earlier setting, and then each one's exact theory."""
        kept = self.scene.references()
        known = frame.content.references if frame else {}
        means = [known.get(each, np.zeros(0)) for each in kept]
        lines = reference_series(self.look, self.scene, ((np.arange(len(y), dtype=float), y) for y in means))
        if self.look.slide:
            series = [replace(line, label=f"mean, {line.label}", width=6, alpha=0.6) for line in lines]
        else:
            series = [replace(line, width=3) for line in lines]
        if self.scene.variance.selection:
            return series
        listed = {line.colour for line in self._theory(self.scene.variance)}
        for settings in kept:
            line = self._theory(settings)[-1]
            label = "" if line.colour in listed else line.label
            listed.add(line.colour)
            series.append(replace(line, label=label, width=line.width if self.look.slide else 1))
        return series


class LabCaption(_LabPanel, CaptionPanel):
    def draw(self, settings: VarianceSettings, frame: Frame[VarianceScene] | None) -> None:
        if settings.selection:
            problem = self.scene.problem.build()
            lines = [[Phrase(f"With selection, on {problem.function.title} in {problem.dim} variables.", strong=True)]]
            if frame is not None and (curves := frame.content.selected):
                lines[0].append(Phrase(f"Means of {curves[-1].runs:,} runs; a generation is HMS improvisations."))
                lines.append([Phrase(f"{curve.label}: {shown(curve.variance[-1], 3)}.") for curve in curves])
                lines[1].append(Phrase("The lemma leaves selection out."))
        else:
            lines = [[Phrase(remarks.verdict(settings), strong=True)]]
            if settings.adaptive and settings.hms > 1:
                lines = [
                    [Phrase(remarks.lemma_in_words(settings), strong=True)],
                    [Phrase(remarks.verdict(settings)), Phrase(remarks.threshold(settings))],
                ]
            if frame is not None:
                exact = _exact(frame.scene.variance)[0][frame.position]
                lines.append([Phrase(remarks.comparison(frame.scene.variance, frame.content.statistics[-1], exact))])
            if self.look.slide and self.scene.slide_panels[0] == "cloud":  # it is about one memory, not their mean
                del lines[1:]
        lines[0][:0] = [Phrase(self.scene.title.partition(": ")[0] + ".", strong=True)] * bool(self.scene.title)
        self.box.show_caption([] if "verdicts" in self.scene.display.hidden else lines)


class TermsPanel(_LabPanel):
    def __init__(self, context: StageContext) -> None:
        self._holder = Enlarged(context.look, TermShares, 290, 134)
        super().__init__(context, self._holder, "Next variance = (m − 1)/m × the sum of:")
        self._holder.rebuilt.connect(self._draw_again)

    @Slot()
    def _draw_again(self) -> None:
        self.draw(self.scene.variance, self.frame)

    def draw(self, settings: VarianceSettings, frame: Frame[VarianceScene] | None) -> None:
        generation = min(frame.position if frame else 0, settings.generations)
        variance, mean_squared = (float(curve[generation]) for curve in _exact(settings))
        is_hidden = "verdicts" in self.scene.display.hidden
        self._holder.content.show_terms(None if is_hidden else theory.terms(settings, variance, mean_squared))


class LemmaPanel(Panel[VarianceScene]):
    def __init__(self, context: StageContext) -> None:
        self._holder = Enlarged(
            context.look, WorkedLemma, 330, 128 if context.look.slide else 100 if context.look.printed else 46
        )
        super().__init__(context, self._holder)
        self._settings = VarianceSettings()
        self._lit: Role | None = None
        self._hides_result = False
        self._holder.rebuilt.connect(self._draw)

    @property
    def factor(self) -> WorkedFactor:
        return self._holder.content.factor

    def show_scene(self, scene: VarianceScene) -> None:
        self._settings = replace(scene.variance, bandwidth="adaptive") if scene.variance.selection else scene.variance
        self._hides_result = "verdicts" in scene.display.hidden
        self._draw()
        remark = "the factor, with no f" if self._settings.adaptive else "a fixed bw counts as k = 0"
        self.legend.show_keys([], f"Lemma 1.1: {remark}")

    def show_moment(self, moment: Moment | None) -> None:
        self._lit = moment.stage.role if moment else None
        self.factor.light(self._lit)

    @Slot()
    def _draw(self) -> None:
        self.factor.show_settings(self._settings, self._hides_result)
        self.factor.light(self._lit)


class PhasePanel(Panel[VarianceScene]):
    def __init__(self, context: StageContext) -> None:
        self.map = PhaseMap(context.look)
        super().__init__(context, self.map)
        self.map.dragged.connect(self._drag)
        self.setMinimumWidth(self.look.px(290))

    def show_scene(self, scene: VarianceScene) -> None:
        settings = scene.variance
        marked = [
            Setting(pin, colour) for pin, colour in zip(dict.fromkeys(scene.visible_pins), PIN_COLOURS, strict=False)
        ]
        marked.append(Setting(settings, mean_colour(self.look)))
        marked = [each for each in marked if each.settings.adaptive or each.settings.selection]
        self.map.show_settings(settings, marked)
        if self.context.mode is Mode.WINDOW:
            hint = "drag the point" if settings.adaptive or settings.selection else "click to try EHS"
            self.legend.show_keys([], f"Phase map: {hint}")
        else:
            edge = Key("q = 1", None, self.look.theme.ink)
            self.legend.show_keys([edge], f"Lemma 1.1, for HMS {settings.hms:,} and HMCR {settings.hmcr:g}")

    @Slot(float, float)
    def _drag(self, k: float, par: float) -> None:
        self.ask_edit(
            lambda s: s.with_setting("bandwidth", "adaptive").with_setting("k", k).with_setting("par", par), "k"
        )


class MembersPanel(Panel[VarianceScene]):
    def __init__(self, context: StageContext) -> None:
        self.plot = PopulationPlot(context.look)
        super().__init__(context, self.plot, "The members of run 1")

    def show_frame(self, frame: Frame[VarianceScene]) -> None:
        settings = frame.scene.variance
        if not settings.selection:
            history = frame.content.clouds[0].cloud.history
            self.plot.show_members(history[:, :_MOST_MEMBERS_IN_STRIP, 0], settings.bounds, frame.last)
            self.legend.show_keys(self.plot.keys("bounds" if settings.clamp else "range"))


class BestPanel(ChartPanel[VarianceScene]):
    def __init__(self, context: StageContext) -> None:
        super().__init__(context, "Mean best value", "generation", "mean best f")

    def show_frame(self, frame: Frame[VarianceScene]) -> None:
        curves = frame.content.selected
        self.chart.log = all((curve.best >= 0).all() for curve in curves)
        series = [_curve(c.label, c.best, self.look.series(i + 1)) for i, c in enumerate(curves)]
        self.plot(series, (0, frame.last), unlisted=() if self.look.printed else [each.label for each in series])


PANELS: Panels[VarianceScene] = {
    "cloud": CloudPanel,
    "histogram": HistogramPanel,
    "variance": GrowthPanel,
    "caption": LabCaption,
    "members": MembersPanel,
    "best": BestPanel,
    "lemma": LemmaPanel,
    "terms": TermsPanel,
    "phase": PhasePanel,
}


def layout(scene: VarianceScene, mode: Mode) -> Layout:
    if mode is Mode.FOLDED:
        return down("", (across("", ("cloud", 50), ("variance", 50)), 1), ("caption", 0))
    third = ("Best value", "best") if scene.variance.selection else ("Theorem 1", "terms")
    details: Layout = Tabbed("lab details", (("Histogram", "histogram"), ("Phase map", "phase"), third))
    if mode is Mode.EXPORT:
        details = "best" if scene.variance.selection else "histogram"
    charts = down("", ("lemma", 0), (down("lab charts", ("variance", 50), (details, 50)), 1))
    if scene.variance.selection or scene.visible_pins:
        plots = across("lab sides, with several clouds", ("cloud", 58), (charts, 42))
    else:
        plots = across("lab sides", ("cloud", 50), (charts, 50))
    return down("", (plots, 1), ("caption", 0))

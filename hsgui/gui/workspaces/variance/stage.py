"""The lab's plots. Theory is drawn from the scene at once; the simulation follows in the worker's frames."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QStackedWidget

from hsgui.analysis.variance import remarks, theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.analysis.variance.simulation import BAND
from hsgui.engine.caption import Caption, Phrase
from hsgui.gui.controls.typeset import Typeset
from hsgui.gui.controls.widgets import column
from hsgui.gui.look import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILLION, Look
from hsgui.gui.plots.caption import CaptionBox
from hsgui.gui.plots.chart import DASHED, Series
from hsgui.gui.plots.legend import Figure, Titled
from hsgui.gui.workspaces.stage import Mode, Stage, split
from hsgui.gui.workspaces.variance.formula import LEMMA, TermShares, WorkedFactor
from hsgui.gui.workspaces.variance.phase_map import PhaseMap
from hsgui.gui.workspaces.variance.population import PopulationPlot
from hsgui.numerals import shown
from hsgui.problems.native import Floats
from hsgui.scene.frame import Frame
from hsgui.scene.model import Scene
from hsgui.scene.variance_playback import VarianceContent

_exact = lru_cache(maxsize=16)(theory.exact)
_PIN_COLOURS = (GREEN, PURPLE, ORANGE, "#8A8F00")


def _curve(label: str, y: Floats, colour: str, **style: object) -> Series:
    return Series(label, np.arange(len(y), dtype=float), y, colour, **style)  # type: ignore[arg-type]


class VarianceStage(Stage):
    def __init__(self, look: Look, mode: Mode) -> None:
        super().__init__(look, mode)
        self.scene = Scene("variance")
        self.main = Figure(look, "Population variance", "generation", "variance")
        self.caption = CaptionBox(look)
        self.population = PopulationPlot(look)
        self.best = Figure(look, "Mean best value", "generation", "f")
        self._lower = QStackedWidget()
        self._lower.addWidget(self.detail(Titled(look, "The members of run 1", self.population), self._show_members))
        self._lower.addWidget(self.detail(self.best, self._show_best))
        self.factor, self.terms, self.phase = WorkedFactor(look), TermShares(look), PhaseMap(look)
        self.phase.dragged.connect(self._drag)
        lemma = Typeset(look, height=46, size=16)
        lemma.show_latex(LEMMA)
        self._lemma_frame, self._phase_frame = (
            Titled(look, "", column(lemma, self.factor)),
            Titled(look, "", self.phase),
        )
        side = column(
            self._lemma_frame,
            Titled(look, "Theorem 1: next Var = (m − 1)/m × sum of", self.terms),
            self._phase_frame,
            stretching=2,
        )
        side.setMinimumWidth(look.px(290))
        plots = split("plots", True, (self.main, 68), (self._lower, 32))
        self.fill(split("sides", False, (column(plots, self.caption), 68), (side, 32)))
        side.setVisible(mode is not Mode.PRESENT)
        self._lower.setVisible(mode is not Mode.PRESENT)

    def show_scene(self, scene: Scene) -> None:
        self.scene = scene
        settings = scene.variance
        self.factor.show_settings(replace(settings, bandwidth="adaptive") if settings.selection else settings)
        self.phase.show_settings(settings)
        has_k = settings.adaptive or settings.selection
        remark = "the factor, without selection" if has_k else "a fixed bw counts as k = 0"
        hint = ": drag the point" if has_k else ": click to try EHS"
        self._lemma_frame.legend.show_keys([], f"Lemma 1.1: {remark}")
        self._phase_frame.legend.show_keys([], f"Phase map{hint if self.mode is Mode.WINDOW else ''}")
        self._lower.setCurrentIndex(int(settings.selection))
        self._draw()
        if self.mode is not Mode.FIGURE:
            self.main.chart.viewport().repaint()  # now, before the simulation begins to compete for time

    def draw_main(self, frame: Frame) -> None:
        self._draw()

    def _draw(self) -> None:
        scene, settings = self.scene, self.scene.variance
        frame = self.frame if self.frame and self.frame.scene.variance.selection == settings.selection else None
        self.main.chart.log = not scene.display.linear
        if settings.selection:
            curves = frame.content.selected if frame else ()
            series = [
                _curve(c.label, c.variance, self.look.series(i + 1), width=2.5, tip=True) for i, c in enumerate(curves)
            ]
            lines = self._selection_caption(frame)
        else:
            series = [*(self._simulated(frame) if frame else ()), *self._predicted(), *self._pinned(frame)]
            lines = self._caption(frame)
        self.main.plot(series, (0, settings.generations))
        self.caption.show_caption(lines)
        generation = min(frame.position if frame else 0, settings.generations)
        variance, mean_squared = (float(curve[generation]) for curve in _exact(settings))
        self.terms.show_terms(theory.terms(settings, variance, mean_squared))
        self.terms.parentWidget().setVisible(not settings.selection)  # type: ignore[union-attr]

    def _simulated(self, frame: Frame) -> list[Series]:
        rows, theme = frame.content.statistics, self.look.theme
        singles = [_curve("", y, theme.muted, width=1, alpha=0.4, sets_scale=False) for y in rows["singles"].T]
        middle = f"median, with {BAND[0]:.0%} to {BAND[1]:.0%}"
        return [
            replace(singles[0], label="single runs"),
            *singles[1:],
            _curve(middle, rows["median"], theme.accent, width=1.2, style=DASHED, band=(rows["low"], rows["high"])),
            _curve("simulated mean", rows["mean"], BLUE if theme.dark else SKY, width=6, tip=True),
        ]

    def _predicted(self) -> list[Series]:
        settings, sigma = self.scene.variance, self.scene.display.es_sigma
        series, dwarfing = [], settings.clamp and self.scene.display.linear
        if settings.adaptive:
            lemma = theory.lemma(settings)
            series.append(_curve("Lemma 1.1", lemma, VERMILLION, width=3, style=DASHED, sets_scale=False))
        series.append(
            _curve("exact recursion", _exact(settings)[0], self.look.theme.ink, width=1.5, sets_scale=not dwarfing)
        )
        if sigma is not None:
            strategy = theory.evolution_strategy(settings, sigma)
            series.append(_curve("evolution strategy, eq. 23", strategy, self.look.theme.muted, style=DASHED))
        return series

    def _pinned(self, frame: Frame | None) -> list[Series]:
        """Each pin's simulated mean, with its exact recursion as a thin line."""
        means: dict[VarianceSettings, Floats] = {}
        if frame is not None:
            means = dict(zip(frame.scene.pins, frame.content.pinned, strict=True))
        series = []
        for pin, colour in zip(self.scene.pins, _PIN_COLOURS, strict=False):
            label = f"pinned: {pin.difference_from(self.scene.variance)}"
            series += [
                _curve(label, means.get(pin, np.zeros(0)), colour, width=3),
                _curve("", _exact(pin)[0], colour, width=1),
            ]
        return series

    def _caption(self, frame: Frame | None) -> Caption:
        settings = self.scene.variance
        lines = [[Phrase(remarks.verdict(settings), strong=True)]]
        if settings.adaptive:
            lines[0].append(Phrase(remarks.threshold(settings)))
        if frame is not None:
            simulated = frame.scene.variance
            lines.append(
                [
                    Phrase(
                        remarks.comparison(
                            simulated, frame.content.statistics[-1], _exact(simulated)[0][frame.position]
                        )
                    )
                ]
            )
        return lines

    def _selection_caption(self, frame: Frame | None) -> Caption:
        problem = self.scene.problem.build()
        lines = [[Phrase(f"With selection, on {problem.function.title} in {problem.dim} variables.", strong=True)]]
        if frame is not None and (curves := frame.content.selected):
            lines[0].append(Phrase(f"Means of {curves[-1].runs:,} runs; a generation is HMS improvisations."))
            lines.append([Phrase(f"{curve.label}: {shown(curve.variance[-1], 3)}.") for curve in curves])
        return lines

    def _show_members(self, frame: Frame) -> None:
        content: VarianceContent = frame.content
        if content.statistics is not None:
            settings = frame.scene.variance
            self.population.show_members(content.statistics["members"][:, : settings.hms], settings.bounds, frame.last)

    def _show_best(self, frame: Frame) -> None:
        curves = frame.content.selected
        self.best.chart.log = all((curve.best >= 0).all() for curve in curves)
        series = [_curve(c.label, c.best, self.look.series(i + 1)) for i, c in enumerate(curves)]
        self.best.chart.plot(series, (0, frame.last))

    @Slot(float, float)
    def _drag(self, k: float, par: float) -> None:
        self.ask_edit(lambda scene: scene.with_variance(k=k, par=par, bandwidth="adaptive"), "phase")

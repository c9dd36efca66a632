"""The lab's `caption` panel."""

from hsgui.analysis.variance import remarks
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.engine.caption import Phrase
from hsgui.gui.panels.panel import CaptionPanel
from hsgui.gui.workspaces.variance.lab_panel import LabPanel, exact_theory, hides_verdicts
from hsgui.playback.frame import Frame
from hsgui.scene.views import VarianceScene
from hsgui.support.numerals import shown


class LabCaption(LabPanel, CaptionPanel):
    """Says in words what theory predicts, and how the simulation compares."""

    def draw(self, settings: VarianceSettings, frame: Frame[VarianceScene] | None) -> None:
        if hides_verdicts(self.scene):
            self.box.show_caption([])
            return
        lines = self._with_selection(frame) if settings.selection else self._without_selection(settings, frame)
        if self.scene.title:
            short_title, _, _ = self.scene.title.partition(": ")
            lines[0].insert(0, Phrase(f"{short_title}.", strong=True))
        self.box.show_caption(lines)

    def _with_selection(self, frame: Frame[VarianceScene] | None) -> list[list[Phrase]]:
        """Return lines that name the problem, and give each algorithm's latest variance."""
        problem = self.scene.problem.build()
        setup = Phrase(f"With selection, on {problem.function.title} in {problem.dim} variables.", strong=True)
        curves = frame.content.selected if frame else ()
        if not curves:
            return [[setup]]
        method = Phrase(f"Means of {curves[-1].runs:,} runs; a generation is HMS improvisations.")
        variances = [Phrase(f"{curve.label}: {shown(curve.variance[-1], 3)}.") for curve in curves]
        return [[setup, method], [*variances, Phrase("The lemma leaves selection out.")]]

    def _without_selection(self, settings: VarianceSettings, frame: Frame[VarianceScene] | None) -> list[list[Phrase]]:
        """Return lines that give theory's prediction, and compare the mean of the runs with it."""
        if settings.adaptive and settings.hms > 1:
            lines = [
                [Phrase(remarks.lemma_in_words(settings), strong=True)],
                [Phrase(remarks.verdict(settings)), Phrase(remarks.threshold(settings))],
            ]
        else:
            lines = [[Phrase(remarks.verdict(settings), strong=True)]]
        if self.look.slide and self.scene.slide_panels[0] == "cloud":  # it is about one memory, not their mean
            return lines[:1]
        if frame is not None:
            simulated_settings = frame.scene.variance
            exact = exact_theory(simulated_settings).variance[frame.position]
            lines.append([Phrase(remarks.comparison(simulated_settings, frame.content.statistics[-1], exact))])
        return lines

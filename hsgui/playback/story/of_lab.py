"""The story of one generation in the variance lab, which is Lemma 1.1 acted out."""

import math
from collections.abc import Sequence

import numpy as np

from hsgui.algorithms.core.narration import Role
from hsgui.algorithms.core.search import NOBODY
from hsgui.analysis.variance import theory
from hsgui.analysis.variance.renewal import Renewal
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.playback.story.model import SUMMARY, Act, Factor, Story, StoryStage
from hsgui.support.numerals import counted, shown


def _ratio(after: float, before: float) -> float:
    return after / before if before > 0 else math.nan


def story_of_lab(settings: VarianceSettings, generation: int, renewals: Sequence[Renewal]) -> Story:
    """Tell a generation without selection. The words are about the first renewal; the others are pinned settings'."""
    renewal = renewals[0]
    before, copied, adjusted, after = renewal.variances
    expected = theory.stage_factors(settings, generation)
    donors = renewal.donors[:, : min(2, settings.runs)]  # of the one or two variables on show
    stages = []
    if settings.hmcr > 0:
        stages.append(_copying(settings, donors, Factor(expected.copying, _ratio(copied, before))))
    if settings.hmcr > 0 and settings.par > 0:
        stages.append(_adjusting(settings, renewal, Factor(expected.adjusting, _ratio(adjusted, copied))))
    if settings.hmcr < 1:
        stages.append(_random_selection(settings, donors, Factor(expected.drawing, _ratio(after, adjusted))))
    return Story((*stages, SUMMARY), tuple(renewals))


def _copying(settings: VarianceSettings, donors: np.ndarray, factor: Factor) -> StoryStage:
    words = "Copy: each new member takes its values from random members."
    shows_whole_memory = len(donors) == settings.hms
    if shows_whole_memory:
        used = sum(len(set(column.tolist()) - {NOBODY}) for column in donors.T)
        words += f" Here, {donors.size - used} of the {donors.size} old values are lost."
    return StoryStage(Act.COPY_ALL, words, Role.MEMORY, diagram=factor)


def _adjusting(settings: VarianceSettings, renewal: Renewal, factor: Factor) -> StoryStage:
    moved = int(np.count_nonzero(renewal.adjusted != renewal.copied))
    reach = "k·σ" if settings.adaptive else f"bw = {shown(settings.fixed_bw)}"
    words = f"Adjust: with chance PAR {settings.par:g}, a value moves by up to {reach}. Here, {moved} values move."
    if settings.clamp:
        words += " The bounds stop them, which the theory ignores."
    return StoryStage(Act.ADJUST_ALL, words, Role.PITCH, diagram=factor)


def _random_selection(settings: VarianceSettings, donors: np.ndarray, factor: Factor) -> StoryStage:
    drawn = counted(int(np.count_nonzero(donors == NOBODY)), "value")
    words = f"Random selection: with chance 1 − HMCR, a value is chosen anywhere in range (here, {drawn})."
    if settings.adaptive:
        words += " The lemma counts only × HMCR, and leaves out what they add."
    return StoryStage(Act.RANDOM_ALL, words, Role.RANDOM, diagram=factor)


def story_with_selection(settings: VarianceSettings) -> Story:
    """Tell a generation with selection, whose improvisations are not told one by one."""
    words = (
        f"{counted(settings.hms, 'new point')}, one after another. Each one that beats the worst member replaces it."
    )
    return Story((StoryStage(Act.TOGETHER, words), SUMMARY))

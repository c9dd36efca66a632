"""What theory predicts and how the simulation compares, in sentences."""

import math
from typing import Any

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.numerals import digits_to_tell_apart, shown

_FAR_BELOW = 0.7
_SKEWED = 3  # the mean is this many times the median


def verdict(settings: VarianceSettings) -> str:
    q, level = theory.q_of(settings), theory.final_level(settings)
    if settings.hms == 1:
        return "One member has no variance."
    if not settings.adaptive:
        if not level:
            return "With no nudges and no random draws, the variance fades to 0."
        return f"With a fixed bw the variance levels off, at {shown(level)}."
    factor = f"q = {shown(q, digits_to_tell_apart(q, 1.0))}"
    if q > 1:
        growth = "without clamping it would grow" if settings.clamp else "the variance grows"
        return f"{factor} > 1: {growth}{_overall_growth(settings)}."
    if math.isinf(level):
        return f"{factor}: the lemma sees no growth, but the terms that it drops add some."
    if level > 0:
        return f"{factor} < 1: the lemma’s variance shrinks, but random draws hold the real one at {shown(level)}."
    return f"{factor} < 1: the variance shrinks."


def _overall_growth(settings: VarianceSettings) -> str:
    orders = settings.generations * math.log10(theory.q_of(settings))
    if orders >= 300:
        return ""
    fold = 10**orders
    if shown(fold, 3) == "1":
        return ", though too slowly to be seen here"
    return f", by the lemma {shown(fold, 3)}-fold in {settings.generations:,} generations"


def lemma_in_words(settings: VarianceSettings) -> str:
    """State Lemma 1.1 in one sentence. It is exact only without random draws and without clamping."""
    q = theory.q_of(settings)
    is_exact = settings.hmcr == 1 and not settings.clamp
    opening = "Each generation" if is_exact else "By the lemma, each generation"
    return f"{opening} multiplies the expected variance by q = {shown(q, digits_to_tell_apart(q, 1.0))}."


def threshold(settings: VarianceSettings) -> str:
    k = theory.critical_k(settings.hms, settings.hmcr, settings.par)
    return f"The critical k is {shown(k)}." if math.isfinite(k) else "No k can make it grow."


def comparison(settings: VarianceSettings, row: Any, expected: float) -> str:
    """`row` holds one generation's statistics, and `expected` is the exact recursion there."""
    mean, median = float(row["mean"]), float(row["median"])
    if math.isnan(mean):
        return "The variance has passed 1e300, near the largest number a computer holds, so the curve ends."
    beyond = math.isnan(expected)
    numbers = f"The mean of {settings.runs:,} runs is {shown(mean)}; the exact recursion gives "
    numbers += "more than 1e300." if beyond else f"{shown(expected)}."
    if settings.clamp and (beyond or mean < 0.9 * expected):
        most = shown(settings.half_range**2)
        return f"{numbers} Clamping stops the growth: theory ignores bounds, within which none can pass {most}."
    if beyond or (mean < _FAR_BELOW * expected and mean >= _SKEWED * median):
        return (
            f"{numbers} The mean falls short because rare runs carry it: the median run is at {shown(median)} and the "
            f"largest makes {row['largest_share']:.0%} of the total. Rarer ones still are missing from this sample."
        )
    if mean < _FAR_BELOW * expected:
        return f"{numbers} So few runs are likely to miss the rare ones that carry the mean."
    if mean >= _SKEWED**2 * median and mean > 0:
        most = f"the median run is only at {shown(median)}" if median else "most have no variance left"
        return f"{numbers} Rare runs carry that mean: {most}."
    return numbers

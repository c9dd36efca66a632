"""What theory predicts and how the simulation compares, in sentences."""

import math

import numpy as np

from hsgui.analysis.variance import theory
from hsgui.analysis.variance.settings import VarianceSettings
from hsgui.support.numerals import counted, digits_to_tell_apart, shown

# Shares of the variance that Theorem 1 predicts.
_BELOW = 0.9
_FAR_BELOW = 0.7
_VISIBLE_GROWTH = 1.1  # a smaller factor over a whole run looks flat
_SKEWED = 3  # the mean is this many times the median


def verdict(settings: VarianceSettings) -> str:
    """Say whether theory expects the variance to grow, shrink or settle."""
    q = theory.q_of(settings)
    level = theory.final_level(settings)
    if settings.hms == 1:
        return "One member has no variance."
    if not settings.adaptive:
        if not level:
            return "With no pitch adjustment and no random selection, the variance falls to 0."
        return f"With a fixed bw the variance settles at {shown(level)}."
    if _is_critical(settings):
        addition = ", but random selection adds some" if settings.hmcr < 1 else ""
        return f"q is 1, or very close: by the lemma the variance stays about the same{addition}."
    factor = f"q = {shown(q, digits_to_tell_apart(q, 1.0))}"
    if q > 1:
        growth = "without clamping it would grow" if settings.clamp else "the variance grows"
        return f"{factor} > 1: {growth}{_overall_growth(settings)}."
    if math.isinf(level):
        return f"{factor} < 1: by the lemma the variance shrinks, but random selection makes it grow."
    if level > 0:
        return f"{factor} < 1: by the lemma the variance shrinks, but random selection holds it at {shown(level)}."
    return f"{factor} < 1: the variance shrinks."


def _is_critical(settings: VarianceSettings) -> bool:
    """Say whether q is so close to 1 that the lemma's curve looks flat, even over a run of the usual length."""
    generations = max(settings.generations, VarianceSettings.generations)
    return abs(theory.q_of(settings) - 1) * generations < math.log(_VISIBLE_GROWTH)


def _overall_growth(settings: VarianceSettings) -> str:
    """Return a clause that says how much the lemma's variance grows in all, or nothing if no number would help."""
    orders = settings.generations * math.log10(theory.q_of(settings))
    if not math.log10(_VISIBLE_GROWTH) <= orders < math.log10(theory.LARGEST):
        return ""
    return f", by the lemma {_readable(10**orders)} times in {counted(settings.generations, 'generation')}"


def _readable(factor: float) -> str:
    """Write a factor as people say it, such as 1,360 or 10.2 million."""
    if 1e3 <= factor < 1e6:
        return f"{factor:,.0f}"
    if 1e6 <= factor < 1e9:
        return f"{shown(factor / 1e6, 3)} million"
    return shown(factor, 3)


def lemma_in_words(settings: VarianceSettings) -> str:
    """State Lemma 1.1 in one sentence. It is exact only without random selection and without clamping."""
    q = theory.q_of(settings)
    is_exact = settings.hmcr == 1 and not settings.clamp
    opening = "Each generation" if is_exact else "By the lemma, each generation"
    return f"{opening} multiplies the expected variance by q = {shown(q, digits_to_tell_apart(q, 1.0))}."


def threshold(settings: VarianceSettings) -> str:
    """State the critical k, above which the lemma has the variance grow."""
    k = theory.critical_k(settings.hms, settings.hmcr, settings.par)
    return f"The critical k is {shown(k)}." if math.isfinite(k) else "No k can make it grow."


def comparison(settings: VarianceSettings, row: np.void, expected: float) -> str:
    """Compare the runs' mean variance with theory, and explain any large difference.

    `row` holds one generation's statistics, and `expected` is Theorem 1's prediction for it.
    """
    mean = float(row["mean"])
    median = float(row["median"])
    if math.isnan(mean):
        return "The variance has passed 1e300, near the largest number a computer can store, so the curve ends."
    theory_overflowed = math.isnan(expected)
    numbers = f"The mean of {settings.runs:,} runs is {shown(mean)}; Theorem 1 gives "
    numbers += "more than 1e300." if theory_overflowed else f"{shown(expected)}."
    if settings.clamp and (theory_overflowed or mean < _BELOW * expected):
        limit = shown(settings.half_range**2)
        return f"{numbers} Clamping stops the growth. The theory has no bounds; inside them, {limit} is the limit."
    if theory_overflowed or (mean < _FAR_BELOW * expected and mean >= _SKEWED * median):
        return (
            f"{numbers} The mean is too low: it depends on rare, very large runs. "
            f"The median is {shown(median)}; one run is {row['largest_share']:.0%} of the total."
        )
    if mean < _FAR_BELOW * expected:
        return f"{numbers} The mean depends on rare, very large runs, and a small sample often has none."
    if mean >= _SKEWED**2 * median and mean > 0:
        typical = f"the median run is only at {shown(median)}" if median else "most have no variance left"
        return f"{numbers} A few large runs raise the mean: {typical}."
    return numbers

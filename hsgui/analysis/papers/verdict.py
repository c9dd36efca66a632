"""The rule by which every cell is judged. Do not adjust it to an outcome."""

from math import isnan, sqrt

from hsgui.analysis.papers.published import Printed

RULE = (
    "A cell agrees if the measured and published gaps to the optimum are within a factor of 1.5, once printed rounding "
    "and two standard errors of sampling are allowed for; gaps below 1e-8 count as equal. "
    "Evaluations and normalised figures are gaps to zero, while rates, and values whose optimum is unknown, get the "
    "allowance for rounding and sampling but no factor. "
    "Otherwise our result is better or worse than the published one. "
    "We cannot tell where almost anything would agree: if noise has doubled the factor; if a rate is allowed over 25 "
    "points; if both sides only ever fail; or if the optimum is so far off that values of either sign would agree, "
    "and ours is not within 10%."
)
VERDICTS = AGREES, BETTER, WORSE, CANNOT_TELL, NOT_RUN = "agrees", "better", "worse", "cannot tell", "not run"
_FACTOR = 1.5
_STANDARD_ERRORS = 2.0
SOLVED = 1e-8  # the CEC competitions' own cut-off
_WIDEST_FACTOR, _WIDEST_POINTS, _CLOSE = 2 * _FACTOR, 25.0, 0.1


def judge(printed: Printed, measured: float, error: float, optimum: float | None, biased: bool = False) -> str:
    """For a figure that is better when lower. `error` is the standard error of the difference.

    The sign of a `biased` function's values means nothing.
    """
    if isnan(printed.value) or isnan(measured):
        return ""
    if optimum is None:
        allowance = printed.rounding + _STANDARD_ERRORS * error
        return _side(measured - printed.value, allowance, vague=allowance > abs(printed.value))
    ours, theirs = max(abs(measured - optimum), SOLVED), abs(printed.value - optimum)
    # Noise widens the factor. Subtracted from the gap, it would let one stray run agree with any tiny figure.
    factor = _FACTOR * (1 + _STANDARD_ERRORS * min(1.0, error / ours))
    if ours > factor * max(theirs + printed.rounding, SOLVED):
        return WORSE
    if factor * ours < theirs - printed.rounding:
        return BETTER
    either_sign = not biased and optimum + theirs / factor < 0 < optimum + theirs * factor
    far_off = either_sign and abs(measured - printed.value) > _CLOSE * abs(printed.value)
    return CANNOT_TELL if far_off or factor > _WIDEST_FACTOR else AGREES


def judge_rate(printed: Printed, paper_runs: int, measured: float, runs: int) -> str:
    """For a percentage that is better when higher, with the pooled standard error of two proportions."""
    if isnan(printed.value) or isnan(measured):
        return ""
    pooled = (printed.value * paper_runs + measured * runs) / (paper_runs + runs)
    allowance = printed.rounding + _STANDARD_ERRORS * sqrt(pooled * (100 - pooled) * (1 / paper_runs + 1 / runs))
    return _side(printed.value - measured, allowance, vague=not pooled or allowance > _WIDEST_POINTS)


def judge_evaluations(printed: Printed, measured: float, error: float, budget: int) -> str:
    """Runs that use their whole budget have only failed."""
    verdict = judge(printed, measured, error, 0.0)
    return CANNOT_TELL if verdict == AGREES and printed.value >= budget else verdict


def _side(shortfall: float, allowance: float, vague: bool) -> str:
    if abs(shortfall) <= allowance:
        return CANNOT_TELL if vague else AGREES
    return WORSE if shortfall > 0 else BETTER

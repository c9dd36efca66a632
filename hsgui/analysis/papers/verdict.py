"""The rule that says whether our figure agrees with a printed one. Never adjust it to get a wanted verdict."""

from math import isnan, sqrt

from hsgui.analysis.papers.published import Printed

RULE = (
    "A cell agrees if the measured and published gaps to the optimum are within a factor of 1.5, once printed rounding "
    "and two standard errors of sampling are allowed for; gaps below 1e-8 count as equal. "
    "Evaluations and normalised figures are gaps to zero, while rates, and values whose optimum is unknown, get the "
    "allowance for rounding and sampling but no factor. "
    "Otherwise our result is better or worse than the published one. "
    "We cannot tell where almost anything would agree: if noise has doubled the factor; if a rate is allowed over 25 "
    "points; if both sides only ever fail; if the optimum is unknown and the allowance exceeds the published value; "
    "or if the optimum is so far off that values of either sign would agree, and ours is not within 10%."
)
AGREES = "agrees"
BETTER = "better"
WORSE = "worse"
CANNOT_TELL = "cannot tell"
NOT_RUN = "not run"
VERDICTS = (AGREES, BETTER, WORSE, CANNOT_TELL, NOT_RUN)

SOLVED = 1e-8  # smaller gaps count as equal; this is the CEC competitions' own cut-off
_FACTOR = 1.5
_STANDARD_ERRORS = 2.0
# With a wider allowance than these, almost anything would agree, so we cannot tell.
_WIDEST_FACTOR = 2 * _FACTOR
_WIDEST_PERCENTAGE_POINTS = 25.0
_CLOSE_SHARE = 0.1  # where values of either sign would agree, ours must be within this share of the printed one


def judge(printed: Printed, measured: float, error: float, optimum: float | None, has_offset: bool = False) -> str:
    """Return the verdict on a figure that is better when lower, or "" if either figure is missing.

    `error` is the standard error of their difference. If the function `has_offset`, a constant is added to it, so the
    sign of its values means nothing.
    """
    if isnan(printed.value) or isnan(measured):
        return ""
    if optimum is None:
        allowance = printed.rounding + _STANDARD_ERRORS * error
        return _judge_difference(measured - printed.value, allowance, too_lenient=allowance > abs(printed.value))
    our_gap = max(abs(measured - optimum), SOLVED)
    their_gap = abs(printed.value - optimum)
    # Sampling error widens the factor. If we subtracted it from our gap instead, one outlying run could make our mean
    # agree with any tiny printed figure.
    factor = _FACTOR * (1 + _STANDARD_ERRORS * min(1.0, error / our_gap))
    if our_gap > factor * max(their_gap + printed.rounding, SOLVED):
        return WORSE
    if factor * our_gap < their_gap - printed.rounding:
        return BETTER
    # With a negative optimum, the range that agrees can include zero, and so values of the wrong sign.
    either_sign_agrees = not has_offset and optimum + their_gap / factor < 0 < optimum + their_gap * factor
    is_far_off = abs(measured - printed.value) > _CLOSE_SHARE * abs(printed.value)
    if (either_sign_agrees and is_far_off) or factor > _WIDEST_FACTOR:
        return CANNOT_TELL
    return AGREES


def judge_rate(printed: Printed, paper_runs: int, measured: float, runs: int) -> str:
    """Return the verdict on a percentage that is better when higher, or "" if either figure is missing.

    Sampling is allowed for by the pooled standard error of two proportions.
    """
    if isnan(printed.value) or isnan(measured):
        return ""
    pooled = (printed.value * paper_runs + measured * runs) / (paper_runs + runs)
    error = sqrt(pooled * (100 - pooled) * (1 / paper_runs + 1 / runs))
    allowance = printed.rounding + _STANDARD_ERRORS * error
    too_lenient = pooled == 0 or allowance > _WIDEST_PERCENTAGE_POINTS
    return _judge_difference(printed.value - measured, allowance, too_lenient)


def judge_evaluations(printed: Printed, measured: float, error: float, budget: int) -> str:
    """Return the verdict on a number of evaluations, or "" if either figure is missing.

    Runs that use their whole budget have failed, so agreeing with them shows nothing.
    """
    verdict = judge(printed, measured, error, optimum=0.0)
    return CANNOT_TELL if verdict == AGREES and printed.value >= budget else verdict


def _judge_difference(shortfall: float, allowance: float, too_lenient: bool) -> str:
    """Return the verdict on how much worse our figure is. If the test is `too_lenient`, passing it shows nothing."""
    if abs(shortfall) <= allowance:
        return CANNOT_TELL if too_lenient else AGREES
    return WORSE if shortfall > 0 else BETTER

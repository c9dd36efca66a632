"""The rule by which every cell is judged. It was fixed before any table was run: do not adjust it to an outcome."""

from math import isnan, sqrt

from hsgui.analysis.papers.published import Printed

RULE = (
    "A cell agrees if the measured and published gaps to the optimum are within a factor of 1.5, once printed rounding "
    "and two standard errors of sampling are allowed for; gaps below 1e-8 count as equal. "
    "Evaluations and normalised figures are gaps to zero, while rates, and values whose optimum is unknown, get the "
    "allowance for rounding and sampling but no factor. "
    "Otherwise our result is better or worse than the published one."
)
_FACTOR = 1.5
_STANDARD_ERRORS = 2.0
_SOLVED = 1e-8  # the CEC competitions' own cut-off


def judge(printed: Printed, measured: float, error: float, optimum: float | None) -> str:
    """For a figure that is better when lower. `error` is the standard error of the difference."""
    if isnan(printed.value) or isnan(measured):
        return ""
    if optimum is None:
        return _side(measured - printed.value, printed.rounding + _STANDARD_ERRORS * error)
    ours, theirs = max(abs(measured - optimum), _SOLVED), abs(printed.value - optimum)
    # Noise widens the factor. Subtracted from the gap, it would let one stray run agree with any tiny figure.
    factor = _FACTOR * (1 + _STANDARD_ERRORS * min(1.0, error / ours))
    if ours > factor * max(theirs + printed.rounding, _SOLVED):
        return "worse"
    return "better" if factor * ours < theirs - printed.rounding else "agrees"


def judge_rate(printed: Printed, paper_runs: int, measured: float, runs: int) -> str:
    """For a percentage that is better when higher, with the pooled standard error of two proportions."""
    if isnan(printed.value) or isnan(measured):
        return ""
    pooled = (printed.value * paper_runs + measured * runs) / (paper_runs + runs)
    error = sqrt(pooled * (100 - pooled) * (1 / paper_runs + 1 / runs))
    return _side(printed.value - measured, printed.rounding + _STANDARD_ERRORS * error)


def _side(shortfall: float, allowance: float) -> str:
    return "agrees" if abs(shortfall) <= allowance else "worse" if shortfall > 0 else "better"

"""How near to the optimum a run must come to be a success, and the words for that.

A test function's values have no unit, and its optimum may be any bias, such as -450, so the gap is absolute.
Any other problem measures something, such as a weight or a cost, so the gap is a share of its optimum.
"""

import math

from hsgui.problems.spec import ProblemSpec
from hsgui.support import checks
from hsgui.support.checks import SettingError
from hsgui.support.numerals import shown

ABSOLUTE_THRESHOLD = 1e-4
WINDOW_THRESHOLD = 0.01  # takes its place in the window, where runs are short
RELATIVE_THRESHOLD = 0.01  # as a share of the optimum
_SHARE_DIGITS = 3  # a percentage with more significant digits is not a round one


def optimum_scale(problem: ProblemSpec) -> float | None:
    """Return the size of the optimum if gaps are judged as a share of it, or None if they are absolute."""
    is_built_in = bool(problem.name)
    if is_built_in and problem.function.constraints is None and not problem.is_design:
        return None
    optimum = problem.build().optimum
    if optimum is None or optimum == 0:
        return None
    return abs(optimum)


def default_threshold(problem: ProblemSpec) -> float:
    """Return the threshold of a problem for which the user has set none."""
    scale = optimum_scale(problem)
    if scale is None:
        return ABSOLUTE_THRESHOLD
    return float(f"{RELATIVE_THRESHOLD * scale:.12g}")  # rounded, since a study's key holds it


def read_threshold(text: str, problem: ProblemSpec) -> float:
    """Read a gap in f, or a share of the problem's optimum such as "2%"."""
    if not text.strip().endswith("%"):
        return checks.real("threshold", text, 0)
    percent = checks.real("threshold", text.strip().removesuffix("%"), 0)
    optimum = problem.build().optimum
    if not optimum:
        state = "is not known" if optimum is None else "is 0"
        raise SettingError(f"a percentage is a share of the optimum, which {state} here: give a gap in f, such as 0.01")
    return float(f"{percent / 100 * abs(optimum):.12g}")


def threshold_text(threshold: float, problem: ProblemSpec) -> str:
    """Return a threshold as `read_threshold` reads it: as a percentage if it is a round share of the scale."""
    scale = optimum_scale(problem)
    if scale is not None and threshold > 0:
        percent = float(f"{100 * threshold / scale:.{_SHARE_DIGITS}g}")
        if math.isclose(percent / 100 * scale, threshold, rel_tol=1e-10):
            return f"{percent:g}%"
    return f"{threshold:.12g}"


def success_in_words(threshold: float, problem: ProblemSpec) -> str:
    """Return the words that complete "runs that end ...", such as "within 1% of the best known f"."""
    if problem.build().optimum is None:
        return "feasible"
    scale = optimum_scale(problem)
    if scale is None:
        return f"within {shown(threshold)} of the best possible f"
    gap = threshold_text(threshold, problem)
    if not gap.endswith("%"):
        gap = f"{shown(threshold)} ({shown(100 * threshold / scale, 2)}%)"
    return f"within {gap} of the best known f"

"""Saying why the best point of a run is not the best in its memory."""

import math

from hsgui.engine.snapshot import Snapshot
from hsgui.support.numerals import shown

_NEW_SAMPLE = "each generation replaces all of it"
_REASONS = {
    "differential": "the memory converged and started again",
    "cma-es": _NEW_SAMPLE,
    "sres": _NEW_SAMPLE,
    "niching": "the niching rule turned it away",
    "archive": "the niches have moved on from it",
    "cpso-h6": "it was put together from parts of several members",
    "hsba": "a bat does not always keep what it finds",
}


def has_lost_best(run: Snapshot) -> bool:
    """Return whether no member is as good as the best point so far."""
    if math.isnan(run.champion_value) or not run.champion_is_feasible:
        return False
    costs = run.sign * run.values
    feasible_costs = costs if run.feasible is None else costs[run.feasible]
    return not (feasible_costs <= run.sign * run.champion_value).any()


def may_lose_best(run: Snapshot) -> bool:
    """Return whether "best" needs qualifying. For a method known to lose it, that holds all through the run."""
    return run.algorithm.name in _REASONS or has_lost_best(run)


def about_two_bests(run: Snapshot) -> str:
    """Explain why the first member's value differs from the best so far. If it does not, return nothing."""
    value = shown(run.objective, run.problem.digits_for(run.objective))
    if run.champion_is_feasible and run.feasible is not None and not run.feasible[run.best] and not run.problem.ranked:
        return f"#{run.best + 1} is infeasible, but leads despite its penalty. The best feasible f so far is {value}."
    if not has_lost_best(run):
        return ""
    reason = _REASONS.get(run.algorithm.name)
    return f"The best so far, f = {value}, is not in the memory" + (f": {reason}." if reason else ".")

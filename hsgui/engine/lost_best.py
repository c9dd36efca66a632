"""Saying why the best point of a run is not the best in its memory."""

import math

from hsgui.engine.snapshot import Snapshot
from hsgui.support.numerals import shown

_NEW_SAMPLE = "each generation replaces all of it"
# The methods that are known to lose their best point, by name, and how each does.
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
    """Return whether the best so far may differ from the best member, so that a label must say which it means.

    For a method that is known to lose its best point, that holds all through the run.
    """
    return run.algorithm.name in _REASONS or has_lost_best(run)


def explain_lost_best(run: Snapshot) -> str:
    """Explain why the best member's value differs from the best so far. If it does not, return ""."""
    value = shown(run.objective, run.problem.digits_for(run.objective))
    leader_is_infeasible = run.feasible is not None and not run.feasible[run.best]
    if leader_is_infeasible and run.champion_is_feasible and not run.problem.ranked:
        return f"#{run.best + 1} is infeasible, but leads despite its penalty. The best feasible f so far is {value}."
    if not has_lost_best(run):
        return ""
    reason = _REASONS.get(run.algorithm.name)
    fact = f"The best so far, f = {value}, is not in the memory"
    return f"{fact}: {reason}." if reason else f"{fact}."

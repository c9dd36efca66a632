"""The caption, which says in words what a generation did, from what the engine recorded."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.core.narration import Role, Trial
from hsgui.algorithms.core.search import BY_HAND, NEIGHBOUR
from hsgui.engine.snapshot import Snapshot
from hsgui.problems.labels import name_and_unit
from hsgui.problems.problem import Problem
from hsgui.support.numerals import Violation, digits_to_tell_apart, shown, signed, variable


class Phrase(NamedTuple):
    """A piece of a caption, with what decides its style."""

    text: str
    role: Role | None = None  # the kind of rule that it is about, which gives its colour
    strong: bool = False
    passed: bool | None = None  # if it states a condition, whether that was met


Caption = list[list[Phrase]]  # lines of phrases

_MOST_LISTED = 10  # named variables whose values are given
_MOST_EXPLAINED = 4  # with more variables listed than this, only those on the map are explained
_MOST_DIGITS = 10
_BROUGHT_BACK = {
    "clamp": ", clamped to the bound",
    "reflect": ", reflected at the bound",
    "redraw": ", then drawn again",
}


def source_variable(snapshot: Snapshot, trial: Trial, j: int) -> int:
    """Return the donor's variable that coordinate j came from. It is j itself, unless the method mixes variables."""
    origin = trial.origins[j]
    matches = np.flatnonzero(snapshot.previous[origin["donor"]] == origin["base"])
    return j if j in matches or not len(matches) else int(matches[0])


def correction(problem: Problem, trial: Trial, j: int) -> str:
    """Return a clause that says why coordinate j is not simply its base plus its step, or else nothing."""
    origin = trial.origins[j]
    wanted = origin["base"] + origin["step"]
    if origin["window"] == NEIGHBOUR or origin["value"] == wanted:
        return ""
    if problem.bounds[j, 0] <= wanted <= problem.bounds[j, 1]:
        return ", rounded to an allowed value"
    return _BROUGHT_BACK[problem.rules.boundary]


def _template(snapshot: Snapshot, trial: Trial, j: int) -> str:
    """Return the words for how coordinate j was made, with fields such as {donor} still to be filled in."""
    origin = trial.origins[j]
    low, high = snapshot.problem.bounds[j]
    if low == high:
        return "because it is fixed"
    if origin["window"] != NEIGHBOUR:
        return snapshot.algorithm.narration.rule(int(origin["rule"])).phrase
    if origin["step"] == 0:
        return "from {donor}’s {base}, already the last allowed value"
    direction = "up" if origin["step"] > 0 else "down"
    return "from {donor}’s {base}, one step " + direction


def coordinate(snapshot: Snapshot, trial: Trial, j: int) -> Phrase:
    """Give a trial's value of variable j, and say how it was made."""
    problem = snapshot.problem
    origin = trial.origins[j]
    rule = snapshot.algorithm.narration.rule(int(origin["rule"]))
    base = float(origin["base"])
    value = float(origin["value"])
    digits = min(digits_to_tell_apart(base, value), _MOST_DIGITS)
    how = _template(snapshot, trial, j).format(
        donor=f"#{origin['donor'] + 1}",
        source=variable(source_variable(snapshot, trial, j)),
        base=shown(base, digits),
        step=signed(float(origin["step"])),
        window=shown(origin["window"], 3),
    )
    return Phrase(f"{problem.name_of(j)} = {shown(value, digits)} {how}{correction(problem, trial, j)}.", rule.role)


def _member_value(snapshot: Snapshot, member: int) -> str:
    """Return a clause that gives a member's value, such as "with f = 1.5"."""
    value = snapshot.value_of(member)
    if snapshot.problem.is_penalised and not snapshot.feasible[member]:
        return f"with f + penalty = {shown(value)}"
    return f"({shown(value)})" if isinstance(value, Violation) else f"with f = {shown(value)}"


def _listed(problem: Problem, variables: Sequence[int]) -> list[int]:
    """Return the variables to write out: those on the map, and as many named ones as there is room for."""
    if not problem.instance.names:
        return list(variables)
    others = [j for j in range(min(problem.dim, _MOST_LISTED)) if j not in variables]
    return sorted([*variables, *others[: _MOST_LISTED - len(variables)]])


def _left_out(count: int) -> str:
    return f"(+{count:,}\N{NO-BREAK SPACE}more)"


def _best_point(snapshot: Snapshot, variables: Sequence[int]) -> str:
    """Write out the coordinates of the best point so far, with their names and units."""
    problem = snapshot.problem
    listed = _listed(problem, variables)
    values = []
    for j in listed:
        name, unit = name_and_unit(problem.name_of(j))
        value = f"{name} = {shown(snapshot.champion[j])} {unit}"
        values.append(value.strip().replace(" ", "\N{NO-BREAK SPACE}"))
    if len(listed) == problem.dim:
        return ", ".join(values)
    return f"{', '.join(values)} {_left_out(problem.dim - len(listed))}"


def _value_only(snapshot: Snapshot, trial: Trial, j: int) -> Phrase:
    """Give a coordinate's value. Only its colour and mark say which rule made it."""
    name, _ = name_and_unit(snapshot.problem.name_of(j))
    rule = snapshot.algorithm.narration.rule(int(trial.origins[j]["rule"]))
    return Phrase(f"{name} = {shown(trial.x[j])}", rule.role)


def _how_it_was_made(snapshot: Snapshot, trial: Trial, variables: Sequence[int]) -> list[Phrase]:
    """Say how a trial's coordinates were made. With several trials, there is room only for those on the map."""
    listed = _listed(snapshot.problem, variables) if len(snapshot.featured) == 1 else list(variables)
    explained = listed if len(listed) <= _MOST_EXPLAINED else variables
    phrases = [coordinate(snapshot, trial, j) for j in explained]
    phrases += [_value_only(snapshot, trial, j) for j in listed if j not in explained]
    if len(listed) < len(trial.x):
        phrases.append(Phrase(_left_out(len(trial.x) - len(listed))))
    return phrases


def caption(snapshot: Snapshot, variables: Sequence[int]) -> Caption:
    """Explain the latest generation. `variables` are those on the map; others appear only if they have names."""
    if snapshot.finished:
        return _about_the_end(snapshot, variables)
    if snapshot.generation == 0:
        return _about_the_start(snapshot)
    lines = [line for trial in snapshot.featured for line in _about_trial(snapshot, trial, variables)]
    if snapshot.trial_count > len(snapshot.featured) and lines:
        lines[-1].append(Phrase(f"({len(snapshot.featured)} of this generation’s {snapshot.trial_count:,} trials.)"))
    return lines


def _about_the_start(snapshot: Snapshot) -> Caption:
    best = Phrase(f"The best is #{snapshot.best + 1} {_member_value(snapshot, snapshot.best)};")
    worst = Phrase(f"the worst is #{snapshot.worst + 1} {_member_value(snapshot, snapshot.worst)}.")
    return [[Phrase(f"The memory starts as {len(snapshot.memory):,} random points.")], [best, worst]]


def _about_the_end(snapshot: Snapshot, variables: Sequence[int]) -> Caption:
    if np.isnan(snapshot.champion_value):
        return [[Phrase("The function was undefined at every point tried.", strong=True)]]
    value = shown(snapshot.objective, snapshot.problem.digits_for(snapshot.objective))
    verdict = "The best is" if snapshot.champion_is_feasible else "Nothing was feasible. The best is"
    found = f"{verdict} f = {value}, at {_best_point(snapshot, variables)}"
    return [[Phrase(f"Finished after {snapshot.nfev:,} evaluations.", strong=True)], [Phrase(found)]]


def _about_trial(snapshot: Snapshot, trial: Trial, variables: Sequence[int]) -> Caption:
    """Say how a candidate was made, which conditions it met, and what became of it."""
    narration = snapshot.algorithm.narration
    making = _how_it_was_made(snapshot, trial, variables)
    if trial.move == BY_HAND:
        moved = f"You moved #{trial.slot + 1}: f = {shown(trial.value)}, for one evaluation."
        return [making, [Phrase(moved, strong=True)]]
    conditions = [Phrase(check.text, passed=check.passed) for check in narration.checks(trial)]
    verdict = Phrase(narration.verdict_on(trial), strong=trial.kept or bool(conditions))
    if trial.move in narration.moves:
        return [[Phrase(f"{narration.moves[trial.move]}:", strong=True), *making, verdict]]
    return [making, conditions, [verdict]] if conditions else [making, [verdict]]

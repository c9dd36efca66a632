"""A generation in words, from what the engine recorded."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hsgui.algorithms.narration import Role, Trial
from hsgui.algorithms.search import BY_HAND, NEIGHBOUR
from hsgui.engine.snapshot import Snapshot
from hsgui.numerals import Violation, digits_to_tell_apart, shown, signed, variable
from hsgui.problems.problem import Problem


class Phrase(NamedTuple):
    text: str
    role: Role | None = None
    strong: bool = False
    passed: bool | None = None  # for a condition


Caption = list[list[Phrase]]


_BROUGHT_BACK = {
    "clamp": ", clamped to the bound",
    "reflect": ", reflected at the bound",
    "redraw": ", then drawn again",
}


def source_variable(snapshot: Snapshot, trial: Trial, j: int) -> int:
    """The donor's variable that coordinate j came from: j itself, except where an algorithm mixes variables."""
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


def coordinate(snapshot: Snapshot, trial: Trial, j: int) -> Phrase:
    origin = trial.origins[j]
    rule = snapshot.algorithm.narration.rule(int(origin["rule"]))
    base, step, value = float(origin["base"]), float(origin["step"]), float(origin["value"])
    digits = min(digits_to_tell_apart(base, value), 10)
    phrase = rule.phrase
    if origin["window"] == NEIGHBOUR:
        phrase = "from {donor}’s {base}, " + (
            f"one step {'up' if step > 0 else 'down'}" if step else "already the last allowed value"
        )
    if snapshot.problem.bounds[j, 0] == snapshot.problem.bounds[j, 1]:
        phrase = "because it is fixed"
    how = phrase.format(
        donor=f"#{origin['donor'] + 1}",
        source=variable(source_variable(snapshot, trial, j)),
        base=shown(base, digits),
        step=signed(step),
        window=shown(origin["window"], 3),
    )
    problem = snapshot.problem
    return Phrase(f"{problem.name_of(j)} = {shown(value, digits)} {how}{correction(problem, trial, j)}.", rule.role)


def _standing(snapshot: Snapshot, member: int) -> str:
    value = snapshot.value_of(member)
    if snapshot.problem.is_penalised and not snapshot.feasible[member]:
        return f"with f + penalty = {shown(value)}"
    return f"({shown(value)})" if isinstance(value, Violation) else f"with f = {shown(value)}"


def caption(snapshot: Snapshot, variables: Sequence[int]) -> Caption:
    """Lines that explain the latest generation in the given variables."""
    if snapshot.finished and np.isnan(snapshot.champion_value):
        return [[Phrase("The function was undefined at every point tried.", strong=True)]]
    if snapshot.finished:
        where = [
            f"{snapshot.problem.name_of(j)} = {shown(snapshot.champion[j])}".replace(" ", "\N{NO-BREAK SPACE}")
            for j in variables
        ]
        where += ["…"] * (len(snapshot.champion) > len(variables))
        value = shown(snapshot.objective, snapshot.problem.digits_for(snapshot.objective))
        verdict = "The best is" if snapshot.champion_is_feasible else "Nothing was feasible. The best is"
        found = f"{verdict} f = {value}, at {', '.join(where)}"
        return [[Phrase(f"Finished after {snapshot.nfev:,} evaluations.", strong=True)], [Phrase(found)]]
    if snapshot.generation == 0:
        best, worst = snapshot.best, snapshot.worst
        return [
            [Phrase(f"The memory starts as {len(snapshot.memory):,} random points.")],
            [
                Phrase(f"The best is #{best + 1} {_standing(snapshot, best)};"),
                Phrase(f"the worst is #{worst + 1} {_standing(snapshot, worst)}."),
            ],
        ]
    lines = [line for trial in snapshot.featured for line in _story(snapshot, trial, variables)]
    if snapshot.trial_count > len(snapshot.featured) and lines:
        lines[-1].append(Phrase(f"({len(snapshot.featured)} of this generation’s {snapshot.trial_count:,} trials.)"))
    return lines


def _story(snapshot: Snapshot, trial: Trial, variables: Sequence[int]) -> Caption:
    narration = snapshot.algorithm.narration
    making = [coordinate(snapshot, trial, j) for j in variables]
    if (others := len(trial.x) - len(variables)) > 0:
        making.append(Phrase(f"(+{others:,}\N{NO-BREAK SPACE}more)"))
    if trial.move == BY_HAND:
        moved = f"You moved #{trial.slot + 1}: f = {shown(trial.value)}, for one evaluation."
        return [making, [Phrase(moved, strong=True)]]
    conditions = [Phrase(check.text, passed=check.passed) for check in narration.checks(trial)]
    verdict = Phrase(narration.verdict_on(trial), strong=trial.kept or bool(conditions))
    if trial.move in narration.moves:
        return [[Phrase(f"{narration.moves[trial.move]}:", strong=True), *making, verdict]]
    return [making, conditions, [verdict]] if conditions else [making, [verdict]]

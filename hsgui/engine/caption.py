"""A generation in words, from what the engine recorded."""

from collections.abc import Sequence
from typing import NamedTuple

from hsgui.algorithms.narration import Narration, Role, Trial
from hsgui.engine.snapshot import Snapshot
from hsgui.numerals import digits_to_tell_apart, shown, signed, variable


class Phrase(NamedTuple):
    text: str
    role: Role | None = None
    strong: bool = False
    passed: bool | None = None  # for a condition


Caption = list[list[Phrase]]


def coordinate(narration: Narration, trial: Trial, j: int) -> Phrase:
    origin = trial.origins[j]
    rule = narration.rule(int(origin["rule"]))
    base, step, value = float(origin["base"]), float(origin["step"]), float(origin["value"])
    digits = min(digits_to_tell_apart(base, value), 10)
    how = rule.phrase.format(
        donor=f"#{origin['donor'] + 1}", base=shown(base, digits), step=signed(step), window=shown(origin["window"], 3)
    )
    clamped = ", clamped to the bound" if value != base + step else ""
    return Phrase(f"{variable(j)} = {shown(value, digits)} {how}{clamped}.", rule.role)


def caption(snapshot: Snapshot, variables: Sequence[int]) -> Caption:
    """Lines that explain the latest generation in the given variables."""
    if snapshot.generation == 0:
        best, worst = snapshot.best, snapshot.worst
        return [
            [Phrase(f"The memory starts as {len(snapshot.memory):,} random points.")],
            [
                Phrase(f"The best is #{best + 1} with f = {shown(snapshot.values[best])};"),
                Phrase(f"the worst is #{worst + 1} with f = {shown(snapshot.values[worst])}."),
            ],
        ]
    narration = snapshot.algorithm.narration
    lines: Caption = []
    for trial in snapshot.featured:
        lines.append([coordinate(narration, trial, j) for j in variables])
        if (others := len(trial.x) - len(variables)) > 0:
            lines[-1].append(Phrase(f"({others:,} more not shown.)"))
        conditions = [Phrase(check.text, passed=check.passed) for check in narration.checks(trial)]
        lines.append([*conditions, Phrase(narration.verdict(trial), strong=trial.kept)])
    return lines

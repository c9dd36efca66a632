"""Which line of an algorithm's pseudocode a stage is at."""

from collections.abc import Sequence

import numpy as np

from hsgui.algorithms.core.narration import Line
from hsgui.algorithms.core.tracing import COPIED, PITCHED
from hsgui.playback.story.model import Act, DrawDiagram, StoryStage

# In the order of the lines that test them, which is also that of the codes in `trial.refusal`.
_CONDITIONS = (Act.COMPARE, Act.COUNT_NEIGHBOURS, Act.NEIGHBOURS_MEAN)


def _line_of_rule(lines: Sequence[Line], *rules: int) -> tuple[int, ...]:
    """Find the line that has all these rules and the fewest others. Of several, it is the last, the innermost."""
    fitting = [number for number, line in enumerate(lines) if set(rules) <= set(line.rules)]
    fitting.sort(key=lambda number: (len(lines[number].rules), -number))
    return tuple(fitting[:1])


def _line_naming(lines: Sequence[Line], name: str) -> tuple[int, ...]:
    """Find the line on which a draw against the probability of that name is made."""
    for number, line in enumerate(lines):
        if name.casefold() in map(str.casefold, line.chances):
            return (number,)
    return ()


def _judging_lines(lines: Sequence[Line]) -> tuple[list[int], tuple[int, ...]]:
    """Find the lines that test the candidate, and those that keep it. The tests stand just above the keeping."""
    keeping = tuple(number for number, line in enumerate(lines) if line.if_kept)
    testing: list[int] = []
    for number in reversed(range(keeping[0] if keeping else 0)):
        if lines[number].rules:
            break
        testing.insert(0, number)
    return testing, keeping


def lines_at(stage: StoryStage, lines: Sequence[Line]) -> tuple[int, ...]:
    """Return the numbers of the lines to light during a stage of a trial."""
    if stage.act is Act.SPREAD:
        return (0,)
    if stage.record is None:
        return ()
    trial = stage.record.trial
    testing, keeping = _judging_lines(lines)
    if stage.act is Act.VERDICT and trial.kept and keeping:
        return keeping
    if stage.act in (Act.EVALUATE, Act.VERDICT, *_CONDITIONS) and keeping:
        if stage.act is Act.VERDICT:
            condition = trial.refusal
        elif stage.act is Act.EVALUATE:
            condition = 0
        else:
            condition = _CONDITIONS.index(stage.act)
        return tuple(testing[condition : condition + 1]) or keeping
    if stage.act is Act.ARROW:
        furthest_moved = int(np.abs(trial.origins["step"]).argmax())
        return _line_of_rule(lines, int(trial.origins["rule"][furthest_moved]))
    rule = int(trial.origins["rule"][stage.index])
    if isinstance(stage.diagram, DrawDiagram):
        return _line_naming(lines, stage.diagram.wording.name) or _line_of_rule(lines, rule)
    if stage.act is Act.DONOR and rule in (COPIED, PITCHED):
        return _line_of_rule(lines, COPIED, PITCHED) or _line_of_rule(lines, rule)
    return _line_of_rule(lines, rule)

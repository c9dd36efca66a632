"""Putting a trial's random draws into words, and finding the variable that each was made for."""

from collections.abc import Mapping
from typing import NamedTuple

from hsgui.algorithms.core.narration import QUESTIONS, Wording
from hsgui.algorithms.core.parameters import Parameter, Value
from hsgui.algorithms.core.tracing import ABOUT_WHOLE_TRIAL, Question
from hsgui.engine.records import Draw, TrialRecord
from hsgui.support.numerals import shown

_FEWEST_DIGITS = 2
_FEWEST_PROBABILITY_DIGITS = 3
_ALL_DIGITS = 17  # enough for any float


class VariableDraws(NamedTuple):
    """The draws around the setting of one variable."""

    variable: int
    before: list[Draw]
    after: list[Draw]  # chances to change the value once more, which did not come up


def _count_trailing(draws: list[Draw], first_probabilities: set[float]) -> int:
    """Count the draws at the start of the list that still concern the previous variable.

    Code may set a value and then draw for a change to it. If that draw fails, it stands in the log just before the
    next variable's. It is recognised by its probability, which is not among those of the trial's first variable.
    """
    for count, draw in enumerate(draws):
        if draw.question is not Question.UNNAMED or draw.probability in first_probabilities:
            return count
    return 0 if first_probabilities else len(draws)


def draws_by_variable(record: TrialRecord) -> list[VariableDraws]:
    """Group a trial's draws by variable, with the variables in the order in which they were set."""
    groups: list[VariableDraws] = []
    first_probabilities: set[float] = set()
    start = 0
    for variable in sorted(range(len(record.draws_before)), key=record.draws_before.__getitem__):
        end = record.draws_before[variable]
        draws = [draw for draw in record.draws[start:end] if draw.question not in ABOUT_WHOLE_TRIAL]
        start = end
        if groups:
            trailing = _count_trailing(draws, first_probabilities)
            groups[-1].after.extend(draws[:trailing])
            draws = draws[trailing:]
        else:
            first_probabilities = {draw.probability for draw in draws if draw.question is not Question.WHICH_MEMBER}
        groups.append(VariableDraws(variable, draws, []))
    groups[-1].after.extend(record.draws[start:])
    return groups


def could_go_either_way(draw: Draw) -> bool:
    """Whether the draw is against a probability, and could have fallen on either side of it."""
    return draw.question is not Question.WHICH_MEMBER and 0 < draw.probability < 1


def wording_of(draw: Draw, settings: Mapping[Parameter, Value]) -> Wording:
    """Return a draw's declared words, or else name it after the parameters that have its probability as their value."""
    if draw.question in QUESTIONS:
        return QUESTIONS[draw.question]
    names = [
        parameter.label
        for parameter, value in settings.items()
        if value == draw.probability and parameter.low >= 0 and parameter.high <= 1
    ]
    return Wording(" or ".join(names))


def draw_in_words(draw: Draw, wording: Wording) -> str:
    """Say, for example, "random number 0.41 is below HMCR 0.92, so copy from the memory"."""
    digits = _FEWEST_DIGITS
    while digits < _ALL_DIGITS and not _rounding_keeps_side(draw, digits):
        digits += 1
    side = "below" if draw.is_below else "above"
    threshold = f"{wording.name} {shown(draw.probability, max(digits, _FEWEST_PROBABILITY_DIGITS))}".strip()
    consequence = wording.below if draw.is_below else wording.above
    words = f"random number {shown(draw.number, digits)} is {side} {threshold}"
    return f"{words}, so {consequence}" if consequence else words


def _rounding_keeps_side(draw: Draw, digits: int) -> bool:
    """Return whether the number, rounded to so many digits, still lies on the same side of the probability."""
    number = float(f"{draw.number:.{digits}g}")
    probability = float(f"{draw.probability:.{max(digits, _FEWEST_PROBABILITY_DIGITS)}g}")
    return number < probability if draw.is_below else number > probability

"""Finding a leading min or max that may name the goal, and not the least or greatest over the variables."""

from collections.abc import Iterator

from hsgui.formula.foreign import explanations
from hsgui.formula.foreign.clues import Clash, Clues
from hsgui.formula.foreign.explanations import TEXTBOOK
from hsgui.formula.meaning.values import Array
from hsgui.formula.text.goal import stated_goal
from hsgui.formula.tokens.token import OPENERS
from hsgui.formula.tokens.words import REDUCTIONS


def goal_clashes(clues: Clues) -> Iterator[Clash]:
    """Yield a clash if the formula begins as min x^2 + y^2 or max 3x + 2y does."""
    tokens = clues.tokens
    word = tokens[0]
    end = tokens.stop
    if tokens.source.is_constraint or word.kind != "function" or word.text not in ("min", "max"):
        return
    if stated_goal(tokens.source.code, "max"):  # max_x x^2, where x would be an index
        yield Clash(explanations.GOAL_MAX, TEXTBOOK, 0, 0)
    if tokens.notation.code or not clues.is_aggregate(0) or tokens.at(1).kind == "_":
        return
    bracketed = tokens.at(1).kind in OPENERS and not tokens.gap(1)
    has_another = any(tokens.at(place).text in ("min", "max") for place in tokens.level(1))  # max x - min x
    if has_another or (bracketed and tokens.closers[1] < end - 1):
        return
    operand = _outside_sums(clues, end if bracketed else _end_of_first_term(clues))
    if any(tokens[place].text in ("i", "xi") for place in operand):
        return
    of_vector = any(map(clues.is_whole_vector, operand))
    of_sizes = tokens.at(1).kind == "|" or tokens.at(1).text == "abs"
    if of_vector and not tokens.has_y and (bracketed or of_sizes):
        return
    of_other_vector = clues.has_list or any(isinstance(value, Array) for value in clues.findings.names.values())
    if word.text == "max" and not of_other_vector:
        yield Clash(explanations.GOAL_MAX, TEXTBOOK, 0, 0)
    elif word.text == "min" and of_vector:  # the least of one number is that number, so both readings agree
        yield Clash(explanations.GOAL_MIN, TEXTBOOK, 0, 0)


def _end_of_first_term(clues: Clues) -> int:
    tokens = clues.tokens
    signs = (place for place in tokens.level(1) if clues.is_binary(place, "+", "-"))
    return next(signs, tokens.stop)


def _outside_sums(clues: Clues, end: int) -> list[int]:
    """Return the places from 1 to `end` that no later sum, mean, norm or the like takes in."""
    tokens = clues.tokens
    places = []
    for place in range(1, end):
        token = tokens[place]
        if token.kind in ("∑", "∏", "‖") or (token.text in REDUCTIONS and tokens.at(place + 1).kind not in OPENERS):
            break
        callers = [caller for caller in clues.callers(place) if caller > 0 and clues.is_aggregate(caller)]
        if not any(tokens[caller].text in REDUCTIONS for caller in callers):
            places.append(place)
    return places

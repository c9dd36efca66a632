"""Finding subscripts, calls, names and numbers that another language reads differently."""

import re
from collections.abc import Iterator

from hsgui.formula.foreign import explanations
from hsgui.formula.foreign.clues import Clash, Clues
from hsgui.formula.foreign.explanations import MATLAB, PYTHON, TEXTBOOK
from hsgui.formula.meaning.values import element
from hsgui.formula.syntax.loops import find_clause
from hsgui.formula.tokens.words import CONSTANTS


def subscript_clashes(clues: Clues, opener: int) -> Iterator[Clash]:
    """Yield any clash of the subscript in square brackets that opens here."""
    tokens = clues.tokens
    if clues.surely_python:
        return
    span = opener - 1, tokens.closers[opener]
    has_range = any(clues.is_binary(place, ":") for place in range(opener, tokens.closers[opener]))
    negative = tokens.at(opener + 1).kind == "-"
    if has_range and tokens.notation.python:
        has_sum = any(clues.is_binary(place, "+", "-") for place in tokens.level(opener + 1))
        yield Clash(explanations.SLICE + (explanations.R_SLICE if has_sum and clues.could_be_r else ""), PYTHON, *span)
    elif negative:
        if clues.could_be_r and clues.may_be_aggregated(opener):
            yield Clash(explanations.LEFT_OUT, PYTHON, *span)
    elif tokens.at(opener - 1).kind == ")" and tokens.at((clues.enclosure(opener - 2) or 0) - 1).text == "size":
        yield Clash(explanations.SIZE, MATLAB, *span)
    elif tokens.notation.from_zero and not _has_python_range(clues):
        yield Clash(explanations.SUBSCRIPT, PYTHON, *span)


def _has_python_range(clues: Clues) -> bool:
    return any(token.kind == "function" and token.text == "range" for token in clues.tokens)


def call_clashes(clues: Clues, place: int) -> Iterator[Clash]:
    """Yield any clash of the call whose function stands here."""
    tokens = clues.tokens
    name = tokens[place].text
    opener = place + 1
    span = (place, tokens.closers[opener])
    commas = [] if _has_only_decimal_commas(clues, opener) else tokens.inside(opener, ",")
    count = len(commas) + 1
    in_mathematica = explanations.MATHEMATICA_CALLS.get((name, count))
    in_spreadsheet = explanations.SPREADSHEET_CALLS.get((tokens.typed(place).lower(), count))
    if in_mathematica and clues.is_mathematica_call(place):
        yield Clash(in_mathematica, PYTHON, *span)
    elif in_spreadsheet and clues.is_spreadsheet_call(place):
        if not clues.surely_python:
            yield Clash(in_spreadsheet, PYTHON, *span)
    elif not (clues.surely_python or find_clause(tokens, opener + 1)):
        yield from _plain_call(clues, place, commas)


def _has_only_decimal_commas(clues: Clues, opener: int) -> bool:
    """Return whether the bracket has commas, and all were read as decimal."""
    commas = clues.tokens.inside(opener, ",")
    return bool(commas) and all(place in clues.findings.decimal_commas for place in commas)


def _plain_call(clues: Clues, place: int, commas: list[int]) -> Iterator[Clash]:
    """Yield any clash of a call that is written neither as Mathematica's nor as a spreadsheet's."""
    tokens = clues.tokens
    name = tokens[place].text
    closer = tokens.closers[place + 1]
    within = range(place + 2, closer)
    if name == "log" and len(commas) == 1 and not clues.is_spreadsheet_call(place):
        # Nobody takes the logarithm of a constant to a base that varies, so log(x, 2) has one plausible reading.
        first_varies = _varies(clues, range(place + 2, commas[0]))
        second_varies = _varies(clues, range(commas[0], closer))
        if second_varies or not first_varies:
            yield Clash(explanations.LOG_BASE, PYTHON, place, closer)
    elif name == "enumerate" and not commas:
        yield Clash(explanations.ENUMERATE, PYTHON, place, closer)
    elif name == "range" and len(commas) == 1 and re.search(r"\^|\blength\(", tokens.source.code):
        yield Clash(explanations.JULIA_RANGE, PYTHON, place, closer)
    elif name in ("sum", "prod") and commas and not tokens.has("for"):
        of_vector = any(clues.is_whole_vector(each) or tokens[each].kind in ("defined", ":") for each in within)
        if tokens.typed(place).isupper() or (clues.could_be_r and not of_vector):
            yield Clash(explanations.SECOND_TERM, MATLAB, place, closer)
    elif name in ("min", "max") and commas and _takes_x_for_x1(clues, place):
        yield Clash(explanations.EXTREME_OF_ALL, TEXTBOOK, place, closer)


def _takes_x_for_x1(clues: Clues, place: int) -> bool:
    """Return whether a call outside any sum has a plain x, in a text that treats x as a vector elsewhere."""
    tokens = clues.tokens
    if not (clues.could_be_r or clues.looks_like_mathematica) or tokens.has_y:
        return False
    plain = [each for each in range(place, tokens.closers[place + 1]) if clues.is_whole_vector(each)]
    return clues.has_aggregate and not all(map(clues.may_be_aggregated, plain))


def _varies(clues: Clues, places: range) -> bool:
    """Return whether any of these tokens names something other than a constant."""
    for token in (clues.tokens[place] for place in places):
        value = clues.findings.names.get(token.text)
        if token.kind == "defined" and (value is None or element(value).value is None):
            return True
        if token.kind == "name" and token.text not in CONSTANTS:
            return True
    return False


def value_clashes(clues: Clues, place: int) -> Iterator[Clash]:
    """Yield any clash of the name, number or brace that stands here."""
    tokens = clues.tokens
    token = tokens[place]
    typed = tokens.typed(place)
    touches = tokens.at(place + 1).kind if token.kind == "name" and not tokens.gap(place + 1) else ""
    if tokens.notation.latex:
        return
    if typed == "N" and touches == "[":
        yield Clash(explanations.NUMERICAL, TEXTBOOK, place, tokens.closers[place + 1])
    elif typed == "dim" and touches == "(" and tokens.at(place + 3).kind == ")" and clues.is_whole_vector(place + 2):
        yield Clash(explanations.DIM, TEXTBOOK, place, place + 3)
    elif not clues.looks_like_mathematica:
        return
    elif typed == "I" and token.kind == "name":
        yield Clash(explanations.IMAGINARY, TEXTBOOK, place, place)
    elif token.kind == "number" and re.search("E[-+]", typed):
        yield Clash(explanations.E_NOTATION, PYTHON, place, place)
    elif token.kind == "{" and tokens.at(place - 1).kind != "^" and _has_only_decimal_commas(clues, place):
        yield Clash(explanations.BRACED_LIST, TEXTBOOK, place, tokens.closers[place])

"""Finding operators that another language reads differently."""

import re
from collections.abc import Iterator

from hsgui.formula.foreign import explanations
from hsgui.formula.foreign.clues import Clash, Clues
from hsgui.formula.foreign.explanations import MATLAB, PYTHON, TEXTBOOK

_R_OPERATOR = re.compile(r"(?<=[\w)\]]) *(%[/*]?%)(?= *[\w(-])")


def operator_clashes(clues: Clues, place: int) -> Iterator[Clash]:
    """Yield any clash of the operator that stands here."""
    tokens = clues.tokens
    kind = tokens[place].kind
    typed = tokens.typed(place)
    before = tokens.at(place - 1)
    after = tokens.at(place + 1)
    if clues.surely_python:
        return
    if kind == "%" and _may_be_percentage(clues, place):
        yield Clash(explanations.PERCENT, PYTHON, place - 1, place)
    elif kind == "%" and clues.looks_like_julia:
        yield Clash(explanations.REMAINDER, PYTHON, place, place)
    elif kind == "//" and tokens.typed(place + 1) == "N" and tokens.at(place + 2).kind == "stop":
        yield Clash(explanations.NUMERICAL, TEXTBOOK, place, place + 1)
    elif kind == "//" and _is_whole_number(clues, place - 1) and _is_whole_number(clues, place + 1):
        in_subscript = tokens.at(clues.enclosure(place) or -1).kind == "["
        if not in_subscript and (before.kind == "number" or clues.looks_like_julia):
            yield Clash(explanations.FRACTION, PYTHON, place - 1, place + 1)
    elif typed == "÷" and clues.looks_like_julia:
        yield Clash(explanations.WHOLE_DIVISION, TEXTBOOK, place, place)
    elif typed == "⋅" and clues.is_whole_vector(place + 1):
        if clues.is_whole_vector(place - 1) or clues.looks_like_julia:
            yield Clash(explanations.DOT, TEXTBOOK, place, place)
    elif kind in ("/", "^") and typed.isascii() and clues.looks_like_julia:
        number = place + 2 if after.kind == "-" else place + 1
        if clues.is_coefficient(number):
            yield Clash(explanations.COEFFICIENT, TEXTBOOK, place, number + 1)
    elif kind == ":" and clues.could_be_r and _has_loose_range_end(clues, place):
        yield Clash(explanations.RANGE_ENDS, MATLAB, place, place)


def _may_be_percentage(clues: Clues, place: int) -> bool:
    """Return whether a % is like that of 50% + y or 50% x, and unlike that of 7%2 or x % 2."""
    tokens = clues.tokens
    if tokens.gap(place):
        return False
    is_number = tokens.at(place - 1).kind == "number"
    return tokens.at(place + 1).kind in ("+", "-") or (is_number and bool(tokens.gap(place + 1)))


def _is_whole_number(clues: Clues, place: int) -> bool:
    """Return whether the token is n or a whole number, other than a subscript or an exponent."""
    tokens = clues.tokens
    token = tokens.at(place)
    if token.kind == "name":
        return token.text in ("n", "d", "i")
    return token.text.isdecimal() and tokens.at(place - 1).kind not in ("name", "defined", "_", "^")


def _has_loose_range_end(clues: Clues, colon: int) -> bool:
    """Return whether R, whose colon binds more tightly than arithmetic, would cut the range elsewhere."""
    tokens = clues.tokens
    opener = clues.enclosure(colon)
    if opener is None or tokens[opener].kind != "(" or tokens.inside(opener, "="):
        return False
    if not any(clues.is_binary(place, "+", "-", "*", "/") for place in tokens.level(opener + 1)):
        return False
    # These have an element for each variable as we read them, and not as R does.
    words = "".join(token.text for token in tokens.items[opener + 1 : tokens.closers[opener]])
    return not re.fullmatch(r"0:(?:n|d|len\(x\))-1|2:(?:n|d|len\(x\))\+1", words, re.I)


def vector_product_clashes(clues: Clues) -> Iterator[Clash]:
    """Yield a clash for each a*b that we read as a dot product, in a text that could be R."""
    if not clues.has_only_r_operators:
        return
    for place, end in clues.findings.matrix_products:
        if clues.may_be_aggregated(place) and not _is_all_of_a_sum(clues, place, end):
            yield Clash(explanations.VECTOR_PRODUCT, MATLAB, place, place)


def _is_all_of_a_sum(clues: Clues, place: int, end: int) -> bool:
    """Return whether the product that ends before `end` is like sum(0.5*(1:n)*x), which is the same either way."""
    tokens = clues.tokens
    opener = clues.enclosure(place)
    if opener is None or tokens.at(opener - 1).text != "sum":
        return False
    if any(clues.is_binary(each, "+", "-") for each in tokens.level(opener + 1)):
        return False
    later = range(end, tokens.closers[opener])
    return not any(clues.is_whole_vector(each) or tokens[each].kind in ("defined", ":") for each in later)


def spreadsheet_power_clashes(clues: Clues) -> Iterator[Clash]:
    """Yield a clash for each -a^b and a^b^c, which a spreadsheet groups from the left."""
    tokens = clues.tokens
    for place, token in enumerate(tokens):
        is_sign = token.kind == "-" and not clues.is_binary(place, "-")
        if not (is_sign or token.kind == "^"):
            continue
        caret = _after_atom(clues, place + 1)
        if tokens.at(caret).kind != "^":
            continue
        is_odd = re.fullmatch(r"\d*[13579]", tokens.at(caret + 1).text) and tokens.at(caret + 1).kind == "number"
        if not is_sign:
            yield Clash(explanations.POWER_CHAIN, TEXTBOOK, place, caret)
        elif not is_odd:
            yield Clash(explanations.NEGATED_BASE, TEXTBOOK, place, caret)


def _after_atom(clues: Clues, place: int) -> int:
    """Return the place after the number, variable, bracket or call that begins here, with any sign."""
    tokens = clues.tokens
    while tokens.at(place).kind in ("+", "-", "function"):
        place += 1
    if tokens.at(place).kind == "name" and tokens.at(place + 1).kind == "number":
        return place + 2
    return tokens.after(place)


def r_operator_in_comment(clues: Clues) -> tuple[int, int] | None:
    """Return where R's %% or the like was taken for the start of a MATLAB comment."""
    tokens = clues.tokens
    if clues.surely_matlab or ".^" in tokens.source.code or not tokens.source.guess.percent_comments:
        return None
    for line in re.finditer(r"^[^%#\n]*(?=%)", tokens.source.typed, re.M):
        if found := _R_OPERATOR.match(tokens.source.typed, len(line[0].rstrip()) + line.start()):
            return found.span(1)
    return None

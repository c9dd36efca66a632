"""Deciding whether a comma between two digits is a decimal comma or a separator. Where both fit, it is in doubt."""

import re

from hsgui.formula.errors import FormulaError
from hsgui.formula.syntax.context import Context, Within
from hsgui.formula.syntax.cursor import Cursor
from hsgui.formula.text.doubts import Doubt
from hsgui.formula.tokens.token import NAMES, OPENERS, Tokens


def could_be_decimal(tokens: Tokens, comma: int) -> bool:
    """Return whether a comma could be that of 0,5. One after a subscript, as in x1,2, could not."""
    if comma == 0 or tokens.notation.program:
        return False
    whole = tokens[comma - 1]
    fraction = tokens[comma + 1]
    if tokens[comma].text != "," or whole.kind != "number" or fraction.kind != "number":
        return False
    before = tokens[comma - 3] if tokens[comma - 2].kind == "_" else tokens[comma - 2]
    if comma > 1 and before.kind in NAMES and not tokens.gap(comma - 1):
        return False
    return bool(re.fullmatch(r"\d+,\d+(e[+-]?\d+)?", tokens.source.text[whole.start : fraction.end]))


def could_all_be_decimal(tokens: Tokens, commas: list[int]) -> bool:
    """Return whether all these commas could be decimal at once, which those of 1,2,3 could not."""
    return all(could_be_decimal(tokens, comma) and comma - 2 not in commas for comma in commas)


def argument_commas(tokens: Tokens, opener: int) -> list[int]:
    """Return the commas of the bracket at `opener`, if it is one, apart from those between bars or after a `for`.

    They tell max(x, y) from max(x), and mod(x, 2) from y mod (x + 2).
    """
    if tokens[opener].kind not in OPENERS:
        return []
    commas = []
    between_bars = False
    for place in tokens.inside(opener, ",", "|", "for"):
        if tokens[place].kind == "for":
            break
        if tokens[place].kind == "|":
            between_bars = not between_bars
        elif not between_bars:
            commas.append(place)
    return commas


def comma_doubt(tokens: Tokens, commas: list[int], released_as: str) -> Doubt:
    """Return the doubt about commas between digits. `released_as` spells how release 1.0.0 read each: "." or ", "."""
    whole = tokens[commas[0] - 1]
    fraction = tokens[commas[0] + 1]
    advice = f"write {whole.text}.{fraction.text} for one number, or {whole.text}, {fraction.text} with a space for two"
    edits = tuple(tokens[comma].replaced_by(released_as) for comma in commas)
    return Doubt(advice, whole.start, fraction.end, edits)


def ambiguous_comma_error(tokens: Tokens, comma: int) -> FormulaError:
    """Return the error for a comma with two readings, where no release took either."""
    doubt = comma_doubt(tokens, [comma], ".")
    return tokens.source.error(f"this is ambiguous: {doubt.advice}", doubt.start, doubt.end)


def commas_separate(cursor: Cursor, commas: list[int], plainly: bool) -> bool:
    """Decide on commas that could all be decimal and could all separate. They separate only if that is plain."""
    doubt = comma_doubt(cursor.tokens, commas, ".")
    if plainly:
        return cursor.use_new_reading(doubt)
    cursor.doubts.append(doubt)
    return False


def number(cursor: Cursor, context: Context) -> float:
    """Take a number, with its decimal comma and fraction if it has them."""
    first = cursor.place
    whole = cursor.take().text
    comma = cursor.place
    if cursor.peek().kind != "," or context.within is Within.SEPARATED or not could_be_decimal(cursor.tokens, comma):
        return float(whole)
    fraction = cursor.peek(1).text
    if _may_be_second_argument(cursor, context):
        if commas_separate(cursor, [comma], _is_plainly_second_argument(cursor, context)):
            return float(whole)
        cursor.place += 2
        return float(f"{whole}.{fraction}")
    cursor.place += 2
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", f"{whole},{fraction}"):  # the comma may mark thousands
        raise cursor.error_since(f"this is ambiguous: write {whole}.{fraction} or {whole}{fraction}", first)
    cursor.decimal_commas.add(comma)
    return float(f"{whole}.{fraction}")


def _may_be_second_argument(cursor: Cursor, context: Context) -> bool:
    """Return whether the digit after the next comma may be an axis or an option, as in sum(x^2,2) or norm(x-1,3)."""
    digit = cursor.peek(1).text
    if cursor.peek(2).kind not in (")", ",") or not re.fullmatch("[1-9]", digit):
        return False
    if context.within is Within.TAKES_AXIS:
        return digit in "12" or cursor.notation.matlab or context.in_numpy_call
    return context.within is Within.TAKES_OPTION


def _is_plainly_second_argument(cursor: Cursor, context: Context) -> bool:
    """Return whether the text is code, and the digit after the next comma is a usual second argument there."""
    if context.in_numpy_call and context.within is Within.TAKES_OPTION:
        return True
    return cursor.peek(1).text in "12" and (cursor.notation.matlab or context.in_numpy_call)

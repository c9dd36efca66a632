"""Lists and matrices, and telling them from one value in brackets."""

from hsgui.formula.syntax.commas import ambiguous_comma_error, commas_separate, could_all_be_decimal, could_be_decimal
from hsgui.formula.syntax.context import Context, Within
from hsgui.formula.syntax.cursor import Cursor, Rules
from hsgui.formula.syntax.tree import ListOf, Tree
from hsgui.formula.text.doubts import Doubt
from hsgui.formula.tokens.token import CLOSER_OF, VALUE_ENDS, VALUE_STARTS, Tokens


def list_if_any(cursor: Cursor, context: Context, rules: Rules) -> ListOf | None:
    """Read the bracket that is next if it holds a list. Otherwise return None, and take nothing."""
    tokens = cursor.tokens
    opener = cursor.place
    if tokens[opener].kind == "{":
        return None
    spaces = _separating_spaces(cursor, context) if tokens[opener].kind == "[" else []
    if not spaces and not _has_separating_commas(cursor, context):
        return None
    cursor.take()
    inner = cursor.nested(context, opener, Within.SEPARATED)._replace(stops=frozenset(spaces))
    rows: list[list[Tree]] = [[]]
    while True:
        rows[-1].append(rules.expression(cursor, inner))
        separator = cursor.accept(",")
        is_separated = separator or cursor.place in spaces
        if not is_separated or cursor.peek().kind == CLOSER_OF[tokens[opener].kind]:
            break
        ends_line = "\n" in tokens.gap(cursor.place) and not cursor.notation.python
        if ends_line or (separator and separator.text == ";"):
            rows.append([])
    cursor.close(opener, context)
    return ListOf(cursor.since(opener), tuple(map(tuple, rows)))


def _separating_spaces(cursor: Cursor, context: Context) -> list[int]:
    """Return the places before which a space separates the items of the next bracket, as in MATLAB's [1 -2 3]."""
    tokens = cursor.tokens
    notation = cursor.notation
    opener = cursor.place
    spaces = [place for place in tokens.level(opener + 1) if _could_begin_item(tokens, place)]
    if not spaces or notation.python or notation.latex:
        return []
    between_numbers = [place for place in spaces if tokens[place].kind == tokens[place - 1].kind == "number"]
    if notation.program or any(tokens[place - 2].kind not in ("^", "_") for place in between_numbers):
        return spaces
    if not (notation.like_matlab and context.lists_fit):
        return []
    left = tokens[opener]
    right = tokens[tokens.closers[opener]]
    advice = "write commas between the items of a list, or round brackets for one value"
    doubt = Doubt(advice, left.start, right.end, (left.replaced_by("{"), right.replaced_by("}")))
    return spaces if cursor.use_new_reading(doubt) else []


def _could_begin_item(tokens: Tokens, place: int) -> bool:
    """Return whether a value ends, a space follows, and a value or its sign stands at `place`."""
    if tokens[place - 1].kind not in VALUE_ENDS or not tokens.gap(place):
        return False
    return tokens[place].kind in VALUE_STARTS or (tokens[place].kind in ("+", "-") and not tokens.gap(place + 1))


def _has_separating_commas(cursor: Cursor, context: Context) -> bool:
    """Return whether the commas in the next bracket make a list of it."""
    tokens = cursor.tokens
    notation = cursor.notation
    opener = cursor.place
    commas = tokens.inside(opener, ",")
    if not commas:
        return False
    if tokens[opener].kind == "(" and not (context.lists_fit and _looks_like_point(tokens, opener)):
        return notation.python and notation.program  # a tuple
    if could_all_be_decimal(tokens, commas):
        return context.lists_fit and commas_separate(cursor, commas, notation.like_matlab or notation.python)
    tight = [comma for comma in commas if could_be_decimal(tokens, comma)]
    some_are_spaced = any(tokens.gap(comma + 1) or tokens[comma].text == ";" for comma in commas)
    if tight and some_are_spaced and not notation.code:  # [1,5, 2,5]
        raise ambiguous_comma_error(tokens, tight[0])
    return True


def _looks_like_point(tokens: Tokens, opener: int) -> bool:
    """Return whether a round bracket is like that of x - (1, 2), or the inner one of np.array((1, 2))."""
    only_numbers = all(tokens[place].kind in ("number", ",", "-") for place in tokens.level(opener + 1))
    may_follow = ("+", "-", "(", ",") if tokens.notation.python else ("+", "-")
    return only_numbers and tokens[opener - 1].kind in may_follow

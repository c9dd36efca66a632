"""Subscripts and slices, and telling them from products: x(1) is a subscript, but x(1 - y) is a product."""

import re

from hsgui.formula.syntax.commas import commas_separate, could_all_be_decimal
from hsgui.formula.syntax.context import Context, Kind, Within, WithinSubscript
from hsgui.formula.syntax.cursor import Cursor, Rules
from hsgui.formula.syntax.tree import Colon, Extent, Name, Numeral, Position, Slice, Subscripted, Tree
from hsgui.formula.text.doubts import Doubt
from hsgui.formula.tokens.token import CLOSERS, NAMES

SUBSCRIPT_ADVICE = "a subscript is a whole number, or is made of i and n, as in x_2, x_{i+1} or x_{n-1}"
_LONGEST_SUBSCRIPT = 19  # tokens: no more of a round bracket is looked at to tell a subscript from a product
_SKETCH_OF_KIND = {Kind.COUNTER: "i", Kind.WHOLE_NUMBER: "h", Kind.NUMBER: "?", Kind.RUNNING: "?"}


def script(cursor: Cursor) -> Tree:
    """Read a subscript or a limit that has no brackets, and so is one number or name: the 2 of x_2, or a sum's ^n."""
    token = cursor.peek()
    extent = Extent(cursor.place, cursor.place)
    if cursor.accept("number"):
        return Numeral(extent, float(token.text))
    if cursor.accept(*NAMES):
        return Name(extent, token.text)
    raise cursor.error(SUBSCRIPT_ADVICE)


def subscript_follows(cursor: Cursor, context: Context, value: Tree) -> bool:
    """Return whether what comes next is a subscript of `value`, which has just been read."""
    following = cursor.peek().kind
    may_follow = ("_", "[", "(", "number") if isinstance(value, Name) else ("_", "[")
    if following not in may_follow or cursor.place in context.stops:
        return False
    program = cursor.notation.program
    if program and following in ("[", "(") and touches_in_program(cursor, value):
        return True  # a program has no products without a sign, so there is no need to ask
    kind = cursor.kind_of(value, context)
    if not kind.is_vector:
        return False
    if following == "_":
        return True
    if following == "number":
        return cursor.touching
    if program:
        return True
    if following == "[":
        return _is_square_subscript(cursor, value, kind)
    assert isinstance(value, Name)
    return cursor.touching and (cursor.is_defined(value.text, context) or _is_round_subscript(cursor, context))


def touches_in_program(cursor: Cursor, value: Tree) -> bool:
    """Return whether the next token touches a value of a program, other than one that begins with a number."""
    return cursor.notation.program and cursor.touching and cursor.tokens[value.extent.first].kind != "number"


def _is_square_subscript(cursor: Cursor, vector: Tree, kind: Kind) -> bool:
    """Return whether the [ after a vector opens a subscript. In (x + 1)[y - 2] it opens a factor."""
    if cursor.tokens.inside(cursor.place, ":"):
        return True
    if not cursor.touching:
        return False
    if isinstance(vector, Name) or kind is not Kind.PLAIN_X:
        return True
    if not (cursor.notation.python and cursor.peek(1).text.isdecimal() and cursor.peek(2).kind == "]"):
        return False
    opener = cursor.peek()  # of np.abs(x)[0]
    doubt = Doubt("write * for a product", opener.start, cursor.peek(2).end, (opener.replaced_by(" ["),))
    return cursor.use_new_reading(doubt)


def _is_round_subscript(cursor: Cursor, context: Context) -> bool:
    """Return whether the ( after x opens a subscript, as in MATLAB, and not a factor."""
    tokens = cursor.tokens
    opener = cursor.place
    closer = tokens.closers[opener]
    if tokens.inside(opener, ":", "end"):
        return True
    places = range(opener + 1, min(closer, opener + 1 + _LONGEST_SUBSCRIPT))
    sketch = "".join(_sketch(cursor, context, place) for place in places)
    if commas := tokens.inside(opener, ","):
        if not could_all_be_decimal(tokens, commas):
            return True
        if sketch != "1,1":
            return False
        numbers = (tokens[opener + 1].text, tokens[opener + 3].text)
        in_one_row = "1" in numbers and "0" not in numbers  # x(1,2) or x(2,1)
        return in_one_row and commas_separate(cursor, commas, cursor.notation.matlab)
    if re.fullmatch(r"\+?1|i([-+]1)?", sketch):  # x(2), x(i) or x(i+1)
        return True
    if not re.fullmatch(r"[-+*/()1ih]*[ih][-+*/()1ih]*", sketch) or sketch.startswith("-"):
        return False
    # What is left is arithmetic on whole numbers, such as x(2*i), which could be either.
    advice = f"{tokens.shown(opener - 1, closer)} may be a subscript or a product: write x_{{...}} or x*(...)"
    if any(tokens[place].kind == "defined" for place in places):
        if not cursor.notation.like_matlab:
            raise tokens.error(f"this is ambiguous: {advice}", opener - 1, closer)
        return True
    if cursor.notation.matlab:
        edits = (tokens[opener].replaced_by(" ("),)
        cursor.doubts.append(Doubt(advice, cursor.previous.start, tokens[closer].end, edits))
    return False


def _sketch(cursor: Cursor, context: Context, place: int) -> str:
    """Return one character for a token, so that patterns can match a row of them.

    It is 1 for a whole number, i for a counter or n, h for a name that holds a whole number, a symbol itself, or ?.
    """
    token = cursor.tokens[place]
    if token.kind == "number":
        return "1" if token.text.isdecimal() else "?"
    if token.kind == "defined" and cursor.is_defined(token.text, context):
        kind = cursor.kind_of(Name(Extent(place, place), token.text), context)
        if kind in _SKETCH_OF_KIND:
            return _SKETCH_OF_KIND[kind]
    if token.kind in NAMES:
        return "i" if token.text in ("i", "n", "d", "dim") and token.text not in cursor.names.naming.letters else "?"
    return token.kind if len(token.kind) == 1 else "?"


def subscripted(cursor: Cursor, context: Context, rules: Rules, value: Tree) -> Subscripted:
    """Read the subscripts of `value`."""
    first = value.extent.first
    has_underscore = cursor.accept("_")
    square = not has_underscore and cursor.peek().kind == "["
    opener = cursor.open()
    if opener is None:
        single = script(cursor)
        return Subscripted(cursor.since(first), value, (Position(single.extent, single),))
    by_row = square or bool(cursor.tokens.inside(opener, ","))
    inner = cursor.nested(context, opener, Within.SEPARATED, spare=1)._replace(in_subscript=True)
    if square:  # a colon is a slice's, and not that of a MATLAB range
        inner = inner._replace(stops=frozenset(cursor.tokens.inside(opener, ":")))
    subscripts: list[Position | Slice | Colon] = []
    while not subscripts or cursor.accept(","):
        binders = (*context.binders, WithinSubscript(value, len(subscripts), by_row))
        subscripts.append(_one_subscript(cursor, inner._replace(binders=binders), rules, square))
    cursor.close(opener, context)
    return Subscripted(cursor.since(first), value, tuple(subscripts), opener=opener, square=square, by_row=by_row)


def _one_subscript(cursor: Cursor, context: Context, rules: Rules, square: bool) -> Position | Slice | Colon:
    first = cursor.place
    if cursor.peek().kind in (":", "..") and cursor.peek(1).kind in (",", *CLOSERS):
        cursor.take()
        return Colon(cursor.since(first))
    start = None if square and cursor.peek().kind == ":" else rules.expression(cursor, context)
    if start is not None and not (square and cursor.peek().kind == ":"):
        return Position(cursor.since(first), start)
    stop = _after_colon(cursor, context, rules)
    step = _after_colon(cursor, context, rules)
    return Slice(cursor.since(first), start, stop, step)


def _after_colon(cursor: Cursor, context: Context, rules: Rules) -> Tree | None:
    """Read a slice's colon and the value after it. Either may be left out."""
    if not cursor.accept(":") or cursor.peek().kind in (":", ",", "]"):
        return None
    return rules.expression(cursor, context)

"""What a sum or a loop runs over: limits as in print, or the vectors after a `for`."""

from typing import NamedTuple

from hsgui.formula.syntax.context import Context, Within
from hsgui.formula.syntax.cursor import Cursor, Rules
from hsgui.formula.syntax.subscripts import script
from hsgui.formula.syntax.tree import Bound, Enumerate, Generator, Iterated, Iteration, Limits, Zip
from hsgui.formula.tokens.token import CLOSER_OF, NAMES, Token, Tokens

LIMITS_ADVICE = "write the limits with whole numbers and n, as in sum_{i=1}^{n-1} or sum(x_i, i = 1..n-1)"


class Clause(NamedTuple):
    """Limits that follow what they apply to, as `, i = 1..n` or `for all i` does."""

    limits: Limits
    start: int
    end: int  # the place after it


def limits(cursor: Cursor, context: Context, rules: Rules) -> Limits:
    """Read any `_i`, `_{i=1}^{n-1}` or `_{1 <= i <= n}` after the sum's sign that was just taken."""
    sign = cursor.place - 1
    if not cursor.accept("_"):
        return Limits()
    opener = cursor.open()
    inner = cursor.nested(context, cursor.place - 1, Within.SEPARATED, spare=1)
    bounds = []
    if opener is not None and cursor.peek(1).kind == "≤":
        lowest = script(cursor)
        extent = cursor.since(sign)
        bounds.append(Bound(extent, "first", lowest, shift=1 if _is_strict(cursor.take()) else 0))
    counter = _counter(cursor)
    if cursor.accept("="):
        lowest = script(cursor) if opener is None else rules.terms(cursor, inner)
        bounds.append(Bound(cursor.since(sign), "first", lowest))
    elif bounds and cursor.peek().kind == "≤":
        shift = -1 if _is_strict(cursor.take()) else 0
        highest = rules.terms(cursor, inner)
        bounds.append(Bound(cursor.since(sign), "last", highest, shift))
    if opener is not None and not cursor.accept(CLOSER_OF[cursor.tokens[opener].kind]):
        raise cursor.error(LIMITS_ADVICE)
    if cursor.accept("^"):
        opener = cursor.open()
        highest = script(cursor) if opener is None else rules.terms(cursor, inner)
        bounds.append(Bound(cursor.since(sign), "last", highest))
        if opener is not None:
            cursor.close(opener, inner)
    return Limits(counter, tuple(bounds))


def _is_strict(relation: Token) -> bool:
    return "=" not in relation.text


def _counter(cursor: Cursor) -> str:
    if cursor.peek().kind != "defined" and cursor.peek().text != "i":
        raise cursor.error(LIMITS_ADVICE)
    return cursor.take().text


def find_clause(tokens: Tokens, start: int) -> int | None:
    """Return where `, i = 1..n` or `for all i` begins, between `start` and the end of its bracket."""
    places = list(tokens.level(start))
    range_marks = [place for place in places if tokens[place].kind in ("..", ":")]
    for place in places:
        if tokens[place].kind not in (",", "for") or tokens[place + 1].kind not in NAMES:
            continue
        after_name = tokens[place + 2].kind
        has_limits = after_name == "=" and range_marks and place < range_marks[-1]
        is_for_all = tokens[place].kind == "for" and after_name == "stop"
        if has_limits or is_for_all:
            return place - 1 if place > start and tokens[place - 1].kind == "," else place
    return None


def clause_ahead(cursor: Cursor, context: Context, rules: Rules, start: int) -> Clause | None:
    """Read the clause between `start` and the end of its bracket, if there is one, and leave the cursor where it was.

    It is read first because it names the counter of what comes before it.
    """
    place = find_clause(cursor.tokens, start)
    if place is None:
        return None
    back = cursor.place
    cursor.place = place
    while cursor.accept(",", "for"):
        pass
    counter_place = cursor.place
    counter = _counter(cursor)
    inner = cursor.nested(context, counter_place, Within.SEPARATED, spare=1)
    bounds = _dotted_range(cursor, inner, rules, counter_place) if cursor.accept("=") else ()
    clause = Clause(Limits(counter, bounds), place, cursor.place)
    cursor.place = back
    return clause


def _dotted_range(cursor: Cursor, context: Context, rules: Rules, counter: int) -> tuple[Bound, ...]:
    """Read 1..n, 1:n or 1, 2, ..., n."""
    lowest = rules.terms(cursor, context)
    bounds = [Bound(cursor.since(counter), "first", lowest)]
    if cursor.accept(",") and cursor.peek().kind != "..":
        second = rules.terms(cursor, context)
        bounds.append(Bound(cursor.since(counter), "second", second))
        cursor.accept(",")
    if not cursor.accept("..", ":"):
        raise cursor.error_since(LIMITS_ADVICE, counter)
    cursor.accept(",")
    highest = rules.terms(cursor, context)
    return (*bounds, Bound(cursor.since(counter), "last", highest))


def iteration(cursor: Cursor, context: Context, rules: Rules) -> Iteration:
    """Read `for a, b in ...` or `for i = ...`."""
    first = cursor.place
    cursor.take()
    names = []
    while token := cursor.accept("defined", ",", "(", ")"):
        if token.kind == "defined":
            names.append(token.text)
    if not names or not cursor.accept("in", "="):
        raise cursor.error_since("write a loop as for i in range(n), or as for i = 1:n", first)
    over = _iterated(cursor, context, rules)
    return Iteration(cursor.since(first), tuple(names), over)


def _iterated(cursor: Cursor, context: Context, rules: Rules) -> Iterated:
    """Read what a loop runs over: a vector, or enumerate or zip of vectors."""
    place = cursor.place
    word = cursor.accept("enumerate", "zip")
    if not word:
        return rules.expression(cursor, context)
    opener = cursor.place
    if not cursor.accept("("):
        raise cursor.tokens.error(f"{cursor.tokens.shown(place)} needs an argument in brackets", place)
    inner = cursor.nested(context, opener, Within.SEPARATED)
    parts = [_iterated(cursor, inner, rules)]
    iterated: Iterated
    if word.kind == "zip":
        while cursor.accept(","):
            parts.append(_iterated(cursor, inner, rules))
        iterated = Zip(tuple(parts))
    else:
        start = rules.expression(cursor, inner) if cursor.accept(",") else None
        iterated = Enumerate(parts[0], start)
    cursor.close(opener, context)
    return iterated


def generator(cursor: Cursor, context: Context, rules: Rules, for_place: int) -> Generator:
    """Read `a**2 for a in x`. The loop is read first, because it defines the names in the item."""
    first = cursor.place
    cursor.place = for_place
    loop = iteration(cursor, context, rules)
    if cursor.peek().kind == "for":
        raise cursor.error("give each loop a sum of its own: sum(sum(... for j in ...) for i in ...)")
    end = cursor.place
    cursor.place = first
    item = rules.expression(cursor, context.looping(loop))
    if cursor.place != for_place:
        raise cursor.unexpected(context)
    cursor.place = end
    return Generator(cursor.since(first), item, loop)

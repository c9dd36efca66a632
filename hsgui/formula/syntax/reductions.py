"""Sums, products, means, norms and extremes, and how far one without brackets reaches."""

from hsgui.formula.syntax.arguments import arguments
from hsgui.formula.syntax.commas import argument_commas, could_all_be_decimal
from hsgui.formula.syntax.context import Context
from hsgui.formula.syntax.cursor import Cursor, Rules
from hsgui.formula.syntax.loops import clause_ahead, find_clause, limits
from hsgui.formula.syntax.tree import Argument, Binary, Reduction, Tree
from hsgui.formula.text.doubts import Doubt
from hsgui.formula.tokens.token import OPENERS, RELATIONS, Token
from hsgui.formula.tokens.words import REDUCTIONS, VARIADIC

_ENDS_A_SUM = (",", ";", "for", *RELATIONS)


def is_reduction(cursor: Cursor, name: str) -> bool:
    """Return whether the function just taken runs over a vector or a counter, as max(x) does and max(x, y) does not."""
    if name in ("amin", "amax"):
        return _has_numpy_axis(cursor) or not _compares_arguments(cursor)
    return name in REDUCTIONS and not (name in VARIADIC and _compares_arguments(cursor))


def _compares_arguments(cursor: Cursor) -> bool:
    """Return whether the min or max just taken has several arguments, other than an axis or limits."""
    tokens = cursor.tokens
    commas = argument_commas(tokens, cursor.place)
    if not commas or find_clause(tokens, cursor.place + 1) is not None:
        return False
    second = commas[0] + 1
    is_empty_list = tokens[second].kind == "[" and tokens[second + 1].kind == "]"
    return tokens[second].kind != "axis" and not is_empty_list


def _has_numpy_axis(cursor: Cursor) -> bool:
    """Return whether the call is like np.max(x, 0), whose 0 is an axis. Outside a program that is in doubt."""
    tokens = cursor.tokens
    commas = argument_commas(tokens, cursor.place)
    if len(commas) != 1:
        return False
    closer = tokens.closers[cursor.place]
    second = "".join(token.text for token in tokens.items[commas[0] + 1 : closer])
    if second not in ("0", "1", "-1"):
        return False
    if not cursor.notation.program:
        callee = cursor.previous
        advice = "write axis= before an axis, or np.maximum and np.minimum to compare two values"
        edit = callee.replaced_by("minimum" if callee.text == "amin" else "maximum")
        cursor.doubts.append(Doubt(advice, callee.start, tokens[closer].end, (edit,)))
    return cursor.notation.program


def reduction(cursor: Cursor, context: Context, rules: Rules, name: str) -> Reduction:
    """Read the limits and the body of the sum, or the like, whose sign or name was just taken."""
    first = cursor.place - 1
    is_call = _is_call(cursor, name)
    typed_limits = limits(cursor, context, rules)
    if is_call:
        clause = clause_ahead(cursor, context, rules, cursor.place + 1)
        inner = context.looping(clause.limits if clause else typed_limits)
        found = arguments(cursor, inner, rules, first, name, clause)
        return Reduction(cursor.since(first), name, found, True, typed_limits, clause.limits if clause else None)
    inner = cursor.nested(context.looping(typed_limits), first)
    start = cursor.place
    body = rules.product(cursor, inner)
    if not cursor.is_defined(typed_limits.counter, context):  # otherwise later terms may mean the outer counter
        body = _with_later_terms(cursor, inner, rules, body, start, typed_limits.counter)
    return Reduction(cursor.since(first), name, (Argument(body),), is_call=False, limits=typed_limits)


def _is_call(cursor: Cursor, name: str) -> bool:
    """Return whether a bracket ends the body: sum(x)^2 squares the sum, but ∑(x - 1)^2 sums the squares."""
    if cursor.previous.kind != "function" or cursor.peek().kind not in OPENERS:
        return False
    if name not in ("sum", "prod") or cursor.touching or cursor.notation.program:
        return True
    # After a space it is read as ∑ is, unless it has a second argument, as Octave's sum (x.^2, 2) has.
    tokens = cursor.tokens
    commas = argument_commas(tokens, cursor.place)
    closer = tokens.closers[cursor.place]
    ends_in_axis = closer - 2 in commas and tokens[closer - 1].text in ("1", "2")
    return ends_in_axis or not could_all_be_decimal(tokens, commas)


def _with_later_terms(cursor: Cursor, context: Context, rules: Rules, body: Tree, start: int, counter: str) -> Tree:
    """Extend the body of a ∑ to the last term that uses its counter, as in ∑ x_i^4 - 16 x_i^2."""
    if cursor.peek().kind not in ("+", "-"):
        return body
    uses_counter = _which_terms_use(cursor, context, counter)
    while any(uses_counter) and cursor.peek().kind in ("+", "-"):
        operator_place = cursor.place
        sign = cursor.take().kind
        term = rules.product(cursor, context)
        body = Binary(cursor.since(start), sign, body, term, operator_place)
        uses_counter.pop(0)
        if uses_counter and not any(uses_counter):  # ∑ x_i^2 - cos(x_i) + 10
            raise cursor.tokens.error(
                "this is ambiguous: put brackets around the terms of the sum", start, cursor.place
            )
    return body


def _which_terms_use(cursor: Cursor, context: Context, counter: str) -> list[bool]:
    """Return, for each term from here on, whether it uses the counter before any sum of its own begins."""
    tokens = cursor.tokens
    spellings = (counter, cursor.names.naming.vector + counter)  # i and xi
    uses: list[bool] = []
    in_own_sum = False
    for place in tokens.level(cursor.place):
        if tokens[place].kind in _ENDS_A_SUM or place in context.stops:
            break
        if tokens[place].kind in ("+", "-") and tokens[place - 1].kind not in ("^", "*", "/", "+", "-"):
            uses.append(False)
            in_own_sum = False
        for token in tokens.items[place : tokens.after(place)]:
            in_own_sum = in_own_sum or _begins_sum(token)
            if uses and not in_own_sum and token.text in spellings:
                uses[-1] = True
    return uses


def _begins_sum(token: Token) -> bool:
    return token.kind in ("∑", "∏") or (token.kind == "function" and token.text in REDUCTIONS)

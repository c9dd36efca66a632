"""Absolute values and norms. The same bar opens and closes, so |x||y| and ||x|| need a look ahead."""

import math

from hsgui.formula.syntax.context import Context, Within
from hsgui.formula.syntax.cursor import Cursor, Rules
from hsgui.formula.syntax.subscripts import script
from hsgui.formula.syntax.tree import Norm, Numeral, Tree, Unary
from hsgui.formula.text.doubts import Doubt
from hsgui.formula.tokens.token import VALUE_STARTS


def bar_opens(cursor: Cursor, context: Context) -> bool:
    """Return whether the bar that is next, after a value, opens a factor. If not, it closes an earlier bar."""
    token = cursor.peek()
    if token.kind == "‖":
        return context.within is not Within.NORM_BARS
    if token.text != "|":  # LaTeX's \left| and \right| say which they are
        return token.text == "⟦"
    if context.within is not Within.BARS:
        return True
    # Between bars, a bar after a value closes them, unless two will close together later: |x - 2|y||.
    if cursor.peek(1).kind not in VALUE_STARTS:
        return False
    ahead = 2
    while cursor.peek(ahead).kind not in ("|", "stop"):
        ahead += 1
    return cursor.peek(ahead + 1).kind == "|" and cursor.peek(ahead + 2).kind not in (*VALUE_STARTS, "|")


def between_bars(cursor: Cursor, context: Context, rules: Rules) -> Tree:
    """Read |a|, ||v|| or ‖v‖."""
    opener = cursor.place
    is_norm_bar = cursor.take().kind == "‖"
    if is_norm_bar:
        inner = cursor.nested(context, opener, Within.NORM_BARS)._replace(open_loops=context.open_loops + 1)
    else:
        inner = cursor.nested(context, opener, Within.BARS)
    value = rules.terms(cursor, inner)
    cursor.close(opener, context)
    if is_norm_bar:
        return _norm(cursor, context, opener, value)
    is_doubled = cursor.tokens[opener + 1].kind == "|"  # and not |+|v||
    if is_doubled and isinstance(value, Unary) and value.operator == "|" and _is_norm(cursor, context, opener, value):
        return _norm(cursor, context, opener, value.operand)
    return Unary(cursor.since(opener), "|", value)


def _is_norm(cursor: Cursor, context: Context, opener: int, inner: Tree) -> bool:
    """Return whether the ||v|| just read is a norm. Beside a y, or within a sum, x may be one variable."""
    if not cursor.kind_of(inner, context).is_vector:
        return False
    tokens = cursor.tokens
    edits = (tokens[opener + 1].replaced_by("("), tokens[cursor.place - 2].replaced_by(")"))
    doubt = Doubt("write norm(x), or |x| for one variable", tokens[opener].start, cursor.previous.end, edits)
    own_loops = 1 if tokens.source.is_constraint else 0  # a constraint is a loop of its own
    if not tokens.has_y and context.open_loops <= own_loops:
        return cursor.use_new_reading(doubt)
    bars = "".join(token.text for token in tokens.items[opener : cursor.place] if token.kind == "|")
    if bars == "||||":
        cursor.doubts.append(doubt)
    return False


def _norm(cursor: Cursor, context: Context, first: int, vector: Tree) -> Norm:
    """Read any order, such as _1 or _{inf}, of the norm whose last bar was just taken."""
    closer = cursor.place - 1
    order = None
    if cursor.accept("_"):
        opener = cursor.open()
        order = Numeral(cursor.since(cursor.place - 1), math.inf) if cursor.accept("inf") else script(cursor)
        if opener is not None:
            cursor.close(opener, context)
    return Norm(cursor.since(first), vector, order, closer)

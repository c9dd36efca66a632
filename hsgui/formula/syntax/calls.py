"""Calls of functions and methods, with LaTeX's fractions and roots."""

from hsgui.formula.syntax.arguments import arguments
from hsgui.formula.syntax.context import Context
from hsgui.formula.syntax.cursor import Cursor, Rules
from hsgui.formula.syntax.reductions import is_reduction, reduction
from hsgui.formula.syntax.tree import Argument, Binary, Call, LocalCall, MethodCall, Root, Tree, Unary
from hsgui.formula.tokens.token import OPENERS

_OTHER_SPELLINGS = {"∑": "sum", "∏": "prod", "amin": "min", "amax": "max"}


def take_signs(cursor: Cursor) -> bool:
    """Take any + and - signs, and return whether together they negate."""
    is_negative = False
    while sign := cursor.accept("+", "-"):
        if sign.kind == "-":
            is_negative = not is_negative
    return is_negative


def call(cursor: Cursor, context: Context, rules: Rules) -> Tree:
    """Read a function and what it applies to."""
    tokens = cursor.tokens
    first = cursor.place
    token = cursor.take()
    if token.text in cursor.names.functions:
        found = arguments(cursor, context, rules, first, token.text)
        if token.text not in cursor.names.bodies:
            raise tokens.error(f"a bracket before the heading of {tokens.shown(first)} is never closed", first)
        return LocalCall(
            cursor.since(first),
            token.text,
            found,
            depth=context.depth,
            open_loops=context.open_loops,
            lists_fit=context.lists_fit,
        )
    name = _OTHER_SPELLINGS.get(token.text, token.text)
    if token.kind in ("∑", "∏") or is_reduction(cursor, token.text):
        return reduction(cursor, context, rules, name)
    if name == "√":
        if cursor.peek().kind in OPENERS:
            radicand = rules.atom(cursor, context)
        else:
            radicand = rules.power(cursor, cursor.nested(context, first))
        return Unary(cursor.since(first), "√", radicand)
    if name == "frac":
        above = _braced(cursor, context, rules, first)
        operator_place = cursor.place - 1
        below = _braced(cursor, context, rules, first)
        return Binary(cursor.since(first), "/", above, below, operator_place)
    if name == "sqrt" and cursor.peek().kind == "[" and tokens.at(tokens.after(cursor.place)).kind == "{":
        degree = rules.atom(cursor, context)
        radicand = rules.atom(cursor, context)
        return Root(cursor.since(first), degree, radicand)
    base = _signed_atom(cursor, context, rules, first) if name == "log" and cursor.accept("_") else None
    exponent = _signed_atom(cursor, context, rules, first) if cursor.accept("^") else None
    found = arguments(cursor, context, rules, first, name)
    return Call(cursor.since(first), name, found, base=base, exponent=exponent)


def _braced(cursor: Cursor, context: Context, rules: Rules, frac: int) -> Tree:
    if cursor.peek().kind != "{":
        raise cursor.tokens.error("write frac{a}{b} for a fraction, or mod(x, 1) for a fractional part", frac)
    return rules.atom(cursor, context)


def _signed_atom(cursor: Cursor, context: Context, rules: Rules, callee: int) -> Tree:
    """Read the 3 of log_3 or the -1 of sin^-1."""
    inner = cursor.nested(context, callee)
    is_negative = take_signs(cursor)
    atom = rules.atom(cursor, inner)
    return Unary(cursor.since(callee), "-", atom) if is_negative else atom


def method_call(cursor: Cursor, context: Context, rules: Rules, value: Tree) -> MethodCall:
    """Read the method or attribute that follows `value`."""
    first = value.extent.first
    place = cursor.place
    name = cursor.take().text
    found: tuple[Argument, ...] = ()
    if name in ("t", "size", "shape"):
        if name == "shape" and cursor.peek().kind == "[":
            found = (Argument(rules.atom(cursor, context)),)
    elif cursor.peek().kind != "(":
        raise cursor.error_since(f"write .{name}(), with its brackets", first)
    elif cursor.peek(1).kind == ")":
        cursor.place += 2
    elif cursor.peek(1).kind == "axis":
        opener = cursor.place
        cursor.place += 2
        found = (Argument(rules.expression(cursor, cursor.nested(context, opener + 1)), is_axis=True),)
        cursor.close(opener, context)
    else:
        found = arguments(cursor, context, rules, place, "dot")  # every method takes commas as dot does
    return MethodCall(cursor.since(first), value, name, place, found)

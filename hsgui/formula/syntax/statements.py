"""The syntax of one statement of a formula."""

from typing import NamedTuple

from hsgui.formula.syntax.context import Context, Names
from hsgui.formula.syntax.cursor import Cursor, Parsed
from hsgui.formula.syntax.expressions import RULES, expression
from hsgui.formula.syntax.loops import iteration
from hsgui.formula.syntax.splitting import equals_sign
from hsgui.formula.syntax.tree import Bound, Extent, Iteration, Limits, Numeral, Tree
from hsgui.formula.tokens.token import NAMES, OPENERS, Tokens

ELEMENTS_IN_ORDER = "a loop can set a vector's elements only in order, from the first"


class Result(NamedTuple):
    """An expression that gives the formula's value, alone or after a heading or `return`."""

    extent: Extent
    value: Tree


class Assignment(NamedTuple):
    """a = 2, a, b = x, or s += a."""

    extent: Extent
    names: tuple[str, ...]  # with "~" for a value that MATLAB ignores
    values: tuple[Tree, ...]
    operator: str = ""  # the + of +=


class VectorDefinition(NamedTuple):
    """w_i = ..., outside a loop, which defines all the elements at once."""

    extent: Extent
    name: str
    limits: Limits  # i, from 1
    element: Tree


class ElementAssignment(NamedTuple):
    """w(i) = ..., in a loop."""

    extent: Extent
    name: str
    subscript: Tree
    element: Tree


class ForLoop(NamedTuple):
    """The first line of a loop. `outline.loop_body` finds its body."""

    iteration: Iteration
    body_context: Context


class Return(NamedTuple):
    """MATLAB's `return`, which ends a function and has no value."""


class FunctionHeading(NamedTuple):
    """The heading of the main function, which statements follow."""


Statement = Result | Assignment | VectorDefinition | ElementAssignment | ForLoop | Return | FunctionHeading


def parse_statement(
    tokens: Tokens, start: int, names: Names, context: Context, in_loop: bool = False, has_output: bool = False
) -> Parsed[Statement]:
    """Parse the statement that begins at `start`.

    `in_loop` says that it is in the body of a for loop, and `has_output` that it is in a MATLAB function.
    """
    cursor = Cursor(tokens, names, start)
    statement = _statement(cursor, context, in_loop, has_output)
    if cursor.peek().kind not in (";", "stop"):
        raise cursor.unexpected(context)
    return cursor.parsed(statement)


def _statement(cursor: Cursor, context: Context, in_loop: bool, has_output: bool) -> Statement:
    """Read whichever kind of statement is next."""
    tokens = cursor.tokens
    start = cursor.place
    kind = cursor.peek().kind
    if kind == "for":
        if not cursor.notation.program:
            raise cursor.unexpected(context)
        return _for_loop(cursor, context)
    sign = equals_sign(tokens, start)
    if sign is not None:
        if kind != "defined" or cursor.peek(1).kind not in ("_", *OPENERS):
            return _assignment(cursor, context, sign)
        return _element_assignment(cursor, context, sign) if in_loop else _vector_definition(cursor, context, sign)
    if in_loop:
        raise cursor.error("a loop can hold only assignments and loops, each on a line of its own")
    if cursor.accept("block"):
        return FunctionHeading()
    cursor.accept("heading")
    if cursor.accept("return") and has_output:
        return Return()
    first = cursor.place
    value = expression(cursor, context)
    return Result(cursor.since(first), value)


def _for_loop(cursor: Cursor, context: Context) -> ForLoop:
    first = cursor.place
    has_brackets = cursor.notation.matlab and cursor.peek(1).kind == "(" and cursor.peek(3).kind == "="  # for (i = 1:n)
    loop = iteration(cursor, context, RULES)
    if has_brackets and cursor.place == cursor.tokens.closers[first + 1]:
        cursor.take()
    return ForLoop(loop, cursor.nested(context, first)._replace(open_loops=context.open_loops + 1))


def _assignment(cursor: Cursor, context: Context, sign: int) -> Assignment:
    tokens = cursor.tokens
    first = cursor.place
    names = tuple(token.text for token in tokens.items[first:sign] if token.kind in ("defined", "~"))
    cursor.place = sign + 1
    values = [expression(cursor, context)]
    while len(names) > 1 and cursor.accept(","):
        values.append(expression(cursor, context))
    operator = tokens[sign].text.removesuffix("=") if tokens[sign].kind == "+=" else ""
    return Assignment(cursor.since(first), names, tuple(values), operator)


def _vector_definition(cursor: Cursor, context: Context, sign: int) -> VectorDefinition:
    tokens = cursor.tokens
    first = cursor.place
    subscript = [token.text for token in tokens.items[first + 1 : sign] if token.kind in (*NAMES, "number")]
    if subscript != ["i"]:
        cause = "elements can be set only all at once: as w_i = ..., or one at each step of a loop"
        raise tokens.error(cause, first, sign)
    target = Extent(first, sign)
    limits = Limits("i", (Bound(target, "first", Numeral(target, 1.0)),))
    cursor.place = sign + 1
    element = expression(cursor, context.looping(limits))
    return VectorDefinition(cursor.since(first), tokens[first].text, limits, element)


def _element_assignment(cursor: Cursor, context: Context, sign: int) -> ElementAssignment:
    tokens = cursor.tokens
    first = cursor.place
    cursor.place += 2  # the name and its bracket
    subscript = expression(cursor, context)
    if cursor.place != sign - 1 or tokens[sign].kind != "=":
        raise cursor.error_since(ELEMENTS_IN_ORDER, first)
    cursor.place = sign + 1
    element = expression(cursor, context)
    return ElementAssignment(cursor.since(first), tokens[first].text, subscript, element)

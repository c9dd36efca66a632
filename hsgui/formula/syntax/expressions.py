"""The grammar of an expression, by recursive descent. Each rule binds more tightly than the one before it.

    expression   terms, a range a:b, or in brackets a comparison a < b
    terms        products joined by + and -
    product      powers joined by *, / and the like, or by nothing
    power        signed atoms joined by ^, each with its suffixes: subscripts, ' and methods
    atom         a number, a name, a call, a list, or an expression in brackets or bars

A *place* is a token's index. A *program* is a pasted function or loop, in which * cannot be left out.

Python allows about 1,000 nested calls and a formula may be nested 100 deep, so the way from `expression` back to
`expression` must not grow beyond about 9 calls.
"""

import math
from typing import NamedTuple

from hsgui.formula.errors import TOO_LARGE
from hsgui.formula.syntax.bars import bar_opens, between_bars
from hsgui.formula.syntax.calls import call, method_call, take_signs
from hsgui.formula.syntax.commas import argument_commas, comma_doubt, could_be_decimal, number
from hsgui.formula.syntax.context import MAX_DEPTH, TOO_DEEP, Context, Kind, Within
from hsgui.formula.syntax.cursor import Cursor, Rules
from hsgui.formula.syntax.lists import list_if_any
from hsgui.formula.syntax.loops import generator
from hsgui.formula.syntax.subscripts import subscript_follows, subscripted, touches_in_program
from hsgui.formula.syntax.tree import Binary, End, Extent, Group, Name, Numeral, Range, Tree, Unary
from hsgui.formula.text.doubts import Doubt, Edit
from hsgui.formula.tokens.token import BARS, CLOSERS, FUNCTION_KINDS, NAMES, OPENERS, RELATIONS, VALUE_STARTS, Token

RUNNING_TAKES_NO_SUBSCRIPT = "changes in the loop, so it takes no subscript there"
NUMBER_TAKES_NO_SUBSCRIPT = "is one number, so it takes no subscript"


def expression(cursor: Cursor, context: Context) -> Tree:
    """Read terms, a MATLAB range of them, or within brackets a comparison of them."""
    first = cursor.place
    left = terms(cursor, context)
    if _accept_range_colon(cursor, context):
        second = terms(cursor, context)
        if not _accept_range_colon(cursor, context):
            return Range(cursor.since(first), start=left, step=None, stop=second)
        third = terms(cursor, context)
        return Range(cursor.since(first), start=left, step=second, stop=third)
    if context.within is Within.NOTHING or cursor.peek().kind not in RELATIONS or cursor.peek().text == "=":
        return left
    operator_place = cursor.place
    operator = _comparison_operator(cursor.take())
    right = terms(cursor, context)
    if cursor.peek().kind in RELATIONS:
        raise cursor.error("compare two values at a time: (0 < x)*(x < 1)")
    return Binary(cursor.since(first), operator, left, right, operator_place)


def _accept_range_colon(cursor: Cursor, context: Context) -> bool:
    """Take the colon of a range a:b. Python, which counts from zero, has no such range outside a subscript."""
    return cursor.place not in context.stops and not cursor.notation.from_zero and bool(cursor.accept(":"))


def _comparison_operator(relation: Token) -> str:
    if relation.kind == "=":
        return "=="
    strict = "<" if relation.kind == "≤" else ">"  # the kind ≤ covers both < and <=
    return strict + "=" if "=" in relation.text else strict


def terms(cursor: Cursor, context: Context) -> Tree:
    """Read products joined by + and -."""
    first = cursor.place
    left = product(cursor, context)
    while cursor.peek().kind in ("+", "-") and cursor.place not in context.stops:
        operator_place = cursor.place
        sign = cursor.take().kind
        right = product(cursor, context)
        left = Binary(cursor.since(first), sign, left, right, operator_place)
    return left


def product(cursor: Cursor, context: Context, is_bare_argument: bool = False) -> Tree:
    """Read powers that are multiplied or divided."""
    first = cursor.place
    left = power(cursor, context)
    while True:
        if is_bare_argument and (cursor.peek().kind in FUNCTION_KINDS or not _factor_follows(cursor, context)):
            return left
        operator = _take_product_operator(cursor, context)
        if not operator:
            return left
        operator_place = cursor.place - 1
        right = power(cursor, context)
        sign = cursor.tokens[operator_place]
        if sign.kind == "%" and cursor.notation.matlab and not cursor.notation.python:
            advice = "write mod for a remainder, or # before a comment"
            cursor.doubts.append(Doubt(advice, sign.start, sign.end, (sign.replaced_by(" mod "),)))
        left = Binary(cursor.since(first), operator, left, right, operator_place)


def bare_argument(cursor: Cursor, context: Context) -> Tree:
    """Read an argument that has no brackets. It ends at any operator or function: sin 2x cos y / 2."""
    return product(cursor, context, is_bare_argument=True)


def _take_product_operator(cursor: Cursor, context: Context) -> str | None:
    """Return the operator before the next factor, which is * if none is typed, or None if the product ends here."""
    token = cursor.peek()
    if token.kind == "%" or _is_mod_operator(cursor, context):
        cursor.take()
        return "mod"
    if cursor.accept("*", "/", "//", "@"):
        return ".*" if token.text == ".*" else token.kind
    if not _factor_follows(cursor, context):
        return None
    if cursor.notation.program or (token.kind == "number" and cursor.previous.kind not in (*CLOSERS, *BARS)):
        raise cursor.error(f"an operator such as * or ^ is missing before {cursor.tokens.shown(cursor.place)}")
    return "*"


def _is_mod_operator(cursor: Cursor, context: Context) -> bool:
    """Return whether a `mod` is next and stands between its two sides, unlike that of y mod(x, 2)."""
    tokens = cursor.tokens
    if cursor.peek().kind != "function" or cursor.peek().text != "mod" or cursor.place in context.stops:
        return False
    commas = argument_commas(tokens, cursor.place + 1)
    if len(commas) == 1 and could_be_decimal(tokens, commas[0]) and tokens.gap(cursor.place + 1):  # y mod (1,5)
        cursor.doubts.append(comma_doubt(tokens, commas, ", "))
    return not commas


def _factor_follows(cursor: Cursor, context: Context) -> bool:
    """Return whether another value begins here, with no operator before it."""
    if cursor.place in context.stops:
        return False
    return bar_opens(cursor, context) if cursor.peek().kind in BARS else cursor.peek().kind in VALUE_STARTS


class _Operand(NamedTuple):
    """One of the values in a chain of powers such as -2^-3^2."""

    caret: int  # the place of the ^ before it, if it is not the first
    is_negative: bool
    value: Tree


def power(cursor: Cursor, context: Context) -> Tree:
    """Read a signed value and its exponents. Powers bind more tightly than a sign: -2^-3^2 is -(2^(-(3^2)))."""
    chain: list[_Operand] = []
    while not chain or cursor.accept("^"):
        caret = cursor.place - 1
        if len(chain) > MAX_DEPTH:
            raise cursor.tokens.error(TOO_DEEP, caret)
        is_negative = take_signs(cursor)
        value = atom(cursor, context)
        chain.append(_Operand(caret, is_negative, _with_suffixes(cursor, context, value)))
    _doubt_matlab_chain(cursor, chain)
    is_matlab_program = cursor.notation.matlab and cursor.notation.program
    last = cursor.place - 1
    tree = _grouped_from_left(chain, last) if is_matlab_program else _grouped_from_right(chain, last)
    if len(chain) > 1 and cursor.previous.kind == "'" and not cursor.kind_of(chain[-1].value, context).is_vector:
        return Unary(tree.extent, "'", tree)  # in x.^2' it is the whole power that is transposed
    return tree


def _doubt_matlab_chain(cursor: Cursor, chain: list[_Operand]) -> None:
    """Doubt an a^b^c that looks like MATLAB, which groups it from the left, but is not in a MATLAB function."""
    if len(chain) <= 2 or not cursor.notation.matlab or cursor.notation.program:
        return
    tokens = cursor.tokens
    carets = [operand.caret for operand in chain[1:]]
    if not all(tokens.typed(caret).isascii() for caret in carets):  # a raised digit is not MATLAB's
        return
    start = tokens[chain[0].value.extent.first].start
    end = cursor.previous.end
    edits = []
    for caret in carets[:-1]:
        edits += [Edit(tokens[caret].end, tokens[caret].end, "("), Edit(end, end, ")")]
    cursor.doubts.append(Doubt("write (a^b)^c, as MATLAB reads it, or a^(b^c)", start, end, tuple(edits)))


def _signed(operand: _Operand, tree: Tree, last: int) -> Tree:
    """Apply an operand's sign to `tree`, which is that operand or a power of it."""
    return Unary(Extent(operand.value.extent.first, last), "-", tree) if operand.is_negative else tree


def _grouped_from_right(chain: list[_Operand], last: int) -> Tree:
    """Group a^b^c as a^(b^c)."""
    exponent = chain[-1]
    tree = _signed(exponent, exponent.value, last)
    for base in reversed(chain[:-1]):
        raised = Binary(Extent(base.value.extent.first, last), "^", base.value, tree, exponent.caret)
        tree = _signed(base, raised, last)
        exponent = base
    return tree


def _grouped_from_left(chain: list[_Operand], last: int) -> Tree:
    """Group a^b^c as (a^b)^c, as MATLAB does."""
    base, *exponents = chain
    extent = Extent(base.value.extent.first, last)
    tree = base.value
    for exponent in exponents:
        tree = Binary(extent, "^", tree, _signed(exponent, exponent.value, last), exponent.caret)
    return _signed(base, tree, last)


def _with_suffixes(cursor: Cursor, context: Context, value: Tree) -> Tree:
    """Read the subscripts, transposes and methods that follow an atom."""
    first = value.extent.first
    while True:
        following = cursor.peek().kind
        if subscript_follows(cursor, context, value):
            value = subscripted(cursor, context, RULES, value)
        elif following == "'" and (cursor.notation.matlab or cursor.kind_of(value, context).is_vector):
            cursor.take()
            value = Unary(cursor.since(first), "'", value)
        elif following == "method":
            value = method_call(cursor, context, RULES, value)
        elif following == "(" and touches_in_program(cursor, value):
            is_running = cursor.kind_of(value, context) is Kind.RUNNING
            cause = RUNNING_TAKES_NO_SUBSCRIPT if is_running else NUMBER_TAKES_NO_SUBSCRIPT
            raise cursor.tokens.error(f"{cursor.tokens.shown(*value.extent)} {cause}", first, cursor.place)
        else:
            return value


def atom(cursor: Cursor, context: Context) -> Tree:
    """Read a number, a name, a call, a list, or an expression in brackets or bars."""
    first = cursor.place
    kind = cursor.peek().kind
    if kind == "number":
        value = number(cursor, context)
        if math.isinf(value):
            raise cursor.error_since(TOO_LARGE, first)
        return Numeral(cursor.since(first), value)
    if kind in NAMES:
        return Name(Extent(first, first), cursor.take().text)
    if context.in_subscript and cursor.accept("end"):
        return End(Extent(first, first))
    if kind in FUNCTION_KINDS:
        return call(cursor, context, RULES)
    if kind in BARS:
        return between_bars(cursor, context, RULES)
    if kind in OPENERS:
        return _in_brackets(cursor, context)
    raise cursor.missing()


def _in_brackets(cursor: Cursor, context: Context) -> Tree:
    """Read a list, or one expression or generator in brackets."""
    opener = cursor.place
    loops = cursor.tokens.inside(opener, "for")
    listed = None if loops else list_if_any(cursor, context, RULES)
    if listed:
        return listed
    cursor.take()
    inner = cursor.nested(context, opener, Within.BRACKET)
    value = generator(cursor, inner, RULES, loops[0]) if loops else expression(cursor, inner)
    cursor.close(opener, context)
    return Group(cursor.since(opener), value)


# Passed to the modules that read calls, sums and the like, which cannot import this one without a cycle.
RULES = Rules(expression, terms, product, bare_argument, power, atom)
